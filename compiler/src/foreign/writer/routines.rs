//! The program and its procedures. Their declarations are gathered and put in enkel0's order.

use std::collections::HashSet;

use enkel_source::Span;

use super::layout::{INDENT, Piece};
use super::statements::Additions;
use super::{Writer, tokens};
use crate::foreign::names::MAIN;
use crate::foreign::tree::{Body, ExpressionKind, Routine, Section, Statement, StatementKind};
use crate::foreign::{Doubt, Result};

const SECTIONS: [(Section, &str); 3] =
    [(Section::Constants, "const"), (Section::Arrays, "array"), (Section::Variables, "var")];

/// What is gathered for one procedure while its statements are written.
#[derive(Default)]
pub struct Frame {
    pub number: usize,
    pub temporaries: Vec<String>,
    procedures: Vec<Piece>,
    /// For each section, the first declaration that stood above the statements, with its comments.
    places: [Option<(Span, Piece)>; 3],
    /// Whether the statements have begun.
    has_begun: bool,
    /// How many enkel0 statements the latest statement came to.
    pub latest_count: usize,
}

impl Frame {
    /// If `statement` is where a section's list can stand, takes the layout of its `piece` for it.
    pub fn note_place(&mut self, statement: &Statement, piece: &mut Piece) -> bool {
        if let StatementKind::Declare(declarations) = &statement.kind
            && let place @ None = &mut self.places[declarations[0].section as usize]
            && !self.has_begun
            && piece.text.is_empty()
        {
            *place = Some((statement.span, std::mem::take(piece)));
            return true;
        }
        false
    }
}

