//! Measures the built binaries on folders of programs and on generated families, and prints
//! Markdown tables. `docs/figures.md` describes the method.

mod editor;
mod families;
mod folder;
mod measure;
mod process;

use anyhow::{Context, Result};
use clap::Parser;
use measure::Bench;
use std::path::PathBuf;

/// Measures Tickproof on folders of programs, and on generated families of growing size.
#[derive(Parser)]
struct Arguments {
    /// Folders of programs. A `suite.json` in one gives each program's options and sampled costs.
    folders: Vec<PathBuf>,
    /// Measure the language server on the folders' programs, and nothing else.
    #[arg(long)]
    editor: bool,
    /// Leave out the generated families.
    #[arg(long)]
    no_families: bool,
    /// Measure only the generated families whose names contain this text.
    #[arg(long, value_name = "TEXT", conflicts_with = "no_families")]
    family: Option<String>,
    /// Each time is the least of this many runs.
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// The seconds after which z3 gives up on a certificate, and the analyzer on a program.
    #[arg(long, default_value_t = 20)]
    timeout: u32,
    /// The folder with `tickproof` and `tickproof-check`; by default the one that holds this program.
    #[arg(long)]
    bin: Option<PathBuf>,
}

fn main() -> Result<()> {
    let Arguments { folders, editor, no_families, family, runs, timeout, bin } = Arguments::parse();
    let binaries = match bin {
        Some(folder) => folder,
        None => std::env::current_exe()?.parent().context("this program is in no folder")?.into(),
    };
    if editor {
        return editor::report(&binaries, &folders);
    }
    let bench = Bench { binaries, runs, timeout, scratch: tempfile::tempdir()? };
    for folder in &folders {
        folder::report(&bench, folder)?;
    }
    if no_families { Ok(()) } else { families::report(&bench, &family.unwrap_or_default()) }
}
