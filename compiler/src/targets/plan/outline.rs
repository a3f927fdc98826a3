//! Bytecode goes in; out comes where its routines and labels are, and which values go unused.
//!
//! Compiled code always has such an outline. Hand-written code may not, and is then refused.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use enkel_bytecode::{Address, Instruction, Opcode, Program};

/// The instruction that spoils the outline, and what it does.
pub type Tangle = (Address, &'static str);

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
    /// The entry of its routine.
    owner: Option<Address>,
    is_label: bool,
    is_unused: bool,
}

impl Outline {
    /// Works it out from the code, since debug information may be missing.
    pub fn of(program: &Program) -> Result<Outline, Tangle> {
        // One more, for the address after the last instruction.
        let facts = vec![Facts::default(); program.code().len() + 1];
        let mut outline = Outline { routines: BTreeMap::new(), facts };
        for entry in entries(program)? {
            let code = outline.claim(program, entry)?;
            outline.follow_stack(&code)?;
            outline.routines.insert(entry, code);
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

    /// Follows every path from `entry`, and gives the instructions on them.
    fn claim(
        &mut self,
        program: &Program,
        entry: Address,
    ) -> Result<Vec<(Address, Instruction)>, Tangle> {
        let (mut code, mut pending) = (Vec::new(), vec![entry]);
        while let Some(address) = pending.pop() {
            let Some(instruction) = program.instruction(address) else { continue };
            match self.facts[address as usize].owner.replace(entry) {
                None => code.push((address, instruction)),
                Some(owner) if owner == entry => continue,
                Some(_) => return Err((address, "is part of two procedures")),
            }
            let Instruction { opcode, operand } = instruction;
            if opcode.is_jump() {
                self.facts[operand as usize].is_label = true;
                pending.push(operand.cast_unsigned());
            }
            pending.extend(opcode.falls_through().then_some(address + opcode.width()));
        }
        code.sort_by_key(|&(address, _)| address);
        // A routine that does not begin with its entry will jump there.
        self.facts[entry as usize].is_label |= code[0].0 != entry;
        Ok(code)
    }

    /// Follows the stack through one routine, noting who pushed each value.
    fn follow_stack(&mut self, code: &[(Address, Instruction)]) -> Result<(), Tangle> {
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
            let next = self.facts[(address + opcode.width()) as usize];
            if opcode.is_jump() || !opcode.falls_through() || next.is_label || next.owner.is_none()
            {
                pushers.drain(..).for_each(|pusher| self.facts[pusher].is_unused = true);
            }
        }
        Ok(())
    }
}

/// Where the main program and the procedures begin, those that are never called too.
fn entries(program: &Program) -> Result<BTreeSet<Address>, Tangle> {
    let named: HashSet<_> = program.debug().procedures.iter().map(|it| it.code.start).collect();
    let mut entries = BTreeSet::from([program.start()]);
    for (address, Instruction { opcode, operand }) in program.instructions() {
        entries.extend(named.get(&address));
        if opcode == Opcode::Call {
            if operand.cast_unsigned() == program.start() {
                return Err((address, "calls the main program"));
            }
            entries.insert(operand.cast_unsigned());
        }
    }
    Ok(entries)
}
