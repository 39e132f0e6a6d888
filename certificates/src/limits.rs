//! The limits on input. They count size and work, never time, so a verdict is the same everywhere.

use num_rational::BigRational;

/// The largest certificate, in bytes.
pub const CERTIFICATE_BYTES: usize = 256 << 20;
/// The largest program or single expression, in bytes.
pub const TEXT_BYTES: usize = 1 << 20;
/// The deepest nesting of blocks, brackets and signs in a text.
pub const NESTING: usize = 256;
/// The deepest nesting of atoms in a term, with references to other terms followed, and of choices in a table's run.
pub const TERM_DEPTH: usize = 600;
/// The longest name in a program or a claim, in bytes.
pub const NAME_BYTES: usize = 256;
/// The most digits in a number as written.
pub const DIGITS: usize = 4_000;
/// The most bits in a computed number, numerator and denominator together.
pub const BITS: u64 = 32_768;
/// The highest exponent, and the highest degree of a term.
pub const DEGREE: usize = 128;
/// The most values of `bin` or `hyper` as a core command.
pub const OUTCOMES: usize = 1_025;
/// The most values of a draw that are enumerated.
pub const ENUMERATED: usize = 100_000;
/// The most coefficients of a piece of a spline.
pub const COEFFICIENTS: usize = 16;
/// The expansion work that any certificate may use.
pub const BASE_WORK: u64 = 3_000_000;
/// The further work allowed for each byte of a certificate's texts, as they are read.
pub const WORK_PER_BYTE: u64 = 32;
/// The further work that a certificate and its parts share for their tables, whose rows are short and can take long to run.
pub const TABLE_WORK: u64 = 200_000_000;
/// The most cells of all arrays together.
pub const CELLS: usize = 4_096;
/// The further work that each cell allows for reducing its program.
pub const WORK_PER_CELL: u64 = 256;
/// The most parts of one certificate.
pub const PARTS: usize = 256;

/// A limit that the input exceeds. It says nothing on whether the claim is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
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
    /// See [`NAME_BYTES`].
    #[error("a name is longer than the limit of {NAME_BYTES} bytes")]
    Name,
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
    /// See [`ENUMERATED`].
    #[error("a draw has more values to enumerate than the limit of {ENUMERATED}")]
    Enumerated,
    /// See [`BASE_WORK`] and [`WORK_PER_BYTE`].
    #[error("expanding the expressions takes more work than the limit for an input of this size")]
    Work,
    /// See [`CELLS`].
    #[error("the arrays have more cells than the limit of {CELLS}, or an end beyond 32 bits")]
    Cells,
    /// See [`PARTS`].
    #[error("the certificate has more parts than the limit of {PARTS}")]
    Parts,
}

/// The size of a number, as [`BITS`] counts it.
pub fn bits(number: &BigRational) -> u64 {
    number.numer().bits() + number.denom().bits()
}

/// The work that is left. A unit is about one operation on small numbers.
#[derive(Clone, Copy, Debug)]
pub struct Budget(pub u64);

impl Budget {
    /// Allows the work that a text brings with it. Its quotes and field name count as 16 bytes.
    pub fn earn(&mut self, text: &str) {
        self.0 += WORK_PER_BYTE * (text.len() as u64 + 16);
    }

    /// Pays for work, or fails if too little is left.
    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.0 = self.0.checked_sub(work as u64).ok_or(Limit::Work)?;
        Ok(())
    }

    /// Pays for having computed a number of this size. Reducing a fraction takes quadratic time.
    pub fn spend_on_number(&mut self, bits: u64) -> Result<(), Limit> {
        if bits > BITS {
            return Err(Limit::Bits);
        }
        self.spend((1 + bits / 8 + (bits / 256).pow(2)) as usize)
    }

    pub(crate) fn computed(&mut self, number: BigRational) -> Result<BigRational, Limit> {
        self.spend_on_number(bits(&number))?;
        Ok(number)
    }
}
