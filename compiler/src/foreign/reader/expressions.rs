//! The rules for expressions, by precedence climbing.

use enkel_source::Span;

use super::Reader;
use super::operands::applied;
use super::statements::repeated;
use crate::foreign::scanner::Kind;
use crate::foreign::tree::{Expression, ExpressionKind as E, Name, Operator};
use crate::foreign::{Doubt, Language, Result};

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SUM: u8 = 9;
const SIGN: u8 = 11;
const COMPARISONS: &str = "= == === is # != <> < <= > >=";

/// How each operator is spelt, and how tightly it binds.
#[rustfmt::skip]
const OPERATORS: &[(&str, u8, Operator)] = {
    use Operator::*;
    &[
        ("||", 1, OrElse), ("&&", 2, AndThen),
        ("= == === is", COMPARISON, Equal), ("# != <>", COMPARISON, NotEqual),
        ("<", COMPARISON, Less), ("<=", COMPARISON, LessEqual),
        (">", COMPARISON, Greater), (">=", COMPARISON, GreaterEqual),
        ("|", 5, BitOr), ("^", 6, BitXor), ("&", 7, BitAnd),
        ("<<", 8, ShiftLeft), (">>", 8, ShiftRight),
        ("+", SUM, Add), ("-", SUM, Subtract), ("or", SUM, Or), ("xor", SUM, BitXor),
        ("*", 10, Multiply), ("/", 10, Divide), ("div", 10, WholeDivide), ("//", 10, FloorDivide),
        ("% mod", 10, Remainder), ("and", 10, And), ("shl", 10, ShiftLeft), ("shr", 10, ShiftRight),
        ("**", 12, Power),
    ]
};

