//! What a trace or a debugger is told about each instruction.

use enkel_vm::{Limits, Machine, Vm};

use crate::compiled;

const NESTED: &str = "var g;
procedure outer[]; var own, shared;
  procedure inner[]; g is shared;
  begin own is 1; call inner[] end;
procedure other[]; var g; g is rval;
begin call outer[]; call other[] end.";

/// The name of the operand of each instruction in `procedure`, where it has one.
fn operands<'a>(machine: &'a Vm, procedure: &str) -> Vec<&'a str> {
    code_of(machine, procedure).filter_map(|address| machine.operand_name(address)).collect()
}

fn code_of(machine: &Vm, procedure: &str) -> impl Iterator<Item = usize> {
    machine.addresses().into_iter().filter(move |&address| {
        machine.instruction(address).unwrap().procedure.as_deref() == Some(procedure)
    })
}

#[test]
fn an_operand_has_the_name_that_its_own_procedure_knows() {
    let machine = Vm::new(compiled(NESTED), Limits::default());
    assert_eq!(operands(&machine, "inner"), ["shared", "g"]);
    assert_eq!(operands(&machine, "other"), ["rval", "g"]);
    assert_eq!(operands(&machine, "outer"), ["shared", "shared", "own", "inner", "shared"]);
}

#[test]
fn only_the_owner_of_a_captured_variable_begins_with_a_prologue() {
    let machine = Vm::new(compiled(NESTED), Limits::default());
    let prologue = |name| code_of(&machine, name).filter(|&at| machine.is_prologue(at)).count();
    assert_eq!(["outer", "inner", "other"].map(prologue), [4, 0, 0]);
}
