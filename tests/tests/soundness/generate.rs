//! Seeded `.pw` programs with every construct.
//!
//! Most loops and recursions get a step that tends to end them, and a body that leaves their guard
//! alone, so that many costs are finite. Some get neither, as a wrong bound would show most there.

use fastrand::Rng;
use tickproof_certificate::syntax::{Store, Variable};

const GLOBALS: [&str; 4] = ["x", "y", "n", "m"];

pub struct Generated {
    pub text: String,
    /// A cost expression over the program's variables, for `--expect`.
    pub expect: String,
    /// Small initial stores, some with negative values.
    pub stores: Vec<Store>,
}

pub fn program(seed: u64) -> Generated {
    let mut generator =
        Generator { random: Rng::with_seed(seed), names: Vec::new(), kept: Vec::new(), callees: 0, loops: 0 };
    let procedures = if generator.one_in(4) { generator.procedures() } else { String::new() };
    (generator.names, generator.kept) = (GLOBALS.to_vec(), Vec::new());
    generator.loops = generator.pick(&[1, 1, 2, 2, 3]);
    let main = generator.main();
    let text = procedures + &main;

    let is_word = |name: &&str| text.split(|c: char| !c.is_alphabetic()).any(|word| word == *name);
    generator.names.retain(is_word);
    let expect = if generator.names.is_empty() { "1".into() } else { generator.expectation() };
    let stores = (0..8).map(|round| generator.store(round)).collect();
    Generated { text, expect, stores }
}

struct Generator {
    random: Rng,
    /// The variables in scope.
    names: Vec<&'static str>,
    /// The variables of the enclosing guards, which a body seldom assigns.
    kept: Vec<&'static str>,
    /// How many of the procedures `f` and `g` may be called.
    callees: usize,
    /// How many more loops may be generated.
    loops: usize,
}

/// Values and conditions.
impl Generator {
    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    /// One of the templates, with each `%` code replaced: `%v` by a variable, `%k` by 1 to 3, `%c`
    /// by a small integer, `%p` by a probability, `%l` by a linear expression, `%d` by a draw with
    /// constant parameters, `%r` by a comparison operator and `%a` by a comparison.
    fn fill(&mut self, templates: &[&str]) -> String {
        let mut pieces = self.pick(templates).split('%');
        let mut text = pieces.next().unwrap_or_default().to_string();
        for (code, rest) in pieces.map(|piece| piece.split_at(1)) {
            text += &match code {
                "v" => self.pick(&self.names.clone()).into(),
                "k" => self.pick(&["1", "1", "2", "3"]).into(),
                "c" => self.pick(&["0", "0", "0", "1", "1", "2", "3", "5", "-1", "-2"]).into(),
                "p" => {
                    self.pick(&["1/2", "1/2", "1/3", "2/3", "1/4", "3/4", "0.9", "1/2", "1/3", "0.1", "0", "1"]).into()
                }
                "l" => self.fill(&["%v", "%v", "%c", "%v + %k", "%v - %k", "%v - %v", "%v + %v", "%k*%v", "%c - %v"]),
                "d" => self.fill(&[
                    "ber(%p)",
                    "unif(0, %k)",
                    "unif(-1, %k)",
                    "unif(%c, 3)",
                    "bin(%k, %p)",
                    "hyper(5, %k, 2)",
                ]),
                "r" => self.pick(&["<", "<=", ">", ">=", ">", "<", "==", "!="]).into(),
                _ => self.fill(&["%v %r %c", "%v %r %c", "%v %r %v", "%l %r %l"]),
            };
            text += rest;
        }
        text
    }

    fn condition(&mut self) -> String {
        self.fill(&["%a", "%a", "%a", "%a", "%a", "%a && %a", "%a || %a", "!(%a)", "%v*%v %r %c", "%v/2 %r %c"])
    }

    /// A condition that most stores meet.
    fn assumption(&mut self) -> String {
        self.fill(&["%v >= 0", "%v >= 0", "%v >= -%k", "%v <= 5", "%v != %c", "%a"])
    }

    fn assertion(&mut self) -> String {
        if self.one_in(8) { format!("[{}] ", self.assumption()) } else { String::new() }
    }

    #[rustfmt::skip]
    fn expectation(&mut self) -> String {
        self.fill(&[
            "%v", "%v", "%l", "%l", "1", "[%a]", "[%v == 0]", "%v*%v", "⟨%v⟩*⟨%l⟩", "%v^2", "max(%v, %l)", "min(%v, %k)",
            "[%a]*%v + 1/2",
        ])
    }

