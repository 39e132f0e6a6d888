//! One program's verdict, for a person.

use crate::answers::finding::{Answer, Bound, Finding, VarianceBound};
use crate::terminal::console::printable;
use anstyle::{AnsiColor, Style};
use std::path::Path;
use tickproof_algebra::evaluation::Direction;
use tickproof_certificate::Side;
use tickproof_certificate::syntax::Query;
use tickproof_engine::{Domain, MOST_STATES, Refutation};
use tickproof_present::notation::{counted, plain, state};
use tickproof_present::theorem;
use tickproof_present::values::{Values, readable, with_decimal};

/// A finding in a word or two. The summary counts them in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Headline {
    Certified,
    Infinite,
    Diverges,
    Unknown,
    Refuted,
    Undecided,
    Error,
}

impl Headline {
    pub fn of(finding: &Finding) -> Self {
        match &finding.answer {
            Ok(Answer::Certified(_)) => Headline::Certified,
            Ok(Answer::Infinite(bound)) if *bound.certified.theorem().query() == Query::Diverges => Headline::Diverges,
            Ok(Answer::Infinite(_)) => Headline::Infinite,
            Ok(Answer::Unknown(_)) => Headline::Unknown,
            Ok(Answer::Refuted(..)) => Headline::Refuted,
            Ok(Answer::Undecided(_)) => Headline::Undecided,
            Err(_) => Headline::Error,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Headline::Certified => "certified",
            Headline::Infinite => "certified infinite",
            Headline::Diverges => "does not terminate",
            Headline::Unknown => "no bound found",
            Headline::Refuted => "claim refuted",
            Headline::Undecided => "claim undecided",
            Headline::Error => "error",
        }
    }

    pub fn style(self) -> Style {
        let colour = match self {
            Headline::Certified => AnsiColor::Green,
            Headline::Unknown | Headline::Undecided => AnsiColor::Yellow,
            Headline::Infinite | Headline::Diverges | Headline::Refuted | Headline::Error => AnsiColor::Red,
        };
        colour.on_default().bold()
    }
}

pub fn values(bound: &Bound) -> impl Iterator<Item = String> {
    bound.values.iter().map(|value| format!("at {}: {}", state(&value.store), value.range()))
}

/// What the notation means, if the text uses it.
pub fn legend(text: &str) -> Option<&'static str> {
    text.contains('⟨').then_some("⟨e⟩ means max(0, e)")
}

fn variance(bound: &Bound) -> Vec<String> {
    let Some(VarianceBound { variance, values }) = bound.variance.as_deref() else { return Vec::new() };
    let second = bound.certified.theorem();
    let domain = Domain::of_theorem(second);
    let assumed = theorem::where_assumed(&domain);
    let [upper, lower] = [variance.upper(), variance.least_mean()].map(|bound| plain(&domain.simplified(bound)));
    let line = format!("{assumed}variance ≤ {upper}, as expected cost ≥ {lower} is certified too");
    let at = |(at, value): (&Values, _)| {
        format!("at {}: variance at most {}", state(&at.store), readable(value, Direction::Up))
    };
    [theorem::doubtful_names(second).spell(&line)].into_iter().chain(bound.values.iter().zip(values).map(at)).collect()
}

/// The bounds that go with an infinite cost.
pub fn elsewhere(bound: &Bound) -> Vec<String> {
    let theorem = bound.certified.theorem();
    if theorem.upper().is_none() { theorem::at_stores(theorem) } else { Vec::new() }
}

/// The theorem, and all that goes with it.
pub fn statement(bound: &Bound) -> Vec<String> {
    let (certificate, theorem) = (bound.certified.certificate(), bound.certified.theorem());
    let lines = theorem::bounds(theorem)
        .into_iter()
        .chain(elsewhere(bound))
        .chain(theorem::class(theorem))
        .chain(values(bound));
    let lines = lines.chain(variance(bound)).chain(bound.provisos.clone());
    lines.chain(not_refined(bound)).chain(theorem::translation_caveat(certificate)).collect()
}

/// What to say of a bound that a table of states might have improved.
pub fn not_refined(bound: &Bound) -> Option<String> {
    let reason = match bound.certified.theorem().program().has_continuous_draw() {
        true => "the values of `uniform` cannot be listed".into(),
        false => format!("a loop has more than {MOST_STATES} states, or they are too wide or too densely linked"),
    };
    bound.certified.is_unrefined().then(|| format!("not refined state by state: {reason}"))
}

fn counterexample(refutation: &Refutation) -> String {
    let known = with_decimal(&refutation.known);
    let evidence = match (&refutation.by, refutation.side()) {
        (Some(by), _) if by.theorem().upper().is_none() => "the expected cost is certified to be infinite".into(),
        (Some(_), Side::Lower) => format!("a certified lower bound is {known}"),
        (Some(_), Side::Upper) => format!("a certified upper bound is {known}"),
        (None, _) => format!("the expectation reaches {known} within {}", counted(refutation.steps, "step", "steps")),
    };
    format!("at {} the claim is {}, but {evidence}", state(&refutation.store), with_decimal(&refutation.claimed))
}

/// What to say of a claim that fails only where it is negative.
pub fn positive_part(mended: &Bound) -> String {
    format!(
        "the claim fails only where it is negative: {} is certified",
        mended.certified.certificate().claim.bound.as_deref().unwrap_or_default()
    )
}

pub fn refuted(refutation: &Refutation, mended: Option<&Bound>) -> Vec<String> {
    [counterexample(refutation)].into_iter().chain(mended.map(positive_part)).collect()
}

/// The verdict on one program. An error has none: it is drawn on standard error.
pub fn single(finding: &Finding, saved: Option<&Path>) -> String {
    let mut lines = match &finding.answer {
        Err(_) => return String::new(),
        Ok(Answer::Certified(bound) | Answer::Infinite(bound)) => statement(bound),
        Ok(Answer::Refuted(refutation, mended)) => refuted(refutation, mended.as_ref()),
        Ok(Answer::Undecided(Ok(best))) => {
            [vec!["It was neither proved nor refuted. The best certified bound is:".into()], statement(best)].concat()
        }
        Ok(Answer::Unknown(_) | Answer::Undecided(Err(_))) => Vec::new(),
    };
    lines.extend(finding.notes.clone());
    lines.extend(legend(&lines.concat()).map(String::from));
    lines.extend(saved.map(|path| format!("certificate written to {}", path.display())));
    let headline = Headline::of(finding);
    let (name, style) = (printable(&finding.name), headline.style());
    let details: String = lines.iter().map(|line| format!("  {}\n", printable(line))).collect();
    format!("{name}: {style}{}{style:#}\n{details}", headline.words())
}
