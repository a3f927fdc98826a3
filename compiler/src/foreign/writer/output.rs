//! Output. enkel0 writes one value at a time, and has a different statement for each type.

use enkel_source::Span;

use super::Writer;
use super::calls::Call;
use super::formats::{Part, formatted, literal_text};
use super::helpers::Helper;
use super::values::quoted;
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
        let has_format =
            values.len() > 1 && first_text.as_ref().is_some_and(|it| it.contains("%d"));
        let ends_line = match builtin {
            Builtin::Print if self.ends_line_twice(call, &values) => {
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
            Builtin::Print if self.ends_line_twice(call, &[value]) => return Ok(false),
            Builtin::Print => {
                let is_number = !facts.is(Type::Char)
                    && !facts.is(Type::Truth)
                    && !facts.is_mixed
                    && facts.shape.is_none();
                ("print", is_number || !is_foreign && !facts.is(Type::Truth))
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

    /// Whether someone who is used to `printf` ends the text of a `print` with `\n`.
    fn ends_line_twice(&self, call: &Call, values: &[&Expression]) -> bool {
        let text = values.first().and_then(|first| literal_text(first));
        let is_format = self.dialect.is(Language::C)
            || call.arguments.len() > 1 && text.as_ref().is_some_and(|it| it.contains("%d"));
        is_format && text.is_some_and(|text| text.ends_with('\n'))
    }

    /// PL/0's `write` ends the line, and Pascal's does not.
    fn does_write_end_line(&self, call: &Call, values: &[&Expression]) -> Result<bool> {
        let has_text = values
            .iter()
            .any(|it| self.types.of(it).is(Type::Text) || self.types.of(it).is(Type::Char));
        if call.callee.name().is_none()
            || self.dialect.has_writeln
            || self.dialect.is_purely(Language::Pascal)
        {
            Ok(false)
        } else if self.dialect.is(Language::Pl0) && !has_text && !call.has_call {
            Ok(true)
        } else if self.dialect.is(Language::Pascal) && call.brackets == Brackets::Round
            || has_text && !self.dialect.is(Language::Pl0)
        {
            Ok(false)
        } else {
            Err(Doubt::about(call.span, "`write` ends the line in PL/0, and does not in Pascal"))
        }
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
        let is_pl0_list = self.dialect.is(Language::Pl0)
            && !self.dialect.has_writeln
            && values.iter().all(|it| literal_text(it).is_none());
        let may_be_python = self.dialect.language.is_none() && call.brackets == Brackets::Round;
        Ok(match builtin {
            _ if values.len() < 2 => "",
            Builtin::Write if is_pl0_list => "\n",
            Builtin::Write | Builtin::WriteLine => "",
            Builtin::Print if self.dialect.is(Language::Python) => " ",
            _ if apart + 1 == values.len() => "",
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

    /// Writes a text, with no line end.
    pub(super) fn write_text(&mut self, text: &Expression) -> Result<()> {
        let mut parts = Vec::new();
        self.parts(text, &mut parts)?;
        self.write_parts(parts, text.span)
    }

    fn write_parts(&mut self, parts: Vec<Part>, span: Span) -> Result<()> {
        // Pascal writes each value before it works out the next. The others work out all first.
        let is_in_turn = self.dialect.is_like_pascal();
        let values = parts.iter().filter_map(|part| match part {
            Part::Value { value, .. } | Part::Repeated { count: value, .. } => Some(*value),
            Part::Text(_) => None,
        });
        let values: Vec<&Expression> = values.filter(|_| !is_in_turn).collect();
        let mut codes = self.values(&values)?.into_iter();

        // Text is held back, so that neighbours and the line end share a statement.
        let (mut text, mut parts) = (
            String::new(),
            parts
                .into_iter()
                .filter(|it| !matches!(it, Part::Text(text) if text.is_empty()))
                .peekable(),
        );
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
