//! Statements that can never run, because the one before them never comes to its end.

use enkel_source::{Diagnostic, Span};

use super::{blocks, constants};
use crate::ast::{Condition, Statement, StatementId, StatementKind};
use crate::diagnose::report::Report;
use crate::resolver::Unit;

/// What keeps a run from getting past a statement, and why.
type Stop = Option<(Span, &'static str)>;

/// Warns of the first such statement after each `begin`.
pub fn check(unit: &Unit, report: &mut Report) {
    let (tree, mut flow) = (&unit.tree, Flow { unit, report });
    for block in blocks(tree) {
        flow.stop_of(&tree[block.body]);
    }
}

struct Flow<'a> {
    unit: &'a Unit,
    report: &'a mut Report,
}

impl Flow<'_> {
    fn stop_of(&mut self, statement: &Statement) -> Stop {
        let tree = &self.unit.tree;
        match statement.kind {
            StatementKind::Return(_) => Some((statement.span, "this leaves first")),
            StatementKind::Begin { statements, .. } => self.sequence(&tree[statements]),
            StatementKind::If { branches, otherwise } => {
                let bodies = tree[branches].iter().map(|branch| branch.body).chain(otherwise);
                let going_on = bodies.filter(|&body| self.stop_of(&tree[body]).is_none()).count();
                (going_on == 0 && otherwise.is_some())
                    .then_some((statement.span, "every branch of this `if` leaves first"))
            }
            StatementKind::While { condition, body } => {
                self.stop_of(&tree[body]);
                self.endless(condition)
            }
            StatementKind::DoWhile { body, condition } => {
                self.stop_of(&tree[body]).or(self.endless(condition))
            }
            StatementKind::Empty
            | StatementKind::Assign { .. }
            | StatementKind::Call { .. }
            | StatementKind::Print(_)
            | StatementKind::Emit(_) => None,
        }
    }

    fn sequence(&mut self, statements: &[StatementId]) -> Stop {
        let mut rest = self.unit.tree.statements(statements);
        let (cause, why) = rest.find_map(|statement| self.stop_of(statement))?;
        if let Some(next) = rest.find(|it| !matches!(it.kind, StatementKind::Empty)) {
            self.warn(next.span, cause, why);
        }
        Some((cause, why))
    }

    #[cold]
    fn warn(&mut self, unreachable: Span, cause: Span, why: &str) {
        let warning = Diagnostic::warning("W0403", "this statement can never run");
        self.report.add(warning.at(unreachable).with_related(cause, why));
    }

    fn endless(&self, Condition { left, comparison, span }: Condition) -> Stop {
        let value = constants::applied(left, comparison.as_slice(), self.unit)?;
        (value != 0).then_some((span, "this always holds, so only `return` ends the loop"))
    }
}
