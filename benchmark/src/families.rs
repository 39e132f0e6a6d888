//! Generated programs of growing size, with the modular rules on and off.

use crate::measure::Bench;
use crate::process::milliseconds;
use anyhow::Result;
use std::path::PathBuf;

struct Family {
    name: &'static str,
    sizes: &'static [usize],
    program: fn(usize) -> String,
}

const FAMILIES: [Family; 5] = [
    Family { name: "loops that feed each other", sizes: &[2, 20, 200, 2000], program: pipeline },
    Family { name: "independent loops", sizes: &[2, 20, 200], program: independent },
    Family { name: "conditionals in a loop", sizes: &[20, 200, 2000], program: conditionals },
    Family { name: "nested loops", sizes: &[2, 4, 8, 16], program: nested },
    Family { name: "finite states", sizes: &[1_000, 10_000, 100_000], program: torus },
];

fn pipeline(loops: usize) -> String {
    let stage = |i| {
        format!("q{0} := 0;\nwhile (q{i} > 0) {{ tick(1); q{i} := q{i} - ber(1/3); q{0} := q{0} + ber(1/3) }}\n", i + 1)
    };
    format!("q0 := n;\n{}", (0..loops).map(stage).collect::<String>())
}

fn independent(loops: usize) -> String {
    (0..loops).map(|i| format!("while (q{i} > 0) {{ tick(1); q{i} := q{i} - unif(0, 1) }}\n")).collect()
}

fn conditionals(count: usize) -> String {
    format!("while (n > 0) {{\n{}n := n - 1 }}", "coin := ber(1/3); if (coin == 1) { tick(3) }\n".repeat(count))
}

fn nested(depth: usize) -> String {
    (0..depth).fold("tick(1)".into(), |body, i| {
        format!("q{i} := n;\nwhile (q{i} > 0) {{ q{i} := q{i} - ber(1/3);\n{body} }}")
    })
}

/// A walk on a torus of so many states, which all reach each other. Its expected cost is no short fraction.
fn torus(states: usize) -> String {
    let width = (1..=states.isqrt()).rfind(|width| states.is_multiple_of(*width)).unwrap_or(1);
    let height = states / width;
    let step = format!("{{ x := (x + 1) mod {width} }} [1/3] {{ y := (y + 1) mod {height} }}");
    format!("x := 1; y := 1;\nwhile (x != 0 || y != 0) {{ tick(1); {step} }}")
}

/// Measures the families whose names contain `wanted`.
pub fn report(bench: &Bench, wanted: &str) -> Result<()> {
    println!("## Generated families\n");
    println!(
        "| Family | Size | Analysis (ms) | Peak (MB) | Certificate (kB) | Checking (ms) | Checking (µs/kB) | Without modular rules (ms) |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    let families = FAMILIES.iter().filter(|family| family.name.contains(wanted));
    let programs = families.flat_map(|family| family.sizes.iter().map(move |&size| (family, size)));
    let rows = programs.map(|(family, size)| analysed(bench, family, size)).collect::<Result<Vec<_>>>()?;
    // A process starts with its parent's peak memory, so nothing large is checked here before now.
    for Row { head, certificate, baseline } in rows {
        let checking = match certificate {
            Some(path) => {
                let (bytes, time) = bench.check_in_process(&path)?;
                let (kilobytes, time) = (bytes as f64 / 1e3, milliseconds(time));
                format!("{kilobytes:.0} | {time:.2} | {:.0}", 1e3 * time / kilobytes)
            }
            None => "no bound | |".into(),
        };
        println!("| {head} | {checking} | {baseline} |");
    }
    Ok(())
}

/// A row of the table, but for the columns about checking.
struct Row {
    head: String,
    certificate: Option<PathBuf>,
    baseline: String,
}

fn analysed(bench: &Bench, family: &Family, size: usize) -> Result<Row> {
    let path = bench.scratch.path().join(format!("{} {size}.pw", family.name));
    std::fs::write(&path, (family.program)(size))?;
    let (run, _) = bench.analyze(&path, &[])?;
    let certificate = run.succeeded.then(|| bench.keep_certificate(&format!("{} {size}", family.name))).transpose()?;
    let (baseline, _) = bench.analyze(&path, &["--no-modular".into(), format!("--timeout={}", bench.timeout)])?;
    let note = if baseline.succeeded { "" } else { "no bound after " };
    Ok(Row {
        head: format!("{} | {size} | {:.1} | {:.0}", family.name, milliseconds(run.time), run.peak_bytes as f64 / 1e6),
        certificate,
        baseline: format!("{note}{:.0}", milliseconds(baseline.time)),
    })
}
