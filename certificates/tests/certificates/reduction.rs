//! The forms of the language, and the core commands that they become.

use crate::programs::outline;
use tickproof_certificate::limits::{BASE_WORK, Budget, Limit, NESTING};
use tickproof_certificate::syntax::{Command, Origin, Problem, Program, Variable, parse_valuation};

const COIN: &str = "Assume @0~ @0:= @0:= If.2.3 Sequence.0.1.4";

/// Certificates name commands by these numbers, so they can never change.
#[test]
fn forms_reduce_to_numbered_core_commands() {
    for (text, expected) in [
        ("x := unif(0, 3) div 2", "@0~ x:= Sequence.0.1"),
        ("tick(unif(1, unif(1, 2)))", "@0~ @1~ Tick Sequence.0.1.2"),
        ("assume(x > 0 && ber(1) > 0)", "@0~ @0:= If.0.1 Assume Sequence.2.3"),
        ("x := ber(1/x)", &format!("{COIN} x:= Sequence.5.6")),
        ("{ halt } [1/x] {}", &format!("{COIN} Halt Skip If.6.7 Sequence.5.8")),
        ("x := geo(1/2)", "@0:= @hit:= @0:= @hit~ Sequence.2.3 While.4 Sequence.0.1.5 x:= Sequence.6.7"),
        ("x := bin(x, 1/2)", "@0:= @left:= @left:= @hit~ @0:= Sequence.2.3.4 While.5 Sequence.0.1.6 x:= Sequence.7.8"),
        ("x := any(0, x)", "@0:= Assume @stop:= @0:= @stop:= Demonic.3.4 While.5 Sequence.0.1.2.6 x:= Sequence.7.8"),
        (
            "tick(any())",
            "@0:= @stop:= @0:= @0:= @stop:= Demonic.3.4 Demonic.2.5 While.6 Sequence.0.1.7 Tick Sequence.8.9",
        ),
        (
            "x := {1/y: 1, 1 - 1/y: 2}",
            "Assume Assume @0~ @0:= @0:= If.3.4 Sequence.1.2.5 x:= x:= If.7.8 Sequence.0.6.9",
        ),
        (
            "while (ber(1) > 0) { halt }",
            "@break:= @0~ Halt @break:= If.2.3 Sequence.1.4 While.5 @break:= Sequence.0.6.7",
        ),
        ("while (true) { if (x > 0) { break } halt }", "@break:= @break:= Halt If.1.2 While.3 @break:= Sequence.0.4.5"),
        (
            "while (true) { { break; skip } halt }",
            "@break:= @break:= Skip Skip If.2.3 Sequence.1.4 Halt Skip If.6.7 Sequence.5.8 While.9 @break:= Sequence.0.10.11",
        ),
        ("proc f(a) {} x := f(1)", "f.a:= f.a:= Sequence.0.1 @arg0:= f() x:= Sequence.3.4.5"),
        (
            "proc f() { return 1 }",
            "f.@returned:= f.@value:= f.@value:= f.@returned:= @result:= Sequence.0.1.2.3.4 Skip Sequence.6",
        ),
    ] {
        assert_eq!(outline(text), expected, "{text}");
    }
}

#[test]
fn shorthands_are_their_long_forms() {
    for (short, long) in [
        ("x += y; x -= 2", "x := x + y; x := x - 2"),
        ("x −= y * z", "x := x - y * z"),
        ("for i := 1 to n { tick(i) }", "i := 1; while (i <= n) { tick(i); i := i + 1 }"),
        ("x := y % 2 /* odd\n # or even */; skip", "x := y mod 2; skip"),
        ("proc f() { if (x > 0) { return } tick(1) }", "proc f() { if (x > 0) { return } else { tick(1) } }"),
    ] {
        assert_eq!(Program::parse(short).unwrap(), Program::parse(long).unwrap(), "{short}");
    }
    // Where only one of two inner branches leaves, what follows must not move into the outer `else`.
    let [after, moved] = ["tick(1)", "else { tick(1) }"].map(|rest| {
        Program::parse(&format!("proc f() {{ if (x > 0) {{ if (y > 0) {{ return }} }} {rest} }}")).unwrap()
    });
    assert_ne!(after, moved);
    assert_ne!(Program::parse("param p; tick(p)").unwrap(), Program::parse("tick(p)").unwrap());
}

#[test]
fn the_new_words_are_not_reserved() {
    let text = "for := to; while (div > 0) { div := div - mod }; return := H + param; break := any; param := geo;
                proc return() {} proc break() {} proc for() {} proc bin() {} return(); break(); for(); bin()";
    assert_eq!(Program::parse(text).unwrap().procedures().len(), 4);
    let both = Program::parse("for for := param to to { div += div div div; break := return }").unwrap();
    assert_eq!(both.inputs().len(), 6);
    assert!(both.rational_variables().is_empty());
}

