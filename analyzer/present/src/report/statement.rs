//! The theorem, typeset.

use super::html::{Html, element, text};
use super::mathml;
use crate::formula::Piece;
use crate::notation::PLAIN;
use crate::theorem::{Statement, conditioning, quantity, roughly, verdict};
use tickproof_checker::Verified;

/// An element of this class for each bound, or one for the verdict.
pub fn bounds(theorem: &Verified, class: &str) -> Html {
    let Statement { assumed, bounds } = Statement::of(theorem);
    let line = |content: Html| {
        let assumed = assumed.iter().flat_map(|assumed| [text("where "), mathml::condition(assumed), text(": ")]);
        element(&format!("div class=\"{class}\""), [assumed.collect(), content])
    };
    if bounds.is_empty() {
        return line(text(&verdict(theorem)));
    }
    let bound = |(relation, pieces): &(_, Vec<Piece>)| {
        let head = format!("{}{} {} ", quantity(theorem.query()), conditioning(theorem), (PLAIN.comparison)(*relation));
        let formula = match &pieces[..] {
            [only] => value(only),
            several => element("table class=\"cases\"", several.iter().map(case).collect::<Html>()),
        };
        line([text(&head), formula].into())
    };
    bounds.iter().map(bound).collect()
}

fn value(piece: &Piece) -> Html {
    let rough = roughly(&piece.value).map(|rough| element("span class=\"purpose\"", text(&format!(" (≈ {rough})"))));
    [mathml::expression(&piece.value), rough.unwrap_or_default()].into()
}

fn case(piece: &Piece) -> Html {
    let condition = piece.condition.iter().flat_map(|condition| [text("if "), mathml::condition(condition)]);
    element("tr", [element("td", value(piece)), element("td", condition.collect::<Html>())])
}
