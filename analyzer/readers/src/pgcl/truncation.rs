//! Terms over naturals and Booleans as terms over integers, by cases on where subtraction stops.

use super::facts::Facts;
use crate::error::Cause;
use crate::options::PgclSubtraction;
use crate::term::{Arithmetic, Sign, Term};
use crate::tree::Kind;
use num_traits::Signed;
use std::collections::BTreeSet;
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::Comparison;

/// The most cases that one term may have.
const MOST_CASES: usize = 64;

/// A value, under conditions. A term's cases exclude each other and cover every store.
#[derive(Clone)]
pub struct Case {
    pub when: Vec<Term>,
    pub value: Term,
}

type Cases = Result<Vec<Case>, Cause>;

fn always(value: Term) -> Vec<Case> {
    vec![Case { when: Vec::new(), value }]
}

/// A case is tested and then used, and each copy of a draw would be drawn afresh.
fn refuse_draws(tested: &Term) -> Result<(), Cause> {
    let cause = Cause::Refused("a draw under an inner subtraction or in a test", "assign it to a variable first");
    if tested.has_draw() { Err(cause) } else { Ok(()) }
}

/// Whether the term's last operation is a subtraction.
pub fn is_difference(term: &Term) -> bool {
    matches!(term, Term::Sum(parts) if matches!(parts.last(), Some((Sign::Minus, _))))
}

/// Whether it is a sum that subtracts something.
pub fn has_minus(term: &Term) -> bool {
    matches!(term, Term::Sum(parts) if parts.iter().any(|(sign, _)| *sign == Sign::Minus))
}

pub fn is_negative_constant(term: &Term) -> bool {
    term.constant(Arithmetic::Integer).is_ok_and(|value| value.is_negative())
}

pub struct Splitter<'d> {
    booleans: BTreeSet<&'d str>,
    /// How many more subterms may be copied, in the whole program.
    copies_left: usize,
    subtraction: Option<PgclSubtraction>,
    /// The variables that may be negative, and fractions.
    pub reals: BTreeSet<String>,
}

impl<'d> Splitter<'d> {
    pub fn new(booleans: BTreeSet<&'d str>, subtraction: Option<PgclSubtraction>) -> Self {
        Splitter { booleans, copies_left: TEXT_BYTES, subtraction, reals: BTreeSet::new() }
    }

    pub fn is_boolean(&self, name: &str) -> bool {
        self.booleans.contains(name)
    }

    /// Whether it reads a real, so that no reasoning about naturals applies.
    pub fn reads_real(&self, term: &Term) -> bool {
        term.names().any(|name| self.reals.contains(name))
    }

    /// Refuses a subtraction among reals, unless it is known to be ordinary. In a probability it always is.
    pub fn admit_reals(&self, statement: &Kind) -> Result<(), Cause> {
        fn subtracts(term: &Term) -> bool {
            let is_probability = matches!(term, Term::Apply(function, _) if function.takes_probability());
            has_minus(term) || !is_probability && term.parts().into_iter().any(subtracts)
        }
        let has_real = statement.reads().chain(statement.target()).any(|name| self.reals.contains(name));
        let is_disputed =
            !matches!(statement, Kind::Coin(..) | Kind::Cases(_)) && statement.terms().into_iter().any(subtracts);
        let advice =
            "the language does not say whether it stops at 0; `--pgcl-subtraction ordinary` says that it does not";
        match has_real && is_disputed && self.subtraction != Some(PgclSubtraction::Ordinary) {
            true => Err(Cause::Refused("a subtraction of reals", advice)),
            false => Ok(()),
        }
    }

    /// Whether the term, which is not the whole right side of an assignment, must be stopped at 0.
    fn must_stop(&self, term: &Term, facts: &Facts) -> Result<bool, Cause> {
        match self.subtraction {
            _ if facts.is_never_negative(term) => Ok(false),
            Some(subtraction) => Ok(subtraction == PgclSubtraction::Truncated),
            None => Err(Cause::DisputedSubtraction),
        }
    }

