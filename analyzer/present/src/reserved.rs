//! The variables that the reduction and the proof add to a program, and what a person is shown of them.

use tickproof_certificate::syntax::{Comparison, Condition, Expr, Variable};
use tickproof_engine::roles::{is_flag, role};

/// Whether it only steers the loop that `geo`, `bin` or `any` becomes.
pub fn steers_a_draw(variable: &Variable) -> bool {
    matches!(role(variable.name()), Some("hit" | "left" | "stop"))
}

/// Whether it holds a draw or an argument on its way. The cost so far and a result have a meaning of their own.
pub fn is_temporary(variable: &Variable) -> bool {
    role(variable.name()).is_some_and(|role| !matches!(role, "cost" | "result" | "value" | "depth" | "size"))
}

/// The k of `@argk`.
pub fn argument_number(variable: &Variable) -> Option<usize> {
    role(variable.name())?.strip_prefix("arg")?.parse().ok()
}

/// Words for what a reserved variable holds.
pub fn in_words(name: &str) -> Option<String> {
    let role = role(name)?;
    let ordinal = |digits: &str| digits.parse::<usize>().ok()?.checked_add(1);
    Some(match (role, ordinal(role), role.strip_prefix("arg").and_then(ordinal)) {
        (_, Some(1), _) => "draw".into(),
        (_, Some(number), _) => format!("draw {number}"),
        (_, _, Some(number)) => format!("argument {number}"),
        ("result" | "value", ..) => "result".into(),
        ("cost", ..) => "paid".into(),
        _ if role.starts_with("new") || role.starts_with("real") => {
            format!("value {}", ordinal(role.trim_start_matches(char::is_alphabetic))?)
        }
        _ if role.starts_with("at") => format!("index {}", ordinal(&role["at".len()..])?),
        ("again", ..) => "call again".into(),
        ("size", ..) => "size".into(),
        ("depth", ..) => "measure".into(),
        _ => return None,
    })
}

/// The condition on the stores at which no flag is set.
pub fn without_flags(condition: &Condition) -> Condition {
    let each = |parts: &[Condition]| parts.iter().map(without_flags).collect();
    match condition {
        Condition::Compare(left, Comparison::AtMost, _) if matches!(&**left, Expr::Variable(flag) if is_flag(flag)) => {
            Condition::Constant(true)
        }
        Condition::Constant(_) | Condition::Compare(..) => condition.clone(),
        Condition::Not(inner) => Condition::Not(without_flags(inner).into()),
        Condition::And(parts) => Condition::And(each(parts)),
        Condition::Or(parts) => Condition::Or(each(parts)),
    }
}
