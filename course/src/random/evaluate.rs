//! The reference evaluator: what a generated tree should print.
//!
//! It finds outer variables through static links, as PL/0 does and the compiler does not.

use std::collections::HashMap;

use super::tree::{BlockId, Expression, Kind, MAIN, Program, RVAL, Statement, SymbolId};
use super::value::Value;

/// More statements than this, one inside another, could overflow our own stack.
const DEEPEST: usize = 600;

/// What a run shows to the outside.
#[derive(Clone, PartialEq, Eq)]
pub struct Behaviour {
    /// What it wrote.
    pub output: Vec<u8>,
    /// The exit status: 0, or 3 after a run-time error.
    pub status: i32,
}

impl std::fmt::Debug for Behaviour {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "status {} after \"{}\"", self.status, self.output.escape_ascii())
    }
}

/// What the evaluator made of a program.
pub struct Run {
    pub behaviour: Behaviour,
    /// How many statements ran.
    pub steps: u64,
    /// Whether it would do the same wherever its arrays lay.
    pub portable: bool,
    /// The first value of each [`Expression::Watched`] that had one, unless it was an address.
    pub watched: HashMap<usize, i32>,
}

/// Runs a program, unless that takes more than `budget` statements.
pub fn run(program: &Program, input: &[u8], check_bounds: bool, budget: u64) -> Option<Run> {
    let mut evaluator = Evaluator {
        program,
        check_bounds,
        input,
        output: Vec::new(),
        steps_left: budget,
        frames: Vec::new(),
        depth: 0,
        memory: HashMap::new(),
        cells: 0,
        portable: true,
        watched: HashMap::new(),
        array_addresses: vec![0; program.symbols.len()],
        string_addresses: Vec::new(),
    };
    evaluator.place_arrays(MAIN);
    evaluator.place_strings();
    let status = match evaluator.call(MAIN, Vec::new()) {
        Ok(()) | Err(Exit::Return) => 0,
        Err(Exit::Fault) => 3,
        Err(Exit::TooLong) => return None,
    };
    let Evaluator { output, steps_left, portable, watched, .. } = evaluator;
    Some(Run {
        behaviour: Behaviour { output, status },
        steps: budget - steps_left,
        portable,
        watched,
    })
}

/// Why a statement did not go on to the next.
enum Exit {
    Return,
    Fault,
    TooLong,
}

struct Frame {
    block: BlockId,
    /// The frame of the block around this one.
    link: usize,
    slots: Vec<Value>,
}

struct Evaluator<'a> {
    program: &'a Program,
    check_bounds: bool,
    input: &'a [u8],
    output: Vec<u8>,
    steps_left: u64,
    frames: Vec<Frame>,
    /// How many statements have begun and not ended.
    depth: usize,
    /// The cells that have been written, for an array may have millions.
    memory: HashMap<i32, Value>,
    /// How many cells there are.
    cells: i32,
    portable: bool,
    watched: HashMap<usize, i32>,
    array_addresses: Vec<i32>,
    string_addresses: Vec<i32>,
}

