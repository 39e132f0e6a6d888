//! Between bytes and the protocol's positions, which count lines and UTF-16 code units.

use lsp_types::{Position, Range};
use tickproof_certificate::syntax::{Span, lines};

pub fn position(text: &str, offset: usize) -> Position {
    let before = text.get(..offset).unwrap_or(text);
    let column = lines(before).last().map_or(0, |line| line.encode_utf16().count());
    Position::new(lines(before).count() as u32 - 1, column as u32)
}

pub fn range(text: &str, span: &Span) -> Range {
    Range::new(position(text, span.start), position(text, span.end))
}

/// From this offset to the end of its line.
pub fn rest_of_line(text: &str, start: usize) -> Span {
    start..start + lines(&text[start..]).next().map_or(0, |line| line.trim_end().len())
}
