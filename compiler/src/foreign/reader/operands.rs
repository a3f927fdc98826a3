//! The rules for operands: calls, cells, casts, `++` and `--`.

use super::Reader;
use super::declarations::is_type;
use super::statements::repeated;
use crate::foreign::Result;
use crate::foreign::scanner::Kind;
use crate::foreign::tree::{Apply, Brackets, Expression, ExpressionKind as E, Name, Operator};

impl Reader<'_> {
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

/// `name(argument)`
pub(super) fn applied(name: Name, argument: Expression) -> E {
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
