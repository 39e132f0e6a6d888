//! A table of results.

use super::notation::{MATH, escaped, keys, notation};
use super::statement::{assumed, name_notes, number, provisos, quantity, verdict, worst_case};
use crate::growth::Growth;
use crate::results::{Proved, Row};
use crate::theorem::{Statement, class, further};
use crate::values::Values;
use tickproof_algebra::evaluation::Direction;
use tickproof_checker::Verified;
use tickproof_readers::print::Notation;

/// Each row is a `tabular` of its own, as a page cannot break inside one.
const BEGIN: &str = r"\noindent\begin{tabular}{@{}p{0.17\linewidth}@{\hspace{0.02\linewidth}}p{0.2\linewidth}@{\hspace{0.02\linewidth}}p{0.44\linewidth}@{\hspace{0.02\linewidth}}p{0.125\linewidth}@{}}";
const RULE: &str = "\\hrule\\smallskip\n";
/// Of more values than this, only the first and the last are shown.
const MOST_VALUES: usize = 12;

fn line(cells: [&str; 4]) -> String {
    let cells = cells.map(|cell| format!(r"\raggedright {cell}"));
    format!("{BEGIN}\n{} \\tabularnewline\n\\end{{tabular}}\\par\\smallskip\n", cells.join(" & "))
}

/// The bounds, a paragraph for each case, so that a long one can break.
fn bounds(theorem: &Verified, statement: &Statement, notation: &Notation) -> Vec<String> {
    let mut lines = Vec::from_iter(statement.bounds.is_empty().then(|| verdict(theorem.query()).to_string()));
    for (relation, pieces) in &statement.bounds {
        lines.extend(pieces.iter().map(|piece| {
            let case = piece.condition.iter().map(|condition| format!(r" \ if~${}$", notation.condition(condition)));
            format!(
                "${} {}${}",
                (notation.comparison)(*relation),
                notation.expression(&piece.value),
                case.collect::<String>()
            )
        }));
    }
    lines
}

fn value(values: &Values, notation: &Notation) -> Option<String> {
    let upper = number(values.upper.as_ref()?, Direction::Up);
    let range = match values.lower.as_ref().map(|lower| number(lower, Direction::Down)) {
        Some(lower) if lower == upper => format!("${upper}$"),
        Some(_) if values.is_exact() => format!(r"$\approx {upper}$"),
        Some(lower) => format!("from ${lower}$ to ${upper}$"),
        None => format!("at most ${upper}$"),
    };
    let settings =
        values.store.iter().map(|(variable, value)| format!("${} = {value}$", notation.name(variable.name())));
    let store = settings.reduce(|first, next| format!("{first}, {next}")).unwrap_or("the zero state".into());
    Some(format!("at {store}: {range}"))
}

fn proved_line(name: &str, Proved { evidence, values }: &Proved) -> String {
    let (theorem, notation) = (evidence.theorem(), &notation(evidence));
    let statement = Statement::of(theorem);
    let mut lines = Vec::from_iter(assumed(evidence, &statement).map(|assumed| format!("where ${assumed}$:")));
    lines.extend(bounds(theorem, &statement, notation));
    for part in further(theorem).filter(|_| theorem.upper().is_none()) {
        let statement = Statement::of(part);
        lines.extend(assumed(evidence, &statement).map(|assumed| format!("where ${assumed}$:")));
        lines.extend(bounds(part, &statement, notation));
    }
    let mut values: Vec<_> = values.iter().filter_map(|(_, values)| value(values, notation)).collect();
    if values.len() > MOST_VALUES {
        values.splice(1..values.len() - 1, [r"\dots".into()]);
    }
    lines.extend(values.into_iter().chain(provisos(evidence)));
    let dagger = if evidence.is_translated() { r"$^\dagger$" } else { "" };
    let class = class(theorem).map(|_| Growth::of(theorem).class(&MATH)).filter(|class| class.starts_with('O'));
    let class = class.map(|class| format!("${class}$")).unwrap_or_default();
    let quantity = format!("{}{}", worst_case(evidence), quantity(evidence).0.trim_end_matches(','));
    line([&format!("{name}{dagger}"), &quantity, &lines.join(r" \par "), &class])
}

/// A table with a row for each result, whether or not it has a theorem.
pub fn table(rows: &[&Row]) -> String {
    let lines = rows.iter().map(|row| {
        let name = escaped(&row.name).replace(r"\_", r"\_\allowbreak ");
        match &row.result {
            Ok(proved) => proved_line(&name, proved),
            Err(reason) => line([&name, "", &format!(r"\textit{{{}}}", escaped(reason)), ""]),
        }
    });
    let head = line(["Result", "Quantity", "Bound", "Class"]);
    let all: Vec<_> = rows.iter().flat_map(|row| &row.result).map(|proved| &proved.evidence).collect();
    let notes = [
        r"\noindent The Tickproof checker accepts each bound for every initial store that its row admits. Decimals are rounded outwards.",
        "In a class, $n$ is the largest input, and the parameters are held fixed.",
    ];
    let translated = all.iter().any(|evidence| evidence.is_translated());
    let caveat = r"$^\dagger$The bound is about a translation of the program, and the translation is not checked.";
    let notes = notes.into_iter().chain(keys(&all)).chain(translated.then_some(caveat)).map(String::from);
    let notes: String =
        notes.chain(all.iter().flat_map(|evidence| name_notes(evidence))).map(|line| line + "\n").collect();
    format!("\\par{{\\small\\relpenalty=10000\n{RULE}{head}{RULE}{}{RULE}{notes}\\par}}\n", lines.collect::<String>())
}
