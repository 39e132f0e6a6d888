//! What the name of a variable says of its part in the reduction.

use tickproof_certificate::syntax::Variable;

/// What follows the `@` of a reserved name. A name that an author wrote has none.
pub fn role(name: &str) -> Option<&str> {
    name.split_once('@').map(|(_, role)| role)
}

/// Whether the reduction or the proof has made the name up.
pub fn is_reserved(name: &str) -> bool {
    role(name).is_some()
}

/// Whether `break` or `return` sets it. It is 0 whenever a statement of the text runs.
pub fn is_flag(variable: &Variable) -> bool {
    matches!(role(variable.name()), Some("break" | "returned"))
}
