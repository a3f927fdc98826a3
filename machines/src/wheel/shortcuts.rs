//! Superinstructions: a [`Shortcut`] for each address, which may cover two commands.

use super::command::{CODE, Command, Kind, Op, Operand, PTR, REGISTERS, RETURN, STACK};
use super::memory::as_index;
use super::modules::{self, BIT, Function, STANDARD};

/// The most commands that one shortcut stands for.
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
pub(super) enum Shortcut {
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

pub(super) fn find(code: &[Command]) -> Vec<Shortcut> {
    let longest = |at: usize| {
        code.get(at + 1).and_then(|&second| pair(code[at], second)).or_else(|| single(code[at]))
    };
    (0..code.len()).map(|at| longest(at).unwrap_or(Shortcut::None)).collect()
}

fn pair(first: Command, second: Command) -> Option<Shortcut> {
    let same_cell = first.a == second.a;
    Some(match (single(first)?, single(second)?) {
        (Shortcut::Cmp(a, b), Shortcut::Jmpc(mask, target)) => {
            Shortcut::CmpJmpc(a, b, mask, target)
        }
        (Shortcut::BitOr, Shortcut::Set(Update { to, moves_ptr: false, .. }))
            if second.b == Operand::register(RETURN) =>
        {
            Shortcut::BitOrSet(to)
        }
        (Shortcut::Set(set), _) if set.moves_ptr && second.b.kind == Kind::Pointer => return None,
        (Shortcut::Set(set), Shortcut::Add(add)) if same_cell => Shortcut::SetAdd(set.by, add),
        (Shortcut::Set(set), Shortcut::Sub(sub)) if same_cell => Shortcut::SetSub(set.by, sub),
        (Shortcut::Set(set), Shortcut::Mul(mul)) if same_cell => Shortcut::SetMul(set.by, mul),
        (Shortcut::Set(set), Shortcut::Div(div)) if same_cell => Shortcut::SetDiv(set.by, div),
        _ => return None,
    })
}

fn single(Command { op, a, b }: Command) -> Option<Shortcut> {
    Some(match op {
        Op::Set if a == Operand::register(CODE) => Shortcut::Jump(integer(b.moved(1.0))?),
        Op::Set => Shortcut::Set(update(a, b)?),
        Op::Add => Shortcut::Add(update(a, b)?),
        Op::Sub => Shortcut::Sub(update(a, b)?),
        Op::Mul => Shortcut::Mul(update(a, b)?),
        Op::Div => Shortcut::Div(update(a, b)?),
        Op::And => Shortcut::And(update(a, b)?),
        Op::Or => Shortcut::Or(update(a, b)?),
        Op::Setf => Shortcut::Setf(update(a, b)?),
        Op::Cmp => Shortcut::Cmp(source(a)?, source(b)?),
        Op::Jmpc => Shortcut::Jmpc(integer(a)?.try_into().ok()?, integer(b)?),
        Op::Call => Shortcut::Call(integer(a.moved(1.0))?, integer(b).filter(|&cells| cells >= 2)?),
        Op::Ret => Shortcut::Ret(source(a)?),
        Op::Mod => match (integer(a)? as usize, integer(b)? as usize) {
            (STANDARD, 0) => Shortcut::CheckRange,
            (BIT, 0) => Shortcut::BitOr,
            (id, procedure) => Shortcut::Apply(modules::function(id, procedure)?.1),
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
        // The fast loop does not keep `code` up to date.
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
