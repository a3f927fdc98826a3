//! Output statements: what each writes between its values, and after them.

use super::Writer;
use super::calls::Call;
use super::formats::{Part, formatted, literal_text};
use crate::foreign::builtins::Builtin;
use crate::foreign::tree::{Brackets, Expression, ExpressionKind as E, Type};
use crate::foreign::{Doubt, Language, Result};

impl Writer<'_> {
    pub(super) fn output(&mut self, call: &Call, builtin: Builtin) -> Result<()> {
        let doubt = |reason| Err(Doubt::about(call.span, reason));
        let (mut values, mut separator, mut ending) = (Vec::new(), None, None);
        for argument in &call.arguments {
            match &argument.kind {
                E::Named(name, text) if name == "sep" => {
                    separator = Some(literal_text(text).ok_or(Doubt::mistake(text.span))?)
                }
                E::Named(_, text) => {
                    ending = Some(literal_text(text).ok_or(Doubt::mistake(text.span))?)
                }
                _ => values.push(*argument),
            }
        }
        if let ([value], None) = (&values[..], &ending)
            && self.as_it_is(call, builtin, value)?
        {
            return Ok(());
        }

        let first_text = values.first().and_then(|first| literal_text(first));
        let has_format = values.len() > 1
            && first_text
                .is_some_and(|it| ["%d", "%i", "%c", "%s"].iter().any(|mark| it.contains(mark)));
        let ends_line = match builtin {
            Builtin::Print if has_format => {
                return doubt("`print` ends the line, and `printf` with the same format would not");
            }
            Builtin::Print if self.ends_line_twice(&values) => {
                return doubt("`print` adds a line end to the one that this text has");
            }
            Builtin::Print | Builtin::WriteLine | Builtin::Puts => true,
            Builtin::Write => self.does_write_end_line(call, &values)?,
            _ => false,
        };
        let mut parts = Vec::new();
        if builtin == Builtin::Printf || has_format && !self.dialect.is(Language::Python) {
            let (format, values) = values.split_first().ok_or(Doubt::mistake(call.span))?;
            parts = formatted(format, values)?;
        } else {
            let separator = separator.map_or_else(|| self.separator(call, builtin, &values), Ok)?;
            for (index, value) in values.iter().enumerate() {
                parts.extend((index > 0).then(|| Part::Text(separator.clone())));
                self.parts(value, &mut parts)?;
            }
        }
        parts.push(Part::Text(
            ending.unwrap_or_else(|| if ends_line { "\n" } else { "" }.to_owned()),
        ));
        self.write_parts(parts, call.span)
    }

    /// Writes a `print` or an `emit` of one `value`, if enkel0's own does what is meant.
    fn as_it_is(&mut self, call: &Call, builtin: Builtin, value: &Expression) -> Result<bool> {
        let facts = self.types.of(value);
        let is_literal = matches!(value.bare().kind, E::Text(_));
        let is_foreign = self.dialect.language.is_some();
        let (keyword, is_meant) = match builtin {
            Builtin::Print if self.ends_line_twice(&[value]) => return Ok(false),
            Builtin::Print if is_foreign && facts.is(Type::Char) && !self.is_textual(value) => {
                return Err(Doubt::about(
                    call.span,
                    "`print` writes the number of a char, and `emit` the char",
                ));
            }
            Builtin::Print => {
                let is_number = !facts.is(Type::Char)
                    && !facts.is(Type::Truth)
                    && !facts.is_mixed
                    && facts.shape.is_none();
                ("print", is_number || !is_foreign && !facts.is(Type::Truth))
            }
            Builtin::Emit if is_foreign && self.may_be_for_digits(value) => {
                return Err(Doubt::about(call.span, "`emit` writes one byte, and not a number"));
            }
            Builtin::Emit => ("emit", true),
            _ => return Ok(false),
        };
        let mut parts = Vec::new();
        self.parts(value, &mut parts)?;
        let is_single = matches!(parts[..], [Part::Value { width: 0, .. } | Part::Text(_)]);
        if !is_literal && (!is_meant || !is_single || facts.is(Type::Text)) {
            return Ok(false);
        }
        let text = self.value(value)?.text;
        // `print(x)` is enkel0, and needs no change.
        let is_enkel0 = call.brackets == Brackets::Round
            && !self.dialect.is_pure
            && self.page.source.slice(value.span) == text
            && self.page.source.slice(call.callee.span) == keyword;
        self.line(if is_enkel0 {
            format!("{keyword}({text})")
        } else {
            format!("{keyword} {text}")
        });
        Ok(true)
    }

    /// Whether `emit value` may have been taken for a `print` with no line end.
    fn may_be_for_digits(&self, value: &Expression) -> bool {
        !self.dialect.has_bytes
            && self.types.of(value).is(Type::Number)
            && self.types.constant(value).is_none()
    }

    /// Whether someone who is used to `printf` ends the text of a `print` with `\n`.
    fn ends_line_twice(&self, values: &[&Expression]) -> bool {
        let text = values.first().and_then(|first| literal_text(first));
        self.dialect.is(Language::C) && text.is_some_and(|text| text.ends_with('\n'))
    }

    /// PL/0's `write` ends the line, and Pascal's does not.
    fn does_write_end_line(&self, call: &Call, values: &[&Expression]) -> Result<bool> {
        let has_text = values
            .iter()
            .any(|it| self.types.of(it).is(Type::Text) || self.types.of(it).is(Type::Char));
        let ends_line = match self.dialect.write_ends_line {
            _ if call.callee.name().is_none() => Some(false),
            None if has_text => Some(false),
            None if call.brackets == Brackets::None && self.dialect.is(Language::Pl0) => Some(true),
            Some(true) if has_text || call.has_call => None,
            known => known,
        };
        ends_line
            .ok_or(Doubt::about(call.span, "`write` ends the line in PL/0, and does not in Pascal"))
    }

    /// What is written between two values: a space in Python, and nothing in Pascal.
    fn separator(&self, call: &Call, builtin: Builtin, values: &[&Expression]) -> Result<String> {
        let is_apart = |[left, right]: &[&Expression; 2]| {
            literal_text(left).is_some_and(|it| it.ends_with(char::is_whitespace))
                || literal_text(right).is_some_and(|it| {
                    it.starts_with(char::is_whitespace) || matches!(&*it, "." | "!" | "?")
                })
        };
        let apart = values.array_windows().filter(|pair| is_apart(pair)).count();
        let is_sure_python = self.dialect.is_surely(Language::Python)
            || self.dialect.is(Language::Python) && apart == 0;
        let may_be_python = self.dialect.language.is_none() && call.brackets == Brackets::Round;
        Ok(match builtin {
            _ if values.len() < 2 => "",
            Builtin::Write if self.does_write_end_line(call, values)? => "\n",
            Builtin::Write | Builtin::WriteLine => "",
            Builtin::Print if is_sure_python => " ",
            _ if apart + 1 == values.len() && !self.dialect.is(Language::Python) => "",
            Builtin::Print if may_be_python && apart == 0 => " ",
            _ => {
                return Err(Doubt::about(
                    call.span,
                    "some languages write a space between values, and some do not",
                ));
            }
        }
        .to_owned())
    }
}
