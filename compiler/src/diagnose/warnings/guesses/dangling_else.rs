//! The dangling `else`: indented like an outer `if`, while it belongs to the nearest.

use enkel_source::{Diagnostic, Span};

use crate::ast::{Branch, Condition, Statement, StatementKind};
use crate::diagnose::report::Report;
use crate::diagnose::warnings::constants::applied;
use crate::diagnose::warnings::indentation::margin;
use crate::resolver::Unit;

/// `outer` is the last branch of an `if` that has no `else`. Warns if one below lines up with it.
pub fn check(outer: &Branch, unit: &Unit, report: &mut Report) {
    let tree = &unit.tree;
    let mut inner = &tree[outer.body];
    while let StatementKind::While { body, .. } = inner.kind {
        inner = &tree[body];
    }
    let StatementKind::If { branches, otherwise } = inner.kind else { return };
    let branches = &tree[branches];
    // With nothing to decide, it can only be there to show the rule.
    if is_constant(&outer.condition, unit) && is_constant(&branches[0].condition, unit) {
        return;
    }
    let with_else = &branches[..branches.len() - usize::from(otherwise.is_none())];
    let mut keywords =
        with_else.iter().map(|branch| (branch, else_after(&tree[branch.body], unit)));
    let Some((branch, keyword)) = keywords.find(|&(_, keyword)| {
        margin(keyword, unit).is_some_and(|margin| misleads(margin, outer, inner, unit))
    }) else {
        return;
    };
    let warning = Diagnostic::warning("W0412", "this `else` belongs to the inner `if`")
        .at(keyword)
        .with_related(outer.condition.span, "it is indented like the `if` with this condition")
        .with_related(branch.condition.span, "but it runs when this one fails")
        .with_help("to give it to the outer `if`, put the inner one between `begin` and `end`");
    report.add(warning);
}

fn is_constant(condition: &Condition, unit: &Unit) -> bool {
    applied(condition.left, condition.comparison.as_slice(), unit).is_some()
}

/// Whether the line of `outer` has this `margin`, and `inner` has no line with it to itself.
fn misleads(margin: &str, outer: &Branch, inner: &Statement, unit: &Unit) -> bool {
    let source = &unit.source;
    let has_margin = |line| {
        let text = source.slice(source.line_span(line).unwrap_or_default());
        text.strip_prefix(margin).is_some_and(|rest| !rest.starts_with(char::is_whitespace))
    };
    let outer_line = source.line_of(outer.condition.span.start);
    let inner_line = source.line_of(inner.span.start);
    has_margin(outer_line) && (inner_line == outer_line || !has_margin(inner_line))
}

/// The `else` that is the next token after `body`.
fn else_after(body: &Statement, unit: &Unit) -> Span {
    let (text, comments) = (unit.source.text(), &unit.tree.comments);
    let past_space = |offset: u32| (text.len() - text[offset as usize..].trim_start().len()) as u32;
    let mut start = past_space(body.span.end);
    while let Ok(index) = comments.binary_search_by_key(&start, |comment| comment.start) {
        start = past_space(comments[index].end);
    }
    Span { start, end: start + "else".len() as u32 }
}
