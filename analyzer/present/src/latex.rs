//! Theorems and tables for a paper. They need no package, and pdfLaTeX compiles any name in them.

use super::evidence::Evidence;
use super::formula::Reader;
use super::growth::Growth;
use super::limit::{TooLarge, within_limits};
use super::listing::Listing;
use super::notation::counted;
use super::reserved::{in_words, is_temporary};
use super::tables;
use super::theorem::{conditioning, share, translation_caveat};
use std::collections::BTreeSet;
use tickproof_algebra::terms::{Poly, Test};
use tickproof_certificate::flow::Point;
use tickproof_certificate::syntax::{Comparison, Expr, Query};
use tickproof_certificate::{Mode, Rule, Side, Step};
use tickproof_engine::is_evident;
use tickproof_readers::print::{Layout, Notation};

/// Mathematics, for use between dollar signs.
const MATH: Notation = Notation {
    layout: Layout::Typeset,
    times: r" \cdot ",
    norm: Some([r"\langle ", r" \rangle"]),
    exponent: ["^{", "}"],
    and: r" \land ",
    or: r" \lor ",
    not: r"\lnot ",
    comparison: |comparison| match comparison {
        Comparison::Less => "<",
        Comparison::AtMost => r"\le",
        Comparison::Equal => "=",
        Comparison::Unequal => r"\ne",
        Comparison::AtLeast => r"\ge",
        Comparison::Greater => ">",
    },
    number: |number| match number.is_integer() {
        true => number.to_string(),
        false => format!(r"\frac{{{}}}{{{}}}", number.numer(), number.denom()),
    },
    variable: |name| match name.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() => name.into(),
        _ => match in_words(name) {
            Some(words) => format!(r"\textsf{{{words}}}"),
            None => format!(r"\textit{{{}}}", escaped(name)),
        },
    },
    function: |name| match name {
        "max" | "min" => format!(r"\{name}"),
        _ => format!(r"\mathrm{{{name}}}"),
    },
    keyword: |word| match word {
        "<> " => r"\langle\rangle\ ".into(),
        _ if word.contains(char::is_alphabetic) => format!(r"\textbf{{{word}}}"),
        _ => escaped(word).replace(' ', r"\ "),
    },
    reference: |_| unreachable!("terms are written in full"),
    doubtful: None,
};

/// [`MATH`], with the doubtful names of one theorem spelt out.
fn notation(evidence: &Evidence) -> Notation {
    Notation { doubtful: Some(evidence.doubtful_names().clone()), ..MATH }
}

#[rustfmt::skip]
const GREEK: [(char, &str); 34] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "varepsilon"), ('ζ', "zeta"), ('η', "eta"),
    ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"), ('ν', "nu"), ('ξ', "xi"), ('π', "pi"),
    ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"), ('υ', "upsilon"), ('φ', "varphi"), ('χ', "chi"), ('ψ', "psi"),
    ('ω', "omega"), ('Γ', "Gamma"), ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"),
    ('Σ', "Sigma"), ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

/// Text as text. A character that LaTeX's basic fonts lack is written as its code point.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '<' | '>' | '|' => format!(r"\ensuremath{{{c}}}"),
        '-' => "-{}".into(),
        '–' => "--".into(),
        ' '..='~' | 'À'..='ÿ' if !"ÐðÞþ".contains(c) => c.into(),
        _ => match GREEK.iter().find(|(letter, _)| *letter == c) {
            Some((_, command)) => format!(r"\ensuremath{{\{command}}}"),
            None => format!(r"\textrm{{[U+{:04X}]}}", u32::from(c)),
        },
    };
    text.chars().map(escape).collect()
}

fn math(expression: &Expr, notation: &Notation) -> String {
    format!("${}$", notation.expression(expression))
}

const KEY: &str = r"Here $\langle e \rangle = \max(0, e)$, and $[\varphi]$ is 1 where $\varphi$ holds and 0 elsewhere.";

