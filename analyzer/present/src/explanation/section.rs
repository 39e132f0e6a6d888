//! The derivation, sorted by the loop or procedure that each part is about.

use super::argument::Argument;
use crate::evidence::Evidence;
use crate::formula::Reader;
use crate::listing::Listing;
use crate::notation::{PLAIN, plain};
use std::collections::BTreeMap;
use tickproof_certificate::flow::Flow;
use tickproof_certificate::syntax::{Place, Program};
use tickproof_certificate::{Mode, Rule, Side, Step};
use tickproof_checker::Site;
use tickproof_engine::roles::is_flag;

/// A table has an inequality for each state. This many of them show how they go.
const MOST_OF_A_TABLE: usize = 6;

/// The part of a proof that is about one loop, one procedure or the whole program.
pub struct Section {
    /// Its heading.
    pub title: String,
    /// The transformer's steps.
    pub steps: Vec<Judgement>,
    /// The inequalities that they need.
    pub arguments: Vec<Argument>,
}

/// A step of the certificate.
pub struct Judgement {
    pub label: String,
    pub statement: String,
}

/// What a section is about, in the order of reading.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Support,
    /// A loop or a procedure's body, after its first line.
    Part(usize, std::cmp::Reverse<Place>),
    Program,
}

/// For each place, the innermost loop or procedure around it.
fn subjects(program: &Program, listing: &Listing) -> Vec<Subject> {
    let part = |place| Subject::Part(listing.extent(place).map_or(0, |lines| *lines.start()), std::cmp::Reverse(place));
    let mut subjects = vec![Subject::Program; program.places().len()];
    program.procedures().iter().for_each(|procedure| subjects[procedure.body.0] = part(procedure.body));
    for place in program.places().rev() {
        if listing.is_written_loop(program, place) {
            subjects[place.0] = part(place);
        }
        program[place].parts().iter().for_each(|inner| subjects[inner.0] = subjects[place.0]);
    }
    subjects
}

fn title(subject: Subject, program: &Program, listing: &Listing) -> String {
    match subject {
        Subject::Support => "Supporting invariants".into(),
        Subject::Program => "The program as a whole".into(),
        Subject::Part(_, std::cmp::Reverse(place)) => {
            match program.procedures().iter().find(|procedure| procedure.body == place) {
                Some(procedure) => format!("The procedure {} on {}", procedure.name, listing.locate(place)),
                None => format!("The loop on {}", listing.locate(place)),
            }
        }
    }
}

fn judgement(index: usize, step: &Step, listing: &Listing, reader: &mut Reader) -> Judgement {
    let transformer = if step.mode == Mode::Cost { "ect" } else { "evt" };
    let relation = if step.side == Side::Upper { "≤" } else { "≥" };
    let [post, pre] = [&step.post, &step.pre].map(|term| plain(&reader.expression(term)));
    let premises: Vec<_> = step.premises.iter().map(|premise| premise.0.to_string()).collect();
    let from = if premises.is_empty() { String::new() } else { format!(" from {}", premises.join(", ")) };
    Judgement {
        label: format!("{}{from}", Site::Step(index, step.rule)),
        statement: format!("{transformer}[{}]({post}) {relation} {pre}", listing.locate(step.place)),
    }
}

pub fn sections(evidence: &Evidence, listing: &Listing, reader: &mut Reader) -> Vec<Section> {
    let (certificate, program) = (evidence.certificate(), evidence.proved_program());
    let subjects = subjects(program, listing);
    let empty =
        |subject: &Subject| Section { title: title(*subject, program, listing), steps: vec![], arguments: vec![] };
    let mut sections = BTreeMap::new();
    let mut shown_of_table: BTreeMap<usize, usize> = BTreeMap::new();
    for inequality in &evidence.audit().inequalities {
        if let Site::Step(index, rule) = inequality.site {
            let shown = shown_of_table.entry(index).or_default();
            *shown += usize::from(rule == Rule::Table && !inequality.proof.0.is_empty());
            let is_row = rule == Rule::Table && (inequality.proof.0.is_empty() || *shown > MOST_OF_A_TABLE);
            if is_row || listing.is_inside_draw(certificate.steps[index].place) {
                continue;
            }
        }
        let about = |step: usize| {
            let Step { place, side, .. } = certificate.steps[step];
            (subjects[place.0], listing.locate(place) + if side == Side::Lower { ", from below" } else { "" })
        };
        let (subject, topic) = match inequality.site {
            Site::Step(index, _) => about(index),
            Site::Summary(index) => about(certificate.summaries[index].step.0),
            Site::Ending(index) => {
                let place = certificate.conclusion.ending[index].place;
                (subjects[place.0], listing.locate(place))
            }
            Site::Support(index) => {
                let fact = reader.test(&certificate.support[index].fact);
                (Subject::Support, PLAIN.condition(&reader.writer.all(&[fact])))
            }
            _ => (Subject::Program, listing.locate(program.main())),
        };
        let title = format!("{}, {topic}: {}", inequality.site, inequality.obligation);
        if let Some(argument) = Argument::new(title, inequality, reader) {
            sections.entry(subject).or_insert_with_key(empty).arguments.push(argument);
        }
    }
    let flow = Flow::new(program);
    let has_flags = reader.writer.names.variables().iter().any(is_flag);
    for (index, step) in certificate.steps.iter().enumerate() {
        // Terms are read with the flags at 0, which would make a step that sets one false.
        let sets_flag = || flow.effects(step.place).0.assigned.iter().any(is_flag);
        if listing.is_inside_draw(step.place) || (has_flags && sets_flag()) {
            continue;
        }
        let section = sections.entry(subjects[step.place.0]).or_insert_with_key(empty);
        section.steps.push(judgement(index, step, listing, reader));
    }
    sections.into_values().collect()
}
