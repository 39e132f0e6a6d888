//! Finding a derivation: the transformer works backwards, and solvers supply the fixed points.
//!
//! Each of these imports only from those before it: `answer`, `simplify`, `templates`, `tabulation`,
//! `memory`, `context`, `trace`, `rules`, `search`, `transformer`, `solvers`, `router`, `refinement`, `query`.

mod answer;
mod context;
mod memory;
mod query;
mod refinement;
mod router;
mod rules;
mod search;
mod simplify;
mod solvers;
mod tabulation;
mod templates;
mod trace;
mod transformer;

#[cfg(test)]
mod tests;

pub use answer::Stop;
pub use context::Strategy;
pub use memory::Pass;
pub use query::{Analyzer, Bound};
pub use simplify::{shortest_text, simplified};
pub use solvers::MOST_STATES;
