use super::{Inline, Names, Naming, Poly, Q, Test};
use tickproof_certificate::syntax::Expr;

fn names() -> Names {
    Names::new(&tickproof_certificate::syntax::Program::parse("param p; tick(n + x + y)").unwrap(), [])
}

fn term(text: &str) -> Poly {
    names().poly(&Expr::parse_term(text).expect("the term parses"))
}

#[test]
fn a_long_sum_is_in_order_where_the_rough_rank_cannot_tell() {
    let sum = term("(x + y + [n > 0] + H(n))^3*(x^11 + max(0, y)^4*(x + 1))");
    assert!(sum.terms().is_sorted_by(|a, b| a.0 < b.0));
    assert!(sum.terms().windows(2).any(|pair| pair[0].0.rough_rank() == pair[1].0.rough_rank()));
    let reversed = sum.terms().iter().rev().cloned();
    assert_eq!(reversed.clone().chain(reversed).collect::<Poly>(), sum.scale(&2.into()));
}

#[test]
fn applications_are_written_as_they_are_read() {
    let texts = ["n/p", "x/(2*p - 1)", "2^n", "(1/2)^(n - 1)", "n*H(n)", "bits(n div 2)", "1/x^2", "isqrt(n) + 1"];
    for text in texts {
        assert_eq!(Inline(&names()).inner(&term(text)), text);
    }
}

#[test]
fn awkward_terms_read_back_to_the_same_normal_form() {
    let texts = [
        "1/(x*y + 0) + 1/(0 - x) + 1/(x^2 + 0) + 1/(1/x + 0)",
        "-(n div 2) + 3*((-n) div (x*y))^2",
        "[x > 0]*(n div 2) - [p > 1]*x/p + [2*p >= 1]/p",
        "(2^n)^2*(-1)^x/3^n + p^(2^2*n)",
        "([x > 0]*1)/y + H(max(0, n))/max(x, y) + [1/n > 0] + [p == 1/3]*abs(x mod 3)",
    ];
    for text in texts {
        let written = Inline(&names()).inner(&term(text));
        assert_eq!(term(&written), term(text), "{written}");
    }
}

#[test]
fn small_constants_fold_and_nothing_cancels() {
    let values = [("-1 div 2", "-1"), ("5 mod 0", "5"), ("H(3)", "11/6"), ("bits(8)", "4"), ("isqrt(15)", "3")];
    for (text, value) in values.into_iter().chain([("x div 1", "x"), ("1/(2*x + 4)", "1/2/(x + 2)")]) {
        assert_eq!(term(text), term(value), "{text}");
    }
    for text in ["x/x", "H(1025)", "2^20000"] {
        assert_eq!(term(text).as_constant(), None, "{text}");
    }
}

#[test]
fn substitution_goes_inside_applications() {
    let n = *term("n").variables().first().expect("a variable");
    assert!(term("bits(n div 2)").mentions(n));
    assert_eq!(term("bits(n div 2) + 2^n + x/n").substitute(n, &Q::from(4).into()), term("18 + x/4"));
}

#[test]
fn only_discrete_tests_are_rounded() {
    assert_eq!(Test::new(&term("2*bits(n) - 1")).margin(), term("bits(n) - 1"));
    assert_eq!(Test::new(&term("2*p - 1")).margin(), term("p - 1/2"));
    let positive = Test::positive(&term("1/n"));
    assert_eq!(positive.strict_margin(), Some(term("1/n")));
    assert_eq!(positive.negated(), Test::new(&term("-1/n")));
}

#[test]
fn a_factored_text_has_the_value_of_its_term() {
    const ATOMS: [&str; 12] = [
        "n",
        "x",
        "p",
        "max(0, n)",
        "max(0, x - 1)",
        "H(n)",
        "(2^n - 1)",
        "1/x",
        "[n > 0]",
        "[x >= 2]",
        "[n > x]",
        "bits(x)",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..400 {
        let mut product = || {
            let factors: Vec<_> = (0..random.usize(0..4)).map(|_| ATOMS[random.usize(..ATOMS.len())]).collect();
            format!("({}/{})*{}", random.i32(-4..5), random.i32(1..3), [&factors[..], &["1"]].concat().join("*"))
        };
        let text = Vec::from_iter((0..4).map(|_| product())).join(" + ");
        let factored = super::Factored::new(&names()).inner(&term(&text));
        for (n, x) in (-2..4).flat_map(|n| (-1..4).map(move |x| (n, x))) {
            let store = tickproof_certificate::syntax::parse_valuation(&format!("n={n}, x={x}, p=1/3")).unwrap();
            let value = |text: &str| Expr::parse_term(text).unwrap().value(&store);
            assert_eq!(value(&factored), value(&text), "{text} as {factored}");
        }
    }
}
