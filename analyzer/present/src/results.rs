//! Named results, as a table, a set of macros or an index lists them.

use crate::evidence::Evidence;
use crate::values::Values;

/// One line of such a list.
pub struct Row {
    /// What its author calls it.
    pub name: String,
    /// The theorem, or why there is none.
    pub result: Result<Proved, String>,
}

/// A theorem, and its values.
pub struct Proved {
    /// Its certificate.
    pub evidence: Evidence,
    /// The stores that were asked about, each as it was written, with the bounds there.
    pub values: Vec<(String, Values)>,
}
