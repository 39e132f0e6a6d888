//! Where KoAT's old and new dialects read one text differently: bare draws, and some costs.

use super::written::{File, Rule};
use crate::input::error::{Cause, Read, ReadError};
use crate::input::options::KoatDraws;
use crate::input::term::{Sign, Term};
use crate::input::text::line_at;
use crate::input::warning::Warning;

/// Rewrites the file so that it reads as in the new dialect. Gives a warning for each guess.
pub fn settle(file: &mut File, asked: Option<KoatDraws>, text: &str) -> Read<Vec<Warning>> {
    let evident = match (file.looks_old, file.looks_new) {
        (true, false) => Some(KoatDraws::Add),
        (false, true) => Some(KoatDraws::Assign),
        _ => None,
    };
    let line = |rule: &Rule| line_at(text, rule.span.start);
    let bare_draw = file.rules.iter().find(|rule| has_bare_draw(rule)).map(line);
    // All published files with a bare draw are old.
    let guessed = if bare_draw.is_some() { KoatDraws::Add } else { KoatDraws::Assign };
    let is_guess = asked.or(evident).is_none();
    let mut warnings: Vec<_> = bare_draw.filter(|_| is_guess).map(Warning::GuessedDraws).into_iter().collect();
    if asked.or(evident).unwrap_or(guessed) == KoatDraws::Add {
        file.rules.iter_mut().try_for_each(add_bare_draws)?;
    }

    // In the worst case both dialects count the cost as it is written.
    let disputed = file.rules.iter().find(|rule| rule.is_cost_disputed && !file.is_classical).map(line);
    let Some(line) = disputed else { return Ok(warnings) };
    let counts_one = evident.or(asked).unwrap_or(guessed) == KoatDraws::Add;
    if counts_one {
        file.rules.iter_mut().filter(|rule| rule.is_cost_disputed).for_each(|rule| rule.cost = Term::integer(1));
    }
    warnings.extend((is_guess || counts_one).then_some(Warning::DisputedCost { line, counts_one }));
    Ok(warnings)
}

fn has_bare_draw(rule: &Rule) -> bool {
    rule.outcomes.iter().flat_map(|outcome| &outcome.targets).flat_map(|target| &target.arguments).any(Term::is_draw)
}

fn add_bare_draws(rule: &mut Rule) -> Read<()> {
    for target in rule.outcomes.iter_mut().flat_map(|outcome| &mut outcome.targets) {
        for (position, draw) in target.arguments.iter_mut().enumerate().filter(|(_, update)| update.is_draw()) {
            let Some(old) = rule.parameters.get(position) else {
                return Err(ReadError::new(target.span.clone(), Cause::NothingToAddTo));
            };
            *draw = Term::name(old).followed_by(Sign::Plus, draw.clone());
        }
    }
    Ok(())
}