fn commands(text: &str) -> Vec<Command> {
    let program = Program::parse(text).unwrap();
    program.places().map(|place| program[place].clone()).collect()
}

#[test]
fn after_a_break_the_guard_fails_and_the_assertion_is_not_tested() {
    let commands = commands("while [y > 0] (true) { y := 0; break }");
    let Some(Command::While { assumed, guard, .. }) = commands.iter().find(|it| matches!(it, Command::While { .. }))
    else {
        panic!("no loop");
    };
    for is_left in [false, true] {
        let store =
            [(Variable::new("@break"), num_rational::BigRational::from_integer(u8::from(is_left).into()))].into();
        assert_eq!((guard.holds(&store), assumed.holds(&store)), (Ok(!is_left), Ok(is_left)));
    }
    assert!(Program::parse("while (true) {} break").is_err());
}

#[test]
fn the_flag_of_a_guard_with_a_draw_is_a_local() {
    let program = Program::parse("proc f() { while (ber(1) > 0) {} }").unwrap();
    assert_eq!(program.procedures()[0].locals, [Variable::new("f.@break")]);
}

#[test]
fn the_adversary_counts_up_and_down() {
    let step = |command| match command {
        Command::Assign(target, value) if target == Variable::draw(0) => value.value(&Default::default()).ok(),
        _ => None,
    };
    let steps: Vec<_> = commands("x := any()").into_iter().filter_map(step).map(|step| step.to_string()).collect();
    assert_eq!(steps, ["0", "1", "-1"]);
}

#[test]
fn each_coin_of_a_choice_has_the_chance_that_is_left() {
    let program = Program::parse("param p; x := {p: 1, 1/4: 2, 3/4 - p: 3}").unwrap();
    let store = parse_valuation("p=1/4").unwrap();
    let chance = |place| match program.origin(place)? {
        Origin::Coin { chance, .. } => Some(chance.evaluate(&store, &mut Budget(BASE_WORK)).unwrap().to_string()),
        _ => None,
    };
    assert_eq!(program.places().filter_map(chance).collect::<Vec<_>>(), ["1/4", "1/3"]);
}

/// The places of all later commands depend on this.
#[test]
fn a_binomial_draw_is_a_core_command_exactly_while_it_can_be_enumerated() {
    // 1/2^30 has 32 bits, and 1,024 times that is the limit on a number.
    for draw in ["bin(1024, 1/2)", "bin(1024, 1/2^30)"] {
        assert_eq!(outline(&format!("x := {draw}")), "x~ Sequence.0", "{draw}");
    }
    for draw in ["bin(1025, 1/2)", "bin(1024, 1/2^31)"] {
        let text = format!("x := {draw}");
        assert!(outline(&text).contains("While"), "{draw}");
    }
}

#[test]
fn errors_in_the_new_forms_point_at_their_cause() {
    for (text, cause) in [("skip; /* two\u{2028}lines */", "\u{2028}"), ("skip; tick(log(x))", "log")] {
        let error = Program::parse(text).unwrap_err();
        assert!(
            text[error.span.clone()].starts_with(cause) && error.span.start == text.find(cause).unwrap(),
            "{error}"
        );
    }
    assert!(Program::parse("tick(log(x))").unwrap_err().to_string().contains("`bits(n)`"));
}

#[test]
fn what_the_reduction_nests_or_copies_is_bounded() {
    let exits = |count| format!("proc f() {{ {} skip }}", "if (x > 0) { return }".repeat(count));
    assert!(Program::parse(&exits(NESTING)).is_ok());
    for (text, limit) in [
        (exits(NESTING + 1), Limit::Nesting),
        (format!("x := {{{}1: 0}}", format!("y: 0, {}", " ".repeat(400)).repeat(NESTING + 1)), Limit::Nesting),
        (format!("assume({}true)", "ber(1) > 0 && ".repeat(5_000)), Limit::Work),
        (format!("assume({}{}true)", "true && ".repeat(20_000), "ber(1) > 0 && ".repeat(300)), Limit::Work),
        (format!("tick({}{}x{})", "1/(".repeat(50), "x*".repeat(1_000), ")".repeat(50)), Limit::Work),
    ] {
        assert_eq!(Program::parse(&text).unwrap_err().problem, Problem::Limit(limit), "{text:.40}");
    }
}

#[test]
fn a_procedure_may_have_a_built_in_name_only_where_no_use_could_pass_for_a_call() {
    for text in ["proc abs(a) { return a } y := abs(x)", "proc any() { tick(1) } y := any()"] {
        assert!(matches!(Program::parse(text).unwrap_err().problem, Problem::BuiltIn(_)), "{text}");
    }
    assert!(Program::parse("proc unif() {} proc any() {} unif(); any(); y := unif(0, 1) + any(0, 1)").is_ok());
}
