//! The `if` statement, and which `if` an `else` belongs to.

use enkel_source::Span;

use super::Writer;
use super::statements::{Additions, spaced};
use crate::foreign::Result;
use crate::foreign::tree::{Body, Expression, Statement, StatementKind};

impl Writer<'_> {
    pub(super) fn if_statement(
        &mut self,
        head: Span,
        condition: &Expression,
        then: &Body,
        otherwise: Option<&(Span, Body)>,
    ) -> Result<()> {
        let tests = self.tests(condition, true)?;
        // Where nothing else is to be done, "both" is one `if` inside another.
        let can_nest = otherwise.is_none() && tests[1..].iter().all(|test| test.lines.is_empty());
        let conditions = if can_nest { self.in_turn(tests) } else { vec![self.all_of(tests)] };
        let heads: Vec<String> = conditions.iter().map(|it| format!("if {it} then")).collect();
        let mut text = self.page.keep(head, &heads.join(" "));

        let is_fresh = self.rval.is_fresh;
        let must_close =
            otherwise.is_some() && then.statements.last().is_some_and(|it| self.may_take_else(it));
        text += &self.body(then, head.start, Additions { must_close, ..Additions::default() });
        if let Some((keyword, body)) = otherwise {
            let is_fresh_after = std::mem::replace(&mut self.rval.is_fresh, is_fresh);
            text += &spaced(self.page.lead(keyword.start));
            text += &self.page.keep(*keyword, "else");
            text += &self.body(body, keyword.start, Additions::default());
            self.rval.is_fresh &= is_fresh_after;
        } else {
            self.rval.is_fresh &= is_fresh;
        }
        self.line(text);
        Ok(())
    }

    /// Whether `statement` may end in an `if` that would take an `else` after it for its own.
    fn may_take_else(&self, statement: &Statement) -> bool {
        let is_open = |body: &Body| {
            body.close.is_none() && body.statements.last().is_some_and(|it| self.may_take_else(it))
        };
        match &statement.kind {
            StatementKind::If { otherwise: None, .. } => true,
            StatementKind::If { otherwise: Some((_, body)), .. } => is_open(body),
            StatementKind::Loop(it) => is_open(&it.body),
            _ => false,
        }
    }
}
