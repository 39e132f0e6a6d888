//! A document's insight in the protocol's terms.

use super::document::Document;
use super::edits::Edit;
use super::insight::Remark;
use super::positions::{position, range};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DocumentChanges, Hover, HoverContents, InlayHint, InlayHintLabel,
    MarkupContent, MarkupKind, OneOf, OptionalVersionedTextDocumentIdentifier, Position, Range, TextDocumentEdit,
    TextEdit, Uri, WorkspaceEdit,
};
use tickproof_certificate::syntax::Span;

impl Document {
    fn touches(&self, span: &Span, asked: Range) -> bool {
        let own = range(&self.text, span);
        own.start.line <= asked.end.line && asked.start.line <= own.end.line
    }

    fn diagnostic(&self, Remark { span, severity, message, .. }: &Remark) -> Diagnostic {
        Diagnostic::new(
            range(&self.text, span),
            Some(*severity),
            None,
            Some("tickproof".into()),
            message.clone(),
            None,
            None,
        )
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.insight.remarks.iter().map(|remark| self.diagnostic(remark)).collect()
    }

    /// An invariant stands where it would be written, and a theorem after the program.
    pub fn inlay_hints(&self, asked: Range) -> Vec<InlayHint> {
        let end = self.text.trim_end().len();
        let theorems = self.insight.theorems.iter().map(|theorem| (end, &theorem.label));
        let all = self.insight.hints.iter().map(|hint| (hint.head.end, &hint.label)).chain(theorems);
        let hint = |(offset, label): (usize, &String)| InlayHint {
            position: position(&self.text, offset),
            label: InlayHintLabel::String(label.clone()),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_left: Some(true),
            padding_right: None,
            data: None,
        };
        all.filter(|(offset, _)| self.touches(&(*offset..*offset), asked)).map(hint).collect()
    }

    pub fn hover(&self, at: Position) -> Option<Hover> {
        let hints = self.insight.hints.iter().filter(|hint| self.touches(&hint.head, Range::new(at, at)));
        let parts: Vec<_> = hints
            .map(|hint| &*hint.label)
            .chain(self.insight.theorems.iter().map(|theorem| &*theorem.details))
            .collect();
        let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value: parts.join("\n\n") });
        (!parts.is_empty()).then_some(Hover { contents, range: None })
    }

    pub fn code_actions(&self, uri: &Uri, asked: Range) -> Vec<CodeAction> {
        let remarks = self.insight.remarks.iter().filter(|remark| self.touches(&remark.span, asked));
        let fixes = remarks.filter_map(|remark| {
            let action = self.action(uri, remark.edit.as_ref()?, CodeActionKind::QUICKFIX);
            Some(CodeAction { diagnostics: Some(vec![self.diagnostic(remark)]), ..action })
        });
        let hints = self.insight.hints.iter().filter(|hint| self.touches(&hint.head, asked));
        fixes
            .chain(
                hints.flat_map(|hint| &hint.edit).map(|edit| self.action(uri, edit, CodeActionKind::REFACTOR_REWRITE)),
            )
            .collect()
    }

    /// The edit names its version, so that an editor refuses it for a later text.
    fn action(&self, uri: &Uri, Edit { title, fix }: &Edit, kind: CodeActionKind) -> CodeAction {
        let change = TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier::new(uri.clone(), self.version),
            edits: vec![OneOf::Left(TextEdit::new(range(&self.text, &fix.span), fix.text.clone()))],
        };
        let edit = WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![change])), ..Default::default() };
        CodeAction { title: title.clone(), kind: Some(kind), edit: Some(edit), ..Default::default() }
    }
}
