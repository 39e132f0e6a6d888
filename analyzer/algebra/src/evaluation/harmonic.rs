//! Enclosing a harmonic number to any precision, by the Euler–Maclaurin formula.
//!
//! Numbers here are integer multiples of one small unit. Each operation is off by a few units at most.

use super::decimal::ten_to;
use super::interval::Interval;
use rug::{Integer, Rational};

/// Further digits, which absorb the errors of all the operations and of cutting the series off.
const GUARD_DIGITS: u32 = 20;

/// H(n), for a positive n.
pub fn harmonic(n: &Integer, digits: u32) -> Interval {
    let places = digits + GUARD_DIGITS;
    let one = ten_to(places);
    // From here on, the first term of the series that is left out is below one unit.
    let start = n.to_u32().map_or(places, |n| n.min(places));
    let mut sum: Integer = (1..=start).map(|k| one.clone() / k).sum();
    if *n > start {
        let tangents = tangent_numbers(places as usize / 2);
        sum += expansion(n, &tangents, &one) - expansion(&start.into(), &tangents, &one);
    }
    let error = ten_to(GUARD_DIGITS);
    Interval::between(&Rational::from((sum.clone() - &error, &one)), &Rational::from((sum + error, &one)), digits)
}

/// H(n) − γ, as ln n + 1/2n − Σ B₂ₖ/(2k·n²ᵏ).
fn expansion(n: &Integer, tangents: &[Integer], one: &Integer) -> Integer {
    let mut sum = logarithm(n, one) + one.clone() / n / 2;
    let mut power = Integer::from(1);
    for (k, tangent) in (1u32..).zip(tangents) {
        power = power * n * n;
        // |B₂ₖ|/2k is the k-th tangent number over 4ᵏ·(4ᵏ − 1).
        let four = Integer::from(1) << (2 * k);
        let term: Integer = one.clone() * tangent / ((four.clone() - 1) * four * &power);
        if term == 0 {
            break;
        }
        sum += if k % 2 == 1 { -term } else { term };
    }
    sum
}

/// 1, 2, 16, 272, …, by the recurrence of Knuth and Buckholtz.
fn tangent_numbers(count: usize) -> Vec<Integer> {
    let mut numbers: Vec<Integer> = (0..count).map(|k| Integer::factorial(k as u32).into()).collect();
    for k in 1..count {
        for j in k..count {
            numbers[j] = numbers[j - 1].clone() * (j - k) + &numbers[j] * Integer::from(j - k + 2);
        }
    }
    numbers
}

/// ln n, as k·ln 2 + ln(n/2ᵏ).
fn logarithm(n: &Integer, one: &Integer) -> Integer {
    let halvings = n.significant_bits() - 1;
    small_logarithm(&(one.clone() * 2), one) * halvings + small_logarithm(&((one.clone() * n) >> halvings), one)
}

/// ln x for x from 1 to 2, as 2·artanh((x − 1)/(x + 1)).
fn small_logarithm(x: &Integer, one: &Integer) -> Integer {
    let mut power = (x.clone() - one) * one / (x.clone() + one);
    let square = power.clone().square() / one;
    let mut sum = Integer::new();
    for odd in (1u32..).step_by(2) {
        if power == 0 {
            break;
        }
        sum += power.clone() / odd;
        power = power * &square / one;
    }
    sum * 2
}
