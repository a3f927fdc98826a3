//! The translation of stack code to [superinstructions](super::superinstructions).
//!
//! A statement here is a run of instructions that computes some values and then uses them all
//! up, in one store or jump. Its pushes happen now, on a stack of descriptions of values. Any
//! instruction that is part of no such statement is left to the plain interpreter.

use enkel_bytecode::flow::{FlowGraph, FrameSizes};
use enkel_bytecode::{Address, Instruction, Opcode, Program};

use super::immediates;
use super::superinstructions::{Action, MOST_OPERANDS, Op, OpIndex, Superinstructions};
use crate::state::Cell;

/// The code, and the first contents of the scratch cells that it needs: one for each
/// intermediate value, then the constants.
pub(super) fn translate(
    program: &Program,
    graph: &FlowGraph,
    frame_sizes: &FrameSizes,
) -> (Superinstructions, Vec<i32>) {
    let end = program.code().len();
    let mut starts_block = vec![false; end + 1];
    for block in graph.blocks() {
        starts_block[block.start as usize] = true;
    }
    let mut translator = Translator {
        program,
        frame_sizes,
        starts_block,
        scratch: vec![0; ZERO + 1],
        stack: Vec::new(),
        actions: Vec::new(),
    };

    let mut code = Superinstructions { ops: Vec::new(), op_at: vec![OpIndex::MAX; end + 1] };
    let mut address = 0;
    while address as usize <= end {
        let constants = translator.scratch.len();
        let (steps, next) = translator.statement(address).unwrap_or_else(|| {
            translator.scratch.truncate(constants);
            translator.actions.clear();
            translator.actions.push(Action::Leave);
            (0, address + program.instruction(address).map_or(1, |plain| plain.opcode.width()))
        });
        code.op_at[address as usize] = code.ops.len() as OpIndex;
        code.ops.extend(translator.actions.drain(..).map(|action| Op {
            action,
            steps: 0,
            address,
        }));
        if let Some(last) = code.ops.last_mut() {
            last.steps = steps;
        }
        address = next;
    }
    // Until now, targets were addresses.
    for target in code.ops.iter_mut().filter_map(|op| target_of(&mut op.action)) {
        *target = code.op_at[*target as usize];
    }
    for Op { action, .. } in &mut code.ops {
        *action = immediates::embed(*action, |cell| translator.constant(cell)).unwrap_or(*action);
    }
    (code, translator.scratch)
}

/// The scratch cell that holds the constant 0.
const ZERO: usize = MOST_OPERANDS;
/// Bounds the work that a failed attempt at a statement can waste.
const MOST_INSTRUCTIONS: u32 = 256;

/// What an instruction would have pushed.
#[derive(Clone, Copy)]
enum Value {
    In(Cell),
    /// Not computed yet, since its user may do that better. Only the top value can be like this.
    Result(Opcode, Cell, Cell),
}

struct Translator<'a> {
    program: &'a Program,
    frame_sizes: &'a FrameSizes,
    starts_block: Vec<bool>,
    scratch: Vec<i32>,
    stack: Vec<Value>,
    /// The operations of the current statement.
    actions: Vec<Action>,
}

