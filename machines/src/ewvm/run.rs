//! EWVM's state, and what each instruction does to it. Those for text are in `text.rs`.

use enkel_vm::{Host, Limits, Stop};

use super::fault::Fault;
use super::instruction::{Instruction, Op};
use super::memory::Memory;
use super::operations::{count, finite, integer, no_address, number};
use super::superinstructions::Superinstruction;
use super::text::Streams;
use super::value::{Value, remainder};
use super::web_page::WebPage;
use super::{Program, dispatch};
use crate::javascript::{int32, is_true};

#[derive(Clone)]
pub(super) struct State {
    pub pc: usize,
    pub steps: u64,
    pub memory: Memory,
    pub streams: Streams,
    pub web_page: WebPage,
    /// Whether the warnings about the text have been given.
    pub has_begun: bool,
}

impl State {
    pub fn new(limits: Limits) -> State {
        State {
            pc: 0,
            steps: 0,
            memory: Memory::new(limits.memory_bytes),
            streams: Streams::default(),
            web_page: WebPage::new(),
            has_begun: false,
        }
    }

    pub fn run(&mut self, program: &Program, host: &mut dyn Host, steps: u64) -> Stop {
        let last_step = self.steps.saturating_add(steps);
        while let Some(&instruction) = program.code.get(self.pc) {
            if self.steps == last_step {
                return Stop::Paused;
            }
            self.web_page.check(&self.memory, program, self.pc, host);
            match self.execute(instruction, program, host) {
                Ok(next) => self.pc = next,
                Err(stop) => return stop,
            }
            self.steps += 1;
            let has_superinstruction =
                !matches!(program.superinstructions.get(self.pc), Some(Superinstruction::None));
            if has_superinstruction && self.steps < last_step {
                dispatch::run(self, &program.superinstructions, (), last_step - self.steps);
            }
        }
        Stop::Finished
    }

    /// Carries out the instruction at `pc`, and says where to go on.
    fn execute(
        &mut self,
        Instruction { op, operand }: Instruction,
        program: &Program,
        host: &mut dyn Host,
    ) -> Result<usize, Stop> {
        let (pc, memory) = (self.pc, &mut self.memory);
        match op {
            Op::Add => memory.binary(integer, |a, b| Value::whole(a + b))?,
            Op::Sub => memory.binary(integer, |a, b| Value::whole(a - b))?,
            Op::Mul => memory.binary(integer, |a, b| Value::whole(a * b))?,
            Op::Div => memory.divide(|a, b| int32(a / b).into())?,
            Op::Mod => memory.divide(remainder)?,
            Op::Inf => memory.binary(integer, |a, b| Value::truth(a < b))?,
            Op::Infeq => memory.binary(integer, |a, b| Value::truth(a <= b))?,
            Op::Sup => memory.binary(integer, |a, b| Value::truth(a > b))?,
            Op::Supeq => memory.binary(integer, |a, b| Value::truth(a >= b))?,
            Op::Not => memory.unary(integer, |a| Value::truth(a == 0.0))?,
            Op::Fsin => memory.unary(number, |a| Value::number(libm::sin(a)))?,
            Op::Fcos => memory.unary(number, |a| Value::number(libm::cos(a)))?,
            Op::And => memory.binary(number, |a, b| Value::truth(is_true(a) && is_true(b)))?,
            Op::Or => memory.binary(number, |a, b| Value::truth(is_true(a) || is_true(b)))?,
            Op::Equal => memory.binary(Ok, |a, b| Value::truth(a.equals(b)))?,
            Op::Check => memory.check(&program.numbers[operand as usize..])?,
            // The web page converts through text, where -0 is `0`. Adding 0 does the same.
            Op::Itof => memory.unary(integer, |a| Value::whole(a + 0.0))?,
            Op::Ftoi => memory.unary(finite, |a| Value::whole((a + 0.0).trunc()))?,

            Op::Pushi | Op::Pushf => memory.push(program.numbers[operand as usize])?,
            Op::Pushn => memory.push_zeros(count(operand))?,
            Op::Pushg => memory.push_cell(operand)?,
            Op::Pushl => memory.push_cell(memory.fp as i64 + operand)?,
            Op::Storeg => memory.pop_into(operand)?,
            Op::Storel => memory.pop_into(memory.fp as i64 + operand)?,
            Op::Pushgp => memory.push(Value::StackAddress(0))?,
            Op::Pushfp => memory.push(Value::StackAddress(memory.fp as i64))?,
            Op::Pushsp => memory.push(Value::StackAddress(memory.stack.len() as i64 - 1))?,
            Op::Padd => memory.move_address()?,
            Op::Load => memory.load(memory.top::<1>()?[0], operand, 1)?,
            Op::Loadn => {
                let [address, distance] = memory.top()?;
                memory.load(address, integer(distance)? as i64, 2)?;
            }
            Op::Store => {
                let [address, value] = memory.top()?;
                memory.store(address, operand, value, 2)?;
            }
            Op::Storen => {
                let [address, distance, value] = memory.top()?;
                memory.store(address, integer(distance)? as i64, no_address(value)?, 3)?;
            }

            Op::Dup => memory.duplicate(count(operand), 0)?,
            Op::Dupn => memory.duplicate(count(memory.top_integer()?), 1)?,
            Op::Copy => memory.copy(count(operand), 0)?,
            Op::Copyn => memory.copy(count(memory.top_integer()?), 1)?,
            Op::Pop => memory.pop(count(operand))?,
            Op::Popn => memory.pop(count(memory.top_integer()?) + 1)?,
            Op::Swap => memory.swap()?,

            Op::Alloc => memory.allocate(operand, 0)?,
            Op::Allocn => memory.allocate(memory.top_integer()?, 1)?,
            Op::Pushst => memory.push_block(operand)?,
            Op::Popst => drop(memory.blocks.pop().ok_or(Fault::EmptyHeap)?),
            Op::Free => memory.free()?,

            Op::Jump => return Ok(operand as usize),
            Op::Jz => {
                let [condition] = memory.top()?;
                memory.drop(1);
                if condition.is_zero() {
                    return Ok(operand as usize);
                }
            }
            Op::Pusha => memory.push(Value::CodeAddress(operand as usize))?,
            Op::Call => return Ok(memory.call(pc + 1)?),
            Op::Return => {
                let call = memory.calls.pop().ok_or(Fault::NoCall)?;
                memory.fp = call.fp;
                return Ok(call.return_address);
            }
            Op::Start => memory.fp = memory.stack.len(),
            Op::Stop => return Ok(program.code.len()),
            Op::Nop => {}
            _ => match real_operator(op) {
                Some(operator) => memory.binary(number, operator)?,
                None => self.execute_text(program, host)?,
            },
        }
        Ok(pc + 1)
    }
}

pub(super) type RealOperator = fn(f64, f64) -> Value;

/// What `op` makes of two numbers, if it is an operator for reals.
pub(super) fn real_operator(op: Op) -> Option<RealOperator> {
    Some(match op {
        Op::Fadd => |a, b| Value::number(a + b),
        Op::Fsub => |a, b| Value::number(a - b),
        Op::Fmul => |a, b| Value::number(a * b),
        Op::Fdiv => |a, b| Value::number(a / b),
        Op::Finf => |a, b| Value::truth(a < b),
        Op::Finfeq => |a, b| Value::truth(a <= b),
        Op::Fsup => |a, b| Value::truth(a > b),
        Op::Fsupeq => |a, b| Value::truth(a >= b),
        _ => return None,
    })
}
