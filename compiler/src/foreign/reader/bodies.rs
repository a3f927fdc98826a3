//! Sequences of statements, and the three ways to group one: keywords, braces and indentation.

use enkel_source::Span;

use super::{Reader, Within};
use crate::foreign::scanner::{Kind, Token};
use crate::foreign::tree::{Body, Statement, StatementKind};
use crate::foreign::{Doubt, Language, Result};

/// What ends a sequence.
const CLOSERS: &str = "end } until . else elif elsif elseif endif fi endwhile endfor wend od";
const UNCLEAR_BRACES: &str = "these braces may be a block, or a comment";
const UNCLEAR_MARGIN: &str = "the indentation and the keywords group these statements differently";

impl Reader<'_> {
    /// `sequence [ "." ]`, where a class of Java counts for nothing.
    pub(super) fn program(&mut self) -> Result<Vec<Statement>> {
        let mut statements = self.sequence()?;
        if self.sees_class() {
            while !self.accept("class") {
                self.advance();
            }
            self.name()?;
            statements.append(&mut self.block()?.statements);
        }
        self.accept(".");
        if self.peek().kind != Kind::End {
            return self.stuck();
        }
        self.inline_main(&mut statements);
        // Braces around all of the main program are a block for sure.
        if statements.iter().filter(|it| !it.is_declaration()).count() > 1 {
            self.doubt_braces(&statements);
        }
        Ok(statements)
    }

    fn sees_class(&self) -> bool {
        let at = usize::from(self.sees("public"));
        self.ahead(at).is("class") && self.ahead(at + 2).is("{ begin")
    }

    /// `{ statement [ ";" ] }`
    pub(super) fn sequence(&mut self) -> Result<Vec<Statement>> {
        let within = std::mem::replace(&mut self.within, Within::Block);
        let mut statements = Vec::new();
        loop {
            while self.accept(";") {}
            if ends_sequence(self.peek()) || self.sees_class() || self.sees_label() {
                self.within = within;
                return Ok(statements);
            }
            let mut statement = self.statement()?;
            if self.sees(";") {
                statement.semicolon = Some(self.advance().span);
            } else if !self.peek().starts_line && !ends_sequence(self.peek()) {
                let is_closed = self.previous().is("}") && self.dialect.is_pure;
                if !is_closed {
                    return self.stuck();
                }
            }
            statements.push(statement);
        }
    }

    /// `"begin" sequence "end" | "{" sequence "}"`
    pub(super) fn block(&mut self) -> Result<Body> {
        let closer = if self.sees("{") { "}" } else { "end" };
        let open = self.expect("begin {")?;
        let statements = self.sequence()?;
        self.doubt_braces(&statements);
        let close = self.expect(closer)?;
        Ok(Body { open: Some(open), statements, close: Some(close) })
    }

    /// What an `if`, an `else` or a loop governs. Its line has this `margin`.
    pub(super) fn body(&mut self, margin: usize) -> Result<Body> {
        let (first, has_colon) = (self.peek(), self.previous().is(":"));
        self.doubt_comment(margin);
        let mut body = if self.sees("begin {") {
            self.block()?
        } else if self.sees(";") || ends_sequence(first) {
            return if self.previous().is("then else do")
                || self.dialect.lacks_begin() && self.sees(";")
            {
                Ok(Body::default())
            } else {
                self.stuck()
            };
        } else if first.starts_line && first.margin > margin && self.dialect.heeds_margins() {
            let statements = self.indented()?;
            // Whoever writes `;`s may know that enkel0 gives the body only the first.
            let has_semicolons =
                self.sees(";") || statements.iter().any(|it| it.semicolon.is_some());
            let is_legal = statements.len() > 1 && has_semicolons;
            let is_closed =
                self.after_semicolon().is(CLOSERS) && self.after_semicolon().margin == margin;
            if is_legal && !is_closed && !has_colon && !self.dialect.is(Language::Python) {
                self.doubts.push(Doubt::about(statements[1].span, UNCLEAR_MARGIN));
            }
            Body { statements, ..Body::default() }
        } else {
            let mut statements = vec![self.statement()?];
            while has_colon && self.sees(";") && !self.ahead(1).starts_line {
                self.advance();
                statements.push(self.statement()?);
            }
            Body { statements, ..Body::default() }
        };
        self.closer(&mut body, margin);
        let next = self.after_semicolon();
        let is_inside = next.starts_line && next.margin > margin && !ends_sequence(next);
        if is_inside && self.dialect.heeds_margins() && !first.is("begin") && !next.is("while") {
            self.doubts.push(Doubt::about(next.span, UNCLEAR_MARGIN));
        }
        Ok(body)
    }

    /// The statement at hand, and those below it that have its margin. The last one's `;` stays.
    pub(super) fn indented(&mut self) -> Result<Vec<Statement>> {
        let margin = self.peek().margin;
        let mut statements = Vec::new();
        loop {
            let mut statement = self.statement()?;
            let next = self.after_semicolon();
            let is_beside =
                self.sees(";") && !next.starts_line && self.dialect.is(Language::Python);
            let is_below = next.starts_line && next.margin == margin;
            let goes_on = (is_beside || is_below) && !ends_sequence(next);
            if goes_on && self.sees(";") {
                statement.semicolon = Some(self.advance().span);
            }
            statements.push(statement);
            if !goes_on {
                return Ok(statements);
            }
        }
    }

    /// `endif`, `end while`, or an `end` that no `begin` needs, under the line that opened `body`.
    pub(super) fn closer(&mut self, body: &mut Body, margin: usize) {
        let next = self.after_semicolon();
        let is_spare = self.spare_ends > 0 && next.starts_line && next.margin == margin;
        let is_closer = next.is("endif fi endwhile endfor wend od") || next.is("end") && is_spare;
        if body.close.is_none() && is_closer && (!next.starts_line || next.margin == margin) {
            self.accept(";");
            self.spare_ends -= isize::from(next.is("end"));
            body.close = Some(self.advance().span);
        }
        let is_named = self.previous().is("end") && self.sees_on_line("if while for");
        if is_named && (self.ahead(1).starts_line || self.ahead(1).is("; .")) {
            let word = self.advance().span;
            body.close = body.close.map(|close| close.to(word));
        }
    }

    /// Braces that were taken for a comment, where a body is due and no other one follows.
    pub(super) fn doubt_comment(&mut self, margin: usize) {
        let next = self.peek();
        let gap = Span { start: self.previous().span.end, end: next.span.start };
        let is_due = next.starts_line && next.margin <= margin && !next.is("begin")
            || next.is(";")
            || ends_sequence(next);
        if is_due && !self.dialect.is_pure && self.source.slice(gap).trim_start().starts_with('{') {
            self.doubts.push(Doubt::about(gap, UNCLEAR_BRACES));
        }
    }

    /// Braces that nothing governs may as well be what enkel0 takes them for: a comment.
    fn doubt_braces(&mut self, statements: &[Statement]) {
        for statement in statements.iter().filter(|_| !self.dialect.is_pure) {
            let is_block = matches!(statement.kind, StatementKind::Block(_));
            if is_block && self.source.slice(statement.span).starts_with('{') {
                self.doubts.push(Doubt::about(statement.span, UNCLEAR_BRACES));
            }
        }
    }
}

impl<'a> Reader<'a> {
    /// The next token that is not the `;` of the statement before.
    pub(super) fn after_semicolon(&self) -> &'a Token<'a> {
        self.ahead(usize::from(self.sees(";")))
    }
}

pub(super) fn ends_sequence(token: &Token) -> bool {
    token.is(CLOSERS) || token.kind == Kind::End
}
