//! Parsing `.koat`: the forms of both dialects, noting those that only one has.

use super::written::{File, Outcome, Rule, Target};
use crate::error::{Cause, Read};

use crate::koat::system::{Updates, constant, substituted};
use crate::term::{Arithmetic, Function, Sign, Term};
use crate::text::{Cursor, Syntax, Token};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use tickproof_certificate::syntax::Problem;

const OTHER_GOALS: [(&str, &str); 3] = [
    ("EXPECTEDSIZE", "the goal `EXPECTEDSIZE`"),
    ("ASTERMINATION", "the goal `ASTERMINATION`"),
    ("EXACTRUNTIME", "the goal `EXACTRUNTIME`"),
];

const DRAWS: &str = "`UNIFORM(a, b)`, `BERNOULLI(p)`, `BINOMIAL(n, p)`, `GEOMETRIC(p)` or `HYPERGEOMETRIC(N, K, n)`";

pub fn parse(cursor: Cursor) -> Read<File> {
    let looks_new = cursor.ahead().any(has_dot);
    let mut parser = Parser { cursor, looks_old: false, looks_new, is_classical: false };
    parser.open("GOAL")?;
    parser.is_classical = parser.goal()?;
    parser.open("STARTTERM")?;
    parser.open("FUNCTIONSYMBOLS")?;
    let start = parser.cursor.name()?;
    parser.cursor.expect(")")?;
    parser.cursor.expect(")")?;
    parser.open("VAR")?;
    while !parser.cursor.eat(")") {
        parser.cursor.name()?;
    }
    parser.open("RULES")?;
    let mut rules = Vec::new();
    while !parser.cursor.eat(")") {
        rules.push(parser.rule()?);
    }
    if parser.cursor.peek() != Token::End {
        return parser.cursor.expected("the end of the file");
    }
    Ok(File { start, rules, looks_old: parser.looks_old, looks_new: parser.looks_new })
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    looks_old: bool,
    looks_new: bool,
    /// Whether the goal is `COMPLEXITY`, the worst-case cost.
    is_classical: bool,
}

impl<'t> Syntax<'t> for Parser<'t> {
    const ARITHMETIC: Arithmetic = Arithmetic::Integer;

    fn cursor(&mut self) -> &mut Cursor<'t> {
        &mut self.cursor
    }

    fn is_declared(&self, _name: &str) -> bool {
        true
    }

    fn meaning(&self, name: &str) -> Term {
        Term::name(name)
    }

    fn apply(name: &str, mut arguments: Vec<Term>) -> Result<Term, Cause> {
        let function = match (name, arguments.len()) {
            ("UNIFORM", 2) => Function::Uniform,
            ("BERNOULLI", 1) => Function::Bernoulli,
            ("BINOMIAL", 2) => Function::Binomial,
            ("GEOMETRIC", 1) => Function::Geometric,
            ("HYPERGEOMETRIC", 3) => Function::Hypergeometric,
            _ => return Err(Cause::expected(DRAWS)),
        };
        let chance = function.takes_probability().then(|| arguments.pop()).flatten();
        if !arguments.iter().all(is_polynomial) {
            return Err(Cause::expected("polynomials as the parameters of this draw"));
        }
        if let Some(chance) = chance {
            let chance = probability(chance.constant(Arithmetic::Integer)?)?;
            if function == Function::Geometric && chance.is_zero() {
                return Err(Cause::expected("a probability above 0, without which no trial succeeds"));
            }
            arguments.push(Term::Number(chance));
        }
        Ok(Term::Apply(function, arguments))
    }

    fn eat_power_sign(&mut self) -> bool {
        let is_doubled = self.cursor.eat("**");
        self.looks_new |= is_doubled;
        is_doubled || self.cursor.eat("^")
    }

    fn power(base: Term, exponent: Term) -> Result<Term, Cause> {
        match constant(&exponent).filter(Signed::is_negative) {
            None => Ok(Term::Power(base.into(), exponent.exponent(Arithmetic::Integer)?)),
            Some(negative) if (-&negative).is_one() => Ok(Term::Reciprocal(base.into())),
            Some(negative) => Ok(Term::Reciprocal(Self::power(base, Term::Number(-negative))?.into())),
        }
    }
}

impl<'t> Parser<'t> {
    fn open(&mut self, section: &str) -> Read<()> {
        let is_open = self.cursor.eat("(") && self.cursor.eat_word(section);
        if is_open { Ok(()) } else { self.cursor.expected(&format!("`({section}`")) }
    }

