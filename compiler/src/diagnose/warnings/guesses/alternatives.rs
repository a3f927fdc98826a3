//! `x = 1 or 2`: a comparison with bits that were meant as a choice of values.

use enkel_source::Diagnostic;

use crate::ast::{ExpressionId, ExpressionKind, Operation, Operator};
use crate::diagnose::report::Report;
use crate::diagnose::warnings::constants::value_of;
use crate::resolver::Unit;

/// Warns if one side of the comparison is such a list, and the other is not a constant.
pub fn check(left: ExpressionId, comparison: Operation, unit: &Unit, report: &mut Report) {
    for (list, other) in [(comparison.operand, left), (left, comparison.operand)] {
        let ExpressionKind::Chain { first, rest } = unit.tree[list].kind else { continue };
        let rest = &unit.tree[rest];
        let Some(operator) = rest.first().map(|it| it.operator) else { continue };
        if !matches!(operator, Operator::Or | Operator::And)
            || rest.iter().any(|it| it.operator != operator)
            || !is_choice(first, rest, unit)
            || value_of(other, unit).is_some()
        {
            continue;
        }
        let word = operator.spelling();
        let label = match value_of(list, unit) {
            Some(value) => format!("this is worked out first, and is {value}"),
            None => "this is worked out first, as one number".to_owned(),
        };
        let warning = Diagnostic::warning("W0416", format!("`{word}` joins bits, not conditions"))
            .at(unit.tree[list].span)
            .with_label(label)
            .with_help("a condition has only one comparison, so each needs an `if` of its own")
            .with_note("if the bits are meant, put them in parentheses");
        return report.add(warning);
    }
}

/// Whether nobody would join these for their bits.
fn is_choice(first: ExpressionId, rest: &[Operation], unit: &Unit) -> bool {
    let operands = || [first].into_iter().chain(rest.iter().map(|it| it.operand));
    let is_literal = |operand: ExpressionId| {
        use ExpressionKind::{Char, Number, String};
        matches!(unit.tree[operand].kind, Number(_) | Char(_) | String(_))
    };
    // As in `x > 0 and found`.
    if matches!(unit.tree[first].kind, ExpressionKind::Number(0)) || operands().all(is_literal) {
        return true;
    }
    // Named flags share no bit.
    let Some(values) = operands().map(|it| value_of(it, unit)).collect::<Option<Vec<_>>>() else {
        return false;
    };
    let apart =
        values.iter().try_fold(0, |bits, value| (bits & value == 0).then_some(bits | value));
    rest[0].operator == Operator::Or && apart.is_none()
}
