//! The one-step rules.

use super::code::{Address, Code, Instruction};
use super::draws::{Lottery, Urn};
use super::formula::Slot;
use super::number::{Number, TooLarge, Work, from_ratio};
use tickproof_certificate::syntax::Valuation;

/// The most return addresses and saved locals that a run may hold.
const LARGEST_STACK: usize = 1 << 22;

/// What remains to be run, and the store.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub at: Address,
    pub values: Vec<Number>,
    returns: Vec<Address>,
    /// The values that the running calls' locals had before.
    saved: Vec<Number>,
}

/// What a step did, or leaves to chance or the adversary.
pub enum Step<'c> {
    Moved,
    Paid(Number),
    /// The run is over, without a final store.
    Halted,
    /// Go on at one of the addresses.
    Random(&'c Lottery, &'c [Address]),
    Demonic([Address; 2]),
    /// Set the slot to one of `count` integers from `low`.
    Uniform {
        target: Slot,
        low: Number,
        count: Number,
    },
    /// Set the slot to the outcome.
    Urn(Slot, &'c Urn),
}

impl Configuration {
    pub fn initial(code: &Code, store: &Valuation) -> Self {
        let mut values = vec![Number::ZERO; code.slots.0.len()];
        for (variable, value) in store {
            if let Some(slot) = code.slots.0.get(variable) {
                values[*slot] = from_ratio(value).into();
            }
        }
        Configuration { at: code.start, values, returns: Vec::new(), saved: Vec::new() }
    }

    /// The work of copying or hashing it.
    pub fn size(&self) -> Work {
        self.values.iter().chain(&self.saved).map(Number::size).sum::<Work>() + self.returns.len() as Work
    }

    pub fn has_ended(&self, code: &Code) -> bool {
        matches!(code.instructions[self.at], Instruction::End)
    }

    /// What the store is worth if the run ends here: nothing, if the cost is asked for.
    pub fn final_value(&self, code: &Code, work: &mut Work) -> Result<Number, TooLarge> {
        code.expect.as_ref().map_or(Ok(Number::ZERO), |expect| expect.norm(&self.values, work))
    }

    /// Does the certain part of the next step. A cost is paid only if the cost is asked for.
    #[inline]
    pub fn step<'c>(&mut self, code: &'c Code, work: &mut Work) -> Result<Step<'c>, TooLarge> {
        *work += 1;
        let (next, step) = match &code.instructions[self.at] {
            Instruction::End => (self.at, Step::Moved),
            Instruction::Skip(next) => (*next, Step::Moved),
            Instruction::Halt => return Ok(Step::Halted),
            Instruction::Tick(_, next) if code.expect.is_some() => (*next, Step::Moved),
            Instruction::Tick(cost, next) => (*next, Step::Paid(cost.norm(&self.values, work)?)),
            Instruction::Assign { target, value, spent, next } => {
                self.values[*target] = value.value(&self.values, work)?;
                spent.iter().for_each(|draw| self.values[*draw] = Number::ZERO);
                (*next, Step::Moved)
            }
            Instruction::Uniform { target, low, high, next } => {
                let (low, high) = (low.value(&self.values, work)?, high.value(&self.values, work)?);
                if high < low {
                    return Ok(Step::Halted);
                }
                let count = high.minus(&low, work)?.plus(&Number::ONE, work)?;
                (*next, Step::Uniform { target: *target, low, count })
            }
            Instruction::Urn { target, urn, next } => (*next, Step::Urn(*target, urn)),
            Instruction::Branch { assumed, guard, then, otherwise } => {
                if let Some(assumed) = assumed
                    && !assumed.holds(&self.values, work)?
                {
                    return Ok(Step::Halted);
                }
                (if guard.holds(&self.values, work)? { *then } else { *otherwise }, Step::Moved)
            }
            Instruction::Random(lottery, branches) => return Ok(Step::Random(lottery, branches)),
            Instruction::Demonic(branches) => return Ok(Step::Demonic(*branches)),
            Instruction::Call { procedure, body, next } => {
                let locals = code.locals[*procedure].iter();
                self.saved.extend(locals.map(|local| std::mem::replace(&mut self.values[*local], Number::ZERO)));
                self.returns.push(*next);
                if self.saved.len() + self.returns.len() > LARGEST_STACK {
                    return Err(TooLarge);
                }
                (*body, Step::Moved)
            }
            Instruction::Return { procedure } => {
                let locals = &code.locals[*procedure];
                let saved = self.saved.drain(self.saved.len() - locals.len()..);
                locals.iter().zip(saved).for_each(|(local, value)| self.values[*local] = value);
                (self.returns.pop().expect("a return follows a call"), Step::Moved)
            }
        };
        self.at = next;
        Ok(step)
    }
}
