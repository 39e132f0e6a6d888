//! A parsed `.pw` program as a tree, so that its costs can be rewritten like any other's.

use super::names::Names;
use super::print::Lift;
use super::term::{Function, Term};
use super::tree::{self, Block, Call, Kind, Procedure, Receiver, Tree};
use num_rational::BigRational;
use num_traits::One;
use tickproof_certificate::syntax::tree::{self as written, Array, Cell, Definition, Draw, Drawing, Form, Target};
use tickproof_certificate::syntax::{Condition, Expr, Program, Variable};

/// The tree without the procedures that nothing calls.
pub fn tree(program: &Program) -> Tree {
    let mut tree = whole_tree(program);
    tree.drop_uncalled_procedures(None);
    tree
}

/// The program as its author wrote it.
pub fn whole_tree(program: &Program) -> Tree {
    let lifter = Lifter(program.tree());
    let procedures: Vec<_> = program.tree().procedures.iter().map(|procedure| lifter.procedure(procedure)).collect();
    let main = lifter.block(&program.tree().main);
    let in_procedures = procedures.iter().flat_map(|procedure| tree::variables(&procedure.body).chain(procedure.own()));
    let names = Names::avoiding(tree::variables(&main).chain(in_procedures));
    let declared = &program.tree().declared;
    let constants = declared.constants.iter().map(|(name, value)| format!("const {} = {value}", name.name()));
    let array = |Array { name, indices, .. }: &Array| format!("array {name}[{}..{}]", indices.start(), indices.end());
    Tree {
        inputs: program.inputs().iter().map(as_written).collect(),
        parameters: declared.parameters.iter().map(as_written).collect(),
        reals: declared.rational.difference(&declared.parameters).map(as_written).collect(),
        declarations: constants.chain(declared.arrays.values().map(array)).collect(),
        procedures,
        main,
        names,
        ..Default::default()
    }
}

/// A local's name without its procedure's.
fn as_written(variable: &Variable) -> String {
    variable.name().rsplit('.').next().unwrap_or_default().into()
}

/// Lifts expressions, and puts back the draws that the parser took out of them.
struct WithDraws<'d>(&'d [Draw]);

const NO_DRAWS: WithDraws = WithDraws(&[]);

impl Lift for WithDraws<'_> {
    fn variable(&self, variable: &Variable) -> Term {
        let Some(number) = variable.draw_number() else { return Term::Name(as_written(variable)) };
        match &self.0[number] {
            Draw::Core(distribution) => self.draw(distribution),
            Draw::Cell(cell) => self.cell(cell),
            Draw::Power(base, exponent) => self.applied(Function::Exponential, [base, exponent]),
            Draw::Coin(chance) => self.applied(Function::Bernoulli, [chance]),
            Draw::Geometric(chance) => self.applied(Function::Geometric, [chance]),
            Draw::Binomial(trials, chance) => self.applied(Function::Binomial, [trials, chance]),
            Draw::Any(range) => self.applied(Function::Any, range.iter().flat_map(|(low, high)| [low, high])),
        }
    }
}

impl WithDraws<'_> {
    fn cell(&self, Cell { array, index }: &Cell) -> Term {
        Term::Apply(Function::Cell, vec![Term::name(&array.name), self.value(index)])
    }

    fn target(&self, target: &Target) -> Term {
        match target {
            Target::Variable(variable) => self.variable(variable),
            Target::Cell(cell) => self.cell(cell),
        }
    }
}

fn value(drawing: &Drawing<Expr>) -> Term {
    WithDraws(&drawing.draws).value(&drawing.value)
}

fn condition(drawing: &Drawing<Condition>) -> Term {
    WithDraws(&drawing.draws).condition(&drawing.value)
}

fn hint(hint: &Option<Expr>) -> Option<Term> {
    hint.as_ref().map(|hint| NO_DRAWS.value(hint))
}

struct Lifter<'p>(&'p written::Tree);

