//! Output that adds to a string, as if `+` joined text.

use enkel_source::Diagnostic;

use crate::ast::{Expression, ExpressionKind, Operator, Statement, StatementKind};
use crate::diagnose::report::Report;

/// Warns if `statement` is a `print` or an `emit` of such a sum.
#[inline]
pub fn check(statement: &Statement, report: &mut Report) {
    if let StatementKind::Print(value) | StatementKind::Emit(value) = &statement.kind
        && adds_to_string(value)
    {
        let warning = Diagnostic::warning("W0410", "`+` does not join text")
            .at(value.span)
            .with_label("this adds to the string's address, and gives a number")
            .with_help("write a statement for each part, as in `emit \"sum: \"; print sum`");
        report.add(warning);
    }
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
