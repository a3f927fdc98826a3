//! The rule for statements, and those for the simple ones.

use super::Reader;
use super::bodies::ends_sequence;
use crate::foreign::scanner::Kind;
use crate::foreign::tree::{
    Apply, Brackets, Expression, ExpressionKind, Name, Operator, Statement, StatementKind,
};
use crate::foreign::{Doubt, Result};

pub(super) const ASSIGNS: &str = "is = :=";
/// Copies within copies could otherwise double the tree again and again.
const LARGEST_COPY: usize = 50;

#[rustfmt::skip]
const UPDATES: &[(&str, Operator)] = {
    use Operator::*;
    &[
        ("+=", Add), ("-=", Subtract), ("*=", Multiply), ("/=", Divide), ("//=", FloorDivide),
        ("%=", Remainder), ("**=", Power), ("<<=", ShiftLeft), (">>=", ShiftRight),
        ("&=", BitAnd), ("|=", BitOr), ("^=", BitXor),
    ]
};

impl Reader<'_> {
    pub(super) fn statement(&mut self) -> Result<Statement> {
        let first = self.peek().span;
        let kind = self.nested(Reader::statement_kind)?;
        Ok(Statement::new(kind, self.since(first)))
    }

    fn statement_kind(&mut self) -> Result<StatementKind> {
        let names_next = self.is_name(self.ahead(1)) && !self.ahead(1).starts_line;
        match &*self.peek().key {
            "begin" | "{" => self.block().map(StatementKind::Block),
            "if" | "elif" | "elsif" | "elseif" => self.if_statement(),
            "switch" | "case" => self.switch(),
            "while" | "do" | "repeat" | "for" => self.any_loop(),
            "return" => self.return_statement(),
            "break" => self.word(StatementKind::Break),
            "continue" => self.word(StatementKind::Continue),
            "pass" => self.word(StatementKind::Nothing),
            "#include" => self.word(StatementKind::Nothing),
            "import" | "from" | "package" | "program" | "uses" if names_next => self.preamble(),
            "global" | "nonlocal" if names_next => {
                self.advance();
                self.list(Reader::name).map(StatementKind::Global)
            }
            _ if self.sees_routine() => self.routine(),
            _ if self.sees_declaration() => self.declaration(),
            "print" | "emit" | "!" | "?" => self.command(),
            "write" | "writeln" | "println" | "printf" | "read" | "readln"
                if !self.ahead(1).is("( [") =>
            {
                self.command()
            }
            _ => self.assignment_or_call(),
        }
    }

    fn word(&mut self, kind: StatementKind) -> Result<StatementKind> {
        self.advance();
        Ok(kind)
    }

    /// `import math`, `program hello(output)`: all up to the `;` or the end of the line.
    fn preamble(&mut self) -> Result<StatementKind> {
        self.advance();
        while !self.sees(";") && !self.peek().starts_line && self.peek().kind != Kind::End {
            if !self.is_name(self.peek()) && !self.sees(". , * ( )") {
                return self.stuck();
            }
            self.advance();
        }
        Ok(StatementKind::Nothing)
    }

    /// `"return" [ expression ]`
    fn return_statement(&mut self) -> Result<StatementKind> {
        self.advance();
        let value = if self.is_at_statement_end() { None } else { Some(self.expression()?) };
        Ok(StatementKind::Return(value))
    }

    fn is_at_statement_end(&self) -> bool {
        self.peek().starts_line || self.sees("; while") || ends_sequence(self.peek())
    }

    /// `print a, b`, `print(a, b)`, `? x`: a call that needs no brackets.
    fn command(&mut self) -> Result<StatementKind> {
        let word = self.advance();
        let name = Name { text: word.text.to_owned(), span: word.span };
        let callee = Expression { kind: ExpressionKind::Name(name), span: word.span };
        let (arguments, brackets) = if self.sees_arguments() {
            let brackets = if self.sees("(") { Brackets::Round } else { Brackets::Square };
            (self.arguments()?, brackets)
        } else if self.is_at_statement_end() {
            // Alone, `print` ends the line in some languages. In enkel0, its value is missing.
            if !word.is("print writeln readln") || self.dialect.language.is_none() {
                return self.stuck();
            }
            (Vec::new(), Brackets::None)
        } else {
            (self.list(Reader::expression)?, Brackets::None)
        };
        let kind =
            ExpressionKind::Apply(Apply { callee, arguments, brackets, has_call: false }.into());
        Ok(StatementKind::Evaluate(Expression { kind, span: self.since(word.span) }))
    }

    /// Whether the rest of the statement stands in one pair of brackets, unlike `(a + b) * c`.
    fn sees_arguments(&mut self) -> bool {
        let start = self.at;
        let is_whole = self.sees("( [") && self.arguments().is_ok() && self.is_at_statement_end();
        self.at = start;
        is_whole
    }

    /// `a, b = b, a`, `a = b = 0`, `a += 2`, `a++`, `f(x)`
    pub(super) fn assignment_or_call(&mut self) -> Result<StatementKind> {
        let target = self.operand()?;
        if !self.sees(",") {
            return self.rest_of_assignment(target);
        }
        self.advance();
        let targets = [vec![target], self.list(Reader::operand)?].concat();
        self.expect(ASSIGNS)?;
        Ok(StatementKind::Assign { targets, values: self.list(Reader::expression)? })
    }

    /// What follows the one `target` of a statement.
    pub(super) fn rest_of_assignment(&mut self, target: Expression) -> Result<StatementKind> {
        let sign = self.peek();
        let value = if self.accept(ASSIGNS) {
            self.assigned_value(&sign.key)?
        } else if let Some(&(_, operator)) = UPDATES.iter().find(|(key, _)| sign.is(key)) {
            self.advance();
            Expression::binary(operator, repeated(&target)?, self.expression()?)
        } else {
            return Ok(for_its_effect(target));
        };
        Ok(StatementKind::Assign { targets: vec![target], values: vec![value] })
    }

    /// The right side of an assignment, which is one itself if it has the same `sign` again.
    fn assigned_value(&mut self, sign: &str) -> Result<Expression> {
        if !self.is_name(self.peek()) || !self.ahead(1).is(sign) {
            return self.expression();
        } else if self.peek().starts_line {
            return self.stuck();
        }
        let target = self.operand()?;
        self.advance();
        let value = self.nested(|reader| reader.assigned_value(sign))?;
        let span = target.span.to(value.span);
        Ok(Expression { kind: ExpressionKind::Store(target.into(), value.into()), span })
    }
}

/// The statement that `expression` makes alone. `i++` is then a plain assignment.
fn for_its_effect(expression: Expression) -> StatementKind {
    match expression.kind {
        ExpressionKind::Binary(_, store, _) => for_its_effect(*store),
        ExpressionKind::Store(target, value) => {
            StatementKind::Assign { targets: vec![*target], values: vec![*value] }
        }
        _ => StatementKind::Evaluate(expression),
    }
}

/// A copy of `value`, if working it out twice is as good as once.
pub(super) fn repeated(value: &Expression) -> Result<Expression> {
    let may_have_effect = |part: &Expression| match &part.kind {
        ExpressionKind::Apply(apply) => apply.brackets != Brackets::Square || apply.has_call,
        kind => matches!(kind, ExpressionKind::Store(..)),
    };
    if value.has(&may_have_effect) || value.size() > LARGEST_COPY {
        return Err(Doubt::about(value.span, "this would be worked out twice"));
    }
    Ok(value.clone())
}
