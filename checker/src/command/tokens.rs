//! The texts of other tools' languages, without their comments and layout.

use tickproof_certificate::syntax::lines;

/// The tokens of a language in which layout means nothing.
pub fn free(text: &str) -> Vec<&str> {
    let code = lines(text).map(|line| before(before(line, "#"), "//"));
    code.flat_map(tokens).collect()
}

/// The tokens of `.imp` text, with marks for where lines start and where blocks open and close.
/// After code, `//` starts no comment that could be ignored: it may be meant as a division.
pub fn indented(text: &str) -> Vec<&str> {
    let mut all = Vec::new();
    let mut open_blocks = Vec::new();
    let mut parentheses = 0;
    for line in lines(text) {
        let tokens = tokens(before(line, "#"));
        let is_comment = parentheses == 0 && line.trim_start().starts_with("//");
        if tokens.is_empty() || is_comment {
            continue;
        }
        let continues = parentheses > 0 || matches!(all.last(), Some(&"," | &"\\"));
        if !continues {
            all.extend(line_start(&tokens, indentation(line), &mut open_blocks));
        }
        for token in tokens {
            match token {
                "(" => parentheses += 1,
                ")" => parentheses -= 1,
                _ => {}
            }
            all.push(token);
        }
    }
    all
}

fn before<'t>(line: &'t str, comment: &str) -> &'t str {
    line.split_once(comment).map_or(line, |(code, _)| code)
}

/// Words, numbers and single other characters.
fn tokens(code: &str) -> Vec<&str> {
    let is_sign = |c: char| !c.is_alphanumeric() && !"_.'".contains(c);
    let mut tokens = Vec::new();
    for piece in code.split_inclusive(is_sign) {
        let (word, sign) = piece.split_at(piece.find(is_sign).unwrap_or(piece.len()));
        tokens.extend([word, sign.trim()]);
    }
    tokens.retain(|token| !token.is_empty());
    tokens
}

fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| c.is_whitespace());
    blanks.map(|c| if c == '\t' { 4 } else { 1 }).sum()
}

/// The marks before a line. `open_blocks` holds the indentation of each block around it.
fn line_start(tokens: &[&str], width: usize, open_blocks: &mut Vec<usize>) -> Vec<&'static str> {
    // A declaration opens and closes nothing, but one at the margin may be global.
    if matches!(tokens, ["var", name, ..] if !"=:+-(".contains(name)) {
        return vec![if width == 0 { "<margin>" } else { "<line>" }];
    }
    let mut marks = Vec::new();
    while open_blocks.pop_if(|inner| *inner > width).is_some() {
        marks.push("<close>");
    }
    if open_blocks.last() == Some(&width) {
        marks.push("<line>");
    } else {
        marks.push("<open>");
        open_blocks.push(width);
    }
    marks
}
