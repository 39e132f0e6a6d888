//! An open file, and the analysis of its latest text on a thread of its own.

use super::insight::{Insight, Theorem};
use super::questions;
use crate::answers::batch::STACK_BYTES;
use crate::terminal::diagnostic::Fault;
use crossbeam_channel::Sender;
use lsp_types::Uri;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use tickproof_algebra::budget::progress::Monitor;

/// What is shown of an older text is taken down after this long, if nothing has replaced it.
const GRACE: Duration = Duration::from_millis(200);
/// A cancelled analysis may still be in the checker, which cannot be stopped. One more may start beside it.
const MOST_THREADS: usize = 2;

/// How far the analysis of the latest text has come.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Progress {
    /// It has just begun.
    Fresh,
    /// It takes long, and the editor has been told that nothing is known.
    Slow,
    /// Each question is answered.
    Answered,
    /// The lower bounds have been sought too.
    Done,
}

/// One analysis. It is cancelled when the document drops it.
#[derive(Default)]
pub struct Search(AtomicBool);

impl Monitor for Search {
    fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// What a thread tells the server.
pub struct News {
    pub uri: Uri,
    search: Arc<Search>,
    /// What is known so far. There is none when the thread ends.
    insight: Option<(Progress, Insight)>,
}

pub struct Document {
    pub text: Arc<str>,
    pub version: i32,
    /// It is about `text`, and never about an older one.
    pub insight: Insight,
    pub progress: Progress,
    changed: Instant,
    search: Option<Arc<Search>>,
    /// Each thread holds a copy.
    threads: Arc<()>,
}

impl Document {
    pub fn new(text: &str, version: i32) -> Self {
        let (text, insight) = (text.trim_start_matches('\u{feff}').into(), Insight::default());
        Document {
            text,
            version,
            insight,
            progress: Progress::Fresh,
            changed: Instant::now(),
            search: None,
            threads: Arc::default(),
        }
    }

    /// Forgets all that was known, and cancels the search.
    pub fn replace(&mut self, text: &str, version: i32) {
        let mut fresh = Document::new(text, version);
        fresh.threads = self.threads.clone();
        *self = fresh;
    }

    /// Has the same text analysed again.
    pub fn renew(&mut self) {
        self.replace(&self.text.clone(), self.version);
    }

    /// When a fresh analysis becomes a slow one.
    pub fn deadline(&self) -> Option<Instant> {
        (self.progress == Progress::Fresh).then(|| self.changed + GRACE)
    }

    /// Starts the analysis, if it is due and a thread is free.
    pub fn start(&mut self, uri: &Uri, news: &Sender<News>) -> std::io::Result<()> {
        if self.search.is_some() || Arc::strong_count(&self.threads) > MOST_THREADS {
            return Ok(());
        }
        let search = self.search.insert(Arc::default()).clone();
        let (uri, text, news, thread) = (uri.clone(), self.text.clone(), news.clone(), self.threads.clone());
        let work = move || {
            let tell = |insight| drop(news.send(News { uri: uri.clone(), search: search.clone(), insight }));
            let analysis =
                || analyze(&uri, &text, &search, &|progress, insight| tell(Some((progress, insight.clone()))));
            if let Err(fault) =
                catch_unwind(AssertUnwindSafe(analysis)).unwrap_or_else(|_| Err(Fault::internal("Tickproof panicked")))
            {
                let mut insight = Insight::default();
                insight.add_trouble(&text, &fault.diagnostic);
                tell(Some((Progress::Done, insight)));
            }
            drop(thread);
            tell(None);
        };
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map(drop)
    }

    /// Takes in the news, and says whether it is about the latest text.
    pub fn hear(&mut self, news: News) -> bool {
        let is_latest = self.search.as_ref().is_some_and(|search| Arc::ptr_eq(search, &news.search));
        let Some(known) = news.insight.filter(|_| is_latest) else { return false };
        (self.progress, self.insight) = known;
        true
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        self.search.iter().for_each(|search| search.0.store(true, Ordering::Relaxed));
    }
}

/// Answers each question, and only then looks for lower bounds, which no hint waits for.
fn analyze(uri: &Uri, text: &str, search: &Arc<Search>, tell: &dyn Fn(Progress, &Insight)) -> Result<(), Fault> {
    let (tasks, mut insight, mut bounded) = (questions::tasks(uri)?, Insight::default(), Vec::new());
    for task in tasks.iter().take_while(|_| !search.is_cancelled()) {
        match task.asked.question.ask_text(&task.input, text, &task.asked.at, search.clone()) {
            Err(errors) => insight.add_errors(text, errors),
            Ok(finding) => {
                let upper = finding.certified().and_then(|certified| certified.theorem().upper().cloned());
                bounded.extend(upper.map(|_| (task, insight.theorems.len())));
                insight.add_finding(text, task, &task.named(finding));
            }
        }
    }
    tell(Progress::Answered, &insight);
    for (task, index) in bounded.into_iter().take_while(|_| !search.is_cancelled()) {
        let both = task
            .asked
            .question
            .with_lower()
            .and_then(|question| question.ask_text(&task.input, text, &task.asked.at, search.clone()).ok());
        if let Some(bound) = both.as_ref().and_then(|finding| finding.bound()) {
            insight.theorems[index].details = Theorem::of(task, bound).details;
        }
    }
    tell(Progress::Done, &insight);
    Ok(())
}
