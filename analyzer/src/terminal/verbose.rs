//! `--verbose`: the search's trace on standard error, indented as its questions nest.

use crate::terminal::console;
use std::fmt::Debug;
use tracing::field::Field;
use tracing::span::{Attributes, Id};
use tracing::{Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;

/// Prints each span's and event's fields as one line.
struct Outline;

/// Starts listening. Until then no event is even worded.
pub fn start() {
    // This fails only if someone is listening already.
    _ = tracing::subscriber::set_global_default(tracing_subscriber::registry().with(Outline));
}

fn print(depth: usize, value: &dyn Debug) {
    console::remark(&format!("{}{}\n", "  ".repeat(depth), console::printable(&format!("{value:?}"))));
}

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for Outline {
    fn on_new_span(&self, attributes: &Attributes, id: &Id, context: Context<S>) {
        let depth = context.span_scope(id).map_or(0, |scope| scope.count() - 1);
        attributes.record(&mut |_: &Field, value: &dyn Debug| print(depth, value));
    }

    fn on_event(&self, event: &Event, context: Context<S>) {
        let depth = context.event_scope(event).map_or(0, Iterator::count);
        event.record(&mut |_: &Field, value: &dyn Debug| print(depth, value));
    }
}
