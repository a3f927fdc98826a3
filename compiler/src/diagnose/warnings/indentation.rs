//! A statement that is indented as if an `if` or a `while` governed it, and is not.

use enkel_source::{Diagnostic, Span};

use crate::ast::{Expression, Statement, StatementKind};
use crate::diagnose::report::Report;
use crate::resolver::Unit;
use crate::visit::Visitor;

/// Warns of each statement that lines up with the body of the one before it.
pub fn check(body: &Statement, unit: &Unit, report: &mut Report) {
    Margins { text: unit.source.text(), report }.statement(body);
}

struct Margins<'a> {
    text: &'a str,
    report: &'a mut Report,
}

impl Margins<'_> {
    fn compare(&mut self, outer: &Statement, next: &Statement) -> Option<()> {
        let (keyword, body) = match &outer.kind {
            StatementKind::While { body, .. } => ("while", &**body),
            StatementKind::If { otherwise: Some(body), .. } => ("if", &**body),
            StatementKind::If { branches, .. } => ("if", &branches.last()?.body),
            _ => return None,
        };
        if matches!(body.kind, StatementKind::Begin { .. }) {
            return None;
        }
        let margin = self.margin(next)?;
        let lines_up = self.margin(body)? == margin && self.margin(outer)?.len() < margin.len();
        lines_up.then(|| {
            let message = format!("this statement is indented, but not part of the `{keyword}`");
            let first_word = Span { end: outer.span.start + keyword.len() as u32, ..outer.span };
            let warning = Diagnostic::warning("W0409", message)
                .at(next.span)
                .with_related(first_word, "this governs only one statement")
                .with_help("put the statements that belong to it between `begin` and `end`");
            self.report.add(warning);
        })
    }

    /// The white space before `statement`, if it starts a line.
    fn margin(&self, statement: &Statement) -> Option<&str> {
        let before = &self.text[..statement.span.range().start];
        let earlier = before.trim_end_matches([' ', '\t', '\u{a0}']);
        let is_first = earlier.ends_with(['\n', '\r']) && !statement.span.range().is_empty();
        is_first.then(|| &before[earlier.len()..])
    }
}

impl Visitor for Margins<'_> {
    fn statement(&mut self, statement: &Statement) {
        if let StatementKind::Begin { statements, .. } = &statement.kind {
            for [outer, next] in statements.array_windows() {
                self.compare(outer, next);
            }
        }
        statement.walk(self);
    }

    fn expression(&mut self, _: &Expression) {}
}
