//! Queries in a short form, for tables of cases.

use tickproof_certificate::StatedQuery;
use tickproof_certificate::syntax::Query;

/// The cost for no text, a claim's query for JSON, and otherwise the final value of the expression.
pub fn query(text: Option<&str>) -> Query {
    let stated = match text {
        None | Some("") => StatedQuery::Cost,
        Some(json) if json.starts_with('{') => serde_json::from_str(json).expect("it is a query"),
        Some(value) => StatedQuery::Value(value.into()),
    };
    Query::parse(&stated).expect("its texts parse")
}
