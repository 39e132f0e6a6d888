//! The rule `table` for given rows: its goals in the checker's order, and their proofs.

use super::space::{Entries, Entry, Graph, NodeId, Payments};
use crate::inference::answer::{Answer, Stop};
use crate::inference::context::Context;
use crate::proof::{Goal, LoopTable, Operand, Question, Row, Step, Tables, put_in};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map;
use std::rc::Rc;
use tickproof_algebra::budget::work;
use tickproof_algebra::inequality::{Node, Prover};
use tickproof_algebra::linear::Region;
use tickproof_algebra::terms::{Key, Poly, Q, Test, Var};
use tickproof_certificate::flow::Point;
use tickproof_certificate::{Rule, Side};

/// A command's states, for one question.
pub struct Space<'a> {
    pub cx: &'a Context<'a>,
    pub question: &'a Question,
    pub entry: Entry<'a>,
    pub graph: Graph,
}

/// Some variables with their values.
type At<'a> = (&'a [Var], &'a [i64]);

struct Goals<'a> {
    space: &'a Space<'a>,
    goals: Vec<Goal>,
    facts: Vec<(Point, Test)>,
    /// The points all of whose facts are among those.
    consulted: FxHashSet<Point>,
    /// Many rows have the same goal.
    proofs: FxHashMap<Key, Rc<[Node]>>,
}

impl Goals<'_> {
    /// Proves `goal ≥ 0` in a state, unless it is evident.
    fn require(&mut self, point: Point, (variables, at): At, goal: Poly) -> Result<(), Stop> {
        let defeated = Stop::Defeated(self.space.question.place);
        if goal.is_evident() {
            return Ok(());
        } else if goal.as_constant().is_some() {
            return Err(defeated);
        }
        let known = self.space.cx.model.invariant(point);
        if self.consulted.insert(point) {
            self.facts.extend(known.tests().map(|fact| (point, fact)));
        }
        let in_state = |fact: Test| match variables.iter().any(|&variable| fact.form.mentions(variable)) {
            true => Some(put_in(&fact.margin(), variables, at))
                .filter(|margin| margin.as_constant().is_none())
                .map(|margin| Test::new(&margin)),
            false => Some(fact),
        };
        let facts: Vec<Test> = known.tests().filter_map(in_state).collect();
        let key = Key::of((&goal, &facts));
        if let hash_map::Entry::Vacant(unproved) = self.proofs.entry(key) {
            let proof = Prover::default().prove(&goal, &Region::from_iter(facts));
            work::check()?;
            unproved.insert(proof.ok_or(defeated)?.into());
        }
        self.goals.push(Goal { point, poly: goal, proof: self.proofs.get(&key).cloned() });
        Ok(())
    }
}

impl Space<'_> {
    /// Whether Γ says so at each head where the term's variables are live.
    pub fn is_never_negative(&self, term: &Poly) -> bool {
        let (model, variables, test) = (self.cx.model, term.variables(), Test::new(term));
        let is_live = |head: &Point| variables.iter().all(|&variable| model.is_live(*head, variable));
        self.graph
            .heads
            .keys()
            .map(|&place| Point::head(place))
            .filter(is_live)
            .all(|head| model.invariant(head).entails(&test))
    }

    /// What each point of the box is worth under these rows.
    pub fn starts(&self, values: &Entries) -> Vec<(&[i64], Poly)> {
        let starts = self.graph.starts.iter();
        starts.map(|start| (&start.at[..], self.graph.run(start.node, values, Payments::Counted))).collect()
    }

    /// The quick way to a row's goals, where the values and the witnesses are numbers.
    fn holds_in_numbers(&self, row: NodeId, (values, witnesses): &(Vec<Option<Q>>, Vec<Option<Q>>)) -> Option<bool> {
        work::spend(4);
        work::checkpoint();
        let (value, round) = (values[row].as_ref()?, self.graph.numeric_run(row, values, Payments::Counted)?);
        if self.question.side == Side::Upper {
            return Some(!value.is_negative() && round <= *value);
        }
        let (witness, later) = (witnesses[row].as_ref()?, self.graph.numeric_run(row, witnesses, Payments::Ignored)?);
        Some(!value.is_negative() && *value <= round && !witness.is_negative() && value + &later <= *witness)
    }

    /// The step with this bound, if the rows meet its goals. A lower step needs witnesses.
    pub fn step(&self, pre: Poly, values: &Entries, witnesses: Option<&Entries>) -> Answer {
        let (question, graph, before) = (self.question, &self.graph, Point::before(self.question.place));
        let facts = self.entry.facts().into_iter().map(|fact| (before, fact)).collect();
        let mut goals = Goals {
            space: self,
            goals: Vec::new(),
            facts,
            consulted: FxHashSet::default(),
            proofs: FxHashMap::default(),
        };
        for range in &self.entry.ranges {
            let variable = Poly::from(range.variable);
            goals.require(before, (&[], &[]), &variable - &Q::from(range.low).into())?;
            goals.require(before, (&[], &[]), &Poly::from(Q::from(range.high)) - &variable)?;
        }
        let boxed = self.entry.variables();
        for (at, run) in self.starts(values) {
            goals.require(before, (&boxed, at), question.slack(&run, &put_in(&pre, &boxed, at)))?;
        }
        let numbers = |entries: &Entries| -> Option<Vec<_>> {
            entries.iter().map(|entry| entry.as_ref().map_or(Some(None), |term| term.as_constant().map(Some))).collect()
        };
        let numeric = numbers(values).zip(witnesses.map_or(Some(Vec::new()), numbers));
        let mut loops = Vec::new();
        for (&place, head) in &graph.heads {
            let mut rows = Vec::new();
            for row in &head.rows {
                let mut require = |goal| goals.require(Point::head(place), (&head.variables, &row.at), goal);
                let entry = |entries: &Entries| entries[row.node].clone().expect("each row has an entry");
                let value = entry(values);
                if numeric.as_ref().and_then(|numbers| self.holds_in_numbers(row.node, numbers)) != Some(true) {
                    require(value.clone())?;
                    require(question.slack(&graph.run(row.node, values, Payments::Counted), &value))?;
                    if let Some(witnesses) = witnesses {
                        require(entry(witnesses))?;
                        require(&entry(witnesses) - &(&value + &graph.run(row.node, witnesses, Payments::Ignored)))?;
                    }
                }
                rows.push(Row { at: row.at.clone(), value, witness: witnesses.map(entry) });
            }
            if let Some((invariant, round)) = graph.rests.get(&place) {
                let mut require = |goal| goals.require(Point::head(place), (&[], &[]), goal);
                require(invariant.clone())?;
                require(question.slack(&graph.run(*round, values, Payments::Counted), invariant))?;
                if let Some(witnesses) = witnesses {
                    require(-&graph.run(*round, witnesses, Payments::Ignored))?;
                }
                rows.push(Row {
                    at: Default::default(),
                    value: invariant.clone(),
                    witness: witnesses.map(|_| Poly::zero()),
                });
            }
            loops.push(LoopTable { place, variables: head.variables.clone(), rows });
        }
        work::check()?;
        let tables = Tables { ranges: self.entry.ranges.clone(), loops, facts: goals.facts };
        Ok(Rc::new(Step::new(Rule::Table, question, pre).using(Operand::Tables(tables.into())).requiring(goals.goals)))
    }
}
