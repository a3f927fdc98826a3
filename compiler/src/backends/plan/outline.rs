//! The outline of some bytecode: its routines, its labels, and the values that go unused.
//!
//! Compiled code always has such an outline. Hand-written code may not, and is then refused.

use std::collections::BTreeMap;

use enkel_bytecode::flow::{FlowGraph, Graph};
use enkel_bytecode::{Address, Instruction, Opcode, Program};

/// The instruction that spoils the outline, and what it does.
pub type Untranslatable = (Address, &'static str);

/// The shape of a program's code.
pub struct Outline {
    /// For each entry, the instructions that a call of it can reach, in order of address. They
    /// need not lie together: the original compiler puts procedures inside the main program.
    pub routines: BTreeMap<Address, Vec<(Address, Instruction)>>,
    /// What is known of the instruction at each address.
    facts: Vec<Facts>,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    is_label: bool,
    is_unused: bool,
}

impl Outline {
    /// Works it out from the code, since debug information may be missing.
    pub fn of(program: &Program) -> Result<Outline, Untranslatable> {
        let call_of_main = Instruction { opcode: Opcode::Call, operand: program.start() as i32 };
        if let Some((address, _)) = program.instructions().find(|&(_, it)| it == call_of_main) {
            return Err((address, "calls the main program"));
        }
        let facts = vec![Facts::default(); program.code().len()];
        let mut outline = Outline { routines: BTreeMap::new(), facts };
        let graph = FlowGraph::of(program);
        let mut is_claimed = vec![false; program.code().len()];
        for &entry in graph.entries() {
            let mut shared = None;
            let routine = graph.part(entry, |block| {
                if std::mem::replace(&mut is_claimed[block.start as usize], true) {
                    shared.get_or_insert(block.start);
                }
                shared.is_none()
            });
            if let Some(address) = shared {
                return Err((address, "is part of two procedures"));
            }
            let code = routine.blocks().iter().flat_map(|block| block.instructions(program));
            outline.add_routine(graph.blocks()[entry].start, code.collect())?;
        }
        Ok(outline)
    }

    /// Whether a jump goes to `address`.
    pub fn is_label(&self, address: Address) -> bool {
        self.facts[address as usize].is_label
    }

    /// Whether nothing pops what the instruction pushes. The original compiler leaves many such.
    pub fn is_unused(&self, address: Address) -> bool {
        self.facts[address as usize].is_unused
    }

    fn add_routine(
        &mut self,
        entry: Address,
        code: Vec<(Address, Instruction)>,
    ) -> Result<(), Untranslatable> {
        for (_, jump) in code.iter().filter(|(_, instruction)| instruction.opcode.is_jump()) {
            self.facts[jump.operand as usize].is_label = true;
        }
        // A routine that does not begin with its entry will jump there.
        self.facts[entry as usize].is_label |= code[0].0 != entry;
        self.follow_stack(&code)?;
        self.routines.insert(entry, code);
        Ok(())
    }

    /// Follows the stack through one routine, noting who pushed each value.
    fn follow_stack(&mut self, code: &[(Address, Instruction)]) -> Result<(), Untranslatable> {
        let mut pushers = Vec::new();
        for &(address, Instruction { opcode, .. }) in code {
            let Some(kept) = pushers.len().checked_sub(opcode.pops()) else {
                return Err((
                    address,
                    "pops a value that was not pushed since the last label or jump",
                ));
            };
            pushers.truncate(kept);
            pushers.extend((opcode.pushes() == 1).then_some(address as usize));
            let next = self.facts.get((address + opcode.width()) as usize);
            if opcode.is_jump() || !opcode.falls_through() || next.is_none_or(|it| it.is_label) {
                pushers.drain(..).for_each(|pusher| self.facts[pusher].is_unused = true);
            }
        }
        Ok(())
    }
}