    fn store(&mut self, round: usize) -> Store {
        let range = [0..1, 1..2, 0..4, 0..4, 0..7, -3..4, -3..4, -5..8][round].clone();
        GLOBALS.iter().map(|name| (Variable::new(name), self.random.i32(range.clone()).into())).collect()
    }

    /// A variable to assign.
    fn target(&mut self) -> &'static str {
        let free: Vec<_> = self.names.iter().copied().filter(|name| !self.kept.contains(name)).collect();
        if free.is_empty() || self.one_in(12) { self.pick(&self.names.clone()) } else { self.pick(&free) }
    }
}

/// Commands.
impl Generator {
    fn main(&mut self) -> String {
        let mut parts = Vec::new();
        if self.one_in(2) {
            parts.push(self.statement(1));
        }
        if self.callees > 0 {
            parts.push(self.call());
            self.loops = self.loops.saturating_sub(1);
        }
        while self.loops > 0 {
            parts.push(self.repetition(2));
            if self.one_in(3) {
                parts.push(self.statement(1));
            }
        }
        parts.join(";\n")
    }

    fn tick(&mut self) -> String {
        self.fill(&[
            "tick(1)",
            "tick(1)",
            "tick(1)",
            "tick(%k)",
            "tick(%p)",
            "tick(%v)",
            "tick(%v - %l)",
            "tick(%v*%v/2)",
        ])
    }

    fn call(&mut self) -> String {
        self.pick(&["f()", "g()"][..self.callees]).into()
    }

    #[rustfmt::skip]
    fn assignment(&mut self) -> String {
        let template = self.pick(&[
            "@ := @ + %k", "@ := @ + 1", "@ := @ - %k", "@ := %c", "@ := %l", "@ := %v", "@ := @ + %v", "@ := %d",
            "@ := @ + %d", "@ := @ - %d", "@ := %l + %d - %d", "@ := unif(0, %v)", "@ := unif(%l, %l)",
            "@ := {1/2: @ + 1, 1/3: %l, 1/6: %d}", "@ := %v*%v", "@ := %v*ber(%p)",
        ]);
        self.fill(&[template]).replace('@', self.target())
    }

    fn block(&mut self, depth: usize) -> String {
        let count = self.pick(&[1, 1, 2]);
        (0..count).map(|_| self.statement(depth)).collect::<Vec<_>>().join("; ")
    }

    fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 22 } else { 40 }) {
            0 => self.fill(&["skip", "{ halt } [%p] { skip }", "if (%a) { halt }"]),
            1 => format!("assume({})", self.assumption()),
            2..5 if self.callees > 0 => self.call(),
            2..15 => self.assignment(),
            15..22 => self.tick(),
            22..31 if self.loops > 0 => self.repetition(inner),
            22..27 => format!("if {}({}) {{ {} }}", self.assertion(), self.condition(), self.block(inner)),
            27..33 => format!("if ({}) {{ {} }} else {{ {} }}", self.condition(), self.block(inner), self.block(inner)),
            33..38 => format!("{{ {} }} [{}] {{ {} }}", self.block(inner), self.fill(&["%p"]), self.block(inner)),
            _ => format!("{{ {} }} <> {{ {} }}", self.block(inner), self.block(inner)),
        }
    }

    /// A step that tends to lower `@`, or now and then one that does not.
    fn descent(&mut self) -> String {
        if self.one_in(12) {
            return self.fill(&[
                "{ @ := @ - 1 } [1/2] { @ := @ + 1 }",
                "{ @ := @ - 1 } <> { skip }",
                "{ @ := 0 } [1/2] { @ := 2*@ }",
                "@ := @ - %v",
                "@ := unif(0, @)",
                "if (%a) { @ := @ - 1 }",
            ]);
        }
        self.fill(&[
            "@ := @ - 1",
            "@ := @ - 1",
            "@ := @ - %k",
            "@ := @ - ber(1/2)",
            "@ := @ - unif(0, %k)",
            "@ := @ - bin(2, 2/3)",
            "@ := @ - 1 - %d*%k",
            "@ := {1/2: @ - 2, 1/4: @, 1/4: @ + 1}",
            "{ @ := @ - %k } [3/4] { @ := @ + 1 }",
            "{ @ := @ - 1 } <> { @ := @ - unif(0, 3) }",
            "if (%a) { @ := @ - 1 } else { @ := @ - 2*ber(2/3) }",
        ])
    }

    /// What to do before a loop, its guard, and the step towards its end, over the variables `@`
    /// and `~`. `↓` stands for a [descent](Self::descent).
    fn shape(&mut self) -> [String; 3] {
        let shapes = [
            ["", "@ > 0", "↓"],
            ["", "@ > 0", "↓"],
            ["", "@ >= %c", "↓"],
            ["@ := %l; ", "@ > 0", "↓"],
            ["", "@ > ~", "↓"],
            ["", "@ < ~", "@ := @ + unif(0, %k)"],
            ["@ := 0; ", "@ < ~", "{ @ := @ + %k } [2/3] { skip }"],
            ["", "@ > 0 && ~ > 0", "{ ↓ } [%p] { ~ := ~ - 1 }"],
            ["", "@ > 0 || ~ > 0", "if (@ > 0) { ↓ } else { ~ := ~ - 1 }"],
            ["", "0 < @ && @ < ~", "{ @ := @ - 1 } [%p] { @ := @ + 1 }"],
            ["", "0 < @ && @ < 4", "{ @ := @ + unif(-1, 1) } <> { @ := @ - ber(%p) }"],
            ["@ := 1; ", "@ == 1", "@ := ber(%p)"],
            ["", "@ != 0", "@ := unif(0, %k)"],
            ["", "@ > 0", "{ @ := 0 } [%p] { skip }"],
            ["@ := 0; ", "@ < 3", "{ @ := @ + 1 } [2/3] { @ := 0 }"],
            ["", "@ > 0 && @*~ > 0", "↓"],
            ["", "true", "{ halt } [%p] { skip }"],
            ["", "%a", "↓"],
        ];
        let shape = self.pick(&shapes).map(|part| self.fill(&[part]));
        let descent = self.descent();
        shape.map(|part| part.replace('↓', &descent))
    }

    fn repetition(&mut self, depth: usize) -> String {
        self.loops -= 1;
        let (outer, counter) = (self.kept.len(), self.target());
        self.kept.push(counter);
        let (other, shape) = (self.target(), self.shape());
        if shape[1].contains('~') {
            self.kept.push(other);
        }
        let [before, guard, step] = shape.map(|part| part.replace('@', counter).replace('~', other));
        let hint = self.fill(&[
            " invariant 9*⟨@ + 3⟩",
            " invariant ⟨@⟩^2 + 4*⟨@⟩ + 20",
            " invariant 2*@",
            " invariant [@ > 0]*%k",
        ]);
        let hint = if self.one_in(20) { hint.replace('@', counter) } else { String::new() };
        let mut body = vec![step];
        body.extend((!self.one_in(4)).then(|| self.tick()));
        body.extend((!self.one_in(4)).then(|| self.block(depth)));
        self.random.shuffle(&mut body);
        self.kept.truncate(outer);
        format!("{before}while {}({guard}){hint} {{\n{}\n}}", self.assertion(), body.join(";\n"))
    }

    /// `f` and perhaps `g`: plain, or recursive in one of several ways. `§` stands for some work,
    /// and `¶` for a call.
    fn procedures(&mut self) -> String {
        let count = self.pick(&[1, 1, 2]);
        let counter = self.pick(&GLOBALS);
        let mut text = String::new();
        for name in &["f", "g"][..count] {
            (self.names, self.kept, self.loops) =
                ([&GLOBALS[..], &["a"]].concat(), vec![counter], self.pick(&[0, 0, 1]));
            let template = self.fill(&[
                "§",
                "a := %l; §; tick(a)",
                "if (@ > 0) { ↓; §; ¶ }",
                "if (@ > 0) { ↓; ¶; § }",
                "if (@ > 0) { a := @; @ := @ - 1; ¶; @ := a; § }",
                "if (@ > 0) { a := @; @ := a - 1; ¶; tick(a); @ := a - %k; { ¶ } [%p] { skip } }",
                "{ §; ¶ } [%p] { skip }",
                "tick(1); { ¶; ¶ } [%p] { § }",
            ]);
            let (descent, work) = (self.descent(), format!("{}; {}", self.tick(), self.block(1)));
            let call = self.pick(&["f()", "g()"][..count]);
            let body = template.replace('↓', &descent).replace('@', counter).replace('§', &work).replace('¶', call);
            text += &format!("proc {name}() {{ var a; {body} }}\n");
        }
        self.callees = count;
        text
    }
}
