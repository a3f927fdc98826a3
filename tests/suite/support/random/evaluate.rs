//! The reference evaluator: what a generated tree should print.
//!
//! It finds outer variables through static links, as PL/0 does and the compiler does not.

use super::Behaviour;
use super::tree::{BlockId, Expression, Kind, MAIN, Program, RVAL, Statement, SymbolId};

/// Deeper recursion would overflow a test's own stack.
const DEEPEST: usize = 100;

/// The behaviour, and how many statements ran; `None` if that is more than `budget`.
pub fn run(
    program: &Program,
    input: &[u8],
    check_bounds: bool,
    budget: u64,
) -> Option<(Behaviour, u64)> {
    let mut evaluator = Evaluator {
        program,
        check_bounds,
        input,
        output: Vec::new(),
        steps_left: budget,
        frames: Vec::new(),
        memory: Vec::new(),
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
    Some((Behaviour { output: evaluator.output, status }, budget - evaluator.steps_left))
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
    slots: Vec<i32>,
}

struct Evaluator<'a> {
    program: &'a Program,
    check_bounds: bool,
    input: &'a [u8],
    output: Vec<u8>,
    steps_left: u64,
    frames: Vec<Frame>,
    memory: Vec<i32>,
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
            self.array_addresses[array] = self.memory.len() as i32;
            self.memory.resize(self.memory.len() + length as usize, 0);
        }
        block.procedures.iter().for_each(|&inner| self.place_arrays(inner));
    }

    fn place_strings(&mut self) {
        for string in &self.program.strings {
            self.string_addresses.push(self.memory.len() as i32);
            self.memory.extend(string.bytes().chain([0]).map(i32::from));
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

    fn call(&mut self, callee: BlockId, mut slots: Vec<i32>) -> Result<(), Exit> {
        if self.frames.len() == DEEPEST {
            return Err(Exit::TooLong);
        }
        let block = &self.program.blocks[callee];
        slots.resize(block.variables.len(), 0);
        let link = block.parent.map_or(0, |parent| self.frame_of(parent));
        self.frames.push(Frame { block: callee, link, slots });
        let result = self.execute_all(&block.body);
        self.frames.pop();
        if let Err(Exit::Return) = result { Ok(()) } else { result }
    }

    fn call_library(&mut self, name: &str, arguments: &[i32]) -> Result<(), Exit> {
        match (name, arguments) {
            ("abs", &[n]) => self.assign(RVAL, n.wrapping_abs()),
            ("min", &[a, b]) => self.assign(RVAL, a.min(b)),
            ("max", &[a, b]) => self.assign(RVAL, a.max(b)),
            ("getc", []) => {
                let byte = self.input.split_off_first().map_or(-1, |&byte| byte.into());
                self.assign(RVAL, byte);
            }
            ("write", [n]) => self.output.extend(n.to_string().bytes()),
            ("nl", []) => self.output.push(b'\n'),
            ("puts", &[address]) => {
                let cells = self.memory[address as usize..].iter().take_while(|&&cell| cell != 0);
                self.output.extend(cells.map(|&cell| cell as u8));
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
        match statement {
            Statement::Empty => {}
            Statement::Assign(target, value) => self.assign(*target, self.value(value)?),
            Statement::AssignCell(base, index, value) => {
                let address = self.address(*base, index)?;
                self.memory[address] = self.value(value)?;
            }
            Statement::Call(callee, arguments) => self.call(*callee, self.values(arguments)?)?,
            Statement::CallLibrary(name, arguments) => {
                self.call_library(name, &self.values(arguments)?)?
            }
            Statement::Begin(statements) => self.execute_all(statements)?,
            Statement::If(test, then, otherwise) => {
                if self.value(test)? != 0 {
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
                    self.assign(RVAL, self.value(value)?);
                }
                return Err(Exit::Return);
            }
            Statement::Print(value) => self.write(value, true)?,
            Statement::Emit(value) => self.write(value, false)?,
        }
        Ok(())
    }

    fn repeat(&mut self, test: &Expression, body: &Statement) -> Result<(), Exit> {
        while self.value(test)? != 0 {
            self.execute(body)?;
        }
        Ok(())
    }

    fn write(&mut self, value: &Expression, as_line: bool) -> Result<(), Exit> {
        match value {
            Expression::String(index) => self.output.extend(self.program.strings[*index].bytes()),
            _ if as_line => self.output.extend(self.value(value)?.to_string().bytes()),
            _ => self.output.push(self.value(value)? as u8),
        }
        self.output.extend(as_line.then_some(b'\n'));
        Ok(())
    }

    fn assign(&mut self, target: SymbolId, value: i32) {
        let Kind::Variable { block, slot } = self.program.symbols[target].kind else {
            unreachable!()
        };
        let frame = self.frame_of(block);
        self.frames[frame].slots[slot] = value;
    }

    fn address(&self, base: SymbolId, index: &Expression) -> Result<usize, Exit> {
        let index = self.value(index)?;
        if let Kind::Array { length, .. } = self.program.symbols[base].kind
            && self.check_bounds
            && !(0..length).contains(&index)
        {
            return Err(Exit::Fault);
        }
        let address = usize::try_from(self.named(base).wrapping_add(index)).ok();
        address.filter(|&address| address < self.memory.len()).ok_or(Exit::Fault)
    }

    fn named(&self, symbol: SymbolId) -> i32 {
        match self.program.symbols[symbol].kind {
            Kind::Constant(value) => value,
            Kind::Array { .. } => self.array_addresses[symbol],
            Kind::Variable { block, slot } => self.frames[self.frame_of(block)].slots[slot],
        }
    }

    fn values(&self, expressions: &[Expression]) -> Result<Vec<i32>, Exit> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    fn value(&self, expression: &Expression) -> Result<i32, Exit> {
        Ok(match expression {
            Expression::Number(number) => *number,
            Expression::Char(byte) => i32::from(*byte),
            Expression::String(index) => self.string_addresses[*index],
            Expression::Name(symbol) => self.named(*symbol),
            Expression::Cell(base, index) => self.memory[self.address(*base, index)?],
            Expression::Negate(value) => self.value(value)?.wrapping_neg(),
            Expression::Binary(left, operator, right) => {
                operate(self.value(left)?.into(), operator, self.value(right)?.into())? as i32
            }
        })
    }
}

/// The exact result, for the caller to cut to 32 bits.
fn operate(a: i64, operator: &str, b: i64) -> Result<i64, Exit> {
    Ok(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a.checked_div(b).ok_or(Exit::Fault)?,
        "%" => a.checked_rem(b).ok_or(Exit::Fault)?,
        "and" => a & b,
        "or" => a | b,
        "xor" => a ^ b,
        "=" => (a == b).into(),
        "#" => (a != b).into(),
        "<" => (a < b).into(),
        "<=" => (a <= b).into(),
        ">" => (a > b).into(),
        ">=" => (a >= b).into(),
        _ => unreachable!("`{operator}` is no operator"),
    })
}
