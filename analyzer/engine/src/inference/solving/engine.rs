//! Trying proposals in turn, and keeping the best answer.

use crate::inference::answer::{Answer, Declined, Found, Stop};
use crate::inference::cycle::{Cycle, Form};
use crate::inference::generators::{Generator, Proposal};
use crate::inference::tables;
use crate::inference::templates::{NEGLIGIBLE, gain};
use crate::inference::trace::{show_stop, show_term};
use tickproof_algebra::budget::work;
use tickproof_algebra::terms::Poly;
use tracing::debug;

pub(super) struct Engine<'c> {
    pub cycle: &'c Cycle<'c>,
    /// The best answer so far, and the method that gave it.
    best: Option<(&'static str, Found)>,
    /// If no method succeeds, the first failure is what the user is told.
    failure: Option<Stop>,
}

impl<'c> Engine<'c> {
    /// An engine that has tried a table already, if that is the likeliest answer.
    pub fn new(cycle: &'c Cycle<'c>) -> Self {
        let mut engine = Engine { cycle, best: None, failure: None };
        if matches!(cycle.form, Form::Loop(_)) && tables::comes_first(cycle.cx, cycle.question.place) {
            engine.run("a table", || tables::first_table(cycle.cx, &cycle.question));
        }
        engine
    }

    pub fn best(&self) -> Option<&Found> {
        self.best.as_ref().map(|(_, best)| best)
    }

    /// Whether there is no answer, or one with slack that this round may spend work on.
    pub fn wants_more(&self) -> bool {
        self.best().is_none_or(|best| !best.has_slack_within(NEGLIGIBLE) && self.cycle.cx.refines())
    }

    /// What a generator proposes, if anything is still wanted.
    pub fn proposals(&self, generator: &Generator, added: &Poly) -> Vec<Proposal> {
        let propose = || self.cycle.cx.memory.agenda.probe(|| (generator.propose)(self.cycle, added));
        if self.wants_more() { propose().unwrap_or_default() } else { Vec::new() }
    }

    /// Runs a method, if anything is still wanted.
    pub fn offer(&mut self, method: &'static str, solve: impl FnOnce() -> Result<Found, Declined>) {
        if self.wants_more() {
            self.run(method, solve);
        }
    }

    /// A later answer replaces an earlier one only if it is better at typical stores.
    pub fn run(&mut self, method: &'static str, solve: impl FnOnce() -> Result<Found, Declined>) {
        let (cx, question) = (self.cycle.cx, &self.cycle.question);
        // A term that grows too large in one method must not cost the others their turn.
        match work::attempt(u64::MAX, solve).unwrap_or(Err(Stop::Exhausted.into())) {
            Ok(found) => {
                debug_assert!(found.step.question == *question && !found.step.is_open, "{method} left it open");
                let wins = self.best.as_ref().is_none_or(|(rival, best)| {
                    // A method lists its proposals from the one that reads best.
                    gain(cx.model, question.side, &found.step, &best.step)
                        > if *rival == method { NEGLIGIBLE / 2.0 } else { 0.0 }
                });
                debug!(
                    "{method}: proved {}{}",
                    show_term(cx, &found.step.pre),
                    if wins { "" } else { ", which is no better" }
                );
                if wins {
                    self.best = Some((method, found));
                }
            }
            Err(Declined::Unsuited(reason)) => debug!("{method}: {reason}"),
            Err(Declined::Failed(stop)) => {
                debug!("{method}: {}", show_stop(cx, &stop));
                self.failure.get_or_insert(stop);
            }
        }
    }

    /// The best answer, once a table has had its turn. `again` is tried if tables of inner loops may help a template.
    pub fn conclude(mut self, again: impl FnOnce() -> Result<Found, Stop>) -> Answer {
        let Cycle { cx, question, form, .. } = self.cycle;
        if let Form::Loop(_) = form {
            if cx.tabulation.is_insistent() || self.wants_more() {
                let best = self.best().cloned();
                self.run("a table", || match tables::last_table(cx, question, best.as_ref()) {
                    Err(_) if tables::admit_inner_loops(cx, question.place) => Ok(again()?),
                    table => table,
                });
            } else {
                cx.tabulation.note_spared();
            }
        }
        work::check()?;
        self.best.map(|(_, best)| best.step).ok_or(self.failure.unwrap_or(Stop::Defeated(question.place)))
    }
}
