//! The rules for loops.

use super::statements::ASSIGNS;
use super::{Reader, Within};
use crate::foreign::tree::{
    Body, Declaration, Expression, ExpressionKind, Loop, LoopKind, Range, Statement, StatementKind,
};
use crate::foreign::{Doubt, Result};

impl Reader<'_> {
    pub(super) fn any_loop(&mut self) -> Result<StatementKind> {
        let keyword = self.advance();
        let kind = match &*keyword.key {
            "do" | "repeat" => return self.test_last(),
            "while" => LoopKind::While {
                start: Vec::new(),
                condition: self.condition("do")?,
                step: Vec::new(),
            },
            _ => {
                let kind = self.for_head()?;
                self.accept("do");
                self.accept(":");
                kind
            }
        };
        let head = self.since(keyword.span);
        let body = self.body(keyword.margin)?;
        Ok(StatementKind::Loop(Loop { head, kind, body }.into()))
    }

    /// `"do" body [ ";" ] "while" expression | "repeat" sequence "until" expression`
    fn test_last(&mut self) -> Result<StatementKind> {
        let keyword = self.previous();
        let within = std::mem::replace(&mut self.within, Within::Block);
        let statements = match &*keyword.key {
            "repeat" => self.sequence()?,
            _ if self.peek().starts_line && self.peek().margin > keyword.margin => {
                self.indented()?
            }
            _ => vec![self.statement()?],
        };
        self.within = within;
        self.accept(";");
        let last = self.peek();
        self.expect("while until")?;
        let mut condition = self.expression()?;
        if last.is("until") {
            condition =
                Expression { span: condition.span, kind: ExpressionKind::Not(condition.into()) };
        }
        let kind = LoopKind::TestLast { tail: self.since(last.span), condition };
        let body = match <[Statement; 1]>::try_from(statements) {
            Ok([Statement { kind: StatementKind::Block(body), .. }]) => body,
            Ok(one) => Body { statements: one.into(), ..Body::default() },
            Err(statements) => Body { statements, ..Body::default() },
        };
        Ok(StatementKind::Loop(Loop { head: keyword.span, kind, body }.into()))
    }

    /// What follows `for`, in any of the languages.
    fn for_head(&mut self) -> Result<LoopKind> {
        let has_parentheses = self.accept("(");
        let name_at = usize::from(self.sees_type() || self.sees("var"));
        let kind = if self.ahead(name_at + 1).is("in :") {
            let counter = self.loop_variable()?;
            self.advance();
            let list = self.expression()?;
            match range(&list)? {
                Some(range) => LoopKind::Count { counter, range: range.into() },
                None => LoopKind::Each { item: counter, list },
            }
        } else if has_parentheses || self.has_semicolons() {
            self.c_head()?
        } else {
            self.pascal_head()?
        };
        if has_parentheses {
            self.expect(")")?;
        }
        Ok(kind)
    }

    fn has_semicolons(&self) -> bool {
        let mut ends = (0..100).map(|count| self.ahead(count));
        ends.find(|it| it.is("; to downto")).is_some_and(|it| it.is(";"))
    }

    fn loop_variable(&mut self) -> Result<Declaration> {
        self.accept("var");
        let holds = if self.sees_type() { self.type_name()? } else { None };
        Ok(Declaration { holds, ..Declaration::of(self.name()?) })
    }

    /// `name ":=" expression ( "to" | "downto" ) expression [ "step" number ]`
    fn pascal_head(&mut self) -> Result<LoopKind> {
        let counter = self.loop_variable()?;
        self.expect(ASSIGNS)?;
        let from = self.expression()?;
        let mut step = if self.sees("downto") { -1 } else { 1 };
        self.expect("to downto")?;
        let to = self.expression()?;
        if step == 1 && self.accept("step by") {
            step = step_of(&self.expression()?)?;
        }
        Ok(LoopKind::Count { counter, range: Range { from, to, step, is_inclusive: true }.into() })
    }

    /// `[ statements ] ";" [ expression ] ";" [ statements ]`
    fn c_head(&mut self) -> Result<LoopKind> {
        let start = match self.sees_declaration() {
            true => vec![self.statement()?],
            false => self.comma_statements(";")?,
        };
        let semicolon = self.expect(";")?;
        let condition =
            if self.sees(";") { Expression::number(1, semicolon) } else { self.expression()? };
        self.expect(";")?;
        Ok(LoopKind::While { start, condition, step: self.comma_statements(")")? })
    }

    /// `i++, j--`, or nothing before the `closer`.
    fn comma_statements(&mut self, closer: &str) -> Result<Vec<Statement>> {
        if self.sees(closer) {
            return Ok(Vec::new());
        }
        self.list(|reader| {
            let target = reader.operand()?;
            let first = target.span;
            Ok(Statement::new(reader.rest_of_assignment(target)?, reader.since(first)))
        })
    }
}

/// The bounds of `list`, if it is Python's `range(...)`.
fn range(list: &Expression) -> Result<Option<Range>> {
    let ExpressionKind::Apply(apply) = &list.kind else { return Ok(None) };
    let (from, to, step) = match &apply.arguments[..] {
        _ if apply.callee.name().is_none_or(|name| name.text != "range") => return Ok(None),
        [to] => (Expression::number(0, apply.callee.span), to, 1),
        [from, to] => (from.clone(), to, 1),
        [from, to, step] => (from.clone(), to, step_of(step)?),
        _ => return Ok(None),
    };
    Ok(Some(Range { from, to: to.clone(), step, is_inclusive: false }))
}

fn step_of(step: &Expression) -> Result<i32> {
    match &step.kind {
        ExpressionKind::Number(step @ 1..) => Ok(*step),
        ExpressionKind::Negate(down) => Ok(-step_of(down)?),
        _ => Err(Doubt::about(step.span, "this step may count up or down")),
    }
}
