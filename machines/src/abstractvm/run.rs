//! AbstractVM's state, and what each instruction does to it.

use enkel_source::Diagnostic;
use enkel_vm::{Host, Limits, Stop};

use super::instruction::{Instruction, Op};
use super::value::{Range, Type, Value};
use super::{Program, with_headline};
use crate::shared::out_of_memory;

const REGISTERS: usize = 16;

#[derive(Clone)]
pub(super) struct State {
    pub next: usize,
    pub stack: Vec<Value>,
    pub registers: [Option<Value>; REGISTERS],
    exited: bool,
    memory_limit: usize,
}

impl State {
    pub fn new(limits: Limits) -> State {
        State {
            next: 0,
            stack: Vec::new(),
            registers: [None; REGISTERS],
            exited: false,
            memory_limit: limits.memory_bytes,
        }
    }

    pub fn run(&mut self, program: &Program, host: &mut dyn Host, steps: u64) -> Stop {
        let first = self.next;
        while !self.exited {
            let Some(&instruction) = program.code.get(self.next) else { return no_exit(program) };
            if (self.next - first) as u64 == steps {
                return Stop::Paused;
            }
            match self.execute(instruction, host) {
                Ok(()) => self.next += 1,
                Err(Stop::Fault(fault)) => return with_headline(*fault, instruction.line).into(),
                Err(stop) => return stop,
            }
        }
        Stop::Finished
    }

    fn execute(&mut self, instruction: Instruction, host: &mut dyn Host) -> Result<(), Stop> {
        let Instruction { op, operand, .. } = instruction;
        let cannot = |code, cause: &str| {
            Diagnostic::error(code, format!("Cannot {} - {cause}", op.mnemonic()))
        };
        let operand = operand.map_err(|range| out_of_range(op, "The value", range))?;
        let length = self.stack.len();
        if length < op.needs() {
            let cause = if length == 0 { "Stack is empty" } else { "Stack has only one value" };
            return Err(cannot("E1210", cause).into());
        }
        let top = self.stack.last().copied().unwrap_or(Value::ZERO);
        match op {
            Op::Push => self.push(operand)?,
            Op::Pop => self.stack.truncate(length - 1),
            Op::Dump => {
                for value in self.stack.iter().rev() {
                    host.write(format!("{value}\n").as_bytes())?;
                }
            }
            Op::Assert if top == operand => {}
            Op::Assert => {
                let cause = format!("The top value is {}", top.literal());
                return Err(cannot("E1213", &cause).into());
            }
            Op::Div | Op::Mod if top.number == 0.0 => {
                return Err(cannot("E1212", "Division by zero").into());
            }
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod => {
                self.stack[length - 2] = Value::calculate(op, self.stack[length - 2], top)
                    .map_err(|range| out_of_range(op, "The result", range))?;
                self.stack.truncate(length - 1);
            }
            Op::Print if top.of_type == Type::Int8 && top.number >= 0.0 => {
                host.write(&[top.number as u8])?;
            }
            Op::Print => {
                let cause = format!("{} is not an int8 from 0 to 127", top.literal());
                return Err(cannot("E1214", &cause).into());
            }
            Op::Exit => self.exited = true,
            Op::Clear => self.stack.clear(),
            Op::Dup => self.push(top)?,
            Op::Swap => self.stack.swap(length - 2, length - 1),
            Op::Store | Op::Load if !(0.0..REGISTERS as f64).contains(&operand.number) => {
                let fault = cannot("E1215", &format!("There is no register {operand}"));
                return Err(fault.with_help("the registers are 0 to 15").into());
            }
            Op::Store => self.registers[operand.number as usize] = self.stack.pop(),
            Op::Load => match self.registers[operand.number as usize] {
                Some(value) => self.push(value)?,
                None => return Err(cannot("E1215", &format!("Register {operand} is empty")).into()),
            },
        }
        Ok(())
    }

    fn push(&mut self, value: Value) -> Result<(), Stop> {
        if size_of_val(&*self.stack) >= self.memory_limit {
            return Err(out_of_memory(self.memory_limit).into());
        }
        self.stack.push(value);
        Ok(())
    }
}

fn out_of_range(op: Op, what: &str, range: Range) -> Stop {
    let (problem, of_type) = match range {
        Range::Above(of_type) => ("overflows", of_type),
        Range::Below(of_type) => ("underflows", of_type),
        Range::TooNearZero(of_type) => ("is too near zero for", of_type),
    };
    let (name, (lowest, highest)) = (of_type.name(), of_type.bounds());
    let help = match of_type {
        Type::Float => "a float's size lies between about 1.2e-38 and 3.4e38".to_owned(),
        Type::Double => "a double's size lies between about 2.2e-308 and 1.8e308".to_owned(),
        _ => format!("an {name} lies between {lowest} and {highest}"),
    };
    let message = format!("Cannot {} - {what} {problem} {name}", op.mnemonic());
    Diagnostic::error("E1211", message).with_help(help).into()
}

fn no_exit(program: &Program) -> Stop {
    let has_lone_cr = |line: &str| line.trim_end().contains('\r');
    let (cause, help) = if program.source.text().lines().any(has_lone_cr) {
        (" - A lone CR does not end a comment", "save the file with LF or CRLF line ends")
    } else {
        ("", "add `exit` as the last line")
    };
    let message = format!("The program ends without `exit`{cause}");
    let mut fault = Diagnostic::error("E1216", message).in_source(&program.source).with_help(help);
    let last = program.code.last();
    if let Some(last) = last {
        fault = fault.at(last.span).with_label("nothing follows this");
    }
    with_headline(fault, last.map_or(1, |last| last.line)).into()
}
