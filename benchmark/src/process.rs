//! Timing whole processes.

use anyhow::{Context, Result};
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use wait4::Wait4;

/// What a process did and took.
pub struct Run {
    pub succeeded: bool,
    pub output: String,
    /// From before it was started until it had ended.
    pub time: Duration,
    pub peak_bytes: u64,
}

/// A process that takes longer than this is run only once: its noise does not matter.
const LONG: Duration = Duration::from_secs(3);

fn once(command: &mut Command) -> Result<Run> {
    let start = Instant::now();
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
    let mut child = spawned.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let mut output = String::new();
    child.stdout.take().context("no pipe")?.read_to_string(&mut output)?;
    let usage = child.wait4()?;
    Ok(Run { succeeded: usage.status.success(), output, time: start.elapsed(), peak_bytes: usage.rusage.maxrss })
}

/// The quickest of several runs.
pub fn quickest(command: &mut Command, runs: u32) -> Result<Run> {
    let mut best = once(command)?;
    for _ in 1..if best.time < LONG { runs } else { 1 } {
        let run = once(command)?;
        if run.time < best.time {
            best = run;
        }
    }
    Ok(best)
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
