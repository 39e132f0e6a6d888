//! The table for a folder of programs.

use crate::measure::Bench;
use crate::process::milliseconds;
use anyhow::{Context, Result};
use num_traits::ToPrimitive;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use tickproof_certificate::syntax::{Expr, parse_valuation};
use walkdir::WalkDir;

/// An entry of `suite.json`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Case {
    file: PathBuf,
    args: Vec<String>,
    points: Vec<Point>,
}

/// A store, with the cost that sampling found there.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Point {
    at: BTreeMap<String, i64>,
    mean: f64,
    /// Whether tightness is measured here.
    scored: bool,
    /// The value of another tool's bound.
    published: Option<f64>,
}

/// One column of figures for each summary.
#[derive(Default)]
struct Columns {
    analysis: Vec<f64>,
    checker: Vec<f64>,
    z3: Vec<f64>,
    kilobytes: Vec<f64>,
    megabytes: Vec<f64>,
    /// Bound over cost, ours and the published one.
    ratios: Vec<(f64, Option<f64>)>,
    z3_undecided: usize,
    certificates: Vec<PathBuf>,
}

fn cases(folder: &Path) -> Result<Vec<Case>> {
    if let Ok(text) = std::fs::read_to_string(folder.join("suite.json")) {
        return serde_json::from_str(&text).context("suite.json");
    }
    let mut cases = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path
            .extension()
            .is_some_and(|found| ["pw", "imp", "pgcl"].iter().any(|known| found.eq_ignore_ascii_case(known)))
        {
            cases.push(Case { file: path.strip_prefix(folder)?.into(), ..Case::default() });
        }
    }
    Ok(cases)
}

pub fn report(bench: &Bench, folder: &Path) -> Result<()> {
    println!("## {}\n", folder.display());
    println!("| Program | Analysis (ms) | Peak (MB) | Checker (ms) | z3 (ms) | Certificate (kB) | Bound |");
    println!("| --- | ---: | ---: | ---: | ---: | ---: | --- |");
    let mut columns = Columns::default();
    for case in cases(folder)? {
        println!("| {} | {} |", case.file.display(), columns.measure(bench, folder, &case)?);
    }
    columns.summarise();
    if !columns.certificates.is_empty() {
        let together = bench.check(&columns.certificates)?;
        let (checker, z3) = (milliseconds(together.checker.time), milliseconds(together.z3.time));
        println!(
            "- All certificates in one process: {checker:.0} ms, which is {:.3} of z3's {z3:.0} ms.",
            checker / z3
        );
    }
    println!();
    Ok(())
}

/// The formula's value. Asking with `--at` would measure a table of that store's states instead.
fn value_at(bound: &str, point: &Point) -> Option<f64> {
    let store: Vec<_> = point.at.iter().map(|(name, value)| format!("{name}={value}")).collect();
    Expr::parse(bound).ok()?.value(&parse_valuation(&store.join(",")).ok()?).ok()?.to_f64()
}

fn median(values: &[f64]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied().unwrap_or(f64::NAN)
}

fn highest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NAN, f64::max)
}

fn geometric_mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    (values.clone().map(f64::ln).sum::<f64>() / values.count() as f64).exp()
}

impl Columns {
    /// Adds a program's figures, and gives its row.
    fn measure(&mut self, bench: &Bench, folder: &Path, case: &Case) -> Result<String> {
        let (run, result) = bench.analyze(&folder.join(&case.file), &case.args)?;
        let (time, peak) = (milliseconds(run.time), run.peak_bytes as f64 / 1e6);
        self.analysis.push(time);
        self.megabytes.push(peak);
        let Some(bound) = result["bound"].as_str().filter(|_| run.succeeded) else {
            return Ok(format!("{time:.1} | {peak:.1} | | | | {}", result["message"].as_str().unwrap_or("failed")));
        };
        for point in case.points.iter().filter(|point| point.scored) {
            let upper = value_at(bound, point).context("no value at a store")?;
            self.ratios
                .push(((upper / point.mean).max(1.0), point.published.map(|value| (value / point.mean).max(1.0))));
        }
        let certificate = bench.keep_certificate(&self.certificates.len().to_string())?;
        let (checking, bytes) = (bench.check(std::slice::from_ref(&certificate))?, certificate.metadata()?.len());
        self.certificates.push(certificate);
        let (checker, z3, size) =
            (milliseconds(checking.checker.time), milliseconds(checking.z3.time), bytes as f64 / 1e3);
        self.checker.push(checker);
        self.z3.push(z3);
        self.kilobytes.push(size);
        self.megabytes.push(checking.checker.peak_bytes as f64 / 1e6);
        self.z3_undecided += usize::from(!checking.z3_agrees());
        let mark = if checking.z3_agrees() { "" } else { " (not all `unsat`)" };
        Ok(format!("{time:.1} | {peak:.1} | {checker:.1} | {z3:.1}{mark} | {size:.1} | `{bound}`"))
    }

    fn summarise(&self) {
        let (checker, z3) = (self.checker.iter().sum::<f64>(), self.z3.iter().sum::<f64>());
        println!("\n- Bounded: {} of {}.", self.checker.len(), self.analysis.len());
        println!(
            "- Analysis, checking included: median {:.1} ms, longest {:.0} ms.",
            median(&self.analysis),
            highest(&self.analysis)
        );
        println!(
            "- Checker: median {:.1} ms, {checker:.0} ms in all, which is {:.3} of z3's {z3:.0} ms.",
            median(&self.checker),
            checker / z3
        );
        println!("- Certificates on which z3 did not answer `unsat` throughout: {}.", self.z3_undecided);
        println!(
            "- Certificate: median {:.1} kB, largest {:.0} kB.",
            median(&self.kilobytes),
            highest(&self.kilobytes)
        );
        println!("- Peak memory: {:.1} MB.", highest(&self.megabytes));
        if !self.ratios.is_empty() {
            let ours = geometric_mean(self.ratios.iter().map(|ratio| ratio.0));
            println!("- Bound over sampled cost, geometric mean at {} stores: {ours:.3}.", self.ratios.len());
        }
        let compared: Vec<_> = self.ratios.iter().filter_map(|&(ours, published)| Some((ours, published?))).collect();
        if !compared.is_empty() {
            let (ours, theirs) = (
                geometric_mean(compared.iter().map(|pair| pair.0)),
                geometric_mean(compared.iter().map(|pair| pair.1)),
            );
            println!("- At the {} of them with a published bound: {ours:.3}, against {theirs:.3}.", compared.len());
        }
    }
}
