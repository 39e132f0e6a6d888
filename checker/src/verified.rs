//! Checking a whole certificate. Only this file can make a [`Verified`].

use crate::algebra::Id;
use crate::audit::Audit;
use crate::context::Context;
use crate::error::{CheckError, Checked, Obligation, Reason, Site, ensure_identical};
use crate::rules::{Judgement, cited, derive};
use crate::{combination, tail, verdict};
use num_rational::BigRational;
use num_traits::One;
use tickproof_certificate::flow::{Flow, Point};
use tickproof_certificate::limits::{Budget, Limit, PARTS, TABLE_WORK};
use tickproof_certificate::syntax::{Condition, Expr, Hazard, Place, Program, Query, Valuation, parse_valuation};
use tickproof_certificate::{Certificate, Combination, Conclusion, FORMAT, Mode, Rule, Side, StatedQuery, VERSION};

/// A theorem: on every initial store of its [`scope`](Self::scope), what the [`query`](Self::query) asks of the program lies within
/// the bounds, or the query is a verdict that holds.
#[derive(Clone, Debug)]
pub struct Verified {
    program: Program,
    /// What the derivation is about, if that is another program.
    proved: Option<Program>,
    query: Query,
    scope: Option<Condition>,
    upper: Option<Expr>,
    lower: Option<Expr>,
    exact: bool,
    parts: Vec<Verified>,
    /// For a signed quantity, the positions of the parts that it is made of.
    premises: Vec<usize>,
}

impl Verified {
    /// The program that the theorem is about.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The quantity that is bounded.
    pub fn query(&self) -> &Query {
        &self.query
    }

    /// The program whose places the proof names: for the stores of the scope, and metered.
    pub fn proved_program(&self) -> &Program {
        self.proved.as_ref().unwrap_or(&self.program)
    }

    /// The condition on the initial store under which the bounds are claimed, if there is one.
    pub fn scope(&self) -> Option<&Condition> {
        self.scope.as_ref()
    }

    /// The theorems of the certificate's parts, which are about the same program.
    pub fn parts(&self) -> &[Verified] {
        &self.parts
    }

    /// For a signed quantity, the parts about what is added, what is subtracted, and failed observations.
    pub fn premises(&self) -> impl Iterator<Item = &Verified> {
        self.premises.iter().map(|&position| &self.parts[position])
    }

    /// The commands at which a run could fault: all of the program's hazards, unless it is proved that none does.
    pub fn open_hazards(&self) -> impl Iterator<Item = (&Place, &Hazard)> {
        let is_proof = |theorem: &Verified| {
            theorem.query == Query::Faults && theorem.scope.is_none() && theorem.upper == Some(Expr::integer(0))
        };
        let is_open = !is_proof(self) && !self.parts.iter().any(is_proof);
        self.program.hazards().iter().filter(move |_| is_open)
    }

    /// The upper bound. A verdict has none.
    pub fn upper(&self) -> Option<&Expr> {
        self.upper.as_ref()
    }

    /// The lower bound, if one was claimed.
    pub fn lower(&self) -> Option<&Expr> {
        self.lower.as_ref()
    }

    /// Whether the two bounds were shown to be equal on every store.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// What the certificate claims. This is only a statement until [`check_then`] returns it.
    fn claimed(certificate: &Certificate) -> Result<Self, CheckError> {
        let Certificate { program, claim, conclusion, .. } = certificate;
        let bad = |site, text: &str, error| CheckError::new(site, Reason::syntax(text, error));
        let bound = |text: &String| Expr::parse(text).map_err(|error| bad(Site::Claim, text, error));
        let asked = if let StatedQuery::Value(text) | StatedQuery::Mean(text) | StatedQuery::Tail(text) = &claim.query {
            text
        } else {
            ""
        };
        let store = |text: &String| parse_valuation(text).map_err(|error| bad(Site::Claim, text, error));
        let (values, example) =
            (claim.at.as_ref().map(store).transpose()?, claim.example.as_ref().map(store).transpose()?);
        let condition = claim
            .condition
            .as_ref()
            .map(|text| Condition::parse(text).map_err(|error| bad(Site::Claim, text, error)))
            .transpose()?;
        let settings = values.as_ref().filter(|values| !values.is_empty()).map(Condition::of_values);
        let mut claimed = Verified {
            program: Program::parse(program).map_err(|error| bad(Site::Program, program, error))?,
            proved: None,
            scope: [settings, condition.clone()].into_iter().flatten().reduce(|a, b| Condition::And(vec![a, b])),
            query: Query::parse(&claim.query).map_err(|error| bad(Site::Claim, asked, error))?,
            upper: claim.bound.as_ref().map(bound).transpose()?,
            lower: claim.lower.as_ref().map(bound).transpose()?,
            exact: conclusion.exact.is_some(),
            parts: Vec::new(),
            premises: conclusion.combination.iter().flat_map(Combination::premises).collect(),
        };
        if claimed.expressions().any(|stated| claimed.program.rounds_a_parameter(stated)) {
            return Err(CheckError::new(Site::Claim, Reason::NotInteger));
        }
        let constants = &claimed.program.tree().declared.constants;
        if claimed.expressions().flat_map(Expr::variables).any(|name| constants.contains_key(&name)) {
            return Err(CheckError::new(Site::Claim, Reason::NamedConstant));
        }
        claimed
            .is_well_formed(condition.as_ref(), example.as_ref())
            .map_err(|reason| CheckError::new(Site::Claim, reason))?;
        if let Some(values) = &values {
            claimed.program.complete(values, []).map_err(|_| CheckError::new(Site::Claim, Reason::UnfitStore))?;
            claimed.proved =
                Some(Program::parse_at(program, values).map_err(|error| bad(Site::Program, program, error))?);
        }
        if let Some(condition) = condition.filter(|_| !matches!(claimed.query, Query::Infinite | Query::Diverges)) {
            claimed.proved = Some(claimed.proved_program().assuming(&condition));
        }
        if !certificate.rests_on_moments() {
            claimed.proved =
                claimed.metered().map_err(|reason| CheckError::new(Site::Claim, reason))?.or(claimed.proved);
        }
        Ok(claimed)
    }

