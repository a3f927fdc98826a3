//! Random expressions, over the names that the current block can see.

use super::chance::Chance;
use super::declarations::{Generator, Role, SHORTEST};
use super::settings::{ARITHMETIC, VARIABLES};
use super::tree::Expression::{self, Name};
use super::tree::{COMPARING, Kind, MAIN, RVAL, SymbolId, binary, number};

#[rustfmt::skip]
pub const EDGES: [i32; 18] = [
    0, 1, -1, 2, -2, 31, 32, 127, 128, 255, 256, 65_536, 46_341, 1 << 30, -(1 << 30),
    i32::MAX, -i32::MAX, i32::MIN,
];

/// Addresses that lie outside the array memory of any program.
const FAR_AWAY: [i32; 4] = [-100_000, 1 << 27, 2_000_000_000, -2_000_000_000];

impl Generator<'_> {
    pub fn value(&mut self) -> i32 {
        match self.rng.u8(0..8) {
            0 | 1 => self.pick(&EDGES),
            2 => self.rng.i32(..),
            3 => 1 << self.rng.u8(0..31),
            4 => self.rng.i32(-100..0),
            _ => self.rng.i32(0..20),
        }
    }

    /// Whether to write something that may fault.
    pub fn risk(&mut self) -> bool {
        self.reckless && self.one_in(12)
    }

    pub fn expression(&mut self, depth: u8) -> Expression {
        if !self.has(ARITHMETIC) {
            return number(self.value().saturating_abs());
        }
        if depth == 0 || self.one_in(4) {
            return self.operand();
        }
        match self.rng.u8(0..12) {
            0 => Expression::Negate(Box::new(self.expression(depth - 1))),
            1 | 2 => match self.cell(depth - 1) {
                Some((array, index)) => Expression::Cell(array, Box::new(index)),
                None => self.operand(),
            },
            3..=5 => {
                binary(self.expression(depth - 1), self.pick(&["/", "%"]), self.divisor(depth - 1))
            }
            _ => {
                let operator = self.pick(&["+", "+", "-", "-", "*", "*", "and", "or", "xor"]);
                binary(self.expression(depth - 1), operator, self.expression(depth - 1))
            }
        }
    }

    pub fn condition(&mut self) -> Expression {
        let left = self.expression(2);
        if self.extension(8) {
            return left;
        }
        if self.is_for_course() && self.one_in(4) {
            // Only equal sides tell `<` from `<=`.
            return binary(left.clone(), self.pick(&COMPARING), left);
        }
        let right = if self.one_in(4) { number(0) } else { self.expression(1) };
        binary(left, self.pick(&COMPARING), right)
    }

    /// A value that a variable with this role may be given.
    pub fn value_for(&mut self, role: Role) -> Expression {
        match role {
            Role::Index => binary(self.expression(1), "and", number(SHORTEST - 1)),
            Role::Pointer if self.extension(4) => self.string(),
            Role::Pointer if self.is_for_course() && self.one_in(2) => self.array(),
            // Address 0 is that of the first array.
            Role::Pointer => self.name_with(&[Role::Array, Role::Pointer]).map_or(number(0), Name),
            _ => self.expression(3),
        }
    }

    /// The address of a visible array.
    pub fn array(&mut self) -> Expression {
        self.name_with(&[Role::Array]).map_or(number(0), Name)
    }

    /// A string that is unlike all others, so that it cannot matter whether equal ones share cells.
    pub fn string(&mut self) -> Expression {
        let pieces = ["enkel", "a\tb ", "\"it's\"", "x\\y\n", "{ // /*", "blå 数"];
        let piece = self.pick(&pieces[..pieces.len() - usize::from(!self.settings.any_byte)]);
        let index = self.program.strings.len();
        self.program.strings.push(format!("{piece}{index}"));
        Expression::String(index)
    }

    /// An array or a pointer, and an index for it.
    pub fn cell(&mut self, depth: u8) -> Option<(SymbolId, Expression)> {
        let base = self.name_with(&[Role::Array, Role::Pointer])?;
        if self.risk() {
            let far = self.pick(&FAR_AWAY);
            return Some((base, number(if self.settings.strict { far.abs() } else { far })));
        }
        let reach = self.reach(base);
        let counter = self.loops.iter().rev().find(|&&(_, bound)| bound <= reach).copied();
        let index = match (self.rng.u8(0..6), counter) {
            (0..=2, Some((counter, _))) => Name(counter),
            (0 | 3, _) if !self.settings.strict => {
                let positive = binary(self.expression(depth), "and", number(0xffff));
                binary(positive, "%", number(reach))
            }
            (1 | 4, _) => self.name_with(&[Role::Index]).map_or(number(0), Name),
            (3, _) if self.is_for_course() => {
                self.constant_below(reach).map_or(number(reach - 1), Name)
            }
            _ => number(self.rng.i32(0..reach)),
        };
        Some((base, index))
    }

    fn constant_below(&mut self, bound: i32) -> Option<SymbolId> {
        let fitting = self.visible.iter().copied().filter(|&symbol| {
            matches!(self.program.symbols[symbol].kind, Kind::Constant(value) if value < bound)
        });
        self.rng.one_of(fitting)
    }

    /// How many cells may be indexed from `base`. Now and then that includes the next array.
    fn reach(&mut self, base: SymbolId) -> i32 {
        let Kind::Array { length, .. } = self.program.symbols[base].kind else { return SHORTEST };
        let has_next =
            self.program.blocks[MAIN].arrays.iter().rev().skip(1).any(|&one| one == base);
        if has_next && !self.is_for_course() && self.one_in(12) {
            length + SHORTEST
        } else {
            length
        }
    }

    fn operand(&mut self) -> Expression {
        if !self.has(VARIABLES) {
            return number(self.value());
        }
        match self.rng.u8(0..12) {
            0..=3 => number(self.value()),
            4 if self.extension(3) => Expression::Char(self.pick(b"aZ0 \n\r\t\0\\'\"{")),
            4 if self.is_for_course() => self.name_with(&[Role::Index]).map_or(number(1), Name),
            4 => self.name_with(&[Role::Array, Role::Index]).map_or(number(1), Name),
            5 | 6 if !self.loops.is_empty() => Name(self.loops[self.rng.below(self.loops.len())].0),
            _ => Name(self.name_with(&[Role::Number, Role::ReadOnly]).unwrap_or(RVAL)),
        }
    }

    fn divisor(&mut self, depth: u8) -> Expression {
        if self.risk() {
            binary(self.expression(depth), "and", number(self.rng.i32(0..8)))
        } else if self.one_in(3) {
            binary(self.expression(depth), "or", number(1))
        } else {
            number(Some(self.value()).filter(|&value| value != 0).unwrap_or(-1))
        }
    }
}
