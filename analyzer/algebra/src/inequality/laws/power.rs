//! The laws of powers.

use super::case::{Case, Progress, pairs};
use crate::inequality::{Node, Product};
use crate::terms::{Applied, Factor, Function, Poly, Q, Test};
use std::rc::Rc;
use tickproof_certificate::Law;

/// An exponent with so few values is split into them.
const FEW_VALUES: i64 = 4;
/// A constant exponent larger than this gives a fact with too long a number.
const LARGEST_CONSTANT: i64 = 64;

/// b^(e + k) is b^e·b^k, where b^e occurs too, and k is a constant or b^k occurs as well.
pub fn rewrite(case: &mut Case, atom: &Rc<Applied>, alike: &[Rc<Applied>]) -> Progress {
    let (base, exponent) = (&atom.arguments[0], &atom.arguments[1]);
    let others: Vec<_> = alike.iter().filter(|other| *other != atom && other.arguments[0] == *base).collect();
    let varying = |term: &Poly| term.split_constant().1.len();
    for other in &others {
        let gap = exponent - &other.arguments[1];
        let is_simpler = match gap.as_constant() {
            Some(gap) => gap.is_positive(),
            None => {
                varying(&gap) + varying(&other.arguments[1]) == varying(exponent)
                    && varying(&gap) < varying(exponent)
                    && others.iter().any(|third| (&gap - &third.arguments[1]).as_constant().is_some())
            }
        };
        if is_simpler && separate(case, atom, &other.arguments[1], &gap) {
            return Progress::Changed;
        }
    }
    match range(case, exponent) {
        (Some(low), Some(high)) if low < high && &high - &low < Q::from(FEW_VALUES) => {
            case.split_for(atom, [Test::new(&(exponent - &high.into()))])
        }
        _ => Progress::Unchanged,
    }
}

/// Replaces a power by the product of those with the two parts of its exponent.
fn separate(case: &mut Case, atom: &Rc<Applied>, first: &Poly, second: &Poly) -> bool {
    let base = &atom.arguments[0];
    let product = &base.raised_to(first) * &base.raised_to(second);
    let arguments = [base.clone(), first.clone(), second.clone()];
    [Law::PowerShift, Law::PowerSum].into_iter().any(|law| case.rewrite_by(law, &arguments, atom, &product))
}

/// The short constants between which an exponent lies.
fn range(case: &Case, exponent: &Poly) -> (Option<Q>, Option<Q>) {
    let (low, high) = if exponent.is_linear() { case.region.range(exponent) } else { (None, None) };
    let is_short = |end: &Q| end.abs() <= Q::from(LARGEST_CONSTANT);
    (low.filter(is_short), high.filter(is_short))
}

/// A power is not negative, is monotone in its exponent and in its base, and lies above its tangent.
pub fn add_facts(case: &mut Case, atoms: &[Rc<Applied>]) {
    for atom in atoms {
        let (base, exponent) = (&atom.arguments[0], &atom.arguments[1]);
        let (low, high) = range(case, exponent);
        if !atom.evident && !case.add_law(Law::PowerSign, &atom.arguments) {
            add_amplitude(case, base, exponent, &low.clone().unwrap_or(Q::ZERO));
        }
        // A higher power of a parameter would raise the degree of the whole case.
        let low = low.filter(|_| base.as_constant().is_some()).unwrap_or(Q::ZERO);
        add_order(case, base, &low.into(), exponent);
        if let Some(high) = high.filter(|_| base.as_constant().is_some()) {
            add_order(case, base, exponent, &high.into());
        }
        if base.as_constant().is_some() {
            case.add_law(Law::PowerTangent, &atom.arguments);
        }
        add_size(case, base, exponent);
        if case.goal.as_constant().is_some() && base.as_constant().is_some_and(|base| base.is_positive()) {
            add_positivity(case, base, exponent);
        }
    }
    for (a, b) in pairs(atoms) {
        let ([base, low], [other_base, high]) = (&a.arguments[..], &b.arguments[..]) else { continue };
        if base == other_base {
            add_strict_order(case, base, low, high);
        } else if low == high {
            case.add_law(Law::PowerBase, &[base.clone(), other_base.clone(), low.clone()]);
        }
    }
}