impl Translator<'_> {
    /// Translates the statement at `start`, giving its number of instructions and its end.
    fn statement(&mut self, start: Address) -> Option<(u32, Address)> {
        if let Some(prologue) = self.prologue(start) {
            return Some(prologue);
        }
        let (steps, last, end) = self.values(start)?;
        let target = last.operand.cast_unsigned();
        let action = match last.opcode {
            Opcode::St | Opcode::Starg | Opcode::Store => {
                assign(Cell::of(last, self.program.memory())?, self.stack.pop()?)
            }
            Opcode::Rstore => {
                let (base, index) = self.pop_address()?;
                Action::StoreElement(base, index, self.pop()?)
            }
            Opcode::Jpz | Opcode::Jpnz => self.branch(last.opcode == Opcode::Jpnz, target)?,
            Opcode::Jmp if self.stack.is_empty() => return Some((1 + self.jump(target, end), end)),
            Opcode::Call => Action::Call(target, self.frame_sizes.locals(target) as u32),
            Opcode::Ret => Action::Return,
            _ => return None,
        };
        self.actions.push(action);
        self.stack.is_empty().then_some((steps, end))
    }

    /// Translates `LDARG 0, ST 0, LDARG 1, ST 1` and so on as one statement.
    fn prologue(&mut self, start: Address) -> Option<(u32, Address)> {
        let is_at = |address: Address, opcode, operand| {
            self.program.instruction(address) == Some(Instruction { opcode, operand })
                && (address == start || !self.starts_block[address as usize])
        };
        let (mut count, mut end) = (0, start);
        while is_at(end, Opcode::Ldarg, count)
            && is_at(end + Opcode::Ldarg.width(), Opcode::St, count)
        {
            (count, end) = (count + 1, end + Opcode::Ldarg.width() + Opcode::St.width());
        }
        let first = self.program.instruction(start).filter(|_| count > 1)?;
        self.actions.push(Action::TakeArguments(Cell::of(first, self.program.memory())?, count));
        Some((2 * count.cast_unsigned(), end))
    }

    /// Translates instructions up to the first that pushes nothing. Gives their number, that last
    /// one included, then the last one and its end.
    fn values(&mut self, start: Address) -> Option<(u32, Instruction, Address)> {
        self.stack.clear();
        let (mut steps, mut address) = (0, start);
        loop {
            let instruction = self.program.instruction(address)?;
            steps += 1;
            address += instruction.opcode.width();
            if instruction.opcode.pushes() == 0 {
                return Some((steps, instruction, address));
            }
            let value = self.value(instruction)?;
            self.stack.push(value);
            let is_too_long = self.stack.len() > MOST_OPERANDS || steps > MOST_INSTRUCTIONS;
            if is_too_long || self.starts_block[address as usize] {
                return None;
            }
        }
    }

    fn value(&mut self, instruction: Instruction) -> Option<Value> {
        if instruction.opcode.pops() == 0
            && let Some(top) = self.pop()
        {
            self.stack.push(Value::In(top));
        }
        Some(match instruction.opcode {
            Opcode::Getc => return None,
            Opcode::Set => {
                self.scratch.push(instruction.operand);
                Value::In(self.scratch_cell(self.scratch.len() - 1))
            }
            Opcode::Ld | Opcode::Ldarg | Opcode::Load => {
                Value::In(Cell::of(instruction, self.program.memory())?)
            }
            Opcode::Rload => {
                let (base, index) = self.pop_address()?;
                Value::Result(Opcode::Rload, base, index)
            }
            Opcode::Check => {
                let index = self.pop()?;
                self.actions.push(Action::Check(index, instruction.operand));
                Value::In(index)
            }
            Opcode::Umin => Value::Result(Opcode::Sub, self.scratch_cell(ZERO), self.pop()?),
            opcode => {
                let (b, a) = (self.pop()?, self.pop()?);
                Value::Result(opcode, a, b)
            }
        })
    }

    /// Translates a `JMP` that ends at `end`, and gives the number of further steps that it takes.
    ///
    /// The jump that closes a `while` loop repeats the loop's test, to save an operation a round.
    fn jump(&mut self, target: Address, end: Address) -> u32 {
        let constants = self.scratch.len();
        if target < end
            && let Some(steps) = self.repeat_test(target, end)
        {
            return steps;
        }
        self.scratch.truncate(constants);
        self.actions.clear();
        self.actions.push(Action::Jump(target));
        0
    }

    fn repeat_test(&mut self, test: Address, exit: Address) -> Option<u32> {
        let (steps, last, body) = self.values(test)?;
        if last != (Instruction { opcode: Opcode::Jpz, operand: exit.cast_signed() }) {
            return None;
        }
        let action = self.branch(true, body)?;
        self.actions.push(action);
        self.stack.is_empty().then_some(steps)
    }

    /// Goes to `target` if the truth of the top value is `when`.
    fn branch(&mut self, when: bool, target: Address) -> Option<Action> {
        use Opcode::{Eq, Gq, Gt, Lq, Lt, Neq};
        let (comparison, a, b) = match *self.stack.last()? {
            Value::Result(comparison @ (Eq | Neq | Lt | Lq | Gt | Gq), a, b) => {
                self.stack.pop();
                (comparison, a, b)
            }
            _ => (Neq, self.pop()?, self.scratch_cell(ZERO)),
        };
        Some(match (comparison, when) {
            (Eq, true) | (Neq, false) => Action::JumpIfEqual(target, a, b),
            (Neq, true) | (Eq, false) => Action::JumpIfNotEqual(target, a, b),
            (Lt, true) | (Gq, false) => Action::JumpIfLess(target, a, b),
            (Gq, true) | (Lt, false) => Action::JumpIfNotLess(target, a, b),
            (Gt, true) | (Lq, false) => Action::JumpIfLess(target, b, a),
            _ => Action::JumpIfNotLess(target, b, a),
        })
    }

    /// Pops a value, computing it into a scratch cell if it is in none yet.
    fn pop(&mut self) -> Option<Cell> {
        Some(match self.stack.pop()? {
            Value::In(cell) => cell,
            result => {
                let cell = self.scratch_cell(self.stack.len());
                self.actions.push(assign(cell, result));
                cell
            }
        })
    }

    /// Pops a value as two cells to add.
    fn pop_address(&mut self) -> Option<(Cell, Cell)> {
        if let Value::Result(Opcode::Add, base, index) = *self.stack.last()? {
            self.stack.pop();
            return Some((base, index));
        }
        Some((self.pop()?, self.scratch_cell(ZERO)))
    }

    fn constant(&self, cell: Cell) -> Option<i32> {
        let index = usize::try_from(cell.0 - self.scratch_cell(ZERO).0).ok()?;
        self.scratch.get(ZERO + index).copied()
    }

    fn scratch_cell(&self, index: usize) -> Cell {
        let memory = self.program.memory();
        Cell((memory.globals + memory.arguments) as i32 + index as i32)
    }
}

fn assign(to: Cell, value: Value) -> Action {
    match value {
        Value::In(a) => Action::Move(to, a),
        Value::Result(Opcode::Add, a, b) => Action::Add(to, a, b),
        Value::Result(Opcode::Sub, a, b) => Action::Sub(to, a, b),
        Value::Result(Opcode::Mul, a, b) => Action::Mul(to, a, b),
        Value::Result(Opcode::Div, a, b) => Action::Div(to, a, b),
        Value::Result(Opcode::Mod, a, b) => Action::Mod(to, a, b),
        Value::Result(Opcode::And, a, b) => Action::And(to, a, b),
        Value::Result(Opcode::Xor, a, b) => Action::Xor(to, a, b),
        Value::Result(Opcode::Rload, base, index) => Action::LoadElement(to, base, index),
        Value::Result(opcode, a, b) => Action::Apply(opcode, to, a, b),
    }
}

fn target_of(action: &mut Action) -> Option<&mut OpIndex> {
    match action {
        Action::Jump(target)
        | Action::JumpIfEqual(target, ..)
        | Action::JumpIfNotEqual(target, ..)
        | Action::JumpIfLess(target, ..)
        | Action::JumpIfNotLess(target, ..)
        | Action::Call(target, _) => Some(target),
        _ => None,
    }
}
