//! How a program is to be read, and how a certificate records that.

use tickproof_certificate::{Dialect, Original};

pub const ASSUME: &str = "--assume";
const COST_VAR: &str = "--cost-var=";
const COUNT_ITERATIONS: &str = "--count-iterations";
const KOAT_ADD: &str = "--koat-draws=add";
const KOAT_ASSIGN: &str = "--koat-draws=assign";

/// What it means in a `.koat` file that an argument of a rule's target is nothing but a draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum KoatDraws {
    /// It is added to the argument, as in KoAT's releases 1.0 and 1.1.
    Add,
    /// It is the argument's new value, as in later versions.
    Assign,
}

/// How to read a program. The default detects the language and takes only `tick` for a cost.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The language, or `None` to tell it from the text.
    pub dialect: Option<Dialect>,
    /// Turn each `z := z + e` of this variable into `tick(e)`.
    pub cost_var: Option<String>,
    /// Charge 1 at the start of each loop iteration.
    pub count_iterations: bool,
    /// Ask only about initial stores that satisfy each of these `.pw` conditions.
    pub assume: Vec<String>,
    /// What a bare draw means in a `.koat` file, or `None` to tell it from the text.
    pub koat_draws: Option<KoatDraws>,
}

impl ReadOptions {
    /// The flags that ask for changes to what the program pays.
    pub(super) fn cost_flags(&self) -> Vec<String> {
        let cost_var = self.cost_var.iter().map(|name| format!("{COST_VAR}{name}"));
        cost_var.chain(self.count_iterations.then(|| COUNT_ITERATIONS.into())).collect()
    }

    /// The flags that bear on the translation of a text in this language.
    pub(super) fn flags(&self, dialect: Dialect) -> Vec<String> {
        let draws = self.koat_draws.filter(|_| dialect == Dialect::Koat);
        let flag = |draws| if draws == KoatDraws::Add { KOAT_ADD } else { KOAT_ASSIGN }.into();
        self.cost_flags().into_iter().chain(draws.map(flag)).collect()
    }

    /// The options that a certificate records, or the first flag that is not known.
    pub(super) fn recorded(original: &Original) -> Result<Self, &str> {
        let mut options = ReadOptions { dialect: Some(original.dialect), ..Default::default() };
        let mut flags = original.options.iter().map(String::as_str);
        while let Some(flag) = flags.next() {
            match flag {
                ASSUME => options.assume.push(flags.next().ok_or(flag)?.into()),
                COUNT_ITERATIONS => options.count_iterations = true,
                KOAT_ADD => options.koat_draws = Some(KoatDraws::Add),
                KOAT_ASSIGN => options.koat_draws = Some(KoatDraws::Assign),
                _ => options.cost_var = Some(flag.strip_prefix(COST_VAR).ok_or(flag)?.into()),
            }
        }
        Ok(options)
    }
}
