//! The rule for the smallest expressions: names, numbers, text, lists and parentheses.

use enkel_source::Span;

use super::Reader;
use crate::foreign::scanner::{Kind, Token, scan};
use crate::foreign::tree::{Expression, ExpressionKind as E, Operator, Type};
use crate::foreign::{Dialect, Doubt, Language, Result};

impl Reader<'_> {
    pub(super) fn primary(&mut self) -> Result<Expression> {
        let first = self.peek();
        let kind = match (first.kind, &*first.key) {
            (Kind::Number, _) => self.number()?,
            (Kind::Quoted, _) if first.text.starts_with('f') => self.format_string()?,
            (Kind::Quoted, _) => self.quoted()?,
            (_, "true" | "false") => E::Truth(self.advance().is("true")),
            (_, "(") => self.parenthesised()?,
            (_, "[" | "{") => self.list_of_values()?,
            (_, "new") if self.is_name(self.ahead(1)) => self.new_array()?,
            _ => E::Name(self.name()?),
        };
        Ok(Expression { kind, span: self.since(first.span) })
    }

    fn number(&mut self) -> Result<E> {
        let digits = self.peek().text.replace('_', "");
        let value = match digits.split_at_checked(2) {
            Some(("0x" | "0X", digits)) => i32::from_str_radix(digits, 16),
            Some(("0b", digits)) => i32::from_str_radix(digits, 2),
            _ if digits.starts_with('0') && self.dialect.is_pure && self.dialect.is_like_c() => {
                i32::from_str_radix(&digits, 8)
            }
            _ => digits.parse(),
        };
        let value = value.or_else(|_| match self.dialect.is_pure {
            true => self.refuse("enkel0 has only whole numbers of 32 bits"),
            false => self.stuck(),
        })?;
        self.advance();
        Ok(E::Number(value))
    }

    /// One byte between single quotes is a char. All else is text.
    fn quoted(&mut self) -> Result<E> {
        let token = self.advance();
        let text = self.unescaped(inside_quotes(token, 0)?, token)?;
        Ok(match text.as_bytes() {
            &[byte] if token.text.starts_with('\'') => E::Char(byte),
            _ => E::Text(text),
        })
    }

    /// What a stretch of the literal `token` stands for.
    fn unescaped(&self, stretch: Span, token: &Token) -> Result<String> {
        let mut text = String::new();
        let mut characters = self.source.slice(stretch).chars();
        while let Some(character) = characters.next() {
            text.push(match character {
                '\\' if !self.dialect.is_purely(Language::Pascal) => match characters.next() {
                    Some('n') => '\n',
                    Some('r') => '\r',
                    Some('t') => '\t',
                    Some('0') if !characters.as_str().starts_with(char::is_numeric) => '\0',
                    Some(plain @ ('\\' | '\'' | '"')) => plain,
                    _ => return Err(Doubt::mistake(token.span)),
                },
                '\'' if token.text.starts_with('\'') => characters.next().unwrap_or(character),
                _ => character,
            });
        }
        Ok(text)
    }

    /// `f"text {value} text {value:width}"`
    fn format_string(&mut self) -> Result<E> {
        let token = self.advance();
        let (mut rest, mut parts) = (inside_quotes(token, 1)?, Vec::new());
        loop {
            let text = self.source.slice(rest);
            let offset = |at: usize| rest.start + at as u32;
            let before = Span { start: rest.start, end: text.find('{').map_or(rest.end, offset) };
            let kind = E::Text(self.unescaped(before, token)?);
            parts.push(Expression { kind, span: before });
            let close = text.find('}').map(offset);
            let Some(close) = close.filter(|&close| close > before.end) else {
                let is_over = before == rest && close.is_none();
                return if is_over {
                    Ok(E::Format(parts))
                } else {
                    Err(Doubt::mistake(token.span))
                };
            };
            parts.push(self.hole(Span { start: before.end + 1, end: close })?);
            rest.start = close + 1;
        }
    }

    /// What stands between the braces of an f-string.
    fn hole(&self, span: Span) -> Result<Expression> {
        let tokens = scan(
            self.source,
            span,
            Dialect { language: Some(Language::Python), is_pure: true, ..self.dialect },
        )
        .tokens;
        let mut reader =
            Reader { depth: self.depth, ..Reader::new(self.source, &tokens, self.dialect) };
        let mut value = reader.expression()?;
        if reader.accept(":") {
            let format = self.source.slice(Span { start: reader.peek().span.start, end: span.end });
            let width = format.trim_start_matches('>').trim_end_matches('d');
            let width =
                width.parse().ok().filter(|_| width.starts_with(|it| ('1'..='9').contains(&it)));
            let Some(width) = width else { return reader.refuse("enkel0 has no such format") };
            value = Expression { kind: E::Padded(value.into(), width), span };
        } else if reader.peek().kind != Kind::End {
            return reader.stuck();
        }
        reader.doubts.first().map_or(Ok(value), |&doubt| Err(doubt))
    }

    /// `"(" expression ")"`, or C's `(c = getchar()) != EOF`.
    fn parenthesised(&mut self) -> Result<E> {
        self.advance();
        let is_store = self.is_name(self.peek()) && self.ahead(1).is("= is");
        let inner = self.expression()?;
        self.expect(")")?;
        let is_compared = self.sees("== != # < <= > >=") && self.dialect.is_like_c();
        let is_pure_c = self.dialect.is_pure && self.dialect.is_like_c();
        Ok(E::Parenthesised(Box::new(match inner.kind {
            E::Binary(operator, target, value) if is_store && (is_compared || is_pure_c) => {
                if operator != Operator::Equal || !is_compared {
                    return Err(Doubt::about(inner.span, "this may assign, or compare"));
                }
                Expression { kind: E::Store(target, value), span: inner.span }
            }
            _ => inner,
        })))
    }

    /// `"[" [ expression { "," expression } ] "]"`, or the same in braces.
    fn list_of_values(&mut self) -> Result<E> {
        let closer = if self.advance().is("[") { "]" } else { "}" };
        if self.sees(closer) {
            return self.refuse("an enkel0 array cannot grow");
        }
        let values = self.list(Reader::expression)?;
        self.expect(closer)?;
        Ok(E::List(values))
    }

    /// `"new" type { "[" size "]" } [ list ]`. A `Scanner` is only read past.
    fn new_array(&mut self) -> Result<E> {
        let keyword = self.advance();
        let is_truth = self.type_name()? == Some(Type::Truth);
        if self.sees("{") {
            return self.list_of_values();
        }
        let mut sizes = Vec::new();
        while self.sees_on_line("[ (") {
            sizes.append(&mut self.arguments()?);
        }
        let zero = if is_truth { E::Truth(false) } else { E::Number(0) };
        Ok(E::Filled { value: Expression { kind: zero, span: keyword.span }.into(), sizes })
    }
}

/// The text between the quotes of `token`, the first of which is at this `offset`.
fn inside_quotes(token: &Token, offset: usize) -> Result<Span> {
    let (quote, rest) = token.text[offset..].split_at(1);
    let inside = Span { start: token.span.start + offset as u32 + 1, end: token.span.end - 1 };
    if rest.ends_with(quote) { Ok(inside) } else { Err(Doubt::mistake(token.span)) }
}
