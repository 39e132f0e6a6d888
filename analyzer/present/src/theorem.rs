//! A checked theorem, in words.

use super::growth::Growth;
use super::notation::{PLAIN, plain};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Expr, Query};
use tickproof_certificate::{Certificate, Dialect, DoubtfulNames};
use tickproof_checker::Verified;
use tickproof_checker::command::{FAULT_MEANING, NEGATIVE_TICK, rounded};
use tickproof_engine::survey::Domain;
use tickproof_engine::{is_evident, survey};
use tickproof_readers::{MOST_OF_A_KIND, Source};

/// The words that come before the bounds.
pub const SCOPE: &str = "On every initial store, and with the worst choice at each demonic branch:";

/// The names in a theorem that a reader could mistake.
pub fn doubtful_names(theorem: &Verified) -> DoubtfulNames {
    DoubtfulNames::of(theorem.program(), theorem.expressions())
}

/// What is bounded, as a noun phrase.
pub fn quantity(query: &Query) -> String {
    match query {
        Query::Cost | Query::Infinite => "expected cost".into(),
        Query::Terminates | Query::Diverges => "probability of running for ever".into(),
        Query::NetCost => "expected net cost".into(),
        Query::Debits => "expected sum of the ticks and the positive charges".into(),
        Query::Credits => "expected size of the negative charges".into(),
        Query::Rejections => "probability of failing an observation".into(),
        Query::Value(Expr::Bracket(event)) | Query::Mean(Expr::Bracket(event)) => {
            format!("probability of ending with ({})", PLAIN.condition(event))
        }
        Query::Mean(value) => format!("expected final value of {}", plain(value)),
        Query::Value(value) if is_evident(value) => format!("expected final value of {}", plain(value)),
        Query::Value(value) => format!("expected final value of ⟨{}⟩", plain(value)),
        Query::Moment(order) => format!("expectation of (total cost)^{order}"),
        Query::Exponential { base, scale } if scale.is_one() => format!("expectation of ({base})^(total cost)"),
        Query::Exponential { base, scale } => format!("expectation of ({base})^({scale}·total cost)"),
        Query::Faults => "expected number of faults".into(),
        Query::Quantile { level, .. } => format!("{}-quantile of the total cost", share(level)),
        Query::Tail(threshold) => format!("probability of (total cost ≥ {})", plain(threshold)),
    }
}

/// The words that follow the quantity of a program with `observe`.
pub fn conditioning(theorem: &Verified) -> &'static str {
    match theorem.query() {
        _ if theorem.program().observations().is_empty() => "",
        Query::Mean(_) => ", given the observations,",
        Query::Value(_) => ", or 0 if an observation fails,",
        _ => "",
    }
}

/// What a verdict says of the stores that it is about.
pub fn verdict(query: &Query) -> &'static str {
    match query {
        Query::Terminates => "under every adversary, the run ends or halts with probability 1",
        Query::Diverges => "under some adversary, the run goes on for ever with a positive probability",
        _ => "the expected cost is infinite",
    }
}

/// A level as people write it: as a decimal, if it has one.
pub fn share(level: &BigRational) -> String {
    let decimal = level.to_f64().map(|rough| rough.to_string());
    let is_exact = |text: &String| Expr::parse(text).is_ok_and(|read| read == Expr::Number(level.clone()));
    decimal.filter(is_exact).unwrap_or_else(|| format!("({level})"))
}

/// The words that put a statement under the program's assumptions, if it has any.
pub fn where_assumed(domain: &Domain) -> String {
    domain.condition().map(|assumed| format!("where {}: ", PLAIN.condition(&assumed))).unwrap_or_default()
}

/// The bounds, one to a line, each behind the program's assumptions if it has any.
pub fn bounds(theorem: &Verified) -> Vec<String> {
    let names = doubtful_names(theorem);
    let domain = Domain::of_theorem(theorem);
    let assumed = where_assumed(&domain);
    let line = |relation, bound: &Expr| {
        let bound = if assumed.is_empty() { plain(bound) } else { plain(&domain.simplified(bound)) };
        let rough = rounded(&bound).map(|rough| format!(" (≈ {rough})")).unwrap_or_default();
        names
            .spell(&format!("{assumed}{} {relation} {bound}{rough}", quantity(theorem.query()) + conditioning(theorem)))
    };
    let Some(upper) = theorem.upper() else {
        return vec![names.spell(&format!("{assumed}{}", verdict(theorem.query())))];
    };
    if theorem.is_exact() {
        return vec![line("=", upper)];
    }
    [line("≤", upper)].into_iter().chain(theorem.lower().map(|lower| line("≥", lower))).collect()
}

/// What its parts prove of some stores, one bound to a line.
pub fn at_stores(theorem: &Verified) -> Vec<String> {
    let is_result = |part: &&Verified| part.scope().is_some() && !matches!(part.query(), Query::Exponential { .. });
    theorem.parts().iter().filter(is_result).flat_map(bounds).collect()
}

/// What the theorem says besides its bounds, in sentences: where a run could fault, and what a negative tick pays.
pub fn provisos(theorem: &Verified, source: &Source) -> Vec<String> {
    let mut sentences: Vec<_> = possible_faults(theorem, source)
        .iter()
        .map(|fault| format!("It is not proved that no run faults on {fault}."))
        .collect();
    sentences.extend((!sentences.is_empty()).then(|| format!("{FAULT_MEANING}.")));
    let counts_ticks = !matches!(
        theorem.query(),
        Query::Value(_) | Query::Mean(_) | Query::Faults | Query::Terminates | Query::Diverges
    );
    sentences
        .extend((counts_ticks && survey::has_negative_tick(theorem.program())).then(|| format!("{NEGATIVE_TICK}.")));
    sentences
}

/// The first few lines of the source on which a run could fault, and how.
pub fn possible_faults(theorem: &Verified, source: &Source) -> Vec<String> {
    let hazards = theorem.open_hazards().take(MOST_OF_A_KIND);
    let faults: BTreeSet<_> =
        hazards.map(|(place, hazard)| (source.line_of(*place).unwrap_or(1), hazard.kind)).collect();
    faults.iter().map(|(line, kind)| format!("line {line} ({kind})")).collect()
}

/// The line that gives the upper bound's asymptotic class, if there is a bound on all stores.
pub fn class(theorem: &Verified) -> Option<String> {
    (theorem.upper().is_some() && theorem.scope().is_none())
        .then(|| format!("class {}", Growth::of(theorem).described()))
}

/// The warning that a translated program needs.
pub fn translation_caveat(certificate: &Certificate) -> Option<String> {
    let original = certificate.original.as_ref()?;
    let only_assumes = original.options.chunks(2).all(|option| option[0] == "--assume");
    let origin = match original.dialect {
        Dialect::Pw if only_assumes => return None,
        Dialect::Imp => "translated from .imp",
        Dialect::Pgcl => "translated from .pgcl",
        Dialect::Koat => "translated from .koat",
        Dialect::Pw => "rewritten from the source",
    };
    let options =
        if original.options.is_empty() { String::new() } else { format!(" with {}", original.options.join(" ")) };
    Some(format!("The theorem is about the .pw text {origin}{options}. The translation is not checked."))
}
