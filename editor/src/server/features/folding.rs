//! Folding: the runs of lines that an editor can hide. Whole lines suit every editor.

use std::cmp::Reverse;

use enkel_source::{Source, Span};
use lsp_types::{FoldingRange, FoldingRangeKind};

use super::Request;
use crate::server::client::allows;
use crate::server::document::Document;
use crate::server::language::Class;
use crate::server::protocol::Reply;

pub(super) fn folds(request: &Request) -> Reply<Vec<FoldingRange>> {
    let (client, document) = (request.client, request.document()?);
    let comment =
        allows(client.fold_kinds.as_deref(), "comment").then_some(FoldingRangeKind::Comment);
    let mut spans = Vec::from_iter(document.language.blocks().into_iter().map(|span| (span, None)));
    spans.extend(long_comments(document).into_iter().map(|span| (span, comment.clone())));
    spans.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));

    let line_of = |offset| document.source.line_of(offset) as u32 - 1;
    let mut folds: Vec<FoldingRange> = Vec::new();
    for (span, kind) in &spans {
        let (start_line, mut end_line) = (line_of(span.start), line_of(span.end));
        // A line such as `end else begin` belongs to what begins on it.
        let next = spans.get(spans.partition_point(|(other, _)| other.start < span.end));
        if next.is_some_and(|(next, _)| line_of(next.start) == end_line) {
            end_line = end_line.saturating_sub(1);
        }
        if start_line < end_line && folds.last().is_none_or(|last| last.start_line != start_line) {
            folds.push(FoldingRange {
                start_line,
                end_line,
                kind: kind.clone(),
                ..FoldingRange::default()
            });
        }
    }
    if let Some(most) = client.most_folds {
        folds.sort_by_key(|fold| Reverse(fold.end_line - fold.start_line));
        folds.truncate(most);
        folds.sort_by_key(|fold| fold.start_line);
    }
    Ok(folds)
}

/// The comments of several lines. Those that each have a line to themselves, in a row, are one.
fn long_comments(document: &Document) -> Vec<Span> {
    let source = &document.source;
    let (mut runs, mut can_go_on) = (Vec::<Span>::new(), false);
    for comment in document.language.colours().filter(|colour| colour.class == Class::Comment) {
        let is_first = starts_line(source, comment.span);
        let is_below =
            |run: &&mut Span| source.line_of(run.end) + 1 == source.line_of(comment.span.start);
        match runs.last_mut().filter(is_below) {
            Some(run) if can_go_on && is_first => run.end = comment.span.end,
            _ => runs.push(comment.span),
        }
        can_go_on = is_first && ends_line(source, comment.span);
    }
    runs.retain(|run| source.line_of(run.start) < source.line_of(run.end));
    runs
}

fn starts_line(source: &Source, span: Span) -> bool {
    let line = source.line_span(source.line_of(span.start)).unwrap_or_default();
    source.slice(Span { start: line.start, end: span.start }).trim_end().is_empty()
}

fn ends_line(source: &Source, span: Span) -> bool {
    let line = source.line_span(source.line_of(span.end)).unwrap_or_default();
    source.slice(Span { start: span.end, end: line.end }).trim_start().is_empty()
}
