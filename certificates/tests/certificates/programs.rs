use tickproof_certificate::limits::{Limit, NESTING, OUTCOMES};
use tickproof_certificate::syntax::{Command, Place, Problem, Program};

fn parse(text: &str) -> Program {
    Program::parse(text).unwrap()
}

/// Each command's kind and parts, in the order of their places.
pub fn outline(text: &str) -> String {
    let program = parse(text);
    let line = |place| match &program[place] {
        Command::Assign(target, _) => format!("{}:=", target.name()),
        Command::Draw(target, _) => format!("{}~", target.name()),
        Command::Call(callee) => format!("{}()", program[*callee].name),
        command => {
            let kind: String = format!("{command:?}").chars().take_while(char::is_ascii_alphabetic).collect();
            kind + &command.parts().iter().map(|part| format!(".{}", part.0)).collect::<String>()
        }
    };
    program.places().map(line).collect::<Vec<_>>().join(" ")
}

/// Certificates name commands by these numbers, so they can never change.
#[test]
fn forms_reduce_to_numbered_core_commands() {
    for (text, expected) in [
        ("", "Skip Sequence.0"),
        ("{}; {{ halt }}", "Skip Halt Sequence.0.1"),
        ("while (x > 0) { tick(1); x := x - 1 }", "Tick x:= Sequence.0.1 While.2 Sequence.3"),
        ("if [x > 0] (y > 0) { halt }", "Assume Halt Skip If.1.2 Sequence.0.3"),
        ("if (true) {} else if [true] (true) { halt }", "Skip Assume Halt Skip If.2.3 Sequence.1.4 If.0.5 Sequence.6"),
        ("{ halt } [1/2] { skip } <> { tick(1) }", "Halt Skip Tick Demonic.1.2 Random.0.3 Sequence.4"),
        ("x := unif(0, y); x := (ber(1))", "x~ x~ Sequence.0.1"),
        ("x := unif(0, x)", "@0~ x:= Sequence.0.1"),
        ("x := ber(1) - ber(1)", "@0~ @1~ x:= Sequence.0.1.2"),
        ("x := {1/2: 1, 1/2: 1 + ber(1)}", "x:= @0~ x:= Sequence.1.2 Random.0.3 Sequence.4"),
        (
            "f(); proc f() { var b, a; var c; a := 1; x := 1 } a := 2",
            "f() f.b:= f.a:= f.c:= f.a:= x:= Sequence.1.2.3.4.5 a:= Sequence.0.7",
        ),
        ("proc f() {} proc g() { var a }", "Skip Sequence.0 g.a:= Sequence.2 Skip Sequence.4"),
    ] {
        assert_eq!(outline(text), expected, "{text}");
    }
}

#[test]
fn programs_are_equal_up_to_comments_layout_and_spelling() {
    let program = parse("while (x > 0) { { x := x - 1 } [1/4] { skip }; tick(1) } halt");
    assert_eq!(program, parse("# a\rwhile(x>0){{x≔x−1;}[0.25]{}tick(1)// b\r\n};halt;"));
    for other in ["x := 1", "x := 2", "y := 1", "x := 1; skip", "proc f() {} x := 1"].windows(2) {
        assert_ne!(parse(other[0]), parse(other[1]));
    }
    assert_ne!(parse("proc f() {}"), parse("proc g() {}"));
}

#[test]
fn inputs_are_the_globals_that_commands_use() {
    let text = "proc f() { var l; l := a } b := unif(c, d) + 1; tick(e); assume(!(g > 0)); k := ber(1);
                if (true || h > 0) {} while [i > 0] (0 > j^2) invariant hinted {}";
    assert_eq!(parse(text).inputs().iter().map(|variable| variable.name()).collect::<String>(), "abcdeghijk");
}

