//! A checked certificate, or the reason why there is none.

use num_rational::BigRational;
use tickproof_certificate::syntax::{Place, Valuation};
use tickproof_certificate::{Certificate, Side};
use tickproof_checker::{CheckError, Verified};

/// A certificate that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Certified {
    certificate: Certificate,
    theorem: Verified,
    pub(crate) is_unrefined: bool,
}

impl Certified {
    /// Has the checker verify a certificate.
    pub fn check(certificate: Certificate) -> Result<Self, CheckError> {
        let theorem = tickproof_checker::check(&certificate)?;
        Ok(Certified { certificate, theorem, is_unrefined: false })
    }

    /// The certificate, as a part of another one about the same program.
    pub(crate) fn as_part(&self) -> Certificate {
        Certificate { original: None, parts: Vec::new(), ..self.certificate.clone() }
    }

    /// The certificate, to keep.
    pub fn into_certificate(self) -> Certificate {
        self.certificate
    }

    /// The certificate.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Whether the bound may be loose because a loop has more than [`MOST_STATES`](crate::MOST_STATES) states, or
    /// they are too wide or too densely linked, so that it was not refined state by state. No certificate records this.
    pub fn is_unrefined(&self) -> bool {
        self.is_unrefined
    }

    /// What the checker concluded from it.
    pub fn theorem(&self) -> &Verified {
        &self.theorem
    }
}

/// The result of an analysis.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// A bound is proved: the claim, if one was given. Or termination is.
    Certified(Box<Certified>),
    /// The cost is proved to be infinite or, if the question is for termination, the program to diverge, on some stores.
    Infinite(Box<Certified>),
    /// No bound was found. The cost may still be finite.
    Unknown(Failure),
    /// The claim is false at a store of the program's [`Domain`](crate::Domain).
    Refuted(Box<Refutation>),
    /// The claim was neither proved nor refuted. This is the best bound found, or why there is none.
    Undecided(Result<Box<Certified>, Failure>),
}

/// Why no bound was found.
#[derive(Clone, Debug)]
pub enum Failure {
    /// No template fits this loop, call or draw. The sentences say what a round does, and what might help.
    Defeated(Place, Vec<String>),
    /// The `invariant` written on this loop or procedure could not be proved.
    Hint(Place, Box<Violation>),
    /// The search gave up on this loop or call with methods still untried. See [`Options::patient`](crate::Options::patient).
    Unfinished(Place, Vec<String>),
}

/// An inequality that a written invariant must meet, and that could not be proved.
#[derive(Clone, Debug)]
pub struct Violation {
    /// Which of the loop rule's inequalities it is.
    pub obligation: tickproof_checker::Obligation,
    /// The side that should be smaller, as a cost expression.
    pub low: String,
    /// The side that should be larger.
    pub high: String,
    /// A store that violates it, with the values of `low` and `high` there, if one was found.
    pub witness: Option<(Valuation, BigRational, BigRational)>,
}

/// An initial store at which the first steps of the program, or a certified bound, lie beyond the claim.
#[derive(Clone, Debug)]
pub struct Refutation {
    /// The store.
    pub store: Valuation,
    /// The number of steps. It is 0 where a certified bound refutes the claim.
    pub steps: usize,
    /// The exact worst-case expectation over those steps, or the value of that bound. The truth is no nearer to the claim.
    pub known: BigRational,
    /// The claim's value at the store.
    pub claimed: BigRational,
    /// The certificate of that bound, or of an infinite cost. Its program may assume the store.
    pub by: Option<Box<Certified>>,
}

impl Refutation {
    /// From which side [`known`](Self::known) bounds the truth.
    pub fn side(&self) -> Side {
        if self.known > self.claimed { Side::Lower } else { Side::Upper }
    }
}
