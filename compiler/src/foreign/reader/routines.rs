//! The rules for procedures and functions.

use super::Reader;
use super::declarations::{MODIFIERS, is_type};
use crate::foreign::Result;
use crate::foreign::tree::{
    Body, Declaration, Expression, ExpressionKind, Routine, Section, Statement, StatementKind,
};

const KEYWORDS: &str = "procedure function def func fn proc";

impl Reader<'_> {
    pub(super) fn sees_routine(&self) -> bool {
        let at = (0..4).take_while(|&count| self.ahead(count).is(MODIFIERS)).count();
        let (first, name) = (self.ahead(at), self.ahead(at + 1));
        // `int a[5]` is an array, and `int f[n] {` a function.
        let opens_body = || {
            let close = (at + 3..at + 40).find(|&count| self.ahead(count).is("]"));
            close.is_some_and(|close| {
                self.ahead(close + 1).is("{")
                    || self.ahead(close + 1).is("begin") && first.is("void")
            })
        };
        let has_list = self.ahead(at + 2).is("(") || self.ahead(at + 2).is("[") && opens_body();
        self.is_name(name) && (first.is(KEYWORDS) || is_type(first) && has_list)
    }

    /// `{ modifier } ( keyword | type ) name [ parameters ] [ ":" type ] [ ";" | ":" ] inside`
    pub(super) fn routine(&mut self) -> Result<StatementKind> {
        let first = self.peek();
        while self.accept(MODIFIERS) {}
        let has_keyword = self.accept(KEYWORDS);
        let mut result = if self.sees_type() { self.type_name()? } else { None };
        let name = self.name()?;
        let mut parameters = self.parameters()?;
        if self.sees(": ->") && is_type(self.ahead(1)) && !self.ahead(1).starts_line {
            self.advance();
            result = self.type_name()?;
        }
        if !has_keyword && self.sees(";") && !self.ahead(1).is("begin var") {
            return Ok(StatementKind::Nothing);
        }
        if !self.sees(": ; begin {") && !self.peek().starts_line {
            return self.stuck();
        }
        let has_colon = self.accept(":");
        self.accept(";");
        if self.accept("forward") {
            return Ok(StatementKind::Nothing);
        }
        if name.text == "main" && !has_keyword {
            parameters.clear();
        }
        let heading = self.since(first.span);
        let statements = self.inside(first.margin, has_colon)?;
        Ok(StatementKind::Routine(Routine {
            heading,
            name,
            parameters,
            result,
            is_def: first.is("def"),
            statements,
        }))
    }

    /// `( "(" | "[" ) [ "void" | group { ";" group } ] ( ")" | "]" )`
    fn parameters(&mut self) -> Result<Vec<Declaration>> {
        let mut parameters = Vec::new();
        if !self.accept("( [") {
            return Ok(parameters);
        }
        while !self.accept(") ]") {
            // A prototype may leave the names out.
            if is_type(self.peek()) && self.ahead(1).is(", )") && self.dialect.is_like_c() {
                self.advance();
            } else {
                parameters.append(&mut self.group(Section::Variables)?);
            }
            self.accept("; ,");
        }
        match parameters.iter().any(|it| it.value.is_some()) {
            true => self.refuse("a parameter of enkel0 has no default value"),
            false => Ok(parameters),
        }
    }

    /// The declarations and the statements of a routine whose heading has this `margin`.
    fn inside(&mut self, margin: usize, has_colon: bool) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        let is_indented =
            |reader: &Self| reader.peek().starts_line && reader.peek().margin > margin;
        while (self.sees_declaration() || self.sees_routine() || self.sees("global"))
            && (!has_colon || is_indented(self))
        {
            let mut declaration = self.statement()?;
            declaration.semicolon = self.sees(";").then(|| self.advance().span);
            statements.push(declaration);
        }
        self.doubt_comment(margin);
        if self.sees("begin {") || !is_indented(self) {
            if has_colon && self.peek().starts_line && !self.sees("begin") {
                return self.stuck();
            } else if !self.sees(";") {
                statements.push(self.statement()?);
            }
        } else if !self.sees(";") {
            statements.append(&mut self.indented()?);
            self.closer(&mut Body::default(), margin);
        }
        // With the `.` right after it, the last statement may have been meant as the main one.
        let is_last = self.sees(".") && !self.previous().is("end }");
        if is_last { self.stuck() } else { Ok(statements) }
    }

    /// Makes the main statement of a last function in the style of `int main()`.
    pub(super) fn inline_main(&self, program: &mut Vec<Statement>) {
        let is_only_one = program.iter().all(Statement::is_declaration)
            && self.tokens.iter().filter(|token| token.text == "main").count() == 1;
        let is_main = |statement: &mut Statement| match &statement.kind {
            StatementKind::Routine(main) => {
                let heading = self.source.slice(main.heading);
                let is_typed = heading.contains("int main") || heading.contains("void main");
                is_only_one && is_typed && main.name.text == "main" && main.statements.len() == 1
            }
            _ => false,
        };
        let Some(Statement { kind: StatementKind::Routine(main), .. }) = program.pop_if(is_main)
        else {
            return;
        };
        program.extend(main.statements);
        if let Some(Statement { kind: StatementKind::Block(body), .. }) = program.last_mut()
            && let Some(Statement { kind, .. }) = body.statements.last_mut()
            && let StatementKind::Return(Some(Expression {
                kind: ExpressionKind::Number(0), ..
            })) = kind
        {
            *kind = StatementKind::Nothing;
        }
    }
}
