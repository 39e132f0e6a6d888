//! What a program's constants say of the number of values that a variable may take.

use crate::support::Model;
use tickproof_algebra::terms::Q;
use tickproof_certificate::syntax::{Command, Expr};

/// The widest range that the constants could give a variable: as many steps as the largest of them, each
/// as long as the second largest, to either side of 0.
pub(super) fn widest_range(model: &Model) -> usize {
    let commands = model.program.places().map(|place| &model.program[place]);
    let mut sizes = vec![Q::ONE; 2];
    for command in commands.filter(|command| !matches!(command, Command::Tick(_))) {
        let mut note = |part: &Expr| {
            let is_constant = matches!(part, Expr::Number(_) | Expr::Power(..) | Expr::Product(_));
            sizes.extend(is_constant.then(|| model.names.poly(part).as_constant()).flatten().map(|size| size.abs()));
        };
        match command {
            Command::Draw(_, source) => {
                let (low, high) = source.range();
                [low, high].iter().for_each(|end| end.walk(&mut note));
            }
            _ => command.operands().into_iter().for_each(|operand| operand.walk(&mut note)),
        }
    }
    sizes.sort_by(|a, b| b.cmp(a));
    let width = (&(&sizes[0] * &sizes[1]) * &Q::from(2)).ceil();
    width.to_i64().and_then(|width| usize::try_from(width).ok()).unwrap_or(usize::MAX)
}
