//! Assignments, and the first values of variables and arrays.

use super::Writer;
use crate::foreign::names::MAIN;
use crate::foreign::tree::{Declaration, Expression, ExpressionKind as E, Name, Section};
use crate::foreign::{Doubt, Result};

impl Writer<'_> {
    pub(super) fn first_values(&mut self, declarations: &[Declaration]) -> Result<()> {
        self.ties += 1;
        for Declaration { name, value, section, holds, .. } in declarations {
            let number = self.names.variable(name).ok_or(Doubt::mistake(name.span))?;
            let target = Expression { kind: E::Name(name.clone()), span: name.span };
            match (self.types.section(number), value) {
                _ if *section == Section::Constants
                    && self.names.variables[number].writes.len() != 1 =>
                {
                    return Err(Doubt::mistake(name.span));
                }
                (Section::Constants, _) => {}
                (_, Some(value)) => self.assign(&target, value)?,
                // A `var` in a loop makes a new variable in each round, and those start as 0.
                (Section::Variables, None) if holds.is_none() && !self.jumps.is_empty() => {
                    self.assign(&target, &Expression::number(0, name.span))?;
                }
                (_, None) => {}
            }
        }
        Ok(())
    }

    pub(super) fn assignment(
        &mut self,
        targets: &[Expression],
        values: &[Expression],
    ) -> Result<()> {
        match (targets, values) {
            ([target], [value]) => self.assign(target, value),
            (_, [line]) if self.is_line_of_numbers(line) => {
                targets.iter().try_for_each(|target| self.read_into(target))
            }
            _ if targets.len() == values.len() => self.assign_at_once(targets, values),
            _ => Err(Doubt::mistake(values[0].span)),
        }
    }

    fn assign(&mut self, target: &Expression, value: &Expression) -> Result<()> {
        if let (Some(name), true) = (target.name(), value.is_array()) {
            return self.fill(name, value);
        }
        let (place, value) = match self.as_cell(target) {
            Some((array, indices)) => {
                let (cell, value) = self.cell(array, &indices, Some(value))?;
                (
                    self.as_written(target.span, cell).text,
                    value.map(|it| it.text).unwrap_or_default(),
                )
            }
            None => {
                let value = self.stored(value)?;
                (self.place(target)?, value)
            }
        };
        self.line(format!("{place} is {value}"));
        Ok(())
    }

    /// A variable or a cell, as it stands before `is`. Working it out adds no call.
    pub(super) fn place(&mut self, target: &Expression) -> Result<String> {
        let is_rval = target.name().is_some_and(|name| name.text == "rval");
        if is_rval && self.names.variable_in(target).is_none() {
            self.rval.is_fresh = true;
            return Ok("rval".to_owned());
        }
        let is_place = matches!(target.kind, E::Pointee(_))
            || self.as_cell(target).is_some()
            || self.names.variable_in(target).is_some();
        if !is_place || self.has_effect(target) {
            return Err(Doubt::mistake(target.span));
        }
        Ok(self.value(target)?.text)
    }

    /// `a, b = b, a + b`: all the values are worked out before any target gets its own.
    fn assign_at_once(&mut self, targets: &[Expression], values: &[Expression]) -> Result<()> {
        let mut texts = Vec::new();
        for (index, value) in values.iter().enumerate() {
            let text = self.stored(value)?;
            let is_literal = matches!(value.kind, E::Number(_) | E::Truth(_) | E::Char(_));
            // The first target is the first to change, and the last value the last to be worked out.
            let is_safe = is_literal || index == 0 && !values.iter().any(|it| self.has_effect(it));
            texts.push(if is_safe { text } else { self.save("value", &text) });
        }
        for (target, text) in targets.iter().zip(texts) {
            let place = self.place(target)?;
            self.line(format!("{place} is {text}"));
        }
        Ok(())
    }

    /// Gives the cells of the array `name` the values of a new array.
    fn fill(&mut self, name: &Name, array: &Expression) -> Result<()> {
        let number = self.names.variable(name).ok_or(Doubt::mistake(name.span))?;
        let (variable, spelling) = (&self.names.variables[number], self.spelling(number, name));
        let (own, new) = (self.types.variables[number].shape, self.types.of(array).shape);
        let is_used = |part: &Expression| self.names.variable_in(part) == Some(number);
        let fits = own.zip(new).is_some_and(|(own, new)| {
            own.columns == new.columns && !own.is_offset && own.rows >= new.rows
        });
        let cells = own
            .and_then(|shape| shape.cells())
            .filter(|_| fits && !variable.is_parameter && !array.has(&is_used));
        let cells = cells.ok_or(Doubt::about(
            array.span,
            "the size of an enkel0 array is fixed before the run",
        ))?;
        self.ties += 1;

        let is_still_zero =
            variable.writes.len() == 1 && self.frame.number == MAIN && self.jumps.is_empty();
        let mut values = Vec::new();
        let rest = match &array.kind {
            E::Filled { value, .. } => self.value(value)?.text,
            _ => {
                cells_of(array, &mut values);
                "0".to_owned()
            }
        };
        if values.len() < cells as usize && !(is_still_zero && rest == "0") {
            let fill = self.library("fill", array.span)?;
            self.line(format!("call {fill}[{spelling}, {cells}, {rest}]"));
        }
        for (index, value) in values.into_iter().enumerate() {
            let value = self.value(value)?.text;
            self.line(format!("{spelling}.{index} is {value}"));
        }
        Ok(())
    }
}

/// The values in `list`, row by row.
fn cells_of<'e>(list: &'e Expression, values: &mut Vec<&'e Expression>) {
    match &list.kind {
        E::List(items) => items.iter().for_each(|item| cells_of(item, values)),
        _ => values.push(list),
    }
}
