//! The rules for expressions, by precedence climbing.

use enkel_source::Span;

use super::Reader;
use super::declarations::is_type;
use super::statements::repeated;
use crate::foreign::scanner::Kind;
use crate::foreign::tree::{Apply, Brackets, Expression, ExpressionKind as E, Name, Operator};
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
            } else if reader.sees_on_line("if")
                && reader.previous().span.end == start.end
                && reader.has_else()
            {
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
    /// Those of enkel0 bind tighter, which makes sense only for a mask, as in `n and 1 = 0`.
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
            comparisons += usize::from(depth == 0 && token.is(COMPARISONS));
            are_masks &= !token.is("and or") || self.ahead(count + 1).kind == Kind::Number;
        }
        comparisons > 1
            || !are_masks
                && (comparisons == 1 && self.dialect.language.is_some()
                    || self.dialect.is(Language::Python))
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
    fn prefixed(&mut self) -> Result<Expression> {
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
            "-" | "+" | "!" | "~" | "&" => SIGN,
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

    /// `[ "call" | "++" | "--" | "*" ] primary { arguments | "." primary | "++" | "--" }`
    pub(super) fn operand(&mut self) -> Result<Expression> {
        self.nested(|reader| {
            let first = reader.peek();
            if reader.accept("++ --") {
                return stepped(reader.operand()?, first.text, false);
            } else if reader.accept("*") {
                let kind = E::Pointee(reader.operand()?.into());
                return Ok(Expression { kind, span: reader.since(first.span) });
            } else if reader.sees("(") && is_type(reader.ahead(1)) && reader.ahead(2).is(")") {
                return reader.cast();
            }
            let has_call = reader.accept("call");
            let callee = if has_call { reader.callee()? } else { reader.primary()? };
            let mut operand = reader.suffixes(callee)?;
            if has_call && !matches!(operand.kind, E::Apply(_)) {
                let apply = Apply {
                    callee: operand,
                    arguments: Vec::new(),
                    brackets: Brackets::None,
                    has_call,
                };
                operand = Expression { kind: E::Apply(apply.into()), span: first.span };
            } else if let E::Apply(apply) = &mut operand.kind {
                apply.has_call = has_call;
            }
            Ok(Expression { span: reader.since(first.span), ..operand })
        })
    }

    fn callee(&mut self) -> Result<Expression> {
        let name = self.name()?;
        Ok(Expression { span: name.span, kind: E::Name(name) })
    }

    /// `"(" type ")" operand`, which is read as a call of the type.
    fn cast(&mut self) -> Result<Expression> {
        let (open, word) = (self.advance(), self.peek());
        self.type_name()?;
        self.expect(")")?;
        let kind = applied(Name { text: word.text.into(), span: word.span }, self.prefixed()?);
        Ok(Expression { kind, span: self.since(open.span) })
    }

    fn suffixes(&mut self, mut operand: Expression) -> Result<Expression> {
        let start = operand.span;
        while matches!(operand.kind, E::Name(_) | E::Dot(..) | E::Apply(_)) {
            let next = self.ahead(1);
            let kind = if self.sees_on_line("( [") {
                let brackets = if self.sees("(") { Brackets::Round } else { Brackets::Square };
                let arguments = self.arguments()?;
                E::Apply(Apply { callee: operand, arguments, brackets, has_call: false }.into())
            } else if self.sees(".") && next.is("[") {
                self.advance();
                continue;
            } else if self.sees(".")
                && (self.is_name(next) || next.kind == Kind::Number || next.is("("))
            {
                self.advance();
                E::Dot(operand.into(), self.primary()?.into())
            } else if self.sees_on_line("++ --") {
                return stepped(operand, self.advance().text, true);
            } else {
                break;
            };
            self.deepen()?;
            operand = Expression { kind, span: self.since(start) };
        }
        Ok(operand)
    }

    /// `"(" [ argument { "," argument } ] ")"`, or the same in square brackets.
    pub(super) fn arguments(&mut self) -> Result<Vec<Expression>> {
        let closer = if self.advance().is("(") { ")" } else { "]" };
        let arguments = if self.sees(closer) { Vec::new() } else { self.list(Reader::argument)? };
        self.expect(closer)?;
        Ok(arguments)
    }

    /// `[ ( "end" | "sep" ) "=" ] expression [ ":" number ]`
    fn argument(&mut self) -> Result<Expression> {
        let first = self.peek();
        let kind = if matches!(first.text, "end" | "sep") && self.ahead(1).is("= is") {
            self.at += 2;
            E::Named(first.text.to_owned(), self.expression()?.into())
        } else {
            let value = self.expression()?;
            if !self.accept(":") {
                return Ok(value);
            }
            let E::Number(width) = self.primary()?.kind else { return self.stuck() };
            E::Padded(value.into(), width)
        };
        Ok(Expression { kind, span: self.since(first.span) })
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

fn applied(name: Name, argument: Expression) -> E {
    let callee = Expression { span: name.span, kind: E::Name(name) };
    E::Apply(
        Apply { callee, arguments: vec![argument], brackets: Brackets::Round, has_call: false }
            .into(),
    )
}

/// `++i` is `(i = i + 1)`, and `i++` is `(i = i + 1) - 1`.
fn stepped(target: Expression, sign: &str, is_after: bool) -> Result<Expression> {
    let (span, one) = (target.span, Expression::number(1, target.span));
    let (step, back) = match sign {
        "++" => (Operator::Add, Operator::Subtract),
        _ => (Operator::Subtract, Operator::Add),
    };
    let value = Expression::binary(step, repeated(&target)?, one.clone());
    let store = Expression { kind: E::Store(target.into(), value.into()), span };
    Ok(if is_after { Expression::binary(back, store, one) } else { store })
}
