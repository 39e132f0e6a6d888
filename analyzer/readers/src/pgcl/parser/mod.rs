//! Parsing `.pgcl`. In the tree that comes out, subtraction still means truncated subtraction.

mod cases;
mod functions;

use super::declaration::{Declaration, Sort};
use super::queries::{queries, skip_operands, starts_query};
use crate::error::{Cause, Read};
use crate::names::Names;
use crate::options::PgclSubtraction;
use crate::term::{Arithmetic, Function, Term};
use crate::text::{Cursor, Syntax, Token, line_at, tokens};
use crate::tree::{self, Block, Kind, Procedure, Tree};
use crate::warning::{MOST_OF_A_KIND, Warning};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::syntax::tree::Counting;
use tickproof_certificate::syntax::{Comparison, Problem};

const IRRATIONAL: &str = "its probabilities are irrational, and certificates are exact";

pub fn read(text: &str, subtraction: Option<PgclSubtraction>) -> Read<(Tree, Vec<Declaration>)> {
    let mut tokens = tokens(text)?;
    // The `probably` library reads `;` as a blank.
    tokens.retain(|(token, _)| !matches!(token, Token::Line(_) | Token::Symbol(";")));
    let cursor = Cursor::new(tokens);
    if cursor.peek() == Token::End {
        return cursor.expected("a program");
    }
    let names = cursor.unused_names();
    let mut parser = Parser {
        cursor,
        names,
        constants: BTreeMap::new(),
        variables: BTreeSet::new(),
        parameters: BTreeSet::new(),
        reals: BTreeSet::new(),
        functions: Vec::new(),
        ranges: Vec::new(),
        subtraction,
    };
    let mut declarations = parser.declarations()?;
    let main = parser.statements(|token| token == Token::End || starts_query(token))?;
    if main.is_empty() {
        return parser.cursor.expected("a statement, as the program runs nothing");
    }
    let is_boolean = |name: &str| declarations.iter().any(|it| it.name == name && matches!(it.sort, Sort::Boolean));
    let mut queries = queries(&mut parser, &is_boolean)?;
    let query = queries.iter().position(|query| query.value.is_some()).and_then(|first| queries.remove(first).value);
    let skipped = queries.iter().take(MOST_OF_A_KIND);
    let mut warnings: Vec<_> = skipped.map(|query| Warning::SkippedQuery(line_at(text, query.span.start))).collect();

    let Parser { names, variables: mut inputs, parameters, reals, functions: procedures, ranges, .. } = parser;
    let mentioned = tree::variables(&main).chain(procedures.iter().flat_map(Procedure::globals));
    for name in mentioned.chain(query.iter().flat_map(Term::names)).filter(|name| !names.is_made(name)) {
        if inputs.insert(name.into()) {
            declarations.push(Declaration { name: name.into(), span: 0..0, sort: Sort::Natural });
            warnings.push(Warning::Undeclared(name.into()));
        }
    }
    let mut tree =
        Tree { procedures, main, inputs, parameters, reals, ranges, query, names, warnings, ..Default::default() };
    tree.drop_uncalled_procedures(None);
    Ok((tree, declarations))
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    names: Names,
    /// Each is a number or a truth value.
    constants: BTreeMap<&'t str, Term>,
    variables: BTreeSet<String>,
    /// Those of the variables that `rparam` declares.
    parameters: BTreeSet<String>,
    /// Those that `real` declares.
    reals: BTreeSet<String>,
    functions: Vec<Procedure>,
    ranges: Vec<Term>,
    subtraction: Option<PgclSubtraction>,
}

