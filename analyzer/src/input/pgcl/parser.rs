//! Parsing `.pgcl`. In the tree that comes out, subtraction still means truncated subtraction.

use super::declaration::{Declaration, Sort};
use crate::input::error::{Cause, Read};
use crate::input::names::Names;
use crate::input::term::{Arithmetic, Function, Term};
use crate::input::text::{Cursor, Syntax, Token, tokens};
use crate::input::tree::{self, Block, Kind, Tree};
use crate::input::warning::Warning;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::collections::{BTreeMap, BTreeSet};
use tickproof_certificate::limits::{BITS, Limit, bits};
use tickproof_certificate::syntax::{Comparison, Problem};

pub fn read(text: &str) -> Read<(Tree, Vec<Declaration>)> {
    let mut tokens = tokens(text)?;
    // The `probably` library reads `;` as a blank.
    tokens.retain(|(token, _)| !matches!(token, Token::Line(_) | Token::Symbol(";")));
    let cursor = Cursor::new(tokens);
    if cursor.peek() == Token::End {
        return cursor.expected("a program");
    }
    let names = cursor.unused_names();
    let mut parser =
        Parser { cursor, names, constants: BTreeMap::new(), variables: BTreeSet::new(), ranges: Vec::new() };
    let mut declarations = parser.declarations()?;
    let main = parser.statements(Token::End)?;

    let Parser { names, variables: mut inputs, ranges, .. } = parser;
    let mut warnings = Vec::new();
    for name in tree::variables(&main).filter(|name| !names.is_made(name)) {
        if inputs.insert(name.into()) {
            declarations.push(Declaration { name: name.into(), span: 0..0, sort: Sort::Natural });
            warnings.push(Warning::Undeclared(name.into()));
        }
    }
    Ok((Tree { main, inputs, ranges, names, warnings, ..Default::default() }, declarations))
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    names: Names,
    /// Each is a number or a truth value.
    constants: BTreeMap<&'t str, Term>,
    variables: BTreeSet<String>,
    ranges: Vec<Term>,
}

impl<'t> Syntax<'t> for Parser<'t> {
    const ARITHMETIC: Arithmetic = Arithmetic::Natural;

    fn cursor(&mut self) -> &mut Cursor<'t> {
        &mut self.cursor
    }

    fn is_declared(&self, name: &str) -> bool {
        self.constants.contains_key(name) || self.variables.contains(name)
    }

    fn meaning(&self, name: &str) -> Term {
        self.constants.get(name).cloned().unwrap_or_else(|| Term::name(name))
    }

    fn apply(name: &str, arguments: Vec<Term>) -> Result<Term, Cause> {
        let function = match (name, arguments.len()) {
            ("unif" | "unif_d", 2) => Function::Uniform,
            ("bernoulli", 1) => Function::Bernoulli,
            ("binomial", 2) => Function::Binomial,
            ("geometric" | "poisson" | "logdist" | "unif_c", _) => {
                return Err(Cause::Unsupported("a draw with infinitely many values"));
            }
            ("iid", _) => return Err(Cause::Unsupported("`iid`")),
            _ => return Err(Cause::expected("`unif(a, b)`, `bernoulli(p)` or `binomial(n, p)`")),
        };
        Ok(Term::Apply(function, arguments))
    }
}

