//! The enkel0 machine's code, as the checks see it.

use std::collections::HashSet;

use enkel_source::Diagnostic;

use super::{Code, Role, Step, check};
use crate::flow::Control;
use crate::{Address, Instruction, Opcode, Program, labels};

/// The warnings of `--lint` about `program`.
pub fn lint(program: &Program) -> Vec<Diagnostic> {
    check(code(program))
}

/// The breaches of the course's rule: the stack is balanced, and empty where a routine ends.
pub fn lint_strictly(program: &Program) -> Vec<Diagnostic> {
    let mut code = Code { must_end_empty: true, ..code(program) };
    // The rule says nothing of arguments, or of code that cannot run.
    for step in code.steps.iter_mut().filter(|step| !matches!(step.role, Role::Return | Role::Stop))
    {
        step.role = Role::Filler;
    }
    check(code)
}

fn code(program: &Program) -> Code {
    let debug = program.debug();
    let addresses = Vec::from_iter(program.instructions().map(|(address, _)| address));
    let index_of =
        |address: Address| addresses.partition_point(|&other| other < address) as Address;
    let labelled: HashSet<Address> = labels(program).into_values().collect();
    let step = |(address, instruction): (Address, Instruction)| {
        let Control { falls_through, jump, call } = instruction.into();
        let (jump, call) = (jump.map(index_of), call.map(index_of));
        let place = debug.place_of(address).filter(|place| debug.sources.first() == Some(place.0));
        Step {
            control: Control { falls_through, jump, call },
            pops: instruction.opcode.pops() as i64,
            pushes: instruction.opcode.pushes() as i64,
            role: role(instruction, !debug.procedures.is_empty()),
            // Where labels are lost, any instruction may have had one.
            has_label: labelled.is_empty() || labelled.contains(&address),
            span: place.map(|(_, span)| span),
        }
    };
    Code {
        steps: program.instructions().map(step).collect(),
        start: index_of(program.start()),
        other_entries: debug.procedures.iter().map(|it| index_of(it.code.start)).collect(),
        returns_keep_values: false,
        may_run_off_the_end: false,
        must_end_empty: false,
        source: debug.sources.first().cloned(),
    }
}

fn role(Instruction { opcode, operand }: Instruction, is_compiled: bool) -> Role {
    match opcode {
        Opcode::Ret => Role::Return,
        Opcode::Halt => Role::Stop,
        // Our compiler has warned of a statement that cannot run, in the source's own terms.
        _ if is_compiled => Role::Filler,
        Opcode::Jmp | Opcode::Nop => Role::Filler,
        Opcode::Ldarg => Role::ReadsArgument(operand.into()),
        Opcode::Starg => Role::SetsArgument(operand.into()),
        _ => Role::Ordinary,
    }
}
