//! The certificate, as a term of the type of `formal/Certificate.v`.

use super::definitions::Definitions;
use super::error::{Exported, Unexportable};
use super::expressions::{Scope, quoted};
use super::names::Numbers;
use super::statement::Question;
use num_traits::Zero;
use std::collections::BTreeSet;
use tickproof_certificate::syntax::{Expr, Program, Query, Variable};
use tickproof_certificate::{
    Certificate, Conclusion, Mode, Piece, Product, Proof, ProofNode, Row, Rule, Side, StatedQuery, Step, StepId, Term,
};

/// The definitions up to that of `evidence`.
pub fn evidence(parts: &[Certificate], questions: &[Question], numbers: Numbers) -> Exported {
    let mut file = File { numbers, definitions: Definitions::default(), variables: BTreeSet::new() };
    let mut values = Vec::new();
    for question @ Question { certificate, program, query, .. } in questions {
        let kind = if query.is_verdict() {
            "grounds"
        } else if query.is_signed() {
            "combination"
        } else {
            "certificate"
        };
        let value = if query.is_verdict() {
            let fuelled = program.metered(query).filter(|_| *query == Query::Diverges);
            file.writer(fuelled.as_ref().unwrap_or(program)).grounds(certificate, query)?
        } else if query.is_signed() {
            file.writer(program).combination(question)?
        } else if certificate.conclusion.upper.is_none()
            || certificate.conclusion.positive.is_some()
            || !certificate.conclusion.ending.is_empty()
        {
            return Err(Unexportable::Malformed("the conclusion"));
        } else if let Query::Tail(_) = query {
            let earlier = parts.iter().take_while(|part| !std::ptr::eq(*part, *certificate));
            file.writer(program).markov(certificate, earlier)?
        } else if let Some(metered) = question.metered()? {
            let mut writer = file.writer(&metered);
            format!("Metered {} {}", writer.name(&Variable::cost()), writer.derivation(certificate)?)
        } else {
            format!("Direct {}", file.writer(program).derivation(certificate)?)
        };
        values.push((kind.to_string(), value));
    }
    let pairs = values
        .into_iter()
        .rev()
        .reduce(|(kinds, later), (kind, value)| (format!("{kind} * ({kinds})"), format!("({value}, {later})")));
    let (kind, value) = pairs.expect("there is a question");
    file.definitions.add("evidence", &kind, &value);
    Ok(file.definitions.text)
}

/// What the derivations of one file have in common.
struct File {
    numbers: Numbers,
    definitions: Definitions,
    /// The identifiers of the variables that are defined so far.
    variables: BTreeSet<String>,
}

impl File {
    fn writer<'w>(&'w mut self, program: &'w Program) -> Writer<'w> {
        Writer { file: self, program, shared: 0 }
    }
}

struct Writer<'w> {
    file: &'w mut File,
    program: &'w Program,
    /// How many shared terms may be referred to.
    shared: usize,
}

impl Scope for Writer<'_> {
    fn variable(&mut self, variable: &Variable) -> String {
        let name = self.name(variable);
        let identifier = name.replace(['(', ' ', ')'], "").to_lowercase();
        if self.file.variables.insert(identifier.clone()) {
            self.file.definitions.add(&identifier, "text", &format!("Var {name}"));
        }
        identifier
    }

    fn reference(&mut self, index: usize) -> Exported {
        if index < self.shared { Ok(format!("${index}")) } else { Err(Unexportable::Reference) }
    }
}

fn index(number: usize) -> String {
    format!("{number}%N")
}

fn integer(number: i64) -> String {
    format!("({number})%Z")
}

fn option(value: Option<String>) -> String {
    value.map_or("None".into(), |value| format!("(Some {value})"))
}

/// The operand of `concave`, as a term of the type `context`.
fn context(operand: &Expr) -> Exported {
    let malformed = || Unexportable::Malformed("a context");
    let joined = |constructor: &str, parts: &mut dyn Iterator<Item = &Expr>| {
        let parts = parts.map(context).collect::<Exported<Vec<_>>>()?;
        parts.into_iter().reduce(|left, right| format!("({constructor} {left} {right})")).ok_or_else(malformed)
    };
    match operand {
        Expr::Number(value) => Ok(format!("(Constant (({}) # {}))", value.numer(), value.denom())),
        Expr::Reference(premise) => Ok(format!("(Hole {premise})")),
        Expr::Sum(parts) => joined("Plus", &mut parts.iter()),
        Expr::Product(parts) => joined("Times", &mut parts.iter()),
        Expr::Power(base, count) => Ok(format!("(Raised {} {count})", context(base)?)),
        Expr::Max(a, b) => joined("Greatest", &mut [&**a, b].into_iter()),
        Expr::Min(a, b) => joined("Least", &mut [&**a, b].into_iter()),
        Expr::Variable(_) | Expr::Apply(_) | Expr::Bracket(_) => Err(malformed()),
    }
}