    /// Requires the bounds that the query can have, and that the claim is about some store.
    fn is_well_formed(&self, condition: Option<&Condition>, example: Option<&Valuation>) -> Result<(), Reason> {
        let is_inside = |store| {
            self.program.complete(store, []).is_ok() && self.scope.iter().all(|scope| scope.holds(store) == Ok(true))
        };
        if self.query.is_verdict() != self.upper.is_none()
            || self.upper.is_none() && self.lower.is_some()
            || self.query.is_signed() == self.premises.is_empty()
        {
            Err(Reason::Fields)
        } else if !self.query.suits(&self.program) {
            Err(Reason::Unsuited)
        } else if self.lower.is_some()
            && matches!(self.query, Query::Exponential { .. } | Query::Tail(_) | Query::Quantile { .. })
        {
            Err(Reason::UpperOnly)
        } else if condition.is_some() != example.is_some() || !example.is_none_or(is_inside) {
            Err(Reason::NoExample)
        } else if self.query == Query::Diverges && self.program.has_open_pick() {
            Err(Reason::OpenPick)
        } else {
            Ok(())
        }
    }

    fn metered(&self) -> Result<Option<Program>, Reason> {
        let (Query::Quantile { scale, .. }, Some(cost)) = (&self.query, &self.upper) else {
            return Ok(self.proved_program().metered(&self.query));
        };
        let steps = cost.value(&Valuation::new())? * scale;
        let fits = steps.is_integer() && cost.variables().is_empty();
        fits.then(|| Some(self.proved_program().exceeding(steps.numer(), scale))).ok_or(Reason::Threshold)
    }

    /// The expressions of the claim that are read in the initial store: its bounds, and a tail's threshold.
    pub fn read_at_start(&self) -> impl Iterator<Item = &Expr> {
        let threshold = if let Query::Tail(threshold) = &self.query { Some(threshold) } else { None };
        [self.upper.as_ref(), self.lower.as_ref(), threshold].into_iter().flatten()
    }

    /// All the expressions of the claim.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.read_at_start().chain(self.query.final_value()).chain(self.scope.iter().flat_map(Condition::operands))
    }

    /// For a tail and a quantile: a cost, and how likely it may be to go beyond it.
    fn as_tail(&self) -> Option<(&Expr, Expr)> {
        match &self.query {
            Query::Tail(threshold) => Some((threshold, self.upper.clone()?)),
            Query::Quantile { level, .. } => Some((self.upper.as_ref()?, Expr::Number(BigRational::one() - level))),
            Query::Cost
            | Query::Value(_)
            | Query::Mean(_)
            | Query::NetCost
            | Query::Debits
            | Query::Credits
            | Query::Rejections
            | Query::Moment(_)
            | Query::Exponential { .. }
            | Query::Faults
            | Query::Infinite
            | Query::Terminates
            | Query::Diverges => None,
        }
    }

    /// The mode and the post-expectation of the concluding steps. A moment is the metered program's cost.
    fn question(&self, context: &mut Context) -> Checked<(Mode, Id)> {
        match &self.query {
            Query::Cost
            | Query::Moment(_)
            | Query::Exponential { .. }
            | Query::Quantile { .. }
            | Query::Faults
            | Query::Debits
            | Query::Credits
            | Query::Rejections => Ok((Mode::Cost, context.terms.zero)),
            Query::Value(value) => {
                let value = context.expression(value)?;
                Ok((Mode::Value, context.terms.positive_part(value)?))
            }
            Query::Tail(_) => Err(Reason::TailShape.into()),
            Query::Infinite | Query::Terminates | Query::Diverges | Query::Mean(_) | Query::NetCost => {
                Err(Reason::Fields.into())
            }
        }
    }

    /// The concluding steps must be about the whole program, this query and these very bounds.
    fn follows<'c>(&self, context: &mut Context<'c>, steps: &[Judgement], conclusion: &'c Conclusion) -> Checked {
        let (mode, post) = self.question(context)?;
        let place = context.program.main();
        let mut concludes = |side, step, bound| -> Checked<Id> {
            let pre = context.expression(bound)?;
            let proved = cited(steps, step)?.answers(Judgement { place, mode, side, post, pre })?;
            ensure_identical(proved, pre, Reason::OtherBound)?;
            Ok(pre)
        };
        let bound = self.as_tail().map(|(_, chance)| chance).or(self.upper.clone());
        let (Some(bound), Some(step), None, []) =
            (&bound, conclusion.upper, &conclusion.positive, &conclusion.ending[..])
        else {
            return Err(Reason::Fields.into());
        };
        let upper = concludes(Side::Upper, step, bound)?;
        match (&self.lower, conclusion.lower) {
            (Some(bound), Some(step)) => {
                let lower = concludes(Side::Lower, step, bound)?;
                let meets = |_| context.goal(Obligation::Exact, Point::before(place), upper, lower);
                let goals = conclusion.exact.iter().map(meets).collect();
                context.discharge(goals, conclusion.exact.as_slice())
            }
            (None, None) if conclusion.exact.is_none() => Ok(()),
            _ => Err(Reason::LowerUnpaired.into()),
        }
    }
}