impl<'t> Syntax<'t> for Parser<'t> {
    const ARITHMETIC: Arithmetic = Arithmetic::Natural;
    const HAS_REMAINDER: bool = true;

    fn cursor(&mut self) -> &mut Cursor<'t> {
        &mut self.cursor
    }

    fn is_declared(&self, name: &str) -> bool {
        self.constants.contains_key(name) || self.variables.contains(name) || self.function_named(name).is_some()
    }

    fn meaning(&self, name: &str) -> Term {
        self.constants.get(name).cloned().unwrap_or_else(|| Term::name(name))
    }

    fn apply(name: &str, arguments: Vec<Term>) -> Result<Term, Cause> {
        let function = match (name, arguments.len()) {
            ("unif" | "unif_d", 2) => Function::Uniform,
            ("unif_c", 2) => Function::Continuous,
            ("bernoulli", 1) => Function::Bernoulli,
            ("binomial", 2) => Function::Binomial,
            ("geometric", 1) => Function::Geometric,
            ("iid", 2) => return repeated(arguments),
            ("poisson", _) => return Err(Cause::Refused("`poisson`", IRRATIONAL)),
            ("logdist", _) => return Err(Cause::Refused("`logdist`", IRRATIONAL)),
            _ => {
                return Err(Cause::expected(
                    "`unif(a, b)`, `unif_c(a, b)`, `bernoulli(p)`, `binomial(n, p)`, `geometric(p)` or `iid(draw, n)`",
                ));
            }
        };
        Ok(Term::Apply(function, arguments))
    }
}

impl<'t> Parser<'t> {
    fn declarations(&mut self) -> Read<Vec<Declaration>> {
        let mut declarations = Vec::new();
        while let (Token::Name(keyword), Token::Name(name)) = (self.cursor.peek(), self.cursor.peek_second()) {
            match keyword {
                "nat" | "nparam" | "rparam" | "real" | "bool" | "const" | "fun" => self.cursor.advance(),

                "int" => {
                    return self.cursor.refuse(Cause::Unsupported("a variable that is no `nat`, `bool` or `real`"));
                }
                _ => break,
            }
            if keyword == "const" {
                self.new_name()?;
                let value = self.constant_definition()?;
                self.constants.insert(name, value);
                continue;
            }
            if keyword == "fun" {
                self.function()?;
                continue;
            }
            declarations.extend(self.declaration(keyword)?);
            while self.cursor.eat(",") {
                declarations.extend(self.declaration(keyword)?);
            }
        }
        Ok(declarations)
    }

