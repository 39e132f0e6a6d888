//! The parts of a theorem's statement, which a theorem, a table and macros share.

use super::notation::{escaped, math, notation};
use crate::evidence::Evidence;
use crate::formula::Piece;
use crate::theorem::{Statement, conditioning, share};
use crate::values::outward_decimal;
use tickproof_algebra::evaluation::{Direction, Value};
use tickproof_certificate::syntax::Query;
use tickproof_engine::is_evident;
use tickproof_readers::print::Notation;

/// What is bounded, and the word that links it to `the program`.
pub fn quantity(evidence: &Evidence) -> (String, &'static str) {
    let notation = notation(evidence);
    match evidence.theorem().query() {
        Query::Cost | Query::Infinite => ("expected cost".into(), "of"),
        Query::Terminates | Query::Diverges => ("probability of running for ever".into(), "of"),
        query @ (Query::Value(value) | Query::Mean(value)) => {
            let value = if query.is_signed() || is_evident(value) { value.clone() } else { value.clone().norm() };
            (
                format!("expected final value of {}{}", math(&value, &notation), conditioning(evidence.theorem())),
                "after",
            )
        }
        query @ (Query::NetCost | Query::Debits | Query::Credits | Query::Rejections) => {
            (crate::theorem::quantity(query), "of")
        }
        Query::Faults => ("expected number of faults".into(), "of"),
        Query::Moment(order) => (format!(r"expectation of $(\textrm{{total cost}})^{{{order}}}$"), "for"),
        Query::Exponential { base, scale } => {
            (format!(r"expectation of $({base})^{{{scale} \cdot \textrm{{total cost}}}}$"), "for")
        }
        Query::Quantile { level, .. } => (format!("${}$-quantile of the total cost", share(level)), "of"),
        Query::Tail(threshold) => {
            (format!("probability of a total cost of at least {}", math(threshold, &notation)), "for")
        }
    }
}

/// What a verdict says of its quantity.
pub fn verdict(query: &Query) -> &'static str {
    match query {
        Query::Terminates => "0",
        Query::Diverges => "positive",
        _ => "infinite",
    }
}

/// The word that a quantity needs before it, if an adversary has a say.
pub fn worst_case(evidence: &Evidence) -> &'static str {
    if evidence.theorem().program().has_adversary() { "worst-case " } else { "" }
}

/// The condition on the initial store, in math mode, if there is one.
pub fn assumed(evidence: &Evidence, statement: &Statement) -> Option<String> {
    statement.assumed.as_ref().map(|assumed| notation(evidence).condition(assumed))
}

/// A bound in math mode, with a brace before its cases if it has several.
pub fn formula(pieces: &[Piece], notation: &Notation) -> String {
    let case = |piece: &Piece| {
        let condition =
            piece.condition.iter().map(|condition| format!(r"\textrm{{if }} {}", notation.condition(condition)));
        format!("{{{}}} & {}", notation.expression(&piece.value), condition.collect::<String>())
    };
    match pieces {
        [only] => notation.expression(&only.value),
        _ => format!(
            r"\left\{{\begin{{array}}{{@{{}}ll@{{}}}}{}\end{{array}}\right.",
            Vec::from_iter(pieces.iter().map(case)).join(r" \\ ")
        ),
    }
}

/// A value in math mode, rounded outwards if it is long.
pub fn number(value: &Value, direction: Direction) -> String {
    let decimal = outward_decimal(value, direction);
    decimal.split_once('e').map_or(decimal.clone(), |(digits, exponent)| format!(r"{digits} \cdot 10^{{{exponent}}}"))
}

/// The theorem's provisos. Their lines are the source's, and a listing has its own.
pub fn provisos(evidence: &Evidence) -> Vec<String> {
    let mut sentences = evidence.provisos();
    sentences
        .iter_mut()
        .for_each(|sentence| *sentence = escaped(&sentence.replace(" on line", " on the source's line")));
    sentences
}

/// A sentence on each name that is spelt out.
pub fn name_notes(evidence: &Evidence) -> Vec<String> {
    let sentence = |note: &String| escaped(&format!("In {}, {}.", evidence.name(), note.replace('`', "")));
    evidence.doubtful_names().notes().iter().map(sentence).collect()
}
