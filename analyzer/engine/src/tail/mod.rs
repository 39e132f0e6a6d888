//! Bounding the probability that the cost reaches a threshold, by Markov's inequality on several moments.

mod markov;
mod moments;
mod pruning;

pub use markov::Markov;
pub use moments::further_moments;
