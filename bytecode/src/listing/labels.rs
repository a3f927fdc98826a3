//! Labels for a listing: a readable, unique one for each address that needs it.

use std::collections::{BTreeMap, HashMap, HashSet};

use enkel_source::words::composed;

use crate::assembler::START;
use crate::{Address, Opcode, OperandKind, Procedure, Program};

/// Why an address has a label. Of several reasons, the later one here gives the name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    JumpedTo,
    LoopedTo,
    Called,
}

/// `START`, `fib` for a procedure, and `fib_1` or `fib_loop_1` for the places within it.
pub(super) fn choose(program: &Program) -> HashMap<Address, String> {
    let mut names = Names::default();
    let mut labels = HashMap::from([(program.start(), names.plain(START))]);
    for (address, role) in targets(program) {
        let procedure = program.debug().procedure_at(address);
        labels.entry(address).or_insert_with(|| match (procedure.map(stem), role) {
            (Some(stem), Role::Called) => names.plain(&stem),
            (Some(stem), Role::LoopedTo) => names.numbered(&format!("{stem}_loop")),
            (Some(stem), Role::JumpedTo) => names.numbered(&stem),
            (None, Role::Called) => names.numbered("procedure"),
            (None, Role::LoopedTo) => names.numbered("loop"),
            (None, Role::JumpedTo) => names.numbered("skip"),
        });
    }
    labels
}

fn targets(program: &Program) -> BTreeMap<Address, Role> {
    let entries = program.debug().procedures.iter().map(|procedure| procedure.code.start);
    let mut targets: BTreeMap<_, _> = entries.map(|entry| (entry, Role::Called)).collect();
    for (address, instruction) in program.instructions() {
        if instruction.opcode.operand() == OperandKind::Address {
            let target = instruction.operand.cast_unsigned();
            let role = match instruction.opcode {
                Opcode::Call => Role::Called,
                _ if target <= address => Role::LoopedTo,
                _ => Role::JumpedTo,
            };
            targets.entry(target).and_modify(|known| *known = role.max(*known)).or_insert(role);
        }
    }
    targets
}

/// As much of a procedure's name as a label can hold. From a file, the name may be anything.
fn stem(procedure: &Procedure) -> String {
    let name = if procedure.name == Procedure::MAIN { "main" } else { &procedure.name };
    let allowed = name.chars().take(64).filter(|&c| c.is_alphanumeric() || c == '_');
    let stem = composed(&String::from_iter(allowed)).into_owned();
    if stem.is_empty() { "procedure".to_owned() } else { stem }
}

/// Hands out each name once.
#[derive(Default)]
struct Names {
    taken: HashSet<String>,
    last_number: HashMap<String, usize>,
}

impl Names {
    fn plain(&mut self, name: &str) -> String {
        if self.taken.insert(name.to_owned()) { name.to_owned() } else { self.numbered(name) }
    }

    fn numbered(&mut self, stem: &str) -> String {
        let number = self.last_number.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}_{number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}
