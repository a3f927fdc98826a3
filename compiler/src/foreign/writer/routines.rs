//! The program and its procedures. Their declarations are gathered and put in enkel0's order.

use enkel_source::Span;

use super::Writer;
use super::layout::{INDENT, Piece};
use super::statements::Additions;
use crate::foreign::Doubt;
use crate::foreign::names::MAIN;
use crate::foreign::tree::{Body, Routine, Section, Statement, StatementKind};

const SECTIONS: [(Section, &str); 3] =
    [(Section::Constants, "const"), (Section::Arrays, "array"), (Section::Variables, "var")];

/// What is gathered for one procedure while its statements are written.
#[derive(Default)]
pub struct Frame {
    pub number: usize,
    pub temporaries: Vec<String>,
    procedures: Vec<Piece>,
    /// For each section, the first declaration that stood above the statements, with its comments.
    pub places: [Option<(Span, Piece)>; 3],
    /// Whether the statements have begun.
    pub has_begun: bool,
    /// The assignments for the declarations above them.
    pub first_values: Vec<String>,
    /// How many enkel0 statements the latest statement came to.
    pub latest_count: usize,
}

impl Frame {
    /// If the list of `section` can stand at `span`, takes the layout of its `piece` for that.
    pub fn note_place(&mut self, section: Section, span: Span, piece: &mut Piece) -> bool {
        let place = &mut self.places[section as usize];
        let is_free = place.is_none() && !self.has_begun;
        if is_free {
            *place = Some((span, std::mem::take(piece)));
        }
        is_free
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
        let first = std::mem::take(&mut self.frame.first_values);
        let additions = Additions { first, last, must_close: true };
        let body = match rest {
            [Statement { kind: StatementKind::Block(body), span, .. }] => {
                self.own_block(body, *span, margin, additions)
            }
            _ => self.new_block(rest, margin, additions),
        };

        // The comments of a heading or an import stay at the top.
        let preamble =
            declarations.iter().take_while(|it| matches!(it.kind, StatementKind::Nothing));
        let mut pieces: Vec<Piece> = above.drain(..preamble.count()).collect();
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
        let mut lead = self.page.lead(span.start);
        let is_brace = self.page.source.slice(span).starts_with('{');
        if lead.is_empty() || is_brace && self.page.separator(span.start) == " " {
            lead = lead.trim_end().to_owned() + margin;
        }
        lead + &self.body(body, span.start, additions)
    }

    /// The body of a procedure whose `statements` have no `begin` and `end` around them.
    fn new_block(
        &mut self,
        statements: &[Statement],
        margin: &str,
        additions: Additions,
    ) -> String {
        let Additions { first, last, .. } = additions;
        let at = statements.first().map(|it| it.span.start);
        let space = at.map_or(margin.to_owned(), |at| self.page.new_line(at));
        let own = self.sequence(statements, statements.len() > 1);
        let is_one = first.len() + statements.len() + last.len() == 1
            && (self.frame.latest_count == 1 || at.is_none());
        let added = |lines: Vec<String>| lines.into_iter().map(|line| Piece::new(&space, line));
        let mut pieces: Vec<Piece> = added(first).chain(own).chain(added(last)).collect();
        for piece in &mut pieces {
            if piece.lead.is_empty() {
                piece.lead.clone_from(&space);
            }
        }
        if let Some(last) = pieces.last_mut().filter(|_| is_one) {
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
}
