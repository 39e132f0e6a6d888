//! How a certificate's program stands to the original that it records.

use tickproof_certificate::syntax::{Expr, Program};
use tickproof_certificate::{Certificate, Dialect, Original};

/// The options that rewrite a `.pw` program in ways that the checker cannot repeat.
const REWRITING: [&str; 2] = ["--cost-var", "--count-iterations"];

/// The analyzer's readers, which the checker does not have and does not trust.
pub trait Translator {
    /// The program that the recorded original gives with the recorded options, unless it is refused.
    fn translate(&self, original: &Original) -> Option<Program>;

    /// What a reader of the theorem should be warned of.
    fn warnings(&self, certificate: &Certificate) -> Vec<String>;
}

/// What the checker can tell of where a program came from.
#[derive(Clone, Debug)]
pub enum Origin {
    /// The program is its own source.
    Itself,
    /// The program is an `assume` of each condition, and then the original.
    Assuming {
        /// The conditions of `--assume`, in order.
        conditions: Vec<String>,
        /// The original.
        plain: Box<Program>,
    },
    /// The program is said to be a translation. That is recorded, not verified.
    Translated,
}

/// Why a recorded original cannot be the program's source.
#[derive(Clone, Debug, thiserror::Error)]
pub enum OriginError {
    /// A `.pw` original is another program.
    #[error("the recorded .pw original differs from the program, and no recorded option explains it")]
    Unexplained,
    /// What follows `--assume` is missing, or is more than a condition.
    #[error("the recorded option `--assume {0}` does not give one condition")]
    Assumption(String),
}

impl Origin {
    /// The origin of `program`, which is the certificate's.
    pub fn of(certificate: &Certificate, program: &Program) -> Result<Self, OriginError> {
        let Some(original) = &certificate.original else {
            return Ok(Origin::Itself);
        };
        let conditions = assumptions(&original.options)?;
        if original.dialect != Dialect::Pw || original.options.iter().any(|option| rewrites(option)) {
            return Ok(Origin::Translated);
        }
        let plain = Box::new(Program::parse(&original.text).or(Err(OriginError::Unexplained))?);
        let assumes: String = conditions.iter().map(|condition| format!("assume({condition});\n")).collect();
        let expected = Program::parse(&(assumes + &original.text)).or(Err(OriginError::Unexplained))?;
        if expected != *program {
            return Err(OriginError::Unexplained);
        }
        if conditions.is_empty() {
            return Ok(Origin::Itself);
        }
        Ok(Origin::Assuming { conditions, plain })
    }
}

fn rewrites(option: &str) -> bool {
    let name = option.split_once('=').map_or(option, |(name, _)| name);
    REWRITING.contains(&name)
}

fn assumptions(options: &[String]) -> Result<Vec<String>, OriginError> {
    let mut conditions = Vec::new();
    let mut options = options.iter();
    while options.any(|option| option == "--assume") {
        let condition = options.next().cloned().unwrap_or_default();
        if !is_one_condition(&condition) {
            return Err(OriginError::Assumption(condition));
        }
        conditions.push(condition);
    }
    Ok(conditions)
}

/// An expression has no comments or commands, and its parentheses match. So a text that fills a
/// bracket cannot reach outside the `assume(…)` that it is put in.
fn is_one_condition(text: &str) -> bool {
    matches!(Expr::parse(&format!("[{text}]")), Ok(Expr::Bracket(_)))
}
