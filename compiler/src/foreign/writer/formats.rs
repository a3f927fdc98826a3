//! What an output statement writes, as a list of parts: from `+`, an f-string, or a `%d` format.

use super::Writer;
use crate::foreign::builtins::Builtin;
use crate::foreign::tree::{Expression, ExpressionKind as E, Operator, Type};
use crate::foreign::{Doubt, Language, Result};

pub enum Part<'e> {
    Text(String),
    /// It is written as its type says, unless a format says otherwise, at least `width` wide.
    Value {
        value: &'e Expression,
        format: Option<Type>,
        width: i32,
    },
    /// Python's `"-" * count`.
    Repeated {
        text: String,
        count: &'e Expression,
    },
}

impl Writer<'_> {
    /// Adds the parts of one thing that is to be written.
    pub(super) fn parts<'e>(&self, value: &'e Expression, parts: &mut Vec<Part<'e>>) -> Result<()> {
        let call = self.as_call(value.bare());
        match &value.bare().kind {
            _ if let Some(text) = literal_text(value) => parts.push(Part::Text(text)),
            E::Format(all) => all.iter().try_for_each(|it| self.parts(it, parts))?,
            E::Binary(Operator::Add, left, right) if self.is_joined(left, right) => {
                self.parts(left, parts)?;
                self.parts(right, parts)?;
            }
            E::Binary(Operator::Multiply, text, count) if self.is_textual(text) => {
                let text = literal_text(text).ok_or(Doubt::mistake(text.span))?;
                parts.push(Part::Repeated { text, count });
            }
            E::Binary(Operator::Remainder, format, one) if matches!(format.kind, E::Text(_)) => {
                parts.append(&mut formatted(format, &[one])?);
            }
            E::Padded(value, width) => match literal_text(value) {
                Some(text) if *width < 1000 => {
                    parts.push(Part::Text(format!("{text:>0$}", *width as usize)))
                }
                _ => parts.push(Part::Value { value, format: None, width: *width }),
            },
            _ if let (Some(Builtin::Str), [inner]) = (call.builtin, &call.arguments[..]) => {
                self.parts(inner, parts)?
            }
            _ => parts.push(Part::Value { value, format: None, width: 0 }),
        }
        Ok(())
    }

    /// Whether `left + right` joins text. In `1 + 2 + "a"`, the first `+` still adds.
    fn is_joined(&self, left: &Expression, right: &Expression) -> bool {
        let is_text = |side| self.types.of(side).is(Type::Text);
        let are_chars = self.is_textual(left) && self.is_textual(right);
        // In C and in enkel0, a variable that holds a text is an address to reckon with.
        let is_address = self.names.variable_in(left).is_some()
            && !is_text(right)
            && matches!(self.dialect.language, None | Some(Language::C));
        are_chars || (is_text(left) || is_text(right)) && !is_address
    }

    /// Whether `value` is text, as a char is to those whose language has no chars to reckon with.
    pub(super) fn is_textual(&self, value: &Expression) -> bool {
        let has_only_text = self.dialect.is(Language::Python) || self.dialect.is(Language::Pascal);
        let facts = self.types.of(value);
        match &value.bare().kind {
            E::Binary(Operator::Add | Operator::Multiply, left, _) if has_only_text => {
                self.is_textual(left) || facts.is(Type::Text)
            }
            _ => facts.is(Type::Text) || facts.is(Type::Char) && has_only_text,
        }
    }
}

pub fn literal_text(value: &Expression) -> Option<String> {
    match &value.bare().kind {
        E::Text(text) => Some(text.clone()),
        E::Char(byte) => Some(char::from(*byte).to_string()),
        _ => None,
    }
}

/// The parts of `printf(format, values...)`.
pub fn formatted<'e>(format: &Expression, values: &[&'e Expression]) -> Result<Vec<Part<'e>>> {
    let doubt = Doubt::about(format.span, "enkel0 has no such format");
    let text = literal_text(format).ok_or(doubt)?;
    let (mut parts, mut values, mut rest) = (Vec::new(), values.iter(), &*text);
    while let Some((before, after)) = rest.split_once('%') {
        parts.push(Part::Text(before.to_owned()));
        let (width, after) =
            after.split_at(after.find(|it: char| !it.is_ascii_digit()).ok_or(doubt)?);
        let width = if width.is_empty() {
            0
        } else {
            width.parse().ok().filter(|_| !width.starts_with('0')).ok_or(doubt)?
        };
        let mut value =
            |format| Ok(Part::Value { value: values.next().ok_or(doubt)?, format, width });
        parts.push(match after.as_bytes()[0] {
            b'%' => Part::Text("%".to_owned()),
            b'n' => Part::Text("\n".to_owned()),
            b'd' | b'i' => value(Some(Type::Number))?,
            b'c' => value(Some(Type::Char))?,
            b's' | b'b' => value(None)?,
            _ => return Err(doubt),
        });
        rest = &after[1..];
    }
    parts.push(Part::Text(rest.to_owned()));
    if values.next().is_some() { Err(doubt) } else { Ok(parts) }
}
