//! Decimals to stand beside long fractions. They are for the eye: no verdict depends on them.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Pow, Zero};

/// A fraction of more characters than this is not taken in at a glance.
const LONGEST_PLAIN: usize = 7;
/// No decimals make a text of more bytes than this readable.
const LONGEST_EXPRESSION: usize = 30_000;
const SIGNIFICANT_DIGITS: usize = 6;
/// Smaller numbers are written with a power of ten.
const MOST_LEADING_ZEROS: usize = 6;

/// An expression with a decimal in the place of each long fraction, if it has any.
pub fn rounded(expression: &str) -> Option<String> {
    if expression.len() > LONGEST_EXPRESSION {
        return None;
    }
    let is_in_word = |c: char| c.is_alphanumeric() || "/_.@".contains(c);
    let mut written = String::new();
    let mut rest = expression;
    while let Some(start) = rest.find(is_in_word) {
        written += &rest[..start];
        rest = &rest[start..];
        let (word, after) = rest.split_at(rest.find(|c| !is_in_word(c)).unwrap_or(rest.len()));
        // In `x^2/3`, `x div 2/3` and `2/3^n`, the 2/3 is no fraction. A power magnifies the error in its base.
        let before = written.trim_end_matches([' ', '-']);
        let is_operand = ["^", "/", "%", " div", " mod"].iter().any(|operator| before.ends_with(operator));
        let is_bound = is_operand || is_in_base(after);
        match long_fraction(word) {
            Some(fraction) if !is_bound => written += &decimal(&fraction),
            Some(_) | None => written += word,
        }
        rest = after;
    }
    written += rest;
    (written != expression).then_some(written)
}

/// Whether what stands just before this text is, or is inside, the base of a power.
fn is_in_base(after: &str) -> bool {
    let mut depth = 0;
    let mut outermost = 0;
    for (position, character) in after.char_indices() {
        depth += i32::from(matches!(character, '(' | '⟨')) - i32::from(matches!(character, ')' | '⟩'));
        let closes_around = depth < outermost;
        outermost = outermost.min(depth);
        if closes_around && after[position + character.len_utf8()..].trim_start().starts_with('^') {
            return true;
        }
    }
    after.trim_start().starts_with('^')
}

fn long_fraction(word: &str) -> Option<BigRational> {
    let is_long = word.len() > LONGEST_PLAIN && word.chars().all(|c| c.is_ascii_digit() || c == '/');
    let fraction: BigRational = is_long.then(|| word.parse().ok())??;
    (!fraction.is_integer()).then_some(fraction)
}

/// A positive number to six significant digits, or to the nearest integer if that has more.
fn decimal(number: &BigRational) -> String {
    let shifted = |places: usize| (number * Pow::pow(BigInt::from(10), places)).round().to_integer();
    let length = |integer: &BigInt| if integer.is_zero() { 0 } else { integer.to_string().len() };
    let mut places = length(number.denom()).saturating_sub(length(number.numer()));
    while length(&shifted(places)) < SIGNIFICANT_DIGITS {
        places += 1;
    }
    let digits = shifted(places).to_string();
    if places > digits.len() + MOST_LEADING_ZEROS {
        let exponent = places + 1 - digits.len();
        return format!("{}e-{exponent}", with_point(&digits, digits.len() - 1));
    }
    with_point(&digits, places)
}

/// The digits with a point before the last `places` of them, and no needless zero.
fn with_point(digits: &str, places: usize) -> String {
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    match fraction.trim_end_matches('0') {
        "" => whole.into(),
        fraction => format!("{whole}.{fraction}"),
    }
}

#[cfg(test)]
mod tests {
    use super::rounded;

    #[test]
    fn long_fractions_are_rounded_and_nothing_else_is() {
        let cases = [
            ("880001/30000", "29.3334"),
            ("4/3*x - 10000/30001*max(0, n)", "4/3*x - 0.333322*max(0, n)"),
            ("99999999/100000000", "1"),
            ("1234567891/10", "123456789"),
            ("1/8000000", "0.000000125"),
            ("2/3000000000000", "6.66667e-13"),
        ];
        for (exact, expected) in cases {
            assert_eq!(rounded(exact).as_deref(), Some(expected));
        }
        for other in ["4/3", "123456789", "x^2/1234567", "1/1234567^2", "x1/1234567", "x / 1234/5678", "12345678/0"] {
            assert_eq!(rounded(other), None, "{other}");
        }
        for other in ["(10000001/10000000)^n", "(1 + (1/10000000))^n", "n div 1000/3000", "n^-2/1000000"] {
            assert_eq!(rounded(other), None, "{other}");
        }
        assert_eq!(rounded("1/3000000*(x + 1)^n").as_deref(), Some("0.000000333333*(x + 1)^n"));
    }
}
