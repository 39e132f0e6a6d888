use tickproof_certificate::syntax::FaultKind::{Distribution, EmptyRange, Probability};
use tickproof_certificate::syntax::{Program, parse_valuation};

#[test]
fn each_form_that_can_fault_has_one_hazard() {
    for (text, kind, safe, faulty) in [
        ("x := unif(1, n)", EmptyRange, "n=1", "n=0"),
        ("tick(2*unif(n, 3))", EmptyRange, "n=3", "n=4"),
        ("x := any(0, n)", EmptyRange, "n=0", "n=-1"),
        ("x := ber(1/n)", Probability, "n=1", "n=0"),
        ("{} [n/3] {}", Probability, "n=3", "n=4"),
        ("x := geo(n/3)", Probability, "n=0", "n=-1"),
        ("x := bin(5, n/3)", Probability, "n=3", "n=4"),
        ("x := {n/3: 0, 1/3: 1, 1/3: 2}", Distribution, "n=1", "n=2"),
        ("x := {1 - n/n: 0, n/n: 1}", Distribution, "n=1", "n=0"),
        ("x := {[n == 0]: 0, 1/n: 1}", Distribution, "n=1", "n=0"),
    ] {
        let program = Program::parse(text).unwrap();
        let [hazard] = Vec::from_iter(program.hazards().values())[..] else { panic!("{text}") };
        let holds = |store| hazard.safe.holds(&parse_valuation(store).unwrap()).unwrap();
        assert_eq!((hazard.kind, holds(safe), holds(faulty)), (kind, true, false), "{text}");
    }
}

#[test]
fn a_constant_draw_is_a_hazard_only_if_it_always_faults() {
    let hazards = |text| Program::parse(text).unwrap().hazards().len();
    assert_eq!(hazards("x := unif(1, 6) + ber(1/2) + geo(1/2) + any(0, 0) + any(); assume(false)"), 0);
    assert_eq!(hazards("x := unif(3, 1)"), 1);
}

#[test]
fn the_check_of_a_distribution_is_no_assumption_of_the_author_s() {
    let program = Program::parse("assume(n > 0); x := {1/n: 0, 1 - 1/n: 1}; assume(x > 0)").unwrap();
    assert_eq!(program.assumptions().count(), 1);
}
