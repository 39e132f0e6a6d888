//! Seeded `.pw` programs with every construct.
//!
//! Most loops and recursions get a step that tends to end them, and a body that leaves their guard
//! alone, so that many costs are finite. Some get neither, as a wrong bound would show most there.

mod loops;
mod procedures;
mod signed;
mod statements;
mod values;

pub use signed::{continuous_program, signed_program};

use fastrand::Rng;
use num_rational::BigRational;
use tickproof_certificate::syntax::{Valuation, Variable};

const GLOBALS: [&str; 4] = ["x", "y", "n", "m"];
/// The ranges of the variables, for each initial store.
const RANGES: [std::ops::Range<i32>; 6] = [1..2, 0..4, -3..4, 0..7, 0..2, -5..10];

pub struct Generated {
    pub text: String,
    /// The kind of its first loop or recursion.
    pub kind: Kind,
    /// A cost expression over the program's variables, for `--expect`.
    pub expect: String,
    /// Another, for `--tail`.
    pub threshold: String,
    /// Small initial stores, some with negative values.
    pub stores: Vec<Valuation>,
}

/// What a loop's or a recursion's bound is likely to need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Polynomial,
    Quotient,
    Harmonic,
    Logarithmic,
    Exponential,
    FiniteState,
    Recursive,
}

/// Which constructs a program may have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Language {
    VersionOne,
    /// All of version 2, with a few of its forms in a program.
    Sparing,
    /// Its forms wherever they fit, in a program with few states.
    Dense,
}

struct Generator {
    random: Rng,
    language: Language,
    /// Whether the program declares the parameter `p`.
    has_parameter: bool,
    /// The variables in scope.
    names: Vec<&'static str>,
    /// The variables of the enclosing guards, which a body seldom assigns.
    kept: Vec<&'static str>,
    /// Templates for calling the procedures that may be called.
    calls: Vec<&'static str>,
    /// How many more loops may be generated.
    loops: usize,
    is_in_loop: bool,
    is_in_procedure: bool,
    kind: Option<Kind>,
}

/// A program to be analysed.
pub fn program(seed: u64) -> Generated {
    let mut generator =
        Generator::new(seed, if seed.is_multiple_of(4) { Language::VersionOne } else { Language::Sparing });
    let procedures = if generator.one_in(4) { generator.procedures() } else { String::new() };
    generator.loops = generator.pick(&[1, 1, 1, 2, 2, 3]);
    let main = generator.main();
    generator.finish(procedures + &main)
}

/// A program that mostly ends soon, and is full of what the parser has to reduce.
pub fn short_program(seed: u64) -> Generated {
    let mut generator = Generator::new(seed, Language::Dense);
    let procedures = if generator.one_in(2) { generator.procedures() } else { String::new() };
    generator.loops = 2;
    let statements: Vec<_> = (0..3).map(|_| generator.statement(2)).collect();
    generator.finish(procedures + &statements.join(";\n"))
}

impl Generator {
    fn new(seed: u64, language: Language) -> Self {
        let mut random = Rng::with_seed(seed);
        Generator {
            has_parameter: language > Language::VersionOne && random.u8(..5) == 0,
            random,
            language,
            names: GLOBALS.to_vec(),
            kept: Vec::new(),
            calls: Vec::new(),
            loops: 0,
            is_in_loop: false,
            is_in_procedure: false,
            kind: None,
        }
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    /// Whether to take a form of version 2 here.
    fn is_new(&mut self) -> bool {
        match self.language {
            Language::VersionOne => false,
            Language::Sparing => self.one_in(7),
            Language::Dense => self.one_in(2),
        }
    }

    fn finish(mut self, mut text: String) -> Generated {
        if self.has_parameter {
            let range = self.pick(&["0 < p && p < 1", "0 < p && p <= 1", "1/2 < p && p <= 1", "p >= 1/4", "true"]);
            text = format!("param p; /* a chance */ assume({range});\n{text}");
        }
        let program =
            tickproof_certificate::syntax::Program::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        self.names.retain(|name| program.inputs().contains(&Variable::new(name)));
        let (expect, threshold) = match self.names.is_empty() {
            true => ("1".into(), "3".into()),
            false => (self.expectation(), self.fill(&["%k", "4", "10", "25", "5/2", "%c", "%v", "3*%v + %k", "%v*%v"])),
        };
        let stores = RANGES.map(|range| self.store(range)).into();
        Generated { text, kind: self.kind.unwrap_or(Kind::Polynomial), expect, threshold, stores }
    }

    fn store(&mut self, range: std::ops::Range<i32>) -> Valuation {
        let integer = |name| (Variable::new(name), BigRational::from_integer(self.random.i32(range.clone()).into()));
        let mut store = Valuation::from(GLOBALS.map(integer));
        if self.has_parameter {
            let value = self.pick(&["1/2", "1/3", "2/3", "3/4", "3/5", "3/4", "1", "0", "3/2", "-1/2"]);
            store.insert(Variable::new("p"), value.parse().unwrap());
        }
        store
    }

    /// A variable to assign.
    fn target(&mut self) -> &'static str {
        let free: Vec<_> = self.names.iter().copied().filter(|name| !self.kept.contains(name)).collect();
        if free.is_empty() || self.one_in(12) { self.pick(&self.names.clone()) } else { self.pick(&free) }
    }
}
