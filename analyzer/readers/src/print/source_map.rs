//! Where each printed statement came from.

use tickproof_certificate::syntax::Span;

/// Each printed statement's bytes, with those of the original that it comes from.
#[derive(Clone, Debug, Default)]
pub struct SourceMap(pub(super) Vec<(Span, Span)>);

impl SourceMap {
    /// The origin of the innermost statement that holds these bytes of the translation.
    pub fn original(&self, printed: &Span) -> Option<Span> {
        // A statement is recorded when it ends, so inner ones come first.
        let holder = self.0.iter().find(|(holder, _)| holder.start <= printed.start && printed.end <= holder.end);
        holder.map(|(_, original)| original.clone())
    }
}
