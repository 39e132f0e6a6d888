//! Writing a derivation as a certificate, with each step once and nothing that is unused.

use super::inductions::{is_taken_for_settled, settled_in};
use super::support::NeededFacts;
use super::terms::TermTable;

use super::{Goal, Operand, Step, Summary, SummaryId};
use crate::support::Model;
use rustc_hash::FxHashMap;
use std::rc::Rc;
use tickproof_algebra::budget::with_stack;
use tickproof_algebra::terms::{Key, Sense, Spline};
use tickproof_certificate::syntax::{Place, Valuation};
use tickproof_certificate::{
    self as format, Certificate, Claim, Conclusion, EndingRule, FORMAT, Proof, Side, StepId, Term, VERSION,
};
use tickproof_readers::Source;

/// Finished steps about the whole program, and the claim that they prove.
pub struct Derivation {
    pub claim: Claim,
    pub upper: Option<Rc<Step>>,
    pub lower: Option<Rc<Step>>,
    /// That the lower bound is at least the upper bound.
    pub exact: Option<Goal>,
    /// That the lower bound of a verdict says something.
    pub positive: Option<Goal>,
    pub ending: Vec<Ending>,
    /// By [`SummaryId`]. Those that no step cites may be missing.
    pub summaries: Vec<Option<Summary>>,
}

impl Derivation {
    /// The claim, with nothing for it yet.
    pub fn of(claim: Claim) -> Self {
        Derivation {
            claim,
            upper: None,
            lower: None,
            exact: None,
            positive: None,
            ending: Vec::new(),
            summaries: Vec::new(),
        }
    }
}

/// Why a command ends almost surely.
pub struct Ending {
    pub rule: EndingRule,
    pub place: Place,
    pub premises: Vec<Rc<Step>>,
    pub goals: Vec<Goal>,
}

struct Writer<'a> {
    model: &'a Model<'a>,
    derivation: &'a Derivation,
    terms: TermTable<'a>,
    needed: NeededFacts,
    steps: Vec<format::Step>,
    step_numbers: FxHashMap<Key, StepId>,
    summaries: Vec<format::Summary>,
    summary_numbers: FxHashMap<Key, usize>,
    settled_numbers: FxHashMap<SummaryId, usize>,
    /// The induction on the depth that is being written. It shares no step with any other, since
    /// whether a summary is settled depends on the steps' order.
    induction: Option<SummaryId>,
    /// The steps that use a summary as the hypothesis of an induction.
    hypothetical: Vec<usize>,
}

/// The certificate, unless a part of the derivation has no proof, or the checker would read it otherwise.
pub fn write_certificate(source: &Source, model: &Model, derivation: &Derivation) -> Option<Certificate> {
    let mut writer = Writer {
        model,
        derivation,
        terms: TermTable::new(&model.names),
        needed: NeededFacts::default(),
        steps: Vec::new(),
        step_numbers: FxHashMap::default(),
        summaries: Vec::new(),
        summary_numbers: FxHashMap::default(),
        settled_numbers: FxHashMap::default(),
        induction: None,
        hypothetical: Vec::new(),
    };
    let conclusion = Conclusion {
        upper: derivation.upper.as_ref().map_or(Some(None), |step| writer.step(step).map(Some))?,
        lower: derivation.lower.as_ref().map_or(Some(None), |step| writer.step(step).map(Some))?,
        exact: writer.proofs(derivation.exact.as_slice())?.pop(),
        positive: writer.proofs(derivation.positive.as_slice())?.pop(),
        ending: derivation.ending.iter().map(|ending| writer.ending(ending)).collect::<Option<_>>()?,
        combination: None,
    };
    if writer.hypothetical.iter().any(|&index| is_taken_for_settled(&writer.steps, &writer.summaries, index)) {
        return None;
    }
    let support = writer.needed.write(model, &mut writer.terms)?;
    Some(Certificate {
        format: FORMAT.into(),
        version: VERSION,
        program: source.text().into(),
        original: source.original().cloned(),
        claim: Claim { at: source.values().map(written_store), ..derivation.claim.clone() },
        terms: writer.terms.entries,
        support,
        summaries: writer.summaries,
        steps: writer.steps,
        conclusion,
        parts: Vec::new(),
    })
}

/// A store, as a claim states it.
pub fn written_store(values: &Valuation) -> String {
    let settings: Vec<_> = values.iter().map(|(variable, value)| format!("{}={value}", variable.name())).collect();
    settings.join(", ")
}

