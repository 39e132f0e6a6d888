//! Macros that put a named result into running text, so that a paper cannot drift from its evidence.

use super::notation::notation;
use super::statement::{assumed, formula, number};
use crate::results::{Proved, Row};
use crate::theorem::Statement;
use std::collections::BTreeMap;
use tickproof_algebra::evaluation::Direction;
use tickproof_certificate::syntax::Comparison;

/// What has no certificate is an error wherever a paper uses it.
const HEAD: &str = r"% Written by Tickproof. Values are rounded outwards.
\providecommand{\tickproofdefine}[2]{\expandafter\newcommand\csname tickproof:\detokenize{#1}\endcsname{\ensuremath{#2}}}
\providecommand{\tickproofuse}[1]{\ifcsname tickproof:\detokenize{#1}\endcsname\csname tickproof:\detokenize{#1}\endcsname
  \else\errmessage{Tickproof has certified no \detokenize{#1}}\fi}
\ifdefined\tickproofbound\else
\DeclareRobustCommand{\tickproofbound}[1]{\tickproofuse{bound of #1}}
\DeclareRobustCommand{\tickprooflower}[1]{\tickproofuse{lower bound of #1}}
\DeclareRobustCommand{\tickproofassuming}[1]{\tickproofuse{condition of #1}}
\DeclareRobustCommand{\tickproofvalue}[2]{\tickproofuse{value of #1 at #2}}
\DeclareRobustCommand{\tickprooflowervalue}[2]{\tickproofuse{lower value of #1 at #2}}
\fi
";

/// A name as a macro takes it: what TeX would act on is written as its code point.
fn key(name: &str) -> String {
    let is_inert = |c: char| c.is_alphanumeric() || " -_.,=/+()[]:;'&!?*".contains(c);
    name.chars().map(|c| if is_inert(c) { c.into() } else { format!("U+{:04X}", u32::from(c)) }).collect()
}

/// The formulas of one result, by what they are.
fn formulas(name: &str, Proved { evidence, values }: &Proved) -> BTreeMap<String, String> {
    let (statement, mut formulas) = (Statement::of(evidence.theorem()), BTreeMap::new());
    formulas.insert(format!("condition of {name}"), assumed(evidence, &statement).unwrap_or(r"\mathrm{true}".into()));
    for (relation, pieces) in &statement.bounds {
        let sides = [("bound", Comparison::AtLeast), ("lower bound", Comparison::AtMost)];
        let sides = sides.iter().filter(|(_, opposite)| relation != opposite);
        formulas.extend(sides.map(|(side, _)| (format!("{side} of {name}"), formula(pieces, &notation(evidence)))));
    }
    for (store, values) in values {
        let sides = [("value", &values.upper, Direction::Up), ("lower value", &values.lower, Direction::Down)];
        for (side, value, direction) in sides {
            for store in [store.clone(), store.replace(' ', "")] {
                formulas.extend(
                    value
                        .iter()
                        .map(|value| (format!("{side} of {name} at {}", key(&store)), number(value, direction))),
                );
            }
        }
    }
    formulas
}

/// The definitions, for a paper's preamble.
pub fn macros(rows: &[&Row]) -> String {
    let formulas = rows.iter().flat_map(|row| row.result.iter().flat_map(|proved| formulas(&key(&row.name), proved)));
    formulas.fold(HEAD.into(), |text, (key, formula)| text + &format!("\\tickproofdefine{{{key}}}{{{formula}}}\n"))
}
