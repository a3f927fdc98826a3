//! The code generator: it turns a flat routine into instructions for the stack machine.

use crate::assembly::Instruction;
use crate::flat::{Node, Routine};
use crate::value::{Value, RVAL};

pub fn generate(routine: &Routine) -> Vec<Instruction> {
    let mut generator = Generator::default();
    for node in &routine.nodes {
        generator.node(node);
    }
    generator.code
}

#[derive(Default)]
struct Generator {
    code: Vec<Instruction>,
}

impl Generator {
    /// The code of a node leaves the stack as it found it.
    fn node(&mut self, node: &Node) {
        match node {
            Node::Assign(target, value) => self.apply(Instruction::Store(*target), &[value]),
            Node::StoreCell { address, value } => {
                self.apply(Instruction::StoreCell, &[value, address]);
            }
            Node::Print(value) => self.apply(Instruction::Print, &[value]),
            Node::Emit(value) => self.apply(Instruction::Emit, &[value]),
            Node::Getc => self.code.extend([Instruction::Getc, Instruction::Store(RVAL)]),
            Node::Call(entry, arguments) => {
                for (number, argument) in arguments.iter().enumerate() {
                    self.apply(Instruction::StoreArgument(number), &[argument]);
                }
                self.code.push(Instruction::Call(entry.clone()));
            }
            Node::Label(label) => self.code.push(Instruction::Label(*label)),
            Node::Jump(target) => self.code.push(Instruction::Jump(*target)),
            Node::Branch(condition, when, target) => {
                self.apply(Instruction::Branch(*when, *target), &[condition]);
            }
            Node::Return => self.code.push(Instruction::Return),
            Node::Halt => self.code.push(Instruction::Halt),
        }
    }

    /// The code of a value pushes just that value.
    fn value(&mut self, value: &Value) {
        match value {
            Value::Number(number) => self.code.push(Instruction::Set(*number)),
            Value::Variable(variable) => self.code.push(Instruction::Load(*variable)),
            Value::Argument(number) => self.code.push(Instruction::LoadArgument(*number)),
            Value::Cell(address) => self.apply(Instruction::LoadCell, &[address]),
            Value::Negate(inner) => self.apply(Instruction::Negate, &[inner]),
            Value::Binary(operator, left, right) => {
                self.apply(Instruction::Binary(*operator), &[left, right]);
            }
        }
    }

    /// Writes the operands' code, and then the instruction that pops them.
    fn apply(&mut self, instruction: Instruction, operands: &[&Value]) {
        for operand in operands {
            self.value(operand);
        }
        self.code.push(instruction);
    }
}
