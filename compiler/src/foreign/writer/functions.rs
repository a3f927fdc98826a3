//! Calls that stand for a value, and the functions that other languages have built in.

use enkel_source::Span;

use super::Writer;
use super::values::Code;
use crate::foreign::builtins::Builtin;
use crate::foreign::tree::{Brackets, Expression, ExpressionKind as E, Operator, Type};
use crate::foreign::{Doubt, Language, Result};

impl Writer<'_> {
    pub(super) fn call_for_value(&mut self, whole: &Expression) -> Result<Code> {
        use Builtin::*;
        let call = self.as_call(whole);
        if self.own_call(&call)? {
            return Ok(self.added_call());
        }
        let receiver = match &call.callee.kind {
            E::Dot(receiver, _) if self.names.variable_in(receiver).is_some() => Some(&**receiver),
            _ => None,
        };
        let arguments: Vec<&Expression> =
            receiver.into_iter().chain(call.arguments.iter().copied()).collect();
        Ok(match (call.builtin.ok_or(Doubt::mistake(call.span))?, &arguments[..]) {
            (Constant(value), []) => Code::number(value),
            (Read, []) => self.read_number(call.span)?,
            (Input, _) if !self.dialect.is_pure => self.prompted_number(&call)?,
            (Input, _) => {
                return Err(Doubt::about(call.span, "enkel0 reads numbers and bytes, not text"));
            }
            (Int, [value]) => self.whole_number(value)?,
            (Ord | Chr, [value]) => self.numbers(&[value])?.remove(0),
            (Step(step), [value]) => {
                Code::sum(&self.value(value)?, if step > 0 { "+" } else { "-" }, &Code::number(1))
            }
            (Odd, [_]) => Code::factor(self.flag(whole, true)?),
            (Square, [value]) => {
                let mut code = self.value(value)?;
                if value.name().is_none() {
                    code = Code::factor(self.save("value", &code.text));
                }
                Code::product(&code, "*", &code)
            }
            (Length, [array]) => self.length(array)?,
            (Library(name @ ("sum" | "sort" | "reverse")), [array])
                if self.types.of(array).shape.is_some_and(|it| it.columns.is_none()) =>
            {
                let arguments = [self.value(array)?.text, self.length(array)?.text];
                self.library_result(name, &arguments, call.span)?
            }
            (Library(name), _) if call.brackets != Brackets::None || name == "nl" => {
                self.library_call(name, &arguments, call.span)?
            }
            (Real(_), _) => {
                return Err(Doubt::about(
                    call.span,
                    "this gives a fraction, and enkel0 has only whole numbers",
                ));
            }
            _ => return Err(Doubt::mistake(call.span)),
        })
    }

    /// `int(value)`
    fn whole_number(&mut self, value: &Expression) -> Result<Code> {
        let call = self.as_call(value.bare());
        match (&value.bare().kind, call.builtin) {
            (E::Binary(Operator::Divide, left, right), _) => {
                let sides = self.numbers(&[left, right])?;
                Ok(Code::product(&sides[0], "/", &sides[1]))
            }
            (_, Some(Builtin::Input)) => self.prompted_number(&call),
            (_, Some(Builtin::Real(name))) => self.library_call(name, &call.arguments, call.span),
            _ if self.dialect.is(Language::Python) && self.types.of(value).is(Type::Char) => {
                Ok(Code::sum(&self.value(value)?, "-", &Code::factor("'0'")))
            }
            _ => Ok(self.numbers(&[value])?.remove(0)),
        }
    }

    /// The number that `value` asks about, if it is `odd number`.
    pub(super) fn as_odd<'e>(&self, value: &'e Expression) -> Option<&'e Expression> {
        let call = self.as_call(value);
        let [number] = call.arguments[..] else { return None };
        (call.builtin == Some(Builtin::Odd)).then_some(number)
    }

    pub(super) fn length(&mut self, array: &Expression) -> Result<Code> {
        let facts = self.types.of(array);
        if facts.is(Type::Text) {
            return self.library_call("strlen", &[array], array.span);
        }
        let rows = facts.shape.filter(|shape| !shape.is_offset).and_then(|shape| shape.rows);
        let rows = rows.filter(|_| self.names.variable_in(array).is_some());
        Ok(Code::number(rows.ok_or(Doubt::about(array.span, "an enkel0 array keeps no length"))?))
    }

    fn library_call(&mut self, name: &str, arguments: &[&Expression], span: Span) -> Result<Code> {
        let codes = if name == "strlen"
            || arguments.len() > 1 && matches!(name, "sum" | "sort" | "reverse")
        {
            self.values(arguments)?
        } else {
            self.numbers(arguments)?
        };
        let mut texts: Vec<String> = codes.into_iter().map(|it| it.text).collect();
        // `max(a, b, c)` is `max(max(a, b), c)`.
        while texts.len() > 2
            && matches!(name, "min" | "max")
            && !arguments.iter().any(|it| self.has_effect(it))
        {
            let pair: Vec<String> = texts.drain(..2).collect();
            texts.insert(0, self.library_result(name, &pair, span)?.text);
        }
        self.library_result(name, &texts, span)
    }
}
