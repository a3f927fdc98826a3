//! A breakpoint: where the run stops, and on what condition.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::fmt;

use enkel_vm::Machine;

/// Each comparison, and the outcomes for which it holds. Longer signs come before their starts.
const COMPARISONS: [(&str, &[Ordering]); 9] = [
    ("==", &[Equal]),
    ("!=", &[Less, Greater]),
    ("<>", &[Less, Greater]),
    ("<=", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("=", &[Equal]),
    ("#", &[Less, Greater]),
    ("<", &[Less]),
    (">", &[Greater]),
];

#[derive(Clone)]
pub(crate) struct Breakpoint {
    pub site: Site,
    /// The line that it is on; 0 in code that has none.
    pub line: usize,
    pub addresses: Vec<usize>,
    pub condition: Option<Condition>,
}

/// What the user has named.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    Line(usize),
    /// A label or a procedure.
    Name(String),
    Address(usize),
}

/// Comparisons that all have to hold, such as `i = 40 and x > 0`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Condition {
    text: String,
    comparisons: Vec<(String, &'static [Ordering], String)>,
}

impl Condition {
    pub fn parse(text: &str) -> Option<Condition> {
        let comparison = |part: &str| {
            let at = part.find(['=', '!', '<', '>', '#'])?;
            let (sign, outcomes) = COMPARISONS.iter().find(|it| part[at..].starts_with(it.0))?;
            let (left, right) = (part[..at].trim(), part[at + sign.len()..].trim());
            let is_whole = !left.is_empty() && !right.is_empty();
            is_whole.then(|| (left.to_owned(), *outcomes, right.to_owned()))
        };
        let comparisons = text.split(" and ").map(comparison).collect::<Option<_>>()?;
        Some(Condition { text: text.to_owned(), comparisons })
    }

    /// The operands that are no literals.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let operands = self.comparisons.iter().flat_map(|(left, _, right)| [left, right]);
        operands.map(String::as_str).filter(|operand| !is_literal(operand))
    }

    /// A comparison with a name that has no value here does not hold.
    pub fn holds(&self, machine: &dyn Machine) -> bool {
        let value = |operand: &str| match is_literal(operand) {
            true => Some(operand.to_owned()),
            false => machine.value(operand),
        };
        self.comparisons.iter().all(|(left, outcomes, right)| {
            let Some((left, right)) = value(left).zip(value(right)) else { return false };
            match number(&left).zip(number(&right)) {
                Some((left, right)) => {
                    left.partial_cmp(&right).is_some_and(|it| outcomes.contains(&it))
                }
                None => outcomes.contains(&left.cmp(&right)),
            }
        })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

fn is_literal(operand: &str) -> bool {
    let is_number = operand.contains(|c: char| c.is_ascii_digit()) && number(operand).is_some();
    is_number || operand.starts_with('"') || operand == "unset"
}

/// `7`, or as AbstractVM writes it, `int32(7)`.
fn number(value: &str) -> Option<f64> {
    let typed = value.strip_suffix(')').and_then(|it| it.split_once('('));
    let typed = typed.filter(|(name, _)| name.chars().all(char::is_alphanumeric));
    typed.map_or(value, |(_, number)| number).parse().ok()
}