impl Writer<'_> {
    fn key(&self, step: &Step) -> Key {
        Key::of((step.judgement(), self.induction.filter(|_| step.question.side == Side::Lower)))
    }

    fn step(&mut self, step: &Step) -> Option<StepId> {
        let judgement = self.key(step);
        if let Some(&number) = self.step_numbers.get(&judgement) {
            return Some(number);
        }
        // The transformer works backwards, and in that order each term is close to the one before.
        let mut premises =
            step.premises.iter().rev().map(|premise| with_stack(|| self.step(premise))).collect::<Option<Vec<_>>>()?;
        premises.reverse();
        let (operand, summary) = match &step.operand {
            Operand::None | Operand::Tables(_) | Operand::Spline(_) => (None, None),
            Operand::Term(term) => (Some(self.terms.term(term)), None),
            Operand::Ceiling(most) => (Some(Term(format!("min($0, {most})"))), None),
            Operand::Least => {
                let placeholders = (0..step.premises.len()).rev().map(|index| format!("${index}"));
                (placeholders.reduce(|rest, first| format!("min({first}, {rest})")).map(Term), None)
            }
            Operand::Summary(id) => (None, Some(self.summary(*id)?)),
            Operand::Depth { summary, depth, is_settled } => {
                let number = if *is_settled { self.settled_summary(*summary) } else { self.summary(*summary) };
                (Some(self.terms.term(depth)), Some(number?))
            }
            Operand::Weights(weights) => {
                let parts = weights.iter().enumerate().map(|(index, weight)| match weight.as_constant()? {
                    weight if weight.is_one() => Some(format!("${index}")),
                    weight => Some(format!("{weight}*${index}")),
                });
                (Some(Term(parts.collect::<Option<Vec<_>>>()?.join(" + "))), None)
            }
        };
        let written = format::Step {
            rule: step.rule,
            place: step.question.place,
            mode: step.question.mode,
            side: step.question.side,
            post: self.terms.term(&step.question.post),
            pre: self.terms.term(&step.pre),
            operand,
            pieces: self.pieces(step),
            summary,
            premises,
            proofs: self.tables(step).into_iter().chain(self.proofs(&step.goals)?).collect(),
        };
        if matches!(step.operand, Operand::Depth { is_settled: false, .. }) {
            self.hypothetical.push(self.steps.len());
        }
        self.steps.push(written);
        self.step_numbers.insert(judgement, StepId(self.steps.len() - 1));
        Some(StepId(self.steps.len() - 1))
    }

    fn ending(&mut self, Ending { rule, place, premises, goals }: &Ending) -> Option<format::Ending> {
        let premises = premises.iter().map(|premise| self.step(premise)).collect::<Option<_>>()?;
        Some(format::Ending { rule: *rule, place: *place, premises, proofs: self.proofs(goals)? })
    }

    fn pieces(&mut self, step: &Step) -> Vec<format::Piece> {
        let Operand::Spline(Spline(pieces)) = &step.operand else { return Vec::new() };
        let written = pieces.iter().map(|piece| format::Piece {
            cut: self.terms.unshared(&piece.cut),
            above: piece.side == Sense::AtLeast,
            coefficients: piece.coefficients.iter().map(|coefficient| self.terms.term(coefficient)).collect(),
        });
        written.collect()
    }

    /// The first proof of a `table` step.
    fn tables(&mut self, step: &Step) -> Option<Proof> {
        let Operand::Tables(tables) = &step.operand else { return None };
        tables.facts.iter().for_each(|(point, fact)| self.needed.need(*point, fact.clone()));
        Some(tables.written(|poly| self.terms.term(poly), &self.model.names))
    }

    /// The summary gets its number first, since its own derivation may cite it.
    fn summary(&mut self, id: SummaryId) -> Option<usize> {
        let (summary, number) = (self.derivation.summaries[id.0].as_ref()?, self.summaries.len());
        let known = *self.summary_numbers.entry(self.key(&summary.step)).or_insert(number);
        if known < number {
            return Some(known);
        }
        let proofs = self.proofs(&summary.goals)?;
        self.summaries.push(format::Summary { step: StepId(0), proofs });
        self.summaries[number].step = self.step(&summary.step)?;
        Some(number)
    }

    /// Writes a whole induction on the depth, after those that it rests on.
    fn settled_summary(&mut self, id: SummaryId) -> Option<usize> {
        if let Some(&number) = self.settled_numbers.get(&id) {
            return Some(number);
        }
        for earlier in settled_in(&self.derivation.summaries, id) {
            self.settled_summary(earlier)?;
        }
        let outer = self.induction.replace(id);
        let number = self.summary(id)?;
        self.induction = outer;
        self.settled_numbers.insert(id, number);
        Some(number)
    }

    fn proofs(&mut self, goals: &[Goal]) -> Option<Vec<Proof>> {
        let written = goals.iter().map(|Goal { point, poly, proof }| {
            let proof = proof.as_ref()?;
            self.needed.note(poly, proof, self.model.invariant(*point).tests().map(|fact| (*point, fact)));
            Some(self.terms.proof(proof))
        });
        written.collect()
    }
}
