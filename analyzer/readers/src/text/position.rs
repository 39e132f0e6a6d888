//! Offsets as line numbers.

use tickproof_certificate::syntax::lines;

/// The line of the byte at `offset`, counted from 1.
pub fn line_at(text: &str, offset: usize) -> usize {
    lines(text.get(..offset).unwrap_or(text)).count()
}
