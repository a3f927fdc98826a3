//! The rules for `if`, and for `switch` and `case`, which become a chain of `if`s.

use enkel_source::Span;

use super::bodies::ends_sequence;
use super::statements::repeated;
use super::{Reader, Within};
use crate::foreign::tree::{Body, Expression, Operator, Statement, StatementKind};
use crate::foreign::{Doubt, Language, Result};

const ELSES: &str = "else elif elsif elseif";

/// Some labels, and what is done for them. The default has no condition.
struct Arm {
    head: Span,
    condition: Option<Expression>,
    body: Body,
}

impl Reader<'_> {
    /// `"if" condition [ "then" | ":" ] body [ [ ";" ] "else" [ ":" ] body ]`
    pub(super) fn if_statement(&mut self) -> Result<StatementKind> {
        let keyword = self.advance();
        let mut condition = self.condition("then")?;
        // Python's way to mark the main program.
        if self.source.slice(condition.span).replace('\'', "\"") == "__name__ == \"__main__\"" {
            condition = Expression::number(1, condition.span);
        }
        let (head, has_colon) = (self.since(keyword.span), self.previous().is(":"));
        let within = std::mem::replace(&mut self.within, Within::If);
        let then = self.body(keyword.margin)?;
        self.within = within;

        let next = self.after_semicolon();
        let is_outdented = next.starts_line && next.margin < keyword.margin;
        let is_another_s = match within {
            Within::Case => self.sees(";"),
            _ => is_outdented && (has_colon || self.dialect.is(Language::Python)),
        };
        if !next.is(ELSES) || is_another_s {
            return Ok(StatementKind::If { head, condition, then, otherwise: None });
        }
        if is_outdented && within == Within::If && self.dialect.heeds_margins() {
            let reason = "this `else` stands under one `if`, and belongs to another";
            self.doubts.push(Doubt::about(next.span, reason));
        }
        self.accept(";");
        let otherwise = if self.accept("else") {
            self.accept(":");
            (self.since(next.span), self.body(next.margin.min(keyword.margin))?)
        } else {
            let before = Span { start: next.span.start, end: next.span.start };
            (before, Body { statements: vec![self.statement()?], ..Body::default() })
        };
        Ok(StatementKind::If { head, condition, then, otherwise: Some(otherwise) })
    }

    /// `expression [ keyword | ":" ]`, after `if` or `while`.
    pub(super) fn condition(&mut self, keyword: &str) -> Result<Expression> {
        let condition = match self.parenthesised_condition() {
            Some(condition) => condition,
            None => self.expression()?,
        };
        let has_keyword = self.accept(keyword);
        // `if a b is 1` is more likely a slip than a habit.
        let is_plain = self.previous().is(")") || self.peek().starts_line || self.sees("begin {");
        if !self.accept(":") && !has_keyword && !is_plain && self.is_name(self.peek()) {
            return self.stuck();
        }
        Ok(condition)
    }

    /// The condition of C's `if (a) *p = 1` or `if (a) ++n`, which ends with its `)`.
    fn parenthesised_condition(&mut self) -> Option<Expression> {
        let start = self.at;
        if self.dialect.is_pure && self.dialect.is_like_c() && self.sees("(") {
            if let Ok(condition) = self.primary() {
                return Some(condition);
            }
            self.at = start;
        }
        None
    }

    /// `"switch" expression "{" { arm } "}" | "case" expression "of" { arm } "end"`
    pub(super) fn switch(&mut self) -> Result<StatementKind> {
        let keyword = self.advance();
        let subject = repeated(self.expression()?.bare())?;
        let is_pascal = self.sees("of");
        self.spare_ends -= isize::from(is_pascal);
        self.expect("of { begin")?;
        let mut arms = Vec::new();
        while !self.accept("end }") {
            self.deepen()?;
            arms.push(if is_pascal { self.pascal_arm(&subject)? } else { self.c_arm(&subject)? });
        }

        let (mut chain, end) = (None, self.previous().span);
        let last = arms.pop_if(|arm| arm.condition.is_none());
        let mut otherwise = last.map(|arm| (arm.head, arm.body));
        while let Some(Arm { head, condition, body: then }) = arms.pop() {
            let Some(condition) = condition else { return Err(Doubt::mistake(head)) };
            if let Some(inner) = chain.take() {
                let Statement { span: Span { start, .. }, .. } = inner;
                let body = Body { statements: vec![inner], ..Body::default() };
                otherwise = Some((Span { start, end: start }, body));
            }
            let head = if arms.is_empty() { keyword.span.to(head) } else { head };
            let kind = StatementKind::If { head, condition, then, otherwise: otherwise.take() };
            chain = Some(Statement::new(kind, head.to(end)));
        }
        chain.map(|first| first.kind).ok_or(Doubt::mistake(keyword.span))
    }

    /// `label { "," label } ":" statement ";" | "else" sequence`
    fn pascal_arm(&mut self, subject: &Expression) -> Result<Arm> {
        let first = self.peek().span;
        if self.accept("else otherwise") {
            let body = Body { statements: self.sequence()?, ..Body::default() };
            return Ok(Arm { head: first, condition: None, body });
        }
        let condition = self.labels(subject)?;
        let head = self.since(first);
        let within = std::mem::replace(&mut self.within, Within::Case);
        let body = match self.sees("begin") {
            true => self.block()?,
            false => Body { statements: vec![self.statement()?], ..Body::default() },
        };
        self.within = within;
        self.accept(";");
        Ok(Arm { head, condition: Some(condition), body })
    }

    /// `( "case" label ":" { "case" label ":" } | "default" ":" ) sequence`
    fn c_arm(&mut self, subject: &Expression) -> Result<Arm> {
        let first = self.peek().span;
        let mut condition = None;
        while self.accept("case") {
            self.deepen()?;
            let labels = self.labels(subject)?;
            condition = Some(either(condition, labels));
        }
        if condition.is_none() {
            self.expect("default")?;
            self.expect(":")?;
        }
        let head = self.since(first);
        let mut statements = self.sequence()?;
        let has_break = statements.pop_if(|it| matches!(it.kind, StatementKind::Break)).is_some();
        let returns =
            matches!(statements.last(), Some(Statement { kind: StatementKind::Return(_), .. }));
        if !has_break && !returns && !ends_sequence(self.peek()) {
            return self.refuse("the case before this one falls through to it");
        } else if statements.iter().any(leaves_switch) {
            return self.refuse("the case before this one has a `break` in its middle");
        }
        Ok(Arm { head, condition, body: Body { statements, ..Body::default() } })
    }

    /// `value [ ".." value ] { "," ... } ":"`, as a condition on `subject`.
    fn labels(&mut self, subject: &Expression) -> Result<Expression> {
        let compared = |operator, value| Expression::binary(operator, subject.clone(), value);
        let mut condition = None;
        loop {
            self.deepen()?;
            let low = self.operand()?;
            let label = match self.accept("..") {
                true => Expression::binary(
                    Operator::AndThen,
                    compared(Operator::GreaterEqual, low),
                    compared(Operator::LessEqual, self.operand()?),
                ),
                false => compared(Operator::Equal, low),
            };
            let so_far = either(condition, label);
            if !self.accept(",") {
                self.expect(":")?;
                return Ok(so_far);
            }
            condition = Some(so_far);
        }
    }

    /// Whether an arm of a `switch` starts here.
    pub(super) fn sees_label(&self) -> bool {
        let colon = if self.ahead(1).is("-") { 3 } else { 2 };
        self.sees("case") && self.ahead(colon).is(": ,")
            || self.sees("default") && self.ahead(1).is(":")
    }
}

fn either(left: Option<Expression>, right: Expression) -> Expression {
    match left {
        Some(left) => Expression::binary(Operator::OrElse, left, right),
        None => right,
    }
}

/// Whether `statement` has a `break` that is not in a loop of its own.
fn leaves_switch(statement: &Statement) -> bool {
    let has_one = |body: &Body| body.statements.iter().any(leaves_switch);
    match &statement.kind {
        StatementKind::Break => true,
        StatementKind::Block(body) => has_one(body),
        StatementKind::If { then, otherwise, .. } => {
            has_one(then) || otherwise.as_ref().is_some_and(|(_, body)| has_one(body))
        }
        _ => false,
    }
}
