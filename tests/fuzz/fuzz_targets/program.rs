//! Any bytes as a program, a cost expression, a term, a query and a store.

#![no_main]

use tickproof_certificate::flow::Flow;
use tickproof_certificate::syntax::{Expr, Program, Query, Valuation, parse_valuation};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = tickproof_certificate::decode(bytes);
    match Program::parse(&text) {
        Ok(program) => {
            assert!(program.places().all(|place| text.get(program.span(place)).is_some()));
            assert_eq!(Program::parse(&format!("# note\n{text}\n")).as_ref(), Ok(&program));
            Flow::new(&program).effects(program.main());
            let metered = program.metered(&Query::Moment(2)).expect("a moment is metered");
            Flow::new(&metered).effects(metered.main());
        }
        Err(error) => assert!(text.get(error.span.clone()).is_some() && error.position(&text) >= (1, 1)),
    }
    let _ = Expr::parse(&text).map(|expression| expression.value(&Valuation::new()));
    let _ = (Expr::parse_term(&text), parse_valuation(&text));
    let _ = Query::parse(&tickproof_certificate::StatedQuery::Tail(text));
});
