//! `tickproof.toml`: a `[[result]]` for each theorem, whose keys are the long options of `analyze`.

use crate::answers::verdict::Headline;
use crate::arguments::task::{Asked, Task};
use crate::files::input::Input;
use crate::terminal::diagnostic::{Diagnostic, Excerpt, Fault};
use crate::terminal::status::Status;
use clap::{Arg, ArgAction, Args, FromArgMatches};
use serde::Deserialize;
use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::path::Path;
use tickproof_certificate::decode;
use tickproof_certificate::limits::TEXT_BYTES;
use tickproof_certificate::syntax::{Span, lines};
use toml::{Spanned, Value};

const MOST_STORES: usize = 100_000;
const OWN_KEYS: [&str; 3] = ["name", "program", "status"];
const STATUSES: [(&str, Headline); 5] = [
    ("certified", Headline::Certified),
    ("infinite", Headline::Infinite),
    ("diverges", Headline::Diverges),
    ("unknown", Headline::Unknown),
    ("refuted", Headline::Refuted),
];

type Keys = BTreeMap<Spanned<String>, Spanned<Value>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default)]
    result: Vec<Spanned<Keys>>,
}

/// A manifest that has been read.
pub struct Manifest {
    name: String,
    text: String,
    /// Where each result has its program's path.
    programs: Vec<Span>,
}

impl Manifest {
    /// The manifest, and a task for each of its results.
    pub fn read(input: &Input) -> Result<(Self, Vec<Task>), Fault> {
        let text = Vec::from_iter(lines(&decode(&input.bytes(TEXT_BYTES)?))).join("\n");
        let mut manifest = Manifest { name: input.name(), text, programs: Vec::new() };
        let written: Written = toml::from_str(&manifest.text)
            .map_err(|error| manifest.fault(error.span().unwrap_or(0..0), error.message()))?;
        if written.result.is_empty() {
            return Err(Fault::bad_input(format!(
                "{} has no [[result]]: add one, with a `name` and a `program`",
                manifest.name
            )));
        }
        let folder = if let Input::File(path) = input { path.parent() } else { None }.unwrap_or(Path::new(""));
        let (mut tasks, mut names, mut stores) = (Vec::new(), HashSet::new(), 0);
        for result in &written.result {
            let asked = manifest.asked(result.get_ref())?;
            let (name, program) = (manifest.required(result, "name")?, manifest.required(result, "program")?);
            if !names.insert(*name.get_ref()) {
                return Err(manifest.fault(name.span(), "an earlier result has this name: give each its own"));
            }
            let path = folder.join(program.get_ref());
            if !path.is_file() {
                return Err(manifest.fault(
                    program.span(),
                    format!("there is no file {}: a path starts at the manifest's folder", path.display()),
                ));
            }
            let task = asked
                .of(Input::File(path))
                .map_err(|fault| fault.on(manifest.excerpt(result.get_ref()["at"].span())))?;
            stores += task.asked.at.len();
            if stores > MOST_STORES {
                let message = format!("the manifest asks about more than {MOST_STORES} stores in all");
                return Err(Fault::limit(message).on(manifest.excerpt(result.span())));
            }
            let expected = result.get_ref().get("status").map(|status| manifest.status(status)).transpose()?;
            tasks.push(Task { name: Some(name.into_inner().into()), expected, is_finished: false, ..task });
            manifest.programs.push(program.span());
        }
        Ok((manifest, tasks))
    }

    /// Its text, with these paths for its programs.
    pub fn moved(&self, paths: impl Iterator<Item = String>) -> String {
        let mut text = self.text.clone();
        for (span, path) in Vec::from_iter(self.programs.iter().zip(paths)).into_iter().rev() {
            text.replace_range(span.clone(), &Value::String(path).to_string());
        }
        text
    }

    fn excerpt(&self, span: Span) -> Excerpt {
        Excerpt::new(&self.name, &self.text, span)
    }

