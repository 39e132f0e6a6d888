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
const FUNCTIONS: &[&str] = &["unif", "ber", "bin", "hyper", "geo", "any", "max", "min", "abs", "bits", "isqrt"];
/// How the functions and draws are written.
const FORMS: &[&str] = &[
    "unif(low, high)",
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

/// Commands of other languages, and what to write for them.
const FOREIGN_COMMANDS: &[(&[&str], &str)] = &[
    (&["assert", "require"], "`assume(…)`, which halts the runs that fail it"),
    (&["float", "double"], "`real x;` at the top level"),
    (&["elif", "elsif", "elseif"], "`else if`"),
    (&["def", "fn", "func", "function", "procedure", "void"], "`proc name() { … }`"),
    (&["abort", "exit", "stop"], "`halt`"),
    (&["pass", "nop"], "`skip`"),
    (&["cost", "consume", "reward"], "`tick(…)`, or `charge(…)` for an amount that may be negative"),
    (&["do", "loop"], "`while (…) { … }` or `repeat { … } until (…)`"),
    (&["continue"], "the rest of the loop's body under an `if`"),
];

/// Functions of other languages, and what to write for them.
const FOREIGN_FUNCTIONS: &[(&[&str], &str)] = &[
    (&["unif_d", "rand", "random", "randint"], "`unif(a, b)`, which includes both ends"),
    (
        &["uniform", "unif_c"],
        "`unif(a, b)` for an integer, or `unif(0, 1000)/1000` for a `real`: no draw is continuous",
    ),
    (
        DISTRIBUTIONS,
        "a discrete draw, as certificates are exact: `bin(n, 1/2)` is near to normal, `geo(p)` to exponential",
    ),
    (&["bernoulli", "flip", "coin"], "`ber(p)`"),
    (&["binomial", "binom"], "`bin(n, p)`"),
    (&["hypergeometric"], "`hyper(population, successes, draws)`"),
    (&["geometric", "geom"], "`geo(p)`, which counts the trials from 1"),
    (&["nondet", "havoc", "choose"], "`any(a, b)` or `any()`"),
    (&["floor", "div", "idiv"], "`a div b`, which rounds down"),
    (&["mod", "rem"], "`a mod b`"),
    (&["pow"], "`a^k`"),
];

const PRISM: &str = "PRISM models are not read: write a `while` around the module's commands, each as an `if`";

/// The bytes at fault, and the cause with its fix.
type Advice = Option<(Span, String)>;

/// The error with its likely cause and fix, or as the parser gave it.
pub fn explained(text: &str, error: SyntaxError) -> ReadError {
    let advice = match error.problem {
        _ if text.lines().any(|line| line.trim() == "endmodule") => Some((error.span.clone(), PRISM.into())),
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
    match advice {
        Some((span, message)) => ReadError::new(span, Cause::Explained(message)),
        None => error.into(),
    }
}

/// A comment that took the end of the statement just before the error.
fn swallowed_division(text: &str, error: &SyntaxError) -> Advice {
    let is_just_before = |comment: &Span| match text.get(comment.start..error.span.start) {
        Some(between) => !between.trim_end().contains(['\n', '\r']),
        None => text.get(error.span.end..comment.start).is_some_and(|between| between.trim().is_empty()),
    };
    let comment = division_comments(text, Dialect::Pw).into_iter().rfind(is_just_before)?;
    let is_cut_short = matches!(error.problem, Problem::Expected(_));
    is_cut_short
        .then(|| (comment, "`//` starts a comment, which hides the rest of this line; floor division is `div`".into()))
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
            return Some((self.span.clone(), format!("{}: write `{}`", self.problem, self.form_of(name)?)));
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
        Some((self.spans[index].clone(), message.into()))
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
            Problem::Character('&') => self.at(self.culprit, "`&` is not an operator; write `&&` or `and`"),
            Problem::Character('|') => self.at(self.culprit, "`|` is not an operator; write `||` or `or`"),
            _ => None,
        }
    }

    fn missing_separator(&self) -> Advice {
        let previous = self.culprit.checked_sub(1).filter(|_| self.expects("`;`"))?;
        let gap = &self.text[self.spans[previous].end..self.spans[self.culprit].start];
        let starts_command = gap.contains(['\n', '\r']) && matches!(self.tokens[self.culprit], Token::Name(_));
        starts_command
            .then(|| self.at(previous, "a `;` is missing after this command; a new line separates nothing"))?
    }

    fn foreign_statement(&self) -> Advice {
        let word = self.leading_word()?;
        let message = match self.tokens[self.start + 1] {
            Token::Name(name) if TYPES.contains(&word) => {
                format!(
                    "variables are integers and need no declaration; remove `{word}`, and assign with `{name} := …`"
                )
            }
            Token::Name(_) if word == "var" && self.culprit == self.start => {
                "`var` declares locals, and only in a `proc`; global variables need no declaration".into()
            }
            Token::Symbol("(") if word == "for" => {
                "`for` takes no parentheses; write `for i := a to b { … }` or a `while` loop".into()
            }
            _ => format!("there is no `{word}`; write {}", replacement(FOREIGN_COMMANDS, word)?),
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
            self.at(index, format!("`{word}` is not a keyword; did you mean `{keyword}`?"))
        })
    }

    fn unknown_function(&self) -> Advice {
        let [Token::Name(name), Token::Symbol("("), ..] = self.tokens[self.culprit..] else { return None };
        let is_known = [FUNCTIONS, &["H"], KEYWORDS].iter().any(|names| names.contains(&name));
        let follows_operator = self.culprit > self.start && self.tokens[self.culprit - 1] != Token::Symbol(")");
        if is_known || !follows_operator || self.is_procedure(name) {
            return None;
        }
        let fix = match (replacement(FOREIGN_FUNCTIONS, name), nearest(name, FUNCTIONS)) {
            (Some(form), _) => format!("write {form}"),
            (None, Some(function)) => format!("did you mean `{function}`?"),
            (None, None) => "draw with `unif`, `ber`, `bin`, `geo` or `hyper`, or define a `proc`".into(),
        };
        self.at(self.culprit, format!("there is no function `{name}`; {fix}"))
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
        let message = match self.problem {
            Problem::Misplaced("a condition") => match written {
                "true" | "false" => "variables hold numbers: write 1 for `true` and 0 for `false`".into(),
                _ => format!("a condition is no number: `[{written}]` is 1 where it holds, and 0 elsewhere"),
            },
            _ if self.expects("a condition, such as `x > 0`") => {
                format!("a number is no condition: compare it, as in `{written} == 1`")
            }
            _ => return None,
        };
        Some((self.span.clone(), message))
    }

    fn foreign_operator(&self) -> Advice {
        use Token::{Name, Symbol};
        let message = match self.tokens[self.start..] {
            [Name(name), Symbol(sign @ ("+" | "-")), Symbol(again), ..]
            | [Symbol(sign @ ("+" | "-")), Symbol(again), Name(name), ..]
                if sign == again =>
            {
                let span = self.spans[self.start].start..self.spans[self.start + 2].end;
                return Some((span, format!("there is no `{sign}{sign}`; write `{name} := {name} {sign} 1`")));
            }
            [Name(name), Symbol("*"), Symbol("="), ..] => format!("there is no `*=`; write `{name} := {name} * …`"),
            [Name(name), Symbol("=" | "=="), ..] | [Name(name), Symbol("<"), Symbol("-"), ..] => {
                format!("an assignment is written with `:=`, as in `{name} := …`")
            }
            _ => match self.tokens[self.culprit.checked_sub(1)?..] {
                [Symbol("*"), Symbol("*"), ..] => "a power is written with `^`, as in `x^2`".into(),

                _ => return None,
            },
        };
        self.at(self.culprit, message)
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

fn replacement(table: &[(&[&str], &'static str)], word: &str) -> Option<&'static str> {
    let word = word.to_lowercase();
    table.iter().find(|(words, _)| words.contains(&word.as_str())).map(|(_, form)| *form)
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