#[test]
fn spans_cover_their_commands() {
    let text = "skip; while (x > 0) { x := x - 1 } # end";
    let program = parse(text);
    assert_eq!([1, 2].map(|place| &text[program.span(Place(place))]), ["x := x - 1", "while (x > 0) { x := x - 1 }"]);
}

#[test]
fn draws_have_their_probabilities() {
    for (draw, expected) in [
        ("unif(3, 5)", "1/3 1/3 1/3"),
        ("ber(0.25)", "3/4 1/4"),
        ("ber(0)", "1 0"),
        ("bin(2, 1)", "0 0 1"),
        ("bin(3, 2/5)", "27/125 54/125 36/125 8/125"),
        ("hyper(10, 4, 3)", "1/6 1/2 3/10 1/30"),
        ("hyper(4, 1, 3)", "1/4 3/4 0 0"),
        ("hyper(2, 2, 2)", "0 0 1"),
        ("hyper(0, 0, 0)", "1"),
    ] {
        let Command::Draw(_, source) = &parse(&format!("x := {draw}"))[Place(0)] else { panic!("{draw}") };
        let (count, (low, high)) = (expected.split(' ').count(), source.range());
        let [low, high] = [low, high].map(|end| end.value(&Default::default()).unwrap().to_integer());
        assert_eq!(high - low + 1, count.into());
        assert_eq!(
            (0..count).map(|k| source.probability(k, count).to_string()).collect::<Vec<_>>().join(" "),
            expected
        );
    }
}

const DIVISION: &str = "`/` gives a fraction, which cannot stand here: write `div` to round down";
const ASSIGNED: &str = "`p` is a parameter, which nothing may assign: use another variable, or take it out of `param`";
const PARAMETER: &str =
    "`p` may be a fraction, and an integer must stand here: only a variable declared with `real` holds one";
