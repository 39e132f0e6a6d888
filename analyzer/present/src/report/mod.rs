//! One self-contained HTML page about a certificate. It has no script and loads nothing.

mod chart;
mod html;
mod index;
mod mathml;
mod series;
mod source;
mod statement;
mod sweep;
mod tail;

pub(crate) use index::index;
pub use sweep::Sweep;

use super::evidence::Evidence;
use super::explanation::{ANNOTATION_KEY, ARGUMENT_KEY, Argument, Explanation, Row, RowKind, Section, method};
use super::invariants::annotations;
use super::limit::{TooLarge, within_limits};
use super::notation::counted;
use super::{symbols, theorem};
use html::{Html, element, text};
use series::Series;
use tickproof_certificate::syntax::{Query, lines};

/// The report, as one HTML page that needs no other file.
pub fn page(evidence: &Evidence, sweep: &Sweep, seed: u64) -> Result<String, TooLarge> {
    // A theorem about one store has no curve.
    let has_curve = evidence.theorem().upper().is_some()
        && evidence.theorem().scope().is_none()
        && !matches!(evidence.theorem().query(), Query::Quantile { .. });
    let plot = if has_curve { plot(&Series::sample(evidence, sweep, seed)) } else { Html::default() };
    let theorem = evidence.theorem();
    let overview = element("div class=\"overview\"", [plot, program(evidence.principal())?]);
    let (statement, rest) = (statement(evidence), Html::from([overview, proof(evidence)?]));
    let defined = statement.words();
    let others: Vec<_> =
        symbols::definitions(&rest.words()).into_iter().filter(|it| !defined.contains(&text(it).to_string())).collect();
    let key = (!others.is_empty()).then(|| [element("h2", text("Other symbols")), paragraph(&others.join(" "))].into());
    let title = format!("{}: {}", evidence.title(), theorem::headline(theorem));
    Ok(evidence.doubtful_names().spell(&html::document(&title, [statement, rest, key.unwrap_or_default()].into())))
}

fn paragraph(words: &str) -> Html {
    element("p", text(words))
}

fn preformatted(program: &str) -> Html {
    element("pre", lines(program.trim_end()).flat_map(|line| [text(line), Html::LINE_END]).collect::<Html>())
}

fn fold(summary: &str, content: impl Into<Html>) -> Html {
    element("details", [element("summary", text(summary)), content.into()])
}

fn statement(evidence: &Evidence) -> Html {
    let theorem = evidence.theorem();
    let warning = |warning| element("p class=\"warning\"", text(&format!("Warning: {warning}.")));
    let caveat = theorem::translation_caveat(evidence.certificate());
    let further = theorem::further(theorem).map(|part| statement::bounds(part, "further"));
    let bounds: Html = [statement::bounds(theorem, "bound")].into_iter().chain(further).collect();
    let class = theorem::class(theorem).map(|class| format!("The bound is of {class}."));
    let key: Vec<_> = symbols::definitions(&bounds.words()).into_iter().chain(class.as_deref()).collect();
    let parts = [
        element("h2", text("Theorem")),
        paragraph(theorem::scope(theorem)),
        bounds,
        evidence.provisos().iter().map(|proviso| paragraph(proviso)).collect(),
        paragraph(&key.join(" ")),
        evidence.warnings().into_iter().map(warning).collect(),
        caveat.map(|caveat| element("p class=\"caveat\"", text(&caveat))).unwrap_or_default(),
    ];
    element("section id=\"theorem\"", parts)
}

fn program(evidence: &Evidence) -> Result<Html, TooLarge> {
    const KEYS: [(&str, &str); 2] = [
        ("invariant", "An invariant bounds what is still to come, on the stores with which runs reach its loop."),
        ("summary", "A summary bounds what a call adds, in terms of its arguments."),
    ];
    let certificate = evidence.certificate();
    let other_text = match &certificate.original {
        None => Html::default(),
        Some(_) if evidence.follows_from_original() => {
            fold("The .pw text that the theorem is about", preformatted(&certificate.program))
        }
        Some(original) => fold("The original: recorded, not verified", preformatted(&original.text)),
    };
    let annotations = annotations(evidence)?;
    let keys = KEYS.iter().filter(|(label, _)| annotations.iter().any(|annotation| annotation.label == *label));
    let key = keys.map(|(_, key)| element("p class=\"key\"", text(key))).collect();
    let parts = [element("h2", text("Program")), source::listing(evidence, &annotations), key, other_text];
    Ok(element("section id=\"source\"", parts))
}

