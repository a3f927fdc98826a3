//! Superinstructions: one for each address, which may cover several instructions.

use super::Program;
use super::instruction::{Instruction, Op};
use super::run::{RealOperator, real_operator};
use super::value::Value;
use crate::javascript::exact_int32;
use crate::traps::Patchable;

/// The most instructions that one superinstruction stands for.
pub(super) const LONGEST: u64 = 6;
/// The most cells that an instruction with a superinstruction pushes.
pub(super) const MOST_PUSHED: usize = 8;

/// A cell of the stack.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub offset: i32,
    /// Whether the offset counts from `fp`.
    pub is_local: bool,
}

/// Where an operator finds an integer.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// It would have been pushed just before.
    Constant(i32),
    Cell(Cell),
    /// It is on the stack, where 1 is the top.
    Stack(u8),
}

/// `[push] [push] operator ["pushi 1" "div"] [store]`, all on integers.
#[derive(Clone, Copy)]
pub(super) struct Formula {
    pub a: Source,
    pub b: Source,
    /// How many of the two are on the stack.
    pub pops: u8,
    /// Whether it divides by 1, which is how a program cuts an integer to 32 bits.
    pub wraps: bool,
    /// Without one, the result is pushed.
    pub store: Option<Cell>,
    /// How many instructions it stands for.
    pub length: u8,
}

/// The outcomes for which a comparison holds: 1 for less, 2 for equal, 4 for greater.
pub(super) type Outcomes = u8;

#[derive(Clone, Copy)]
pub(super) enum Superinstruction {
    Push(Value),
    PushFp,
    PushCell(Cell),
    PopInto(Cell),
    PushZeros(usize),
    Pop(usize),
    /// `dup 1`
    Dup,
    Swap,
    Add(Formula),
    Sub(Formula),
    Mul(Formula),
    Div(Formula),
    Mod(Formula),
    And(Formula),
    Or(Formula),
    Compare(Formula, Outcomes),
    /// A comparison, and the target of the `jz` after it.
    Branch(Formula, Outcomes, u32),
    /// An operator for reals, with both operands on the stack.
    Real(RealOperator),
    Itof,
    Check(f64, f64),
    /// `pushgp swap padd`
    AddressOfGlobal,
    Padd,
    Load(i64),
    Loadn,
    Store(i64),
    Storen,
    Jump(usize),
    Jz(usize),
    /// `pusha` and `call`
    Call(usize),
    Return,
    None,
}

impl Patchable for Superinstruction {
    const NONE: Superinstruction = Superinstruction::None;

    fn length(&self) -> usize {
        use Superinstruction::{Add, And, Branch, Compare, Div, Mod, Mul, Or, Sub};
        match self {
            Add(it) | Sub(it) | Mul(it) | Div(it) | Mod(it) | And(it) | Or(it) => it.length.into(),
            Compare(it, _) | Branch(it, ..) => it.length.into(),
            Superinstruction::AddressOfGlobal => 3,
            Superinstruction::Call(_) => 2,
            _ => 1,
        }
    }

    fn is_return(&self) -> bool {
        matches!(self, Superinstruction::Return)
    }
}

pub(super) fn find(program: &Program) -> Vec<Superinstruction> {
    let longest = |code| formula(code, program).or_else(|| single(code, program));
    (0..program.code.len())
        .map(|at| longest(&program.code[at..]).unwrap_or(Superinstruction::None))
        .collect()
}

