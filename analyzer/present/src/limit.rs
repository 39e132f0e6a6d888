//! The bound on the algebra that presenting a proof may do.

use tickproof_algebra::budget::work;

/// Some tens of seconds: far more than any proof that the analyzer writes needs.
const ALLOWANCE: u64 = 2_000_000_000;

/// The checker accepted the proof, but its terms cannot be multiplied out for a reader.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the checker accepts the certificate, but its terms are too large to present")]
pub struct TooLarge;

/// Runs `present`, which may use the algebra.
pub(super) fn within_limits<T>(present: impl FnOnce() -> T) -> Result<T, TooLarge> {
    work::phase(ALLOWANCE, None, present).or(Err(TooLarge))
}
