//! The multipliers at a leaf of a proof.

use super::Product;
use super::handelman::Chart;
use crate::linear::{Affine, LinearProgram, Region};
use crate::terms::{Factor, Poly};

/// Farkas' multipliers, with which the region's facts and their envelopes sum to the target.
pub fn linear_combination(region: &Region, target: &Poly) -> Option<Vec<Product>> {
    let core = region.closure().essential(&target.variables());
    let singles = core.margins().into_iter().map(|margin| vec![margin]);
    let facts: Vec<_> = singles.chain(core.envelopes().into_iter().map(Vec::from)).collect();
    let margins: Vec<_> =
        facts.iter().map(|facts| facts.iter().fold(Poly::one(), |product, fact| &product * fact)).collect();
    let mut program = LinearProgram::default();
    let multipliers: Vec<Poly> =
        margins.iter().map(|_| Factor::Unknown(program.non_negative_unknown()).into()).collect();
    let sum: Poly = margins.iter().zip(&multipliers).map(|(margin, multiplier)| margin * multiplier).sum();
    for row in (&sum - target).group_by(|factor| !matches!(factor, Factor::Unknown(_))).values() {
        program.require_zero(Affine::new(row)?);
    }
    let values = program.minimise(Affine::new(&Poly::zero())?)?;
    let used = facts.into_iter().zip(values).filter(|(_, value)| !value.is_zero());
    Some(used.map(|(facts, value)| Product { weight: value.into(), facts }).collect())
}

/// A plain polynomial as a sum of products of the chart's facts.
pub fn combination(goal: &Poly, chart: &Chart, degree: usize) -> Option<Vec<Product>> {
    let (mut rest, mut products) = (chart.express(goal), Vec::new());
    if !chart.is_termwise_non_negative(&rest) {
        let mut program = LinearProgram::default();
        let generators = chart.generators(degree, &mut program);
        chart.constrain(&rest, &generators, &mut program);
        let values = program.minimise(Affine::new(&Poly::zero())?)?;
        for (generator, value) in generators.into_iter().zip(values).filter(|(_, value)| !value.is_zero()) {
            rest = &rest - &generator.value.scale(&value);
            products.push(Product { weight: value.into(), facts: generator.facts });
        }
    }
    let facts: Vec<_> = chart.coordinates.iter().map(|(name, coordinate)| (*name, coordinate.fact.clone())).collect();
    for (name, coordinate) in chart.coordinates.iter().filter(|(_, coordinate)| coordinate.is_zero) {
        let (multiple, remainder) = rest.divide(&Poly::from(*name), *name);
        if !multiple.is_zero() {
            products.push(Product { weight: multiple.substitute_all(&facts), facts: vec![coordinate.fact.clone()] });
        }
        rest = remainder;
    }
    for (monomial, weight) in rest.group_by(|factor| chart.coordinate(factor).is_some()) {
        let facts = monomial.iter().filter_map(|factor| Some(chart.coordinate(factor)?.fact.clone()));
        products.push(Product { weight, facts: facts.collect() });
    }
    Some(products)
}
