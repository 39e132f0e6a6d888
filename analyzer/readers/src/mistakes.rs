//! Saying what a `.pw` syntax error was probably meant to be, from the text around it.

use super::error::{Cause, ReadError};
use super::text::{Token, division_comments, pw_tokens};
use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::{Problem, Span, SyntaxError};

const KEYWORDS: &[&str] = &[
    "while",
    "if",
    "else",
    "tick",
    "assume",
    "skip",
    "halt",
    "proc",
    "var",
    "invariant",
    "for",
    "break",
    "return",
    "param",
    "charge",
    "observe",
    "repeat",
];
const FUNCTIONS: &[&str] =
    &["unif", "uniform", "ber", "bin", "hyper", "geo", "any", "max", "min", "abs", "bits", "isqrt"];
/// How the functions and draws are written.
const FORMS: &[&str] = &[
    "unif(low, high)",
    "uniform(low, high)",
    "ber(p)",
    "hyper(population, successes, draws)",
    "geo(p)",
    "any(low, high)",
    "max(a, b)",
    "min(a, b)",
    "abs(a)",
    "H(n)",
    "bits(n)",
    "isqrt(n)",
];
const TYPES: &[&str] = &["int", "nat", "bool", "long", "unsigned", "let"];
const DISTRIBUTIONS: &[&str] = &["normal", "gauss", "gaussian", "exponential", "poisson", "laplace", "gamma", "beta"];

/// Words of other languages, what to write for them, and the word to put in their place if that is all it takes.
type Foreign = &'static [(&'static [&'static str], &'static str, Option<&'static str>)];

const FOREIGN_COMMANDS: Foreign = &[
    (&["assert", "require"], "`assume(…)`, which halts the runs that fail it", Some("assume")),
    (&["float", "double"], "`real x;` at the top level", Some("real")),
    (&["elif", "elsif", "elseif"], "`else if`", Some("else if")),
    (&["def", "fn", "func", "function", "procedure", "void"], "`proc name() { … }`", Some("proc")),
    (&["abort", "exit", "stop"], "`halt`", Some("halt")),
    (&["pass", "nop"], "`skip`", Some("skip")),
    (&["cost", "consume", "reward"], "`tick(…)`, or `charge(…)` for an amount that may be negative", Some("tick")),
    (&["do", "loop"], "`while (…) { … }` or `repeat { … } until (…)`", None),
    (&["continue"], "the rest of the loop's body under an `if`", None),
];

const FOREIGN_FUNCTIONS: Foreign = &[
    (&["unif_d", "rand", "random", "randint"], "`unif(a, b)`, which includes both ends", Some("unif")),
    (&["unif_c"], "`uniform(a, b)`", Some("uniform")),
    (
        DISTRIBUTIONS,
        "`uniform(a, b)` or a discrete draw, as certificates are exact: `bin(n, 1/2)` is near to normal, `geo(p)` to exponential",
        None,
    ),
    (&["bernoulli", "flip", "coin"], "`ber(p)`", Some("ber")),
    (&["binomial", "binom"], "`bin(n, p)`", Some("bin")),
    (&["hypergeometric"], "`hyper(population, successes, draws)`", Some("hyper")),
    (&["geometric", "geom"], "`geo(p)`, which counts the trials from 1", Some("geo")),
    (&["nondet", "havoc", "choose"], "`any(a, b)` or `any()`", Some("any")),
    (&["floor", "div", "idiv"], "`a div b`, which rounds down", None),
    (&["mod", "rem"], "`a mod b`", None),
    (&["pow"], "`a^k`", None),
];

const PRISM: &str = "PRISM models are not read: write a `while` around the module's commands, each as an `if`";

/// The error with its cause and its fix, if those are recognised.
type Advice = Option<ReadError>;

fn advice(span: Span, message: impl Into<String>) -> ReadError {
    ReadError::new(span, Cause::Explained(message.into()))
}

/// The error with its likely cause and fix, or as the parser gave it.
pub fn explained(text: &str, error: SyntaxError) -> ReadError {
    let explained = match error.problem {
        _ if text.lines().any(|line| line.trim() == "endmodule") => Some(advice(error.span.clone(), PRISM)),
        // The parser names the cause and the fix of these.
        Problem::Limit(_)
        | Problem::StrayBreak
        | Problem::StrayReturn
        | Problem::AssignedParameter(_)
        | Problem::AssignedConstant(_)
        | Problem::LateLocal(_)
        | Problem::Chain
        | Problem::ArrayEnds
        | Problem::UnknownArray(_)
        | Problem::WholeArray(_)
        | Problem::IntegerArgument(_)
        | Problem::Irrational(..)
        | Problem::BuiltIn(_) => None,

        Problem::Division | Problem::Fractional(_) => Scene::of(text, &error).and_then(|scene| scene.unknown_callee()),
        _ => swallowed_division(text, &error).or_else(|| Scene::of(text, &error)?.advice()),
    };
    explained.unwrap_or_else(|| as_parsed(text, error))
}

/// The parser's own error, with the edit that it names.
fn as_parsed(text: &str, error: SyntaxError) -> ReadError {
    let only = |sought: &str| match Vec::from_iter(text[error.span.clone()].match_indices(sought))[..] {
        [(offset, _)] => Some(error.span.start + offset..error.span.start + offset + sought.len()),
        _ => None,
    };
    let fix = match error.problem {
        Problem::Division => only("/").map(|slash| (slash, " div ")),
        Problem::NegativeTick => {
            text[..error.span.end].rfind("tick").map(|start| (start..start + "tick".len(), "charge"))
        }
        _ => None,
    };
    fix.into_iter().fold(error.into(), |error, (span, text)| error.mended(span, text))
}

/// A comment that took the end of the statement just before the error.
fn swallowed_division(text: &str, error: &SyntaxError) -> Advice {
    let is_just_before = |comment: &Span| match text.get(comment.start..error.span.start) {
        Some(between) => !between.trim_end().contains(['\n', '\r']),
        None => text.get(error.span.end..comment.start).is_some_and(|between| between.trim().is_empty()),
    };
    let comment = division_comments(text, Dialect::Pw).into_iter().rfind(is_just_before)?;
    let is_cut_short = matches!(error.problem, Problem::Expected(_));
    let message = "`//` starts a comment, which hides the rest of this line; floor division is `div`";
    is_cut_short.then(|| advice(comment.clone(), message).mended(comment.start..comment.start + 2, "div"))
}

/// The tokens around an error.
struct Scene<'t> {
    text: &'t str,
    problem: &'t Problem,
    span: &'t Span,
    tokens: Vec<Token<'t>>,
    spans: Vec<Span>,
    /// The first token of the statement.
    start: usize,
    /// The token at which the parser stopped.
    culprit: usize,
}

