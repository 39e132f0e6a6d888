//! Procedures: plain, or recursive in one of several ways.

use super::{GLOBALS, Generator, Kind, Language};

/// Bodies over the global `@`, which `↓` lowers. `§` stands for some work, and `¶` for a call.
const ON_GLOBALS: &[&str] = &[
    "§",
    "a := %l; §; tick(a)",
    "if (@ > 0) { ↓; §; ¶ }",
    "if (@ > 0) { ↓; ¶; § }",
    "if (@ > 0) { a := @; @ := @ - 1; ¶; @ := a; § }",
    "if (@ > 0) { a := @; @ := a - 1; ¶; tick(a); @ := a - %k; { ¶ } [%p] { skip } }",
    "{ §; ¶ } [%p] { skip }",
    "tick(1); { ¶; ¶ } [%p] { § }",
];
/// Bodies over the arguments `k` and `y`, of which the second hides a global. `¶` stands for a procedure's name.
const ON_ARGUMENTS: &[&str] = &[
    "§; return k + y",
    "if (k > 0) { §; ¶(k - %k, y) }",
    "if (k <= 0) { return y }; §; return ¶(k - 1, y + %d)",
    "if (k <= 0) { return 0 }; a := ¶(k - 1, y); §; return a + %k",
    "if (k > 1) { tick(k - 1); a := unif(0, k - 1); ¶(a, y); ¶(k - 1 - a, y) }",
    "if (k > 1) { tick(k); a := unif(0, k - 1); { ¶(a, y) } <> { ¶(k - 1 - a, y) } }",
    "if (k > 1) { §; ¶(k div 2, y) }",
    "if (k > 1) { tick(k); ¶(k div 2, y); ¶(k - k div 2, y) }",
    "if (k > 0) { tick(1); ¶(k - 1, y); ¶(k - %k, y) }",
    "if (k < y) { §; a := (k + y) div 2; { ¶(k, a) } [%p] { ¶(a + 1, y) } }",
    "if (k > 0) { tick(1); ¶(y, k - 1) }",
    "§; { return ¶(k + 1, y) } [%p] { return k }",
];
/// The same, with few calls.
const SHORT: &[&str] = &[
    "§; §",
    "§; return k - y",
    "if (0 < k && k < 3) { §; a := ¶(k - 1, k); §; return a + y }",
    "if (0 < k && k < 3) { §; return ¶(k - 1, a) }; §",
    "for a := 1 to 2 { §; if (%a) { return a }; § }; §",
];

impl Generator {
    /// `f` and perhaps `g`.
    pub(super) fn procedures(&mut self) -> String {
        let names = &["f", "g"][..self.pick(&[1, 1, 2])];
        let counter = self.pick(&GLOBALS);
        let language = self.language;
        let (bodies, arguments, calls) = match language {
            Language::Dense => (SHORT, "k, y", ["f(%l, %d)", "g(%d, %v)"]),
            Language::Sparing if !self.one_in(4) => (ON_ARGUMENTS, "k, y", ["f(%v, %l)", "g(%l, %v)"]),
            _ => (ON_GLOBALS, "", ["f()", "g()"]),
        };
        let locals = if arguments.is_empty() { &["a"][..] } else { &["a", "k"] };
        (self.names, self.kept) = ([&GLOBALS, locals].concat(), vec![counter, "k"]);
        (self.kind, self.is_in_procedure) = (Some(Kind::Recursive), true);
        let mut text = String::new();
        for name in names {
            self.loops = self.pick(&[0, 0, 1]);
            let callee = format!("{}{}", self.pick(names), if arguments.is_empty() { "()" } else { "" });
            let mut body = self.fill(bodies).replace('↓', &self.descent()).replace('@', counter).replace('¶', &callee);
            while body.contains('§') {
                body = body.replacen('§', &self.work(), 1);
            }
            text += &format!("proc {name}({arguments}) {{ var a; {body} }}\n");
        }
        (self.names, self.kept, self.is_in_procedure) = (GLOBALS.to_vec(), Vec::new(), false);
        self.calls = calls[..names.len()].to_vec();
        text
    }

    fn work(&mut self) -> String {
        let language = self.language;
        match language {
            Language::Dense => self.block(1),
            Language::Sparing if self.one_in(2) => self.tick(),
            _ => format!("{}; {}", self.tick(), self.block(1)),
        }
    }
}
