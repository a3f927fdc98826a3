//! The control-flow graph, in Graphviz's language: a box for each basic block.

use std::collections::HashSet;

use super::Listing;
use crate::{Address, Instruction, Opcode, Program};

const OPENING: &str = r#"digraph program {
  graph [fontname="Helvetica-Bold", labeljust=l, style="rounded,filled", fillcolor=gray96, color=gray60];
  node [shape=box, fontname=Courier, fontsize=11, style=filled, fillcolor=white, margin="0.15,0.08"];
  edge [fontname=Helvetica, fontsize=10];
"#;

/// Instructions that are entered only at the first and left only at the last.
type Block = [(Address, Instruction)];

/// The control-flow graph of `program` for Graphviz's `dot`, with one cluster a procedure.
///
/// Code with no debug information is divided at the addresses that are called.
pub fn flow_graph(program: &Program) -> String {
    let mut listing = Listing::new(program);
    let instructions: Vec<_> = program.instructions().collect();
    let entries = entries(program);
    let (mut nodes, mut edges) = (String::new(), String::new());
    for procedure in instructions.chunk_by(|_, (next, _)| !entries.contains(next)) {
        let entry = procedure[0].0;
        let title = escape(&title(&listing, entry));
        nodes += &format!("  subgraph cluster_{entry} {{\n    label=\"{title}\";\n");
        let continues = |(_, last): &(_, Instruction), (next, _): &(Address, _)| {
            last.opcode.falls_through()
                && !last.opcode.is_jump()
                && !listing.labels.contains_key(next)
        };
        for block in procedure.chunk_by(continues).collect::<Vec<_>>() {
            nodes += &node(&mut listing, block);
            edges += &edges_from(block, program);
        }
        nodes += "  }\n";
    }
    format!("{OPENING}{nodes}{edges}}}\n")
}

fn entries(program: &Program) -> HashSet<Address> {
    let declared = program.debug().procedures.iter().map(|procedure| procedure.code.start);
    let calls = program.instructions().filter(|(_, call)| call.opcode == Opcode::Call);
    let called = calls.map(|(_, call)| call.operand.cast_unsigned());
    declared.chain(called).chain([program.start()]).collect()
}

fn title(listing: &Listing, entry: Address) -> String {
    let name = listing.program.debug().procedure_at(entry).map(|procedure| &procedure.name);
    let name = name.or(listing.labels.get(&entry)).map_or("", String::as_str);
    enkel_source::printable(&enkel_source::shortened(name, 80)).into_owned()
}

fn node(listing: &mut Listing, block: &Block) -> String {
    let first = block[0].0;
    let mut lines = Vec::from_iter(listing.labels.get(&first).map(|label| format!("{label}:")));
    listing.quoted = None;
    for &(address, instruction) in block {
        lines.extend(listing.quote_source(address));
        lines.push(format!("  {}", listing.instruction(address, instruction)));
    }
    // A string for each line, since `dot` limits the length of one. `\l` ends a left-aligned line.
    let lines: Vec<_> = lines.iter().map(|line| format!("\"{}\\l\"", escape(line))).collect();
    format!("    b{first} [label={}];\n", lines.join("\n      + "))
}

fn edges_from(block: &Block, program: &Program) -> String {
    let (first, (address, last)) = (block[0].0, block[block.len() - 1]);
    let (if_taken, if_not) = match last.opcode {
        Opcode::Jpz => (" [label=\" false\"]", " [label=\" true\"]"),
        Opcode::Jpnz => (" [label=\" true\"]", " [label=\" false\"]"),
        _ => ("", ""),
    };
    let mut edges = String::new();
    let next = address + last.opcode.width();
    if last.opcode.falls_through() && program.instruction(next).is_some() {
        edges += &format!("  b{first} -> b{next}{if_not};\n");
    }
    if last.opcode.is_jump() {
        edges += &format!("  b{first} -> b{}{if_taken};\n", last.operand);
    }
    edges
}

/// `dot` reads both backslash escapes and HTML entities in a string.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
