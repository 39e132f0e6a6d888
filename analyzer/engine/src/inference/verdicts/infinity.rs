//! Families of lower bounds that grow with `@size` beyond all bounds, by induction on rounds or on levels of calls.

use super::ending::returning;
use super::persistence::Persistence;
use crate::inference::context::{Context, Scope};
use crate::inference::cycle::Cycle;
use crate::inference::induction::by_levels;
use crate::inference::rules::{Loop, by_rounds, in_parts, post_parts, weaken};
use crate::inference::trace::show_term;
use crate::proof::{Question, Step};
use std::rc::Rc;
use tickproof_algebra::linear::Spread;
use tickproof_algebra::terms::{Poly, Q};
use tickproof_certificate::Mode;
use tickproof_certificate::syntax::Place;
use tracing::debug;

/// Only that a rate is positive matters, so it is tiny, and any cost will pay for it.
fn tiny() -> Poly {
    Q::ratio(1, 1_000_000).into()
}

/// A lower invariant in `@depth`, how many rounds it takes, and what is kept of it then.
struct Family {
    invariant: Poly,
    rounds: Poly,
    bound: Poly,
}

struct Families<'c> {
    persistence: Persistence<'c>,
    the_loop: Loop<'c>,
    depth: Poly,
    size: Poly,
}

pub fn of_loop(cx: &Context, question: &Question) -> Option<Rc<Step>> {
    let (cycle, size) = (Cycle::of_loop(cx, question), cx.model.names.size());
    let is_plain_cost = question.mode == Mode::Cost && question.post.is_zero();
    if question.mode == Mode::Cost
        && !is_plain_cost
        && !cycle.effects.is_demonic
        && let Some(parts) = post_parts(cx, question)
    {
        return in_parts(cx, &mut Scope::Closed, question, &parts).ok();
    }
    let families = Families {
        persistence: Persistence::of(&cycle),
        the_loop: Loop::new(cx.model, question),
        depth: cx.model.names.depth().into(),
        size: Poly::from(size).norm(),
    };
    let own = (question.mode == Mode::Cost && cycle.effects.ticks).then(|| families.by_cost()).flatten();
    own.or_else(|| (cycle.changes(&question.post) && !question.post.mentions(size)).then(|| families.by_value())?)
}