const LOGARITHM: &str = "`ln` has irrational values, so it cannot be computed exactly: \
                         write the harmonic number `H(n)`, which exceeds ln n by at most 1, or `bits(n)`";

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, position, message) in [
        ("skip\r\nskip", (2, 1), "expected `;`"),
        ("skip;\r\r;", (3, 1), "expected a command"),
        ("x = 1", (1, 3), "expected `:=`"),
        ("while (true) { skip\n", (1, 20), "expected `}`"),
        ("{ proc f() {} }", (1, 3), "expected a command"),
        ("é := 1/2", (1, 6), DIVISION),
        ("x := y/2", (1, 6), DIVISION),
        ("x := n/k", (1, 6), DIVISION),
        ("x := unif(0, 0.5)", (1, 14), "expected an integer: only a variable declared with `real` holds a fraction"),
        ("{} [ber(1/2)] {}", (1, 5), "a draw is not allowed here"),
        ("x := ber(ber(1/2))", (1, 10), "a draw is not allowed here"),
        ("while [ber(1) > 0] (true) {}", (1, 8), "a draw is not allowed here"),
        ("x := hyper(n, 1, 1)", (1, 12), "expected a constant"),
        ("x := hyper(-1, 1, 1)", (1, 12), "expected a natural number"),
        ("x := unif(1)", (1, 6), "`unif` takes 2 arguments, not 1"),
        ("proc f(a) {} f(1, 2)", (1, 14), "`f` takes 1 argument, not 2"),
        (
            "if (true) { break }",
            (1, 13),
            "`break` is outside any loop: `return` leaves a procedure, and `halt` ends the run",
        ),
        ("return 1", (1, 1), "`return` is outside any procedure: `break` leaves a loop, and `halt` ends the run"),
        ("p := 1; param p", (1, 1), ASSIGNED),
        ("param q, p; for p := 1 to 2 {}", (1, 17), ASSIGNED),
        ("param p; x := p", (1, 15), PARAMETER),
        ("real p; x := unif(0, p)", (1, 22), PARAMETER),
        ("const p = 1/2; x := p", (1, 21), PARAMETER),
        ("param p; tick(p div 2)", (1, 15), "`div` takes integers: write `div` for a quotient that is rounded down"),
        ("param p, p", (1, 10), "`p` is declared twice"),
        ("{ param p }", (1, 3), "a declaration, which belongs outside all braces, is not allowed here"),
        (
            "x := H(n)",
            (1, 6),
            "`H(n)` may be a fraction, and an integer must stand here: only a variable declared with `real` holds one",
        ),
        ("x := ln(n)", (1, 6), LOGARITHM),
        ("x := ln(n) + 1", (1, 6), LOGARITHM),
        (
            "proc f() {} x := f() + 1",
            (1, 18),
            "there is no function `f`; a procedure is called on its own, as in `x := f(…)`",
        ),
        (
            "proc abs(a) { tick(1) } x := abs(x)",
            (1, 6),
            "`abs` is a built-in function: give the procedure another name",
        ),
        ("for i := 1 until n {}", (1, 12), "expected `to`, as in `for i := 1 to n`"),
        ("skip /* note", (1, 6), "this comment never ends: close it with `*/`"),
        ("/* \u{2028} */", (1, 4), "unexpected character '\\u{2028}' (U+2028)"),
        ("x := hyper(3, 4, 1)", (1, 6), "the successes and the draws cannot exceed the population"),
        ("x := hyper(3, 1, 4)", (1, 6), "the successes and the draws cannot exceed the population"),
        ("tick(1 - 2)", (1, 6), "a cost cannot be negative: `charge` takes rewards too"),
        ("{} [3/2] {}", (1, 5), "the probability 3/2 is not between 0 and 1"),
        ("x := {-1: 0, 1: 1, 1: 2}", (1, 7), "the probability -1 is not between 0 and 1"),
        ("x := {1/2: 0, 0.49: 1}", (1, 1), "the probabilities sum to 99/100, not 1"),
        ("skip; f()", (1, 7), "there is no procedure `f`"),
        ("proc f() {} proc f() {}", (1, 18), "`f` is declared twice"),
        ("proc f() { var a, a }", (1, 19), "`a` is declared twice"),
        ("proc f() { var a skip }", (1, 18), "expected `;`"),
        ("f.a := 1", (1, 1), "expected a name of letters, digits and `_`"),
        ("x := @0", (1, 6), "expected a name of letters, digits and `_`"),
        ("# note\u{2028}tick(1)", (1, 7), "unexpected character '\\u{2028}' (U+2028)"),
    ] {
        let error = Program::parse(text).unwrap_err();
        assert_eq!((error.position(text), &error.to_string()[..]), (position, message), "{text}");
    }
}

#[test]
fn every_kind_of_nesting_is_bounded() {
    for (open, close) in [("{", "}"), ("while (true) {", "}"), ("if (true) {} else ", ""), ("{} <> ", "")] {
        let last = if open.starts_with("if") { "if (true) {}" } else { "{}" };
        let nested = |depth| Program::parse(&format!("{}{last}{}", open.repeat(depth), close.repeat(depth)));
        assert!(nested(NESTING - 2).is_ok(), "{open}");
        assert_eq!(nested(NESTING + 1).unwrap_err().problem, Problem::Limit(Limit::Nesting));
    }
    parse(&"{} <> {};".repeat(2 * NESTING));
}

#[test]
fn constants_are_bounded() {
    parse(&format!("x := bin({}, 1/2); {{}} [1/(10^100)^3] {{}}", OUTCOMES - 1));
    let tiny = format!("1/1{}", "0".repeat(3_000));
    for (text, limit) in [
        ("x := hyper(10^12, 1, 1000)".into(), Limit::Bits),
        (format!("x := {{{tiny}: 0{}}}", ", 0: 0".repeat(10_000)), Limit::Work),
        ("tick((3^128)^128);".repeat(1_000), Limit::Work),
    ] {
        let error = Program::parse(&text).unwrap_err();
        assert_eq!(error.problem, Problem::Limit(limit), "{text:.40}");
    }
}
