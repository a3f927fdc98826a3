//! Expressions, and the order in which their parts are worked out.

use enkel_source::Span;

use super::{Writer, as_one, tokens};
use crate::foreign::builtins::{self, Builtin};
use crate::foreign::tree::{Expression, ExpressionKind as E, Name, Passing, Type};
use crate::foreign::{Doubt, Language, Result};

/// Each value of a list is compared with all that follow it.
const MOST_VALUES: usize = 200;

/// An enkel0 expression, and how tightly it holds together.
#[derive(Clone)]
pub struct Code {
    pub text: String,
    pub level: Level,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Sum,
    Product,
    Factor,
}

impl Code {
    pub fn reads_rval(&self) -> bool {
        tokens(&self.text, false).any(|it| it == "rval")
    }

    pub fn factor(text: impl Into<String>) -> Code {
        Code { text: text.into(), level: Level::Factor }
    }

    pub fn number(value: i32) -> Code {
        match value {
            i32::MIN => Code { text: format!("{} - 1", -i32::MAX), level: Level::Sum },
            _ => Code::factor(value.to_string()),
        }
    }

    pub fn sum(left: &Code, sign: &str, right: &Code) -> Code {
        Code { text: format!("{} {sign} {}", left.text, right.within_product()), level: Level::Sum }
    }

    pub fn product(left: &Code, sign: &str, right: &Code) -> Code {
        let text = format!("{} {sign} {}", left.within_product(), right.at_least(Level::Factor));
        Code { text, level: Level::Product }
    }

    pub fn within_product(&self) -> String {
        self.at_least(Level::Product)
    }

    /// The text, in parentheses if it is looser than `level`.
    pub fn at_least(&self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }

    /// As it has to stand after the `.` of a cell.
    pub fn as_index(&self) -> String {
        let is_word = self.text.chars().all(|it| it.is_alphanumeric() || it == '_');
        let is_enclosed = self.level == Level::Factor && self.text.starts_with('(');
        if is_word || is_enclosed { self.text.clone() } else { format!("({})", self.text) }
    }
}

