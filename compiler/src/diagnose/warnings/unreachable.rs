//! Statements that can never run, because the one before them never comes to its end.

use enkel_source::{Diagnostic, Span};

use super::constants;
use crate::ast::{Condition, Expression, Statement, StatementKind};
use crate::diagnose::report::Report;
use crate::resolver::Unit;
use crate::visit::{Visitor, descend};

/// Warns of the first such statement after each `begin`.
pub fn check(body: &Statement, unit: &Unit, report: &mut Report) {
    Flow { unit, report, stop: None }.statement(body);
}

struct Flow<'a> {
    unit: &'a Unit,
    report: &'a mut Report,
    /// What keeps the run from getting past the statement just visited, and why.
    stop: Option<(Span, &'static str)>,
}

impl Flow<'_> {
    #[inline]
    fn stop_of(&mut self, statement: &Statement) -> Option<(Span, &'static str)> {
        use StatementKind::{Assign, Call, Emit, Print};
        if matches!(statement.kind, Assign { .. } | Call { .. } | Print(_) | Emit(_)) {
            return None;
        }
        descend(|| self.statement(statement));
        self.stop.take()
    }

    fn sequence(&mut self, statements: &[Statement]) -> Option<(Span, &'static str)> {
        let mut rest = statements.iter();
        let (cause, why) = rest.find_map(|statement| self.stop_of(statement))?;
        if let Some(next) = rest.find(|it| !matches!(it.kind, StatementKind::Empty)) {
            let warning = Diagnostic::warning("W0403", "this statement can never run");
            self.report.add(warning.at(next.span).with_related(cause, why));
        }
        Some((cause, why))
    }

    fn endless(
        &self,
        Condition { left, comparison, span }: &Condition,
    ) -> Option<(Span, &'static str)> {
        let value = constants::applied(left, comparison.as_slice(), self.unit)?;
        (value != 0).then_some((*span, "this always holds, so only `return` ends the loop"))
    }
}

impl Visitor for Flow<'_> {
    fn statement(&mut self, statement: &Statement) {
        self.stop = match &statement.kind {
            StatementKind::Return(_) => Some((statement.span, "this leaves first")),
            StatementKind::Begin { statements, .. } => self.sequence(statements),
            StatementKind::If { branches, otherwise } => {
                let bodies = branches.iter().map(|branch| &branch.body).chain(otherwise.as_deref());
                let going_on = bodies.filter(|body| self.stop_of(body).is_none()).count();
                (going_on == 0 && otherwise.is_some())
                    .then_some((statement.span, "every branch of this `if` leaves first"))
            }
            StatementKind::While { condition, body } => {
                self.stop_of(body);
                self.endless(condition)
            }
            StatementKind::DoWhile { body, condition } => {
                self.stop_of(body).or(self.endless(condition))
            }
            StatementKind::Empty
            | StatementKind::Assign { .. }
            | StatementKind::Call { .. }
            | StatementKind::Print(_)
            | StatementKind::Emit(_) => None,
        };
    }

    fn expression(&mut self, _: &Expression) {}
}
