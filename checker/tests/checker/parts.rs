//! Further claims in one certificate, and the claim that no run faults.

use crate::notation::{accepted, certificate, edited, error, rejected, unproved};
use tickproof_certificate::Rule::{Weaken, Zero};
use tickproof_certificate::{Dialect, Original};
use tickproof_checker::Site::{Program, Step};
use tickproof_checker::{Obligation, Reason::*, check};

pub const FREE: &str = "
    program x := unif(1, n^2 + 1)
    bound 0
    {0} zero@1 {0}";

/// The metered program is `{ tick([!(1 <= n^2 + 1)]); x := unif(1, n^2 + 1) }`.
pub const SAFE: &str = "
    program x := unif(1, n^2 + 1)
    faults
    bound 0
    {0} zero@0 {0}
    {⟨[!(1 <= n^2 + 1)]⟩} tick@1 {0}
    {0} weaken@1 {0} from 1
      by sum
      by lemma n^2; sum n^2; sum
    {0} sequence@2 {0} from 2 0
    {0} sequence@3 {0} from 3";

fn open_hazards(text: &str) -> usize {
    accepted(text).open_hazards().count()
}

#[test]
fn a_hazard_is_open_unless_a_part_bounds_the_faults_by_zero() {
    assert_eq!((open_hazards(FREE), open_hazards(SAFE)), (1, 0));
    assert_eq!(open_hazards(&format!("{FREE}\n=== {SAFE}")), 0);
    assert_eq!(open_hazards(&format!("{FREE}\n=== {FREE}")), 1);
    let weaker = edited(SAFE, &[("bound 0", "bound 1")]) + "\n{1} weaken@3 {0} from 4\nby sum\nby sum 1";
    assert_eq!(open_hazards(&format!("{FREE}\n=== {weaker}")), 1);
}

#[test]
fn a_fault_is_a_cost_of_the_metered_program() {
    let faulty = edited(SAFE, &[("n^2 + 1", "n^2")]);
    unproved(&faulty, Step(2, Weaken), Obligation::WeakerPre, NotIdentical);
    rejected("program x := unif(1, n)\nfaults\nbound 0\n{0} zero@3 {0}", Step(0, Zero), Ticks);
}

#[test]
fn a_tick_is_no_fault() {
    accepted("program tick(1)\nfaults\nbound 0\n{0} zero@1 {0}");
}

#[test]
fn a_part_is_checked_and_a_rejection_names_it() {
    let error = error(&format!("{FREE}\n=== {SAFE}\n=== {}", edited(FREE, &[("bound 0", "bound -1")])));
    assert_eq!((error.part, &error.reason), (Some(1), &OtherBound));
    assert!(error.to_string().starts_with("part 1, the claim: "));
}

#[test]
fn a_part_is_about_the_same_program_and_stands_alone() {
    let unsafe_program = edited(FREE, &[("n^2 + 1", "n")]);
    rejected(&format!("{unsafe_program}\n=== {SAFE}"), Program, ForeignPart);
    let control = certificate(&format!("{FREE}\n=== {SAFE}"));
    let [mut nested, mut translated] = [control.clone(), control.clone()];
    nested.parts[0].parts.push(certificate(FREE));
    translated.parts[0].original = Some(Original { dialect: Dialect::Imp, text: String::new(), options: Vec::new() });
    assert!(check(&control).is_ok());
    for forged in [nested, translated] {
        assert_eq!(check(&forged).unwrap_err().reason, ForeignPart);
    }
}