impl Writer<'_> {
    /// An enkel0 expression for `expression`. It holds until the next statement is added.
    pub(super) fn value(&mut self, expression: &Expression) -> Result<Code> {
        let span = expression.span;
        let code = match &expression.kind {
            E::Number(value) => Code::number(*value),
            E::Truth(value) => Code::number(i32::from(*value)),
            E::Char(byte) => Code::factor(self.literal(&char::from(*byte).to_string(), '\'', span)),
            E::Text(text) => Code::factor(self.literal(text, '"', span)),
            E::Name(name) if self.names.variable(name).is_some() => self.variable(name, false)?,
            E::Name(name) if name.text == "rval" => {
                self.rval.late_reads.extend((!self.rval.is_fresh).then_some(span));
                Code::factor("rval")
            }
            E::Parenthesised(inner) => {
                let code = self.value(inner)?;
                let is_needless =
                    code.level == Level::Factor && code.text != self.page.source.slice(inner.span);
                if is_needless { code } else { Code::factor(format!("({})", code.text)) }
            }
            E::Negate(operand) => {
                let operand = self.numbers(&[operand])?.remove(0);
                Code::factor(format!("-{}", operand.at_least(Level::Factor)))
            }
            E::Not(_) => Code::factor(self.flag(expression, true)?),
            E::Binary(operator, left, right) => {
                self.operation(expression, *operator, left, right)?
            }
            E::Choice(parts) => self.choice(parts)?,
            E::Store(target, value) => {
                self.assignment(std::slice::from_ref(target), std::slice::from_ref(value))?;
                let has_effect = self.has_effect(target);
                if has_effect { return Err(Doubt::mistake(span)) } else { self.value(target)? }
            }
            E::Pointee(pointer) => {
                self.variable(pointer.name().ok_or(Doubt::mistake(span))?, true)?
            }
            E::Name(_) | E::Dot(..) | E::Apply(_) => match self.as_cell(expression) {
                Some((array, indices)) => self.cell(array, &indices, None)?.0,
                None => self.call_for_value(expression)?,
            },
            E::Format(_) => {
                return Err(Doubt::about(span, "enkel0 cannot make text while it runs"));
            }
            E::List(_) | E::Filled { .. } => {
                return Err(Doubt::about(span, "an enkel0 array needs a name and a declaration"));
            }
            E::Address(_) => return Err(Doubt::about(span, "a variable has no address in enkel0")),
            E::Padded(..) | E::Named(..) => return Err(Doubt::mistake(span)),
        };
        Ok(self.as_written(span, code))
    }

    /// `code` with the spacing of the text in `span`, if that is the same otherwise.
    pub(super) fn as_written(&self, span: Span, code: Code) -> Code {
        let old = self.page.source.slice(span);
        if tokens(old, true).eq(tokens(&code.text, true)) {
            Code { text: old.into(), ..code }
        } else {
            code
        }
    }

    /// The values of `expressions`, worked out from left to right. One is saved if the statements
    /// for a later one could change it.
    pub(super) fn values(&mut self, expressions: &[&Expression]) -> Result<Vec<Code>> {
        if let Some(extra) = expressions.get(MOST_VALUES) {
            return Err(Doubt::about(extra.span, "this list is too long"));
        }
        let last_effect = expressions.iter().rposition(|it| self.has_effect(it)).unwrap_or(0);
        let mut codes = Vec::new();
        for (index, expression) in expressions.iter().enumerate() {
            let mut code = self.value(expression)?;
            if index < last_effect
                && self.is_at_risk(expression, &code, &expressions[index + 1..=last_effect])
            {
                code = Code::factor(self.save("value", &code.text));
            }
            codes.push(code);
        }
        Ok(codes)
    }

    /// The same where only numbers make sense, unless the author may be reckoning with addresses.
    pub(super) fn numbers(&mut self, expressions: &[&Expression]) -> Result<Vec<Code>> {
        let has_addresses =
            matches!(self.dialect.language, None | Some(Language::C | Language::Pl0));
        for expression in expressions {
            let facts = self.types.of(expression);
            let is_literal = matches!(expression.bare().kind, E::Text(_));
            if is_literal || !has_addresses && (facts.is(Type::Text) || facts.shape.is_some()) {
                let reason =
                    "enkel0 would use the address of this text or array, not what is in it";
                return Err(Doubt::about(expression.span, reason));
            }
        }
        self.values(expressions)
    }

    /// Whether writing `expression` may add a call or an assignment.
    pub(super) fn has_effect(&self, expression: &Expression) -> bool {
        expression.has(&|part| match &part.kind {
            E::Store(..) => true,
            E::Name(name) => {
                self.names.procedure(name).is_some()
                    || name.text != "rval" && builtins::of(part, self.names) == Some(Builtin::Read)
            }
            E::Apply(_) | E::Dot(..) => self.as_cell(part).is_none(),
            E::Binary(operator, left, right) => self.needs_call(*operator, left, right),
            _ => false,
        })
    }

    /// Whether working out the `later` expressions could change `code`, which is for `expression`.
    fn is_at_risk(&self, expression: &Expression, code: &Code, later: &[&Expression]) -> bool {
        let is_store = |part: &Expression| matches!(part.kind, E::Store(..));
        let may_assign = later.iter().any(|it| self.names.has_call(it.span) || it.has(&is_store));
        let is_volatile = |part: &Expression| {
            self.as_cell(part).is_some()
                || self
                    .names
                    .variable_in(part)
                    .is_some_and(|it| self.names.variables[it].is_volatile)
        };
        code.reads_rval() || may_assign && expression.has(&is_volatile)
    }

    /// The enkel0 name of a variable, at one of the places where it stands.
    pub(super) fn spelling(&mut self, number: usize, name: &Name) -> String {
        let variable = &self.names.variables[number];
        let spelling = self.shared_as(number).unwrap_or(&variable.spelling).to_owned();
        self.ties +=
            usize::from(spelling != name.text && !spelling.eq_ignore_ascii_case(&name.text));
        spelling
    }

    /// A variable, with or without C's `*` before it.
    fn variable(&mut self, name: &Name, has_star: bool) -> Result<Code> {
        let number = self.names.variable(name).ok_or(Doubt::mistake(name.span))?;
        let passing = self.names.variables[number].declaration.map(|it| it.passing);
        if has_star != (passing == Some(Passing::Pointer) && self.shared_as(number).is_some()) {
            return Err(Doubt::about(name.span, "enkel0 has no pointers"));
        }
        Ok(Code::factor(self.spelling(number, name)))
    }

    /// A string or a char, as it was written if enkel0 reads that the same.
    pub(super) fn literal(&self, text: &str, quote: char, span: Span) -> String {
        let old = self.page.source.slice(span);
        let is_plain = old.starts_with(quote)
            && !old[1..].contains("''")
            && !self.dialect.is_purely(Language::Pascal);
        if is_plain { old.to_owned() } else { quoted(text, quote) }
    }

    /// `condition ? a : b`
    fn choice(&mut self, [condition, one, other]: &[Expression; 3]) -> Result<Code> {
        let tests = self.tests(condition, true)?;
        let (test, result) = (self.all_of(tests), self.temporary("choice"));
        let mut arms = Vec::new();
        for arm in [one, other] {
            let (mut lines, code) = self.apart(|writer| writer.value(arm));
            lines.push(format!("{result} is {}", code?.text));
            arms.push(as_one(&lines));
        }
        self.line(format!("if {test} then {} else {}", arms[0], arms[1]));
        Ok(Code::factor(result))
    }
}

/// `text` between `quote`s, with enkel0's escapes.
pub fn quoted(text: &str, quote: char) -> String {
    let mut literal = String::from(quote);
    for character in text.chars() {
        match character {
            '\n' => literal += "\\n",
            '\r' => literal += "\\r",
            '\t' => literal += "\\t",
            '\0' => literal += "\\0",
            _ if character == quote || character == '\\' => literal.extend(['\\', character]),
            _ => literal.push(character),
        }
    }
    literal.push(quote);
    literal
}