const FUNCTION_KEY: &str = r"A quotient by 0 is 0, and so are $H_n$, $\lfloor \log_2 n \rfloor + 1$ and $\lfloor \sqrt{n} \rfloor$ for $n \le 0$.";

/// The conventions that the formulas of these theorems follow.
fn keys(all: &[Evidence]) -> impl Iterator<Item = &'static str> {
    let has_functions = all.iter().any(|evidence| {
        let program = evidence.theorem().program();
        let mut expressions =
            program.places().flat_map(|place| program[place].operands()).chain(evidence.theorem().expressions());
        expressions.any(|expression| !expression.applications().is_empty())
    });
    [KEY].into_iter().chain(has_functions.then_some(FUNCTION_KEY))
}

/// What is bounded, and the word that links it to `the program`.
fn quantity(evidence: &Evidence) -> (String, &'static str) {
    let notation = notation(evidence);
    match evidence.theorem().query() {
        Query::Cost | Query::Infinite => ("expected cost".into(), "of"),
        Query::Terminates | Query::Diverges => ("probability of running for ever".into(), "of"),
        query @ (Query::Value(value) | Query::Mean(value)) => {
            let value = if query.is_signed() || is_evident(value) { value.clone() } else { value.clone().norm() };
            (
                format!("expected final value of {}{}", math(&value, &notation), conditioning(evidence.theorem())),
                "after",
            )
        }
        query @ (Query::NetCost | Query::Debits | Query::Credits | Query::Rejections) => {
            (super::theorem::quantity(query), "of")
        }
        Query::Faults => ("expected number of faults".into(), "of"),
        Query::Moment(order) => (format!(r"expectation of $(\textrm{{total cost}})^{{{order}}}$"), "for"),
        Query::Exponential { base, scale } => {
            (format!(r"expectation of $({base})^{{{scale} \cdot \textrm{{total cost}}}}$"), "for")
        }
        Query::Quantile { level, .. } => (format!("${}$-quantile of the total cost", share(level)), "of"),
        Query::Tail(threshold) => {
            (format!("probability of a total cost of at least {}", math(threshold, &notation)), "for")
        }
    }
}

/// What a verdict says of its quantity.
fn verdict(query: &Query) -> &'static str {
    match query {
        Query::Terminates => "0",
        Query::Diverges => "positive",
        _ => "infinite",
    }
}

/// The words that limit a theorem to some stores.
fn scope(evidence: &Evidence) -> String {
    evidence
        .theorem()
        .scope()
        .map(|scope| format!(" with ${}$", notation(evidence).condition(scope)))
        .unwrap_or_default()
}

/// One certificate's program, theorem and invariants.
pub fn theorem(evidence: &Evidence) -> Result<String, TooLarge> {
    let theorem = evidence.theorem();
    let notation = notation(evidence);
    let listing = Listing::new(evidence.principal().proved_program(), &notation);
    let bounds = match (theorem.upper().map(|upper| math(upper, &notation)), theorem.lower()) {
        (None, _) => verdict(theorem.query()).into(),
        (Some(upper), _) if theorem.is_exact() => format!("exactly {upper}"),
        (Some(upper), Some(lower)) => format!("at least {} and at most {upper}", math(lower, &notation)),
        (Some(upper), None) => format!("at most {upper}"),
    };
    let (quantity, link) = quantity(evidence);
    let mut lines = vec![
        r"\ifdefined\theorem\else\newtheorem{theorem}{Theorem}\fi".to_string(),
        r"\begin{theorem}".into(),
        format!("On every initial store{}, the worst-case {quantity} {link} the program", scope(evidence)),
        r"\begin{flushleft}\upshape".into(),
    ];
    lines.extend((1..).zip(&listing.lines).map(|(number, line)| {
        format!(r"\makebox[2em][r]{{\scriptsize {number}}}\hspace{{{}em}}${}$\par", line.depth + 1, line.text)
    }));
    lines.extend([r"\end{flushleft}".into(), format!("is {bounds}.")]);
    lines.extend(provisos(evidence));
    lines.push(r"\end{theorem}".into());
    lines.extend(keys(std::slice::from_ref(evidence)).map(String::from));
    lines.extend(parameters(evidence, &notation));
    lines.push(format!(r"The Tickproof checker accepts the certificate \textit{{{}}}.", escaped(evidence.name())));
    lines.extend(translation_caveat(evidence.certificate()).map(|caveat| escaped(&caveat)));
    lines.extend(name_notes(evidence));
    let items = within_limits(|| invariants(evidence.principal(), &listing, &notation))?;
    if !items.is_empty() {
        lines.extend(["The proof uses these invariants.".into(), r"\begin{itemize}\raggedright".into()]);
        lines.extend(items.iter().map(|item| format!(r"\item {item}")));
        lines.push(r"\end{itemize}".into());
    }
    Ok(lines.join("\n") + "\n")
}

