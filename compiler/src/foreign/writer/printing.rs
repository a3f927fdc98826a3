//! The enkel0 statements for the parts of some output. Each type has its own.

use enkel_source::Span;

use super::Writer;
use super::formats::Part;
use super::helpers::Helper;
use super::values::{Code, quoted};
use crate::foreign::tree::{Expression, ExpressionKind as E, Type};
use crate::foreign::{Doubt, Language, Result};

impl Writer<'_> {
    /// Writes a text, with no line end.
    pub(super) fn write_text(&mut self, text: &Expression) -> Result<()> {
        let mut parts = Vec::new();
        self.parts(text, &mut parts)?;
        self.write_parts(parts, text.span)
    }

    pub(super) fn write_parts(&mut self, mut parts: Vec<Part>, span: Span) -> Result<()> {
        // Pascal writes each value before it works out the next. The others work out all first.
        let is_in_turn = self.dialect.is_like_pascal();
        let values = parts.iter().filter_map(|part| match part {
            Part::Value { value, .. } | Part::Repeated { count: value, .. } => Some(*value),
            Part::Text(_) => None,
        });
        let values: Vec<&Expression> = values.filter(|_| !is_in_turn).collect();
        let mut codes = self.values(&values)?;
        // The values ahead of it are written by calls, after which nobody should rely on `rval`.
        for code in codes.iter_mut().skip(1).filter(|code| code.reads_rval()) {
            *code = Code::factor(self.save("value", &code.text));
        }
        let mut codes = codes.into_iter();

        // Text is held back, so that neighbours and the line end share a statement.
        let mut text = String::new();
        parts.retain(|part| !matches!(part, Part::Text(text) if text.is_empty()));
        let mut parts = parts.into_iter().peekable();
        while let Some(part) = parts.next() {
            let value = match &part {
                Part::Text(more) => {
                    text += more;
                    continue;
                }
                Part::Value { value, .. } | Part::Repeated { count: value, .. } => *value,
            };
            self.flush(&std::mem::take(&mut text));
            let code = codes.next().map_or_else(|| self.value(value), Ok)?.text;
            let code = match value.kind {
                E::Parenthesised(_) if code.starts_with('(') => code[1..code.len() - 1].to_owned(),
                _ => code,
            };
            match part {
                Part::Value { format, width, .. } => {
                    let holds = self.written_as(value, format)?;
                    let is_line = |next: &Part| matches!(next, Part::Text(text) if text == "\n");
                    if holds == Type::Number && width == 0 && parts.next_if(is_line).is_some() {
                        self.line(format!("print {code}"));
                    } else {
                        self.write_value(&code, holds, width, span)?;
                    }
                }
                Part::Repeated { text, .. } => {
                    let left = self.save("count", &code);
                    let emit = format!("emit {}", quoted(&text, '"'));
                    self.line(format!(
                        "while {left} > 0 do begin {emit}; {left} is {left} - 1 end"
                    ));
                }
                Part::Text(_) => {}
            }
        }
        self.flush(&text);
        Ok(())
    }

    fn flush(&mut self, text: &str) {
        match text.strip_suffix('\n') {
            Some("") => self.line("emit '\\n'"),
            Some(line) => self.line(format!("print {}", quoted(line, '"'))),
            None if text.is_empty() => {}
            None => self.line(format!("emit {}", quoted(text, '"'))),
        }
    }

    /// The type that decides how `value` is written.
    fn written_as(&self, value: &Expression, format: Option<Type>) -> Result<Type> {
        let facts = self.types.of(value);
        let doubt = |reason| Err(Doubt::about(value.span, reason));
        match (format, facts.holds.unwrap_or(Type::Number)) {
            _ if facts.shape.is_some() => doubt("enkel0 writes an array one cell at a time"),
            (Some(_), Type::Text) => doubt("this text does not fit its format"),
            (Some(format), _) => Ok(format),
            _ if facts.is_mixed => {
                doubt("this is a number at one time, and something else at another")
            }
            (_, Type::Truth)
                if matches!(self.dialect.language, Some(Language::C | Language::Pl0)) =>
            {
                Ok(Type::Number)
            }
            (_, Type::Truth) if !self.dialect.is_pure => {
                doubt("a truth is 1 or 0 in enkel0, and a word in other languages")
            }
            (_, holds) => Ok(holds),
        }
    }

    fn write_value(&mut self, code: &str, holds: Type, width: i32, span: Span) -> Result<()> {
        let line = match (holds, self.dialect.language) {
            (Type::Number, _) if width > 1 => {
                self.library("write", span)?;
                format!("call {}[{code}, {width}]", self.helper(Helper::WritePadded))
            }
            _ if width > 1 => return Err(Doubt::about(span, "enkel0 has no such format")),
            (Type::Number, _) => format!("call {}[{code}]", self.library("write", span)?),
            (Type::Text, _) => format!("call {}[{code}]", self.library("puts", span)?),
            (Type::Char, _) => format!("emit {code}"),
            (Type::Truth, language) => {
                let (yes, no) = match language {
                    Some(Language::Python) => ("True", "False"),
                    Some(Language::Pascal) => ("TRUE", "FALSE"),
                    _ => ("true", "false"),
                };
                format!("if {code} then emit \"{yes}\" else emit \"{no}\"")
            }
        };
        self.line(line);
        Ok(())
    }
}
