use tickproof_certificate::DoubtfulNames;
use tickproof_certificate::syntax::{Expr, Program};

fn doubtful(program: &str) -> DoubtfulNames {
    DoubtfulNames::of(&Program::parse(program).unwrap(), [])
}

#[test]
fn a_name_that_could_be_mistaken_is_spelt_out_wherever_it_stands() {
    let cases = [
        ("i := 0; і := n", r"i := 0; \u{0456} := n"),
        ("cost := cοst", r"cost := c\u{03bf}st"),
        ("x := 𝑥 + ｘ", r"x := \u{1d465} + \u{ff58}"),
        ("о := ο", r"\u{043e} := \u{03bf}"),
        ("\u{c5} := \u{212b}", r"\u{00c5} := \u{212b}"),
        ("\u{ac00} := \u{1100}\u{1161}", r"\u{ac00} := \u{1100}\u{1161}"),
        ("n\u{3164} := 1", r"n\u{3164} := 1"),
        ("\u{115f} := \u{ffa0}", r"\u{115f} := \u{ffa0}"),
        ("proc f() { var а; а := a }; f()", r"proc f() { var \u{0430}; \u{0430} := a }; f()"),
        ("proc р() { skip }; proc p() { skip }; р()", r"proc \u{0440}() { skip }; proc p() { skip }; \u{0440}()"),
        ("proc hаlt() { skip }; hаlt()", r"proc h\u{0430}lt() { skip }; h\u{0430}lt()"),
        ("while (x > 0) invariant х { skip }", r"while (x > 0) invariant \u{0445} { skip }"),
    ];
    for (program, spelt) in cases {
        let names = doubtful(&program.replace("};", "}"));
        assert_eq!(names.spell(program), spelt);
        assert!(!names.notes().is_empty() && names.notes().concat().is_ascii(), "{program}");
    }
}

#[test]
fn names_that_collide_with_nothing_stay_quiet() {
    for program in ["λ := μ + α", "счёт := х + у", "größe := grosse", "l := I + x1 + xl + rn + m", "é := e", "数 := n"]
    {
        let names = doubtful(program);
        assert_eq!((names.spell(program), names.notes()), (program.into(), vec![]));
    }
}

#[test]
fn a_name_is_spelt_with_its_digits_and_underscores() {
    let program = "x_1 := \u{445}_1";
    assert_eq!(doubtful(program).spell(program), r"x_1 := \u{0445}_1");
}

#[test]
fn a_claim_s_names_count() {
    let names = DoubtfulNames::of(&Program::parse("x := 1").unwrap(), [&Expr::parse("х").unwrap()]);
    assert_eq!(names.notes(), [r"the name `\u{0445}`, shown by code point, looks like `x` but is another name"]);
}

#[test]
fn a_parameter_counts_though_no_command_reads_it() {
    let program = tickproof_certificate::syntax::Program::parse("param \u{440}; assume(2*p == 1)").unwrap();
    assert_eq!(tickproof_certificate::DoubtfulNames::of(&program, []).notes().len(), 1);
}
