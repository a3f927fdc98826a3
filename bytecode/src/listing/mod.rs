//! Listings: a program as text for people, either as assembly or as a control-flow graph.
//!
//! Both show the code through one [`Listing`], so they agree on every label and comment.

mod assembly;
mod facts;
mod graph;
mod labels;

use std::collections::HashMap;

use enkel_source::{printable, shortened};

use crate::flow::variables::{Body, Var};
use crate::flow::{FlowGraph, NodeId};
use crate::{Address, DebugInfo, Instruction, OperandKind, Program, Storage};
pub use assembly::{disassemble, disassemble_with};
use facts::Facts;
pub use facts::{ANALYSES, ShownAnalysis};
pub use graph::{flow_graph, flow_graph_with};

/// What an instruction works on, as far as it can have a name.
#[derive(PartialEq, Eq, Hash)]
enum Cell {
    Global(u32),
    Local { procedure: Address, index: u32 },
    Array { address: u32 },
}

/// A program's code, with names in place of numbers.
struct Listing<'a> {
    debug: &'a DebugInfo,
    graph: FlowGraph,
    /// What an analysis has found, by the address of each block.
    facts: HashMap<Address, Facts>,
    labels: HashMap<Address, String>,
    names: HashMap<Cell, &'a str>,
    /// The file and line that were quoted last.
    quoted: Option<(usize, usize)>,
}

impl<'a> Listing<'a> {
    fn new(program: &'a Program, analysis: Option<&ShownAnalysis>) -> Listing<'a> {
        let mut listing = Listing {
            debug: program.debug(),
            graph: FlowGraph::of(program),
            facts: HashMap::new(),
            labels: labels::choose(program),
            names: cell_names(program.debug()),
            quoted: None,
        };
        if let Some(analysis) = analysis {
            listing.facts = facts::find(analysis, program, &listing);
        }
        listing
    }

    /// The name of a variable of `body`.
    fn variable(&self, body: &Body, variable: Var) -> String {
        let (cell, unnamed) = match variable {
            Var::Global(index) => (Cell::Global(index), format!("global {index}")),
            Var::Local(index) => {
                (Cell::Local { procedure: body.entry(), index }, format!("local {index}"))
            }
        };
        self.names.get(&cell).map_or(unnamed, |name| printable(&shortened(name, 40)).into_owned())
    }

    /// The name of a block of `body`, which numbers it within the whole program.
    fn block(&self, body: &Body, block: NodeId) -> String {
        format!("B{}", self.graph.block_at(body.graph.blocks()[block].start))
    }

    /// The line that the instruction at `address` came from, or else the address.
    fn line(&self, address: Address) -> String {
        match self.debug.place_of(address) {
            Some((source, span)) => source.line_of(span.start).to_string(),
            None => format!("address {address}"),
        }
    }

    /// A comment with the source line of `address`, unless that line was just quoted.
    fn quote_source(&mut self, address: Address) -> Option<String> {
        // Without procedures the source is assembly, which would only say everything twice.
        let file = self.debug.procedure_at(address)?.source;
        let (source, span) = self.debug.place_of(address)?;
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
        match self.cell(address, instruction).and_then(|cell| self.names.get(&cell)) {
            Some(name) => format!("{text:<11} # {}", printable(&shortened(name, 40))),
            None => text,
        }
    }

    fn cell(&self, address: Address, instruction: Instruction) -> Option<Cell> {
        let index = instruction.operand.cast_unsigned();
        Some(match instruction.opcode.operand() {
            OperandKind::Global => Cell::Global(index),
            OperandKind::Local => {
                Cell::Local { procedure: self.debug.procedure_at(address)?.code.start, index }
            }
            _ => {
                let accesses = &self.debug.accesses;
                let found =
                    accesses.binary_search_by_key(&address, |access| access.address).ok()?;
                Cell::Array { address: accesses[found].array }
            }
        })
    }
}

fn cell_names(debug: &DebugInfo) -> HashMap<Cell, &str> {
    let scopes = debug.procedures.iter().map(|owner| (owner.code.start, &owner.variables));
    let mut names = HashMap::new();
    for (procedure, variables) in scopes.chain([(0, &debug.globals)]) {
        for variable in variables {
            let cell = match variable.storage {
                Storage::Constant(_) => continue,
                Storage::Global(global) | Storage::Captured { global, .. } => Cell::Global(global),
                Storage::Local(index) => Cell::Local { procedure, index },
                Storage::Array { address, .. } => Cell::Array { address },
            };
            names.insert(cell, variable.name.as_str());
        }
    }
    names
}
