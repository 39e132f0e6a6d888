//! Where KoAT's old and new dialects read one text differently: bare draws, and some costs.

use super::written::{File, Rule};
use crate::error::{Cause, Read, ReadError};
use crate::options::KoatDraws;
use crate::term::{Sign, Term};

/// Rewrites the file so that it reads as in the new dialect. Where that takes a guess, it is refused.
pub fn settle(file: &mut File, asked: Option<KoatDraws>) -> Read<()> {
    let evident = match (file.looks_old, file.looks_new) {
        (true, false) => Some(KoatDraws::Add),
        (false, true) => Some(KoatDraws::Assign),
        _ => None,
    };
    if asked.or(evident).is_none()
        && let Some(rule) = file.rules.iter().find(|rule| has_bare_draw(rule) || rule.is_cost_disputed)
    {
        let cause = if has_bare_draw(rule) { Cause::DisputedDraw } else { Cause::DisputedCost };
        return Err(ReadError::new(rule.span.clone(), cause));
    }
    if asked.or(evident) == Some(KoatDraws::Add) {
        file.rules.iter_mut().try_for_each(add_bare_draws)?;
    }
    if evident.or(asked) == Some(KoatDraws::Add) {
        file.rules.iter_mut().filter(|rule| rule.is_cost_disputed).for_each(|rule| rule.cost = Term::integer(1));
    }
    Ok(())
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
