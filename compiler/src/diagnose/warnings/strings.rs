//! Output that adds to a string, as if `+` joined text.

use enkel_source::Diagnostic;

use crate::ast::{ExpressionId, ExpressionKind, Operator, Statement, StatementKind, Tree};
use crate::diagnose::report::Report;

/// Warns if `statement` is a `print` or an `emit` of such a sum.
#[inline]
pub fn check(statement: &Statement, tree: &Tree, report: &mut Report) {
    if let StatementKind::Print(value) | StatementKind::Emit(value) = statement.kind
        && adds_to_string(value, tree)
    {
        let warning = Diagnostic::warning("W0410", "`+` does not join text")
            .at(tree[value].span)
            .with_label("this adds to the string's address, and gives a number")
            .with_help("write a statement for each part, as in `emit \"sum: \"; print sum`");
        report.add(warning);
    }
}

fn adds_to_string(value: ExpressionId, tree: &Tree) -> bool {
    let is_string =
        |operand| matches!(tree.without_parentheses(operand).kind, ExpressionKind::String(_));
    let ExpressionKind::Chain { first, rest } = tree.without_parentheses(value).kind else {
        return false;
    };
    tree[rest].iter().all(|it| it.operator == Operator::Add)
        && (is_string(first) || tree[rest].iter().any(|it| is_string(it.operand)))
}