impl<'t> Scene<'t> {
    fn of(text: &'t str, error: &'t SyntaxError) -> Option<Self> {
        let code = pw_tokens(text).ok()?.into_iter().filter(|(token, _)| !matches!(token, Token::Line(_)));
        let (tokens, spans): (Vec<_>, Vec<Span>) = code.unzip();
        let culprit = spans.iter().position(|span| span.end > error.span.start).unwrap_or(spans.len() - 1);
        let separator = tokens[..culprit].iter().rposition(|token| matches!(token, Token::Symbol(";" | "{" | "}")));
        let start = separator.map_or(0, |separator| separator + 1);
        Some(Scene { text, problem: &error.problem, span: &error.span, tokens, spans, start, culprit })
    }

    fn advice(&self) -> Advice {
        if let Problem::Arity { name, .. } = self.problem {
            return Some(advice(self.span.clone(), format!("{}: write `{}`", self.problem, self.form_of(name)?)));
        }
        self.stray_symbol()
            .or_else(|| self.missing_separator())
            .or_else(|| self.foreign_statement())
            .or_else(|| self.misspelt_keyword())
            .or_else(|| self.unknown_function())
            .or_else(|| self.unknown_callee())
            .or_else(|| self.boolean_invariant())
            .or_else(|| self.truth_value())
            .or_else(|| self.foreign_operator())
            .or_else(|| self.missing_brackets())
    }

    fn at(&self, index: usize, message: impl Into<String>) -> Advice {
        Some(advice(self.spans[index].clone(), message))
    }

    /// The same, where this word in the token's place mends it.
    fn replacing(&self, index: usize, message: impl Into<String>, word: Option<&str>) -> Advice {
        Some(word.into_iter().fold(self.at(index, message)?, ReadError::replaced_by))
    }

    /// The bytes from one token to another.
    fn between(&self, first: usize, last: usize) -> Span {
        self.spans[first].start..self.spans[last].end
    }

    fn expects(&self, what: &str) -> bool {
        matches!(self.problem, Problem::Expected(expected) if expected == what)
    }

    fn is_procedure(&self, name: &str) -> bool {
        self.tokens.windows(2).any(|pair| pair == [Token::Name("proc"), Token::Name(name)])
    }