/// The theorem's provisos. Their lines are the source's, and a listing has its own.
fn provisos(evidence: &Evidence) -> Vec<String> {
    let mut sentences = evidence.provisos();
    sentences
        .iter_mut()
        .for_each(|sentence| *sentence = escaped(&sentence.replace(" on line", " on the source's line")));
    sentences
}

/// A sentence that says which variables are no integers.
fn parameters(evidence: &Evidence, notation: &Notation) -> Option<String> {
    let parameters = &evidence.theorem().program().tree().declared.rational;
    let names: Vec<_> = parameters.iter().map(|parameter| notation.name(parameter.name())).collect();
    (!names.is_empty())
        .then(|| format!("All variables are integers but ${}$, which may be any rational.", names.join(", ")))
}

/// A sentence on each name that is spelt out.
fn name_notes(evidence: &Evidence) -> Vec<String> {
    let sentence = |note: &String| escaped(&format!("In {}, {}.", evidence.name(), note.replace('`', "")));
    evidence.doubtful_names().notes().iter().map(sentence).collect()
}

/// The loops' invariants and the procedures' summaries. One that would need the proof's own names,
/// for large terms or for draws, is of no use in a paper, and is only counted.
fn invariants(evidence: &Evidence, listing: &Listing, notation: &Notation) -> Vec<String> {
    let certificate = evidence.certificate();
    let mut reader = Reader::new(evidence);
    let program = evidence.proved_program();
    let is_loop = |step: &&Step| step.rule == Rule::Loop && listing.is_written_loop(program, step.place);
    let loops = certificate.steps.iter().filter(is_loop).map(|step| ("Loop", step));
    let summaries = certificate.summaries.iter().map(|summary| ("Procedure", &certificate.steps[summary.step.0]));
    let mut steps: Vec<_> = loops.chain(summaries).collect();
    steps.sort_by_key(|(_, step)| listing.extent(step.place).map(|lines| *lines.start()));
    let mut items = Vec::new();
    let mut supported = BTreeSet::new();
    let mut left_out = 0;
    for (kind, step) in steps {
        let subject = format!("{kind} on {}", escaped(&listing.locate(step.place)));
        if step.rule == Rule::Loop && supported.insert(step.place) {
            let support =
                certificate.support.iter().filter(|support| support.points.contains(&Point::head(step.place)));
            let facts = support.map(|support| reader.term(&support.fact));
            let facts = facts.filter(|fact| fact.as_constant().is_none() && !reader.mentions(fact, is_temporary));
            let facts: Vec<_> = facts.map(|fact| Test::new(&fact)).collect();
            match reader.writer.all_in_full(&facts) {
                Some(_) if facts.is_empty() => {}
                Some(all) => items.push(format!("{subject}, supporting invariant: ${}$.", notation.condition(&all))),
                None => left_out += 1,
            }
        }
        match invariant(step, &reader.bound(program, step), &mut reader, notation) {
            Some(invariant) => items.push(format!("{subject}, {invariant}.")),
            None => left_out += 1,
        }
    }
    for step in &certificate.steps {
        let side = if step.side == Side::Upper { "upper" } else { "lower" };
        let tables = tables::summaries(step, &reader).into_iter();
        for (place, words) in tables.filter(|(place, _)| listing.is_written_loop(program, *place)) {
            items.push(escaped(&format!("Loop on {}, {side} invariant: {words}.", listing.locate(place))));
        }
    }
    items.dedup();
    if left_out > 0 {
        let count = counted(left_out, "invariant is", "invariants are");
        items.push(format!(r"{count} left out here, and shown by \texttt{{tickproof explain}}."));
    }
    items
}