fn formula(code: &[Instruction], program: &Program) -> Option<Superinstruction> {
    let source = |at: usize| source(*code.get(at)?, program);
    let op = |at: usize| code.get(at).map(|instruction| instruction.op);
    let pushes = (0..2).take_while(|&at| source(at).is_some()).count();
    let (operator, mut length) = (op(pushes)?, pushes + 1);
    let (a, b, pops) = match (pushes, operator) {
        // `not` is a comparison with 0.
        (0, Op::Not) => (Source::Stack(1), Source::Constant(0), 1),
        (1, Op::Not) => (source(0)?, Source::Constant(0), 0),
        (_, Op::Not) => return None,
        (0, _) => (Source::Stack(2), Source::Stack(1), 2),
        (1, _) => (Source::Stack(1), source(0)?, 1),
        _ => (source(0)?, source(1)?, 0),
    };
    let mut formula = Formula { a, b, pops, wraps: false, store: None, length: 0 };
    let outcomes = outcomes(operator);
    if let (Some(outcomes), Some(Op::Jz)) = (outcomes, op(length)) {
        formula.length = length as u8 + 1;
        return Some(Superinstruction::Branch(formula, outcomes, code[length].operand as u32));
    }
    if let (Some(Source::Constant(1)), Some(Op::Div)) = (source(length), op(length + 1)) {
        (formula.wraps, length) = (true, length + 2);
    }
    if let Some(Op::Storeg | Op::Storel) = op(length) {
        (formula.store, length) = (Some(cell(code[length])?), length + 1);
    }
    formula.length = length as u8;
    Some(match operator {
        Op::Add => Superinstruction::Add(formula),
        Op::Sub => Superinstruction::Sub(formula),
        Op::Mul => Superinstruction::Mul(formula),
        Op::Div => Superinstruction::Div(formula),
        Op::Mod => Superinstruction::Mod(formula),
        Op::And => Superinstruction::And(formula),
        Op::Or => Superinstruction::Or(formula),
        _ => Superinstruction::Compare(formula, outcomes?),
    })
}

fn single(code: &[Instruction], program: &Program) -> Option<Superinstruction> {
    let (&instruction, rest) = code.split_first()?;
    let Instruction { op, operand } = instruction;
    let is_next = |ops: &[Op]| rest.iter().take(ops.len()).map(|next| &next.op).eq(ops);
    let count = || usize::try_from(operand).ok().filter(|&count| count <= MOST_PUSHED);
    Some(match op {
        Op::Pushi | Op::Pushf => Superinstruction::Push(program.numbers[operand as usize]),
        Op::Pushgp if is_next(&[Op::Swap, Op::Padd]) => Superinstruction::AddressOfGlobal,
        Op::Pushgp => Superinstruction::Push(Value::StackAddress(0)),
        Op::Pushfp => Superinstruction::PushFp,
        Op::Pushg | Op::Pushl => Superinstruction::PushCell(cell(instruction)?),
        Op::Storeg | Op::Storel => Superinstruction::PopInto(cell(instruction)?),
        Op::Pushn => Superinstruction::PushZeros(count()?),
        Op::Pop => Superinstruction::Pop(count()?),
        Op::Dup | Op::Copy if operand == 1 => Superinstruction::Dup,
        Op::Swap => Superinstruction::Swap,
        Op::Check => {
            let bound = |index: usize| program.numbers[operand as usize + index].as_integer();
            Superinstruction::Check(bound(0)?, bound(1)?)
        }
        Op::Itof => Superinstruction::Itof,
        Op::Padd => Superinstruction::Padd,
        Op::Load => Superinstruction::Load(operand),
        Op::Loadn => Superinstruction::Loadn,
        Op::Store => Superinstruction::Store(operand),
        Op::Storen => Superinstruction::Storen,
        Op::Jump => Superinstruction::Jump(operand as usize),
        Op::Jz => Superinstruction::Jz(operand as usize),
        Op::Pusha if is_next(&[Op::Call]) => Superinstruction::Call(operand as usize),
        Op::Return => Superinstruction::Return,
        _ => Superinstruction::Real(real_operator(op)?),
    })
}

fn source(push: Instruction, program: &Program) -> Option<Source> {
    match push.op {
        Op::Pushg | Op::Pushl => cell(push).map(Source::Cell),
        Op::Pushi => {
            exact_int32(program.numbers[push.operand as usize].as_integer()?).map(Source::Constant)
        }
        _ => None,
    }
}

fn cell(Instruction { op, operand }: Instruction) -> Option<Cell> {
    Some(Cell { offset: operand.try_into().ok()?, is_local: matches!(op, Op::Pushl | Op::Storel) })
}

fn outcomes(comparison: Op) -> Option<Outcomes> {
    match comparison {
        Op::Inf => Some(1),
        Op::Equal | Op::Not => Some(2),
        Op::Infeq => Some(1 | 2),
        Op::Sup => Some(4),
        Op::Supeq => Some(2 | 4),
        _ => None,
    }
}
