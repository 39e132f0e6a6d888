//! One certificate's program, theorem and invariants.

use super::notation::{escaped, keys, math, notation};
use super::statement::{assumed, formula, name_notes, provisos, quantity, verdict, worst_case};
use crate::evidence::Evidence;
use crate::formula::Reader;
use crate::limit::{TooLarge, within_limits};
use crate::listing::Listing;
use crate::notation::counted;
use crate::reserved::is_temporary;
use crate::tables;
use crate::theorem::{Statement, translation_caveat};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::Comparison;
use tickproof_certificate::{Mode, Rule, Side, Step};
use tickproof_readers::print::Notation;

/// One certificate's program, theorem and invariants.
pub fn theorem(evidence: &Evidence) -> Result<String, TooLarge> {
    let theorem = evidence.theorem();
    let notation = notation(evidence);
    let listing = Listing::new(evidence.principal().proved_program(), &notation);
    let statement = Statement::of(theorem);
    let sides = statement.bounds.iter().rev().map(|(relation, pieces)| {
        let words = match relation {
            Comparison::AtLeast => "at least",
            Comparison::AtMost => "at most",
            _ => "exactly",
        };
        format!("{words} ${}$", formula(pieces, &notation))
    });
    let bounds =
        sides.reduce(|lower, upper| format!("{lower} and {upper}")).unwrap_or_else(|| verdict(theorem.query()).into());
    let scope = assumed(evidence, &statement).map(|assumed| format!(" with ${assumed}$")).unwrap_or_default();
    let (quantity, link) = quantity(evidence);
    let mut lines = vec![
        r"\ifdefined\theorem\else\newtheorem{theorem}{Theorem}\fi".to_string(),
        r"\begin{theorem}".into(),
        format!("On every initial store{scope}, the {}{quantity} {link} the program", worst_case(evidence)),
        r"\begin{flushleft}\upshape".into(),
    ];
    lines.extend((1..).zip(&listing.lines).map(|(number, line)| {
        format!(r"\makebox[2em][r]{{\scriptsize {number}}}\hspace{{{}em}}${}$\par", line.depth + 1, line.text)
    }));
    lines.extend([r"\end{flushleft}".into(), format!("is {bounds}.")]);
    lines.extend(provisos(evidence));
    lines.push(r"\end{theorem}".into());
    lines.extend(keys(&[evidence]).map(String::from));
    lines.extend(parameters(evidence, &notation));
    lines.push(format!(r"The Tickproof checker accepts the certificate \textit{{{}}}.", escaped(evidence.title())));
    lines.extend(translation_caveat(evidence.certificate()).map(|caveat| escaped(&caveat)));
    lines.extend(name_notes(evidence));
    let items = within_limits(|| invariants(evidence.principal(), &listing, &notation))?;
    if !items.is_empty() {
        lines.extend(["The proof uses these invariants.".into(), r"\begin{itemize}\raggedright".into()]);
        lines.extend(items.iter().map(|item| format!(r"\item {item}")));
        lines.push(r"\end{itemize}".into());
    }
    Ok(lines.join("\n") + "\n")
}

/// A sentence that says which variables are no integers.
fn parameters(evidence: &Evidence, notation: &Notation) -> Option<String> {
    let parameters = &evidence.theorem().program().tree().declared.rational;
    let names: Vec<_> = parameters.iter().map(|parameter| notation.name(parameter.name())).collect();
    (!names.is_empty())
        .then(|| format!("All variables are integers but ${}$, which may be any number.", names.join(", ")))
}

/// The loops' invariants and the procedures' summaries. One that would need the proof's own names,
/// for large terms or for draws, is of no use in a paper, and is only counted.
fn invariants(evidence: &Evidence, listing: &Listing, notation: &Notation) -> Vec<String> {
    let certificate = evidence.certificate();
    let mut reader = Reader::new(evidence);
    let program = evidence.proved_program();
    let is_loop = |step: &&Step| step.rule == Rule::Loop && listing.is_written_loop(program, step.place);
    let loops = certificate.steps.iter().filter(is_loop).map(|step| ("Loop", step));
    let summaries = certificate.summaries.iter().map(|summary| ("Procedure", &certificate.steps[summary.step.0]));
    let mut steps: Vec<_> = loops.chain(summaries).collect();
    steps.sort_by_key(|(_, step)| listing.extent(step.place).map(|lines| *lines.start()));
    let mut items = Vec::new();
    let mut supported = BTreeSet::new();
    let mut left_out = 0;
    for (kind, step) in steps {
        let subject = format!("{kind} on {}", escaped(&listing.locate(step.place)));
        if step.rule == Rule::Loop && supported.insert(step.place) {
            let support =
                certificate.support.iter().filter(|support| support.points.contains(&Point::head(step.place)));
            let facts = support.map(|support| reader.term(&support.fact));
            let facts = facts.filter(|fact| fact.as_constant().is_none() && !reader.mentions(fact, is_temporary));
            let facts: Vec<_> = facts.map(|fact| Test::new(&fact)).collect();
            match reader.writer.all_in_full(&facts) {
                Some(_) if facts.is_empty() => {}
                Some(all) => items.push(format!("{subject}, supporting invariant: ${}$.", notation.condition(&all))),
                None => left_out += 1,
            }
        }
        match invariant(step, &reader.bound(program, step), &reader, notation) {
            Some(invariant) => items.push(format!("{subject}, {invariant}.")),
            None => left_out += 1,
        }
    }
    for step in &certificate.steps {
        let side = if step.side == Side::Upper { "upper" } else { "lower" };
        let tables = tables::summaries(step, &reader).into_iter();
        for (place, words) in tables.filter(|(place, _)| listing.is_written_loop(program, *place)) {
            items.push(escaped(&format!("Loop on {}, {side} invariant: {words}.", listing.locate(place))));
        }
    }
    items.dedup();
    if left_out > 0 {
        let count = counted(left_out, "invariant is", "invariants are");
        items.push(format!(r"{count} left out here, and shown by \texttt{{tickproof explain}}."));
    }
    items
}

fn invariant(step: &Step, bound: &Poly, reader: &Reader, notation: &Notation) -> Option<String> {
    let post = reader.term(&step.post);
    let written = |term: &Poly| {
        let term = Some(term).filter(|term| !reader.mentions(term, is_temporary))?;
        Some(math(&reader.writer.shortest(term)?, notation))
    };
    let side = if step.side == Side::Upper { "upper" } else { "lower" };
    let purpose = match (step.mode, written(&post)?) {
        (Mode::Cost, post) if post == "$0$" => "its cost".into(),
        (Mode::Cost, post) => format!("its cost plus {post} afterwards"),
        (Mode::Value, post) => format!("the value of {post} afterwards"),
    };
    Some(format!("{side} invariant for {purpose}: {}", written(bound)?))
}
