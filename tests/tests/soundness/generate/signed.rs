//! Seeded programs with charges or observations, reals, arrays and the short forms. Most have few states.

use super::{Generated, Kind};
use fastrand::Rng;
use tickproof_certificate::syntax::parse_valuation;

const INTEGERS: &[&str] = &[
    "x",
    "y",
    "-x",
    "N",
    "-1",
    "2",
    "x - y",
    "unif(-1, 1)",
    "ber(P)",
    "a[1]",
    "a[x mod 3]",
    "a[y]",
    "2^(x mod 2)",
    "(-2)^y",
];
const REALS: &[&str] = &["r", "r/2", "1 - r", "r + 25e-2", "x/3", "-r*P", "r - unif(0, 2)/2", "max(r, y)"];
const CONTINUOUS: &[&str] = &[
    "r",
    "uniform(0, 1)",
    "uniform(-1/2, 2)",
    "r + uniform(-1, 1)",
    "r/2 - uniform(0, P)",
    "r*uniform(0, 1)",
    "uniform(r, r + 1)",
    "uniform(0, abs(x))",
    "uniform(min(r, y), y)",
    "max(r, uniform(0, 2))",
    "uniform(0, 1)^2 + ber(P)*uniform(0, unif(1, 2))",
];
const TESTS: &[&str] =
    &["%i > 0", "%i != %i", "-1 <= x < 2", "r < %r", "2*r >= x", "ber(P) == 1", "0 <= y <= 2 && a[y] == 0", "r == 1/2"];
const SIMPLE: &[&str] = &[
    "x := %i",
    "y += %i",
    "r := %r",
    "x, y := y, %i",
    "r, x := %r, %i",
    "a[x mod 3] += %i",
    "a[0], a[y mod 3] := %i, a[0]",
    "tick(%r)",
    "y := half(%i)",
    "r := {P: %r, 1 - P: %r}",
    "%e",
    "%e",
    "%e",
];
const COMPOUND: &[&str] = &[
    "if (%t) { %s } else { %s }",
    "{ %s } [P] { %s }",
    "for i := N downto 1 { %s; %s }",
    "for j := 1 to n { %s }",
    "repeat { %s } until (ber(1/2) == 1)",
    "while (r > 0) { %e; r -= %d }",
    "while (-2 < x < 3) { x += 2*ber(P) - 1; %e }",
];
const VALUES: &[&str] = &["x", "x - y", "r", "x*y", "-r + a[1]", "[x > 0] - 1/2", "r^2", "min(x, r)"];
const STORES: [&str; 4] = ["x=0,y=0,n=0,r=0", "x=1,y=2,n=2,r=1/2", "x=-2,y=1,n=3,r=-3/4", "x=2,y=0,n=-1,r=5/3"];

struct Filler {
    random: Rng,
    /// The statement that makes the program's quantity signed or conditional.
    effect: &'static str,
    has_adversary: bool,
    is_continuous: bool,
}

impl Filler {
    fn one_of(&mut self, templates: &[&str], depth: usize) -> String {
        let template = templates[self.random.usize(..templates.len())];
        let mut pieces = template.split('%');
        let mut text = pieces.next().unwrap().to_string();
        for piece in pieces {
            text += &match &piece[..1] {
                "i" => self.one_of(INTEGERS, 0),
                "r" => self.one_of(if self.is_continuous { CONTINUOUS } else { REALS }, 0),
                "d" => if self.is_continuous { "uniform(-1/2, 3/2)" } else { "unif(0, 2)/2" }.into(),
                "t" => self.one_of(TESTS, 0),
                "e" => self.one_of(&[self.effect], 0),
                _ if depth == 0 || self.random.bool() => self.one_of(SIMPLE, 0),
                _ if self.has_adversary && self.random.bool() => self.one_of(&["{ %s } <> { %s }"], depth - 1),
                _ => self.one_of(COMPOUND, depth - 1),
            };
            text += &piece[1..];
        }
        text
    }
}

/// A program that observes if the seed is a multiple of 3, and otherwise charges.
pub fn signed_program(seed: u64) -> Generated {
    filled(seed, false)
}

/// Likewise, with continuous draws.
pub fn continuous_program(seed: u64) -> Generated {
    filled(seed, true)
}

fn filled(seed: u64, is_continuous: bool) -> Generated {
    let observes = seed.is_multiple_of(3);
    let effect = if observes { "observe(%t || ber(1/2) == 1)" } else { "charge(%r - %i)" };
    let mut filler = Filler { random: Rng::with_seed(seed), effect, has_adversary: seed % 6 == 1, is_continuous };
    let head = "const N = 2, P = 1/3; real r; array a[0..N];\nproc half(k) { var h := k div 2; return h }\n";
    let text = head.to_string() + &filler.one_of(&["x := x; y := y; n := n; %s;\n%e;\n%s"], 2);
    let stores = STORES.map(|store| parse_valuation(store).unwrap()).into();
    Generated { text, kind: Kind::FiniteState, expect: filler.one_of(VALUES, 0), threshold: "1".into(), stores }
}