    fn fault(&self, span: Span, message: impl Display) -> Fault {
        Diagnostic::new(message).on(self.excerpt(span)).exits(Status::BadInput)
    }

    fn required<'k>(&self, result: &'k Spanned<Keys>, key: &str) -> Result<Spanned<&'k str>, Fault> {
        let value = result
            .get_ref()
            .get(key)
            .ok_or_else(|| self.fault(result.span(), format!("this result needs a `{key}`")))?;
        let text = value.get_ref().as_str().filter(|text| !text.trim().is_empty());
        text.map(|text| Spanned::new(value.span(), text))
            .ok_or_else(|| self.fault(value.span(), format!("`{key}` must be a text in quotes, and not empty")))
    }

    fn status(&self, status: &Spanned<Value>) -> Result<Headline, Fault> {
        let known = STATUSES.iter().find(|(word, _)| status.get_ref().as_str() == Some(word));
        let words = STATUSES.map(|(word, _)| format!("\"{word}\"")).join(", ");
        known
            .map(|(_, headline)| *headline)
            .ok_or_else(|| self.fault(status.span(), format!("`status` must be one of {words}")))
    }

    /// The keys are parsed as options, one more at a time, so that an error has the line of the key that causes it.
    fn asked(&self, keys: &Keys) -> Result<Asked, Fault> {
        let mut grammar =
            Asked::augment_args(clap::Command::new("result").no_binary_name(true).disable_help_flag(true));
        let mut keys: Vec<_> = keys.iter().filter(|(key, _)| !OWN_KEYS.contains(&key.get_ref().as_str())).collect();
        keys.sort_by_key(|(key, _)| key.span().start);
        let (mut words, mut asked) = (Vec::new(), Asked::default());
        for (key, value) in keys {
            let long = key.get_ref().replace('_', "-");
            let option = grammar.get_arguments().find(|option| option.get_long() == Some(&long));
            let option = option.ok_or_else(|| self.unknown_key(key, &grammar))?;
            words.extend(self.words(option, &long, value)?);
            let parsed = grammar.try_get_matches_from_mut(&words).and_then(|matches| Asked::from_arg_matches(&matches));
            asked = parsed.map_err(|error| {
                let rendered = error.to_string();
                let message: Vec<_> = rendered.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
                self.fault(key.span(), message.join(" ").trim_start_matches("error: "))
            })?;
        }
        Ok(asked)
    }

    fn unknown_key(&self, key: &Spanned<String>, grammar: &clap::Command) -> Fault {
        let known: Vec<_> = OWN_KEYS.into_iter().chain(grammar.get_arguments().filter_map(Arg::get_long)).collect();
        let slips = |known: &&str| strsim::osa_distance(key.get_ref(), known);
        let advice = match known.iter().copied().min_by_key(slips).filter(|nearest| slips(nearest) <= 2) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("the keys are {}", known.join(", ")),
        };
        self.fault(key.span(), format!("a result has no key `{}`", key.get_ref())).noting(vec![advice])
    }

    /// What stands for a key's value on a command line.
    fn words(&self, option: &Arg, long: &str, value: &Spanned<Value>) -> Result<Vec<String>, Fault> {
        let word = |item: &Value| match item {
            Value::String(text) => Some(format!("--{long}={text}")),
            Value::Integer(_) | Value::Float(_) => Some(format!("--{long}={item}")),
            _ => None,
        };
        let (words, wanted) = match (option.get_action(), value.get_ref()) {
            (ArgAction::SetTrue, flag) => {
                (flag.as_bool().map(|is_set| Vec::from_iter(is_set.then(|| format!("--{long}")))), "true or false")
            }
            (ArgAction::Append, Value::Array(items)) => (items.iter().map(word).collect(), "a list of texts in quotes"),
            (_, item) => (word(item).map(|word| vec![word]), "one text in quotes, or a number"),
        };
        words.ok_or_else(|| self.fault(value.span(), format!("`{long}` must be {wanted}")))
    }
}
