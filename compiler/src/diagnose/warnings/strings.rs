//! Output that adds to a string, as if `+` joined text.

use enkel_source::Diagnostic;

use crate::ast::{Expression, ExpressionKind, Operator, Statement, StatementKind};
use crate::diagnose::report::Report;
use crate::resolver::Unit;
use crate::visit::Visitor;

/// Warns of each `print` and `emit` of such a sum.
pub fn check(body: &Statement, _: &Unit, report: &mut Report) {
    Sums { report }.statement(body);
}

struct Sums<'a> {
    report: &'a mut Report,
}

fn adds_to_string(value: &Expression) -> bool {
    let is_string = |operand: &Expression| {
        matches!(operand.without_parentheses().kind, ExpressionKind::String(_))
    };
    let ExpressionKind::Chain { first, rest } = &value.without_parentheses().kind else {
        return false;
    };
    rest.iter().all(|it| it.operator == Operator::Add)
        && (is_string(first) || rest.iter().any(|it| is_string(&it.operand)))
}

impl Visitor for Sums<'_> {
    fn statement(&mut self, statement: &Statement) {
        if let StatementKind::Print(value) | StatementKind::Emit(value) = &statement.kind
            && adds_to_string(value)
        {
            let warning = Diagnostic::warning("W0410", "`+` does not join text")
                .at(value.span)
                .with_label("this adds to the string's address, and gives a number")
                .with_help("write a statement for each part, as in `emit \"sum: \"; print sum`");
            self.report.add(warning);
        }
        statement.walk(self);
    }

    fn expression(&mut self, _: &Expression) {}
}
