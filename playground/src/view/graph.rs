//! The control-flow graph of each procedure, for the page to lay out.

use enkel_bytecode::{ANALYSES, Address, Program, ShownBlock, ShownRoutine, shown_routines};
use serde::Serialize;

use super::{Places, Range, tidy};

#[derive(Serialize)]
pub(crate) struct Routine {
    title: String,
    blocks: Vec<Block>,
}

#[derive(Serialize)]
struct Block {
    start: Address,
    label: Option<String>,
    /// What the analysis has found at either end.
    above: Vec<String>,
    below: Vec<String>,
    code: Vec<Instruction>,
    /// The start of each successor, and after a test, the outcome that leads there.
    edges: Vec<(Address, Option<bool>)>,
}

#[derive(Serialize)]
struct Instruction {
    address: Address,
    /// The source line that begins here.
    quote: Option<String>,
    text: String,
    range: Option<Range>,
}

pub(super) fn routines(program: &Program, analysis: &str, places: &Places) -> Vec<Routine> {
    let analysis = ANALYSES.iter().find(|it| it.name == analysis);
    let block = |ShownBlock { start, label, above, instructions, below, edges }| {
        let code = instructions.into_iter().map(|it| Instruction {
            address: it.address,
            quote: it.quote,
            text: tidy(&it.text),
            range: places.of_address(program, it.address),
        });
        Block {
            start,
            label: label.as_deref().map(tidy),
            above,
            below,
            code: code.collect(),
            edges,
        }
    };
    let routine = |ShownRoutine { title, blocks }| Routine {
        title,
        blocks: blocks.into_iter().map(block).collect(),
    };
    shown_routines(program, analysis).into_iter().map(routine).collect()
}
