use crate::notation::{accepted, edited, rejected, unproved};
use tickproof_certificate::Rule;
use tickproof_checker::Obligation::{Area, NoWidth, Spline, WeakerPost};
use tickproof_checker::Reason::*;
use tickproof_checker::Site::{self, Step};

const UPPER: Site = Step(0, Rule::Integral);
const LOWER: Site = Step(1, Rule::Integral);

const QUARTER: &str = "
    program real x; x := uniform(0, 4)
    bound 0
    lower 0
    term 1
    {1/4} integral@0 {[@u0 <= 1]} value piece 1 below 1
      by sum
      by sum
      by sum
    {2/8} integral@0 {[1 >= @u0]} value lower piece 2/2 below 3/3
      by sum
      by sum
      by sum
    {0} zero@2 {0}
    {0} zero@2 {0} lower";

const SQUARE: &str = "
    program real x, b; x := uniform(1, b)
    bound 0
    {[b >= 1] * (b^2 + b + 1)/3} integral@0 {@u0^2} value piece 1 above 1 ~ 2 ~ 1
      by split @u0 - 1; sum; sum
      by split b - 1; sum; sum
      by split 1 - b; split b - 1; sum 1/3 ~ b - 1 ~ b - 1 | 1 ~ b - 1; sum; sum
    {0} zero@2 {0}";

#[test]
fn the_spline_must_bound_the_post_expectation() {
    accepted(QUARTER);
    unproved(
        &edited(QUARTER, &[("{1/4}", "{1/8}"), ("piece 1 below 1", "piece 1 below 1/2")]),
        UPPER,
        Spline,
        NotIdentical,
    );
    unproved(&edited(QUARTER, &[("{2/8}", "{3/4}"), ("2/2 below", "2/2 above")]), LOWER, Spline, NotIdentical);
}

#[test]
fn its_integral_must_bound_the_mean() {
    unproved(&edited(QUARTER, &[("{1/4}", "{1/5}")]), UPPER, Area, NotIdentical);
    // The share of the integers from 0 to 4.
    unproved(&edited(QUARTER, &[("{2/8}", "{2/5}")]), LOWER, Area, NotIdentical);
    accepted(SQUARE);
    unproved(&edited(SQUARE, &[("(b^2 + b + 1)/3", "(b + 1)^2/4")]), UPPER, Area, NotIdentical);
}

#[test]
fn an_interval_without_width_is_a_point_or_halts() {
    let between = |ends, upper, lower| edited(QUARTER, &[("0, 4", ends), ("{1/4}", upper), ("{2/8}", lower)]);
    accepted(&between("1, 1", "{1}", "{1}"));
    unproved(&between("1, 1", "{0}", "{1}"), UPPER, NoWidth, NotIdentical);
    accepted(&between("1, 0", "{0}", "{0}"));
    unproved(&between("1, 0", "{0}", "{1}"), LOWER, NoWidth, NotIdentical);
}

#[test]
fn only_the_powers_depend_on_the_drawn_value() {
    let with = |piece| edited(QUARTER, &[("piece 1 below 1", piece)]);
    accepted(&with("piece 1 below $0 piece x above 0"));
    rejected(&with("piece 1 below 1 piece @u0 above 0"), UPPER, MovingCut);
    rejected(&with("piece 1 below 1 piece @depth above 0"), UPPER, MovingCut);
    rejected(&with("piece $0 below 1"), UPPER, UnknownTerm(0));
    rejected(&with("piece 0 above [@u0 <= 1]"), UPPER, MovingCoefficient);
}

#[test]
fn a_piece_has_at_most_sixteen_coefficients() {
    let with_zeros =
        |count| edited(QUARTER, &[("piece 1 below 1", &format!("piece 1 below 1{}", " ~ 0".repeat(count)))]);
    accepted(&with_zeros(15));
    rejected(&with_zeros(16), UPPER, PieceDegree);
}

#[test]
fn continuous_and_discrete_draws_have_their_own_rules() {
    let first = |step: &str| format!("program real x; x := uniform(0, 4)\nbound 0\n{step}\n{{0}} zero@2 {{0}}");
    rejected(&first("{0} draw@0 {[@u0 <= 1]} value"), Step(0, Rule::Draw), Continuous);
    rejected(&first("{0} table@0 {[@u0 <= 1]} value\nby"), Step(0, Rule::Table), Continuous);
    rejected(&first("{0} uniform@0 {0} value with 0\nby sum\nby sum\nby sum"), Step(0, Rule::Uniform), WrongCommand);
    rejected(&first("{0} zero@0 {0} value piece 0 above 0"), Step(0, Rule::Zero), Operand);
    rejected(&edited(QUARTER, &[("uniform", "unif"), ("@u0", "@0")]), UPPER, WrongCommand);
}

#[test]
fn the_drawn_value_is_not_rounded() {
    let gap = "
        program real x; x := unif(0, 1)
        bound 0
        {0} zero@0 {0} value
        {0} weaken@0 {[@0 > 0 && @0 < 1]} value from 0
          by split @0 - 1; sum; sum
          by sum
        {0} zero@2 {0}";
    accepted(gap);
    let forged = edited(gap, &[("unif", "uniform"), ("[@0 > 0 && @0", "[@u0 > 0 && @u0"), ("split @0", "split @u0")]);
    unproved(&forged, Step(1, Rule::Weaken), WeakerPost, NotIdentical);
}
