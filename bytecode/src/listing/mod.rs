//! A program goes in, and text for people comes out: assembly, or a control-flow graph.
//!
//! Both show the code through one [`Listing`], so they agree on every label and comment.

mod assembly;
mod graph;
mod labels;

use std::collections::HashMap;

use enkel_source::{printable, shortened};

use crate::{Address, Declarations, Instruction, OperandKind, Program};
pub use assembly::disassemble;
pub use graph::flow_graph;

/// A program's code, with names in place of numbers.
struct Listing<'a> {
    program: &'a Program,
    labels: HashMap<Address, String>,
    declarations: Declarations,
    /// The file and line that were quoted last.
    quoted: Option<(usize, usize)>,
}

impl<'a> Listing<'a> {
    fn new(program: &'a Program) -> Listing<'a> {
        let declarations = Declarations::new(program.debug());
        Listing { program, labels: labels::choose(program), declarations, quoted: None }
    }

    /// A comment with the source line of `address`, unless that line was just quoted.
    fn quote_source(&mut self, address: Address) -> Option<String> {
        // Without procedures the source is assembly, which would only say everything twice.
        let file = self.program.debug().procedure_at(address)?.source;
        let (source, span) = self.program.debug().place_of(address)?;
        let line = source.line_of(span.start);
        if self.quoted.replace((file, line)) == Some((file, line)) {
            return None;
        }
        let text = shortened(source.slice(source.line_span(line)?), 200);
        let name = if file == 0 { "" } else { &format!("{}:", shortened(source.name(), 40)) };
        Some(printable(&format!("# {name}{line}: {}", text.trim())).into_owned())
    }

    /// The instruction as assembly, with the name of its variable in a comment.
    fn instruction(&self, address: Address, instruction: Instruction) -> String {
        let operand = instruction.operand.cast_unsigned();
        if instruction.opcode.operand() == OperandKind::Address {
            return format!("{} :{}", instruction.opcode.mnemonic(), self.labels[&operand]);
        }
        let text = instruction.to_string();
        match self.declarations.used_at(self.program, address).map(|it| &it.variable.name) {
            Some(name) => format!("{text:<11} # {}", printable(&shortened(name, 40))),
            None => text,
        }
    }
}
