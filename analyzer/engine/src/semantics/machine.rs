//! The one-step rules.

use super::code::{Address, Code, Destination, END, Instruction, Operation};
use super::draws::{Lottery, Source, Urn};
use super::formula::{Chance, Formula, Interruption, Memory};
use super::functions::power;
use super::number::{Number, TooLarge, Work};
use std::borrow::Cow;
use tickproof_algebra::terms::bignum::from_ratio;
use tickproof_certificate::syntax::Valuation;
use tickproof_certificate::syntax::tree::Storing;

/// The most return addresses and saved locals that a run may hold.
const LARGEST_STACK: usize = 1 << 22;

/// The most trials of `bin` in one step.
const TRIALS_PER_STEP: i64 = 256;

/// What remains to be run, and the store.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub at: Address,
    pub memory: Memory,
    /// How far a draw of several steps has come: the trials made, or the values that the adversary has passed over.
    pub progress: i64,
    /// How many of those trials of `bin` succeeded.
    hits: i64,
    /// The calls that are running.
    calls: Vec<Address>,
    /// The values that their locals had before.
    saved: Vec<Number>,
}

/// What a step did, or leaves to chance or the adversary.
pub enum Step<'c> {
    Moved,
    Paid(Number),
    /// The run is over, without a final store.
    Halted,
    /// The same, by a fault.
    Faulted,
    /// The same, by a failed `observe`.
    Rejected,
    /// Go on at one of the addresses.
    Random(Cow<'c, Lottery>, &'c [Address]),
    Demonic([Address; 2]),
    /// One of `count` integers from `low`.
    Uniform {
        low: Number,
        count: Number,
        into: Destination,
    },
    /// A real number between these two, of which the first is the smaller.
    Continuous([Number; 2], Destination),
    Urn(Cow<'c, Urn>, Purpose),
    /// The adversary's integer, from a range that is not empty if there is one.
    Any(Option<[Number; 2]>, Destination),
}

/// What the number of marked balls from an urn is for.
#[derive(Clone, Copy)]
pub enum Purpose {
    Value(Destination),
    /// Go on at the first address if it is 1.
    Choice([Address; 2]),
    /// A trial of `geo`.
    Waiting(Destination),
    /// Some trials of `bin`, and where the sum goes if they are the last.
    Counting(Option<Destination>),
}

/// What of the ticks and charges counts.
#[derive(Clone, Copy, PartialEq)]
pub enum Ticks {
    /// The ticks, and the positive charges.
    Paid,
    /// The negative charges, by their size.
    Credits,
    Net,
    Ignored,
}

impl Configuration {
    pub fn initial(code: &Code, store: &Valuation) -> Self {
        let mut values = vec![Number::ZERO; code.slots.0.len()];
        for (variable, value) in store {
            if let Some(slot) = code.slots.0.get(variable) {
                values[*slot] = from_ratio(value).into();
            }
        }
        let memory = Memory { values, drawn: Vec::new() };
        Configuration { at: code.start, memory, progress: 0, hits: 0, calls: Vec::new(), saved: Vec::new() }
    }

    /// The work of copying or hashing it.
    pub fn size(&self) -> Work {
        let numbers = self.memory.values.iter().chain(self.memory.drawn.iter().flatten()).chain(&self.saved);
        numbers.map(Number::size).sum::<Work>() + self.calls.len() as Work
    }

    pub fn has_ended(&self) -> bool {
        self.at == END
    }

