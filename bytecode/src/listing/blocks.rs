//! The control-flow graph with its blocks in words, for Graphviz or the playground to draw.

use enkel_source::{printable, shortened};

use super::{Listing, ShownAnalysis};
use crate::flow::{Block, Graph};
use crate::{Address, Opcode, Program};

/// A procedure, or the main program.
pub struct ShownRoutine {
    /// Its name or its label.
    pub title: String,
    /// At least one, in order of address.
    pub blocks: Vec<ShownBlock>,
}

/// A basic block.
pub struct ShownBlock {
    /// The address of its first instruction.
    pub start: Address,
    /// What jumps and calls name it by.
    pub label: Option<String>,
    /// What the analysis has found at its start.
    pub above: Vec<String>,
    /// Its code.
    pub instructions: Vec<ShownInstruction>,
    /// What the analysis has found at its end.
    pub below: Vec<String>,
    /// The start of each successor, and after a test, the outcome that leads there.
    pub edges: Vec<(Address, Option<bool>)>,
}

/// An instruction in a block.
pub struct ShownInstruction {
    /// Where it is.
    pub address: Address,
    /// Its source line as a comment, if it is the block's first from that line.
    pub quote: Option<String>,
    /// As assembly.
    pub text: String,
}

/// The blocks of `program`. Code with no debug information is divided where it is called.
pub fn shown_routines(program: &Program, analysis: Option<&ShownAnalysis>) -> Vec<ShownRoutine> {
    let mut listing = Listing::new(program, analysis);
    let graph = listing.graph.clone();
    let mut routines = Vec::new();
    for (id, block) in graph.blocks().iter().enumerate() {
        if id == 0 || graph.entries().binary_search(&id).is_ok() {
            routines.push(ShownRoutine { title: title(&listing, block.start), blocks: Vec::new() });
        }
        let latest = routines.len() - 1;
        routines[latest].blocks.push(shown(&mut listing, block));
    }
    routines
}

fn title(listing: &Listing, entry: Address) -> String {
    let name = listing.program.debug().procedure_at(entry).map(|procedure| &procedure.name);
    let name = name.or(listing.labels.get(&entry)).map_or("", String::as_str);
    printable(&shortened(name, 80)).into_owned()
}

fn shown(listing: &mut Listing, block: &Block) -> ShownBlock {
    let facts = listing.facts.remove(&block.start).unwrap_or_default();
    listing.quoted = None;
    let mut instructions = Vec::new();
    for (address, instruction) in block.instructions(listing.program) {
        let (quote, text) =
            (listing.quote_source(address), listing.instruction(address, instruction));
        instructions.push(ShownInstruction { address, quote, text });
    }
    ShownBlock {
        start: block.start,
        label: listing.labels.get(&block.start).cloned(),
        above: facts.above,
        instructions,
        below: facts.below,
        edges: edges(listing, block),
    }
}

fn edges(listing: &Listing, block: &Block) -> Vec<(Address, Option<bool>)> {
    let outcomes = match listing.program.instruction(block.last).map(|last| last.opcode) {
        Some(Opcode::Jpz) => [Some(true), Some(false)],
        Some(Opcode::Jpnz) => [Some(false), Some(true)],
        _ => [None, None],
    };
    // The jump is the last edge, and the only one at the very end of the code.
    let outcomes = outcomes.into_iter().skip(2 - block.successors().len());
    let starts = block.successors().iter().map(|&next| listing.graph.blocks()[next].start);
    starts.zip(outcomes).collect()
}
