//! A program goes in, and the number of locals of each procedure comes out.
//!
//! No instruction states that number, so it is read off the code: a call needs room for the
//! highest local that it can reach.

use enkel_bytecode::{Address, Opcode, OperandKind, Program};

pub(crate) struct FrameSizes {
    /// For each address, the walk that reached it first, counted from 1.
    walk_of: Vec<u32>,
    /// For each walk, the locals that it found.
    locals: Vec<u32>,
}

impl FrameSizes {
    pub fn of(program: &Program) -> FrameSizes {
        let mut sizes = FrameSizes { walk_of: vec![0; program.code().len()], locals: vec![0] };
        let mut entries = vec![program.start()];
        while let Some(entry) = entries.pop() {
            if sizes.walk_of[entry as usize] == 0 {
                sizes.walk(program, entry, &mut entries);
            }
        }
        sizes
    }

    /// The number of locals for a call to `entry`.
    pub fn locals(&self, entry: Address) -> usize {
        self.locals[self.walk_of[entry as usize] as usize] as usize
    }

    /// Follows every path from `entry`, and adds the procedures that it calls to `entries`.
    fn walk(&mut self, program: &Program, entry: Address, entries: &mut Vec<Address>) {
        let walk = self.locals.len();
        self.locals.push(0);
        let mut paths = vec![entry];
        while let Some(address) = paths.pop() {
            let Some(instruction) = program.instruction(address) else { continue };
            let (opcode, operand) = (instruction.opcode, instruction.operand.cast_unsigned());
            let earlier = self.walk_of[address as usize] as usize;
            if earlier != 0 {
                // Procedures may share code. Taking over the earlier answer keeps this linear.
                self.locals[walk] = self.locals[walk].max(self.locals[earlier]);
                continue;
            }
            self.walk_of[address as usize] = walk as u32;
            if opcode.operand() == OperandKind::Local {
                self.locals[walk] = self.locals[walk].max(operand + 1);
            } else if opcode == Opcode::Call {
                entries.push(operand);
            } else if opcode.is_jump() {
                paths.push(operand);
            }
            if opcode.falls_through() {
                paths.push(address + opcode.width());
            }
        }
    }
}
