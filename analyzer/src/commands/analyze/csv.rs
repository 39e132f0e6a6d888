//! The rows of `--csv`: one for each program and store.

use crate::answers::finding::Finding;
use crate::answers::verdict::Headline;
use crate::terminal::console::printable;
use std::collections::BTreeSet;
use tickproof_algebra::evaluation::{Direction, Value};
use tickproof_present::values::{Values, exact_decimal, outward_decimal};

const LAST_TITLES: [&str; 6] = ["lower", "upper", "lower (exact)", "upper (exact)", "result", "notes"];

struct Row {
    title: String,
    headline: Headline,
    values: Option<Values>,
    notes: String,
}

/// The header names every variable, so nothing is written until all rows are known.
#[derive(Default)]
pub struct Sheet(Vec<Row>);

impl Sheet {
    pub fn add(&mut self, finding: &Finding) {
        let bound = finding.bound();
        let provisos = bound.iter().flat_map(|bound| &bound.provisos);
        let notes = Vec::from_iter(provisos.chain(&finding.notes).map(String::as_str)).join(" ");
        let mut values: Vec<_> = bound.iter().flat_map(|bound| &bound.values).cloned().map(Some).collect();
        values.extend(values.is_empty().then_some(None));
        let row = |values: Option<Values>| {
            // A verdict is about some stores only.
            let is_silent = values.as_ref().filter(|values| !values.has_verdict);
            let headline = match is_silent {
                Some(values) if values.upper.is_some() => Headline::Certified,
                Some(_) => Headline::Unknown,
                None => Headline::of(finding),
            };
            Row { title: finding.title().into(), headline, values, notes: notes.clone() }
        };
        self.0.extend(values.into_iter().map(row));
    }

    pub fn render(&self) -> Vec<u8> {
        let variables: BTreeSet<_> =
            self.0.iter().flat_map(|row| &row.values).flat_map(|values| values.store.keys()).collect();
        let names = variables.iter().map(|variable| variable.name());
        let header = ["name"].into_iter().chain(names).chain(LAST_TITLES).map(String::from).collect();
        let records = self.0.iter().map(|Row { title, headline, values, notes }| {
            let setting = |variable| {
                let value = values.as_ref()?.store.get(variable)?;
                Some(exact_decimal(value).unwrap_or_else(|| value.to_string()))
            };
            let [lower, upper] =
                values.as_ref().map_or([None; 2], |values| [values.lower.as_ref(), values.upper.as_ref()]);
            let decimals = [(lower, Direction::Down), (upper, Direction::Up)]
                .map(|(value, way)| Some(outward_decimal(value?, way)));
            let exact = [lower, upper].map(|value| value.filter(|value| !value.is_rounded()).map(Value::to_string));
            let numbers =
                variables.iter().copied().map(setting).chain(decimals).chain(exact).map(Option::unwrap_or_default);
            [as_text(title)]
                .into_iter()
                .chain(numbers)
                .chain([headline.words().into(), as_text(notes)])
                .collect::<Vec<_>>()
        });
        let mut writer = csv::Writer::from_writer(Vec::new());
        for record in [header].into_iter().chain(records) {
            writer.write_record(record).expect("every record has a field for each title");
        }
        writer.into_inner().expect("memory takes all that is written")
    }
}

/// A cell that no spreadsheet takes for a formula.
fn as_text(text: &str) -> String {
    let mark = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{mark}{}", printable(text))
}
