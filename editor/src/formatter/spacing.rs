//! Spacing: the gaps that depend on their neighbours, and not on the tree.

use enkel_compiler::analysis::TokenClass;

use super::GapKind::{Breakable, Nothing, Space};
use super::{Code, Gap, GapKind};

/// The rest of a statement is indented twice, to tell it from a body.
const CONTINUATION_LEVELS: u16 = 2;

/// How tightly the two sides of a gap belong together, within one pair of parentheses.
#[derive(Clone, Copy)]
enum Binding {
    Comma,
    Comparison,
    Sum,
    Product,
}

impl Binding {
    const COUNT: u16 = 4;

    fn of_operator(text: &str) -> Option<Binding> {
        match text {
            "=" | "#" | "<" | "<=" | ">" | ">=" => Some(Binding::Comparison),
            "+" | "-" | "or" | "xor" => Some(Binding::Sum),
            "*" | "/" | "%" | "and" => Some(Binding::Product),
            _ => None,
        }
    }
}

/// The gap before each token.
pub(super) fn fill_in(code: &Code, decided: Vec<Option<Gap>>) -> Vec<Gap> {
    let (mut level, mut parentheses) = (0, 0);
    let gap = |(index, decided): (usize, Option<Gap>)| {
        level = decided.map_or(level, |gap| gap.level);
        let gap = decided.unwrap_or_else(|| {
            kind_before(code, index, parentheses).at(level + CONTINUATION_LEVELS + parentheses)
        });
        match code.text(index) {
            "(" => parentheses += 1,
            ")" => parentheses -= 1,
            _ => {}
        }
        gap
    };
    decided.into_iter().enumerate().map(gap).collect()
}

fn kind_before(code: &Code, index: usize, parentheses: u16) -> GapKind {
    let breakable = |binding| Breakable(parentheses * Binding::COUNT + binding as u16);
    match (code.text(index - 1), code.text(index)) {
        ("(" | "[" | "." | ":", _) | (_, ")" | "[" | "]" | "." | ":" | "," | ";") => Nothing,
        (",", _) => breakable(Binding::Comma),
        // `--x` would look like another language's operator.
        ("-", "-") => Space,
        ("-", _) if !follows_operand(code, index - 1) => Nothing,
        (_, text) if follows_operand(code, index) => {
            Binding::of_operator(text).map_or(Space, breakable)
        }
        _ => Space,
    }
}

/// This tells the minus in `a - b` from the one in `a * -b`.
fn follows_operand(code: &Code, index: usize) -> bool {
    let class = code.tokens[index - 1].class;
    !matches!(class, TokenClass::Keyword | TokenClass::Sign) || code.text(index - 1) == ")"
}
