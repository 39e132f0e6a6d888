//! Equivalent spellings of a loop get equal bounds. The loops are seeded.

use crate::certified;
use fastrand::Rng;
use tickproof_algebra::evaluation::approximate;
use tickproof_certificate::syntax::parse_valuation;
use tickproof_engine::Options;

/// A loop over `x` that goes on while `guard` holds. Each round pays `cost`, and sets `x` to `next` by chance.
struct Loop {
    guard: &'static str,
    cost: &'static str,
    chance: &'static str,
    next: &'static str,
}

impl Loop {
    fn generate(random: &mut Rng) -> Loop {
        type Choices = &'static [&'static str];
        let kinds: [(&str, Choices, Choices, Choices); 5] = [
            ("x > 0", &["1", "x", "m", "x*m"], &["1/2", "2/3"], &["x - 1", "x - 2"]),
            ("x < n", &["1", "m", "n - x"], &["1/3", "3/4"], &["x + 1"]),
            ("x > 0 && x <= n", &["1", "m"], &["x/n"], &["x - 1"]),
            ("x > 0", &["1", "m"], &["1/2", "1/5"], &["x div 2"]),
            ("x > 0", &["2^x"], &["1/2"], &["x - 1"]),
        ];
        let (guard, costs, chances, steps) = kinds[random.usize(..kinds.len())];
        let [cost, chance, next] = [costs, chances, steps].map(|choices| choices[random.usize(..choices.len())]);
        Loop { guard, cost, chance, next }
    }

    fn spellings(&self) -> Vec<String> {
        let Loop { guard, cost, chance, next } = self;
        let round = format!("tick({cost}); {{ x := {next} }} [{chance}] {{ skip }}");
        let drawn = format!("c := ber({chance}); tick({cost}); t := {next}; if (c == 1) {{ x := t }}");
        let loops = [
            format!("while ({guard}) {{ {round} }}"),
            format!("while ({guard}) {{ {drawn} }}"),
            format!("while (true) {{ if (!({guard})) {{ break }}; {round} }}"),
            format!("go := [{guard}]; while (go == 1) {{ {round}; go := [{guard}] }}"),
            format!("stop := 0; while (stop == 0) {{ if ({guard}) {{ {round} }} else {{ stop := 1 }} }}"),
            format!("proc step() {{ {round} }} while ({guard}) {{ step() }}"),
            format!("proc rest() {{ if ({guard}) {{ {round}; rest() }} }} rest()"),
            format!("proc rest() {{ if (!({guard})) {{ return }}; {drawn}; rest() }} rest()"),
            format!("if ({guard}) {{ {round}; while ({guard}) {{ {round} }} }}"),
        ];
        loops.map(|text| format!("assume(m >= 1 && n >= 1); {text}")).into()
    }
}

fn bound_at_a_store(text: &str) -> f64 {
    let store = parse_valuation("x=60,n=150,m=7").expect("a store");
    let result = certified(text, &Options::default());
    approximate(result.theorem().upper().unwrap(), &store)
}

#[test]
fn equivalent_spellings_get_equal_bounds() {
    let mut random = Rng::with_seed(1);
    for _ in 0..16 {
        let spellings = Loop::generate(&mut random).spellings();
        let plain = bound_at_a_store(&spellings[0]);
        for text in &spellings[1..] {
            let bound = bound_at_a_store(text);
            assert!((bound / plain - 1.0).abs() < 0.01, "{bound} is not {plain} for\n{text}");
        }
    }
}