fn invariant(step: &Step, bound: &Poly, reader: &mut Reader, notation: &Notation) -> Option<String> {
    let post = reader.term(&step.post);
    let mut written = |term: &Poly| {
        let term = Some(term).filter(|term| !reader.mentions(term, is_temporary))?;
        Some(math(&reader.writer.in_full(term)?, notation))
    };
    let side = if step.side == Side::Upper { "upper" } else { "lower" };
    let purpose = match (step.mode, written(&post)?) {
        (Mode::Cost, post) if post == "$0$" => "its cost".into(),
        (Mode::Cost, post) => format!("its cost plus {post} afterwards"),
        (Mode::Value, post) => format!("the value of {post} afterwards"),
    };
    Some(format!("{side} invariant for {purpose}: {}", written(bound)?))
}

/// A `tabular` cannot break across pages, so a long table is set in parts of this many rows.
const ROWS_PER_PART: usize = 12;

const TABLE_HEAD: &str = r"\noindent\begin{tabular}{@{}p{0.3\linewidth}p{0.52\linewidth}l@{}}
\hline
Program & Bound & Class \\
\hline
";

fn row(evidence: &Evidence) -> String {
    let theorem = evidence.theorem();
    let name = escaped(evidence.name().strip_suffix(".json").unwrap_or(evidence.name()));
    let name = name.replace(r"\_", r"\_\allowbreak ");
    let dagger = if evidence.is_translated() { r"$^\dagger$" } else { "" };
    let related = |relation, bound| format!("${relation} {}$", notation(evidence).expression(bound));
    let mut lines = vec![format!("{}{}:", quantity(evidence).0, scope(evidence))];
    match theorem.upper() {
        None => lines.push(verdict(theorem.query()).into()),
        Some(upper) if theorem.is_exact() => lines.push(related("=", upper) + " (exact)"),
        Some(upper) => lines
            .extend([related(r"\le", upper)].into_iter().chain(theorem.lower().map(|lower| related(r"\ge", lower)))),
    }
    lines.extend(provisos(evidence));
    let (bounds, class) =
        (lines.join(r" \par "), theorem.upper().map_or("-".into(), |_| Growth::of(theorem).class(&MATH)));
    format!(
        r"\raggedright \textit{{{name}}}{dagger} & \raggedright {bounds} & ${class}$ \tabularnewline\noalign{{\smallskip}}"
    ) + "\n"
}

/// A table with a row for each certificate.
pub fn table(all: &[Evidence]) -> String {
    let parts = all.chunks(ROWS_PER_PART).map(|part| {
        let rows: String = part.iter().map(row).collect();
        format!("{TABLE_HEAD}{rows}\\hline\n\\end{{tabular}}\\par\\smallskip")
    });
    let notes = [
        r"\noindent Each row bounds the worst case of the quantity that it names.",
        "The Tickproof checker accepts each bound for every initial store, and $n$ in a class is the largest input.",
        "A class holds the parameters fixed.",
    ];
    let translated = all.iter().any(Evidence::is_translated);
    let caveat = r"$^\dagger$The bound is about a translation of the program, and the translation is not checked.";
    let notes = notes.into_iter().chain(keys(all)).chain(translated.then_some(caveat)).map(String::from);
    parts.chain(notes).chain(all.iter().flat_map(name_notes)).map(|line| line + "\n").collect()
}

/// A whole document around a theorem or a table.
pub fn standalone(body: &str) -> String {
    format!("\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n")
}
