use super::*;
use num_traits::ToPrimitive;
use tickproof_certificate::syntax::parse_valuation;

impl Value {
    fn to_f64(&self) -> f64 {
        match self {
            Value::Exact(exact) => exact.to_f64().unwrap(),
            Value::Rounded(rounded) => rounded.to_string().parse().unwrap(),
        }
    }
}

fn both_ways(expression: &str, at: &str) -> [Value; 2] {
    let (expression, at) = (Expr::parse(expression).unwrap(), parse_valuation(at).unwrap());
    [Direction::Down, Direction::Up].map(|direction| Value::of(&expression, &at, direction).unwrap())
}

fn shown(expression: &str, at: &str) -> [String; 2] {
    both_ways(expression, at).map(|value| value.to_string())
}

#[test]
fn short_values_are_exact() {
    assert_eq!(shown("n/p + H(3) + (-7) div 2 + bits(n) + p^n", "n=2, p=1/2"), ["49/12"; 2]);
}

#[test]
fn long_values_are_rounded_outwards() {
    for (expression, at, truth) in [
        ("H(n)", "n=10^9", 21.300_481_502_347_944),
        ("(1 - 1/10^5)^n", "n=10^5", 0.367_877_601_766_572_3),
        ("-H(n)/H(2*n)", "n=10^9", -21.300_481_502_347_944 / 21.993_628_682_657_89),
        ("n*(H(n) - H(n - 10^5))", "n=10^60", 100_000.0 + 1e-10),
        ("10^50*(1 - (1 - 1/10^50)^n)", "n=77777", 77_777.0 - 1e-10),
        ("min(H(n), 30) + [2^n > n]", "n=10^9", 22.300_481_502_347_944),
    ] {
        let [low, high] = both_ways(expression, at);
        assert!(low.is_rounded() && high.is_rounded(), "{expression}");
        assert!(low.to_string().len().max(high.to_string().len()) <= 50, "{expression}");
        let (low, high) = (low.to_f64(), high.to_f64());
        assert!(low < truth && truth < high && high - low < 1e-4 * truth.abs(), "{expression}: {low} to {high}");
    }
}

#[test]
fn equal_long_numbers_cancel_exactly() {
    assert_eq!(shown("n*(H(n) - H(n - 1))", "n=10^9"), ["1"; 2]);
    assert_eq!(shown("2^(n + 1) - 2*2^n + [n < 0]*3^n", "n=10^9"), ["0"; 2]);
}

#[test]
fn values_far_from_one_have_an_exponent() {
    assert_eq!(shown("2^n", "n=10^9"), ["4.61297e301029995", "4.61298e301029995"]);
    assert_eq!(shown("(1/3)^n", "n=10^6"), ["5.56263e-477122", "5.56264e-477122"]);
    assert_eq!(shown("1 - (1/3)^n", "n=10^6"), ["999999/1000000", "1"]);
}

#[test]
fn enclosures_hold_the_exact_harmonic_numbers() {
    let mut exact = rug::Rational::new();
    for n in 1..=400u32 {
        exact += rug::Rational::from((1, n));
        for digits in [40, 160] {
            let enclosure = harmonic::harmonic(&n.into(), digits);
            let [low, high] = [Direction::Down, Direction::Up].map(|side| Decimal::near(&exact, 2 * digits, side));
            assert!(enclosure.end(Direction::Down).compare(&low).is_le(), "H({n})");
            assert!(enclosure.end(Direction::Up).compare(&high).is_ge(), "H({n})");
        }
    }
}

#[test]
fn floats_agree_with_exact_values() {
    for expression in ["H(n)*n/p", "n div 7 + n mod -7 + abs(n)", "bits(n) + isqrt(n) + 1/n", "p^n + [n >= 64]"] {
        for n in [-9, 0, 1, 64, 65, 500] {
            let at = parse_valuation(&format!("n={n}, p=9/10")).unwrap();
            let expression = Expr::parse(expression).unwrap();
            let exact = Value::of(&expression, &at, Direction::Up).unwrap().to_f64();
            assert!((approximate(&expression, &at) - exact).abs() <= 1e-9 * exact.abs(), "{expression:?} at {n}");
        }
    }
}
