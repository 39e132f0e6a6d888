use crate::notation::{accepted, edited, rejected};
use tickproof_certificate::Rule::Coin;
use tickproof_checker::Reason::*;
use tickproof_checker::Site::Step;

const TOSS: &str = "
    program x := ber(1/x)
    expect x
    bound [x != 0 && 0 <= 1/x && 1/x <= 1] * (1/x)
    term [x != 0 && 0 <= 1/x && 1/x <= 1] * (1/x)
    {⟨@0⟩} assign@6 {⟨x⟩} value
    {$0} coin@5 {⟨@0⟩} value
    {$0} sequence@7 {⟨x⟩} value from 1 0";

#[test]
fn a_coin_reads_the_old_value_of_its_target() {
    accepted(TOSS);
    rejected(&edited(TOSS, &[("{$0} coin", "{0} coin")]), Step(1, Coin), PreMismatch);
}

#[test]
fn a_coin_halts_where_its_probability_is_none() {
    let from_below = "
        lower [x != 0 && 0 <= 1/x && 1/x <= 1] * (1/x)
        {⟨@0⟩} assign@6 {⟨x⟩} value lower
        {$0} coin@5 {⟨@0⟩} value lower
        {$0} sequence@7 {⟨x⟩} value lower from 4 3";
    let both = [TOSS, from_below].concat();
    accepted(&both);
    let twice = edited(&both, &[("1/x", "2/x")]);
    accepted(&twice);
    for left_out in [" && 2/x <= 1", " && 0 <= 2/x", "x != 0 && "] {
        rejected(&edited(&twice, &[(left_out, "")]), Step(1, Coin), PreMismatch);
    }
}

#[test]
fn only_a_coin_is_a_coin() {
    rejected(&edited(TOSS, &[("coin@5", "coin@7")]), Step(1, Coin), WrongCommand);
}
