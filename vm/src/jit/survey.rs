//! A whole program goes in; out come its loops, and whether arguments can travel in registers.

use std::collections::{BTreeMap, HashMap};

use enkel_bytecode::{Address, Opcode, Program};

use super::routine::Region;

pub(super) struct Survey {
    /// From each backward jump's target to the last jump there, in order of address.
    loops: Vec<Loop>,
    /// How many arguments each procedure reads, if they all keep to the calling convention.
    parameters: Option<HashMap<Address, u32>>,
}

struct Loop {
    region: Region,
    outer: Option<usize>,
}

impl Survey {
    pub fn of(program: &Program) -> Survey {
        let mut last_jumps = BTreeMap::new();
        for (address, instruction) in program.instructions() {
            let target = instruction.operand.cast_unsigned();
            if instruction.opcode.is_jump() && target <= address {
                last_jumps.insert(target, address);
            }
        }
        let mut survey = Survey { loops: Vec::new(), parameters: parameters(program) };
        for (first, last) in last_jumps {
            let outer =
                survey.loops_before(first).find(|&index| survey.loops[index].region.last >= first);
            survey.loops.push(Loop { region: Region { entry: first, first, last }, outer });
        }
        survey
    }

    pub fn loops(&self) -> impl Iterator<Item = Region> + '_ {
        self.loops.iter().map(|found| found.region)
    }

    /// The loops that hold `address`, the innermost first.
    pub fn loops_around(&self, address: Address) -> impl Iterator<Item = Region> + '_ {
        // Backward jumps that overlap make a chain as long as the program.
        const FARTHEST: usize = 32;
        let nearest = self.loops_before(address).take(FARTHEST);
        let regions = nearest.map(|index| self.loops[index].region);
        regions.filter(move |region| region.contains(address))
    }

    /// The last loop that begins at or before `address`, and those around it.
    fn loops_before(&self, address: Address) -> impl Iterator<Item = usize> + '_ {
        let after = self.loops.partition_point(|found| found.region.first <= address);
        std::iter::successors(after.checked_sub(1), |&index| self.loops[index].outer)
    }

    /// If not, the JIT treats argument memory as it does the globals.
    pub fn arguments_in_registers(&self) -> bool {
        self.parameters.is_some()
    }

    /// How many arguments a call to `entry` passes in registers.
    pub fn parameters(&self, entry: Address) -> u32 {
        self.parameters.as_ref().and_then(|counts| counts.get(&entry).copied()).unwrap_or(0)
    }
}

/// The convention: arguments are read only at the very start of a procedure, and every call
/// stores them just before. Then nothing can tell whether argument memory is really used.
fn parameters(program: &Program) -> Option<HashMap<Address, u32>> {
    let mut jumped_to = vec![false; program.code().len()];
    let mut called = jumped_to.clone();
    jumped_to[program.start() as usize] = true;
    for (_, instruction) in program.instructions() {
        match instruction.opcode {
            Opcode::Call => called[instruction.operand as usize] = true,
            opcode if opcode.is_jump() => jumped_to[instruction.operand as usize] = true,
            _ => {}
        }
    }

    // Sets of arguments are bit sets; each is emptied wherever control could arrive.
    let mut read_by: HashMap<Address, u128> = HashMap::new();
    let mut calls = Vec::new();
    let (mut starting, mut stored, mut fallen_into) = (None, 0_u128, false);
    for (address, instruction) in program.instructions() {
        let (opcode, operand) = (instruction.opcode, instruction.operand.cast_unsigned());
        if called[address as usize] || jumped_to[address as usize] || !fallen_into {
            starting = Some(address).filter(|_| !fallen_into && !jumped_to[address as usize]);
            stored = 0;
        }
        match opcode {
            Opcode::Ldarg => {
                *read_by.entry(starting?).or_default() |= 1_u128.checked_shl(operand)?
            }
            Opcode::Starg => stored |= 1_u128.checked_shl(operand)?,
            Opcode::Call => calls.push((operand, stored)),
            _ => {}
        }
        if opcode == Opcode::Call || opcode.is_jump() {
            (starting, stored) = (None, 0);
        }
        fallen_into = opcode.falls_through();
    }
    let is_complete = |&(callee, stored): &(Address, u128)| {
        read_by.get(&callee).is_none_or(|read| read & !stored == 0)
    };
    let count = |(&entry, read): (&Address, &u128)| (entry, u128::BITS - read.leading_zeros());
    calls.iter().all(is_complete).then(|| read_by.iter().map(count).collect())
}
