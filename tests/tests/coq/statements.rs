//! The head of an exported file, whatever its author's names and comments.

use crate::coq_check;
use tickproof_tests::Sandbox;

/// The exported file, and the theorem that Coq prints for it, on one line.
fn proved(program: &str) -> (String, String) {
    let sandbox = Sandbox::default();
    sandbox.write("program.pw", program);
    sandbox.succeed("tickproof analyze program.pw -o proof.json && tickproof export coq proof.json -o proof.v");
    let printed = sandbox.succeed(&format!("{} proof.v", coq_check()));
    (sandbox.read("proof.v"), printed.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn comments_and_names_stay_text() {
    let (file, theorem) = proved(
        "// *) Axiom false : False. (* \" (*) \u{1b}[2J\n\
         proc fun() { var in; in := 2; tick(in) }\n\
         holds := 1; H := 2; Integer := 3; _ := 4; main := 5; λ := 6; u03BB := 7; statement := 8; evidence := 9;\n\
         fun := holds + H + Integer + _ + main + λ + u03BB + statement + evidence; fun(); tick(fun)",
    );
    assert!(file.contains(r"| // * ) Axiom false : False. ( * \u{22} ( * ) \u{1b}[2J"), "{file}");
    assert!(theorem.contains("fun'' := holds' + H' + Integer' + _' + main' + u03BB' + u03BB + statement"), "{theorem}");
    assert!(theorem.contains("tick(fun'in)") && theorem.contains("call(fun')"), "{theorem}");
    assert!(theorem.contains("(AtMost ExpectedCost 47)"), "{theorem}");
}

#[test]
fn every_core_command_reads_as_it_was_written() {
    let (_, theorem) = proved(
        "assume(!(n == 2) || n >= 0 && true); x := unif(0, 2); y := bin(3, 1/2); z := hyper(5, 3, 2);\n\
         if (x != -y) { halt } else { { tick(1/2) } <> { skip } }\n\
         while [n - (1 - z) < 3*x^2] (false) { skip }",
    );
    for command in [
        "assume(!(n == 2) || n >= 0 && true); x ~ unif(0, 2); y ~ bin(3, 1/2); z ~ hyper(5, 3, 2);",
        "if (x != -y) halt else demonic { tick(1/2) <> skip };",
        "while [n - (1 - z) < 3 * x^2] (false) skip",
    ] {
        assert!(theorem.contains(command), "no {command} in {theorem}");
    }
}
