//! Names that a reader could mistake: those that look like another, or hold an invisible letter.

use crate::syntax::{Command, Expr, Program};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// Each letter that looks like other text, and that text. `build.rs` writes one to a line.
static SHAPES: LazyLock<BTreeMap<char, &str>> = LazyLock::new(|| {
    let entry = |line: &'static str| {
        let mut letters = line.chars();
        Some((letters.next()?, letters.as_str()))
    };
    include_str!(concat!(env!("OUT_DIR"), "/shapes.txt")).lines().filter_map(entry).collect()
});

/// Letters that draw nothing, although Unicode does not list them as ignorable.
const BLANKS: [char; 2] = ['\u{13441}', '\u{13442}'];

/// The language's own words, which a name can imitate too.
const WORDS: &str = "skip halt tick assume if else while invariant proc var true false and or not \
                     max min unif uniform ber bin hyper \
                     for to break return param div mod abs H bits isqrt geo any \
                     const real array charge observe repeat until downto";

/// The names in a theorem that a reader could mistake.
///
/// A name in ASCII is never one of them: of `i` and the Cyrillic `і`, only the second is.
///
/// ```
/// use tickproof_certificate::{DoubtfulNames, syntax::Program};
///
/// let names = DoubtfulNames::of(&Program::parse("i := 0; і := n; λ := 1")?, []);
/// assert_eq!(names.spell("i + і + λ"), r"i + \u{0456} + λ");
/// # Ok::<(), tickproof_certificate::syntax::SyntaxError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct DoubtfulNames(BTreeMap<String, Doubt>);

#[derive(Clone, Debug)]
enum Doubt {
    Invisible,
    Resembles(String),
}

impl DoubtfulNames {
    /// Those among the variables and procedures of a program, and of expressions about it.
    pub fn of<'e>(program: &'e Program, expressions: impl IntoIterator<Item = &'e Expr>) -> Self {
        let mut expressions: Vec<_> = expressions.into_iter().collect();
        let mut variables = program.rational_variables().clone();
        for place in program.places() {
            let command = &program[place];
            expressions.extend(command.operands());
            if let Command::Assign(target, _) | Command::Draw(target, _) = command {
                variables.insert(target.clone());
            }
            if let Command::While { hint, .. } = command {
                expressions.extend(hint);
            }
        }
        variables.extend(expressions.into_iter().flat_map(Expr::variables));
        let variables = variables.iter().map(|variable| variable.name());
        let procedures = program.procedures().iter().map(|procedure| procedure.name.as_str());
        Self::among(variables.chain(procedures))
    }

    /// Those among these names. A local `f.a` counts as it is written, as `a`.
    pub fn among<'n>(names: impl IntoIterator<Item = &'n str>) -> Self {
        let mut names: BTreeSet<_> = names.into_iter().flat_map(|name| name.split(|c| !is_in_word(c))).collect();
        if names.iter().all(|name| name.is_ascii()) {
            return Self::default();
        }
        names.extend(WORDS.split(' '));
        let mut by_shape: BTreeMap<String, Vec<&str>> = BTreeMap::new();
        for name in names {
            by_shape.entry(shape(name)).or_default().push(name);
        }
        let mut doubts = BTreeMap::new();
        for alike in by_shape.values() {
            for name in alike.iter().filter(|name| !name.is_ascii()) {
                if name.chars().any(is_invisible) {
                    doubts.insert(name.to_string(), Doubt::Invisible);
                } else if let Some(other) = alike.iter().find(|other| *other != name) {
                    doubts.insert(name.to_string(), Doubt::Resembles(other.to_string()));
                }
            }
        }
        DoubtfulNames(doubts)
    }

    /// The text, with code points such as `\u{0456}` for the letters of each doubtful name that
    /// are not ASCII. No name holds a backslash, so the result cannot be taken for another.
    pub fn spell(&self, text: &str) -> String {
        let mut spelt = String::new();
        for piece in text.split_inclusive(|c| !is_in_word(c)) {
            let word = piece.trim_end_matches(|c| !is_in_word(c));
            // A name may follow a number with no space between.
            let name = word.trim_start_matches(|c: char| c.is_ascii_digit());
            if self.0.contains_key(name) {
                spelt += &code_points(word);
                spelt += &piece[word.len()..];
            } else {
                spelt += piece;
            }
        }
        spelt
    }

    /// For each doubtful name, a sentence without its full stop that says what is wrong.
    pub fn notes(&self) -> Vec<String> {
        let note = |(name, doubt): (&String, &Doubt)| {
            let name = code_points(name);
            match doubt {
                Doubt::Invisible => format!("the name `{name}` holds an invisible letter, shown by its code point"),
                Doubt::Resembles(other) => {
                    let other = self.spell(other);
                    format!("the name `{name}`, shown by code point, looks like `{other}` but is another name")
                }
            }
        };
        self.0.iter().map(note).collect()
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphabetic() || letter.is_ascii_digit() || letter == '_'
}

fn is_invisible(letter: char) -> bool {
    BLANKS.contains(&letter) || SHAPES.get(&letter).is_some_and(|shape| shape.is_empty())
}

/// Two names look alike if they have the same shape.
fn shape(name: &str) -> String {
    let mut shape = String::new();
    for letter in name.nfd() {
        match SHAPES.get(&letter) {
            Some(other) => shape.push_str(other),
            None => shape.push(letter),
        }
    }
    shape.nfd().collect()
}

fn code_points(name: &str) -> String {
    let written = |letter: char| match letter.is_ascii() {
        true => letter.to_string(),
        false => format!("\\u{{{:04x}}}", u32::from(letter)),
    };
    name.chars().map(written).collect()
}
