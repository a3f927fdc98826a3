//! Statements, sequences of them, and bodies.

use enkel_source::{Fix, Span};

use super::layout::{INDENT, Piece};
use super::{Writer, as_one, same_tokens};
use crate::foreign::names::MAIN;
use crate::foreign::scanner::first_line;
use crate::foreign::tree::{Body, Expression, Statement, StatementKind};
use crate::foreign::{Doubt, Result};

/// What the statement that governs a body adds to it.
#[derive(Default)]
pub struct Additions {
    pub first: Vec<String>,
    pub last: Vec<String>,
    /// Whether it needs `begin` and `end` even around one statement.
    pub must_close: bool,
}

impl Writer<'_> {
    /// The enkel0 statements for `statement`. One that is in doubt stays as it is.
    pub(super) fn statement(&mut self, statement: &Statement) -> Vec<String> {
        let (span, open_loops) = (statement.span, self.jumps.len());
        let (mut lines, result) = self.apart(|writer| writer.statement_kind(statement));
        if let Err(doubt) = result {
            self.doubts.push(doubt);
            self.jumps.truncate(open_loops);
            self.ties += 1;
            self.page.skip(span);
            return vec![self.page.source.slice(span).to_owned()];
        }
        let is_simple = !matches!(
            statement.kind,
            StatementKind::Block(_)
                | StatementKind::If { .. }
                | StatementKind::Loop(_)
                | StatementKind::Declare(_)
        );
        if is_simple && let Some(first) = lines.first_mut() {
            *first = self.page.keep(span, first);
        }
        lines
    }

    fn statement_kind(&mut self, statement: &Statement) -> Result<()> {
        match &statement.kind {
            StatementKind::Nothing => {}
            StatementKind::Global(_) => self.ties += 1,
            StatementKind::Declare(declarations) => self.first_values(declarations)?,
            StatementKind::Routine(_) => return Err(Doubt::mistake(statement.span)),
            StatementKind::Block(body) => {
                let text = self.body(body, statement.span.start, Additions::default());
                self.line(text);
            }
            StatementKind::Assign { targets, values } => self.assignment(targets, values)?,
            StatementKind::Evaluate(call) => self.call_statement(call)?,
            StatementKind::If { head, condition, then, otherwise } => {
                self.if_statement(*head, condition, then, otherwise.as_ref())?;
            }
            StatementKind::Loop(it) => self.any_loop(it, statement.span)?,
            StatementKind::Return(value) => self.return_statement(value.as_ref())?,
            StatementKind::Break | StatementKind::Continue => self.jump(statement)?,
        }
        Ok(())
    }

    pub(super) fn return_statement(&mut self, value: Option<&Expression>) -> Result<()> {
        let line = match value {
            Some(value) if self.frame.number != MAIN => format!("return {}", self.stored(value)?),
            Some(value) => format!("return {}", self.value(value)?.text),
            None => self.return_result().unwrap_or_else(|| "return".to_owned()),
        };
        self.line(line);
        Ok(())
    }

    /// The pieces of `statements`. Their routines go to the frame, and so do their declarations.
    /// Unless they are `enclosed`, the last one's comment is left for what follows.
    pub(super) fn sequence(&mut self, statements: &[Statement], enclosed: bool) -> Vec<Piece> {
        let mut pieces = Vec::new();
        // Where the pieces begin that a `break` or a `continue` before them has to skip.
        let mut guards = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            let (jumps, is_last) = (self.jump_count(), index + 1 == statements.len());
            let lead = self.page.lead(statement.span.start);
            if let StatementKind::Routine(routine) = &statement.kind {
                self.routine(routine, lead);
                continue;
            }
            let mut piece = self.piece(statement, lead, statements.len() == 1 && !enclosed);
            // What has come to nothing leaves its comments behind.
            let inside = self.page.comments_in(statement.span);
            if enclosed || !is_last {
                piece.trail = self.page.trail();
            }
            let section = self.section_of(statement);
            if !section.is_some_and(|it| self.frame.note_place(it, statement.span, &mut piece)) {
                piece.lead += &inside;
            }
            pieces.push(piece);
            if self.jump_count() > jumps && !is_last {
                guards.push((pieces.len(), self.not_jumping(), statements[index + 1].span.start));
            }
        }
        for (from, condition, at) in guards.into_iter().rev() {
            let (rest, space) = (pieces.split_off(from), self.page.separator(at));
            let rest = self.page.indented(&self.page.join(&rest, ""));
            let end = if rest.contains("//") { self.page.new_line(at) } else { space.clone() };
            pieces.push(Piece::new(&space, format!("if {condition} then begin{rest}{end}end")));
        }
        pieces
    }

    /// Writes `statement`, and notes the change if it can be made alone.
    fn piece(&mut self, statement: &Statement, lead: String, is_alone: bool) -> Piece {
        let (ties, span) = (self.ties, statement.span);
        let mut lines = self.statement(statement);
        if !self.frame.has_begun {
            self.frame.first_values.append(&mut lines);
        }
        self.frame.latest_count = lines.len();
        let text = lines.join(&format!(";{}", self.page.separator(span.start)));
        if self.ties == ties && !same_tokens(&text, self.page.source.slice(span)) {
            let change = match lines.len() {
                0 => Fix {
                    span: span.to(statement.semicolon.unwrap_or(span)),
                    replacement: String::new(),
                },
                2.. if is_alone => Fix { span, replacement: self.page.enclosed(&text, span.start) },
                _ => Fix { span, replacement: text.clone() },
            };
            self.changes.push(change);
        }
        let mut piece =
            Piece { lead, text, has_semicolon: statement.semicolon.is_some(), ..Piece::default() };
        if let Some(semicolon) = statement.semicolon.filter(|_| !piece.text.is_empty()) {
            piece.text += &self.page.lead(semicolon.start);
        }
        piece
    }

    /// One statement for `body`, with the white space before it. What governs it stands `at` this
    /// offset.
    pub(super) fn body(&mut self, body: &Body, at: u32, additions: Additions) -> String {
        let opening = body.open.map(|open| self.opening(open, at));
        let Some(first) =
            body.statements.first().map(|it| it.span.start).or(body.close.map(|it| it.start))
        else {
            let lines = [additions.first, additions.last].concat();
            return if lines.is_empty() { String::new() } else { format!(" {}", as_one(&lines)) };
        };
        let mut pieces = self.sequence(&body.statements, body.close.is_some());
        let is_one =
            matches!(&pieces[..], [only] if !only.text.is_empty()) && self.frame.latest_count == 1;
        let is_bare =
            additions.first.is_empty() && additions.last.is_empty() && !additions.must_close;
        if is_one && is_bare && body.close.is_none() && body.statements.len() == 1 {
            let only = &pieces[0];
            return format!("{}{}", if only.lead.is_empty() { " " } else { &only.lead }, only.text);
        }

        // An `else if` that has come to several lines.
        if let ([only], true, None) = (&pieces[..], is_bare, body.close)
            && only.lead.trim_matches(' ').is_empty()
            && only.text.contains(['\n', '\r'])
        {
            return format!(" {}", self.page.enclosed(&only.text, at));
        }
        let space = self.page.separator(first);
        let closing = match body.close {
            Some(close) if self.page.separator(close.start) != " " || space == " " => {
                self.page.lead(close.start)
            }
            _ if space == " " => space.clone(),
            _ => {
                if let Some(last) = pieces.last_mut().filter(|it| it.trail.is_empty()) {
                    last.trail = self.page.trail();
                }
                self.page.new_line(at)
            }
        };
        let closing = match body.close {
            Some(close) => spaced(closing) + &self.page.keep(close, "end"),
            None => closing + "end",
        };
        let space = if body.statements.is_empty() && space != " " { space + INDENT } else { space };
        let added = |lines: Vec<String>| lines.into_iter().map(|line| Piece::new(&space, line));
        if let Some(first) = pieces.first_mut() {
            first.lead = spaced(std::mem::take(&mut first.lead));
        }
        let mut all: Vec<Piece> = added(additions.first).collect();
        if let (Some(new), Some(old)) = (all.first_mut(), pieces.first_mut()) {
            // A comment on the line of the head stays there.
            let head_s = first_line(&old.lead).trim_end().len();
            if old.lead.contains(['\n', '\r']) {
                new.lead.insert_str(0, &old.lead.drain(..head_s).collect::<String>());
            }
        }
        all.extend(pieces.into_iter().chain(added(additions.last)));
        opening.unwrap_or_else(|| " begin".to_owned()) + &self.page.join(&all, &closing)
    }

    /// `begin` for the `begin` or the `{` at `open`, with the white space before it.
    fn opening(&mut self, open: Span, at: u32) -> String {
        let lead = self.page.lead(open.start);
        self.page.skip(open);
        (if open.start == at { lead } else { spaced(lead) }) + "begin"
    }
}

/// `lead`, or a space if it is empty, so that no two words run together.
pub fn spaced(lead: String) -> String {
    if lead.is_empty() { " ".to_owned() } else { lead }
}
