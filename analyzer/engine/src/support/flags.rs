//! The variables that no text names: the flags of `break` and `return`, and the results of draws.

use super::Model;
use crate::support::roles;
use tickproof_algebra::terms::Var;

impl Model<'_> {
    /// Whether the variable says that a `break` or a `return` is under way.
    pub fn is_flag(&self, variable: Var) -> bool {
        roles::is_flag(self.names.name(variable))
    }

    /// Whether the variable is one that the program's author wrote.
    pub fn is_written(&self, variable: Var) -> bool {
        !roles::is_reserved(self.names.name(variable).name())
    }
}
