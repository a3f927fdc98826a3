//! Doc comments: what the comments at a declaration say about it.

use enkel_source::{Span, shortened};

use crate::resolver::Unit;

/// All the names on a line share its comment, so no more than about this many bytes are copied.
const LONGEST: u32 = 4000;

/// The comment at the end of the line of `heading`, or else the comments right above that line.
pub fn comment_on(heading: Span, unit: &Unit) -> Option<String> {
    let (source, comments) = (&unit.source, &unit.tree.comments);
    let (before, after) = comments.split_at(comments.partition_point(|it| it.end <= heading.start));
    let mut line = source.line_of(heading.start);
    let mut found = Vec::new();
    let end = before.last().map_or(0, |last| last.end);
    for comment in before.iter().rev().take_while(|it| end - it.end < LONGEST) {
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
    let words_of = |comment: &Span| shortened(words(source.slice(*comment)), LONGEST as usize);
    let parts: Vec<_> = found.into_iter().rev().map(words_of).collect();
    let lines = parts.iter().flat_map(|part| part.lines());
    let text = lines.map(str::trim).collect::<Vec<_>>().join("\n");
    (!text.is_empty()).then_some(text)
}

/// A comment without the marks that make it one.
fn words(comment: &str) -> &str {
    let between = |opener, closer| comment.strip_prefix(opener)?.strip_suffix(closer);
    between("/*", "*/").or(between("{", "}")).unwrap_or(comment.trim_start_matches('/')).trim()
}
