//! What came of asking about one file.

use crate::answers::verdict::Headline;
use crate::arguments::state::unfit;
use crate::files::program::Loaded;
use crate::terminal::console;
use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use tickproof_algebra::evaluation::{Direction, Value};
use tickproof_certificate::syntax::Valuation;
use tickproof_engine::{Certified, Refutation, Variance};
use tickproof_present::theorem::{possible_faults, provisos};
use tickproof_present::values::Values;

/// A certified bound or verdict, with its values at the requested stores.
pub struct Bound {
    pub certified: Box<Certified>,
    pub values: Vec<Values>,
    pub variance: Option<Box<VarianceBound>>,
    /// What the theorem says besides its bounds.
    pub provisos: Vec<String>,
    /// The lines on which a run could fault, and how.
    pub possible_faults: Vec<String>,
}

impl Bound {
    pub fn new(
        certified: Box<Certified>,
        variance: Option<Variance>,
        loaded: &Loaded,
        stores: &[Valuation],
    ) -> Result<Self, Fault> {
        let theorem = certified.theorem();
        let limit = |limit| Fault::limit(format!("{}: evaluating --at: {limit}", loaded.name));
        let values = |named| {
            let read = theorem.read_at_start().chain(variance.as_ref().map(Variance::upper));
            let store = theorem.program().complete(named, read);
            let store = store.map_err(|error| unfit(&loaded.name, named, theorem.program(), error))?;
            Values::at(theorem, &store).map_err(limit)
        };
        let values = stores.iter().map(values).collect::<Result<_, _>>()?;
        let variance = variance.and_then(|variance| {
            let values =
                stores.iter().map(|store| Value::of(&Variance::at(theorem, store)?, store, Direction::Up).ok());
            values.collect::<Option<_>>().map(|values| VarianceBound { variance, values }.into())
        });
        let (provisos, possible_faults) = (provisos(theorem, &loaded.source), possible_faults(theorem, &loaded.source));
        Ok(Bound { certified, values, variance, provisos, possible_faults })
    }
}

/// What follows from a second moment, with its values at the requested stores.
pub struct VarianceBound {
    pub variance: Variance,
    pub values: Vec<Value>,
}

/// The analyzer's answer, ready to be shown.
pub enum Answer {
    Certified(Bound),
    /// The cost is infinite, or the program diverges.
    Infinite(Bound),
    Unknown(Diagnostic),
    /// The claim is false. If that is only for being negative, this is the certified max(0, claim).
    Refuted(Box<Refutation>, Option<Bound>),
    /// The claim is open. This is the best bound found, or why there is none.
    Undecided(Result<Bound, Diagnostic>),
}

/// All that came of one file.
pub struct Finding {
    pub name: String,
    /// Its name in a manifest.
    pub result: Option<String>,
    /// The kind of answer that counts as a success, if that is not a certified one.
    pub expected: Option<Headline>,
    /// The file as it was read.
    pub bytes: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    /// What was assumed, withheld or set aside, and why.
    pub notes: Vec<String>,
    /// A condition that had to be assumed, or under which there would be a bound.
    pub assumption: Option<String>,
    pub answer: Result<Answer, Fault>,
}

impl Finding {
    /// The answer about a file, with nothing to add to it.
    pub fn of(name: String, answer: Result<Answer, Fault>) -> Self {
        Finding {
            name,
            result: None,
            expected: None,
            bytes: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            assumption: None,
            answer,
        }
    }

    /// What a list calls it.
    pub fn title(&self) -> &str {
        self.result.as_ref().unwrap_or(&self.name)
    }

    /// The theorem with its values, if one was asked for and proved.
    pub fn bound(&self) -> Option<&Bound> {
        match &self.answer {
            Ok(Answer::Certified(bound) | Answer::Infinite(bound)) => Some(bound),
            _ => None,
        }
    }

    pub fn certified(&self) -> Option<&Certified> {
        self.bound().map(|bound| &*bound.certified)
    }

    pub fn status(&self) -> Status {
        match &self.answer {
            Ok(_) if Headline::of(self) == self.expected.unwrap_or(Headline::Certified) => Status::Success,
            Ok(_) => Status::Unproved,
            Err(fault) => fault.status,
        }
    }

    /// Why there is no bound, if there is none.
    pub fn failure(&self) -> Option<&Diagnostic> {
        match &self.answer {
            Err(fault) => Some(&fault.diagnostic),
            Ok(Answer::Unknown(diagnostic) | Answer::Undecided(Err(diagnostic))) => Some(diagnostic),
            _ => None,
        }
    }

    /// Draws [`Finding::failure`] on standard error.
    pub fn explain_failure(&self) {
        match (&self.answer, self.failure()) {
            (Err(fault), _) => console::complain(fault),
            (_, Some(reason)) if self.status() != Status::Success => console::inform(reason),
            _ => {}
        }
    }
}
