//! Finding a derivation: the transformer works backwards, and solvers supply the fixed points.
//!
//! Each of these imports only from those before it: `answer`, `simplify`, `templates`,
//! `context`, `trace`, `rules`, `search`, `transformer`, `solvers`, `router`, `query`.

mod answer;
mod context;
mod query;
mod router;
mod rules;
mod search;
mod simplify;
mod solvers;
mod templates;
mod trace;
mod transformer;

#[cfg(test)]
mod tests;

pub use answer::Stop;
pub use context::Strategy;
pub use query::{Analyzer, Bound};
pub use simplify::{shortest_text, simplified};
