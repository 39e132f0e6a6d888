//! Several errors at a time, by phrase-level recovery: the text is mended where it fails, and read again.

use super::dialect;
use super::error::{Fix, ReadError};
use super::{ReadOptions, Source};
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::Span;

const MOST_ERRORS: usize = 10;
const LINE_ENDS: [char; 2] = ['\n', '\r'];
/// Without one of these statements, what follows it would fail too.
const DECLARING: [&str; 12] =
    ["proc", "def", "fun", "var", "param", "real", "const", "array", "nat", "bool", "nparam", "rparam"];

/// The errors of a text, in order. The first is that of [`Source::read`].
pub fn errors(text: &str, options: &ReadOptions) -> Vec<ReadError> {
    let dialect = options.dialect.unwrap_or_else(|| dialect::detect(text));
    let options = &ReadOptions { dialect: Some(dialect), ..options.clone() };
    let (mut mended, mut errors) = (text.to_owned(), Vec::new());
    // All changes lie before this offset of the mended text. From there on, the two texts are the same.
    let mut settled = 0;
    while errors.len() < MOST_ERRORS
        && let Err(error) = Source::read(&mended, options)
    {
        let start = error.fix.iter().fold(error.span.start, |start, fix| start.min(fix.span.start));
        if start < settled || !errors.is_empty() && mended[start..].trim().is_empty() {
            break;
        }
        let written = |span: &Span| span.start + text.len() - mended.len()..span.end + text.len() - mended.len();
        let mut shown = error.clone();
        shown.span = written(&error.span);
        shown.fix.iter_mut().for_each(|fix| fix.span = written(&fix.span));
        errors.push(shown);
        let Some(change) = error.fix.map(|fix| *fix).or_else(|| stand_in(&mended, &error.span, dialect)) else { break };
        settled = (change.span.start + change.text.len())
            .max((settled + change.text.len()).saturating_sub(change.span.len()));
        mended = change.applied_to(&mended);
    }
    errors
}

/// A harmless statement or head for the one in which an error lies, if that is all on one line.
fn stand_in(text: &str, error: &Span, dialect: Dialect) -> Option<Fix> {
    let has_braces = matches!(dialect, Dialect::Pw | Dialect::Pgcl);
    let is_end = |c: char| LINE_ENDS.contains(&c) || has_braces && ";{}".contains(c);
    let start = text[..error.start].rfind(is_end).map_or(0, |separator| separator + 1);
    let end = text[error.start..].find(is_end).map_or(text.len(), |length| error.start + length);
    let statement = text[start..end].trim_start();
    let first = statement
        .split(|c: char| !c.is_alphanumeric())
        .next()
        .filter(|word| !word.is_empty() && !DECLARING.contains(word))?;
    let next = text[end..].trim_start().chars().next();
    let stand_in = match (dialect, first, next) {
        (Dialect::Koat, ..) => "",
        (Dialect::Imp, "while", _) => "while 0 < 1:",
        (Dialect::Imp, "if", _) => "if 0 < 1:",
        (Dialect::Imp, ..) => "tick 0",
        (_, "while" | "for", Some('{')) => "while (true) ",
        (_, "if", Some('{')) => "if (true) ",
        (_, "else", Some('{')) => "else if (true) ",
        (_, _, None | Some(';' | '}')) | (Dialect::Pgcl, ..) => "skip",
        _ => return None,
    };
    Some(Fix { span: end - statement.len()..end, text: stand_in.into() })
}
