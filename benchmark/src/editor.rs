//! How soon the language server shows an edit's bound, and what many edits do to its memory.

use crate::process::milliseconds;
use anyhow::{Context, Result, bail, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};
use walkdir::WalkDir;

const EDITS: u32 = 1_000;
/// Faster than anyone types, and slow enough that each edit starts a search.
const PAUSE: Duration = Duration::from_millis(5);

struct Client {
    server: Child,
    input: ChildStdin,
    replies: Receiver<Message>,
    /// The number of the last request or version.
    count: i32,
}

impl Client {
    fn start(binaries: &Path) -> Result<Self> {
        let mut server =
            Command::new(binaries.join("tickproof")).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, mut output) =
            (server.stdin.take().context("no pipe")?, BufReader::new(server.stdout.take().context("no pipe")?));
        let (sender, replies) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut output).ok()?).try_for_each(|message| sender.send(message).ok())
        });
        let mut client = Client { server, input, replies, count: 0 };
        client.ask("initialize", json!({"capabilities": {}}))?;
        client.tell("initialized", json!({})).and(Ok(client))
    }

    fn tell(&mut self, method: &str, params: Value) -> Result<()> {
        Ok(Message::from(Notification::new(method.into(), params)).write(&mut self.input)?)
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value> {
        self.count += 1;
        Message::from(Request::new(self.count.into(), method.into(), params)).write(&mut self.input)?;
        let reply = self
            .replies
            .iter()
            .find(|message| matches!(message, Message::Response(_)))
            .context("the server has ended")?;
        Ok(serde_json::to_value(reply)?["result"].take())
    }

    fn open(&mut self, path: &Path) -> Result<(String, String)> {
        let (uri, text) = (format!("file://{}", path.canonicalize()?.display()), std::fs::read_to_string(path)?);
        self.tell(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "", "version": 0, "text": text}}),
        )?;
        Ok((uri, text))
    }

    fn edit(&mut self, uri: &str, text: &str) -> Result<()> {
        self.count += 1;
        let text = format!("{text}\n# edit {}\n", self.count);
        self.tell(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": self.count}, "contentChanges": [{"text": text}]}),
        )
    }

    fn await_hints(&mut self, uri: &str) -> Result<()> {
        let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 1 << 20, "character": 0}});
        let hints = self.ask("textDocument/inlayHint", json!({"textDocument": {"uri": uri}, "range": range}))?;
        ensure!(hints.as_array().is_some_and(|hints| !hints.is_empty()), "{uri} gets no bound");
        Ok(())
    }

    /// Linux's figure for it, in MB.
    fn resident(&self) -> Result<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id()))?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).context("no figure")?;
        Ok(line.trim_end_matches("kB").trim().parse::<f64>()? / 1e3)
    }
}

pub fn report(binaries: &Path, folders: &[PathBuf]) -> Result<()> {
    let files = folders
        .iter()
        .flat_map(|folder| WalkDir::new(folder).sort_by_file_name())
        .flatten()
        .map(|entry| entry.into_path());
    let programs: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension == "pw")).collect();
    let (mut client, mut times) = (Client::start(binaries)?, Vec::new());
    for path in &programs {
        let (uri, text) = client.open(path)?;
        let start = Instant::now();
        client.edit(&uri, &text)?;
        client.await_hints(&uri)?;
        times.push((start.elapsed(), path));
        client.tell("textDocument/didClose", json!({"textDocument": {"uri": uri}}))?;
    }
    times.sort();
    let Some(&(_, typical)) = times.get(times.len() / 2) else { bail!("name a folder of .pw programs") };
    let [median, ninth] = [5, 9].map(|tenths| milliseconds(times[times.len() * tenths / 10].0));
    println!(
        "From an edit to its hints, on {} programs: median {median:.0} ms, nine in ten within {ninth:.0} ms.",
        times.len()
    );
    client.server.kill()?;

    let mut client = Client::start(binaries)?;
    let (uri, text) = client.open(typical)?;
    for edits in 1..=EDITS {
        client.edit(&uri, &text)?;
        std::thread::sleep(PAUSE);
        if edits % (EDITS / 5) == 0 {
            client.await_hints(&uri)?;
            println!("After {edits} edits of {}: {:.1} MB.", typical.display(), client.resident()?);
        }
    }
    Ok(client.server.kill()?)
}
