//! Partial inlining: the base cases of a procedure that is too large to be inlined whole.
//!
//! Its first tests are copied to the call, with the sides that return soon. Any other side makes
//! the call after all, which does those tests again, so they must change nothing but locals.
//!
//! ```text
//! call place[row + 1]   =>   if row + 1 = n then found is found + 1 else call place[row + 1]
//! ```

use std::collections::BTreeSet;

use enkel_bytecode::{Address, Opcode};

use super::routine::Routine;

/// The most instructions that are copied for one base case, with the tests ahead of it.
const LONGEST: usize = 48;

/// The blocks to copy, if the procedure begins with a test for a base case.
pub(super) fn quick_blocks(routine: &Routine) -> Option<BTreeSet<Address>> {
    let (mut quick, mut test) = (BTreeSet::new(), routine.entry);
    while let Some((base_case, other)) = base_case(routine, test) {
        let more = base_case.iter().chain([&test]).chain(&quick);
        if quick.contains(&test)
            || more.map(|it| routine.blocks[it].code.len()).sum::<usize>() > LONGEST
        {
            break;
        }
        quick.extend(base_case);
        quick.insert(test);
        test = other;
    }
    // The call has to be reached, and not by way of a copy.
    (!quick.is_empty() && !quick.contains(&test)).then_some(quick)
}

/// If the block at `test` is a harmless test, one side of which soon returns: the blocks of that
/// side, and the other side.
fn base_case(routine: &Routine, test: Address) -> Option<(BTreeSet<Address>, Address)> {
    let (_, before) = routine.blocks[&test].code.split_last()?;
    let mut opcodes = before.iter().map(|(_, instruction)| instruction.opcode);
    let is_harmless =
        opcodes.all(|it| it == Opcode::St || (it.pushes() == 1 && it != Opcode::Getc));
    let [first, second] = successors(routine, test).try_into().ok().filter(|_| is_harmless)?;
    let sides = [(first, second), (second, first)].into_iter();
    let mut sides = sides.filter(|(side, _)| routine.blocks[side].depth == 0);
    sides.find_map(|(side, other)| Some((way_out(routine, side)?, other)))
}

/// The blocks that can be reached from `first`, if they are few, call nothing and jump only forward.
fn way_out(routine: &Routine, first: Address) -> Option<BTreeSet<Address>> {
    let (mut found, mut waiting) = (BTreeSet::new(), vec![first]);
    while let Some(block) = waiting.pop() {
        let calls = routine.blocks[&block].code.iter().any(|(_, it)| it.opcode == Opcode::Call);
        let next = successors(routine, block);
        if calls || next.iter().any(|&it| it <= block) || found.len() > LONGEST {
            return None;
        }
        if found.insert(block) {
            waiting.extend(next);
        }
    }
    Some(found)
}

fn successors(routine: &Routine, block: Address) -> Vec<Address> {
    let Some(&(address, last)) = routine.blocks[&block].code.last() else { return Vec::new() };
    let next = last.opcode.falls_through().then(|| address + last.opcode.width());
    let jumps = matches!(last.opcode, Opcode::Jmp | Opcode::Jpz | Opcode::Jpnz);
    next.into_iter().chain(jumps.then_some(last.operand.cast_unsigned())).collect()
}
