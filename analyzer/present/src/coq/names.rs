//! What variables and procedures are called in Coq.

use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::{Program, Variable};

/// Coq's keywords, those of `formal/Notation.v`, and the constants that can occur in a statement. Coq would print a variable with
/// the name of such a constant under another name, which may be a third variable's.
const RESERVED: &str = "_ as at by cofix else end exists exists2 fix for forall fun if in let match mod return then \
    using where with IF Prop SProp Set Type Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Theorem \
    Variable Eval Inline ltac abs assume bin bits call demonic den div H halt hyper isqrt max min random recip skip \
    tick unif while true false holds procedures main locals body Integer Rational AtMost Between Exactly \
    ExpectedCost ExpectedValue Moment ExponentialMoment Tail Exceeding decided InfiniteWhere Terminates DivergesWhere \
    balanced expression added subtracted rejected whole scope at_least up_to is_exact Build_balance Some None \
    Number Var Add Subtract Negate Multiply Power Maximum Minimum Bracket Apply1 Apply2 Truth Compare Not And Or \
    Reciprocal Harmonic Bits Isqrt Denominator Quotient Exponential Modulo Absolute PositivePart \
    Less LessEqual Equal Unequal GreaterEqual Greater Uniform Binomial Hypergeometric Continuous quadrature rule uniform \
    Skip Halt Tick Assume Assign Draw Sequence If Random Demonic While Call Build_program Build_procedure \
    O S xH xO xI Z0 Zpos Zneg Qmake nil cons pair nat Q variable command procedure prod inject_Z";

/// A number for each variable, from 1, in the order of first use.
#[derive(Default)]
pub struct Numbers(BTreeMap<Variable, usize>);

impl Numbers {
    pub fn of(&mut self, variable: &Variable) -> usize {
        let next = self.0.len() + 1;
        *self.0.entry(variable.clone()).or_insert(next)
    }

    /// The variable as a Coq term. The rational variables with odd numbers stand for shared terms.
    pub fn term(&mut self, variable: &Variable, program: &Program) -> String {
        let number = self.of(variable);
        if program.rational_variables().contains(variable) {
            format!("Rational {}", 2 * number)
        } else {
            format!("Integer {number}")
        }
    }
}

/// Hands out identifiers, each of which is new and holds only ASCII letters, digits, `_` and `'`.
pub struct Identifiers(BTreeSet<String>);

impl Default for Identifiers {
    fn default() -> Self {
        Identifiers(RESERVED.split_whitespace().map(String::from).collect())
    }
}

impl Identifiers {
    /// `f.a` becomes `f'a`, `@0` becomes `at'0`, `λ` becomes `u03BB'`, and `fun` becomes `fun'`.
    pub fn fresh(&mut self, name: &str) -> String {
        let spell = |character: char| match character {
            '.' | '[' => "'".into(),
            ']' => String::new(),
            '@' => "at'".into(),
            '_' | '0'..='9' | 'a'..='z' | 'A'..='Z' => character.to_string(),
            _ => format!("u{:04X}'", u32::from(character)),
        };
        let mut identifier: String = name.chars().map(spell).collect();
        while !self.0.insert(identifier.clone()) {
            identifier.push('\'');
        }
        identifier
    }
}
