//! Listings: a program as text for people, either as assembly or as a control-flow graph.
//!
//! Both show the code through one [`Listing`], so they agree on every label and comment.

mod assembly;
mod blocks;
mod facts;
mod graph;
mod labels;

use std::collections::HashMap;

use enkel_source::{printable, shortened};

use crate::flow::variables::{Routine, Var};
use crate::flow::{FlowGraph, NodeId};
use crate::{Address, Declarations, Instruction, OperandKind, Program};
pub use assembly::{disassemble, disassemble_with};
pub use blocks::{ShownBlock, ShownInstruction, ShownRoutine, shown_routines};
use facts::Facts;
pub use facts::{ANALYSES, ShownAnalysis};
pub use graph::{flow_graph, flow_graph_with};

/// A program's code, with names in place of numbers.
struct Listing<'a> {
    program: &'a Program,
    graph: FlowGraph,
    /// What an analysis has found, by the address of each block.
    facts: HashMap<Address, Facts>,
    labels: HashMap<Address, String>,
    declarations: Declarations,
    /// The file and line that were quoted last.
    quoted: Option<(usize, usize)>,
}

impl<'a> Listing<'a> {
    fn new(program: &'a Program, analysis: Option<&ShownAnalysis>) -> Listing<'a> {
        let mut listing = Listing {
            program,
            graph: FlowGraph::of(program),
            facts: HashMap::new(),
            labels: labels::choose(program),
            declarations: Declarations::new(program.debug()),
            quoted: None,
        };
        if let Some(analysis) = analysis {
            listing.facts = facts::find(analysis, &listing);
        }
        listing
    }

    /// The name of a variable of `routine`.
    fn variable(&self, routine: &Routine, variable: Var) -> String {
        match (self.declarations.used_at(self.program, routine.first_uses[&variable]), variable) {
            (Some(declared), _) => printable(&shortened(&declared.variable.name, 40)).into_owned(),
            (None, Var::Global(index)) => format!("global {index}"),
            (None, Var::Local(index)) => format!("local {index}"),
        }
    }

    /// The name of a block of `routine`, which numbers it within the whole program.
    fn block(&self, routine: &Routine, block: NodeId) -> String {
        format!("B{}", self.graph.block_at(routine.graph.blocks()[block].start))
    }

    /// The line that the instruction at `address` came from, or else the address.
    fn line(&self, address: Address) -> String {
        match self.program.debug().place_of(address) {
            Some((source, span)) => source.line_of(span.start).to_string(),
            None => format!("address {address}"),
        }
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
