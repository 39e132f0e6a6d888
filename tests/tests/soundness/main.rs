//! Certified bounds against an independent semantics, on generated programs.
//!
//! `TICKPROOF_PROGRAMS` sets how many programs are generated, and `TICKPROOF_SEED` the seed of the
//! first; each further program takes the next seed. `TICKPROOF_MILLISECONDS` limits each
//! search, for a long run; verdicts then depend on the machine. `--nocapture` shows the counts.

mod bounds;
mod continuous;
mod exact;
mod generate;
mod semantics;
mod settings;
mod signs;
mod stores;
mod verdicts;
