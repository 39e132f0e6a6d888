//! A certificate of version 1 has nothing of version 2. These forgeries claim nothing false.

use crate::notation::{accepted, certificate, edited, error, non_negative, rejected, unproved};
use crate::rules::loops::{COUNTDOWN, FROM_BELOW};
use tickproof_certificate::syntax::Problem;
use tickproof_certificate::{Dialect, Original, Rule};
use tickproof_checker::{Obligation, Reason::*, Site, check};

fn in_two(text: &str) -> String {
    format!("version 2\n{text}")
}

#[test]
fn version_one_stays_valid_in_version_two() {
    assert!(accepted(&in_two(&[COUNTDOWN, FROM_BELOW, "\nexact\nby sum"].concat())).is_exact());
}

#[test]
fn the_version_selects_the_grammar() {
    let free = "program skip\nbound 0\nterm 0\n{0} zero@1 {0}";
    for (old, new, site) in [
        ("skip", "x += 1", Site::Program),
        ("bound 0", "bound 0*H(x)", Site::Claim),
        ("term 0", "term 1/x", Site::Term(0)),
    ] {
        let text = edited(free, &[(old, new)]);
        accepted(&in_two(&text));
        let error = error(&text);
        assert!(error.site == site && matches!(error.reason, Syntax { problem: Problem::Version(_), .. }), "{error}");
    }
}

#[test]
fn the_version_selects_the_rules() {
    let added = "program skip\nbound 0\n{0} zero@1 {0}\n{0} zero@1 {0} value\n{0} add@1 {0} from 0 1\nby sum\nby sum";
    accepted(&in_two(added));
    rejected(added, Site::Step(2, Rule::Add), Version);
    for proof in ["law bits_harmonic 0; sum", "lemma 0; sum; replace x ~ x; sum"] {
        accepted(&in_two(&non_negative("0", proof)));
        unproved(&non_negative("0", proof), Site::Step(1, Rule::Weaken), Obligation::WeakerPre, Version);
    }
}

#[test]
fn both_branches_bound_a_choice_from_below_in_version_two() {
    let both = "
        program { tick(x) } <> { tick(y) }
        bound max(⟨x⟩, ⟨y⟩)
        lower max(⟨x⟩, ⟨y⟩)
        {⟨x⟩} tick@0 {0}
        {⟨y⟩} tick@1 {0}
        {max(⟨x⟩, ⟨y⟩)} demonic@2 {0} from 0 1
        {max(⟨x⟩, ⟨y⟩)} sequence@3 {0} from 2
        {⟨x⟩} tick@0 {0} lower
        {⟨y⟩} tick@1 {0} lower
        {max(⟨x⟩, ⟨y⟩)} demonic@2 {0} lower from 4 5
        {max(⟨x⟩, ⟨y⟩)} sequence@3 {0} lower from 6";
    accepted(&in_two(both));
    rejected(both, Site::Step(6, Rule::Demonic), PremiseCount(1));
    let summed = edited(both, &[("{max(⟨x⟩, ⟨y⟩)} demonic@2 {0} lower", "{⟨x⟩ + ⟨y⟩} demonic@2 {0} lower")]);
    rejected(&in_two(&summed), Site::Step(6, Rule::Demonic), PreMismatch);
}

#[test]
fn only_version_two_names_koat() {
    let mut named = certificate(COUNTDOWN);
    named.original = Some(Original { dialect: Dialect::Koat, text: String::new(), options: Vec::new() });
    assert_eq!(check(&named).unwrap_err().reason, Version);
    named.version = 2;
    assert!(check(&named).is_ok());
}

#[test]
fn a_rejection_shows_the_terms_that_differ() {
    let wrong = error(&in_two("program tick(x div 2)\nbound 0\n{H(x) - 1/2} tick@0 {0}"));
    let expected = "step 0 (tick): the pre-expectation is not the one required: \
                    found `-1/2 + H(x)`, required `max(0, ((x) div (2)))`";
    assert_eq!(wrong.to_string(), expected);
    let long = error(&in_two("program skip\nbound 0\n{(a + b + c + d)^9} skip@0 {0}")).mismatch.unwrap();
    assert!(long.found.ends_with('…') && long.found.chars().count() == 301 && long.required == "0");
}
