//! One self-contained HTML page about a certificate. It has no script and loads nothing.

mod chart;
mod html;
mod series;
mod source;
mod sweep;
mod tail;

pub use sweep::Sweep;

use super::evidence::Evidence;
use super::explanation::{ANNOTATION_KEY, ARGUMENT_KEY, Argument, Explanation, Row, RowKind, Section, method};
use super::limit::{TooLarge, within_limits};
use super::notation::counted;
use super::theorem;
use html::{Html, element, text};
use series::Series;
use tickproof_certificate::Rule;
use tickproof_certificate::syntax::{Query, lines};

const STYLE: &str = include_str!("style.css");

/// The report, as one HTML page that needs no other file.
pub fn page(evidence: &Evidence, sweep: &Sweep, seed: u64) -> Result<String, TooLarge> {
    // A theorem about one store has no curve.
    let has_curve = evidence.theorem().upper().is_some()
        && evidence.theorem().scope().is_none()
        && !matches!(evidence.theorem().query(), Query::Quantile { .. });
    let plot = if has_curve { plot(&Series::sample(evidence, sweep, seed)) } else { Html::default() };
    let overview = [plot, within_limits(|| program(evidence.principal()))?];
    let body = [
        element("h1", text(evidence.name())),
        statement(evidence),
        element("div class=\"overview\"", overview),
        proof(evidence)?,
        element("footer", text(&format!("Written by tickproof {}.", env!("CARGO_PKG_VERSION")))),
    ];
    let page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         {}<style>\n{STYLE}</style>\n</head>\n<body>\n{}</body>\n</html>\n",
        element("title", text(&format!("{}: Tickproof report", evidence.name()))),
        element("main", body),
    );
    Ok(evidence.doubtful_names().spell(&page))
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
    const NOTATION: &str = "⟨e⟩ is max(0, e), and [φ] is 1 where φ holds and 0 elsewhere.";
    let theorem = evidence.theorem();
    let warning = |warning| element("p class=\"warning\"", text(&format!("Warning: {warning}.")));
    let caveat = theorem::translation_caveat(evidence.certificate());
    let parts = [
        element("h2", text("Theorem")),
        paragraph(theorem::SCOPE),
        theorem::bounds(theorem).iter().map(|bound| element("p class=\"bound\"", text(bound))).collect(),
        theorem::at_stores(theorem).iter().map(|line| paragraph(line)).collect(),
        evidence.provisos().iter().map(|proviso| paragraph(proviso)).collect(),
        paragraph(
            &theorem::class(theorem).map_or(NOTATION.into(), |class| format!("{NOTATION} The bound is of {class}.")),
        ),
        evidence.warnings().into_iter().map(warning).collect(),
        caveat.map(|caveat| element("p class=\"caveat\"", text(&caveat))).unwrap_or_default(),
    ];
    element("section id=\"theorem\"", parts)
}

fn program(evidence: &Evidence) -> Html {
    const KEY: &str = "An invariant bounds what is still to come, on the stores with which runs reach its loop.";
    let certificate = evidence.certificate();
    let other_text = match &certificate.original {
        None => Html::default(),
        Some(_) if evidence.follows_from_original() => {
            fold("The .pw text that the theorem is about", preformatted(&certificate.program))
        }
        Some(original) => fold("The original: recorded, not verified", preformatted(&original.text)),
    };
    let has_loops = certificate.steps.iter().any(|step| matches!(step.rule, Rule::Loop | Rule::Table));
    let key = if has_loops { element("p class=\"key\"", text(KEY)) } else { Html::default() };
    element("section id=\"source\"", [element("h2", text("Program")), source::listing(evidence), key, other_text])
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
    Ok(fold(&theorem::bounds(premise.theorem()).join("; "), explained(premise, "details")?))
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
