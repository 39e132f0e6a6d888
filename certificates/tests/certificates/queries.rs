use tickproof_certificate::Version;
use tickproof_certificate::syntax::{Expr, Origin, Place, Problem, Program, Query, Variable};

fn query(text: &str) -> Query {
    Query::parse(Some(text), Version::Two).unwrap()
}

#[test]
fn expect_names_the_query() {
    assert_eq!(Query::parse(None, Version::One), Ok(Query::Cost));
    assert_eq!(query("moment"), Query::Value(Expr::parse("moment").unwrap()));
    assert_eq!(query("@moment 2"), Query::Moment(2));
    assert_eq!(query("@tail 4*n"), Query::Tail(Expr::parse("4*n").unwrap()));
    assert_eq!(query("@exponential 1.5 2"), Query::Exponential { base: "3/2".parse().unwrap(), scale: 2.into() });
}

#[test]
fn a_query_outside_its_range_is_refused() {
    for text in ["@moment 0", "@moment 129", "@moment 1/2", "@moment n", "@moment 2 2", "@tail", "@tail @cost", "@cost"]
    {
        assert!(Query::parse(Some(text), Version::Two).is_err(), "{text}");
    }
    for text in ["@exponential 1 1", "@exponential 1/2 1", "@exponential -2 1", "@exponential 2 0", "@exponential 2"] {
        assert!(Query::parse(Some(text), Version::Two).is_err(), "{text}");
    }
    let error = Query::parse(Some("@moment 2"), Version::One).unwrap_err();
    assert_eq!(error.problem, Problem::Version("a moment or a tail"));
}

#[test]
fn metering_moves_the_places_and_keeps_the_rest() {
    let program = Program::parse("proc f() { tick(x); x := ber(1/x) } f()").unwrap();
    assert!(program.metered(&Query::Cost).is_none() && program.metered(&query("@tail 1")).is_none());
    let metered = program.metered(&Query::Moment(2)).unwrap();
    assert_eq!(metered.places().len(), program.places().len() + 4);
    assert!(matches!(metered.origin(Place(4)), Some(Origin::Meter(_))));
    assert_eq!(metered.origin(Place(10)), Some(program.origin(Place(6)).unwrap()));
    assert_eq!(metered.procedures()[0].body.0, program.procedures()[0].body.0 + 4);
    assert_eq!(metered[metered.main()].parts()[..2], [Place(0), Place(1)]);
    assert_eq!(metered.inputs(), program.inputs());
}

#[test]
fn the_counter_is_rational_if_a_tick_can_be() {
    for (text, asked, rational) in [
        ("tick(x div 2)", "@moment 2", false),
        ("tick(1); tick(x/2)", "@moment 2", true),
        ("param p; tick(p)", "@moment 1", true),
        ("param p; tick(p)", "@exponential 2 3", false),
    ] {
        let metered = Program::parse(text).unwrap().metered(&query(asked)).unwrap();
        assert_eq!(metered.rational_variables().contains(&Variable::cost()), rational, "{text}");
    }
}
