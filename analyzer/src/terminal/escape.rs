//! Making a user's text safe to show.

use tickproof_present::steers_display;

/// Text from a user, with the characters that would steer a terminal spelt out.
pub fn printable(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        if steers_display(character) { safe.extend(character.escape_default()) } else { safe.push(character) }
    }
    safe
}
