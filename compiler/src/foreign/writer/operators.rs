//! The operators that take two values. Division is where the languages differ most.

use super::Writer;
use super::helpers::Helper;
use super::values::{Code, Level};
use crate::foreign::tree::{Expression, Operator, Type};
use crate::foreign::{Doubt, Language, Result};

impl Writer<'_> {
    /// `whole` is `left operator right`.
    pub(super) fn operation(
        &mut self,
        whole: &Expression,
        operator: Operator,
        left: &Expression,
        right: &Expression,
    ) -> Result<Code> {
        use Operator::*;
        let doubt = |reason| Err(Doubt::about(whole.span, reason));
        let [is_truth, is_char] = [Type::Truth, Type::Char]
            .map(|it| [left, right].map(|side| self.types.of(side).is(it)));
        let is_python = self.dialect.is(Language::Python);
        if self.as_logic(whole).is_some() && is_python && is_truth != [true, true] {
            return doubt("in Python, `and` and `or` give one of their two values");
        } else if operator.is_comparison() || self.as_logic(whole).is_some() {
            return Ok(Code::factor(self.flag(whole, true)?));
        } else if operator == Divide && self.dialect.has_fractions {
            return doubt("this `/` gives a fraction, and enkel0 has only whole numbers");
        } else if is_python && is_char.contains(&true) && self.dialect.is_pure
            || self.dialect.is(Language::Pascal) && is_char == [true, true]
        {
            return doubt("enkel0 cannot make text while it runs");
        }
        let sides = self.numbers(&[left, right])?;
        let (one, other) = (&sides[0], &sides[1]);
        if self.needs_call(operator, left, right) {
            let arguments = [one.text.clone(), other.text.clone()];
            let name = match operator {
                Power => self.library("pow", whole.span)?,
                ShiftLeft => self.library("shl", whole.span)?,
                ShiftRight => self.library("shr", whole.span)?,
                FloorDivide => self.helper(Helper::FloorDivide),
                _ => self.helper(Helper::FloorRemainder),
            };
            return Ok(self.result_of(&name, &arguments));
        }
        Ok(match operator {
            Add => Code::sum(one, "+", other),
            Subtract => Code::sum(one, "-", other),
            Or | BitOr => Code::sum(one, "or", other),
            BitXor => Code::sum(one, "xor", other),
            Multiply => Code::product(one, "*", other),
            Remainder => Code::product(one, "%", other),
            // In enkel0, a `-` at the start would negate the whole of `-a and b`.
            BitAnd if one.text.starts_with('-') => {
                Code::product(&Code { level: Level::Sum, ..one.clone() }, "and", other)
            }
            And | BitAnd => Code::product(one, "and", other),
            _ => Code::product(one, "/", other),
        })
    }

    /// Whether enkel0 has no operator that gives the same for these operands.
    pub(super) fn needs_call(
        &self,
        operator: Operator,
        left: &Expression,
        right: &Expression,
    ) -> bool {
        let rounds_down = match operator {
            Operator::Power | Operator::ShiftLeft | Operator::ShiftRight => return true,
            Operator::FloorDivide => true,
            Operator::Remainder => self.dialect.is(Language::Python),
            _ => false,
        };
        rounds_down && [left, right].iter().any(|side| self.types.of(side).may_be_negative)
    }
}
