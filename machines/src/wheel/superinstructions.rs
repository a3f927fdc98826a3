//! Superinstructions: one for each address, which may cover two commands.

use super::command::{CODE, Command, Kind, Op, Operand, PTR, REGISTERS, RETURN, STACK};
use super::memory::as_index;
use super::modules::{self, BIT, Function, STANDARD};
use crate::traps::Patchable;

/// The most commands that one superinstruction stands for.
pub(super) const LONGEST: u64 = 2;

/// What an offset counts from.
#[derive(Clone, Copy)]
pub(super) enum Base {
    Zero,
    Stack,
    /// `ptr`, for an offset so small that it might lead to a register.
    Record,
    /// `ptr`, for any other offset.
    Array,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub base: Base,
    pub offset: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Source {
    Constant(f64),
    Cell(Place),
}

/// The two operands of a command that changes its first.
#[derive(Clone, Copy)]
pub(super) struct Update {
    pub to: Place,
    pub by: Source,
    pub moves_ptr: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Superinstruction {
    Set(Update),
    Add(Update),
    Sub(Update),
    Mul(Update),
    Div(Update),
    And(Update),
    Or(Update),
    Setf(Update),
    /// A `set` from the source, and then an `add` to the same cell.
    SetAdd(Source, Update),
    SetSub(Source, Update),
    SetMul(Source, Update),
    SetDiv(Source, Update),
    Cmp(Source, Source),
    /// `cmp`, and then `jmpc` with its mask and its target.
    CmpJmpc(Source, Source, u8, u32),
    Jmpc(u8, u32),
    Jump(u32),
    /// The target, and how far `stack` moves.
    Call(u32, u32),
    Ret(Source),
    CheckRange,
    /// `mod 11, 0`, which is how a program cuts a number to 32 bits.
    BitOr,
    /// The same, and then a `set` from `return`.
    BitOrSet(Place),
    Apply(Function),
    None,
}

impl Patchable for Superinstruction {
    const NONE: Superinstruction = Superinstruction::None;

    fn length(&self) -> usize {
        use Superinstruction::{BitOrSet, CmpJmpc, SetAdd, SetDiv, SetMul, SetSub};
        match self {
            SetAdd(..) | SetSub(..) | SetMul(..) | SetDiv(..) | CmpJmpc(..) | BitOrSet(_) => 2,
            _ => 1,
        }
    }

    fn is_return(&self) -> bool {
        matches!(self, Superinstruction::Ret(_))
    }
}

pub(super) fn find(code: &[Command]) -> Vec<Superinstruction> {
    let longest = |at: usize| {
        code.get(at + 1).and_then(|&second| pair(code[at], second)).or_else(|| single(code[at]))
    };
    (0..code.len()).map(|at| longest(at).unwrap_or(Superinstruction::None)).collect()
}

fn pair(first: Command, second: Command) -> Option<Superinstruction> {
    let same_cell = first.a == second.a;
    Some(match (single(first)?, single(second)?) {
        (Superinstruction::Cmp(a, b), Superinstruction::Jmpc(mask, target)) => {
            Superinstruction::CmpJmpc(a, b, mask, target)
        }
        (Superinstruction::BitOr, Superinstruction::Set(Update { to, moves_ptr: false, .. }))
            if second.b == Operand::register(RETURN) =>
        {
            Superinstruction::BitOrSet(to)
        }
        (Superinstruction::Set(set), _) if set.moves_ptr && second.b.kind == Kind::Pointer => {
            return None;
        }
        (Superinstruction::Set(set), Superinstruction::Add(add)) if same_cell => {
            Superinstruction::SetAdd(set.by, add)
        }
        (Superinstruction::Set(set), Superinstruction::Sub(sub)) if same_cell => {
            Superinstruction::SetSub(set.by, sub)
        }
        (Superinstruction::Set(set), Superinstruction::Mul(mul)) if same_cell => {
            Superinstruction::SetMul(set.by, mul)
        }
        (Superinstruction::Set(set), Superinstruction::Div(div)) if same_cell => {
            Superinstruction::SetDiv(set.by, div)
        }
        _ => return None,
    })
}

fn single(Command { op, a, b }: Command) -> Option<Superinstruction> {
    Some(match op {
        Op::Set if a == Operand::register(CODE) => Superinstruction::Jump(integer(b.moved(1.0))?),
        Op::Set => Superinstruction::Set(update(a, b)?),
        Op::Add => Superinstruction::Add(update(a, b)?),
        Op::Sub => Superinstruction::Sub(update(a, b)?),
        Op::Mul => Superinstruction::Mul(update(a, b)?),
        Op::Div => Superinstruction::Div(update(a, b)?),
        Op::And => Superinstruction::And(update(a, b)?),
        Op::Or => Superinstruction::Or(update(a, b)?),
        Op::Setf => Superinstruction::Setf(update(a, b)?),
        Op::Cmp => Superinstruction::Cmp(source(a)?, source(b)?),
        Op::Jmpc => Superinstruction::Jmpc(integer(a)?.try_into().ok()?, integer(b)?),
        Op::Call => {
            Superinstruction::Call(integer(a.moved(1.0))?, integer(b).filter(|&cells| cells >= 2)?)
        }
        Op::Ret => Superinstruction::Ret(source(a)?),
        Op::Mod => match (integer(a)? as usize, integer(b)? as usize) {
            (STANDARD, 0) => Superinstruction::CheckRange,
            (BIT, 0) => Superinstruction::BitOr,
            (id, procedure) => Superinstruction::Apply(modules::function(id, procedure)?.1),
        },
        Op::Copy | Op::Sets | Op::Adds => return None,
    })
}

fn update(to: Operand, by: Operand) -> Option<Update> {
    let moves_ptr = to == Operand::register(PTR);
    let update = Update { to: place(to)?, by: source(by)?, moves_ptr };
    // A change of `stack` has to be tested against the heap.
    (to != Operand::register(STACK)).then_some(update)
}

fn source(operand: Operand) -> Option<Source> {
    match operand.kind {
        Kind::Constant => Some(Source::Constant(operand.number)),
        _ => place(operand).map(Source::Cell),
    }
}

fn place(Operand { kind, number }: Operand) -> Option<Place> {
    let offset = as_index(number)?;
    let base = match kind {
        Kind::Constant => return None,
        // The dispatch loop does not keep `code` up to date.
        Kind::Global if offset == CODE => return None,
        Kind::Global => Base::Zero,
        Kind::Local => Base::Stack,
        Kind::Pointer if offset < REGISTERS.len() => Base::Record,
        Kind::Pointer => Base::Array,
    };
    Some(Place { base, offset: offset as u32 })
}

/// The value of a constant that could be an address.
fn integer(operand: Operand) -> Option<u32> {
    as_index(operand.number).filter(|_| operand.kind == Kind::Constant).map(|index| index as u32)
}