impl Lifter<'_> {
    fn procedure(&self, definition: &Definition) -> Procedure {
        let mut arguments: Vec<_> = definition.locals.iter().map(|(local, _)| as_written(local)).collect();
        let mut locals = arguments.split_off(definition.arity);
        locals.sort();
        let span = definition.body.span.clone();
        let (hint, body) = (hint(&definition.hint), self.block(&definition.body));
        Procedure { name: definition.name.clone(), span, arguments, locals, hint, body }
    }

    fn block(&self, block: &written::Block) -> Block {
        // An array's declaration stands for setting its cells to 0.
        let is_written =
            |statement: &&written::Statement| self.0.declared.arrays.values().all(|array| array.span != statement.span);
        let written: Block =
            block.statements.iter().filter(is_written).flat_map(|statement| self.statement(statement)).collect();
        if written.is_empty() { vec![Kind::Skip.at(&block.span)] } else { written }
    }

    fn statement(&self, statement: &written::Statement) -> Block {
        let mut block = Block::new();
        let kind = match &statement.form {
            Form::Block(inner) => return self.block(inner),
            Form::Skip => Kind::Skip,
            Form::Halt => Kind::Halt,
            Form::Break => Kind::Break,
            Form::Tick(cost) => Kind::Tick(value(cost)),
            Form::Charge(amount) => Kind::Charge(value(amount)),
            Form::Observe(seen) => Kind::Observe(condition(seen)),
            Form::Store(targets, storing, values) => {
                let lift = WithDraws(&values.draws);
                Kind::Store(
                    targets.iter().map(|it| lift.target(it)).collect(),
                    *storing,
                    values.value.iter().map(|it| lift.value(it)).collect(),
                )
            }
            Form::Assume(assumed) => Kind::Assume(condition(assumed)),
            Form::Assign(target, assigned) => Kind::Assign(as_written(target), value(assigned)),
            Form::Return(result) => Kind::Return(result.as_ref().map(value)),
            Form::Cases(cases) => self.cases(cases),
            Form::If { assumed, guard, then, otherwise } => {
                let assumption = |assumed| Kind::Assume(NO_DRAWS.condition(assumed)).at(&statement.span);
                block.extend(assumed.as_ref().map(assumption));
                Kind::If(condition(guard), self.block(then), self.block(otherwise))
            }
            Form::Random(Expr::Number(chance), first, second) => {
                let other = BigRational::one() - chance;
                Kind::Random(vec![(chance.clone(), self.block(first)), (other, self.block(second))])
            }
            Form::Random(chance, first, second) => {
                Kind::Coin(NO_DRAWS.value(chance), self.block(first), self.block(second))
            }
            Form::Demonic(left, right) => Kind::Demonic(self.block(left), self.block(right)),
            Form::While { assumed, guard, hint: invariant, body } => Kind::While {
                assumed: assumed.as_ref().map(|it| NO_DRAWS.condition(it)).filter(|it| *it != Term::Truth(true)),
                guard: condition(guard),
                hint: hint(invariant),
                body: self.block(body),
            },
            Form::For { counter, counting, first, last, hint: invariant, body } => Kind::For {
                counter: as_written(counter),
                counting: *counting,
                ends: [value(first), value(last)],
                hint: hint(invariant),
                body: self.block(body),
            },
            Form::Call { receiver, callee, arguments } => Kind::Call(Call {
                callee: self.0.procedures[callee.0].name.clone(),
                arguments: arguments.value.iter().map(|argument| WithDraws(&arguments.draws).value(argument)).collect(),
                receiver: match receiver {
                    written::Receiver::Variable(target) => Receiver::Variable(as_written(target)),
                    written::Receiver::Caller => Receiver::Caller,
                    written::Receiver::Nothing => Receiver::Nothing,
                },
            }),
        };
        block.push(kind.at(&statement.span));
        block
    }

    fn cases(&self, cases: &[(Expr, written::Statement)]) -> Kind {
        Kind::by_chances(cases.iter().map(|(chance, case)| (NO_DRAWS.value(chance), self.statement(case))).collect())
    }
}