impl Reader<'_> {
    /// `operations [ "?" expression ":" expression | "if" operations "else" expression ]`
    pub(super) fn expression(&mut self) -> Result<Expression> {
        let words_are_logical = self.words_are_logical;
        self.words_are_logical = self.are_words_logical();
        let expression = self.nested(|reader| {
            let first = reader.operations(0)?;
            let start = first.span;
            let (condition, chosen) = if reader.sees_on_line("?") {
                reader.advance();
                (first, reader.expression()?)
            } else if reader.sees_on_line("if") && reader.has_else() {
                reader.advance();
                (reader.expression()?, first)
            } else {
                return Ok(first);
            };
            reader.expect(": else")?;
            let kind = E::Choice([condition, chosen, reader.expression()?].into());
            Ok(Expression { kind, span: reader.since(start) })
        });
        self.words_are_logical = words_are_logical;
        expression
    }

    /// Whether this `if` is Python's `a if c else b`.
    fn has_else(&self) -> bool {
        let mut rest = (1..100).map(|count| self.ahead(count));
        let end = rest.find(|it| it.starts_line || it.is("else then ; : if"));
        end.is_some_and(|it| it.is("else") && !it.starts_line)
    }

    /// Whether the expression ahead has `and` and `or` as Python has them, looser than comparisons.
    /// Those of enkel0 bind tighter, which makes sense for a mask, as in `n and 1 = 0`.
    fn are_words_logical(&self) -> bool {
        if self.dialect.is_pure {
            return self.dialect.is(Language::Python);
        }
        let (mut depth, mut comparisons, mut are_masks) = (0, 0, true);
        for (count, token) in (0..200).map(|count| (count, self.ahead(count))) {
            depth += i32::from(token.is("( [")) - i32::from(token.is(") ]"));
            let is_on_new_line = count > 0
                && token.starts_line
                && !token.is("and or")
                && !self.ahead(count - 1).is("and or");
            if depth < 0
                || depth == 0 && (token.is("; then do : , begin { else end") || is_on_new_line)
            {
                break;
            }
            comparisons += usize::from(depth == 0 && token.is(COMPARISONS) || token.is("not"));
            are_masks &= !token.is("and or") || self.ahead(count + 1).kind == Kind::Number;
        }
        comparisons > 1 || !are_masks && self.dialect.is_surely(Language::Python)
    }

    /// Operands, with the operators between them that bind at least as tightly as `loosest`.
    fn operations(&mut self, loosest: u8) -> Result<Expression> {
        let mut left = self.prefixed()?;
        // The right side of the comparison before, as in `1 < x < 3`.
        let mut middle: Option<Expression> = None;
        while let Some((level, mut operator)) = self.operator().filter(|it| it.0 >= loosest) {
            self.deepen()?;
            let sign = self.advance();
            if sign.is("is") && self.accept("not") {
                operator = Operator::NotEqual;
            }
            let tighter = if operator == Operator::Power { SIGN } else { level + 1 };
            let right = self.nested(|reader| reader.operations(tighter))?;
            self.doubt_sign(operator, sign.span, &left, &right);
            left = match middle.take().filter(|_| level == COMPARISON) {
                Some(_) if !self.dialect.heeds_margins() => return Err(Doubt::mistake(sign.span)),
                Some(shared) => {
                    let second = Expression::binary(operator, repeated(&shared)?, right.clone());
                    Expression::binary(Operator::AndThen, left, second)
                }
                None if level == COMPARISON => Expression::binary(operator, left, right.clone()),
                None => {
                    left = operation(operator, left, right);
                    continue;
                }
            };
            middle = Some(right);
        }
        Ok(left)
    }

    /// The operator that comes next, and how tightly it binds.
    fn operator(&self) -> Option<(u8, Operator)> {
        let token = self.peek();
        // At the start of a line, `*p = 1` is the next statement.
        if token.starts_line && token.is("*") && self.ahead(2).is("= is") {
            return None;
        }
        match &*token.key {
            "or" if self.words_are_logical => Some((1, Operator::OrElse)),
            "and" if self.words_are_logical => Some((2, Operator::AndThen)),
            _ => OPERATORS.iter().find(|it| token.is(it.0)).map(|it| (it.1, it.2)),
        }
    }

    /// Notes where the languages disagree on an operator.
    fn doubt_sign(
        &mut self,
        operator: Operator,
        span: Span,
        left: &Expression,
        right: &Expression,
    ) {
        use Operator::{And, BitAnd, BitOr, BitXor, Or};
        let is_on_bits =
            |side: &Expression| matches!(side.kind, E::Binary(BitAnd | BitOr | BitXor, ..));
        let is_unmasked = |side: &Expression| matches!(&side.kind, E::Binary(And | Or, _, mask) if !matches!(mask.kind, E::Number(_)));
        let reason = if self.source.slice(span) == "^" && !self.dialect.is_pure {
            "`^` may be a power, or an exclusive or"
        } else if !operator.is_comparison() {
            return;
        } else if self.dialect.is_like_c() && (is_on_bits(left) || is_on_bits(right)) {
            "in C and Java, a comparison binds tighter than `&`, `|` and `^`"
        } else if !self.dialect.is_pure && (is_unmasked(left) || is_unmasked(right)) {
            "`and` and `or` may work on bits here, or join two conditions"
        } else {
            return;
        };
        self.doubts.push(Doubt::about(span, reason));
    }

    /// `{ "-" | "not" | "odd" | ... } operand`
    pub(super) fn prefixed(&mut self) -> Result<Expression> {
        let first = self.peek();
        let is_before_value = !matches!(self.ahead(1).kind, Kind::End)
            && (self.ahead(1).is("( - !")
                || self.ahead(1).kind != Kind::Sign && !self.ahead(1).is(super::KEYWORDS));
        let level = match &*first.key {
            "not" if is_before_value && !self.dialect.is_purely(Language::Pascal) => NOT,
            "odd"
                if is_before_value
                    && (!self.ahead(1).is("(") || self.dialect.is_purely(Language::Pl0)) =>
            {
                SUM
            }
            "not" if is_before_value => SIGN,
            "+" if self.dialect.is_pure => SIGN,
            "-" | "!" | "~" | "&" => SIGN,
            _ => return self.operand(),
        };
        self.advance();
        let operand = self.nested(|reader| reader.operations(level))?;
        let span = self.since(first.span);
        let kind = match &*first.key {
            "-" => E::Negate(operand.into()),
            "+" => operand.kind,
            "&" => E::Address(operand.into()),
            "~" => {
                E::Binary(Operator::Subtract, Expression::number(-1, span).into(), operand.into())
            }
            "odd" => applied(Name { text: first.text.into(), span: first.span }, operand),
            _ => E::Not(operand.into()),
        };
        Ok(Expression { kind, span })
    }
}

/// `left operator right`, where `[0] * n` is an array.
fn operation(operator: Operator, left: Expression, right: Expression) -> Expression {
    match &left.kind {
        E::List(items) if operator == Operator::Multiply && items.len() == 1 => {
            let span = left.span.to(right.span);
            Expression {
                kind: E::Filled { value: items[0].clone().into(), sizes: vec![right] },
                span,
            }
        }
        _ => Expression::binary(operator, left, right),
    }
}
