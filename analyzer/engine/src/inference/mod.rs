//! Finding a derivation: the transformer works backwards, and one engine supplies the fixed points.
//!
//! Each of these imports only from those before it: `answer`, `simplify`, `templates`, `tabulation`, `agenda`,
//! `memory`, `context`, `trace`, `rules`, `search`, `transformer`, `cycle`, `generators`, `induction`, `tilted`,
//! `tables`, `verdicts`, `solving`, `router`, `refinement`, `query`.

mod agenda;
mod answer;
mod context;
mod cycle;
mod generators;
mod induction;
mod memory;
mod query;
mod refinement;
mod router;
mod rules;
mod search;
mod simplify;
mod solving;
mod tables;
mod tabulation;
mod templates;
mod tilted;
mod trace;
mod transformer;
mod verdicts;

#[cfg(test)]
mod tests;

pub use answer::Stop;
pub use context::{Listing, Purpose, Strategy};
pub use query::{Analyzer, Bound};
pub use simplify::{shortest_text, simplified};
pub use tables::MOST_STATES;
