//! Superinstructions: one for each address, which may cover several bytes.
//!
//! LSCVM can push only digits, so most of a program is numerals such as `cjMdA`, which is 21. A
//! superinstruction holds the number, together with the instruction that uses it.

use super::run::{heap_index, target};
use crate::traps::Patchable;

/// Longer numerals are taken in parts.
const LONGEST_NUMERAL: usize = 32;
/// The table takes 8 bytes for each of the file's, so it stops here.
const MOST_ADDRESSES: usize = 1 << 22;

#[derive(Clone, Copy)]
pub(super) struct Superinstruction {
    pub action: Action,
    pub number: i32,
    /// How many bytes, and so how many steps, it stands for.
    pub length: u8,
}

#[rustfmt::skip]
#[derive(Clone, Copy)]
pub(super) enum Action {
    // These use the superinstruction's number. An address has been checked, and counts from 0.
    Push, AddNumber, MulNumber, DivNumber, CmpNumber, Copy, Swap, LoadAt, StoreAt, Jump, Jz, Call,
    // These find all on the stack.
    Add, Sub, Mul, Div, Cmp, Drop, Load, Store, Ret, Nop,
    None,
}

impl Patchable for Superinstruction {
    const NONE: Superinstruction = Superinstruction { action: Action::None, number: 0, length: 1 };

    fn length(&self) -> usize {
        self.length.into()
    }

    fn is_return(&self) -> bool {
        matches!(self.action, Action::Ret)
    }
}

pub(super) fn find(code: &[u8]) -> Vec<Superinstruction> {
    (0..code.len().min(MOST_ADDRESSES)).map(|address| longest(code, address)).collect()
}

fn longest(code: &[u8], address: usize) -> Superinstruction {
    let Some((number, length)) = numeral(&code[address..]) else {
        return Superinstruction { action: alone(code[address]), number: 0, length: 1 };
    };
    match after_numeral(number, code, address + usize::from(length)) {
        Some((action, number)) => Superinstruction { action, number, length: length + 1 },
        None => Superinstruction { action: Action::Push, number, length },
    }
}

/// The longest start of `code` that does nothing but push one number: that, and its length.
fn numeral(code: &[u8]) -> Option<(i32, u8)> {
    let (mut stack, mut depth, mut found) = ([0; LONGEST_NUMERAL], 0, None);
    for (length, &byte) in (1..).zip(code.iter().take(LONGEST_NUMERAL)) {
        match (byte, &mut stack[..depth]) {
            (b'a'..=b'j', _) => (stack[depth], depth) = (i32::from(byte - b'a'), depth + 1),
            (b'A', [.., x, y]) => (*x, depth) = (x.wrapping_add(*y), depth - 1),
            (b'S', [.., x, y]) => (*x, depth) = (x.wrapping_sub(*y), depth - 1),
            (b'M', [.., x, y]) => (*x, depth) = (x.wrapping_mul(*y), depth - 1),
            (b'A'..=b'Z', _) => break,
            _ => {}
        }
        if depth == 1 {
            found = Some((stack[0], length));
        }
    }
    found
}

/// What the byte at `address` does with `number` on top of the stack.
fn after_numeral(number: i32, code: &[u8], address: usize) -> Option<(Action, i32)> {
    let from = |base| i32::try_from(target(base, number, code.len()).ok()?).ok();
    Some(match code.get(address)? {
        b'A' => (Action::AddNumber, number),
        b'S' => (Action::AddNumber, number.wrapping_neg()),
        b'M' => (Action::MulNumber, number),
        b'V' => (Action::DivNumber, number),
        b'J' => (Action::CmpNumber, number),
        b'F' if number >= 0 => (Action::Copy, number),
        b'H' if number == 1 => (Action::Swap, number),
        b'E' if heap_index(number).is_ok() => (Action::LoadAt, number),
        b'K' if heap_index(number).is_ok() => (Action::StoreAt, number),
        b'G' => (Action::Jump, from(address + 1)?),
        b'Z' => (Action::Jz, from(address + 1)?),
        b'C' => (Action::Call, from(0)?),
        _ => return None,
    })
}

fn alone(byte: u8) -> Action {
    match byte {
        b'A' => Action::Add,
        b'S' => Action::Sub,
        b'M' => Action::Mul,
        b'V' => Action::Div,
        b'J' => Action::Cmp,
        b'D' => Action::Drop,
        b'E' => Action::Load,
        b'K' => Action::Store,
        b'R' => Action::Ret,
        _ if byte.is_ascii_alphabetic() => Action::None,
        _ => Action::Nop,
    }
}
