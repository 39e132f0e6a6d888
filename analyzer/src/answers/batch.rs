//! Doing one job on many files: in parallel, with the results in the files' order.

use crate::terminal::diagnostic::Fault;
use crate::terminal::progress::Spinner;
use indicatif::{ProgressBar, ProgressStyle};
use rayon::ThreadPoolBuilder;
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::mpsc;
use tickproof_algebra::budget::progress::{Monitor, Unattended};

/// Parsing, checking and presenting recurse as deep as the limits allow. Unused pages cost nothing.
pub const STACK_BYTES: usize = 64 << 20;

/// Does `work` on each item, and hands each result to `deliver` once those before it are done.
pub fn run<T: Sync, R: Send>(
    items: &[T],
    jobs: Option<NonZeroUsize>,
    work: impl Fn(&T, Arc<dyn Monitor>) -> R + Sync,
    mut deliver: impl FnMut(R) -> Result<(), Fault>,
) -> Result<(), Fault> {
    // The trace of `--verbose` says what a spinner would, and would be drawn over.
    if let ([only], false) = (items, tracing::enabled!(tracing::Level::DEBUG)) {
        return deliver(work(only, Arc::new(Spinner::default())));
    }
    let work = |item| work(item, Arc::new(Unattended));
    let threads = jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from).min(items.len());
    let pool = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    // Where threads or address space are rationed, the files go one by one.
    let Ok(pool) = pool else { return items.iter().map(work).try_for_each(deliver) };
    // The bar draws only when standard error is a terminal.
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {elapsed}").expect("the template is valid");
    let bar = ProgressBar::new(items.len() as u64).with_style(style);
    bar.tick();
    let delivered = pool.in_place_scope_fifo(|scope| {
        let (sender, receiver) = mpsc::channel();
        for (index, item) in items.iter().enumerate() {
            let (sender, work) = (sender.clone(), &work);
            scope.spawn_fifo(move |_| drop(sender.send((index, work(item)))));
        }
        drop(sender);
        let (mut waiting, mut next) = (BTreeMap::new(), 0);
        for (index, result) in receiver {
            bar.inc(1);
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&next) {
                bar.suspend(|| deliver(result))?;
                next += 1;
            }
        }
        Ok(())
    });
    bar.finish_and_clear();
    delivered
}