    /// Whether the goal is the worst-case cost.
    fn goal(&mut self) -> Read<bool> {
        if let Some((_, goal)) = OTHER_GOALS.iter().find(|(word, _)| self.cursor.peek() == Token::Name(word)) {
            return self.cursor.refuse(Cause::Refused(goal, "only `EXPECTEDCOMPLEXITY` and `COMPLEXITY` are answered"));
        }
        let is_classical = self.cursor.eat_word("COMPLEXITY");
        if !is_classical && !self.cursor.eat_word("EXPECTEDCOMPLEXITY") {
            return self.cursor.expected("`EXPECTEDCOMPLEXITY` or `COMPLEXITY`");
        }
        self.cursor.expect(")")?;
        Ok(is_classical)
    }

    /// Items in parentheses, between commas.
    fn list<T>(&mut self, item: fn(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        self.cursor.expect("(")?;
        let mut items = Vec::new();
        while !self.cursor.eat(")") {
            if !items.is_empty() && !self.cursor.eat(",") {
                return self.cursor.expected("`,` or `)`");
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn at_location(&self) -> bool {
        matches!((self.cursor.peek(), self.cursor.peek_second()), (Token::Name(_), Token::Symbol("(")))
    }

    fn rule(&mut self) -> Read<Rule<'t>> {
        let start = self.cursor.start();
        if !self.at_location() {
            return self.cursor.expected("a rule, such as `f(x) -> g(x)`, or the `)` that ends the rules");
        }
        let source = self.cursor.name()?;
        let parameters = self.list(|parser| parser.cursor.name())?;
        let (cost, is_cost_disputed) = self.arrow()?;
        let outcomes = self.outcomes()?;
        let mut updates = outcomes.iter().flat_map(|outcome| &outcome.targets).flat_map(|target| &target.arguments);
        if self.is_classical && (outcomes.len() > 1 || updates.any(Term::has_draw)) {
            let reason = "it asks for the worst outcome, and `EXPECTEDCOMPLEXITY` for the mean";
            return self.cursor.fail(start, Cause::Refused("a weight or a draw under the goal `COMPLEXITY`", reason));
        }
        let guard = self.guard()?;
        Ok(Rule { span: self.cursor.since(start), source, parameters, cost, is_cost_disputed, outcomes, guard })
    }

    /// The cost, and whether the old dialect takes 1 for it.
    fn arrow(&mut self) -> Read<(Term, bool)> {
        if self.cursor.eat("->") {
            return Ok((Term::integer(1), false));
        }
        if !self.cursor.eat("-") {
            return self.cursor.expected("`->`, or a cost as in `-{2}>`");
        }
        let has_braces = self.cursor.eat("{");
        let mut cost = self.cost()?;
        let has_second = self.cursor.eat(",") && self.cost().map(|_| true)?;
        let has_expected = self.cursor.eat(";");
        if has_expected {
            let expected = self.cost()?;
            cost = if self.is_classical { cost } else { expected };
        }
        if has_braces {
            self.cursor.expect("}")?;
        }
        self.cursor.expect(">")?;
        let is_alone = has_braces && !has_second && !has_expected;
        self.looks_old |= has_expected;
        self.looks_new |= is_alone && !matches!(cost, Term::Number(_));
        // In the worst case both dialects count the cost as it is written.
        let is_disputed = !self.is_classical && !is_alone && !has_expected && cost != Term::integer(1);
        Ok((cost, is_disputed))
    }

    fn cost(&mut self) -> Read<Term> {
        let (start, cost) = (self.cursor.start(), self.sum()?);
        if !is_polynomial(&cost) {
            return self.cursor.fail(start, Cause::expected("a polynomial with integer coefficients as the cost"));
        }
        if constant(&cost).is_some_and(|cost| cost.is_negative()) {
            return self.cursor.fail(start, Problem::NegativeTick);
        }
        Ok(cost)
    }

    fn outcomes(&mut self) -> Read<Vec<Outcome<'t>>> {
        let start = self.cursor.start();
        if self.at_location() {
            let only = Outcome { weight: Term::integer(1), targets: self.call()? };
            if self.cursor.peek() == Token::Symbol(":+:") {
                return self.cursor.fail(start, Cause::expected("a weight before each outcome, as in `0.5: g(x)`"));
            }
            return Ok(vec![only]);
        }
        let mut outcomes = Vec::new();
        while outcomes.is_empty() || self.cursor.eat(":+:") {
            outcomes.push(Outcome { weight: self.weight()?, targets: self.call()? });
        }
        let total = Term::Sum(outcomes.iter().map(|outcome| (Sign::Plus, outcome.weight.clone())).collect());
        match (constant(&total), is_one_at_samples(&total)) {
            (Some(mass), _) if !mass.is_one() => self.cursor.fail(start, Problem::Mass(mass.into())),
            (_, true) => Ok(outcomes),
            (_, false) => self.cursor.fail(start, Cause::expected("weights that add up to 1 for all values")),
        }
    }

    fn weight(&mut self) -> Read<Term> {
        if self.at_location() {
            return self.cursor.expected("a weight before each outcome, as in `0.5: g(x)`");
        }
        let is_ratio = matches!(self.cursor.peek(), Token::Number(digits) if digits.contains(['.', '/']));
        let is_old_form = is_ratio && self.cursor.peek_second() == Token::Symbol(":");
        let (start, weight) = (self.cursor.start(), self.sum()?);
        // Neither dialect reads a fraction without brackets.
        self.looks_new |= !is_old_form && !self.cursor.read_since(start).any(|token| token == Token::Symbol("/"));
        let weight = match constant(&weight) {
            Some(chance) => Term::Number(self.cursor.admit(start, probability(chance))?),
            None if weight.subterms().all(is_arithmetic) => weight,
            None => return self.cursor.fail(start, Cause::expected("a weight, such as `[1/3]` or `1 - k^-1`")),
        };
        self.cursor.expect(":")?;
        Ok(weight)
    }

    fn call(&mut self) -> Read<Vec<Target<'t>>> {
        let is_count = |count: &str| count.parse::<usize>().is_ok();
        if !matches!(self.cursor.peek(), Token::Name(name) if name.strip_prefix("Com_").is_some_and(is_count)) {
            return Ok(vec![self.target()?]);
        }
        let start = self.cursor.start();
        self.cursor.advance();
        let targets = self.list(Self::target)?;
        if targets.is_empty() { self.cursor.fail(start, Cause::expected("a target")) } else { Ok(targets) }
    }

    fn target(&mut self) -> Read<Target<'t>> {
        let (start, location) = (self.cursor.start(), self.cursor.name()?);
        let arguments = self.list(Self::update)?;
        Ok(Target { span: self.cursor.since(start), location, arguments })
    }

