//! How a program is to be read, and how a certificate records that.

use tickproof_certificate::{Dialect, Original};

pub const ASSUME: &str = "--assume";
const COST_VAR: &str = "--cost-var=";
const COUNT_ITERATIONS: &str = "--count-iterations";
const Z_VARIABLE: &str = "--imp-z=variable";
const Z_COUNTER: &str = "--imp-z=counter";
const TRUNCATED: &str = "--pgcl-subtraction=truncated";
const ORDINARY: &str = "--pgcl-subtraction=ordinary";
const KOAT_ADD: &str = "--koat-draws=add";
const KOAT_ASSIGN: &str = "--koat-draws=assign";

/// What it means in a `.koat` file that an argument of a rule's target is nothing but a draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KoatDraws {
    /// It is added to the argument, as in KoAT's releases 1.0 and 1.1.
    Add,
    /// It is the argument's new value, as in later versions.
    Assign,
}

/// What the name `z` means in an `.imp` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImpZ {
    /// What is added to it is cost, as in the Absynth of 2018.
    Counter,
    /// It is a variable like any other.
    Variable,
}

/// What a subtraction in a `.pgcl` guard or expression gives where it would go below 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PgclSubtraction {
    /// 0, as in kipro2.
    Truncated,
    /// The negative number, as in cegispro2 and Prodigy.
    Ordinary,
}

/// How to read a program. The default detects the language, and refuses a text on which its tools disagree.
#[derive(Clone, Debug, Default)]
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
    /// What `z` means in an `.imp` file, or `None` to tell it from the text.
    pub imp_z: Option<ImpZ>,
    /// What subtraction means in a `.pgcl` file, or `None` if that must not matter.
    pub pgcl_subtraction: Option<PgclSubtraction>,
}

impl ReadOptions {
    /// The flags that ask for changes to what the program pays.
    pub(super) fn cost_flags(&self) -> Vec<String> {
        let cost_var = self.cost_var.iter().map(|name| format!("{COST_VAR}{name}"));
        cost_var.chain(self.count_iterations.then(|| COUNT_ITERATIONS.into())).collect()
    }

    /// The flags that bear on the translation of a text in this language.
    pub(super) fn flags(&self, dialect: Dialect) -> Vec<String> {
        let choice = match dialect {
            Dialect::Pw => None,
            Dialect::Imp => self.imp_z.map(|z| if z == ImpZ::Counter { Z_COUNTER } else { Z_VARIABLE }),
            Dialect::Pgcl => {
                self.pgcl_subtraction.map(|it| if it == PgclSubtraction::Truncated { TRUNCATED } else { ORDINARY })
            }
            Dialect::Koat => self.koat_draws.map(|draws| if draws == KoatDraws::Add { KOAT_ADD } else { KOAT_ASSIGN }),
        };
        self.cost_flags().into_iter().chain(choice.map(String::from)).collect()
    }

    /// The options that a certificate records, or the first flag that is not known.
    pub(super) fn recorded(original: &Original) -> Result<Self, &str> {
        let mut options = ReadOptions { dialect: Some(original.dialect), ..Default::default() };
        let mut flags = original.options.iter().map(String::as_str);
        while let Some(flag) = flags.next() {
            match flag {
                ASSUME => options.assume.push(flags.next().ok_or(flag)?.into()),
                COUNT_ITERATIONS => options.count_iterations = true,
                Z_COUNTER => options.imp_z = Some(ImpZ::Counter),
                Z_VARIABLE => options.imp_z = Some(ImpZ::Variable),
                TRUNCATED => options.pgcl_subtraction = Some(PgclSubtraction::Truncated),
                ORDINARY => options.pgcl_subtraction = Some(PgclSubtraction::Ordinary),
                KOAT_ADD => options.koat_draws = Some(KoatDraws::Add),
                KOAT_ASSIGN => options.koat_draws = Some(KoatDraws::Assign),
                _ => options.cost_var = Some(flag.strip_prefix(COST_VAR).ok_or(flag)?.into()),
            }
        }
        Ok(options)
    }
}
