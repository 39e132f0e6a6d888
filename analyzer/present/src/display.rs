//! What users' text must not do to a terminal or a page.

/// Whether a character would move the cursor or reorder the text around it, if it were shown as it is.
pub fn steers_display(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
