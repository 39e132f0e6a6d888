use super::*;

fn growth(bound: &str) -> Growth {
    let program = Program::parse("param p, q; assume(0 < p && p <= 1 && s >= 1)").unwrap();
    Growth::of_bound(&program, &Expr::parse(bound).unwrap())
}

#[test]
fn degrees_follow_signs_minima_and_powers() {
    for (bound, degree) in [
        ("0", 0),
        ("10*[x > 0] + 7", 0),
        ("2*⟨x⟩", 1),
        ("min(⟨x⟩, 5)", 0),
        ("-min(x, 5)", 1),
        ("min(x, 5)^2", 2),
        ("min(⟨x⟩^2, ⟨y⟩)", 1),
        ("⟨x⟩*⟨n - x⟩ + ⟨y⟩", 2),
        ("⟨5 - x^2*⟨y⟩⟩", 3),
        ("⟨5 - ⟨y⟩⟩", 0),
        ("8*⟨n⟩^3", 3),
    ] {
        assert_eq!(growth(bound).degree(), Some(degree), "{bound}");
    }
}

#[test]
fn applications_have_their_classes() {
    for (bound, class, degree) in [
        ("H(n)", "O(log n)", Some(1)),
        ("2*(n + 1)*H(n) - 4*n", "O(n log n)", Some(2)),
        ("bits(n)^2", "O(log^2 n)", Some(1)),
        ("bits(5) + x mod 7", "O(1)", Some(0)),
        ("isqrt(n) - 1", "O(√n)", Some(1)),
        ("n*isqrt(n)", "O(n^1.5)", Some(2)),
        ("n/p + (n - x) div s", "O(n)", Some(1)),
        ("2^(n + 1) - 2", "O(2^n)", None),
        ("x*(3/2)^n", "O(n 1.5^n)", None),
        ("4^(n div 2)", "O(2^n)", None),
        ("(1001/1000)^n", "O(1.001^n)", None),
        ("3^bits(n)", "O(n^1.59)", Some(2)),
        ("bits(n^3)", "O(log n)", Some(1)),
        ("(1/3)^x", "O(3^n)", None),
        ("[x > 0]*(1/3)^x + (1/2)^⟨y⟩ + p^⟨n⟩ + p^s", "O(1)", Some(0)),
        ("q^⟨n⟩", "undetermined", None),
        ("2^(n^2)", "undetermined", None),
    ] {
        assert_eq!((&growth(bound).class(&PLAIN)[..], growth(bound).degree()), (class, degree), "{bound}");
    }
}
