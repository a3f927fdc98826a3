//! The rules for constants, arrays and variables, with a type before the name, after it, or none.

use super::Reader;
use super::statements::ASSIGNS;
use crate::foreign::Result;
use crate::foreign::scanner::{Kind, Token};
use crate::foreign::tree::{
    Declaration, Expression, ExpressionKind, Operator, Passing, Section, StatementKind, Type,
};

pub(super) const MODIFIERS: &str = "public private static final";
/// The types that enkel0 can stand in for.
const TYPES: &[(&str, Option<Type>)] = &[
    ("int integer longint", Some(Type::Number)),
    ("bool boolean", Some(Type::Truth)),
    ("char", Some(Type::Char)),
    ("string str", Some(Type::Text)),
    ("void scanner list", None),
];
const OTHER_TYPES: &str = "long short byte unsigned int64 word cardinal float double real";

impl Reader<'_> {
    pub(super) fn sees_type(&self) -> bool {
        is_type(self.peek()) && self.is_after_type(1)
    }

    /// Whether the token `count` places on can follow a type, as in `int x`, `int *p` or `int[] a`.
    pub(super) fn is_after_type(&self, count: usize) -> bool {
        let next = self.ahead(count);
        let is_name = self.is_name(next) && !next.starts_line;
        is_name || next.is("*") || next.is("[") && self.ahead(count + 1).is("]")
    }

    pub(super) fn sees_declaration(&self) -> bool {
        let is_annotated = self.is_name(self.peek()) && self.ahead(1).is(":");
        self.sees("const var array #define")
            || (self.sees("let") || self.sees(MODIFIERS)) && self.is_after_type(1)
            || self.sees_type()
            || is_annotated && is_type(self.ahead(2))
    }

    /// `{ modifier } [ keyword ] group { ";" group }`
    pub(super) fn declaration(&mut self) -> Result<StatementKind> {
        let (keyword, mut section) = (self.peek(), Section::Variables);
        if self.accept("#define") {
            let (name, value) = (self.name()?, self.operand()?);
            let constant = Declaration { section: Section::Constants, ..Declaration::of(name) };
            return Ok(StatementKind::Declare(vec![Declaration {
                value: Some(value),
                ..constant
            }]));
        }
        while self.sees("const var let array") || self.sees(MODIFIERS) {
            match &*self.advance().key {
                "const" | "final" => section = Section::Constants,
                "array" => section = Section::Arrays,
                "static" if self.depth > 1 => {
                    return self.refuse("a local variable of enkel0 does not outlast its call");
                }
                _ => {}
            }
        }
        let is_scanner = self.sees("scanner") && self.sees_type();
        let stands_alone = self.peek().starts_line;
        let mut declarations = self.group(section)?;
        while keyword.is("const var array") && self.has_next_group(keyword, stands_alone) {
            self.accept(";");
            declarations.append(&mut self.group(section)?);
        }
        Ok(if is_scanner { StatementKind::Nothing } else { StatementKind::Declare(declarations) })
    }

    /// Whether the list after `keyword` goes on past a `;`, as Pascal's do.
    fn has_next_group(&self, keyword: &Token, stands_alone: bool) -> bool {
        let mut at = usize::from(self.sees(";"));
        let first = self.ahead(at);
        let is_inside = if first.starts_line { first.margin > keyword.margin } else { at == 1 };
        while self.is_name(self.ahead(at)) && self.ahead(at + 1).is(",") {
            at += 2;
        }
        let after = self.ahead(at + 1);
        self.is_name(self.ahead(at))
            && match &*keyword.key {
                "const" => after.is("=") && (is_inside || self.dialect.is_like_pascal()),
                _ => after.is(":") || after.is(";") && stands_alone && is_inside,
            }
    }

    /// `[ type ] item { "," item }`, where a type after an item holds for those before it too.
    pub(super) fn group(&mut self, section: Section) -> Result<Vec<Declaration>> {
        let mut declarations: Vec<Declaration> = Vec::new();
        let (mut holds, mut is_var, mut untyped_from) = (None, false, 0);
        loop {
            // A `var` before a parameter holds up to the next type.
            is_var = self.accept("var") || is_var && untyped_from < declarations.len();
            self.accept("const final");
            if self.sees_type() {
                holds = self.type_name()?;
            }
            let is_pointer = self.accept("*");
            let passing = match (is_var, is_pointer) {
                (true, _) => Passing::Var,
                (_, true) => Passing::Pointer,
                _ => Passing::Copy,
            };
            let mut item = Declaration { section, holds, passing, ..Declaration::of(self.name()?) };
            self.dimensions(&mut item)?;
            if self.sees(":") && (is_type(self.ahead(1)) || self.ahead(1).is("array")) {
                self.advance();
                self.pascal_type(&mut item)?;
                for earlier in &mut declarations[untyped_from..] {
                    (earlier.holds, earlier.is_offset) = (item.holds, item.is_offset);
                    earlier.sizes.clone_from(&item.sizes);
                }
                untyped_from = declarations.len() + 1;
            } else if section == Section::Arrays && self.accept(":") {
                self.size(&mut item)?;
            }
            self.first_value(&mut item)?;
            if item.holds == Some(Type::Char) && (is_pointer || is_text(&item.value)) {
                (item.holds, item.passing) = (Some(Type::Text), Passing::Copy);
                item.sizes.clear();
            }
            declarations.push(item);
            if !self.accept(",") {
                return Ok(declarations);
            }
        }
    }

    /// `[ "=" expression ]`, which after `array` may be the size.
    fn first_value(&mut self, item: &mut Declaration) -> Result<()> {
        if !self.accept(ASSIGNS) {
            return Ok(());
        }
        let value = self.expression()?;
        if item.section == Section::Arrays && item.sizes.is_empty() && !value.is_array() {
            item.sizes.push(value);
        } else {
            item.value = Some(value);
        }
        Ok(())
    }

    /// `name { "[" "]" }`
    pub(super) fn type_name(&mut self) -> Result<Option<Type>> {
        if self.sees(OTHER_TYPES) {
            return self.refuse("enkel0 has only whole numbers of 32 bits, with a sign");
        }
        let Some(&(_, holds)) = TYPES.iter().find(|(keys, _)| self.sees(keys)) else {
            return self.stuck();
        };
        self.advance();
        while self.sees("[") && self.ahead(1).is("]") {
            self.at += 2;
        }
        Ok(holds)
    }

    /// `[ "array" dimensions "of" ] type`
    fn pascal_type(&mut self, item: &mut Declaration) -> Result<()> {
        while self.accept("array") {
            self.dimensions(item)?;
            self.expect("of")?;
        }
        item.holds = self.type_name()?;
        Ok(())
    }

    /// `{ "[" [ size { "," size } ] "]" }`
    fn dimensions(&mut self, item: &mut Declaration) -> Result<()> {
        while self.sees_on_line("[") || item.section == Section::Arrays && self.sees_on_line("(") {
            self.advance();
            while !self.accept("] )") {
                self.size(item)?;
                self.accept(",");
            }
        }
        Ok(())
    }

    /// `expression | number ".." expression`. The cells below the first are there, but unused.
    fn size(&mut self, item: &mut Declaration) -> Result<()> {
        let size = self.expression()?;
        if !self.accept("..") {
            item.sizes.push(size);
            return Ok(());
        }
        let ExpressionKind::Number(first) = size.kind else {
            return self.refuse("an enkel0 array has no cells below index 0");
        };
        item.is_offset |= first > 0;
        let last = self.expression()?;
        let one = Expression::number(1, last.span);
        item.sizes.push(Expression::binary(Operator::Add, last, one));
        Ok(())
    }
}

pub(super) fn is_type(token: &Token) -> bool {
    token.kind == Kind::Word && (token.is(OTHER_TYPES) || TYPES.iter().any(|it| token.is(it.0)))
}

fn is_text(value: &Option<Expression>) -> bool {
    matches!(value, Some(Expression { kind: ExpressionKind::Text(_), .. }))
}
