//! Bytecode goes in; out comes where its routines and labels are, and which values go unused.
//!
//! Compiled code always has such an outline. Hand-written code may not, and is then refused.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use enkel_bytecode::{Address, Instruction, Opcode, Program};

/// The instruction that spoils the outline, and what it does.
pub type Tangle = (Address, &'static str);

/// The shape of a program's code.
pub struct Outline {
    /// The code of each routine, in order.
    pub routines: Vec<Range<Address>>,
    /// Where jumps go.
    pub labels: HashSet<Address>,
    /// The instructions whose result nothing pops. The original compiler leaves many.
    pub unused: HashSet<Address>,
}

impl Outline {
    /// Works it out from the code, since debug information may be missing.
    pub fn of(program: &Program) -> Result<Outline, Tangle> {
        let named: HashSet<_> = program.debug().procedures.iter().map(|it| it.code.start).collect();
        let mut bounds = BTreeSet::from([0, program.start(), program.code().len() as Address]);
        let mut labels = HashSet::new();
        for (address, Instruction { opcode, operand }) in program.instructions() {
            let target = operand.cast_unsigned();
            bounds.extend(named.get(&address));
            if opcode == Opcode::Call && target == program.start() {
                return Err((address, "calls the main program"));
            } else if opcode == Opcode::Call {
                bounds.insert(target);
            } else if opcode.is_jump() {
                labels.insert(target);
            }
        }
        let routines = bounds.iter().zip(bounds.iter().skip(1)).map(|(&start, &end)| start..end);
        let routines: Vec<_> = routines.collect();
        let mut unused = HashSet::new();
        for code in &routines {
            unused.extend(unused_values(program, code, &labels)?);
        }
        Ok(Outline { routines, labels, unused })
    }
}

/// The instructions in `code`, with their addresses.
pub fn instructions(program: &Program, code: &Range<Address>) -> Vec<(Address, Instruction)> {
    let mut found = Vec::new();
    let mut address = code.start;
    while let Some(instruction) = program.instruction(address).filter(|_| address < code.end) {
        found.push((address, instruction));
        address += instruction.opcode.width();
    }
    found
}

/// Follows the stack through one routine, noting who pushed each value.
fn unused_values(
    program: &Program,
    code: &Range<Address>,
    labels: &HashSet<Address>,
) -> Result<Vec<Address>, Tangle> {
    let (mut stack, mut unused) = (Vec::new(), Vec::new());
    for (address, Instruction { opcode, operand }) in instructions(program, code) {
        let next = address + opcode.width();
        if opcode.is_jump() && !code.contains(&operand.cast_unsigned()) {
            return Err((address, "jumps out of its procedure"));
        }
        if opcode.falls_through() && next == code.end && program.instruction(next).is_some() {
            return Err((address, "runs on into the next procedure"));
        }
        let Some(kept) = stack.len().checked_sub(opcode.pops()) else {
            return Err((address, "pops a value that was not pushed since the last label or jump"));
        };
        stack.truncate(kept);
        stack.extend((opcode.pushes() == 1).then_some(address));
        if opcode.is_jump() || !opcode.falls_through() || labels.contains(&next) {
            unused.append(&mut stack);
        }
    }
    Ok(unused)
}
