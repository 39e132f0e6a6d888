//! All the parts of an explanation.

use super::annotation::{self, Row};
use super::section::{self, Section};
use crate::evidence::Evidence;
use crate::formula::Reader;
use crate::listing::Listing;
use crate::notation::{PLAIN, counted, plain};
use tickproof_certificate::syntax::Query;

/// The parts that `explain` and `report` show, in plain notation.
pub struct Explanation {
    /// What each thread of annotations bounds.
    pub threads: Vec<String>,
    /// The annotated program.
    pub rows: Vec<Row>,
    /// The parts of the proof.
    pub sections: Vec<Section>,
    /// The number of inequalities that are left out as plain at sight.
    trivial: usize,

    /// The large terms, as `name = term`.
    pub definitions: Vec<String>,
}

/// How to read the annotated program.
pub const ANNOTATION_KEY: &str = "Each annotation in braces bounds what is still to come from that point. \
                                  ⟨e⟩ is max(0, e), and [φ] is 1 where φ holds and 0 elsewhere.";

/// How to read an inequality's proof.
pub const ARGUMENT_KEY: &str = "All variables but parameters and reals are integers, and cases outside the given condition are omitted. \
                                In each case, right - left is a sum of multipliers times facts that are at least 0 there. \
                                A multiplier can be negative only where its fact is 0.";

impl Explanation {
    /// The explanation of a checked certificate.
    pub fn new(evidence: &Evidence) -> Self {
        let listing = Listing::new(evidence.proved_program(), &PLAIN);
        let mut reader = Reader::new(evidence);
        let (threads, rows) = annotation::annotate(evidence, &listing, &mut reader);
        let sections = section::sections(evidence, &listing, &mut reader);
        let shown: usize = sections.iter().map(|section| section.arguments.len()).sum();
        let definitions = reader.writer.definitions.iter().enumerate();
        let definitions = definitions.map(|(index, term)| format!("{} = {}", (PLAIN.reference)(index), plain(term)));
        let trivial = evidence.audit().inequalities.len() - shown;
        Explanation { threads, rows, sections, trivial, definitions: definitions.collect() }
    }

    /// The sentence that accounts for the inequalities that are not shown.
    pub fn omitted(&self) -> Option<String> {
        let count = counted(self.trivial, "inequality", "inequalities");
        let others = "the rows of a table, the steps of a draw, or the rest of a block that has been left";
        (self.trivial > 0).then(|| {
            format!("Not shown: {count} between equal terms or between constants, such as 0 ≤ 0, or about {others}.")
        })
    }
}

/// How the proof comes to be about a moment or a tail, if it is.
pub fn method(evidence: &Evidence) -> Option<String> {
    let function = match evidence.theorem().query() {
        Query::Moment(order) => format!("‹paid›^{order}"),
        Query::Exponential { base, scale } => {
            format!("({base})^‹paid›, with each cost multiplied by {scale} and rounded up")
        }
        Query::Quantile { scale, .. } if !evidence.certificate().rests_on_moments() => {
            return Some(format!(
                "Here ‹paid› is the cost so far, times {scale} and rounded up. A run is charged 1, and stopped, when it passes the bound."
            ));
        }
        Query::Tail(_) | Query::Quantile { .. } => {
            let moments = counted(evidence.premises().len(), "moment", "moments");
            return Some(format!(
                "The bound follows by Markov's inequality from {moments} of the total cost, each with a proof of its own."
            ));
        }
        Query::Infinite => {
            return Some(
                "The lower bound holds for every value of ‹size›, and grows with it beyond all bounds.".into(),
            );
        }
        Query::Diverges => {
            return Some("Here each round and each call uses one of ‹size›, and a run that has none left is charged 1. The lower bound holds however large ‹size› is.".into());
        }
        Query::Terminates => {
            return Some("Here each round and each call is charged 1. Each loop and call has a finite cost; or a supermartingale, and a finite time below each level ‹measure› of that; or a chance of returning that comes near to 1.".into());
        }
        Query::Faults => return Some("Here each fault is charged 1, and nothing else is.".into()),
        Query::Mean(_) | Query::NetCost => {
            let divided = if evidence.premises().len() > 2 { ", divided by 1 less the third" } else { "" };
            return Some(format!(
                "The quantity is the first part below less the second{divided}. Each part is finite, and has a proof of its own."
            ));
        }
        Query::Debits => return Some("Here each charge counts by its positive part.".into()),
        Query::Credits => return Some("Here each charge counts by its negative part, and no tick counts.".into()),
        Query::Rejections => return Some("Here each failed observation is charged 1, and nothing else is.".into()),
        Query::Cost | Query::Value(_) => return None,
    };
    Some(format!("Here ‹paid› is the cost so far, and each tick is charged what it adds to {function}."))
}
