//! All the parts of an explanation.

use super::annotation::{self, Row};
use super::section::{self, Section};
use crate::input::print::{Draws, Listing};
use crate::present::evidence::Evidence;
use crate::present::formula::Reader;
use crate::present::notation::{PLAIN, counted, plain};

/// The parts that `explain` and `report` show, in plain notation.
pub struct Explanation {
    /// What each thread of annotations bounds.
    pub threads: Vec<String>,
    pub rows: Vec<Row>,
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
pub const ARGUMENT_KEY: &str = "All variables are integers, and cases outside the given condition are omitted. \
                                In each case, right - left is a sum of multipliers times facts that are at least 0 there. \
                                A multiplier can be negative only where its fact is 0.";

impl Explanation {
    pub fn new(evidence: &Evidence) -> Self {
        let listing = Listing::new(evidence.theorem().program(), &PLAIN, Draws::Apart);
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
        (self.trivial > 0)
            .then(|| format!("Not shown: {count} between equal terms or between constants, such as 0 ≤ 0."))
    }
}