/// For a base between −1 and 1, the power lies between ∓|base|^k, for a k up to the exponent. Its square is
/// the power of the base's square, which shrinks.
fn add_amplitude(case: &mut Case, base: &Poly, exponent: &Poly, least: &Q) -> Option<()> {
    let start = base.as_constant().map_or(Q::ZERO, |_| least.clone());
    let size = base.as_constant().map_or(Some(Q::ONE), |base| Function::Power.value(&[base.abs(), start.clone()]))?;
    let (power, size) = (base.raised_to(exponent), Some(size).filter(Q::is_positive)?);
    let shrinks = case.cite(Law::PowerShrinking, &[base * base, start.into(), exponent.clone()])?;
    let splits = case.cite(Law::PowerProduct, &[base.clone(), base.clone(), exponent.clone()])?;
    let weight = Poly::from((&size + &size).recip());
    for gap in [&Poly::from(size.clone()) - &power, &Poly::from(size) + &power] {
        // 2·c·(c ∓ y) is (c ∓ y)² + (c² − y²).
        case.show(&gap.power(2)).then_some(())?;
        let facts = [gap.power(2), shrinks[0].clone(), splits[0].clone()];
        case.add_sum(&gap, facts.map(|fact| Product { weight: weight.clone(), facts: vec![fact] }).into());
    }
    Some(())
}

/// A power of a positive constant is not 0, since it has an inverse.
fn add_positivity(case: &mut Case, base: &Poly, exponent: &Poly) -> Option<()> {
    let (power, inverse) = (base.raised_to(exponent), base.raised_to(&-exponent));
    case.cite(Law::PowerShift, &[base.clone(), exponent.clone(), -exponent])?;
    let positive = Test::positive(&power);
    let absurd =
        vec![Product { weight: inverse.clone(), facts: vec![-&power] }, Product::of([(&power * &inverse).shift(-1)])];
    case.before.extend([
        Node::Lemma(positive.margin()),
        Node::Split(-&power),
        Node::Absurd(absurd),
        Node::Sum(vec![Product::of([positive.margin()])]),
    ]);
    case.region.assume(&positive);
    Some(())
}

/// Compares the powers with these exponents, if the first is at most the second.
fn add_order(case: &mut Case, base: &Poly, low: &Poly, high: &Poly) -> bool {
    let arguments = [base.clone(), low.clone(), high.clone()];
    case.entails(&(high - low))
        && [Law::PowerGrowing, Law::PowerShrinking].into_iter().any(|law| case.add_law(law, &arguments))
}

/// The same, with a further factor of the base where the exponents differ.
fn add_strict_order(case: &mut Case, base: &Poly, low: &Poly, high: &Poly) {
    let is_strict = base.as_constant().is_some() && add_order(case, base, &low.shift(1), high);
    let next = base.raised_to(&low.shift(1));
    if let Some(next) = next.factors().find_map(Factor::applied).filter(|_| is_strict) {
        separate(case, next, low, &Poly::one());
    } else {
        add_order(case, base, low, high);
    }
}

/// 2^bits(n) is about n, 4^bits(n) is about n², and a higher base gives more.
fn add_size(case: &mut Case, base: &Poly, exponent: &Poly) {
    let two = Poly::from(Q::from(2));
    let digits = exponent.factors().find_map(Factor::applied).filter(|atom| atom.function == Function::Bits);
    if let Some(digits) = digits.filter(|&digits| Poly::from(digits.clone()) == *exponent)
        && case.add_law(Law::BitsPower, &digits.arguments)
        && *base != two
    {
        let four = &two * &two;
        if case.add_law(Law::PowerBase, &[four, base.clone(), exponent.clone()]) {
            case.add_law(Law::PowerProduct, &[two.clone(), two.clone(), exponent.clone()]);
        }
        case.add_law(Law::PowerBase, &[two, base.clone(), exponent.clone()]);
    }
}
