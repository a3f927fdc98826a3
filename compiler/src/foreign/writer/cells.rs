//! Arrays and their cells: `a[i]`, `a(i)`, `a[-1]` and `table[row][column]`.

use super::Writer;
use super::values::Code;
use crate::foreign::builtins;
use crate::foreign::tree::{Expression, ExpressionKind as E, Section, Type};
use crate::foreign::{Doubt, Language, Result};

impl Writer<'_> {
    /// The array and the indices, if `expression` is a cell in any spelling.
    pub(super) fn as_cell<'e>(
        &self,
        expression: &'e Expression,
    ) -> Option<(&'e Expression, Vec<&'e Expression>)> {
        let (array, more) = match &expression.kind {
            E::Dot(array, index) if builtins::of(expression, self.names).is_none() => {
                (&**array, vec![&**index])
            }
            E::Apply(apply) if builtins::called(apply, self.names).is_none() && !apply.has_call => {
                (&apply.callee, apply.arguments.iter().collect())
            }
            _ => return None,
        };
        let is_named =
            array.name().is_some_and(|it| it.text == "rval" || self.names.variable(it).is_some());
        let (array, indices) = if is_named { (array, Vec::new()) } else { self.as_cell(array)? };
        Some((array, [indices, more].concat()))
    }

    /// A cell of `array`, and the value that is to be `stored` in it, if any.
    pub(super) fn cell(
        &mut self,
        array: &Expression,
        indices: &[&Expression],
        stored: Option<&Expression>,
    ) -> Result<(Code, Option<Code>)> {
        let facts = self.types.of(array);
        let doubt = |reason| Err(Doubt::about(array.span, reason));
        let is_bracketed =
            !self.page.source.text()[array.span.range().end..].trim_start().starts_with('.');
        let is_parameter =
            self.names.variable_in(array).is_some_and(|it| self.names.variables[it].is_parameter);
        if facts.is(Type::Text)
            && !matches!(self.dialect.language, None | Some(Language::Pl0))
            && (stored.is_some() || self.dialect.is(Language::Pascal))
        {
            return doubt("the cells of a text are not the same in enkel0");
        } else if is_bracketed && facts.shape.is_none() && !facts.is(Type::Text) && !is_parameter {
            return Err(Doubt::mistake(array.span));
        }
        // Python works out the value before the index; the others the other way round.
        let value_first = stored.filter(|_| self.dialect.is(Language::Python));
        let value_last = stored.filter(|_| value_first.is_none());
        let all: Vec<_> =
            value_first.into_iter().chain(indices.iter().copied()).chain(value_last).collect();
        let mut codes = self.values(&all)?;
        let stored =
            stored.map(|_| codes.remove(if value_first.is_some() { 0 } else { indices.len() }));

        let columns = facts.shape.and_then(|shape| shape.columns);
        let index = match (&codes[..], columns) {
            ([index], None) => match indices[0].kind {
                E::Negate(_) if self.dialect.is(Language::Python) || is_bracketed => {
                    let back = self
                        .types
                        .constant(indices[0])
                        .filter(|it| *it < 0 && facts.shape.is_some());
                    let Some(back) = back else {
                        return doubt("a negative index may count from the end");
                    };
                    Code::sum(&self.length(array)?, "-", &Code::number(-back))
                }
                _ => index.clone(),
            },
            ([row, column], Some(columns)) => {
                Code::sum(&Code::product(row, "*", &Code::number(columns)), "+", column)
            }
            _ => return Err(Doubt::mistake(array.span)),
        };
        Ok((Code::factor(format!("{}.{}", self.value(array)?.text, index.as_index())), stored))
    }

    /// `value`, where it is kept in a variable or returned.
    pub(super) fn stored(&mut self, value: &Expression) -> Result<String> {
        let array = self.names.variable_in(value).filter(|_| self.types.of(value).shape.is_some());
        let declaration = array.and_then(|it| self.names.variables[it].declaration);
        let is_enkel0 = declaration.is_some_and(|it| it.section == Section::Arrays)
            || self.dialect.language.is_none();
        if array.is_some() && !is_enkel0 {
            return Err(Doubt::about(value.span, "enkel0 would share this array, and not copy it"));
        }
        Ok(self.value(value)?.text)
    }
}
