//! Findings for a person: one program's verdict, or a table of many.

use super::console::printable;
use super::finding::{Answer, Bound, Finding};
use anstyle::{AnsiColor, Style};
use std::collections::BTreeMap;
use std::path::PathBuf;
use tickproof::evaluation::Direction;
use tickproof::present::growth::Growth;
use tickproof::present::notation::{PLAIN, counted, plain, state};
use tickproof::present::theorem::{self, Values, readable, with_decimal};
use tickproof::{Domain, MOST_STATES, Refutation};
use tickproof_certificate::syntax::Query;
use unicode_width::UnicodeWidthStr;

/// A finding in a word or two. The summary counts them in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Headline {
    Certified,
    Unknown,
    Refuted,
    Undecided,
    Error,
}

impl Headline {
    fn of(finding: &Finding) -> Self {
        match finding.answer {
            Ok(Answer::Certified(_)) => Headline::Certified,
            Ok(Answer::Unknown(_)) => Headline::Unknown,
            Ok(Answer::Refuted(..)) => Headline::Refuted,
            Ok(Answer::Undecided(_)) => Headline::Undecided,
            Err(_) => Headline::Error,
        }
    }

    fn words(self) -> &'static str {
        match self {
            Headline::Certified => "certified",
            Headline::Unknown => "no bound found",
            Headline::Refuted => "claim refuted",
            Headline::Undecided => "claim undecided",
            Headline::Error => "error",
        }
    }

    fn style(self) -> Style {
        let colour = match self {
            Headline::Certified => AnsiColor::Green,
            Headline::Unknown | Headline::Undecided => AnsiColor::Yellow,
            Headline::Refuted | Headline::Error => AnsiColor::Red,
        };
        colour.on_default().bold()
    }
}

fn values(bound: &Bound) -> impl Iterator<Item = String> {
    bound.values.iter().map(|value| format!("at {}: {}", state(&value.store), value.range()))
}

/// What the notation means, if the text uses it.
fn legend(text: &str) -> Option<&'static str> {
    text.contains('⟨').then_some("⟨e⟩ means max(0, e)")
}

fn variance(bound: &Bound) -> Vec<String> {
    let Some((variance, values)) = bound.variance.as_deref() else { return Vec::new() };
    let mean = variance.mean().theorem();
    let domain = Domain::of(mean.program());
    let assumed =
        domain.condition().map(|assumed| format!("where {}: ", PLAIN.condition(&assumed))).unwrap_or_default();
    let [upper, lower] = [Some(variance.upper()), mean.lower()]
        .map(|bound| bound.map(|bound| plain(&domain.simplified(bound))).unwrap_or_default());
    let line = format!("{assumed}variance ≤ {upper}, as expected cost ≥ {lower} is certified too");
    let at = |(at, value): (&Values, _)| {
        format!("at {}: variance at most {}", state(&at.store), readable(value, Direction::Up))
    };
    [theorem::doubtful_names(mean).spell(&line)].into_iter().chain(bound.values.iter().zip(values).map(at)).collect()
}

fn statement(bound: &Bound) -> Vec<String> {
    let (certificate, theorem) = (bound.certified.certificate(), bound.certified.theorem());
    let lines = theorem::bounds(theorem).into_iter().chain([theorem::class(theorem)]).chain(values(bound));
    let lines = lines.chain(variance(bound));
    lines.chain(not_refined(bound)).chain(theorem::translation_caveat(certificate)).collect()
}

/// What to say of a bound that a table of states might have improved.
pub fn not_refined(bound: &Bound) -> Option<String> {
    let reason = format!("a loop has more than {MOST_STATES} states, or too many ways between them");
    bound.certified.is_unrefined().then(|| format!("not refined state by state: {reason}"))
}

fn counterexample(Refutation { valuation, steps, floor, claimed, lower, .. }: &Refutation) -> String {
    let (floor, claimed, steps) = (with_decimal(floor), with_decimal(claimed), counted(*steps, "step", "steps"));
    match lower {
        Some(_) => format!("at {} the claim is {claimed}, but a certified lower bound is {floor}", state(valuation)),
        None => {
            format!(
                "at {} the claim is {claimed}, but the expectation reaches {floor} within {steps}",
                state(valuation)
            )
        }
    }
}

/// What to say of a claim that fails only where it is negative.
pub fn positive_part(mended: &Bound) -> String {
    format!("the claim fails only where it is negative: {} is certified", mended.certified.certificate().claim.bound)
}

