//! Parsing the declarations of a program, and the cells of its arrays.

use super::cursor::{Grammar, Parsed, Parser};
use super::lexer::Token;
use crate::limits::{CELLS, Limit, WORK_PER_CELL};
use crate::syntax::tree::{Array, Cell, Target};
use crate::syntax::{Expr, Problem, Variable};
use num_traits::ToPrimitive;
use std::collections::BTreeMap;

impl<'t> Parser<'t> {
    /// Whether a declaration comes next. Its words are keywords only before a name.
    pub fn is_declaration(&self) -> bool {
        matches!((self.peek(), self.ahead(1)), (Token::Name("param" | "real" | "const" | "array"), Token::Name(_)))
    }

    /// Reads all declarations ahead, since each holds throughout the text. Gives where each ends, by where it starts.
    pub fn declarations(&mut self) -> Parsed<BTreeMap<usize, usize>> {
        let mut extents = BTreeMap::new();
        while let (first, keyword @ (Token::Name(_) | Token::Symbol(_) | Token::Number(_))) = (self.next, self.peek()) {
            let is_declaration = self.is_declaration() && (first == 0 || self.just_read(";") || self.just_read("}"));
            self.advance();
            if is_declaration {
                self.declaration(keyword)?;
                while self.eat(",") {
                    self.declaration(keyword)?;
                }
                extents.insert(first, self.next);
            }
        }
        self.next = 0;
        Ok(extents)
    }

    fn declaration(&mut self, keyword: Token) -> Parsed<()> {
        let (start, name) = (self.start(), self.name()?);
        let variable = Variable::new(name);
        if self.declared.has(&variable) {
            return self.fail(start, Problem::Duplicate(name.into()));
        }
        if keyword == Token::Name("const") {
            if !self.eat("==") && !self.eat(":=") {
                return self.expected("`=` and a value, as in `const N = 6`");
            }
            let value = self.constant()?;
            self.declared.constants.insert(variable, value);
        } else if keyword == Token::Name("array") {
            let array = self.array(start, name)?;
            self.declared.arrays.insert(variable, array);
        } else {
            self.declared.parameters.extend((keyword == Token::Name("param")).then(|| variable.clone()));
            self.declared.rational.insert(variable);
        }
        Ok(())
    }

    fn array(&mut self, start: usize, name: &str) -> Parsed<Array> {
        self.expect("[")?;
        let (low, high) = (self.end_of_array("..")?, self.end_of_array("]")?);
        let array = Array { name: name.into(), indices: low..=high, span: self.since(start) };
        if high < low {
            return self.fail(start, Problem::ArrayEnds);
        }
        let cells = array.count();
        if self.declared.arrays.values().map(Array::count).sum::<usize>() + cells > CELLS {
            return self.fail(start, Limit::Cells);
        }
        self.budget.0 += WORK_PER_CELL * cells as u64;
        Ok(array)
    }

    fn end_of_array(&mut self, close: &'static str) -> Parsed<i32> {
        let (start, end) = (self.start(), self.integer_expression()?);
        match self.as_constant(start, &end)?.map(|end| end.to_i32()) {
            Some(None) => self.fail(start, Limit::Cells),
            Some(Some(end)) if self.eat(close) => Ok(end),
            Some(Some(_)) | None => self.fail(start, Problem::ArrayEnds),
        }
    }

    /// The cell that the name and what follows it stand for, if they do. Outside a program, any constant index makes one.
    pub fn cell(&mut self, start: usize, name: &str) -> Parsed<Option<Target>> {
        let array = self.declared.arrays.get(&self.variable(name)).cloned();
        if !self.eat("[") {
            return array.map_or(Ok(None), |_| self.fail(start, Problem::WholeArray(name.into())));
        }
        let index = self.under(Grammar::Integer, |text| text.nested(Self::expression))?;
        self.expect("]")?;
        let constant = self.as_constant(start, &index)?.and_then(|index| index.to_i32());
        let variable = |index| Ok(Some(Target::Variable(Variable::cell(name, index))));
        match (array, constant) {
            (Some(array), Some(index)) if array.indices.contains(&index) => variable(index),
            (Some(array), _) => Ok(Some(Target::Cell(Cell { array, index }))),
            (None, _) if self.seen.is_some() => self.fail(start, Problem::UnknownArray(name.into())),
            (None, Some(index)) => variable(index),
            (None, None) => self.fail(start, Problem::Expected("a constant index".into())),
        }
    }

    /// What stands on the left of an assignment.
    pub fn target(&mut self) -> Parsed<Target> {
        let (start, name) = (self.start(), self.name()?);
        let variable = self.variable(name);
        if self.declared.parameters.contains(&variable) {
            return self.fail(start, Problem::AssignedParameter(name.into()));
        } else if self.declared.constants.contains_key(&variable) {
            return self.fail(start, Problem::AssignedConstant(name.into()));
        }
        Ok(self.cell(start, name)?.unwrap_or(Target::Variable(variable)))
    }

    /// A value for this target.
    pub fn value_for(&mut self, target: &Target) -> Parsed<Expr> {
        let is_real = matches!(target, Target::Variable(variable) if self.declared.rational.contains(variable));
        self.under(if is_real { Grammar::Rational } else { Grammar::Integer }, Self::expression)
    }
}
