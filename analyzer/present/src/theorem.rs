//! A checked theorem, in words.

use super::formula::{Piece, pieces};
use super::growth::Growth;
use super::notation::{PLAIN, plain};
use super::values::{decimal, exact_decimal, preferred_decimal};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Command, Comparison, Condition, Expr, Place, Query};
use tickproof_certificate::{Certificate, Dialect, DoubtfulNames};
use tickproof_checker::Verified;
use tickproof_checker::command::{FAULT_MEANING, NEGATIVE_TICK, rounded};
use tickproof_engine::survey::Domain;
use tickproof_engine::{is_evident, survey};
use tickproof_readers::term::Term;
use tickproof_readers::{MOST_OF_A_KIND, Source};

/// The words that come before the bounds.
pub fn scope(theorem: &Verified) -> &'static str {
    match (theorem.program().has_adversary(), theorem.upper()) {
        (true, Some(_)) => "On every initial store, and with the worst choice at each demonic branch:",
        _ => "On every initial store:",
    }
}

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
pub fn verdict(theorem: &Verified) -> String {
    let (adversary, words) = match theorem.query() {
        Query::Terminates => ("under every adversary, ", "the run ends or halts with probability 1"),
        Query::Diverges => ("under some adversary, ", "the run goes on for ever with a positive probability"),
        _ => ("under the worst adversary, ", "the expected cost is infinite"),
    };
    format!("{}{words}", if theorem.program().has_adversary() { adversary } else { "" })
}

/// What kind of result it is, as a noun phrase.
pub fn headline(theorem: &Verified) -> String {
    let kind = match theorem.query() {
        Query::Terminates => return "almost-sure termination".into(),
        Query::Diverges => return "a chance of running for ever".into(),
        Query::Infinite => return "an infinite expected cost".into(),
        _ if theorem.is_exact() => "the exact",
        _ if theorem.lower().is_some() => "bounds on the",
        _ => "a bound on the",
    };
    format!("{kind} {}", quantity(theorem.query()))
}

/// A level as people write it: as a decimal, if it has one.
pub fn share(level: &BigRational) -> String {
    exact_decimal(level).unwrap_or_else(|| format!("({level})"))
}

/// The words that put a statement under the program's assumptions, if it has any.
pub fn where_assumed(domain: &Domain) -> String {
    domain.condition().map(|assumed| format!("where {}: ", PLAIN.condition(&assumed))).unwrap_or_default()
}

/// A theorem in the form in which people are shown it.
pub struct Statement {
    /// The stores that it is about, unless they are all.
    pub assumed: Option<Condition>,
    /// How the quantity compares with each bound, the upper one first. A verdict has none.
    pub bounds: Vec<(Comparison, Vec<Piece>)>,
}

impl Statement {
    /// Each bound equals the theorem's own on the stores that it is about.
    pub fn of(theorem: &Verified) -> Self {
        let domain = Domain::of_theorem(theorem);
        let sides = match theorem.is_exact() {
            true => [(Comparison::Equal, theorem.upper()), (Comparison::AtLeast, None)],
            false => [(Comparison::AtMost, theorem.upper()), (Comparison::AtLeast, theorem.lower())],
        };
        let bounds = sides.into_iter().filter_map(|(relation, bound)| Some((relation, pieces(&domain, bound?))));
        Statement { assumed: domain.condition(), bounds: bounds.collect() }
    }
}

/// A decimal to go beside a bound that is a fraction, or the bound with decimals for its long fractions.
pub fn roughly(bound: &Expr) -> Option<String> {
    const LONGEST_REPEATED: usize = 80;
    match PLAIN.tidied(bound) {
        Term::Number(number) if number.is_integer() || preferred_decimal(&number).is_some() => None,
        Term::Number(number) => number.to_f64().filter(|rough| rough.is_normal()).map(decimal),
        // To say a long formula twice helps nobody.
        term => rounded(&PLAIN.term(&term)).filter(|rough| rough.chars().count() <= LONGEST_REPEATED),
    }
}

/// The bounds, each behind the program's assumptions if it has any, and with a line for each case.
pub fn bounds(theorem: &Verified) -> Vec<String> {
    let Statement { assumed, bounds } = Statement::of(theorem);
    let assumed = assumed.map(|assumed| format!("where {}: ", PLAIN.condition(&assumed))).unwrap_or_default();
    let mut lines = Vec::from_iter(bounds.is_empty().then(|| format!("{assumed}{}", verdict(theorem))));
    let written = |piece: &Piece| {
        plain(&piece.value) + &roughly(&piece.value).map(|rough| format!(" (≈ {rough})")).unwrap_or_default()
    };
    for (relation, pieces) in &bounds {
        let head = format!(
            "{assumed}{}{} {}",
            quantity(theorem.query()),
            conditioning(theorem),
            (PLAIN.comparison)(*relation)
        );
        if let [only] = &pieces[..] {
            lines.push(format!("{head} {}", written(only)));
            continue;
        }
        let width = pieces.iter().map(|piece| written(piece).chars().count()).max().unwrap_or(0);
        let case = |piece: &Piece| {
            let condition = piece.condition.iter().map(|condition| format!("  if {}", PLAIN.condition(condition)));
            format!("  {:width$}{}", written(piece), condition.collect::<String>())
        };
        lines.extend([head].into_iter().chain(pieces.iter().map(case)));
    }
    let names = doubtful_names(theorem);
    lines.iter().map(|line| names.spell(line)).collect()
}

/// Its parts that prove something of some stores.
pub fn further(theorem: &Verified) -> impl Iterator<Item = &Verified> {
    theorem.parts().iter().filter(|part| part.scope().is_some() && !matches!(part.query(), Query::Exponential { .. }))
}

/// What those prove, one bound to a line.
pub fn at_stores(theorem: &Verified) -> Vec<String> {
    further(theorem).flat_map(bounds).collect()
}

/// What the theorem says besides its bounds, in sentences: where a run could fault, and what a negative tick pays.
pub fn provisos(theorem: &Verified, source: &Source) -> Vec<String> {
    let mut sentences: Vec<_> = possible_faults(theorem, source)
        .iter()
        .map(|fault| format!("It is not proved that no run faults on {fault}."))
        .collect();
    sentences.extend((!sentences.is_empty()).then(|| format!("{FAULT_MEANING}.")));
    let program = theorem.program();
    let is_halting = |place| match &program[place] {
        Command::Assume(assumed) => !program.assumptions().any(|leading| leading == assumed),
        command => *command == Command::Halt,
    };
    let draws = program.places().filter(|place| program.origin(*place).is_some());
    let mut implied: BTreeSet<_> = draws.flat_map(|draw| program[draw].parts()).collect();
    implied.extend(program.observations().iter().chain(program.hazards().keys()));
    let is_written = |place: &Place| !implied.contains(place);
    let drops_runs = matches!(theorem.query(), Query::Mean(_)) && program.places().filter(is_written).any(is_halting);
    sentences.extend(drops_runs.then(|| "A run that halts counts with the value 0.".into()));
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
