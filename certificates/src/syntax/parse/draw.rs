//! Parsing draws.

use super::cursor::{Grammar, Parsed, Parser};
use crate::limits::{BITS, Limit, OUTCOMES, bits};
use crate::syntax::tree::{Draw, Drawing};
use crate::syntax::{Distribution, Expr, Problem, Variable};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

pub(super) const DRAWS: [&str; 6] = ["unif", "ber", "bin", "hyper", "geo", "any"];
/// A procedure of this name hides the draw.
const CONTINUOUS: &str = "uniform";

/// A number of trials or draws, each of which adds `bits_each` to the probabilities' size.
fn repetitions(count: &BigInt, bits_each: u64) -> Result<usize, Limit> {
    let count = count.to_usize().filter(|&count| count < OUTCOMES).ok_or(Limit::Outcomes)?;
    if count as u64 * bits_each <= BITS { Ok(count) } else { Err(Limit::Bits) }
}

impl Parser<'_> {
    /// Reads with `read` what may hold draws.
    pub fn drawing<T>(&mut self, grammar: Grammar, read: fn(&mut Self) -> Parsed<T>) -> Parsed<Drawing<T>> {
        self.draws = Some(Vec::new());
        let value = self.under(grammar, read)?;
        Ok(Drawing { value, draws: self.draws.take().unwrap_or_default() })
    }

    pub fn is_draw(&self, name: &str) -> bool {
        DRAWS.contains(&name) || name == CONTINUOUS && !self.defined.contains(name)
    }

    /// What follows `name(` for a draw: the variable that will hold it.
    pub fn draw(&mut self, start: usize, name: &str) -> Parsed<Expr> {
        let draw = self.operands(start, name)?;
        self.prepared(start, "a draw", draw)
    }

    /// The variable in which the statement's prelude will put this.
    pub fn prepared(&mut self, start: usize, what: &'static str, draw: Draw) -> Parsed<Expr> {
        let Some(draws) = &mut self.draws else { return self.fail(start, Problem::Misplaced(what)) };
        let is_continuous = matches!(&draw, Draw::Core(source) if source.is_continuous());
        let holder = if is_continuous { Variable::continuous_draw } else { Variable::draw };
        draws.push(draw);
        Ok(Expr::Variable(holder(draws.len() - 1)))
    }

    fn operands(&mut self, start: usize, name: &str) -> Parsed<Draw> {
        match name {
            "unif" => {
                let ends = self.list(Self::integer_expression)?;
                let [low, high] = self.exactly(start, name, ends)?;
                Ok(Draw::Core(Distribution::Uniform(low, high)))
            }
            CONTINUOUS => {
                let ends = self.under(Grammar::Rational, |parser| parser.list(Self::expression))?;
                let [low, high] = self.exactly(start, name, ends)?;
                self.fractional(start, "`uniform(a, b)`, unlike `unif(a, b)`,")?;
                Ok(Draw::Core(Distribution::Continuous(low, high)))
            }
            "any" => self.any(start),
            "hyper" => self.hypergeometric(start),
            "ber" => match self.only_probability(start, name)? {
                chance if chance.is_constant() => self.binomial(start, Expr::integer(1), chance),
                chance => Ok(Draw::Coin(chance)),
            },
            "geo" => self.only_probability(start, name).map(Draw::Geometric),
            _ => {
                let trials = self.until(Self::integer_expression, ",")?;
                let chance = self.until(Self::probability, ")")?;
                self.binomial(start, trials, chance)
            }
        }
    }

    fn only_probability(&mut self, start: usize, name: &str) -> Parsed<Expr> {
        let chances = self.list(Self::probability)?;
        let [chance] = self.exactly(start, name, chances)?;
        Ok(chance)
    }

    fn any(&mut self, start: usize) -> Parsed<Draw> {
        let ends = self.list(Self::integer_expression)?;
        if ends.is_empty() {
            self.has_open_pick = true;
            return Ok(Draw::Any(None));
        }
        let [low, high] = self.exactly(start, "any", ends)?;
        Ok(Draw::Any(Some((low, high))))
    }

    fn hypergeometric(&mut self, start: usize) -> Parsed<Draw> {
        let counts = self.list(Self::natural)?;
        let [population, successes, draws] = self.exactly(start, "hyper", counts)?;
        if successes > population || draws > population {
            return self.fail(start, Problem::Population);
        }
        let draws = repetitions(&draws, population.bits()).or_else(|limit| self.fail(start, limit))?;
        Ok(Draw::Core(Distribution::Hypergeometric { population, successes, draws }))
    }

    /// A core command if its values can be enumerated, and otherwise a loop.
    fn binomial(&mut self, start: usize, trials: Expr, chance: Expr) -> Parsed<Draw> {
        let count = self.as_constant(start, &trials)?.filter(|count| !count.is_negative());
        if let (Some(count), Expr::Number(chance)) = (count, &chance)
            && let Ok(trials) = repetitions(count.numer(), bits(chance))
        {
            return Ok(Draw::Core(Distribution::Binomial { trials, chance: chance.clone() }));
        }
        Ok(Draw::Binomial(trials, chance))
    }
}
