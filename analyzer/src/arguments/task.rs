//! What a command's arguments ask: one task for each program, certificate or result of a manifest.

use crate::answers::finding::{Answer, Finding};
use crate::answers::verdict::Headline;
use crate::arguments::question::Question;
use crate::arguments::sweep;
use crate::files::certificate;
use crate::files::input::{self, Input};
use crate::files::manifest::Manifest;
use crate::terminal::diagnostic::{Diagnostic, Fault};
use crate::terminal::status::Status;
use std::sync::Arc;
use tickproof_algebra::budget::progress::Monitor;
use tickproof_present::evidence::Evidence;
use tickproof_present::results::{Proved, Row};

// The options that say what is asked. A manifest has them as keys.
#[derive(Clone, Default, PartialEq, clap::Args)]
pub struct Asked {
    /// Give the best bounds at an initial state, such as x=1,n=100,p=3/10, or at each of a sweep, such as n=10..100:10; other integers are 0
    #[arg(long, value_name = "STATE")]
    pub at: Vec<String>,
    #[command(flatten)]
    pub question: Question,
}

/// One question about one file.
pub struct Task {
    pub input: Input,
    /// Whether the input is a certificate, and no program.
    pub is_finished: bool,
    /// Its sweeps are written out.
    pub asked: Asked,
    /// Its name in a manifest.
    pub name: Option<String>,
    /// The kind of answer that a manifest expects, if that is no bound.
    pub expected: Option<Headline>,
}

impl Asked {
    /// The task of asking this about a file.
    pub fn of(&self, input: Input) -> Result<Task, Fault> {
        let asked = Asked { at: sweep::stores(&self.at)?, question: self.question.clone() };
        Ok(Task { is_finished: input.is_certificate(), input, asked, name: None, expected: None })
    }

    /// The tasks for these inputs, those of a manifest first, and that manifest.
    pub fn tasks(&self, inputs: &[Input]) -> Result<(Vec<Task>, Option<Manifest>), Fault> {
        let (manifests, others): (Vec<_>, Vec<_>) = inputs.iter().partition(|input| input.is_manifest());
        let (manifest, mut tasks) = match manifests[..] {
            [] => (None, Vec::new()),
            [only] if *self == Asked::default() => {
                Manifest::read(only).map(|(manifest, tasks)| (Some(manifest), tasks))?
            }
            [only] => {
                let refusal =
                    Diagnostic::new(format!("{} has its own questions, so no option may ask another", only.name()));
                return Err(refusal
                    .note("write the option as a key of a [[result]], as in `lower = true`")
                    .exits(Status::BadInput));
            }
            _ => return Err(Fault::bad_input("only one manifest can be given at a time")),
        };
        for input in others {
            tasks.push(self.of(input.clone())?);
        }
        Ok((tasks, manifest))
    }
}

/// For each task, a file name of its own, with the extension of its program.
pub fn file_names(tasks: &[Task]) -> Vec<String> {
    let wanted = |task: &Task| match &task.name {
        Some(name) => name.replace(|c: char| !c.is_alphanumeric() && c != '_', "-") + task.input.extension(),
        None if task.input.is_certificate() => task.input.file_stem(),
        None => task.input.file_name(),
    };
    input::distinct_names(&tasks.iter().map(wanted).collect::<Vec<_>>())
}

impl Task {
    /// The analyzer's answer.
    pub fn ask(&self, monitor: Arc<dyn Monitor>) -> Finding {
        self.named(self.asked.question.ask(&self.input, &self.asked.at, monitor))
    }

    /// A finding, as the answer to this task.
    pub fn named(&self, mut finding: Finding) -> Finding {
        (finding.result, finding.expected) = (self.name.clone(), self.expected);
        let missed = self.expected.filter(|expected| *expected != Headline::of(&finding));
        finding.notes.extend(missed.map(|expected| format!("the manifest expects: {}", expected.words())));
        finding
    }

    /// The answer, or the theorem of a certificate, and a row under this name unless there is an error.
    pub fn settle(&self, name: &str, monitor: Arc<dyn Monitor>) -> (Finding, Option<Row>) {
        let name = self.name.as_deref().unwrap_or(name);
        let (mut finding, at) = match self.is_finished {
            true => certificate::finding(&self.input, &self.asked.at),
            false => (self.ask(monitor), self.asked.at.clone()),
        };
        let result = match &finding.answer {
            Err(_) => return (finding, None),
            Ok(Answer::Certified(bound) | Answer::Infinite(bound)) => {
                let values = at.into_iter().chain([String::new()]).zip(bound.values.clone()).collect();
                match Evidence::check(name, bound.certified.certificate().clone()) {
                    Ok(evidence) => Ok(Proved { evidence, values }),
                    Err(error) => {
                        finding.answer = Err(certificate::rejection(&finding.name, &error));
                        return (finding, None);
                    }
                }
            }
            Ok(_) => Err(Headline::of(&finding).words().into()),
        };
        (finding, Some(Row { name: name.into(), result }))
    }
}
