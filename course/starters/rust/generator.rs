//! The code generator: it walks the tree, and writes assembly for a stack machine.

use crate::tree::{Expression, Program, Statement, StatementKind};

pub fn generate(program: &Program) -> String {
    let mut generator = Generator::default();
    generator.program(program);
    generator.lines.join("\n")
}

#[derive(Default)]
struct Generator {
    lines: Vec<String>,
}

impl Generator {
    fn program(&mut self, program: &Program) {
        self.label("START");
        self.statement(&program.body);
        self.instruction("HALT");
    }

    /// The code of a statement leaves the stack as it found it.
    fn statement(&mut self, statement: &Statement) {
        self.source_line(statement.line);
        match &statement.kind {
            StatementKind::Print(value) => {
                self.expression(value);
                self.instruction("PRINT");
            }
            StatementKind::Emit(value) => {
                self.expression(value);
                self.instruction("EMIT");
            }
            StatementKind::Compound(statements) => {
                for inner in statements {
                    self.statement(inner);
                }
            }
        }
    }

    /// The code of an expression pushes one value.
    fn expression(&mut self, expression: &Expression) {
        match expression {
            Expression::Number(value) => self.instruction(&format!("SET {value}")),
        }
    }

    fn instruction(&mut self, text: &str) {
        self.lines.push(format!("    {text}"));
    }

    fn label(&mut self, name: &str) {
        self.lines.push(format!("{name}:"));
    }

    /// Tells enkel's debugger which line the next instructions come from.
    fn source_line(&mut self, line: usize) {
        self.lines.push(format!("    # @line {line}"));
    }
}