impl Evaluator<'_> {
    fn place_arrays(&mut self, block: BlockId) {
        let block = &self.program.blocks[block];
        for &array in &block.arrays {
            let Kind::Array { length, .. } = self.program.symbols[array].kind else {
                unreachable!()
            };
            self.array_addresses[array] = self.cells;
            self.cells += length;
        }
        block.procedures.iter().for_each(|&inner| self.place_arrays(inner));
    }

    fn place_strings(&mut self) {
        for string in &self.program.strings {
            self.string_addresses.push(self.cells);
            self.memory
                .extend((self.cells..).zip(string.bytes().map(|byte| i32::from(byte).into())));
            self.cells += string.len() as i32 + 1;
        }
    }

    /// The frame of `block`, as the running block sees it.
    fn frame_of(&self, block: BlockId) -> usize {
        let mut frame = self.frames.len() - 1;
        while self.frames[frame].block != block {
            frame = self.frames[frame].link;
        }
        frame
    }

    fn call(&mut self, callee: BlockId, mut slots: Vec<Value>) -> Result<(), Exit> {
        let block = &self.program.blocks[callee];
        slots.resize(block.variables.len(), Value::default());
        let link = block.parent.map_or(0, |parent| self.frame_of(parent));
        self.frames.push(Frame { block: callee, link, slots });
        let result = self.execute_all(&block.body);
        self.frames.pop();
        if let Err(Exit::Return) = result { Ok(()) } else { result }
    }

    fn call_library(&mut self, name: &str, arguments: &[i32]) -> Result<(), Exit> {
        match (name, arguments) {
            ("abs", &[n]) => self.assign(RVAL, n.wrapping_abs().into()),
            ("min", &[a, b]) => self.assign(RVAL, a.min(b).into()),
            ("max", &[a, b]) => self.assign(RVAL, a.max(b).into()),
            ("getc", []) => {
                let byte = self.input.split_off_first().map_or(-1, |&byte| i32::from(byte));
                self.assign(RVAL, byte.into());
            }
            ("write", [n]) => self.output.extend(n.to_string().bytes()),
            ("nl", []) => self.output.push(b'\n'),
            ("puts", &[address]) => {
                let cells = (address..).map_while(|address| self.memory.get(&address));
                self.output.extend(cells.map(|cell| cell.number as u8));
            }
            ("assert", [0]) => return Err(Exit::Fault),
            ("assert", _) => {}
            _ => unreachable!("`{name}` is never generated"),
        }
        Ok(())
    }

    fn execute_all(&mut self, statements: &[Statement]) -> Result<(), Exit> {
        statements.iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute(&mut self, statement: &Statement) -> Result<(), Exit> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Exit::TooLong)?;
        if self.depth == DEEPEST {
            return Err(Exit::TooLong);
        }
        self.depth += 1;
        let result = self.carry_out(statement);
        self.depth -= 1;
        result
    }

    fn carry_out(&mut self, statement: &Statement) -> Result<(), Exit> {
        match statement {
            Statement::Empty => {}
            Statement::Assign(target, value) => self.assign_value_of(*target, value)?,
            Statement::AssignCell(base, index, value) => {
                let address = self.address(*base, index)?;
                let value = self.value(value)?;
                self.memory.insert(address, value);
            }
            Statement::Call(callee, arguments) => {
                let values = arguments
                    .iter()
                    .map(|argument| self.value(argument))
                    .collect::<Result<_, _>>()?;
                self.call(*callee, values)?
            }
            Statement::CallLibrary(name, arguments) => {
                let numbers = arguments
                    .iter()
                    .map(|argument| self.number(argument))
                    .collect::<Result<Vec<_>, _>>()?;
                self.call_library(name, &numbers)?
            }
            Statement::Begin(statements) => self.execute_all(statements)?,
            Statement::If(test, then, otherwise) => {
                if self.number(test)? != 0 {
                    self.execute(then)?;
                } else if let Some(otherwise) = otherwise {
                    self.execute(otherwise)?;
                }
            }
            Statement::While(test, body) => self.repeat(test, body)?,
            Statement::DoWhile(body, test) => {
                self.execute(body)?;
                self.repeat(test, body)?;
            }
            Statement::Return(value) => {
                if let Some(value) = value {
                    self.assign_value_of(RVAL, value)?;
                }
                return Err(Exit::Return);
            }
            Statement::Print(value) => self.write(value, true)?,
            Statement::Emit(value) => self.write(value, false)?,
        }
        Ok(())
    }

    fn repeat(&mut self, test: &Expression, body: &Statement) -> Result<(), Exit> {
        while self.number(test)? != 0 {
            self.execute(body)?;
        }
        Ok(())
    }

    fn write(&mut self, value: &Expression, as_line: bool) -> Result<(), Exit> {
        let bytes = match value {
            Expression::String(index) => self.program.strings[*index].clone().into_bytes(),
            _ if as_line => self.number(value)?.to_string().into_bytes(),
            _ => vec![self.number(value)? as u8],
        };
        self.output.extend(bytes);
        self.output.extend(as_line.then_some(b'\n'));
        Ok(())
    }

    fn assign_value_of(&mut self, target: SymbolId, value: &Expression) -> Result<(), Exit> {
        self.value(value).map(|value| self.assign(target, value))
    }

    fn assign(&mut self, target: SymbolId, value: Value) {
        let Kind::Variable { block, slot } = self.program.symbols[target].kind else {
            unreachable!()
        };
        let frame = self.frame_of(block);
        self.frames[frame].slots[slot] = value;
    }

    fn address(&mut self, base: SymbolId, index: &Expression) -> Result<i32, Exit> {
        let index = self.value(index)?;
        let address = self.named(base).operate("+", index).ok_or(Exit::Fault)?;
        if self.check_bounds && self.holds(base, address.number) == Some(false) {
            return Err(Exit::Fault);
        }
        self.portable &=
            address.array().and_then(|array| self.holds(array, address.number)) == Some(true);
        if (0..self.cells).contains(&address.number) {
            Ok(address.number)
        } else {
            Err(Exit::Fault)
        }
    }

    /// Whether `address` lies in `symbol`, if that is an array.
    fn holds(&self, symbol: SymbolId, address: i32) -> Option<bool> {
        let Kind::Array { length, .. } = self.program.symbols[symbol].kind else { return None };
        Some((0..length).contains(&address.wrapping_sub(self.array_addresses[symbol])))
    }

    fn named(&self, symbol: SymbolId) -> Value {
        match self.program.symbols[symbol].kind {
            Kind::Constant(value) => value.into(),
            Kind::Array { .. } => Value::address(symbol, self.array_addresses[symbol]),
            Kind::Variable { block, slot } => self.frames[self.frame_of(block)].slots[slot],
        }
    }

    /// The value of an expression that decides what is printed.
    fn number(&mut self, expression: &Expression) -> Result<i32, Exit> {
        let value = self.value(expression)?;
        self.portable &= value.is_plain();
        Ok(value.number)
    }

    fn value(&mut self, expression: &Expression) -> Result<Value, Exit> {
        Ok(match expression {
            Expression::Number(number) => (*number).into(),
            Expression::Char(byte) => i32::from(*byte).into(),
            Expression::String(index) => self.string_addresses[*index].into(),
            Expression::Name(symbol) => self.named(*symbol),
            Expression::Cell(base, index) => {
                let address = self.address(*base, index)?;
                self.memory.get(&address).copied().unwrap_or_default()
            }
            Expression::Negate(value) => {
                Value::from(0).operate("-", self.value(value)?).ok_or(Exit::Fault)?
            }
            Expression::Binary(left, operator, right) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                // One compiler's address is 0, and another's is not.
                self.portable &= right.is_plain() || !matches!(*operator, "/" | "%");
                left.operate(operator, right).ok_or(Exit::Fault)?
            }
            Expression::Watched(number, inner) => {
                let value = self.value(inner)?;
                if value.is_plain() {
                    self.watched.entry(*number).or_insert(value.number);
                }
                value
            }
        })
    }
}
