//! Statements.

use super::{Generator, Language};

impl Generator {
    pub(super) fn main(&mut self) -> String {
        let mut parts = Vec::new();
        if self.one_in(3) {
            parts.push(self.statement(1));
        }
        if !self.calls.is_empty() {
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

    pub(super) fn tick(&mut self) -> String {
        if self.has_parameter && self.one_in(8) {
            return self.fill(&["tick(p)", "tick(1/p)", "tick(%v*p)"]);
        }
        self.either(
            &["tick(1)", "tick(1)", "tick(1)", "tick(%k)", "tick(%p)", "tick(%v)", "tick(%v - %l)", "tick(%v*%v/2)"],
            &["tick(%d)", "tick(%d - %d)", "tick(1/%v)", "tick(%v/%v)", "tick(H(%v))", "tick(bits(%v))", "tick(2^%v)"],
        )
    }

    pub(super) fn call(&mut self) -> String {
        let call = self.fill(&self.calls.clone());
        match self.is_new() {
            true if self.is_in_procedure && self.one_in(2) => format!("return {call}"),
            true => format!("{} := {call}", self.target()),
            false => call,
        }
    }

    #[rustfmt::skip]
    fn assignment(&mut self) -> String {
        let template = self.either(
            &[
                "@ := @ + %k", "@ := @ + 1", "@ := @ - %k", "@ := %c", "@ := %l", "@ := %v", "@ := @ + %v", "@ := %d",
                "@ := @ + %d", "@ := @ - %d", "@ := %l + %d - %d", "@ := unif(0, %v)", "@ := unif(%l, %l)",
                "@ := {1/2: @ + 1, 1/3: %l, 1/6: %d}", "@ := %v*%v", "@ := %v*ber(%p)",
            ],
            &[
                "@ += %l", "@ -= %d - 1", "@ := unif(@ - 1, @ + 1)", "@ := any(@ - 1, @)", "@ := bin(@, 1/2)", "@ := ber(1/@)",
                "@ := {1/@: %l, 1 - 1/@: %d}", "@ := {1/4: 0, @/4: 1, (3 - @)/4: %d}", "@ := {1/2: 0, 1/%v: 1}",
                "@ := {1/2: 0, 1/2 - 1/@: 1, 1/@: 2}",
            ],
        );
        template.replace('@', self.target())
    }

    /// A `break` or a `return`, where one may stand.
    fn exit(&mut self) -> Option<String> {
        let breaks = self.is_in_loop.then_some("break");
        let returns = ["return", "return %l", "return %d"].into_iter().filter(|_| self.is_in_procedure);
        let exits: Vec<_> = [breaks; 3].into_iter().flatten().chain(returns).collect();
        let exit = (!exits.is_empty() && self.is_new()).then(|| self.fill(&exits))?;
        let place = self.fill(&[
            "if (%a) { § }",
            "{ § } [%p] { skip }",
            "{ skip } <> { § }",
            "if (%a) { { § } [1/2] { tick(1) } }",
            "§",
        ]);
        Some(place.replace('§', &exit))
    }

    pub(super) fn block(&mut self, depth: usize) -> String {
        let count = self.pick(&[1, 1, 2]);
        let mut statements: Vec<_> = (0..count).map(|_| self.statement(depth)).collect();
        if let Some(exit) = self.exit() {
            statements.insert(self.random.usize(..=count), exit);
        }
        statements.join("; ")
    }

    pub(super) fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 22 } else { 40 }) {
            0 => self.fill(&["skip", "{ halt } [%p] { skip }", "if (%a) { halt }"]),
            1 if self.is_new() => self.fill(&["assume(%a || %d > 0)"]),
            1 => format!("assume({})", self.assumption()),
            2..8 if self.language == Language::Dense && !self.calls.is_empty() => self.call(),
            2..5 if !self.calls.is_empty() => self.call(),
            2..15 => self.assignment(),
            15..22 => self.tick(),
            22..31 if self.loops > 0 => self.repetition(inner),
            22..27 => format!("if {}({}) {{ {} }}", self.assertion(), self.condition(), self.block(inner)),
            27..33 => format!("if ({}) {{ {} }} else {{ {} }}", self.condition(), self.block(inner), self.block(inner)),
            33..38 => format!("{{ {} }} [{}] {{ {} }}", self.block(inner), self.fill(&["%p"]), self.block(inner)),
            _ => format!("{{ {} }} <> {{ {} }}", self.block(inner), self.block(inner)),
        }
    }
}
