//! A generated program as text, in a layout that varies with the seed.

use super::model::{Draw, FLAG, FUEL, Guard, Program, RANGE_OF_Y, Statement, Test, Value};
use fastrand::Rng;
use tickproof_certificate::Dialect;

const PROCEDURES: [&str; 2] = ["start", "helper"];

pub fn text(program: &Program, seed: u64) -> String {
    let mut writer = Writer { random: Rng::with_seed(seed), is_imp: program.dialect == Dialect::Imp };
    if !writer.is_imp {
        let ((low, high), body) = (RANGE_OF_Y, writer.braces(&program.procedures[0].body));
        let body = &body[1..body.len() - 1];
        return format!(
            "nat a; bool {FLAG}; nat x\nnat y [{low}, {high}]; nat z; nat {FUEL};\nconst two := 2;\n{body}"
        );
    }
    let procedures = program.procedures.iter().enumerate().map(|(index, procedure)| {
        format!(
            "def {}():\n  var {}, z\n{}",
            PROCEDURES[index],
            procedure.locals.join(", "),
            writer.indented(&procedure.body, 4)
        )
    });
    format!("var x, y, fuel\n{}", procedures.collect::<String>())
}

struct Writer {
    random: Rng,
    is_imp: bool,
}

impl Writer {
    /// The value, in parentheses only if it binds less tightly than `needed`.
    fn operand(&mut self, value: &Value, needed: u8) -> String {
        match value {
            Value::Number(2) if !self.is_imp && self.random.bool() => "two".into(),
            Value::Number(number) => number.to_string(),
            Value::Variable(name) => name.to_string(),
            Value::Indicator(test) => format!("[{}]", self.test(test)),
            Value::Binary(left, operator, right) => {
                let binding = if *operator == '*' { 2 } else { 1 };
                let text = format!("{} {operator} {}", self.operand(left, binding), self.operand(right, binding + 1));
                if binding < needed { format!("({text})") } else { text }
            }
        }
    }

    fn value(&mut self, value: &Value) -> String {
        self.operand(value, 0)
    }

    fn test(&mut self, test: &Test) -> String {
        let (and, or) = if self.is_imp { ("and", "or") } else { ("&", "||") };
        match test {
            Test::Compare(left, comparison, right) => {
                format!("{} {comparison} {}", self.value(left), self.value(right))
            }
            Test::Not(inner) => format!("not ({})", self.test(inner)),
            Test::And(left, right) => format!("{} {and} {}", self.test(left), self.test(right)),
            Test::Or(left, right) => format!("({} {or} {})", self.test(left), self.test(right)),
            Test::Flag => self.random.choice([FLAG.into(), format!("{FLAG} = true")]).unwrap(),
        }
    }

    fn guard(&mut self, guard: &Guard) -> String {
        self.test(&guard.test) + if guard.and_random { " and random" } else { "" }
    }

    fn draw(&mut self, draw: &Draw) -> String {
        match draw {
            Draw::Uniform(low, high) => format!("unif({}, {})", self.value(low), self.value(high)),
            Draw::Below(count) => format!("rand({})", self.value(count)),
            Draw::Bernoulli(a, b) if self.is_imp => format!("ber({a}, {b})"),
            Draw::Bernoulli(a, b) => format!("bernoulli({a}/{b})"),
        }
    }

    fn simple(&mut self, statement: &Statement) -> String {
        let becomes = if self.is_imp { "=" } else { ":=" };
        match statement {
            Statement::Abort => "abort".into(),
            Statement::Break => "break".into(),
            Statement::Tick(cost) => format!("tick({})", self.value(cost)),
            Statement::Count(cost) => format!("z {becomes} z + {}", self.operand(cost, 2)),
            Statement::Assume(test) => format!("assume {}", self.test(test)),
            Statement::Assign(name, value) => format!("{name} {becomes} {}", self.value(value)),
            Statement::SetFlag(test) => format!("{FLAG} := {}", self.test(test)),
            Statement::Drawn(name, value, operator, draw) => {
                format!("{name} {becomes} {} {operator} {}", self.value(value), self.draw(draw))
            }
            Statement::Distribution(name, outcomes) => {
                let total: i64 = outcomes.iter().map(|(_, weight)| weight).sum();
                let outcomes =
                    outcomes.iter().map(|(value, weight)| format!("{} : {weight}/{total}", self.value(value)));
                format!("{name} := {}", outcomes.collect::<Vec<_>>().join(" + "))
            }
            Statement::Call(index) => format!("{}()", PROCEDURES[*index]),
            _ => unreachable!("the caller writes statements with blocks"),
        }
    }

    /// An `.imp` line, with tabs for some groups of four columns.
    fn line(&mut self, column: usize, text: &str) -> String {
        let margin: String = (0..column / 4).map(|_| if self.random.bool() { "\t" } else { "    " }).collect();
        format!("{margin}{}{text}\n", " ".repeat(column % 4))
    }

    fn indented(&mut self, block: &[Statement], column: usize) -> String {
        let mut text = String::new();
        for statement in block {
            let (head, first, second): (_, &[_], &[_]) = match statement {
                Statement::If(guard, first, second) => (format!("if {}:", self.guard(guard)), first, second),
                Statement::Weighted(a, b, first, second) => (format!("prob({}, {b}):", self.value(a)), first, second),
                Statement::Demonic(first, second) => {
                    (self.random.choice(["nondet:", "if random:"]).unwrap().into(), first, second)
                }
                Statement::While(guard, body) => (format!("while {}:", self.guard(guard)), body, &[]),
                simple => (self.simple(simple), &[], &[]),
            };
            let deeper = column + self.random.usize(1..6);
            text += &(self.line(column, &head) + &self.indented(first, deeper));
            if !second.is_empty() {
                text += &(self.line(column, "else:") + &self.indented(second, column + 4));
            }
        }
        text
    }

    /// A `.pgcl` block.
    fn braces(&mut self, block: &[Statement]) -> String {
        let mut text = String::from("{");
        for statement in block {
            text += &match statement {
                Statement::If(guard, first, second) => {
                    let between = self.random.choice([" else ", " "]).unwrap();
                    format!("if ({}) {}{between}{}", self.guard(guard), self.braces(first), self.braces(second))
                }
                Statement::Weighted(a, b, first, second) => {
                    let a = self.operand(a, 3);
                    format!("{} [{a}/({a} + {b})] {}", self.braces(first), self.braces(second))
                }
                Statement::Demonic(first, second) => format!("{} [] {}", self.braces(first), self.braces(second)),
                Statement::While(guard, body) => format!("while ({}) {}", self.guard(guard), self.braces(body)),
                simple => self.simple(simple),
            };
            text += self.random.choice([";\n", "\n", " "]).unwrap();
        }
        text + if block.is_empty() { "skip}" } else { "}" }
    }
}
