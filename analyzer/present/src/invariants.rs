//! The one formula that tells a reader most about each loop and each procedure.

use super::evidence::Evidence;
use super::formula::Reader;
use super::limit::{TooLarge, within_limits};
use super::listing::Listing;
use super::notation::{PLAIN, plain};
use super::tables;
use std::collections::{BTreeMap, HashSet, VecDeque};
use tickproof_certificate::syntax::{Expr, Place, Span};
use tickproof_certificate::{Mode, Rule, Side, Step};

/// What the proof says of one loop or procedure of the text.
pub struct Annotation {
    /// The loop or the procedure, in the [written text](Evidence::written_text).
    pub span: Span,
    /// `invariant` or `summary`.
    pub label: &'static str,
    /// What bounds it.
    pub content: Content,
}

/// What bounds a loop or a call.
pub enum Content {
    /// A bound on this goal.
    Formula(Expr, Goal),
    /// Words for a table of states, or for a formula that is too long.
    Words(String),
}

/// What a formula bounds.
pub struct Goal {
    /// Whether the cost counts.
    pub mode: Mode,
    /// What is expected afterwards, unless that is too long to show.
    pub post: Option<Expr>,
}

impl Goal {
    /// Whether it is the cost of the loop or the call, and no more.
    pub fn is_own_cost(&self) -> bool {
        self.mode == Mode::Cost && self.post == Some(Expr::integer(0))
    }

    /// Words to follow the formula, where it bounds more or other than the cost.
    pub fn words(&self) -> Option<String> {
        let post = self.post.as_ref().map_or("what is still to come".into(), plain);
        (!self.is_own_cost()).then(|| match self.mode {
            Mode::Cost => format!("for its cost plus {post} afterwards"),
            Mode::Value => format!("for the value of {post} afterwards"),
        })
    }
}

/// The annotations of the upper bound's proof, in the order of the text.
pub fn annotations(evidence: &Evidence) -> Result<Vec<Annotation>, TooLarge> {
    within_limits(|| {
        let (reader, program) = (Reader::new(evidence), evidence.proved_program());
        let principal = principal_invariants(evidence, &reader);
        let annotation = |(place, invariant)| {
            let content = match invariant {
                Invariant::Table(words) => Content::Words(words),
                Invariant::Step(step) => {
                    let [bound, post] = [reader.bound(program, step), reader.term(&step.post)];
                    let goal = Goal { mode: step.mode, post: reader.writer.shortest(&post) };
                    let too_long = || Content::Words("too long to show here; the proof has it".into());
                    reader.writer.shortest(&bound).map_or_else(too_long, |bound| Content::Formula(bound, goal))
                }
            };
            let is_procedure = program.procedures().iter().any(|procedure| procedure.body == place);
            Annotation {
                span: evidence.written_span(place),
                label: if is_procedure { "summary" } else { "invariant" },
                content,
            }
        };
        let mut annotations: Vec<_> = principal.into_iter().map(annotation).collect();
        annotations.sort_by_key(|annotation| annotation.span.start);
        annotations
    })
}

/// What bounds a loop or a call.
enum Invariant<'e> {
    Step(&'e Step),
    /// A table of states, in words.
    Table(String),
}

/// For each loop and procedure of the text, the step of the upper bound's proof that is nearest to the conclusion.
///
/// The modular rules ask several questions of a loop, and add up the answers. The step that asks
/// them bounds all that is still to come. A bound of 0 is taken only if there is no other.
fn principal_invariants<'e>(evidence: &'e Evidence, reader: &Reader) -> BTreeMap<Place, Invariant<'e>> {
    let certificate = evidence.certificate();
    let program = evidence.proved_program();
    let listing = Listing::new(program, &PLAIN);
    let is_zero =
        |invariant: &Invariant| matches!(invariant, Invariant::Step(step) if reader.term(&step.pre).is_zero());
    let mut principal = BTreeMap::new();
    let mut pending = VecDeque::from_iter(certificate.conclusion.upper);
    let mut visited = HashSet::new();
    while let Some(id) = pending.pop_front() {
        let step = &certificate.steps[id.0];
        if step.side != Side::Upper || !visited.insert(id.0) {
            continue;
        }
        let tables = tables::summaries(step, reader).into_iter().map(|(place, words)| (place, Invariant::Table(words)));
        let own = (step.rule != Rule::Weaken).then_some((step.place, Invariant::Step(step)));
        let loops = tables.chain(own).filter(|(place, _)| listing.is_written_loop(program, *place));
        let summary = step.summary.map(|summary| &certificate.steps[certificate.summaries[summary].step.0]);
        for (place, invariant) in loops.chain(summary.map(|body| (body.place, Invariant::Step(body)))) {
            if principal.get(&place).is_none_or(|chosen| is_zero(chosen) && !is_zero(&invariant)) {
                principal.insert(place, invariant);
            }
        }
        pending.extend(&step.premises);
        pending.extend(step.summary.map(|summary| certificate.summaries[summary].step));
    }
    principal
}
