//! The readers of `.imp`, `.pgcl` and `.koat`, and the options that add costs to a program.

mod costs;
mod detection;
mod faithful;
mod imp;
mod koat;
mod limits;
mod misleading;
mod mistakes;
mod pgcl;
mod pw;
mod warnings;

use tickproof_certificate::Dialect;
use tickproof_certificate::syntax::parse_valuation;
use tickproof_engine::semantics;
use tickproof_readers::{ImpZ, PgclSubtraction, ReadOptions, Source};
use tickproof_tests::query;

fn options(dialect: Dialect) -> ReadOptions {
    ReadOptions { dialect: Some(dialect), ..ReadOptions::default() }
}

/// The options under which no text is refused as one on which the tools disagree.
fn decided(dialect: Dialect) -> ReadOptions {
    ReadOptions { pgcl_subtraction: Some(PgclSubtraction::Truncated), imp_z: Some(ImpZ::Variable), ..options(dialect) }
}

fn read(text: &str, options: &ReadOptions) -> Source {
    Source::read(text, options).unwrap_or_else(|error| panic!("{error} at {:?} in\n{text}", &text[error.span.clone()]))
}

/// The translation, on one line.
fn translation(text: &str, options: &ReadOptions) -> String {
    read(text, options).text().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Checks that each text is refused, at these bytes, with a message that has these words.
fn assert_refused(options: &ReadOptions, cases: &[(&str, &str, &str)]) {
    for (text, culprit, words) in cases {
        let error = Source::read(text, options).err().unwrap_or_else(|| panic!("accepted: {text}"));
        assert_eq!(&text[error.span.clone()], *culprit, "{error} in {text}");
        assert!(error.to_string().contains(words), "{error} in {text}");
        assert!(!error.is_limit(), "{error} in {text}");
    }
}

/// The exact expectation for a program that ends within a bounded number of steps.
fn expectation(source: &Source, expect: Option<&str>, at: &str) -> String {
    let floor = semantics::floor(source.program(), &query(expect), &parse_valuation(at).unwrap(), 10_000);
    assert!(floor.is_complete);
    floor.value.to_string()
}

fn names<'v>(variables: impl IntoIterator<Item = &'v tickproof_certificate::syntax::Variable>) -> Vec<&'v str> {
    variables.into_iter().map(|variable| variable.name()).collect()
}
