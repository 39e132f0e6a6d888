//! HTML in which users' text can only be text.

use crate::display::steers_display;
use std::borrow::Cow;
use std::fmt;

/// Markup. Words get into it through [`text`] alone.
#[derive(Default)]
pub struct Html(Cow<'static, str>);

impl Html {
    pub const LINE_END: Html = Html(Cow::Borrowed("\n"));
    /// Where a line may break.
    pub const BREAK: Html = Html(Cow::Borrowed("<wbr>"));

    /// Its words, without the markup.
    pub fn words(&self) -> String {
        self.0.split('<').map(|part| part.split_once('>').map_or(part, |(_, words)| words)).collect()
    }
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
    let is_inline =
        matches!(name, "a" | "code" | "span" | "math" | "mrow" | "mfrac" | "msup" | "mi" | "mn" | "mo" | "mtext");
    let end = if is_inline { "" } else { "\n" };
    Html(format!("<{tag}>{}</{name}>{end}", content.into()).into())
}

/// A link to a file, by its relative path.
pub fn link(path: &str, content: Html) -> Html {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./".contains(&byte);
    let encoded = |byte: u8| if is_plain(byte) { char::from(byte).into() } else { format!("%{byte:02X}") };
    element(&format!("a href=\"{}\"", path.bytes().map(encoded).collect::<String>()), content)
}

/// A page that needs no other file, and may load none.
pub fn document(title: &str, body: Html) -> String {
    let footer = element("footer", text(&format!("Written by tickproof {}.", env!("CARGO_PKG_VERSION"))));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         {}<style>\n{}</style>\n</head>\n<body>\n{}</body>\n</html>\n",
        element("title", text(title)),
        include_str!("style.css"),
        element("main", [element("h1", text(title)), body, footer]),
    )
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
