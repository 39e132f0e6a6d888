//! HTML in which users' text can only be text.

use crate::display::steers_display;
use std::borrow::Cow;
use std::fmt;

/// Markup. Words get into it through [`text`] alone.
#[derive(Default)]
pub struct Html(Cow<'static, str>);

impl Html {
    pub const LINE_END: Html = Html(Cow::Borrowed("\n"));
}

pub fn text(words: &str) -> Html {
    let mut escaped = String::new();
    for character in words.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if character != '\t' && steers_display(character) => escaped.extend(character.escape_default()),
            _ => escaped.push(character),
        }
    }
    Html(escaped.into())
}

/// An element. `tag` is its name and its attributes, and never has a user's text.
pub fn element(tag: &str, content: impl Into<Html>) -> Html {
    let name = tag.split(' ').next().unwrap_or(tag);
    let end = if matches!(name, "code" | "span") { "" } else { "\n" };
    Html(format!("<{tag}>{}</{name}>{end}", content.into()).into())
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(parts: I) -> Self {
        Html(parts.into_iter().map(|part| part.0).collect::<String>().into())
    }
}

impl<const N: usize> From<[Html; N]> for Html {
    fn from(parts: [Html; N]) -> Self {
        parts.into_iter().collect()
    }
}

impl fmt::Display for Html {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}
