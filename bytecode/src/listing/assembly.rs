//! The disassembler.

use super::{Listing, ShownAnalysis};
use crate::{Memory, Program};

const CELLS_A_LINE: usize = 16;

/// `program` as assembly, with each source line as a comment above its instructions.
///
/// It assembles back to the same code, start and memories.
pub fn disassemble(program: &Program) -> String {
    disassemble_with(program, None)
}

/// The same, with what `analysis` finds as comments around each basic block.
#[doc(hidden)]
pub fn disassemble_with(program: &Program, analysis: Option<&ShownAnalysis>) -> String {
    let mut listing = Listing::new(program, analysis);
    let mut text = directives(program);
    let mut after_an_end = true;
    for id in 0..listing.graph.blocks().len() {
        let block = listing.graph.blocks()[id];
        if let Some(label) = listing.labels.get(&block.start) {
            let procedure = program.debug().procedure_at(block.start);
            let is_entry = procedure.map_or(after_an_end, |it| it.code.start == block.start);
            let gap = if is_entry && !text.is_empty() { "\n" } else { "" };
            text.extend([gap, label, ":\n"]);
        }
        let facts = listing.facts.remove(&block.start).unwrap_or_default();
        text.extend(facts.above.iter().map(|line| format!("  ## {line}\n")));
        for (address, instruction) in block.instructions(program) {
            if let Some(comment) = listing.quote_source(address) {
                text.extend(["    ", &comment, "\n"]);
            }
            text.extend(["    ", &listing.instruction(address, instruction), "\n"]);
            after_an_end = !instruction.opcode.falls_through() && !instruction.opcode.is_jump();
        }
        text.extend(facts.below.iter().map(|line| format!("  ## {line}\n")));
    }
    text
}

/// The lines for whatever the assembler would not assume by itself.
fn directives(program: &Program) -> String {
    let (memory, unstated) = (program.memory(), Memory::unstated(program.code()));
    let numbers = [
        (".globals", memory.globals, unstated.globals),
        (".arguments", memory.arguments, unstated.arguments),
        (".array", memory.array_cells, unstated.array_cells),
        (".data", memory.data_address, unstated.data_address),
    ];
    let stated = numbers.into_iter().filter(|(_, number, assumed)| number != assumed);
    let mut text: String = stated.map(|(name, number, _)| format!("{name} {number}\n")).collect();
    for cells in memory.data.chunks(CELLS_A_LINE) {
        let cells: Vec<_> = cells.iter().map(i32::to_string).collect();
        text.extend([".cells ", &cells.join(" "), "\n"]);
    }
    text
}