    fn new_name(&mut self) -> Read<&'t str> {
        let (start, name) = (self.cursor.start(), self.cursor.name()?);
        if self.is_declared(name) {
            return self.cursor.fail(start, Problem::Duplicate(name.into()));
        }
        Ok(name)
    }

    /// A parameter and a real may have any value, so they need none.
    fn declaration(&mut self, keyword: &str) -> Read<Option<Declaration>> {
        let (start, name) = (self.cursor.start(), self.new_name()?);
        self.variables.insert(name.into());
        if keyword == "rparam" {
            self.parameters.insert(name.into());
            return Ok(None);
        }
        if keyword == "real" {
            self.reals.insert(name.into());
            // The language discards its range.
            return skip_operands(self).map(|()| None);
        }
        let sort = if keyword == "bool" { Sort::Boolean } else { Sort::Natural };
        if matches!(sort, Sort::Natural) && self.cursor.eat("[") {
            self.range(name)?;
        }
        Ok(Some(Declaration { name: name.into(), span: self.cursor.since(start), sort }))
    }

    /// What follows `nat x [`.
    fn range(&mut self, name: &str) -> Read<()> {
        let (start, low) = (self.cursor.start(), self.constant(Self::term)?);
        self.cursor.expect(",")?;
        let is_unbounded = self.cursor.eat("∞") || (self.cursor.eat("\\") && self.cursor.eat_word("infty"));
        let high = if is_unbounded { None } else { Some(self.constant(Self::term)?) };
        if high.as_ref().is_some_and(|high| *high < low) {
            return self.cursor.fail(start, Cause::expected("a range whose lower end comes first"));
        }
        self.cursor.expect("]")?;
        let end = |comparison, end| Term::name(name).compare(comparison, Term::Number(end));
        self.ranges.extend((!low.is_zero()).then(|| end(Comparison::AtLeast, low)));
        self.ranges.extend(high.map(|high| end(Comparison::AtMost, high)));
        Ok(())
    }

    fn constant_definition(&mut self) -> Read<Term> {
        if !self.cursor.eat("=") {
            self.cursor.expect(":=")?;
        }
        match (self.cursor.start(), self.term()?) {
            (start, term) if term.is_condition() => self
                .settled(|arithmetic| term.truth(arithmetic))
                .map(Term::Truth)
                .or_else(|cause| self.cursor.fail(start, cause)),
            (start, term) => self.value(start, &term).map(Term::Number),
        }
    }

    fn value(&mut self, start: usize, term: &Term) -> Read<BigRational> {
        let value = self.settled(|arithmetic| term.constant(arithmetic));
        let is_negative = value.as_ref().is_ok_and(Signed::is_negative);
        self.cursor.admit(start, if is_negative { Err(Cause::expected("a value that is not negative")) } else { value })
    }

    /// What a constant comes to, unless that depends on a choice of subtraction that nobody has made.
    fn settled<T: PartialEq>(&self, value: impl Fn(Arithmetic) -> Result<T, Cause>) -> Result<T, Cause> {
        match self.subtraction {
            Some(PgclSubtraction::Truncated) => value(Arithmetic::Natural),
            Some(PgclSubtraction::Ordinary) => value(Arithmetic::Integer),
            None if value(Arithmetic::Natural) == value(Arithmetic::Integer) => value(Arithmetic::Natural),
            None => Err(Cause::DisputedSubtraction),
        }
    }

    fn constant(&mut self, read: fn(&mut Self) -> Read<Term>) -> Read<BigRational> {
        let (start, term) = (self.cursor.start(), read(self)?);
        self.value(start, &term)
    }

    fn probability(&mut self, start: usize, term: &Term) -> Read<BigRational> {
        match self.cursor.admit(start, term.constant(Arithmetic::Integer))? {
            chance if chance.is_negative() || chance > BigRational::one() => {
                self.cursor.fail(start, Problem::Probability(chance.into()))
            }
            chance => Ok(chance),
        }
    }

    /// The statements before the first token that ends them.
    fn statements(&mut self, is_end: fn(Token) -> bool) -> Read<Block> {
        let mut block = Block::new();
        while !is_end(self.cursor.peek()) || self.cursor.peek_second() == Token::Symbol(":=") && self.at_name() {
            if self.cursor.peek() == Token::End {
                return self.cursor.expected("`}`");
            }
            block.extend(self.statement()?);
        }
        Ok(block)
    }

    fn at_name(&self) -> bool {
        matches!(self.cursor.peek(), Token::Name(_))
    }

    fn block(&mut self) -> Read<Block> {
        self.cursor.expect("{")?;
        let block = self.statements(|token| token == Token::Symbol("}"))?;
        self.cursor.advance();
        Ok(block)
    }

    fn statement(&mut self) -> Read<Block> {
        self.cursor.descend()?;
        let start = self.cursor.start();
        let block = match self.cursor.peek() {
            Token::Symbol("{") => self.choice()?,
            Token::Name(_) if self.cursor.peek_second() == Token::Symbol(":=") => self.assignment()?,
            _ => vec![self.keyword_statement()?.at(&self.cursor.since(start))],
        };
        self.cursor.ascend();
        Ok(block)
    }

    fn keyword_statement(&mut self) -> Read<Kind> {
        let start = self.cursor.start();
        let Token::Name(keyword) = self.cursor.peek() else { return self.cursor.expected("a statement") };
        self.cursor.advance();
        match keyword {
            "skip" => Ok(Kind::Skip),
            "tick" => Ok(Kind::Tick(self.term()?)),
            "while" => Ok(Kind::plain_while(self.term()?, self.block()?)),
            "if" => Ok(Kind::If(self.term()?, self.block()?, self.alternative()?)),
            "observe" => Ok(Kind::Observe(self.term()?)),
            "loop" => self.repetition(),
            // A run that never ends pays nothing more and has no final value, like one that halts.
            "abort" => Ok(Kind::Halt),
            "nat" | "bool" | "const" | "nparam" | "rparam" | "real" | "fun" => {
                self.cursor.fail(start, Problem::Misplaced("a declaration after a statement"))
            }
            "else" => self.cursor.fail(start, Problem::Misplaced("`else`")),
            _ => self.cursor.expected("`:=`"),
        }
    }

    /// What follows `loop`.
    fn repetition(&mut self) -> Read<Kind> {
        let (start, count) = (self.cursor.start(), self.constant(Self::term)?);
        if !count.is_integer() {
            return self.cursor.fail(start, Cause::expected("a natural number"));
        }
        let (counter, ends) = (self.names.fresh("round"), [Term::integer(1), Term::Number(count)]);
        Ok(Kind::For { counter, counting: Counting::Up, ends, hint: None, body: self.block()? })
    }

    /// The second block of an `if`. Without `else`, a block is one unless it starts a choice.
    fn alternative(&mut self) -> Read<Block> {
        if self.cursor.eat_word("else") {
            return if self.cursor.peek() == Token::Name("if") { self.statement() } else { self.block() };
        }
        if self.cursor.peek() != Token::Symbol("{") {
            return Ok(Block::new());
        }
        let mut depth = 0;
        let mut from_block_end = self.cursor.ahead().skip_while(|token| {
            depth += i32::from(*token == Token::Symbol("{")) - i32::from(*token == Token::Symbol("}"));
            depth > 0
        });
        let starts_choice = matches!(from_block_end.nth(1), Some(Token::Symbol("[" | "<>")));
        drop(from_block_end);
        if starts_choice { Ok(Block::new()) } else { self.block() }
    }

    /// A block, `{…} [p] {…}` or the demonic `{…} [] {…}`. Choices group to the right.
    fn choice(&mut self) -> Read<Block> {
        let (start, first) = (self.cursor.start(), self.block()?);
        let kinds = if self.cursor.eat("<>") {
            vec![Kind::Demonic(first, self.second_branch()?)]
        } else if !self.cursor.eat("[") {
            return Ok(first);
        } else if self.cursor.eat("]") {
            vec![Kind::Demonic(first, self.second_branch()?)]
        } else {
            self.probabilistic_choice(first)?
        };
        Ok(kinds.into_iter().map(|kind| kind.at(&self.cursor.since(start))).collect())
    }

    fn second_branch(&mut self) -> Read<Block> {
        if self.cursor.peek() == Token::Symbol("{") { self.statement() } else { self.cursor.expected("`{`") }
    }

    /// What follows `{…} [`.
    fn probabilistic_choice(&mut self, first: Block) -> Read<Vec<Kind>> {
        let (start, chance) = (self.cursor.start(), self.term()?);
        if chance.names().next().is_some() {
            self.cursor.expect("]")?;
            return Ok(vec![Kind::Coin(chance, first, self.second_branch()?)]);
        }
        let chance = self.probability(start, &chance)?;
        self.cursor.expect("]")?;
        let other = BigRational::one() - &chance;
        Ok(vec![Kind::Random(vec![(chance, first), (other, self.second_branch()?)])])
    }

    fn assignment(&mut self) -> Read<Block> {
        let (start, target) = (self.cursor.start(), self.cursor.name()?);
        let is_truth_value = matches!(target, "true" | "True" | "false" | "False") && !self.is_declared(target);
        if is_truth_value || self.constants.contains_key(target) || self.parameters.contains(target) {
            return self.cursor.fail(start, Cause::AssignedConstant(target.into()));
        }
        self.cursor.expect(":=")?;
        match (self.cursor.peek(), self.cursor.peek_second()) {
            (Token::Name(name), Token::Symbol("(")) if self.function_named(name).is_some() => self.call(start, target),
            _ => Ok(vec![self.right_side(start, target)?]),
        }
    }
}

/// `iid(draw, count)`.
fn repeated(mut operands: Vec<Term>) -> Result<Term, Cause> {
    match &operands[0] {
        Term::Apply(Function::Bernoulli, chance) => {
            let chance = chance.clone();
            Ok(Term::Apply(Function::Binomial, [operands.split_off(1), chance].concat()))
        }
        draw if draw.subterms().any(|part| matches!(part, Term::Apply(Function::Repeated, _))) => {
            Err(Cause::Unsupported("`iid` of `iid`"))
        }
        draw if draw.has_draw() => Ok(Term::Apply(Function::Repeated, operands)),
        _ => Err(Cause::Refused("`iid` of a generating function", "write its first operand as a draw")),
    }
}