    /// Does the certain part of the next step.
    #[inline]
    pub fn step<'c>(&mut self, code: &'c Code, ticks: Ticks, work: &mut Work) -> Result<Step<'c>, TooLarge> {
        *work += 1;
        let instruction = &code.instructions[self.at];
        let mut step = self.execute(code, instruction, ticks, work);
        loop {
            match step {
                Ok(step) => return Ok(step),
                Err(Interruption::TooLarge) => return Err(TooLarge),
                Err(Interruption::Undrawn(number)) => {
                    step = self.draw(&instruction.draws[number], Destination::Draw(number), work);
                }
            }
        }
    }

    pub fn receive(&mut self, into: Destination, value: Number) {
        (self.progress, self.hits) = (0, 0);
        match into {
            Destination::Variable(slot) => self.memory.values[slot] = value,
            Destination::Draw(number) => {
                let drawn = &mut self.memory.drawn;
                drawn.resize(drawn.len().max(number + 1), None);
                drawn[number] = Some(value);
            }
        }
    }

    /// Completes a [`Step::Urn`] that gave so many marked balls.
    pub fn receive_hits(&mut self, purpose: Purpose, hits: i64) {
        match purpose {
            Purpose::Value(into) => self.receive(into, Number::Small(hits)),
            Purpose::Choice([heads, tails]) => self.at = if hits == 1 { heads } else { tails },
            Purpose::Waiting(into) if hits == 1 => self.receive(into, Number::Small(self.progress + 1)),
            Purpose::Waiting(_) => self.progress += 1,
            Purpose::Counting(Some(into)) => self.receive(into, Number::Small(self.hits + hits)),
            Purpose::Counting(None) => (self.progress, self.hits) = (self.progress + TRIALS_PER_STEP, self.hits + hits),
        }
    }

    /// Changes nothing if it is interrupted, so that it can start afresh after the draw.
    #[inline]
    fn execute<'c>(
        &mut self,
        code: &'c Code,
        instruction: &'c Instruction,
        ticks: Ticks,
        work: &mut Work,
    ) -> Result<Step<'c>, Interruption> {
        let memory = &mut self.memory;
        let (next, step) = match &instruction.operation {
            Operation::Jump(next) => (*next, Step::Moved),
            Operation::Halt => return Ok(Step::Halted),
            Operation::Fault => return Ok(Step::Faulted),
            Operation::Tick(_, next) if ticks == Ticks::Ignored && instruction.draws.is_empty() => (*next, Step::Moved),
            Operation::Tick(cost, next) => {
                let cost = cost.norm(memory, work)?;
                (*next, if matches!(ticks, Ticks::Paid | Ticks::Net) { Step::Paid(cost) } else { Step::Moved })
            }
            Operation::Charge(amount, next) => {
                let amount = amount.value(memory, work)?;
                let step = match ticks {
                    Ticks::Paid => Step::Paid(amount.max(Number::ZERO)),
                    Ticks::Credits => Step::Paid(Number::ZERO.minus(&amount, work)?.max(Number::ZERO)),
                    Ticks::Net => Step::Paid(amount),
                    Ticks::Ignored => Step::Moved,
                };
                (*next, step)
            }
            Operation::Observe(seen, next) if seen.holds(memory, work)? => (*next, Step::Moved),
            Operation::Observe(..) => return Ok(Step::Rejected),
            Operation::Store(pairs, storing, next) => {
                let slots = pairs.iter().map(|(target, _)| target.slot(memory, work)).collect::<Result<Vec<_>, _>>()?;
                let values = pairs.iter().map(|(_, value)| value.value(memory, work)).collect::<Result<Vec<_>, _>>()?;
                for (slot, value) in slots.into_iter().zip(values) {
                    let Some(old) = slot.map(|slot| &mut memory.values[slot]) else { return Ok(Step::Faulted) };
                    *old = if *storing == Storing::Added { old.plus(&value, work)? } else { value };
                }
                (*next, Step::Moved)
            }
            Operation::Assign(target, value, next) => {
                memory.values[*target] = value.value(memory, work)?;
                (*next, Step::Moved)
            }
            Operation::Draw(target, next) => {
                (*next, self.draw(&instruction.draws[0], Destination::Variable(*target), work)?)
            }
            Operation::Branch { assumed, guard, then, otherwise } => {
                if let Some(assumed) = assumed
                    && !assumed.holds(memory, work)?
                {
                    return Ok(Step::Halted);
                }
                (if guard.holds(memory, work)? { *then } else { *otherwise }, Step::Moved)
            }
            Operation::Random(lottery, branches) => return Ok(Step::Random(Cow::Borrowed(lottery), branches)),
            Operation::Coin(chance, branches) => return self.trials(1, chance, Purpose::Choice(*branches), work),
            Operation::Cases(chances, branches) => return self.cases(chances, branches, work),
            Operation::Demonic(branches) => return Ok(Step::Demonic(*branches)),
            Operation::Call { procedure, arguments, .. } => {
                (self.call(code, *procedure, arguments, work)?, Step::Moved)
            }
            Operation::Return(result) => {
                let result = result.value(memory, work)?;
                self.give_back(code, result);
                return Ok(Step::Moved);
            }
        };
        self.memory.drawn.clear();
        self.at = next;
        Ok(step)
    }

    fn draw<'c>(&self, source: &'c Source, into: Destination, work: &mut Work) -> Result<Step<'c>, Interruption> {
        let mut ends = |[low, high]: &[Formula; 2]| {
            let (low, high) = (low.value(&self.memory, work)?, high.value(&self.memory, work)?);
            Ok::<_, Interruption>((low <= high).then_some([low, high]))
        };
        let certain = |low| Step::Uniform { low, count: Number::ONE, into };
        match source {
            Source::Uniform(range) => {
                let Some([low, high]) = ends(range)? else { return Ok(Step::Faulted) };
                let count = high.minus(&low, work)?.plus(&Number::ONE, work)?;
                Ok(Step::Uniform { low, count, into })
            }
            Source::Continuous(range) => Ok(match ends(range)? {
                None => Step::Faulted,
                Some([low, high]) if low == high => certain(low),
                Some(range) => Step::Continuous(range, into),
            }),
            Source::Any(Some(range)) => Ok(ends(range)?.map_or(Step::Faulted, |range| Step::Any(Some(range), into))),
            Source::Cell(cell) => Ok(cell
                .slot(&self.memory, work)?
                .map_or(Step::Faulted, |slot| certain(self.memory.values[slot].clone()))),
            Source::Power([base, exponent]) => {
                let (base, exponent) = (base.value(&self.memory, work)?, exponent.value(&self.memory, work)?);
                Ok(if exponent < Number::ZERO { Step::Faulted } else { certain(power(&base, &exponent, work)?) })
            }
            Source::Any(None) => Ok(Step::Any(None, into)),
            Source::Urn(urn) => Ok(Step::Urn(Cow::Borrowed(urn), Purpose::Value(into))),
            Source::Coin(chance) => self.trials(1, chance, Purpose::Value(into), work),
            Source::Geometric(chance) => self.trials(1, chance, Purpose::Waiting(into), work),
            Source::Binomial(trials, chance) => {
                let left = trials.norm(&self.memory, work)?.minus(&Number::Small(self.progress), work)?;
                match left {
                    Number::Small(0) => Ok(certain(Number::ZERO)),
                    Number::Small(left @ ..=TRIALS_PER_STEP) => {
                        self.trials(left, chance, Purpose::Counting(Some(into)), work)
                    }
                    _ => self.trials(TRIALS_PER_STEP, chance, Purpose::Counting(None), work),
                }
            }
        }
    }

    fn trials<'c>(
        &self,
        count: i64,
        chance: &Chance,
        purpose: Purpose,
        work: &mut Work,
    ) -> Result<Step<'c>, Interruption> {
        if chance.divides_by_zero(&self.memory, work)? {
            return Ok(Step::Faulted);
        }
        let Some(chance) = chance.value(&self.memory, work)? else { return Ok(Step::Faulted) };
        Ok(Step::Urn(Cow::Owned(Urn::binomial(count as u32, &chance)), purpose))
    }

    fn cases<'c>(
        &self,
        chances: &[Chance],
        branches: &'c [Address],
        work: &mut Work,
    ) -> Result<Step<'c>, Interruption> {
        let (mut values, mut sum) = (Vec::new(), Number::ZERO);
        let mut halting = None;
        for (index, chance) in chances.iter().enumerate() {
            let Some(value) = chance.value(&self.memory, work)? else { return Ok(Step::Faulted) };
            sum = sum.plus(&value, work)?;
            // The cases are tried in turn, and the last needs no trial. One that divides by 0 ends the run.
            if halting.is_none() && index + 1 < chances.len() && chance.divides_by_zero(&self.memory, work)? {
                halting = Some(index);
            }
            values.push(value.rational());
        }
        let unreached = values[halting.unwrap_or(chances.len())..].iter_mut().map(std::mem::take).sum();
        values.push(unreached);
        *work += values.iter().map(super::number::work_for).sum::<Work>();
        Ok(if sum == Number::ONE { Step::Random(Cow::Owned(Lottery::new(values)), branches) } else { Step::Faulted })
    }

    fn call(
        &mut self,
        code: &Code,
        procedure: usize,
        arguments: &[Formula],
        work: &mut Work,
    ) -> Result<Address, Interruption> {
        let arguments = arguments.iter().map(|argument| argument.value(&self.memory, work));
        let mut arguments = arguments.collect::<Result<Vec<_>, _>>()?.into_iter();
        let callee = &code.procedures[procedure];
        for local in &callee.locals {
            let first_value = arguments.next().unwrap_or(Number::ZERO);
            self.saved.push(std::mem::replace(&mut self.memory.values[*local], first_value));
        }
        self.calls.push(self.at);
        if self.saved.len() + self.calls.len() > LARGEST_STACK {
            return Err(Interruption::TooLarge);
        }
        Ok(callee.start)
    }

    fn give_back(&mut self, code: &Code, result: Number) {
        let call = self.calls.pop().map(|call| &code.instructions[call].operation);
        let Some(Operation::Call { procedure, receiver, next, .. }) = call else {
            unreachable!("a return follows a call")
        };
        let locals = &code.procedures[*procedure].locals;
        let saved = self.saved.drain(self.saved.len() - locals.len()..);
        locals.iter().zip(saved).for_each(|(local, value)| self.memory.values[*local] = value);
        self.memory.drawn.clear();
        self.at = *next;
        if let Some(receiver) = receiver {
            self.receive(*receiver, result);
        }
    }
}