    /// Whether the value of an assignment may be negative, once it has been split into cases.
    pub fn may_be_negative(&self, value: &Term) -> bool {
        let is_ordinary = self.subtraction == Some(PgclSubtraction::Ordinary);
        is_difference(value) || is_ordinary && value.subterms().any(has_minus)
    }

    fn charge<'t>(&mut self, copied: impl IntoIterator<Item = &'t Term>) -> Result<(), Cause> {
        let size: usize = copied.into_iter().map(|term| term.subterms().count()).sum();
        self.copies_left = self.copies_left.checked_sub(size).ok_or(Cause::TranslationSize)?;
        Ok(())
    }

    /// Each case of `left` with each case of `right`.
    fn pairs(&mut self, mut left: Vec<Case>, right: Vec<Case>, join: impl Fn(Term, Term) -> Term) -> Cases {
        if left.len() * right.len() > MOST_CASES {
            return Err(Cause::Cases(MOST_CASES));
        }
        let (count, mut pairs) = (right.len(), Vec::new());
        for (index, second) in right.into_iter().enumerate() {
            // The last round needs no copy, which keeps a long sum without cases linear.
            let firsts = if index + 1 == count { std::mem::take(&mut left) } else { left.clone() };
            for Case { mut when, value } in firsts {
                self.charge(second.when.iter().chain([&second.value]))?;
                when.extend(second.when.iter().cloned());
                pairs.push(Case { when, value: join(value, second.value.clone()) });
            }
            self.charge(left.iter().flat_map(|case| case.when.iter().chain([&case.value])))?;
        }
        Ok(pairs)
    }

    /// The cases of max(0, value).
    fn truncated(&mut self, cases: Vec<Case>, facts: &Facts) -> Cases {
        let mut split = Vec::new();
        for Case { when, value } in cases {
            self.charge(when.iter().chain([&value]))?;
            if !self.must_stop(&value, facts)? {
                split.push(Case { when, value });
                continue;
            }
            refuse_draws(&value)?;

            if is_negative_constant(&value) {
                split.push(Case { when, value: Term::integer(0) });
            } else {
                let stays = value.clone().compare(Comparison::AtLeast, Term::integer(0));
                let stops = stays.clone().negation();
                split.push(Case { when: [&when[..], &[stays]].concat(), value });
                split.push(Case { when: [&when[..], &[stops]].concat(), value: Term::integer(0) });
            }
        }
        Ok(split)
    }

    fn cases(&mut self, term: &Term, facts: &Facts) -> Cases {
        let cases = self.cases_before_last_truncation(term, facts)?;
        if is_difference(term) { self.truncated(cases, facts) } else { Ok(cases) }
    }

    /// The term's cases, except that a [difference](is_difference) may still be negative.
    pub fn cases_before_last_truncation(&mut self, term: &Term, facts: &Facts) -> Cases {
        match term {
            Term::Number(_) | Term::Name(_) => Ok(always(term.clone())),
            Term::Sum(parts) => {
                // Subtracting a and then b stops at 0 just where subtracting a + b does.
                let (mut cases, mut previous) = (always(Term::integer(0)), Sign::Plus);
                for (sign, part) in parts {
                    if (previous, *sign) == (Sign::Minus, Sign::Plus) {
                        cases = self.truncated(cases, facts)?;
                    }
                    let part = self.cases(part, facts)?;
                    cases = self.pairs(cases, part, |sum, part| sum.followed_by(*sign, part))?;
                    previous = *sign;
                }
                Ok(cases)
            }
            Term::Bracket(condition) => self.indicator(condition, facts),
            _ if term.is_condition() => self.indicator(term, facts),
            _ => self.cases_of_parts(term, facts),
        }
    }

    /// The cases of a product, power or draw: it keeps its shape, and its parts vary.
    fn cases_of_parts(&mut self, term: &Term, facts: &Facts) -> Cases {
        let mut cases = always(Term::Product(Vec::new()));
        let parts = term.parts();
        let takes_probability = matches!(term, Term::Apply(function, _) if function.takes_probability());
        for (index, part) in parts.iter().enumerate() {
            // Subtraction in a probability is ordinary.
            let is_chance = takes_probability && index + 1 == parts.len();
            let part = if is_chance { always((*part).clone()) } else { self.cases(part, facts)? };
            cases = self.pairs(cases, part, |mut list, part| {
                if let Term::Product(parts) = &mut list {
                    parts.push(part);
                }
                list
            })?;
        }
        for case in &mut cases {
            let mut shaped = term.clone();
            shaped.parts_mut().into_iter().zip(case.value.parts_mut()).for_each(|(old, new)| std::mem::swap(old, new));
            case.value = shaped;
        }
        Ok(cases)
    }

    /// 1 where the condition holds, otherwise 0.
    fn indicator(&mut self, condition: &Term, facts: &Facts) -> Cases {
        match self.condition(condition, facts)? {
            Term::Truth(value) => Ok(always(Term::integer(value.into()))),
            holds => {
                refuse_draws(&holds)?;
                self.charge([&holds])?;
                let fails = Case { when: vec![holds.clone().negation()], value: Term::integer(0) };
                Ok(vec![Case { when: vec![holds], value: Term::integer(1) }, fails])
            }
        }
    }

    pub fn condition(&mut self, condition: &Term, facts: &Facts) -> Result<Term, Cause> {
        let mut each = |parts: &[Term]| parts.iter().map(|part| self.condition(part, facts)).collect::<Result<_, _>>();
        match condition {
            Term::Truth(_) => Ok(condition.clone()),
            Term::And(parts) => each(parts).map(|parts: Vec<_>| Term::all(parts)),
            Term::Or(parts) => each(parts).map(Term::Or),
            Term::Not(inner) => Ok(self.condition(inner, facts)?.negation()),
            Term::Name(name) if self.is_boolean(name) => Ok(Term::is_set(name)),
            Term::Compare(left, comparison, right) => self.comparison(left, *comparison, right, facts),
            _ => Err(Cause::expected("a condition, such as `x > 0`")),
        }
    }

    fn comparison(&mut self, left: &Term, comparison: Comparison, right: &Term, facts: &Facts) -> Result<Term, Cause> {
        use Comparison::*;
        let is_zero = |term: &Term| *term == Term::integer(0);
        let tests_for_zero = matches!(comparison, Equal | Unequal) && is_difference(left) && is_zero(right);
        let tests_for_zero = tests_for_zero && self.must_stop(left, facts)?;
        let comparison = match comparison {
            Equal if tests_for_zero => AtMost,
            Unequal if tests_for_zero => Greater,
            other => other,
        };
        // Against a natural, a negative difference often compares just as 0 does.
        let is_plainly_positive = |term: &Term| !term.subterms().any(is_difference) && facts.is_always_positive(term);
        let (left, right) = if matches!(comparison, Greater | AtMost) || is_plainly_positive(right) {
            (self.cases_before_last_truncation(left, facts)?, self.cases(right, facts)?)
        } else if matches!(comparison, Less | AtLeast) || is_plainly_positive(left) {
            (self.cases(left, facts)?, self.cases_before_last_truncation(right, facts)?)
        } else {
            (self.cases(left, facts)?, self.cases(right, facts)?)
        };
        let cases = self.pairs(left, right, |left, right| left.compare(comparison, right))?;
        let mut ways: Vec<_> =
            cases.into_iter().map(|case| Term::all(case.when.into_iter().chain([case.value]))).collect();
        Ok(if ways.len() == 1 { ways.remove(0) } else { Term::Or(ways) })
    }
}
