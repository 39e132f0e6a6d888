//! Applications to equal arguments become one atom.

use super::case::Case;
use crate::terms::{Factor, Poly, Sort};

/// Replaces a variable inside an application by what the case's linear equalities make it.
pub fn substitute_fixed_variable(case: &mut Case) -> bool {
    let atoms = case.atoms();
    for argument in atoms.iter().flat_map(|atom| &atom.arguments) {
        state_if_fixed(case, argument);
    }
    let is_inside = |variable| atoms.iter().any(|atom| atom.variables.contains(variable));
    let solved = case.region.solved(&Default::default());
    // The laws ask for integer terms.
    let mut useful = solved.iter().filter(|(x, value)| is_inside(x) && (value.is_integer() || x.1 != Sort::Integer));
    useful.any(|(variable, value)| {
        let gap = &Poly::from(*variable) - value;
        let is_equal = case.show(&gap) && case.show(&-&gap);
        if is_equal {
            case.replace(&Factor::Var(*variable), value);
        }
        is_equal
    })
}

/// Several inequalities together may leave an argument just one value.
fn state_if_fixed(case: &mut Case, argument: &Poly) {
    if argument.is_linear()
        && argument.is_integer()
        && argument.as_constant().is_none()
        && let (Some(low), Some(high)) = case.region.range(argument)
        && low == high
    {
        let gap = argument - &low.into();
        case.add_lemma(&gap);
        case.add_lemma(&-&gap);
    }
}
