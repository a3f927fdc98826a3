//! The translation of stack code to [superinstructions](super::superinstructions).
//!
//! A statement here is a run of instructions that computes some values and then uses them all
//! up, in one store or jump. Any instruction that is part of no such statement is left to the
//! plain interpreter.

use enkel_bytecode::flow::{FlowGraph, FrameSizes};
use enkel_bytecode::{Address, Instruction, Opcode, Program};

use super::actions::{Action, Callee, OpIndex};
use super::operands::Comparison;
use super::selection::Selector;
use super::superinstructions::{MOST_OPERANDS, Op, Superinstructions};
use crate::state::Cell;

/// Bounds the work that a failed attempt at a statement can waste.
const MOST_INSTRUCTIONS: u32 = 256;

/// The code, and the first contents of the scratch cells that it needs.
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
    let selector = Selector::new(program.memory());
    let mut translator = Translator { program, frame_sizes, starts_block, selector };

    let (mut ops, mut op_at) = (Vec::new(), vec![OpIndex::MAX; end + 1]);
    let mut address = 0;
    while address as usize <= end {
        op_at[address as usize] = ops.len() as OpIndex;
        let constants = translator.selector.scratch.len();
        if let Some((action, steps, next)) = translator.statement(address) {
            let earlier = translator.selector.actions.iter();
            ops.extend(earlier.map(|&action| Op { action, steps: 0, address }));
            ops.push(Op { action, steps, address });
            address = next;
        } else {
            translator.selector.scratch.truncate(constants);
            ops.push(Op { action: Action::Leave, steps: 0, address });
            address += program.instruction(address).map_or(1, |plain| plain.opcode.width());
        }
    }
    for index in 0..ops.len() {
        // Until now, targets were addresses.
        if let Some(target) = ops[index].action.target() {
            *target = op_at[*target as usize];
        }
        if let [.., first, second] = &mut ops[..=index] {
            fuse(first, second);
        }
    }
    let first_argument = program.memory().globals as usize;
    (Superinstructions { ops, op_at, first_argument }, translator.selector.scratch)
}

/// Lets the last operation of a statement do the next statement too, where there is one for both.
fn fuse(first: &mut Op, second: &Op) {
    if first.steps > 0
        && second.steps > 0
        && let Some(action) = first.action.fused_with(&second.action)
    {
        first.action = action;
        first.steps += second.steps;
    }
}

/// The instructions of a statement, once its values are on the selector's stack.
struct Values {
    /// How many there are.
    steps: u32,
    /// The one that a conditional jump tests, of the top two values.
    comparison: Option<Comparison>,
    last: Instruction,
    end: Address,
}

struct Translator<'a> {
    program: &'a Program,
    frame_sizes: &'a FrameSizes,
    starts_block: Vec<bool>,
    selector: Selector<'a>,
}

impl Translator<'_> {
    /// Translates the statement at `start`. Gives its last operation, its steps and its end.
    fn statement(&mut self, start: Address) -> Option<(Action, u32, Address)> {
        let values = self.values(start)?;
        let Values { steps, last, end, .. } = values;
        let target = last.operand.cast_unsigned();
        let (action, further_steps) = match last.opcode {
            Opcode::St | Opcode::Starg | Opcode::Store => {
                (self.selector.store(Cell::of(last, self.program.memory())?)?, 0)
            }
            Opcode::Rstore => (self.selector.store_element()?, 0),
            Opcode::Jpz | Opcode::Jpnz => {
                (self.branch(&values, last.opcode == Opcode::Jpnz, target)?, 0)
            }
            Opcode::Jmp if self.selector.depth() == 0 => self.jump(target, end),
            Opcode::Call => self.call(target, end),
            Opcode::Ret => (Action::Return, 0),
            _ => return None,
        };
        (self.selector.depth() == 0).then_some((action, steps + further_steps, end))
    }

    /// Takes in the instructions from `start` up to the first that pushes nothing.
    fn values(&mut self, start: Address) -> Option<Values> {
        self.selector.begin_statement();
        let (mut steps, mut end, mut comparison) = (0, start, None);
        loop {
            let last = self.program.instruction(end)?;
            steps += 1;
            end += last.opcode.width();
            if last.opcode.pushes() == 0 {
                return Some(Values { steps, comparison, last, end });
            }
            comparison = Comparison::of(last.opcode).filter(|_| self.is_conditional_jump(end));
            if comparison.is_none() {
                self.selector.push(last)?;
            }
            let is_too_long = self.selector.depth() > MOST_OPERANDS || steps > MOST_INSTRUCTIONS;
            if is_too_long || self.starts_block[end as usize] {
                return None;
            }
        }
    }

    fn is_conditional_jump(&self, address: Address) -> bool {
        let instruction = self.program.instruction(address);
        instruction.is_some_and(|it| matches!(it.opcode, Opcode::Jpz | Opcode::Jpnz))
    }

    /// Goes to `target` if the truth of the condition is `when`.
    fn branch(&mut self, values: &Values, when: bool, target: Address) -> Option<Action> {
        if values.comparison.is_none() {
            self.selector.push(Instruction { opcode: Opcode::Set, operand: 0 })?;
        }
        let comparison = values.comparison.unwrap_or(Comparison::NOT_EQUAL);
        self.selector.jump_if(if when { comparison } else { comparison.negated() }, target)
    }

    /// Translates a `JMP` that ends at `end`, and gives the number of further steps that it takes.
    ///
    /// The jump that closes a `while` loop repeats the loop's test, to save an operation a round.
    fn jump(&mut self, target: Address, end: Address) -> (Action, u32) {
        let constants = self.selector.scratch.len();
        if target < end
            && let Some(repeated) = self.repeat_test(target, end)
        {
            return repeated;
        }
        self.selector.scratch.truncate(constants);
        self.selector.begin_statement();
        (Action::Jump(target), 0)
    }

    fn repeat_test(&mut self, test: Address, exit: Address) -> Option<(Action, u32)> {
        let values = self.values(test)?;
        if values.last != (Instruction { opcode: Opcode::Jpz, operand: exit.cast_signed() }) {
            return None;
        }
        let action = self.branch(&values, true, values.end)?;
        (self.selector.depth() == 0).then_some((action, values.steps))
    }

    /// The same for a `CALL`, which takes on the prologue `LDARG 0, ST 0, LDARG 1, ST 1` and so on.
    fn call(&self, entry: Address, back: Address) -> (Action, u32) {
        let is_at = |address: Address, opcode, number: u8| {
            let expected = Instruction { opcode, operand: number.into() };
            self.program.instruction(address) == Some(expected)
                && (address == entry || !self.starts_block[address as usize])
        };
        let (mut parameters, mut body) = (0, entry);
        while parameters < u8::MAX
            && is_at(body, Opcode::Ldarg, parameters)
            && is_at(body + Opcode::Ldarg.width(), Opcode::St, parameters)
        {
            parameters += 1;
            body += Opcode::Ldarg.width() + Opcode::St.width();
        }
        let locals = self.frame_sizes.locals(entry) as u32;
        (Action::Call(Callee { body, locals, parameters, back }), 2 * u32::from(parameters))
    }
}