impl<'t> Parser<'t> {
    fn declarations(&mut self) -> Read<Vec<Declaration>> {
        let mut declarations = Vec::new();
        while let (Token::Name(keyword), Token::Name(name)) = (self.cursor.peek(), self.cursor.peek_second()) {
            match keyword {
                "nat" | "nparam" | "bool" | "const" => self.cursor.advance(),
                "real" | "rparam" | "int" => {
                    return self.cursor.refuse(Cause::Unsupported("a variable that is neither `nat` nor `bool`"));
                }
                _ => break,
            }
            if keyword == "const" {
                self.new_name()?;
                let value = self.constant_definition()?;
                self.constants.insert(name, value);
                continue;
            }
            declarations.push(self.declaration(keyword)?);
            while self.cursor.eat(",") {
                declarations.push(self.declaration(keyword)?);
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

    fn declaration(&mut self, keyword: &str) -> Read<Declaration> {
        let (start, name) = (self.cursor.start(), self.new_name()?);
        self.variables.insert(name.into());
        let sort = if keyword == "bool" { Sort::Boolean } else { Sort::Natural };
        if matches!(sort, Sort::Natural) && self.cursor.eat("[") {
            self.range(name)?;
        }
        Ok(Declaration { name: name.into(), span: self.cursor.since(start), sort })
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
            (_, truth @ Term::Truth(_)) => Ok(truth),
            (start, term) => self.value(start, &term).map(Term::Number),
        }
    }

    fn value(&mut self, start: usize, term: &Term) -> Read<BigRational> {
        self.cursor.admit(start, term.constant(Arithmetic::Natural))
    }

    fn constant(&mut self, read: fn(&mut Self) -> Read<Term>) -> Read<BigRational> {
        let (start, term) = (self.cursor.start(), read(self)?);
        self.value(start, &term)
    }

    fn probability(&mut self, start: usize, term: &Term) -> Read<BigRational> {
        match self.value(start, term)? {
            chance if chance > BigRational::one() => self.cursor.fail(start, Problem::Probability(chance.into())),
            chance => Ok(chance),
        }
    }

    fn statements(&mut self, close: Token) -> Read<Block> {
        let mut block = Block::new();
        while !self.cursor.eat_token(close) {
            if self.cursor.peek() == Token::End {
                return self.cursor.expected("`}`");
            }
            block.extend(self.statement()?);
        }
        Ok(block)
    }

    fn block(&mut self) -> Read<Block> {
        self.cursor.expect("{")?;
        self.statements(Token::Symbol("}"))
    }

    fn statement(&mut self) -> Read<Block> {
        self.cursor.descend()?;
        let start = self.cursor.start();
        let block = match self.cursor.peek() {
            Token::Symbol("{") => self.choice()?,
            Token::Name(_) if self.cursor.peek_second() == Token::Symbol(":=") => vec![self.assignment()?],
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
            "observe" => self.cursor.fail(start, Cause::Unsupported("conditioning by `observe`")),
            "loop" => self.cursor.fail(start, Cause::Unsupported("`loop`")),
            "abort" => self.cursor.fail(start, Cause::Unsupported("`abort`, which never ends,")),
            "nat" | "bool" | "const" => self.cursor.fail(start, Problem::Misplaced("a declaration after a statement")),
            "else" => self.cursor.fail(start, Problem::Misplaced("`else`")),
            _ => self.cursor.expected("`:=`"),
        }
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
        if let Some((part, whole)) = varying_fraction(&chance) {
            self.cursor.expect("]")?;
            let ticket = self.names.fresh("ticket");
            return Ok(Kind::lottery(&ticket, part, whole, first, self.second_branch()?).into());
        }
        let chance = self.probability(start, &chance)?;
        self.cursor.expect("]")?;
        let other = BigRational::one() - &chance;
        Ok(vec![Kind::Random(vec![(chance, first), (other, self.second_branch()?)])])
    }

    /// `x := e`, or the finite distribution `x := e1 : p1 + … + en : pn`.
    fn assignment(&mut self) -> Read<tree::Statement> {
        let (start, target) = (self.cursor.start(), self.cursor.name()?);
        let is_truth_value = matches!(target, "true" | "True" | "false" | "False") && !self.is_declared(target);
        if is_truth_value || self.constants.contains_key(target) {
            return self.cursor.fail(start, Cause::AssignedConstant(target.into()));
        }
        self.cursor.expect(":=")?;
        let mut assignment = Kind::Assign(target.into(), self.term()?).at(&self.cursor.since(start));
        if !self.cursor.eat(":") {
            return Ok(assignment);
        }
        let (mut branches, mut mass) = (Vec::new(), BigRational::zero());
        loop {
            let (chance_start, chance) = (self.cursor.start(), self.product()?);
            let chance = self.probability(chance_start, &chance)?;
            mass += &chance;
            if bits(&mass) > BITS {
                return self.cursor.fail(start, Limit::Bits);
            }
            branches.push((chance, vec![assignment]));
            if !self.cursor.eat("+") {
                break;
            }
            let value_start = self.cursor.start();
            assignment = Kind::Assign(target.into(), self.term()?).at(&self.cursor.since(value_start));
            self.cursor.expect(":")?;
        }
        if !mass.is_one() {
            return self.cursor.fail(start, Problem::Mass(mass.into()));
        }
        Ok(Kind::Random(branches).at(&self.cursor.since(start)))
    }
}

/// The numerator and denominator of a fraction of integers that depends on the store.
fn varying_fraction(term: &Term) -> Option<(Term, Term)> {
    let Term::Product(factors) = term else { return None };
    let [part, Term::Reciprocal(whole)] = &factors[..] else { return None };
    let applies = term.names().next().is_some() && part.is_integral() && whole.is_integral();
    applies.then(|| (part.clone(), (**whole).clone()))
}
