//! EWVM's code, as the checks of `--lint` see it.

use enkel_bytecode::flow::Control;
use enkel_bytecode::lint::{Code, Role, Step, check};
use enkel_source::{Diagnostic, Span};

use super::instruction::{Instruction, Op};
use super::{Program, parse};
use crate::shared::{self, MOST_ERRORS, excerpt};

/// The warnings about a file that loads.
pub(super) fn lint(file_name: &str, bytes: &[u8]) -> Vec<Diagnostic> {
    let program = shared::decode(file_name, bytes).and_then(|source| parse::parse(&source));
    let Ok(program) = program else { return Vec::new() };
    // Such a label sends jumps astray, and all else that is found would follow from that.
    match program.overridden.is_empty() {
        true => check(code(&program)),
        false => program
            .overridden
            .iter()
            .take(MOST_ERRORS)
            .map(|&it| defined_twice(&program, it))
            .collect(),
    }
}

fn defined_twice(program: &Program, (earlier, later): (Span, Span)) -> Diagnostic {
    let message = format!("the label `{}` is defined twice", excerpt(program.source.slice(later)));
    Diagnostic::warning("W0528", message)
        .in_source(&program.source)
        .at(later)
        .with_label("every jump goes here")
        .with_related(earlier, "and none here")
        .with_help("give each label a new number, from one counter for the whole program")
}

fn code(program: &Program) -> Code {
    let has_label = program.labelled();
    // The procedure that the instruction at `at` calls, if a `pusha` just before it says so.
    let callee = |at: usize| match program.code.get(at.checked_sub(1)?..=at)? {
        &[Instruction { op: Op::Pusha, operand }, Instruction { op: Op::Call, .. }] => {
            (!has_label[at]).then_some(operand as u32)
        }
        _ => None,
    };
    let (mut steps, mut other_entries) = (Vec::new(), Vec::new());
    for (at, &instruction @ Instruction { op, operand }) in program.code.iter().enumerate() {
        let control = Control {
            falls_through: op.falls_through(),
            jump: op.is_jump().then_some(operand as u32),
            call: callee(at),
        };
        if op == Op::Pusha && callee(at + 1).is_none() {
            other_entries.push(operand as u32);
        }
        let (pops, pushes) = instruction.stack_effect();
        let role = role(instruction, control);
        let (has_label, span) = (has_label[at], Some(program.spans[at]));
        steps.push(Step { control, pops, pushes, role, has_label, span });
    }
    Code {
        steps,
        start: 0,
        other_entries,
        returns_keep_values: true,
        may_run_off_the_end: true,
        must_end_empty: false,
        source: Some(program.source.clone()),
    }
}

fn role(Instruction { op, operand }: Instruction, control: Control) -> Role {
    match op {
        Op::Jump | Op::Nop | Op::Pop => Role::Filler,
        Op::Return => Role::Return,
        Op::Stop | Op::Err => Role::Stop,
        Op::Dupn | Op::Copyn | Op::Popn => Role::Unpredictable,
        Op::Call if control.call.is_none() => Role::Unpredictable,
        Op::Start => Role::OpensFrame,
        Op::Storeg => Role::WritesGlobal(operand),
        Op::Storel => Role::WritesLocal(operand),
        Op::Pushl if operand < 0 => Role::ReadsUnderFrame(-operand),
        _ => Role::Ordinary,
    }
}