    /// A procedure's name and parameters as they are declared, or the form of a function.
    fn form_of(&self, name: &str) -> Option<String> {
        let Some(head) = self.tokens.windows(2).position(|pair| pair == [Token::Name("proc"), Token::Name(name)])
        else {
            return FORMS.iter().find(|form| form.split('(').next() == Some(name)).map(|form| form.to_string());
        };
        let inside = self.tokens[head + 2..].iter().take_while(|token| **token != Token::Symbol(")"));
        let parameters = inside.filter_map(|token| if let Token::Name(name) = token { Some(*name) } else { None });
        Some(format!("{name}({})", parameters.collect::<Vec<_>>().join(", ")))
    }

    /// The word that starts the statement, unless it is assigned or is a procedure's name.
    fn leading_word(&self) -> Option<&'t str> {
        match self.tokens[self.start..] {
            [Token::Name(_), Token::Symbol(":=" | "=" | "+=" | "-=" | "+" | "-" | "*" | "<" | ":"), ..] => None,
            [Token::Name(word), ..] if !self.is_procedure(word) => Some(word),
            _ => None,
        }
    }

    fn stray_symbol(&self) -> Advice {
        match self.problem {
            Problem::Character('&') => {
                self.replacing(self.culprit, "`&` is not an operator; write `&&` or `and`", Some("&&"))
            }
            Problem::Character('|') => {
                self.replacing(self.culprit, "`|` is not an operator; write `||` or `or`", Some("||"))
            }
            _ => None,
        }
    }

    fn missing_separator(&self) -> Advice {
        let previous = self.culprit.checked_sub(1).filter(|_| self.expects("`;`"))?;
        let gap = &self.text[self.spans[previous].end..self.spans[self.culprit].start];
        let starts_command = gap.contains(['\n', '\r']) && matches!(self.tokens[self.culprit], Token::Name(_));
        let (error, end) = (
            self.at(previous, "a `;` is missing after this command; a new line separates nothing")?,
            self.spans[previous].end,
        );
        starts_command.then(|| error.mended(end..end, ";"))
    }

    fn foreign_statement(&self) -> Advice {
        let word = self.leading_word()?;
        let message = match self.tokens[self.start + 1] {
            Token::Name(name) if TYPES.contains(&word) => {
                let message = format!(
                    "variables are integers and need no declaration; remove `{word}`, and assign with `{name} := …`"
                );
                let declaration = self.spans[self.start].start..self.spans[self.start + 1].start;
                return Some(self.at(self.start, message)?.mended(declaration, ""));
            }
            Token::Name(_) if word == "var" && self.culprit == self.start => {
                "`var` declares locals, and only in a `proc`; global variables need no declaration"
            }
            Token::Symbol("(") if word == "for" => {
                "`for` takes no parentheses; write `for i := a to b { … }` or a `while` loop"
            }
            _ => {
                let (form, own) = replacement(FOREIGN_COMMANDS, word)?;
                return self.replacing(self.start, format!("there is no `{word}`; write {form}"), own);
            }
        };
        self.at(self.start, message)
    }

    fn misspelt_keyword(&self) -> Advice {
        let leading = self.leading_word().map(|word| (self.start, word));
        let before_body = match self.tokens[self.culprit] {
            Token::Name(word) if self.expects("`{`") && word.len() > "while".len() => Some((self.culprit, word)),
            _ => None,
        };
        leading.into_iter().chain(before_body).find_map(|(index, word)| {
            let keyword = nearest(word, KEYWORDS)?;
            self.replacing(index, format!("`{word}` is not a keyword; did you mean `{keyword}`?"), Some(keyword))
        })
    }

    fn unknown_function(&self) -> Advice {
        let [Token::Name(name), Token::Symbol("("), ..] = self.tokens[self.culprit..] else { return None };
        let is_known = [FUNCTIONS, &["H"], KEYWORDS].iter().any(|names| names.contains(&name));
        let follows_operator = self.culprit > self.start && self.tokens[self.culprit - 1] != Token::Symbol(")");
        if is_known || !follows_operator || self.is_procedure(name) {
            return None;
        }
        let (fix, own) = match (replacement(FOREIGN_FUNCTIONS, name), nearest(name, FUNCTIONS)) {
            (Some((form, own)), _) => (format!("write {form}"), own),
            (None, Some(function)) => (format!("did you mean `{function}`?"), Some(function)),
            (None, None) => ("draw with `unif`, `ber`, `bin`, `geo` or `hyper`, or define a `proc`".into(), None),
        };
        self.replacing(self.culprit, format!("there is no function `{name}`; {fix}"), own)
    }

    /// The parser takes `x := bernoulli(1/2)` for a call, and blames the fraction.
    fn unknown_callee(&self) -> Advice {
        let [Token::Name(_), Token::Symbol(":="), ..] = self.tokens[self.start..] else { return None };
        Scene { culprit: self.start + 2, tokens: self.tokens.clone(), spans: self.spans.clone(), ..*self }
            .unknown_function()
    }

    fn boolean_invariant(&self) -> Advice {
        let keyword = (self.start..self.culprit).find(|index| self.tokens[*index] == Token::Name("invariant"))?;
        let is_condition = matches!(self.problem, Problem::Misplaced("a condition"))
            || self.expects("`{`") && self.tokens[self.culprit].is_comparison();
        let message = "`invariant` takes a bound on the cost, such as `2*max(0, x)`, and not a condition; \
                       facts are inferred, and `while [x >= 0] (…)` assumes one";
        is_condition.then(|| self.at(keyword, message))?
    }

    /// A number where a condition belongs, or the other way round.
    fn truth_value(&self) -> Advice {
        let written = &self.text[self.span.clone()];
        let (message, meant) = match self.problem {
            Problem::Misplaced("a condition") => match written {
                "true" | "false" => (
                    "variables hold numbers: write 1 for `true` and 0 for `false`".into(),
                    u8::from(written == "true").to_string(),
                ),
                _ => (
                    format!("a condition is no number: `[{written}]` is 1 where it holds, and 0 elsewhere"),
                    format!("[{written}]"),
                ),
            },
            _ if self.expects("a condition, such as `x > 0`") => {
                (format!("a number is no condition: compare it, as in `{written} == 1`"), format!("{written} == 1"))
            }
            _ => return None,
        };
        Some(advice(self.span.clone(), message).replaced_by(meant))
    }

    fn foreign_operator(&self) -> Advice {
        use Token::{Name, Symbol};
        let (message, operator, meant) = match self.tokens[self.start..] {
            [Name(name), Symbol(sign @ ("+" | "-")), Symbol(again), ..]
            | [Symbol(sign @ ("+" | "-")), Symbol(again), Name(name), ..]
                if sign == again =>
            {
                let meant = format!("{name} := {name} {sign} 1");
                let message = format!("there is no `{sign}{sign}`; write `{meant}`");
                return Some(advice(self.between(self.start, self.start + 2), message).replaced_by(meant));
            }
            [Name(name), Symbol("*"), Symbol("="), ..] => {
                return self.at(self.culprit, format!("there is no `*=`; write `{name} := {name} * …`"));
            }
            [Name(name), first @ Symbol("=" | "=="), ..] | [Name(name), first @ Symbol("<"), Symbol("-"), ..] => {
                let operator = self.between(self.start + 1, self.start + 1 + usize::from(first == Symbol("<")));
                (format!("an assignment is written with `:=`, as in `{name} := …`"), operator, ":=")
            }
            _ => match self.tokens[self.culprit.checked_sub(1)?..] {
                [Symbol("*"), Symbol("*"), ..] => (
                    "a power is written with `^`, as in `x^2`".into(),
                    self.between(self.culprit - 1, self.culprit),
                    "^",
                ),
                _ => return None,
            },
        };
        Some(self.at(self.culprit, message)?.mended(operator, meant))
    }

    fn missing_brackets(&self) -> Advice {
        let word = self.leading_word()?;
        let message = match word {
            "while" | "if" | "tick" | "assume" if self.expects("`(`") => {
                format!("`{word}` needs parentheses, as in `{word} (…)`")
            }
            "while" | "if" | "else" if self.expects("`{`") => {
                format!("the body of `{word}` needs braces, even around one command: `{{ … }}`")
            }
            "else" if self.culprit == self.start => "this `else` follows no `if`; remove any `;` before it".into(),
            _ => return None,
        };
        self.at(self.culprit, message)
    }
}

fn replacement(table: Foreign, word: &str) -> Option<(&'static str, Option<&'static str>)> {
    let word = word.to_lowercase();
    table.iter().find(|(words, ..)| words.contains(&word.as_str())).map(|(_, form, own)| (*form, *own))
}

/// The known word that this one misspells: in case, or by one slip, or by two if it is long.
fn nearest(word: &str, known: &[&'static str]) -> Option<&'static str> {
    if known.contains(&word) {
        return None;
    }
    let allowed = match word.chars().count() {
        0..=2 => 0,
        3..=6 => 1,
        _ => 2,
    };
    let slips = |known: &&str| strsim::osa_distance(&word.to_lowercase(), known);
    known.iter().copied().min_by_key(slips).filter(|known| slips(known) <= allowed)
}
