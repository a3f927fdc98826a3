//! The control-flow graph, in Graphviz's language: a box for each basic block.

use super::{ShownAnalysis, ShownBlock, shown_routines};
use crate::Program;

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
    let (mut nodes, mut edges) = (String::new(), String::new());
    for routine in shown_routines(program, analysis) {
        let (entry, title) = (routine.blocks[0].start, escape(&routine.title));
        nodes += &format!("  subgraph cluster_{entry} {{\n    label=\"{title}\";\n");
        nodes.extend(routine.blocks.iter().map(node));
        nodes += "  }\n";
        edges.extend(routine.blocks.iter().map(edges_from));
    }
    format!("{OPENING}{nodes}{edges}}}\n")
}

fn node(block: &ShownBlock) -> String {
    let mut lines = Vec::from_iter(block.above.iter().flat_map(|line| broken(line)));
    lines.extend(block.label.iter().map(|label| format!("{label}:")));
    for instruction in &block.instructions {
        lines.extend(instruction.quote.clone());
        lines.push(format!("  {}", instruction.text));
    }
    lines.extend(block.below.iter().flat_map(|line| broken(line)));
    // A string for each line, since `dot` limits the length of one. `\l` ends a left-aligned line.
    let lines: Vec<_> = lines.iter().map(|line| format!("\"{}\\l\"", escape(line))).collect();
    format!("    b{} [label={}];\n", block.start, lines.join("\n      + "))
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

fn edges_from(block: &ShownBlock) -> String {
    let mut edges = String::new();
    for (next, outcome) in &block.edges {
        let label = outcome.map(|it| format!(" [label=\" {it}\"]")).unwrap_or_default();
        edges += &format!("  b{} -> b{next}{label};\n", block.start);
    }
    edges
}

/// `dot` reads both backslash escapes and HTML entities in a string.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