impl Writer<'_> {
    /// The variable, as a term of the type `variable`.
    fn name(&mut self, variable: &Variable) -> String {
        format!("({})", self.file.numbers.term(variable, self.program))
    }

    fn list<T>(
        &mut self,
        kind: &str,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Exported,
    ) -> Exported {
        let items = items.into_iter().map(|item| write(self, item)).collect::<Exported<_>>()?;
        Ok(self.file.definitions.list(kind, items))
    }

    fn indices(&mut self, numbers: impl Iterator<Item = usize>) -> String {
        self.file.definitions.list("N", numbers.map(index).collect())
    }

    fn text(&mut self, Term(text): &Term) -> Exported {
        quoted(self, &Expr::parse_term(text)?)
    }

    fn shared_terms(&mut self, terms: &[Term]) -> Exported {
        self.list("text", terms, |writer, term| {
            let text = writer.text(term);
            writer.shared += 1;
            text
        })
    }

    /// The way to each command from main or a body, in the order of the places.
    fn places(&mut self) -> String {
        let program = self.program;
        let mut ways = vec![String::from("Main"); program.places().len()];
        for (number, procedure) in program.procedures().iter().enumerate() {
            ways[procedure.body.0] = format!("(Body {number})");
        }
        for whole in program.places().rev() {
            let parts = program[whole].parts();
            if !parts.is_empty() {
                ways[whole.0] = self.file.definitions.named("place", &ways[whole.0]);
            }
            for (number, part) in parts.into_iter().enumerate() {
                ways[part.0] = format!("(Part {number} {})", ways[whole.0]);
            }
        }
        self.file.definitions.list("place", ways)
    }

    fn derivation(&mut self, certificate: &Certificate) -> Exported {
        let conclusion = &certificate.conclusion;
        let fields = [
            self.places(),
            self.name(&Variable::depth()),
            self.shared_terms(&certificate.terms)?,
            self.list("invariant", &certificate.support, |writer, entry| {
                let points = writer.indices(entry.points.iter().map(|point| point.0));
                Ok(format!("Build_invariant {} {points} {}", writer.text(&entry.fact)?, writer.proofs(&entry.proofs)?))
            })?,
            self.list("step", &certificate.steps, Self::step)?,
            self.list("summary", &certificate.summaries, |writer, entry| {
                Ok(format!("Build_summary {} {}", entry.step.0, writer.proofs(&entry.proofs)?))
            })?,
            index(conclusion.upper.map_or(0, |step| step.0)),
            option(conclusion.lower.map(|step| index(step.0))),
            option(conclusion.exact.as_ref().map(|proof| self.proof(proof)).transpose()?),
        ];
        Ok(self.file.definitions.named("derivation", &format!("Build_derivation\n  {}", fields.join("\n  "))))
    }

    /// The evidence for a signed quantity.
    fn combination(&mut self, question: &Question) -> Exported {
        let Conclusion { upper: None, lower: None, exact, positive: None, combination: Some(combination), .. } =
            &question.certificate.conclusion
        else {
            return Err(Unexportable::Malformed("the conclusion"));
        };
        let mut premises = Vec::new();
        for premise in &question.premises {
            let mut writer = self.file.writer(&premise.program);
            let [lower, upper] = premise.bounds(&mut writer)?;
            // Whether a part is exact does not matter here.
            let conclusion = Conclusion { exact: None, ..premise.certificate.conclusion.clone() };
            let derivation = writer.derivation(&Certificate { conclusion, ..premise.certificate.clone() })?;
            premises.push(format!("(Build_premise {lower} {upper} (Direct {derivation}))"));
        }
        let (rejected, terms) = (option(premises.get(2).cloned()), self.shared_terms(&question.certificate.terms)?);
        let proofs = self.list("proof", combination.proofs.iter().chain(exact), Self::proof)?;
        Ok(format!("Build_combination {} {} {rejected} {terms} {proofs}", premises[0], premises[1]))
    }

    /// The evidence for a verdict.
    fn grounds(&mut self, certificate: &Certificate, query: &Query) -> Exported {
        let derivation = self.derivation(certificate)?;
        match (query, &certificate.conclusion) {
            (Query::Terminates, Conclusion { upper: None, lower: None, exact: None, positive: None, ending, .. }) => {
                let entries = self.list("entry", ending, |writer, entry| {
                    let premises = writer.indices(entry.premises.iter().map(|premise| premise.0));
                    Ok(format!(
                        "Build_entry By{:?} {} {premises} {}",
                        entry.rule,
                        entry.place.0,
                        writer.proofs(&entry.proofs)?
                    ))
                })?;
                Ok(format!("Ends {derivation} {entries}"))
            }
            (
                Query::Infinite | Query::Diverges,
                Conclusion { upper: None, exact: None, positive: Some(proof), ending, .. },
            ) if ending.is_empty() => {
                let kind = if *query == Query::Infinite { "Unbounded" } else { "Fuelled" };
                Ok(format!("{kind} {} {derivation} {}", self.name(&Variable::size()), self.proof(proof)?))
            }
            _ => Err(Unexportable::Malformed("the conclusion")),
        }
    }

    fn step(&mut self, step: &Step) -> Exported {
        let (rule, proofs) = match (step.rule, &step.proofs[..]) {
            (Rule::Table, [lists, further @ ..])
                if step.operand.is_none() && step.summary.is_none() && step.pieces.is_empty() =>
            {
                (self.tables(lists)?, further)
            }
            (_, proofs) => (self.rule(step)?, proofs),
        };
        let mode = if step.mode == Mode::Cost { "Cost" } else { "Value" };
        let side = if step.side == Side::Upper { "Upper" } else { "Lower" };
        let (post, pre) = (self.text(&step.post)?, self.text(&step.pre)?);
        let premises = self.indices(step.premises.iter().map(|premise| premise.0));
        Ok(format!("Build_step {rule} {} {mode} {side} {post} {pre} {premises} {}", step.place.0, self.proofs(proofs)?))
    }

    fn rule(&mut self, step: &Step) -> Exported {
        Ok(match (step.rule, &step.operand, step.summary) {
            (Rule::Integral, None, None) => {
                format!("(ByIntegral {})", self.list("(text * bool * list text)", &step.pieces, Self::piece)?)
            }
            _ if !step.pieces.is_empty() => return Err(Unexportable::Malformed("a step")),
            (Rule::Uniform, Some(witness), None) => format!("(ByUniform {})", self.text(witness)?),
            (Rule::Frame, Some(factor), None) => format!("(ByFrame {})", self.text(factor)?),
            (Rule::Concave, Some(Term(text)), None) => format!("(ByConcave {})", context(&Expr::parse_term(text)?)?),
            (Rule::Rounds, Some(count), None) => format!("(ByRounds {})", self.text(count)?),
            (Rule::Call, None, Some(summary)) => format!("(ByCall {summary})"),
            (Rule::Recursion, Some(measure), Some(summary)) => {
                format!("(ByRecursion {summary} {})", self.text(measure)?)
            }
            (
                Rule::Uniform
                | Rule::Frame
                | Rule::Concave
                | Rule::Call
                | Rule::Recursion
                | Rule::Rounds
                | Rule::Table
                | Rule::Markov,
                ..,
            )
            | (_, Some(_), _)
            | (_, _, Some(_)) => return Err(Unexportable::Malformed("a step")),
            (rule, None, None) => format!("By{rule:?}"),
        })
    }

    fn piece(&mut self, Piece { cut, above, coefficients }: &Piece) -> Exported {
        Ok(format!("({}, {above}, {})", self.text(cut)?, self.list("text", coefficients, Self::text)?))
    }

    fn tables(&mut self, Proof(nodes): &Proof) -> Exported {
        let (mut ranges, mut tables) = (Vec::new(), Vec::new());
        for node in nodes {
            match node {
                ProofNode::Range { variable, low, high } if tables.is_empty() => {
                    ranges.push(format!(
                        "({}, {}, {})",
                        self.name(&Variable::new(variable)),
                        integer(*low),
                        integer(*high)
                    ));
                }
                ProofNode::Table { place, variables, rows } => {
                    let variables =
                        self.list("variable", variables, |writer, name| Ok(writer.name(&Variable::new(name))))?;
                    tables.push(format!("Build_table {} {variables} {}", place.0, self.list("row", rows, Self::row)?));
                }
                _ => return Err(Unexportable::Malformed("a table")),
            }
        }
        Ok(format!("(ByTable [{}] {})", ranges.join("; "), self.file.definitions.list("table", tables)))
    }

    fn row(&mut self, row: &Row) -> Exported {
        let at = self.list("Z", &row.at, |_, value| Ok(integer(*value)))?;
        let witness = row.witness.as_ref().map(|witness| self.text(witness)).transpose()?;
        Ok(format!("Build_row {at} {} {}", self.text(&row.value)?, option(witness)))
    }

    /// Coq's type has room only for the proofs of the one step, so the rest must say nothing else.
    fn markov_step<'c>(&self, certificate: &'c Certificate) -> Option<&'c Step> {
        let [step] = &certificate.steps[..] else { return None };
        let Conclusion { upper, lower, exact, .. } = &certificate.conclusion;
        let alone = certificate.support.is_empty() && certificate.summaries.is_empty();
        let concludes = *upper == Some(StepId(0)) && lower.is_none() && exact.is_none();
        let judgement = (step.rule, step.place, step.mode, step.side);
        let bare =
            step.operand.is_none() && step.summary.is_none() && step.premises.is_empty() && step.pieces.is_empty();
        let nonzero = matches!(Expr::parse_term(&step.post.0).ok()?, Expr::Number(post) if !post.is_zero());
        let fits = judgement == (Rule::Markov, self.program.main(), Mode::Cost, Side::Upper) && bare && !nonzero;
        (alone && concludes && fits).then_some(step)
    }

    fn markov<'c>(&mut self, certificate: &Certificate, parts: impl Iterator<Item = &'c Certificate>) -> Exported {
        let malformed = || Unexportable::Malformed("the proof of a tail");
        let step = self.markov_step(certificate).ok_or_else(malformed)?;
        let [proof] = &step.proofs[..] else { return Err(malformed()) };
        let is_moment =
            |part: &&Certificate| matches!(part.claim.query, StatedQuery::Moment(_) | StatedQuery::Exponential { .. });
        let moments = parts.filter(is_moment).filter(|part| part.claim.at == certificate.claim.at);
        let moments = self.list("(claim * variable * derivation)", moments, |writer, moment| {
            let question = Question::of(moment)?;
            let metered = question.program.metered(&question.query).ok_or_else(malformed)?;
            let mut inner = writer.file.writer(&metered);
            let (claim, counter) = (question.claim(&mut inner)?, inner.name(&Variable::cost()));
            Ok(format!("({claim}, {counter}, {})", inner.derivation(moment)?))
        })?;
        Ok(format!("Markov {moments} {} {}", self.shared_terms(&certificate.terms)?, self.proof(proof)?))
    }

    fn proofs(&mut self, proofs: &[Proof]) -> Exported {
        self.list("proof", proofs, Self::proof)
    }

    fn proof(&mut self, Proof(nodes): &Proof) -> Exported {
        self.list("node", nodes, Self::node)
    }

    fn node(&mut self, node: &ProofNode) -> Exported {
        Ok(match node {
            ProofNode::Split(term) => format!("CaseSplit {}", self.text(term)?),
            ProofNode::Lemma(term) => format!("UseLemma {}", self.text(term)?),
            ProofNode::Sum(products) => format!("SumOf {}", self.list("product", products, Self::product)?),
            ProofNode::Absurd(products) => format!("Absurd {}", self.list("product", products, Self::product)?),
            ProofNode::Law { name, arguments } => {
                let name = serde_json::to_string(name).expect("a law is written as its name");
                format!("UseLaw law_{} {}", name.trim_matches('"'), self.list("text", arguments, Self::text)?)
            }
            ProofNode::Replace { atom, by } => format!("Replace {} {}", self.text(atom)?, self.text(by)?),
            _ => return Err(Unexportable::Malformed("the proof of an inequality")),
        })
    }

    fn product(&mut self, product: &Product) -> Exported {
        Ok(format!("Product {} {}", self.text(&product.weight)?, self.list("text", &product.facts, Self::text)?))
    }
}
