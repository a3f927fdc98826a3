//! The control-flow graph, in Graphviz's language: a box for each basic block.

use super::{Listing, ShownAnalysis};
use crate::flow::{Block, FlowGraph, Graph};
use crate::{Address, Opcode, Program};

const OPENING: &str = r#"digraph program {
  graph [fontname="Helvetica-Bold", labeljust=l, style="rounded,filled", fillcolor=gray96, color=gray60];
  node [shape=box, fontname=Courier, fontsize=11, style=filled, fillcolor=white, margin="0.15,0.08"];
  edge [fontname=Helvetica, fontsize=10];
"#;

/// A line of facts is broken after a comma once it is this long.
const WIDTH: usize = 40;

/// The control-flow graph of `program` for Graphviz's `dot`, with one cluster a procedure.
///
/// Code with no debug information is divided at the addresses that are called.
pub fn flow_graph(program: &Program) -> String {
    flow_graph_with(program, None)
}

/// The same, with what `analysis` finds written into each block.
#[doc(hidden)]
pub fn flow_graph_with(program: &Program, analysis: Option<&ShownAnalysis>) -> String {
    let mut listing = Listing::new(program, analysis);
    let graph = listing.graph.clone();
    let (mut nodes, mut edges) = (String::new(), String::new());
    for (id, block) in graph.blocks().iter().enumerate() {
        if id == 0 || graph.entries().binary_search(&id).is_ok() {
            let (entry, title) = (block.start, escape(&title(&listing, block.start)));
            nodes += if id == 0 { "" } else { "  }\n" };
            nodes += &format!("  subgraph cluster_{entry} {{\n    label=\"{title}\";\n");
        }
        nodes += &node(&mut listing, block, program);
        edges += &edges_from(block, &graph, program);
    }
    format!("{OPENING}{nodes}  }}\n{edges}}}\n")
}

fn title(listing: &Listing, entry: Address) -> String {
    let name = listing.program.debug().procedure_at(entry).map(|procedure| &procedure.name);
    let name = name.or(listing.labels.get(&entry)).map_or("", String::as_str);
    enkel_source::printable(&enkel_source::shortened(name, 80)).into_owned()
}

fn node(listing: &mut Listing, block: &Block, program: &Program) -> String {
    let first = block.start;
    let facts = listing.facts.remove(&first).unwrap_or_default();
    let mut lines = Vec::from_iter(facts.above.iter().flat_map(|line| broken(line)));
    lines.extend(listing.labels.get(&first).map(|label| format!("{label}:")));
    listing.quoted = None;
    for (address, instruction) in block.instructions(program) {
        lines.extend(listing.quote_source(address));
        lines.push(format!("  {}", listing.instruction(address, instruction)));
    }
    lines.extend(facts.below.iter().flat_map(|line| broken(line)));
    // A string for each line, since `dot` limits the length of one. `\l` ends a left-aligned line.
    let lines: Vec<_> = lines.iter().map(|line| format!("\"{}\\l\"", escape(line))).collect();
    format!("    b{first} [label={}];\n", lines.join("\n      + "))
}

/// A line of facts, as lines that keep its box narrow.
fn broken(facts: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in facts.split_inclusive(", ") {
        match lines.last_mut() {
            Some(line) if line.len() < WIDTH => *line += item,
            Some(_) => lines.push(format!("##   {item}")),
            None => lines.push(format!("## {item}")),
        }
    }
    lines
}

fn edges_from(block: &Block, graph: &FlowGraph, program: &Program) -> String {
    let labels = match program.instruction(block.last).map(|last| last.opcode) {
        Some(Opcode::Jpz) => [" [label=\" true\"]", " [label=\" false\"]"],
        Some(Opcode::Jpnz) => [" [label=\" false\"]", " [label=\" true\"]"],
        _ => ["", ""],
    };
    // The jump is the last edge, and the only one at the very end of the code.
    let labels = &labels[2 - block.successors().len()..];
    let mut edges = String::new();
    for (&next, label) in block.successors().iter().zip(labels) {
        edges += &format!("  b{} -> b{}{label};\n", block.start, graph.blocks()[next].start);
    }
    edges
}

/// `dot` reads both backslash escapes and HTML entities in a string.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
