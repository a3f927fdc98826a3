//! Conditions. One of enkel0 is a single comparison, so `&&`, `||` and `not` become `if`s.
//!
//! A test is only made if those before it leave the answer open, as `i < n && a[i] > 0` needs.

use super::values::Code;
use super::{Writer, as_one};
use crate::foreign::tree::{Expression, ExpressionKind as E, Operator, Type};
use crate::foreign::{Doubt, Language, Result};

/// One enkel0 condition, and the statements that have to run before it.
pub struct Test {
    pub lines: Vec<String>,
    pub text: String,
}

impl Test {
    pub fn plain(text: String) -> Test {
        Test { lines: Vec::new(), text }
    }
}

/// Each comparison, and its opposite.
const COMPARISONS: [(Operator, &str, &str); 6] = [
    (Operator::Equal, "=", "#"),
    (Operator::NotEqual, "#", "="),
    (Operator::Less, "<", ">="),
    (Operator::LessEqual, "<=", ">"),
    (Operator::Greater, ">", "<="),
    (Operator::GreaterEqual, ">=", "<"),
];

impl Writer<'_> {
    /// Tests that all hold just when `condition` has the `wanted` truth. There is at least one.
    pub(super) fn tests(&mut self, condition: &Expression, wanted: bool) -> Result<Vec<Test>> {
        let bare = condition.bare();
        if let E::Not(operand) = &bare.kind {
            return self.tests(operand, !wanted);
        }
        // By De Morgan's laws, "not either" is "both not".
        if let Some((needs_both, left, right)) = self.as_logic(bare)
            && needs_both == wanted
        {
            let mut tests = self.tests(left, wanted)?;
            tests.append(&mut self.tests(right, wanted)?);
            return Ok(tests);
        }
        let (lines, text) = self.apart(|writer| match writer.as_logic(bare) {
            Some(_) => writer.flag(bare, wanted),
            None => writer.comparison(condition, wanted),
        });
        Ok(vec![Test { lines, text: text? }])
    }

    /// If `condition` joins two others: whether both have to hold, and the two.
    pub(super) fn as_logic<'e>(
        &self,
        condition: &'e Expression,
    ) -> Option<(bool, &'e Expression, &'e Expression)> {
        let E::Binary(operator, left, right) = &condition.kind else { return None };
        let is_logic = match operator {
            Operator::AndThen | Operator::OrElse => true,
            Operator::And | Operator::Or => self.types.of(condition).is(Type::Truth),
            _ => false,
        };
        is_logic.then_some((matches!(operator, Operator::And | Operator::AndThen), left, right))
    }

    /// A new variable that is 1 if `condition` has the `wanted` truth, and else 0.
    pub(super) fn flag(&mut self, condition: &Expression, wanted: bool) -> Result<String> {
        let flag = self.save("ok", "0");
        for (number, (way, wanted)) in self.ways(condition, wanted).into_iter().enumerate() {
            let mut tests = self.tests(way, wanted)?;
            if number > 0 {
                tests.insert(0, Test::plain(format!("{flag} = 0")));
            }
            self.when(tests, format!("{flag} is 1"));
        }
        Ok(flag)
    }

    /// Parts of `condition` and truths for them, any one of which gives it the `wanted` truth.
    fn ways<'e>(&self, condition: &'e Expression, wanted: bool) -> Vec<(&'e Expression, bool)> {
        match self.as_logic(condition.bare()) {
            Some((needs_both, left, right)) if needs_both != wanted => {
                [self.ways(left, wanted), self.ways(right, wanted)].concat()
            }
            _ => vec![(condition, wanted)],
        }
    }

    /// Adds the statements that do `action` if all the `tests` hold.
    fn when(&mut self, tests: Vec<Test>, action: String) {
        let mut inner = vec![action];
        for Test { mut lines, text } in tests.into_iter().rev() {
            lines.push(format!("if {text} then {}", as_one(&inner)));
            inner = lines;
        }
        self.lines.append(&mut inner);
    }

    /// One condition for all of `tests`. Adds the statements that work it out.
    pub(super) fn all_of(&mut self, tests: Vec<Test>) -> String {
        if tests.len() == 1 {
            return self.in_turn(tests).concat();
        }
        let flag = self.save("ok", "0");
        self.when(tests, format!("{flag} is 1"));
        flag
    }

    /// The conditions of `tests`, of which only the first may need statements. Adds those.
    pub(super) fn in_turn(&mut self, mut tests: Vec<Test>) -> Vec<String> {
        self.lines.append(&mut tests[0].lines);
        tests.into_iter().map(|test| test.text).collect()
    }

    fn comparison(&mut self, condition: &Expression, wanted: bool) -> Result<String> {
        let bare = condition.bare();
        if let Some(number) = self.as_odd(bare) {
            let number = self.value(number)?.within_product();
            return Ok(format!("{number} % 2 {} 0", if wanted { '#' } else { '=' }));
        }
        let E::Binary(operator, left, right) = &bare.kind else {
            return self.nonzero(condition, wanted);
        };
        let Some(&(_, sign, opposite)) = COMPARISONS.iter().find(|it| it.0 == *operator) else {
            return self.nonzero(condition, wanted);
        };
        // Whether a remainder is 0 does not depend on how a division rounds.
        let is_zero_test = matches!(sign, "=" | "#") && matches!(right.kind, E::Number(0));
        let sides = match &left.bare().kind {
            E::Binary(Operator::Remainder, dividend, divisor)
                if is_zero_test && self.dialect.is(Language::Python) =>
            {
                let sides = self.numbers(&[dividend, divisor])?;
                vec![
                    self.as_written(left.span, Code::product(&sides[0], "%", &sides[1])),
                    Code::factor("0"),
                ]
            }
            _ => self.numbers(&[left, right])?,
        };
        Ok(format!("{} {} {}", sides[0].text, if wanted { sign } else { opposite }, sides[1].text))
    }

    fn nonzero(&mut self, value: &Expression, wanted: bool) -> Result<String> {
        let facts = self.types.of(value);
        if (facts.is(Type::Text) || facts.shape.is_some()) && self.dialect.is(Language::Python) {
            return Err(Doubt::about(value.span, "in Python, an empty text or list is false"));
        }
        if let E::Binary(Operator::And, _, mask) = &value.bare().kind
            && (self.dialect.is_like_c() || self.dialect.is(Language::Python))
            && self.types.constant(mask).is_none()
        {
            return Err(Doubt::about(
                value.span,
                "`and` may work on bits here, or join two conditions",
            ));
        }
        let is_needless = !wanted || self.dialect.is_like_c();
        let text = self.value(if is_needless { value.bare() } else { value })?.text;
        Ok(if wanted { text } else { text + " = 0" })
    }
}
