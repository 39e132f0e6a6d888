//! The limits on input. They count size and work, never time, so a verdict is the same everywhere.

use num_rational::BigRational;

/// The largest certificate, in bytes.
pub const CERTIFICATE_BYTES: usize = 64 << 20;
/// The largest program or single expression, in bytes.
pub const TEXT_BYTES: usize = 1 << 20;
/// The deepest nesting of blocks, brackets and signs in a text.
pub const NESTING: usize = 256;
/// The deepest nesting of guards in a term, with references to other terms followed.
pub const TERM_DEPTH: usize = 600;
/// The most digits in a number as written.
pub const DIGITS: usize = 4_000;
/// The most bits in a computed number, numerator and denominator together.
pub const BITS: u64 = 32_768;
/// The highest exponent, and the highest degree of a term.
pub const DEGREE: usize = 128;
/// The most values of one draw that are enumerated.
pub const OUTCOMES: usize = 1_025;
/// The expansion work that any certificate may use.
pub const BASE_WORK: u64 = 3_000_000;
/// The further work allowed for each step, term and proof node of a certificate.
pub const WORK_PER_ENTRY: u64 = 1_000;

/// A limit that the input exceeds. It says nothing on whether the claim is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// See [`CERTIFICATE_BYTES`].
    #[error("the file is larger than the limit of {CERTIFICATE_BYTES} bytes")]
    CertificateSize,
    /// See [`TEXT_BYTES`].
    #[error("the text is longer than the limit of {TEXT_BYTES} bytes")]
    TextSize,
    /// See [`NESTING`].
    #[error("the nesting is deeper than the limit of {NESTING} levels")]
    Nesting,
    /// See [`TERM_DEPTH`].
    #[error("a term nests guards deeper than the limit of {TERM_DEPTH} levels")]
    TermDepth,
    /// See [`DIGITS`].
    #[error("a number is longer than the limit of {DIGITS} digits")]
    Digits,
    /// See [`BITS`].
    #[error("a computed number is larger than the limit of {BITS} bits")]
    Bits,
    /// See [`DEGREE`].
    #[error("an exponent or degree is above the limit of {DEGREE}")]
    Degree,
    /// See [`OUTCOMES`].
    #[error("a draw has more values to enumerate than the limit of {OUTCOMES}")]
    Outcomes,
    /// See [`BASE_WORK`] and [`WORK_PER_ENTRY`].
    #[error("expanding the terms takes more work than the limit for a certificate of this size")]
    Work,
}

/// The size of a number, as [`BITS`] counts it.
pub fn bits(number: &BigRational) -> u64 {
    number.numer().bits() + number.denom().bits()
}
