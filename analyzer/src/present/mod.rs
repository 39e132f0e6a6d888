//! Results as people and other tools read them. Nothing here touches a file.

pub mod archive;
pub mod evidence;
pub mod explanation;
mod formula;
pub mod growth;
pub mod latex;
mod listing;
pub mod notation;
pub mod report;
pub mod smt;
pub mod theorem;

/// Whether a character would move the cursor or reorder the text around it, if it were shown as it is.
pub fn steers_display(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
