//! The variance of the cost, from an upper bound on its second moment and a lower bound on its mean.

use crate::algebra::Names;
use crate::analysis::{Options, analyze};
use crate::inequality::Prover;
use crate::inference::shortest_text;
use crate::input::Source;
use crate::linear::Region;
use crate::outcome::{Certified, Outcome};
use crate::stack::with_stack;
use crate::work;
use tickproof_certificate::syntax::{Command, Expr, Query};

const SIMPLIFYING_WORK: u64 = 3_000_000;

/// A bound on the variance that follows from two certificates.
///
/// ```
/// use tickproof::{Options, Outcome, Source, Variance, analyze};
///
/// let source = Source::from_pw("tick(unif(1, 3))")?;
/// let mut options = Options::default();
/// options.moment = Some(2);
/// let Outcome::Certified(second) = analyze(&source, &options)? else { panic!("no bound") };
/// assert_eq!(Variance::of(&source, &second, &options).expect("a lower bound").text(), "2/3");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Variance {
    mean: Certified,
    text: String,
    upper: Expr,
}

impl Variance {
    /// Certifies a lower bound L on the mean, and gives U − max(0, L)² for the bound U of `second`. There
    /// is none unless that is the second moment of this program, and L is not just 0. There is none for a
    /// program with an adversary either, as the worst mean need not be that of the worst variance.
    pub fn of(source: &Source, second: &Certified, options: &Options) -> Option<Self> {
        let program = source.program();
        let has_adversary = program.places().any(|place| matches!(program[place], Command::Demonic(..)));
        if *second.theorem().query() != Query::Moment(2) || second.theorem().program() != program || has_adversary {
            return None;
        }
        let options = Options { lower: true, expect: None, moment: None, tail: None, claim: None, ..options.clone() };
        let Ok(Outcome::Certified(mean)) = analyze(source, &options) else { return None };
        let lower = mean.certificate().claim.lower.as_ref().filter(|lower| *lower != "0")?;
        let plain = format!("({}) - max(0, {lower})^2", second.certificate().claim.bound);
        let difference = Expr::parse(&plain).ok()?;
        let simplify = || simplified(&Names::new(program, [&difference]), &difference);
        // Without unwinding, nothing could stop a simplification that runs away.
        let simple =
            work::CAN_UNWIND.then(|| with_stack(|| work::phase(SIMPLIFYING_WORK, None, simplify).ok()?)).flatten();
        let (text, upper) = simple.unwrap_or((plain, difference));
        Some(Variance { mean: *mean, text, upper })
    }

    /// The certificate of the mean, whose lower bound this rests on.
    pub fn mean(&self) -> &Certified {
        &self.mean
    }

    /// The bound.
    pub fn upper(&self) -> &Expr {
        &self.upper
    }

    /// The bound, as a cost expression's text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// A short text that is proved to be at least the difference.
fn simplified(names: &Names, difference: &Expr) -> Option<(String, Expr)> {
    let (difference, everywhere) = (names.poly(difference), Region::default());
    let text = shortest_text(&crate::inference::simplified(&difference, &everywhere), &everywhere, names);
    let short = Expr::parse(&text).ok()?;
    Prover::default().prove(&(&names.poly(&short) - &difference), &everywhere)?;
    Some((text, short))
}
