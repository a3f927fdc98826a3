//! A `then`, an `else` or a `do` that governs nothing, or not what it seems to.

use enkel_source::{Diagnostic, Span};

use crate::ast::{Branch, Statement, StatementKind};
use crate::diagnose::fixes::{as_block, looks_like_code};
use crate::diagnose::report::Report;
use crate::resolver::Unit;

/// Warns of each body of `statement` that is empty, or was meant to be the comment before it.
#[inline]
pub fn check(statement: &Statement, unit: &Unit, report: &mut Report) {
    let (tree, mut bodies) = (&unit.tree, Bodies { unit, report });
    match statement.kind {
        StatementKind::If { branches, otherwise } => {
            for branch in &tree[branches] {
                bodies.body(branch.condition.span, "then", &tree[branch.body]);
            }
            if let Some(otherwise) = otherwise {
                let &Branch { condition, body } = tree.last_of(branches);
                let is_blamed = bodies.braces_before(&tree[body], condition.span).is_some();
                if !is_blamed {
                    bodies.body(tree[body].span, "else", &tree[otherwise]);
                }
            }
        }
        StatementKind::While { condition, body } => bodies.body(condition.span, "do", &tree[body]),
        _ => {}
    }
}

/// Warns if the whole `body` of a procedure or of the program is such a comment.
pub fn check_whole(body: &Statement, unit: &Unit, report: &mut Report) {
    if matches!(body.kind, StatementKind::Empty)
        && let Some(braces) = (Bodies { unit, report }).braces_before(body, body.span)
    {
        report.add(not_a_block(braces, unit));
    }
}

struct Bodies<'a> {
    unit: &'a Unit,
    report: &'a mut Report,
}

impl Bodies<'_> {
    /// `body` follows `keyword`, which is the first token after `previous`.
    fn body(&mut self, previous: Span, keyword: &str, body: &Statement) {
        if let Some(braces) = self.braces_before(body, previous) {
            self.report.add(not_a_block(braces, self.unit));
        } else if let StatementKind::Empty = body.kind {
            self.empty_body(keyword, body);
        }
    }

    #[cold]
    fn empty_body(&mut self, keyword: &str, body: &Statement) {
        // An empty statement stands just after the token before it.
        let end = body.span.end;
        let warning = Diagnostic::warning("W0406", format!("nothing follows this `{keyword}`"))
            .at(Span { start: end - keyword.len() as u32, end });
        let rest = self.unit.source.text()[end as usize..].trim_start();
        let start = (self.unit.source.text().len() - rest.len()) as u32;
        let semicolon = Span { start, end: start + 1 };
        self.report.add(if let Some(after) = rest.strip_prefix(';') {
            warning
                .with_related(semicolon, "this `;` ends the whole statement")
                .with_help(format!(
                    "if the next statement belongs to the `{keyword}`, remove the `;`"
                ))
                .with_fix(semicolon, if after.starts_with(char::is_whitespace) { "" } else { " " })
        } else {
            warning.with_help("if nothing is to be done, say so with `begin end`")
        });
    }

    /// A `{ comment }` that holds code, between `previous` and the next token of `body` or after it.
    fn braces_before(&self, body: &Statement, previous: Span) -> Option<Span> {
        let (comments, source) = (&self.unit.tree.comments, &self.unit.source);
        let &comment = comments.get(comments.partition_point(|it| it.start < previous.end))?;
        let is_next = match body.kind {
            StatementKind::Empty => source
                .slice(Span { start: body.span.end, end: comment.start })
                .trim_start()
                .is_empty(),
            StatementKind::Begin { .. } => false,
            _ => comment.end <= body.span.start,
        };
        let text = source.slice(comment);
        (is_next && text.starts_with('{') && looks_like_code(text)).then_some(comment)
    }
}

#[cold]
fn not_a_block(braces: Span, unit: &Unit) -> Diagnostic {
    Diagnostic::warning("W0408", "braces make a comment in enkel0, so this never runs")
        .at(braces)
        .with_help("group statements with `begin` and `end`; write a real comment after `//`")
        .with_fix(braces, as_block(&unit.source, braces, ""))
}
