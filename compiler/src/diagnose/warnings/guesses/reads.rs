//! Def-use chains for `rval`: which call each read takes its value from.

use std::mem;

use enkel_source::Span;

use super::places::{Places, bare_value, value_named};
use crate::ast::{
    ExpressionId, ExpressionKind, List, Name, Operator, Place, Statement, StatementId,
    StatementKind,
};
use crate::resolver::{Meaning, ProcedureId, Unit, ValueId};

/// The first read of `rval` after a call.
pub struct Read {
    /// Where it stands.
    pub span: Span,
    /// The name in the call.
    pub call: Name,
    /// The call's arguments.
    pub arguments: List<ExpressionId>,
    /// The call before that one, if nothing read its result, and a second read that expects it.
    pub lost: Option<(Name, Span)>,
    /// Whether the caller may count on the value from before the call: one that it put there, or
    /// the 0 that the program starts with, which also serves as the base of a recursive sum.
    pub has_default: bool,
    /// Whether it is all that a `print` or an `emit` writes.
    pub is_output: bool,
}

/// Adds the reads in a list of statements where no branch comes between the call and the read.
/// The list is `within` a procedure, or else may be the `main` statement itself.
pub fn find(
    statements: &[StatementId],
    within: Option<ProcedureId>,
    is_main: bool,
    unit: &Unit,
    reads: &mut Vec<Read>,
) {
    let mut unread: Option<(Name, List<ExpressionId>)> = None;
    let (mut overwritten, mut is_preset, mut was_preset) = (None, is_main, false);
    for (index, statement) in unit.tree.statements(statements).enumerate() {
        if let Some((call, arguments)) = unread
            && let [Some(span), second] = reads_in(statement, unit)
        {
            let next = statements.get(index + 1);
            let second = second.or_else(|| repeated(statement, &unit.tree[*next?], unit));
            let is_recursive =
                Some(unit.resolution.meaning(call)) == within.map(Meaning::Procedure);
            reads.push(Read {
                span,
                call,
                arguments,
                lost: overwritten.zip(second),
                has_default: was_preset || (is_recursive && adds_result(statement, unit)),
                is_output: matches!(
                    statement.kind,
                    StatementKind::Print(_) | StatementKind::Emit(_)
                ) && plain_read(statement, unit).is_some(),
            });
            unread = None;
        }
        match statement.kind {
            StatementKind::Call { name, arguments } => {
                overwritten = unread.replace((name, arguments)).map(|(name, _)| name);
                was_preset = mem::take(&mut is_preset);
            }
            StatementKind::Assign { target, .. } if is_rval(target, unit) => {
                (unread, is_preset) = (None, true);
            }
            StatementKind::Assign { .. } | StatementKind::Print(_) | StatementKind::Emit(_) => {}
            _ => (unread, is_preset) = (None, false),
        }
    }
}

fn is_rval(place: Place, unit: &Unit) -> bool {
    value_named(place.name, unit) == Some(ValueId::RVAL)
}

/// The first two reads in the head of `statement`.
fn reads_in(statement: &Statement, unit: &Unit) -> [Option<Span>; 2] {
    let mut reads = [None; 2];
    let mut places = Places(&unit.tree, |place: Place| {
        // The target of an assignment starts its statement, and is no read.
        if is_rval(place, unit) && place.name.span.start != statement.span.start {
            reads[usize::from(reads[0].is_some())].get_or_insert(place.name.span);
        }
    });
    places.head(statement);
    reads
}

/// The one expression of an assignment, a `return`, a `print` or an `emit`.
fn value_in(statement: &Statement) -> Option<ExpressionId> {
    use StatementKind::{Assign, Emit, Print, Return};
    match statement.kind {
        Assign { value, .. } | Return(Some(value)) | Print(value) | Emit(value) => Some(value),
        _ => None,
    }
}

/// That expression, if it is `rval` alone.
fn plain_read(statement: &Statement, unit: &Unit) -> Option<Span> {
    let value = value_in(statement)?;
    (bare_value(value, unit) == Some(ValueId::RVAL)).then_some(unit.tree[value].span)
}

/// The second read of `a is rval; b is rval`, or of `print rval; print rval`.
fn repeated(first: &Statement, second: &Statement, unit: &Unit) -> Option<Span> {
    let is_alike = mem::discriminant(&first.kind) == mem::discriminant(&second.kind);
    plain_read(first, unit).filter(|_| is_alike).and_then(|_| plain_read(second, unit))
}

/// Whether `rval` is a term of the sum that `statement` works out.
fn adds_result(statement: &Statement, unit: &Unit) -> bool {
    let Some(value) = value_in(statement) else { return false };
    let ExpressionKind::Chain { first, rest } = unit.tree.without_parentheses(value).kind else {
        return false;
    };
    let is_result = |term| bare_value(term, unit) == Some(ValueId::RVAL);
    unit.tree[rest].iter().all(|it| it.operator == Operator::Add)
        && (is_result(first) || unit.tree[rest].iter().any(|it| is_result(it.operand)))
}