fn refuted(refutation: &Refutation, mended: Option<&Bound>) -> Vec<String> {
    [counterexample(refutation)].into_iter().chain(mended.map(positive_part)).collect()
}

/// The verdict on one program. An error has none: it is drawn on standard error.
pub fn single(finding: &Finding, saved: &[PathBuf]) -> String {
    let mut lines = match &finding.answer {
        Err(_) => return String::new(),
        Ok(Answer::Certified(bound)) => statement(bound),
        Ok(Answer::Refuted(refutation, mended)) => refuted(refutation, mended.as_ref()),
        Ok(Answer::Undecided(Ok(best))) => {
            [vec!["It was neither proved nor refuted. The best certified bound is:".into()], statement(best)].concat()
        }
        Ok(Answer::Unknown(_) | Answer::Undecided(Err(_))) => Vec::new(),
    };
    lines.extend(legend(&lines.concat()).map(String::from));
    lines.extend(saved.iter().map(|path| format!("certificate written to {}", path.display())));
    let headline = Headline::of(finding);
    let (name, style) = (printable(&finding.name), headline.style());
    let details: String = lines.iter().map(|line| format!("  {}\n", printable(line))).collect();
    format!("{name}: {style}{}{style:#}\n{details}", headline.words())
}

struct Row {
    file: String,
    headline: Headline,
    class: String,
    /// The last column, whose further lines stand under the first.
    details: Vec<String>,
}

/// The summary of a batch.
#[derive(Default)]
pub struct Table {
    rows: Vec<Row>,
    translated: bool,
}

impl Table {
    pub fn add(&mut self, finding: &Finding) {
        let (class, details) = match &finding.answer {
            Ok(Answer::Certified(bound) | Answer::Undecided(Ok(bound))) => {
                self.translated |= theorem::translation_caveat(bound.certified.certificate()).is_some();
                let theorem = bound.certified.theorem();
                let domain = Domain::of(theorem.program());
                let plain = |bound| plain(&domain.simplified(bound));
                let assumed = domain.condition().map(|assumed| format!("where {}: ", PLAIN.condition(&assumed)));
                let relation = if theorem.is_exact() { "exact:" } else { "≤" };
                let subject = match theorem.query() {
                    Query::Cost | Query::Value(_) => String::new(),
                    query => theorem::quantity(query) + " ",
                };
                let upper = format!("{}{subject}{relation} {}", assumed.unwrap_or_default(), plain(theorem.upper()));
                let lower = theorem.lower().filter(|_| !theorem.is_exact()).map(|lower| format!("≥ {}", plain(lower)));
                (Growth::of(theorem).class(&PLAIN), [upper].into_iter().chain(lower).chain(values(bound)).collect())
            }
            Ok(Answer::Refuted(refutation, mended)) => (String::new(), refuted(refutation, mended.as_ref())),
            _ => (String::new(), Vec::new()),
        };
        self.rows.push(Row { file: printable(&finding.name), headline: Headline::of(finding), class, details });
    }

    pub fn render(&self) -> String {
        let width = |title: &str, cell: fn(&Row) -> &str| {
            self.rows.iter().map(|row| cell(row).width()).fold(title.len(), usize::max) + 2
        };
        let file = width("file", |row| &row.file);
        let (result, class) = (width("result", |row| row.headline.words()), width("class", |row| &row.class));
        let bold = Style::new().bold();
        let mut text = format!("{bold}{:file$}{:result$}{:class$}bound{bold:#}\n", "file", "result", "class");
        let mut counts = BTreeMap::new();
        for row in &self.rows {
            *counts.entry(row.headline).or_insert(0) += 1;
            let (words, style) = (row.headline.words(), row.headline.style());
            let (after_file, after_words) = (file - row.file.width(), result - words.len());
            let details = row.details.join(&format!("\n{}", " ".repeat(file + result + class)));
            let line = format!("{}{:after_file$}{style}{words}{style:#}{:after_words$}", row.file, "", "");
            text += format!("{line}{:class$}{details}", row.class).trim_end();
            text += "\n";
        }
        let counts: Vec<_> = counts.iter().map(|(headline, count)| format!("{count} {}", headline.words())).collect();
        text += &format!("\n{}: {}\n", counted(self.rows.len(), "file", "files"), counts.join(", "));
        if let Some(legend) = legend(&text) {
            text += &format!("{legend}.\n");
        }
        if self.translated {
            text += "A translated program's theorem is about its .pw text. The translation is not checked.\n";
        }
        text
    }
}
