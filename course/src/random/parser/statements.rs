//! The parser's rules for statements and expressions.

use super::{Parser, PhraseKind, Start};
use crate::random::draft::{is_name, is_number};
use crate::random::settings::{
    ARITHMETIC, ARRAYS, DECISIONS, LOCAL_OPTIMISATION, LOOPS, PROCEDURES,
};
use crate::random::tree::{
    ADDING, COMPARING, Expression, MULTIPLYING, RVAL, Statement, SymbolId, binary,
};

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Option<Statement> {
        let start = self.start();
        let statement = self.nested(Self::any_statement)?;
        let kind = match statement {
            Statement::Begin(_) => PhraseKind::Begin,
            Statement::Call(callee, _) => PhraseKind::Call(callee),
            _ => PhraseKind::Statement,
        };
        self.finish(start, kind);
        Some(statement)
    }

    fn any_statement(&mut self) -> Option<Statement> {
        match self.take_any(&["print", "emit", "begin", "if", "while", "do", "call", "return"]) {
            Some("print") => self.factor().map(Statement::Print),
            Some("emit") => self.factor().map(Statement::Emit),
            Some("begin") => self.begin(),
            Some("if") => self.if_then(),
            Some("while") => self.while_do(),
            Some("do") => self.do_while(),
            Some("call") => self.call(),
            Some(_) => self.return_value(),
            None => self.assignment(),
        }
    }

    /// `"begin" statement { ";" statement } "end"`
    fn begin(&mut self) -> Option<Statement> {
        let statements = self.list(";", Self::statement)?;
        self.expect("end")?;
        Some(Statement::Begin(statements))
    }

    /// `"if" condition "then" statement [ "else" statement ]`
    fn if_then(&mut self) -> Option<Statement> {
        self.needs(DECISIONS);
        let test = self.condition()?;
        self.expect("then")?;
        let then = Box::new(self.statement()?);
        let otherwise = if self.take("else") { Some(Box::new(self.statement()?)) } else { None };
        Some(Statement::If(test, then, otherwise))
    }

    /// `"while" condition "do" statement`
    fn while_do(&mut self) -> Option<Statement> {
        self.needs(LOOPS);
        let test = self.condition()?;
        self.expect("do")?;
        Some(Statement::While(test, Box::new(self.statement()?)))
    }

    /// `"do" statement "while" condition`
    fn do_while(&mut self) -> Option<Statement> {
        self.needs(LOOPS);
        let body = Box::new(self.statement()?);
        self.expect("while")?;
        Some(Statement::DoWhile(body, self.condition()?))
    }

    /// `"call" name "[" [ factor { "," factor } ] "]"`
    fn call(&mut self) -> Option<Statement> {
        let name = self.name()?;
        let callee = self.block_names.iter().position(|&known| known == name);
        if callee.is_none() && name != "getc" {
            self.parsed.undeclared_at.get_or_insert(self.at - 1);
        }
        self.needs(if callee.is_none() && name == "getc" {
            LOCAL_OPTIMISATION
        } else {
            PROCEDURES
        });
        self.expect("[")?;
        let arguments = if self.next() == "]" { Vec::new() } else { self.list(",", Self::factor)? };
        self.expect("]")?;
        Some(match callee {
            Some(callee) => Statement::Call(callee, arguments),
            None => Statement::CallLibrary("getc", arguments),
        })
    }

    /// `"return" [ factor ]`
    fn return_value(&mut self) -> Option<Statement> {
        self.needs(PROCEDURES);
        let has_value = self.next() == "(" || is_name(self.next()) || is_number(self.next());
        Some(Statement::Return(if has_value { Some(self.factor()?) } else { None }))
    }

    /// `place "is" expression`
    fn assignment(&mut self) -> Option<Statement> {
        let (target, index) = self.place()?;
        self.expect("is")?;
        let value = self.expression()?;
        Some(match index {
            Some(index) => Statement::AssignCell(target, index, value),
            None => Statement::Assign(target, value),
        })
    }

    /// `condition = expression ( "=" | "#" | "<" | "<=" | ">" | ">=" ) expression`
    fn condition(&mut self) -> Option<Expression> {
        Some(binary(self.expression()?, self.take_any(&COMPARING)?, self.expression()?))
    }

    /// `expression = [ "-" ] term { ( "+" | "-" | "or" | "xor" ) term }`
    fn expression(&mut self) -> Option<Expression> {
        let start = self.start();
        let is_negated = self.take("-");
        let mut first = self.term()?;
        if is_negated {
            first = self.watched(start, Expression::Negate(Box::new(first)));
        }
        self.nested(|this| this.chain(start, first, &ADDING, Self::term))
    }

    /// `term = factor { ( "*" | "/" | "%" | "and" ) factor }`
    fn term(&mut self) -> Option<Expression> {
        let start = self.start();
        let first = self.factor()?;
        self.nested(|this| this.chain(start, first, &MULTIPLYING, Self::factor))
    }

    /// `{ operator operand }`, after `left`.
    fn chain(
        &mut self,
        start: Start,
        mut left: Expression,
        operators: &[&'static str],
        operand: fn(&mut Self) -> Option<Expression>,
    ) -> Option<Expression> {
        while let Some(operator) = self.take_any(operators) {
            self.descend()?;
            let right = operand(self)?;
            left = self.watched(start, binary(left, operator, right));
        }
        Some(left)
    }

    /// `factor = number | place | "(" expression ")"`
    fn factor(&mut self) -> Option<Expression> {
        let start = self.start();
        let factor = if self.take("(") {
            self.needs(ARITHMETIC);
            let inner = self.nested(Self::expression)?;
            self.expect(")")?;
            inner
        } else if let Some(number) = self.number() {
            Expression::Number(number)
        } else {
            match self.place()? {
                (base, Some(index)) => Expression::Cell(base, Box::new(index)),
                (symbol, None) => Expression::Name(symbol),
            }
        };
        Some(self.watched(start, factor))
    }

    /// `place = name [ "." ( name | number ) ]`
    fn place(&mut self) -> Option<(SymbolId, Option<Expression>)> {
        let base = self.declared_name()?;
        let &[".", index, ..] = &self.words[self.at..] else { return Some((base, None)) };
        if !is_name(index) && !is_number(index) {
            return Some((base, None));
        }
        self.needs(ARRAYS);
        self.expect(".")?;
        let start = self.start();
        let index = match self.number() {
            Some(number) => Expression::Number(number),
            None => Expression::Name(self.declared_name()?),
        };
        Some((base, Some(self.watched(start, index))))
    }

    /// The meaning of the next name. `rval` stands in for one that has none.
    fn declared_name(&mut self) -> Option<SymbolId> {
        let (at, name) = (self.at, self.name()?);
        self.parsed.meanings[at] = self.look_up(name);
        match self.parsed.meanings[at] {
            Some(RVAL) => self.needs(PROCEDURES),
            Some(_) => {}
            None => _ = self.parsed.undeclared_at.get_or_insert(at),
        }
        Some(self.parsed.meanings[at].unwrap_or(RVAL))
    }

    /// Makes a phrase of an expression.
    fn watched(&mut self, start: Start, expression: Expression) -> Expression {
        self.expressions += 1;
        self.finish(start, PhraseKind::Expression(self.expressions));
        Expression::Watched(self.expressions, Box::new(expression))
    }
}
