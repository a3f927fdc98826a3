//! The place of a declaration goes in; what the comments there say about it comes out.

use enkel_source::Span;

use crate::Unit;

/// The comment at the end of the line of `heading`, or else the comments right above that line.
pub fn comment_on(heading: Span, unit: &Unit) -> Option<String> {
    let (source, comments) = (&unit.source, &unit.tree.comments);
    let (before, after) = comments.split_at(comments.partition_point(|it| it.end <= heading.start));
    let mut line = source.line_of(heading.start);
    let mut found = Vec::new();
    for comment in before.iter().rev() {
        let first_line = source.line_of(comment.start);
        let indentation = Span { start: source.line_span(first_line)?.start, end: comment.start };
        if source.line_of(comment.end) + 1 != line || !source.slice(indentation).trim().is_empty() {
            break;
        }
        found.push(comment);
        line = first_line;
    }
    let beside = after.first().filter(|it| source.line_of(it.start) == source.line_of(heading.end));
    if let Some(comment) = beside {
        found = vec![comment];
    }
    let lines = found.iter().rev().flat_map(|&&comment| words(source.slice(comment)).lines());
    let text = lines.map(str::trim).collect::<Vec<_>>().join("\n");
    (!text.is_empty()).then_some(text)
}

/// A comment without the marks that make it one.
fn words(comment: &str) -> &str {
    let between = |opener, closer| comment.strip_prefix(opener)?.strip_suffix(closer);
    between("/*", "*/").or(between("{", "}")).unwrap_or(comment.trim_start_matches('/')).trim()
}