    fn update(&mut self) -> Read<Term> {
        let is_enclosed = self.cursor.peek() == Token::Symbol("(");
        let (start, update) = (self.cursor.start(), self.sum()?);
        let mut without_draws = update.clone();
        without_draws.rewrite(&mut |part| {
            if part.is_draw() {
                *part = Term::integer(0);
            }
        });
        if !is_polynomial(&without_draws) {
            return self.cursor.fail(start, Cause::expected("a polynomial with integer coefficients, or a draw"));
        }
        self.looks_new |= update.has_draw() && (is_enclosed || !update.is_draw());
        Ok(update)
    }

    fn guard(&mut self) -> Read<Term> {
        let is_bracketed = self.cursor.eat("[");
        if !is_bracketed && !self.cursor.eat(":|:") {
            return Ok(Term::Truth(true));
        }
        let is_empty = self.at_location() || matches!(self.cursor.peek(), Token::Symbol(")" | "]"));
        let start = self.cursor.start();
        let guard = if is_empty { Term::Truth(true) } else { self.term()? };
        if !is_guard(&guard) {
            return self.cursor.fail(start, Cause::expected("comparisons of polynomials, joined by `&&` or `||`"));
        }
        self.looks_old |= is_empty || guard.subterms().any(|part| matches!(part, Term::Or(_)));
        self.looks_old |= self.cursor.read_since(start).scan(0, compares_in_parentheses).any(|found| found);
        if is_bracketed {
            self.cursor.expect("]")?;
        }
        Ok(guard)
    }
}

fn compares_in_parentheses(depth: &mut i32, token: Token) -> Option<bool> {
    *depth += i32::from(token == Token::Symbol("(")) - i32::from(token == Token::Symbol(")"));
    Some(*depth != 0 && token.is_comparison())
}

fn probability(chance: BigRational) -> Result<BigRational, Cause> {
    let is_valid = !chance.is_negative() && chance <= BigRational::one();
    if is_valid { Ok(chance) } else { Err(Problem::Probability(chance.into()).into()) }
}

fn is_polynomial(term: &Term) -> bool {
    use Term::*;
    term.is_integral()
        && term.subterms().all(|part| matches!(part, Number(_) | Name(_) | Sum(_) | Product(_) | Power(..)))
}

fn is_guard(term: &Term) -> bool {
    match term {
        Term::Truth(_) => true,
        Term::And(parts) | Term::Or(parts) => parts.iter().all(is_guard),
        Term::Compare(left, _, right) => is_polynomial(left) && is_polynomial(right),
        _ => false,
    }
}

fn has_dot(token: Token) -> bool {
    matches!(token, Token::Name(name) if name.contains('.'))
}

fn is_arithmetic(term: &Term) -> bool {
    use Term::*;
    matches!(term, Number(_) | Name(_) | Sum(_) | Product(_) | Power(..) | Reciprocal(_))
}

/// This catches a slip early. The translation faults on any store at which the weights are no distribution.
fn is_one_at_samples(total: &Term) -> bool {
    [101, 1_009].into_iter().all(|step| {
        let values: Updates =
            total.names().zip(1..).map(|(name, k)| (name.into(), Term::integer(step * k + 2))).collect();
        constant(&substituted(total, &values)).is_none_or(|mass| mass.is_one())
    })
}
