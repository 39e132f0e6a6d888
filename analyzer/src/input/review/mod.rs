//! Looking over a program that was read, for what may surprise its author.

mod futility;

use super::assumption;
use super::text::{division_comments, line_at};
use super::translate::{Remarks, warnings_of_pw};
use super::warning::{MOST_OF_A_KIND, Warning};
use futility::Flaw;
use tickproof_certificate::syntax::{Place, Program, Span};
use tickproof_certificate::{Dialect, DoubtfulNames};

/// A program and where it came from.
pub struct Subject<'s> {
    /// The text that the author wrote.
    pub text: &'s str,
    pub dialect: Dialect,
    pub program: &'s Program,
    /// The lines that assumptions put before the program.
    pub assumptions: &'s str,
    /// Where a command stands in the author's text.
    pub written_at: &'s dyn Fn(Place) -> Option<Span>,
    /// What the translation noted, if there was one.
    pub remarks: Option<&'s Remarks>,
}

/// Every warning, in a fixed order.
pub fn warnings(subject: &Subject) -> Vec<Warning> {
    let mut warnings =
        subject.remarks.map_or_else(|| warnings_of_pw(subject.program), |remarks| remarks.warnings.clone());
    let names = DoubtfulNames::of(subject.program, []).notes();
    warnings.extend(names.into_iter().take(MOST_OF_A_KIND).map(Warning::MisleadingName));
    // In `.imp` such a comment is an error, and `.pgcl` ends its expressions as `.pw` does.
    let comments = division_comments(subject.text, Dialect::Pw).into_iter().take(MOST_OF_A_KIND);
    warnings.extend(comments.map(|comment| Warning::DivisionComment(line_at(subject.text, comment.start))));
    let ranges = subject.remarks.and_then(|remarks| remarks.ranges.clone());
    let assumed = ranges.filter(|ranges| subject.assumptions.contains(&assumption::line(ranges)));
    warnings.extend(assumed.map(Warning::RangesAssumed));
    // The commands made of a transition system are not the author's.
    if subject.dialect != Dialect::Koat || !subject.assumptions.is_empty() {
        let is_relevant = |it: &Warning| subject.dialect != Dialect::Koat || *it == Warning::ImpossibleAssumptions;
        warnings.extend(of_commands(subject).into_iter().filter(is_relevant));
    }
    warnings.dedup();
    warnings
}

fn of_commands(subject: &Subject) -> Vec<Warning> {
    let counter_steps = subject.remarks.map_or(&[][..], |remarks| &remarks.counter_steps);
    let is_counter_step = |place| {
        !counter_steps.is_empty() && (subject.written_at)(place).is_some_and(|span| counter_steps.contains(&span))
    };
    let worded = |(place, flaw)| {
        let Some(span) = (subject.written_at)(place) else { return Warning::ImpossibleAssumptions };
        let line = line_at(subject.text, span.start);
        match flaw {
            Flaw::NeverPassed => Warning::NeverPassed(line),
            Flaw::EmptyRange => Warning::EmptyRange(line),
            Flaw::NoProbability => Warning::NoProbability(line),
            Flaw::NeverPositive => Warning::NeverPositive(line),
            Flaw::MayBeNegative => Warning::Refund(line),
        }
    };
    futility::flaws(subject.program, &is_counter_step).into_iter().map(worded).collect()
}
