use tickproof_certificate::syntax::{Expr, Origin, Place, Program, Query, SyntaxError, Variable};

fn query(json: &str) -> Result<Query, SyntaxError> {
    Query::parse(&serde_json::from_str(json).unwrap())
}

#[test]
fn the_texts_of_a_query_are_parsed() {
    assert_eq!(query(r#"{"tail": "4*n"}"#), Ok(Query::Tail(Expr::parse("4*n").unwrap())));
    let exponential = Query::Exponential { base: "3/2".parse().unwrap(), scale: 2.into() };
    assert_eq!(query(r#"{"exponential": {"base": "1.5", "scale": 2}}"#), Ok(exponential));
}

#[test]
fn a_query_outside_its_range_is_refused() {
    for json in
        [r#"{"moment": 0}"#, r#"{"moment": 129}"#, r#"{"tail": ""}"#, r#"{"tail": "@cost"}"#, r#"{"value": "@cost"}"#]
    {
        assert!(query(json).is_err(), "{json}");
    }
    for (base, scale) in [("1", 1), ("1/2", 1), ("-2", 1), ("2", 0), ("n", 1), ("2 2", 1)] {
        assert!(query(&format!(r#"{{"exponential": {{"base": "{base}", "scale": {scale}}}}}"#)).is_err(), "{base}");
    }
}

#[test]
fn metering_moves_the_places_and_keeps_the_rest() {
    let program = Program::parse("proc f() { tick(x); x := ber(1/x) } f()").unwrap();
    assert!(program.metered(&Query::Cost).is_none() && program.metered(&Query::Tail(Expr::integer(1))).is_none());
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
        ("tick(x div 2)", r#"{"moment": 2}"#, false),
        ("tick(1); tick(x/2)", r#"{"moment": 2}"#, true),
        ("param p; tick(p)", r#"{"moment": 1}"#, true),
        ("param p; tick(p)", r#"{"exponential": {"base": "2", "scale": 3}}"#, false),
    ] {
        let metered = Program::parse(text).unwrap().metered(&query(asked).unwrap()).unwrap();
        assert_eq!(metered.rational_variables().contains(&Variable::cost()), rational, "{text}");
    }
}
