//! Input: all the ways to read a number come to `call readint[]`.

use enkel_source::Span;

use super::Writer;
use super::calls::Call;
use super::values::Code;
use crate::foreign::builtins::Builtin;
use crate::foreign::tree::{Expression, ExpressionKind as E, Type};
use crate::foreign::{Doubt, Result};

impl Writer<'_> {
    /// `read(a, b)`, `? a`, `scanf("%d", &a)`
    pub(super) fn input(&mut self, call: &Call, builtin: Builtin) -> Result<()> {
        let doubt = |reason| Err(Doubt::about(call.span, reason));
        let targets = match (builtin, &call.arguments[..]) {
            (Builtin::Scanf, [Expression { kind: E::Text(format), .. }, targets @ ..]) => {
                let is_plain = format.split("%d").all(|between| between.trim().is_empty());
                if !is_plain || format.matches("%d").count() != targets.len() {
                    return doubt("enkel0 reads only numbers with white space between them");
                }
                targets
            }
            (Builtin::Scanf, _) => return Err(Doubt::mistake(call.span)),
            (_, []) if call.has_call => {
                self.read_number(call.span)?;
                self.rval.is_fresh = true;
                return Ok(());
            }
            (_, []) => return doubt("this may read a number, or wait for the end of a line"),
            // Who takes `read` from PL/0 takes `write` too, and that would compile as it is.
            _ if self.dialect.only_calls_write => {
                return doubt("`call write[n]` ends no line, so this file may mean `print n`");
            }
            (_, targets) => targets,
        };
        for target in targets {
            self.read_into(if let E::Address(inner) = &target.kind { inner } else { target })?;
        }
        Ok(())
    }

    pub(super) fn read_into(&mut self, target: &Expression) -> Result<()> {
        let facts = self.types.of(target);
        if facts.is(Type::Char) || facts.is(Type::Text) {
            return Err(Doubt::about(target.span, "this reads text, and not a number"));
        }
        self.read_number(target.span)?;
        let (lines, place) = self.apart(|writer| writer.place(target));
        self.lines.extend(lines);
        self.line(format!("{} is rval", place?));
        Ok(())
    }

    pub(super) fn read_number(&mut self, span: Span) -> Result<Code> {
        self.library_result("readint", &[], span)
    }

    /// `input("How many? ")`
    pub(super) fn prompted_number(&mut self, call: &Call) -> Result<Code> {
        match call.arguments[..] {
            [] => {}
            [prompt] => self.write_text(prompt)?,
            _ => return Err(Doubt::mistake(call.span)),
        }
        self.read_number(call.span)
    }

    /// Whether `value` is Python's `map(int, input().split())`.
    pub(super) fn is_line_of_numbers(&self, value: &Expression) -> bool {
        let text = self.page.source.slice(value.span);
        text.split_whitespace().collect::<String>() == "map(int,input().split())"
    }
}
