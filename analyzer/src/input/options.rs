//! How a program is to be read, and how a certificate records that.

use tickproof_certificate::{Dialect, Original};

pub const ASSUME: &str = "--assume";
const COST_VAR: &str = "--cost-var=";
const COUNT_ITERATIONS: &str = "--count-iterations";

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
}

impl ReadOptions {
    /// The flags that ask for changes to what the program pays.
    pub(super) fn cost_flags(&self) -> Vec<String> {
        let cost_var = self.cost_var.iter().map(|name| format!("{COST_VAR}{name}"));
        cost_var.chain(self.count_iterations.then(|| COUNT_ITERATIONS.into())).collect()
    }

    /// The options that a certificate records, or the first flag that is not known.
    pub(super) fn recorded(original: &Original) -> Result<Self, &str> {
        let mut options = ReadOptions { dialect: Some(original.dialect), ..Default::default() };
        let mut flags = original.options.iter().map(String::as_str);
        while let Some(flag) = flags.next() {
            match flag {
                ASSUME => options.assume.push(flags.next().ok_or(flag)?.into()),
                COUNT_ITERATIONS => options.count_iterations = true,
                _ => options.cost_var = Some(flag.strip_prefix(COST_VAR).ok_or(flag)?.into()),
            }
        }
        Ok(options)
    }
}
