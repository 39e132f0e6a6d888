//! The measurements of one program.

use crate::process::{Run, quickest};
use anyhow::{Result, ensure};
use serde_json::Value;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use tempfile::TempDir;
use tickproof_certificate::Certificate;

pub struct Bench {
    pub binaries: PathBuf,
    pub runs: u32,
    pub timeout: u32,
    pub scratch: TempDir,
}

/// How certificates fared with the checker and with z3, each as a whole process.
pub struct Checking {
    pub checker: Run,
    pub z3: Run,
}

impl Checking {
    /// Whether z3 found every inequality true in the time allowed.
    pub fn z3_agrees(&self) -> bool {
        let mut answers = self.z3.output.lines().filter(|line| ["sat", "unknown", "timeout"].contains(line));
        self.z3.succeeded && answers.next().is_none()
    }
}

impl Bench {
    fn certificate(&self) -> PathBuf {
        self.scratch.path().join("certificate.json")
    }

    /// Runs `tickproof analyze`, and gives its line of JSON too.
    pub fn analyze(&self, program: &Path, options: &[String]) -> Result<(Run, Value)> {
        let mut command = Command::new(self.binaries.join("tickproof"));
        command.arg("analyze").arg(program).args(options).arg("--json").arg("-o").arg(self.certificate());
        let run = quickest(&mut command, self.runs)?;
        let result = serde_json::from_str(&run.output).unwrap_or_default();
        Ok((run, result))
    }

    /// Gives the certificates to one process of the checker, and their inequalities to one of z3.
    pub fn check(&self, certificates: &[PathBuf]) -> Result<Checking> {
        let checker = quickest(Command::new(self.binaries.join("tickproof-check")).args(certificates), self.runs)?;
        ensure!(checker.succeeded, "a certificate that the analyzer wrote was not accepted");
        let mut scripts = Vec::new();
        for certificate in certificates {
            let export =
                quickest(Command::new(self.binaries.join("tickproof")).args(["export", "smt"]).arg(certificate), 1)?;
            ensure!(export.succeeded, "an accepted certificate was not exported");
            scripts.push(export.output);
        }
        let queries = self.scratch.path().join("queries.smt2");
        fs::write(&queries, scripts.join("(reset)\n"))?;
        let z3 = quickest(Command::new("z3").arg(format!("-T:{}", self.timeout)).arg(queries), self.runs)?;
        Ok(Checking { checker, z3 })
    }

    /// Moves the last certificate aside under a name of its own.
    pub fn keep_certificate(&self, name: &str) -> Result<PathBuf> {
        let kept = self.scratch.path().join(format!("{name}.json"));
        fs::rename(self.certificate(), &kept)?;
        Ok(kept)
    }

    /// A certificate's size, and the time to parse and check it without starting a process.
    pub fn check_in_process(&self, certificate: &Path) -> Result<(usize, Duration)> {
        let text = fs::read_to_string(certificate)?;
        let mut least = Duration::MAX;
        for _ in 0..self.runs {
            let start = Instant::now();
            tickproof_checker::check(&Certificate::from_json(&text)?)?;
            least = least.min(start.elapsed());
        }
        Ok((text.len(), least))
    }
}