impl Writer<'_> {
    pub(super) fn program(&mut self, statements: &[Statement]) -> String {
        self.share_parameters();
        let length = self.page.source.text().len() as u32;
        let first = statements.iter().map(|it| it.span.start).min().unwrap_or(length);
        let top = self.page.lead(first);
        let new_line = self.page.line_end.to_owned();
        let block = self.block(statements, &new_line, &new_line);
        let rest = self.page.source.text()[self.page.cursor as usize..].trim_start();
        let gap = if rest.starts_with('.') {
            self.page.lead(length - rest.len() as u32)
        } else {
            String::new()
        };
        let top = if top.trim().is_empty() && first > top.len() as u32 { "" } else { &top };
        format!("{top}{}{gap}.{}", block.trim_start(), self.page.lead(length))
    }

    /// Adds `routine` to the procedures of the frame at hand.
    pub(super) fn routine(&mut self, routine: &Routine, lead: String) {
        let Some(number) = self.names.procedure(&routine.name) else {
            return self
                .doubts
                .push(Doubt::about(routine.heading, "enkel0 declares no procedure here"));
        };
        self.ties += 1;
        self.rval.is_fresh = false;
        let outer = std::mem::replace(&mut self.frame, Frame { number, ..Frame::default() });
        let procedure = &self.names.procedures[number];
        let copied = procedure.parameters.iter().filter(|&&it| self.shared_as(it).is_none());
        let parameters: Vec<&str> = copied.map(|&it| &*self.names.variables[it].spelling).collect();
        let heading = format!("procedure {}[{}];", procedure.spelling, parameters.join(", "));
        let mut text = self.page.keep(routine.heading, &heading) + &self.page.trail();
        let margin = self.page.new_line(routine.heading.start);
        let block = self.block(&routine.statements, &margin, &format!("{margin}{INDENT}"));
        if text.ends_with(';') || block.starts_with(['\n', '\r']) {
            text += &block;
        } else {
            text.extend([&margin, block.trim_start()]);
        }
        self.frame = outer;
        self.rval.is_fresh = false;
        let lead = if lead.is_empty() { margin } else { lead };
        let trail = self.page.trail();
        self.frame.procedures.push(Piece { lead, text, has_semicolon: true, trail });
    }

    /// The declarations, the procedures and the one statement. A new `begin` gets the line start
    /// `margin`, and a new list of declarations `inner_margin`.
    fn block(&mut self, statements: &[Statement], margin: &str, inner_margin: &str) -> String {
        let count = statements.iter().take_while(|it| it.is_declaration()).count();
        let (declarations, rest) = statements.split_at(count);
        let mut above = self.sequence(declarations, true);
        self.frame.has_begun = true;
        let mut last: Vec<String> = self.return_result().into_iter().collect();
        if rest.is_empty() && self.frame.number == MAIN {
            last.extend(self.call_of_main(statements));
        }
        let body = match rest {
            [Statement { kind: StatementKind::Block(body), .. }] => {
                let first = above.iter_mut().map(|piece| std::mem::take(&mut piece.text));
                let first = first.filter(|text| !text.is_empty()).collect();
                self.own_block(
                    body,
                    rest[0].span,
                    margin,
                    Additions { first, last, must_close: true },
                )
            }
            _ => self.new_block(std::mem::take(&mut above), rest, last, margin),
        };

        let mut pieces = Vec::new();
        for (section, keyword) in SECTIONS {
            pieces.extend(self.section(section, keyword, inner_margin));
        }
        pieces.append(&mut above);
        if self.frame.number == MAIN {
            pieces.append(&mut self.helper_procedures());
        }
        pieces.append(&mut self.frame.procedures);
        self.page.join(&pieces, &body)
    }

    /// The body of a procedure that has its `begin` and `end`, or braces.
    fn own_block(&mut self, body: &Body, span: Span, margin: &str, additions: Additions) -> String {
        let lead = self.page.lead(span.start);
        let is_brace = self.page.source.slice(span).starts_with('{');
        let lead = if lead.is_empty() || is_brace && lead == " " { margin } else { &lead };
        lead.to_owned() + &self.body(body, span.start, additions)
    }

    /// One statement for the first values of variables, the `statements`, and the `last` lines.
    fn new_block(
        &mut self,
        mut pieces: Vec<Piece>,
        statements: &[Statement],
        last: Vec<String>,
        margin: &str,
    ) -> String {
        let has_values = pieces.iter().any(|piece| !piece.text.is_empty());
        pieces.append(&mut self.sequence(statements, statements.len() > 1));
        let at = statements.first().map(|it| it.span.start);
        let space = at.map_or(margin.to_owned(), |at| self.page.new_line(at));
        let is_one =
            statements.len() + last.len() == 1 && (self.frame.latest_count == 1 || at.is_none());
        pieces.extend(last.into_iter().map(|line| Piece::new(&space, line)));
        for piece in &mut pieces {
            if piece.lead.is_empty() {
                piece.lead.clone_from(&space);
            }
        }
        if let Some(last) = pieces.last_mut().filter(|_| is_one && !has_values) {
            last.has_semicolon = false;
            return self.page.join(&pieces, "");
        } else if pieces.is_empty() && self.frame.number != MAIN {
            return " ".to_owned();
        } else if let Some(last) = pieces.last_mut().filter(|it| it.trail.is_empty()) {
            last.trail = self.page.trail();
        }
        // Blank lines go before the new `begin`.
        let mut gap = margin.to_owned();
        if let Some(first) = pieces.iter_mut().find(|piece| !piece.text.is_empty()) {
            let blank = self.page.line_end.repeat(2);
            while first.lead.starts_with(&blank) {
                first.lead.drain(..self.page.line_end.len());
                gap = format!("{}{margin}", self.page.line_end);
            }
            if first.lead == " " {
                first.lead.clone_from(&space);
            }
        }
        let inside = self.page.join(&pieces, "");
        let inside = if space == margin { self.page.indented(&inside) } else { inside };
        format!("{gap}begin{inside}{margin}end")
    }

    /// What starts a program that has only procedures.
    fn call_of_main(&mut self, statements: &[Statement]) -> Option<String> {
        let main = self.names.procedures.iter().find(|it| it.spelling.eq_ignore_ascii_case("main"));
        if main.is_none() && !self.dialect.lacks_begin() {
            self.doubts
                .push(Doubt::mistake(statements.last().map_or(Span::default(), |it| it.span)));
        }
        main.map(|main| format!("call {}[]", main.spelling))
    }

    /// `return result`, in a function that assigns to its own name.
    pub(super) fn return_result(&self) -> Option<String> {
        let result = &self.names.variables[self.names.procedures[self.frame.number].result];
        (!result.spelling.is_empty()).then(|| format!("return {}", result.spelling))
    }

    /// One of the three lists, in the place where the old text had it, if it had.
    fn section(&mut self, section: Section, keyword: &str, margin: &str) -> Option<Piece> {
        let (mut items, mut seen) = (Vec::new(), HashSet::new());
        for &variable in &self.names.procedures[self.frame.number].locals {
            if self.types.section(variable) == section
                && seen.insert(&self.names.variables[variable].spelling)
            {
                match self.item(variable, section) {
                    Ok(item) => items.push(item),
                    Err(doubt) => self.doubts.push(doubt),
                }
            }
        }
        if section == Section::Variables {
            items.append(&mut self.frame.temporaries);
            items.extend(
                self.shared.iter().filter(|_| self.frame.number == MAIN).map(|it| it.1.clone()),
            );
        }
        let text = if items.is_empty() {
            String::new()
        } else {
            format!("{keyword} {}", items.join(", "))
        };
        let Some((span, mut piece)) = self.frame.places[section as usize].take() else {
            return Some(Piece { has_semicolon: true, ..Piece::new(margin, text) });
        };
        // The old list stays as it is, comments and all, if the new one only goes on from it.
        let old = self.page.source.slice(span);
        let is_alike = |(old, new): (&str, &str)| old == new || (old, new) == ("=", ":");
        let (old_count, rest) = (tokens(old, false).count(), tokens(&text, false));
        let is_start =
            tokens(old, false).zip(rest).filter(|&pair| is_alike(pair)).count() == old_count;
        let kept = tokens(old, false).filter(|&token| token == ",").count() + 1;
        let is_whole =
            is_start && tokens(&text, false).nth(old_count).is_none_or(|next| next == ",");
        piece.text = match is_whole {
            true => [&[old.to_owned()], &items[kept.min(items.len())..]].concat().join(", "),
            false => self.page.comments_again(span) + &text,
        };
        piece.has_semicolon = true;
        if piece.lead.is_empty() {
            piece.lead = margin.to_owned();
        }
        Some(piece)
    }

    /// `limit = 10`, `cells:10` or `count`
    fn item(&mut self, number: usize, section: Section) -> Result<String> {
        let variable = &self.names.variables[number];
        let (name, declaration) = (&variable.spelling, variable.declaration);
        match (section, self.types.constants[number]) {
            (Section::Constants, Some(value)) => {
                let literal = declaration.and_then(|it| it.value.as_ref());
                let char = literal.filter(|it| matches!(it.kind, ExpressionKind::Char(_)));
                let value =
                    char.map_or(Ok(value.to_string()), |it| self.value(it).map(|it| it.text))?;
                Ok(format!("{name} = {value}"))
            }
            (Section::Arrays, _) => Ok(format!("{name}:{}", self.array_size(number)?)),
            _ => Ok(name.clone()),
        }
    }

    fn array_size(&self, number: usize) -> Result<String> {
        let variable = &self.names.variables[number];
        let doubt = |reason| Doubt::about(variable.span, reason);
        let declaration = variable.declaration.filter(|it| it.section == Section::Arrays);
        let callees = |it: usize| self.names.procedures[it].callees.iter();
        let may_recurse = callees(variable.owner).any(|&callee| callees(callee).next().is_some());
        if declaration.is_none() && variable.owner != MAIN && may_recurse {
            return Err(doubt("all calls of a procedure share its arrays in enkel0"));
        } else if let Some([size]) = variable.declaration.map(|it| &it.sizes[..])
            && let Some(constant) = self.names.variable_in(size)
            && self.types.section(constant) == Section::Constants
        {
            return Ok(self.names.variables[constant].spelling.clone());
        }
        let cells = self.types.variables[number].shape.and_then(|shape| shape.cells());
        Ok(cells.ok_or(doubt("the size of an enkel0 array is fixed before the run"))?.to_string())
    }
}
