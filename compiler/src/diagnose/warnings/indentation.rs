//! A statement that is indented as if an `if` or a `while` governed it, and is not.

use enkel_source::{Diagnostic, Span};

use crate::ast::{Statement, StatementKind};
use crate::diagnose::report::Report;
use crate::resolver::Unit;

/// Warns of each statement in a `begin` that lines up with the body of the one before it.
#[inline]
pub fn check(statement: &Statement, unit: &Unit, report: &mut Report) {
    let StatementKind::Begin { statements, .. } = statement.kind else { return };
    for pair in unit.tree[statements].array_windows() {
        let [outer, next] = pair.map(|id| &unit.tree[id]);
        if misleads(outer, next.span, unit) {
            report.add(not_a_part(outer, next));
        }
    }
}

/// Whether the statement at `next` lines up with the body of `outer`, which comes before it.
#[inline]
pub fn misleads(outer: &Statement, next: Span, unit: &Unit) -> bool {
    let tree = &unit.tree;
    let body = match outer.kind {
        StatementKind::While { body, .. } | StatementKind::If { otherwise: Some(body), .. } => {
            &tree[body]
        }
        StatementKind::If { branches, .. } => &tree[tree.last_of(branches).body],
        _ => return false,
    };
    !matches!(body.kind, StatementKind::Begin { .. })
        && margin(next, unit).is_some_and(|own| {
            margin(body.span, unit) == Some(own)
                && margin(outer.span, unit).is_some_and(|outer| outer.len() < own.len())
        })
}

/// The white space before `span`, if it starts a line.
pub fn margin(span: Span, unit: &Unit) -> Option<&str> {
    let before = &unit.source.text()[..span.range().start];
    let earlier = before.trim_end_matches([' ', '\t', '\u{a0}']);
    let is_first = earlier.ends_with(['\n', '\r']) && !span.range().is_empty();
    is_first.then(|| &before[earlier.len()..])
}

fn not_a_part(outer: &Statement, next: &Statement) -> Diagnostic {
    let keyword = if matches!(outer.kind, StatementKind::While { .. }) { "while" } else { "if" };
    let message = format!("this statement is indented, but not part of the `{keyword}`");
    let first_word = Span { end: outer.span.start + keyword.len() as u32, ..outer.span };
    Diagnostic::warning("W0409", message)
        .at(next.span)
        .with_related(first_word, "this governs only one statement")
        .with_help("put the statements that belong to it between `begin` and `end`")
}