fn proof(evidence: &Evidence) -> Result<Html, TooLarge> {
    let all = || evidence.premises().iter().chain([evidence]);
    let verdict = format!(
        "The checker accepted this certificate: it verified {} and {} in exact arithmetic.",
        counted(all().map(|proof| proof.certificate().steps.len()).sum(), "step", "steps"),
        counted(all().map(|proof| proof.audit().inequalities.len()).sum(), "inequality", "inequalities"),
    );
    let advice = [
        text("This page is not itself evidence. To repeat the check, run "),
        element("code", text("tickproof-check")),
        text(" on the certificate."),
    ];
    let parts = [
        element("h2", text("Proof")),
        element("p class=\"verdict\"", text(&verdict)),
        element("p", advice),
        explained(evidence, "details id=\"derivation\"")?,
        evidence.premises().iter().map(premise).collect::<Result<_, _>>()?,
    ];
    Ok(element("section id=\"proof\"", parts))
}

/// The annotated program, and the derivation in an element with this tag.
fn explained(evidence: &Evidence, tag: &str) -> Result<Html, TooLarge> {
    let explanation = within_limits(|| Explanation::new(evidence))?;
    let method = method(evidence).map(|method| paragraph(&method)).unwrap_or_default();
    Ok([method, annotated(&explanation), element(tag, derivation(&explanation))].into())
}

fn premise(premise: &Evidence) -> Result<Html, TooLarge> {
    Ok(fold(&theorem::bounds(premise.theorem()).join(" "), explained(premise, "details")?))
}

fn row(row: &Row) -> Html {
    let (class, number) = match row.kind {
        RowKind::Code(number) => ("code", number.to_string()),
        RowKind::Expectation => ("expectation", String::new()),
        RowKind::Invariant => ("invariant", String::new()),
    };
    let cells = [element("span class=\"number\"", text(&number)), indented(row.depth, &row.text)];
    element(&format!("div class=\"{class}\""), cells)
}

fn indented(depth: usize, line: &str) -> Html {
    element(&format!("div style=\"padding-left:min({}ch,40%)\"", 2 * depth), text(line))
}

fn list(items: &[String]) -> Html {
    element("ul", items.iter().map(|item| element("li", text(item))).collect::<Html>())
}

fn annotated(explanation: &Explanation) -> Html {
    let threads = match &explanation.threads[..] {
        [_] => Html::default(),
        few @ [_, _] => list(few),
        many => fold(&format!("What the labels (1) to ({}) stand for", many.len()), list(many)),
    };
    let listing = element("div class=\"listing\"", explanation.rows.iter().map(row).collect::<Html>());
    fold("Annotated program", [paragraph(ANNOTATION_KEY), threads, listing])
}

fn argument(argument: &Argument) -> Html {
    let lines: Html = argument.lines().iter().map(|(depth, line)| indented(*depth, line)).collect();
    [element("h3", text(&argument.title)), element("div class=\"argument\"", lines)].into()
}

fn section(Section { title, steps, arguments }: &Section) -> Html {
    let judgements: Html = steps
        .iter()
        .flat_map(|step| [element("dt", text(&step.label)), element("dd", text(&step.statement))])
        .collect();
    let judgements =
        (!steps.is_empty()).then(|| fold(&counted(steps.len(), "step", "steps"), element("dl", judgements)));
    let summary = format!("{title}: {}", counted(arguments.len(), "inequality", "inequalities"));
    fold(&summary, arguments.iter().map(argument).chain(judgements).collect::<Html>())
}

fn derivation(explanation: &Explanation) -> Html {
    const STEP_KEY: &str = "In a step, ect[C](f) is the expected cost of C plus the expected f afterwards, \
                            and evt[C](f) is the expected f alone.";
    let definitions = &explanation.definitions;
    let parts = [
        element("summary", text("Derivation")),
        paragraph(&format!("{ARGUMENT_KEY} {STEP_KEY}")),
        explanation.sections.iter().map(section).collect(),
        if definitions.is_empty() { Html::default() } else { fold("Named terms", list(definitions)) },
        explanation.omitted().map(|omitted| paragraph(&omitted)).unwrap_or_default(),
    ];
    parts.into()
}

fn plot(series: &Series) -> Html {
    let cells =
        |tag, row: Vec<String>| element("tr", row.iter().map(|cell| element(tag, text(cell))).collect::<Html>());
    let rows: Html = series
        .table()
        .into_iter()
        .enumerate()
        .map(|(index, row)| cells(if index == 0 { "th" } else { "td" }, row))
        .collect();
    let caption = format!("{} This plot is an illustration, and not part of the proof.", series.caption());
    let parts = [
        element("h2", text("The bound against sampled runs")),
        element("figure", [chart::chart(series), element("figcaption", text(&caption))]),
        fold(
            "How it was sampled",
            [paragraph(&series.method()), element("div class=\"wide\"", element("table", rows))],
        ),
    ];
    element("section id=\"plot\"", parts)
}