impl Families<'_> {
    fn cx(&self) -> &Context<'_> {
        self.persistence.cycle.cx
    }

    /// The step for a family, with what the loop is worth where it does not run.
    fn prove(&self, Family { invariant, rounds, bound }: Family) -> Option<Rc<Step>> {
        let (cx, the_loop) = (self.cx(), &self.the_loop);
        debug!("trying the family {}", show_term(cx, &invariant));
        let stopped = the_loop.once_stopped(&the_loop.finished).poly;
        let invariant = &the_loop.while_running(&invariant).poly + &stopped.when(&self.depth.shift(-1));
        let bound = &the_loop.while_running(&bound).poly + &stopped;
        let prove = || {
            let step = by_rounds(cx, the_loop, &invariant, &rounds.shift(1))?;
            weaken(cx, &mut Scope::Closed, step, &the_loop.question.post, bound)
        };
        cx.memory.agenda.attempt(prove)?.ok()
    }

    /// Each round after the first adds this much.
    fn steady(&self, rate: &Poly) -> Option<Rc<Step>> {
        let invariant = &self.depth.shift(-1).norm() * rate;
        self.prove(Family { invariant, rounds: self.size.clone(), bound: &self.size * rate })
    }

    /// A walk whose distance δ does not shrink on average takes about 2·K·δ − δ² rounds before it reaches 0 or K.
    fn walk(&self, distance: &Poly, rate: &Poly) -> Option<Rc<Step>> {
        let square = self.size.power(2);
        let time = &self.depth.min(&square) - &(&self.size - distance).norm().power(2);
        self.prove(Family { invariant: &time * rate, rounds: square, bound: &self.size * rate })
    }

    /// A loop that goes on with probability m/(m + 1) as m counts up takes harmonically many rounds.
    fn harmonic(&self, age: &Poly) -> Option<Rc<Step>> {
        let (rate, spent) = (tiny().when(&age.shift(-1)), age * &age.shift(-1).harmonic());
        let invariant = &rate * &(&(age * &(age + &self.depth).shift(-1).harmonic()) - &spent);
        let unit = Poly::from(self.cx().model.names.size()).harmonic();
        self.prove(Family { invariant, rounds: self.size.clone(), bound: &rate * &(&unit - &spent) })
    }

    fn by_cost(&self) -> Option<Rc<Step>> {
        let (cx, persistence) = (self.cx(), &self.persistence);
        let paid = cx.answer(&self.the_loop.iteration(&Poly::zero())).ok()?;
        if paid.pre.mentions(cx.model.names.size()) {
            return self.first_round(paid);
        }
        let varying = Some(&paid.pre).filter(|paid| paid.as_constant().is_none());
        let rates = |set: &Poly| {
            [Poly::one()].into_iter().chain(varying.cloned()).map(|rate| &(&rate * set) * &tiny()).collect::<Vec<_>>()
        };
        let recurrent = persistence
            .recurrent_set()
            .and_then(|set| Some((rates(&set).iter().find_map(|rate| self.steady(rate))?, set)));
        let walks = persistence.drifts().into_iter().filter_map(|(distance, drift)| {
            let is_fair =
                Some(Poly::one().when(&drift)).filter(|fair| !fair.is_zero() && !persistence.cycle.changes(fair));
            let set = is_fair.or(drift.has_guards().then(Poly::one))?.when(&distance.shift(-1));
            let running = &set * &persistence.running;
            let is_wider =
                |known: &Poly| persistence.includes(&running, known) && !persistence.includes(known, &running);
            recurrent.as_ref().is_none_or(|(_, known)| is_wider(known)).then_some((distance, set))
        });
        let walk = walks
            .collect::<Vec<_>>()
            .into_iter()
            .find_map(|(distance, set)| rates(&set).iter().find_map(|rate| self.walk(&distance, rate)));
        let growing = || {
            varying
                .filter(|paid| persistence.keeps(&(&persistence.running * paid)))
                .and_then(|paid| self.steady(&(paid * &tiny())))
        };
        let ageing = || {
            let lasts = |age: &Poly| persistence.keeps(&(&persistence.running * &age.norm()));
            persistence.ages().into_iter().filter(lasts).find_map(|age| self.harmonic(&age))
        };
        walk.or(recurrent.map(|(step, _)| step)).or_else(growing).or_else(ageing)
    }

    /// What the first round alone pays.
    fn first_round(&self, paid: Rc<Step>) -> Option<Rc<Step>> {
        self.prove(Family {
            invariant: paid.pre.when(&self.depth.shift(-1)),
            rounds: Poly::zero(),
            bound: paid.pre.clone(),
        })
    }

    /// The post-expectation grows as fast as runs leave, or an adversary makes it grow for as long as it likes.
    fn by_value(&self) -> Option<Rc<Step>> {
        let (persistence, post) = (&self.persistence, &self.the_loop.question.post);
        if persistence.keeps(&(&persistence.running * post))
            && let Some(step) = self.steady(&(post * &tiny()))
        {
            return Some(step);
        }
        let cycle = Some(persistence.cycle).filter(|cycle| cycle.effects.is_demonic)?;
        let changed = post.tests().into_iter().map(|test| test.margin());
        let large = cycle.inside.samples(&[Spread::Large(0)], cycle.effects.unit());
        let mut formulas = large
            .iter()
            .map(|sample| sample.case_of(post))
            .chain(changed)
            .filter(|formula| cycle.changes(formula) && formula.is_linear());
        formulas.find_map(|formula| {
            let goal = formula.primitive().1;
            let invariant = (&(&goal + &self.depth).shift(-3) * &tiny()).when(&self.depth.shift(-2));
            let rounds = (&self.size + &(-&goal).norm()).shift(2);
            self.prove(Family { invariant, rounds, bound: &self.size * &tiny() })
        })
    }
}

/// Each level of calls adds a little. Up to K levels, that makes up for the calls that do not return.
pub fn of_recursion(cycle: &Cycle, bodies: &[Place]) -> Option<Rc<Step>> {
    let (cx, question) = (cycle.cx, &cycle.question);
    let size = Poly::from(cx.model.names.size()).norm();
    if question.mode == Mode::Value {
        let calls = Cycle::of_recursion(cx, &question.upper_cost(), bodies);
        let recurs_freely = question.post == Poly::one() && Persistence::of(&calls).keeps(&Poly::one());
        return recurs_freely.then(|| returning(cx, question, bodies, &size))?;
    }
    let rate = &Persistence::of(cycle).recurrent_set().filter(|_| question.post.is_zero())? * &tiny();
    let levels = Poly::from(cx.model.names.depth()).norm().min(&size);
    cx.memory.agenda.attempt(|| by_levels(cx, question, bodies, &(&levels * &rate), &size))?
}

/// The step with its bound as R + W·u, and W.
pub fn concluded(cx: &Context, step: Rc<Step>) -> Option<(Rc<Step>, Poly)> {
    let size = cx.model.names.size();
    let [rest, first] = [Poly::zero(), Poly::one()].map(|value| step.pre.substitute(size, &value));
    let rate = Some(&first - &rest).filter(|rate| !rate.is_zero())?;
    let with_unit =
        |unit: Poly| weaken(cx, &mut Scope::Closed, step.clone(), &Poly::zero(), &rest + &(&rate * &unit)).ok();
    let step = [Poly::from(size).norm(), Poly::from(size).harmonic()].into_iter().find_map(with_unit)?;
    Some((step, rate))
}