/// Checks a certificate, and gives the theorem that it proves.
pub fn check(certificate: &Certificate) -> Result<Verified, CheckError> {
    Ok(check_then(certificate, &[], &mut Budget(TABLE_WORK), |_| ())?.0)
}

/// Checks a certificate as [`check`] does, and also lists the inequalities that were verified, without those of its
/// parts. Where the program is metered, they are about the metered program.
pub fn audit(certificate: &Certificate) -> Result<(Verified, Audit), CheckError> {
    check_then(certificate, &[], &mut Budget(TABLE_WORK), Audit::of)
}

fn checked_parts(certificate: &Certificate, for_tables: &mut Budget) -> Result<Vec<Verified>, CheckError> {
    if certificate.parts.len() > PARTS {
        return Err(CheckError::new(Site::Claim, Limit::Parts.into()));
    }
    let mut theorems = Vec::new();
    for (number, part) in certificate.parts.iter().enumerate() {
        let is_own = part.program == certificate.program && part.parts.is_empty() && part.original.is_none();
        let theorem = if is_own {
            check_then(part, &theorems, for_tables, |_| ())
        } else {
            Err(CheckError::new(Site::Program, Reason::ForeignPart))
        };
        theorems.push(theorem.map_err(|error| CheckError { part: Some(number), ..error })?.0);
    }
    Ok(theorems)
}

/// A part may rest on the `earlier` ones.
fn check_then<T>(
    certificate: &Certificate,
    earlier: &[Verified],
    for_tables: &mut Budget,
    inspect: fn(&Context) -> T,
) -> Result<(Verified, T), CheckError> {
    if certificate.format != FORMAT || certificate.version != VERSION {
        return Err(CheckError::new(Site::Program, Reason::Version));
    }
    let mut theorem = Verified::claimed(certificate)?;
    theorem.parts = checked_parts(certificate, for_tables)?;
    let program = theorem.proved_program();
    let flow = Flow::new(program);
    let mut context = Context::new(program, &flow);
    let has_table = certificate.steps.iter().any(|step| step.rule == Rule::Table);
    let lent = if has_table { std::mem::take(&mut for_tables.0) } else { 0 };
    context.terms.budget().0 += lent;
    for (index, term) in certificate.terms.iter().enumerate() {
        let term = context.at(Site::Term(index), |context| context.term(term))?;
        context.table.push(term);
    }
    context.establish_support(&certificate.support)?;
    if theorem.query.is_signed() {
        let values = certificate.claim.at.as_deref().and_then(|text| parse_valuation(text).ok()).unwrap_or_default();
        context.at(Site::Claim, |context| combination::verify(context, certificate, &theorem, &values))?;
    } else if let Some((threshold, chance)) =
        theorem.as_tail().filter(|_| certificate.rests_on_moments() || matches!(theorem.query, Query::Tail(_)))
    {
        let known = earlier.iter().chain(&theorem.parts).filter(|known| known.scope == theorem.scope);
        tail::verify(
            &mut context,
            certificate,
            known.filter_map(|known| Some((&known.query, known.upper.as_ref()?))),
            threshold,
            &chance,
        )?;
    } else {
        let steps = derive(&mut context, certificate)?;
        if theorem.query.is_verdict() {
            verdict::verify(&mut context, &steps, &certificate.conclusion, (&theorem.query, theorem.scope()))?;
        } else {
            context.at(Site::Claim, |context| theorem.follows(context, &steps, &certificate.conclusion))?;
        }
    }
    for_tables.0 += lent.min(context.terms.budget().0);
    let inspected = inspect(&context);
    Ok((theorem, inspected))
}
