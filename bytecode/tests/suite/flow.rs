//! The flow graph and its analyses: against their definitions, and as a listing shows them.

use enkel_bytecode::flow::{Depth, Dominators, FlowGraph, FrameSizes, Graph, Loops, stack_depths};
use enkel_bytecode::{ANALYSES, Program, assemble, disassemble_with, flow_graph_with};
use enkel_source::Source;
use insta::assert_snapshot;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

fn program(assembly: &str) -> Program {
    assemble(&Source::new("test.asm", assembly)).unwrap()
}

#[derive(Debug)]
struct Edges(Vec<Vec<usize>>);

impl Graph for Edges {
    fn node_count(&self) -> usize {
        self.0.len()
    }

    fn entries(&self) -> &[usize] {
        &[0, 1]
    }

    fn successors(&self, node: usize) -> &[usize] {
        &self.0[node]
    }
}

impl Edges {
    /// Whether a path leads from one of `starts` to `goal` that does not touch `avoided`.
    fn has_path(&self, starts: &[usize], goal: usize, avoided: Option<usize>) -> bool {
        let (mut seen, mut waiting) = (Vec::from_iter(avoided), starts.to_vec());
        while let Some(node) = waiting.pop() {
            if !seen.contains(&node) {
                seen.push(node);
                waiting.extend(&self.0[node]);
            }
        }
        seen.contains(&goal) && avoided != Some(goal)
    }

    fn dominates(&self, dominator: usize, node: usize) -> bool {
        self.has_path(&[0, 1], node, None) && !self.has_path(&[0, 1], node, Some(dominator))
    }

    fn is_in_loop(&self, node: usize, header: usize) -> bool {
        let mut latches = (0..NODES).filter(|&it| self.0[it].contains(&header));
        self.dominates(header, node)
            && latches.any(|latch| {
                self.dominates(header, latch)
                    && (node == header || self.has_path(&[node], latch, Some(header)))
            })
    }
}

const NODES: usize = 10;

#[test]
fn dominators_and_loops_are_as_their_definitions_say() {
    let edges = prop::collection::vec(prop::collection::vec(1..NODES, 1..=2), NODES);
    let check = |graph: Edges| {
        let (dominators, loops) = (Dominators::of(&graph).unwrap(), Loops::of(&graph).unwrap());
        for (a, b) in (0..NODES).flat_map(|a| (0..NODES).map(move |b| (a, b))) {
            prop_assert_eq!(dominators.dominates(a, b), graph.dominates(a, b), "{} {}", a, b);
            let is_in_loop = loops.around(b).any(|index| loops.all()[index].header == a);
            prop_assert_eq!(is_in_loop, graph.is_in_loop(b, a), "{} {}", a, b);
        }
        Ok(())
    };
    TestRunner::deterministic().run(&edges.prop_map(Edges), check).unwrap();
}

#[test]
fn a_depth_is_unknown_where_paths_disagree() {
    let program = program("START: SET 1\nSET 1\nJPZ a\nNOP\na: GETC\nJPZ b\nSET 2\nb: HALT");
    let depths = stack_depths(&program, &FlowGraph::of(&program));
    let [none, one] = [Depth::Known(0), Depth::Known(1)];
    assert_eq!(depths, [none, one, one, one, Depth::Unknown]);
}

#[test]
fn a_frame_holds_the_highest_local_that_its_code_can_reach() {
    let program =
        program("a: LD 7\nshared: LD 2\nRET\nb: LD 0\nJMP shared\nSTART: CALL a\nCALL b\nHALT");
    let sizes = FrameSizes::of(&program, &FlowGraph::of(&program));
    assert_eq!([0, 5, program.start()].map(|entry| sizes.locals(entry)), [8, 3, 0]);
}

/// Global 1 counts, global 2 is constant, and global 3 is what the procedure changes.
const COUNTING: &str = "\
START: SET 3
SET 4
MUL
STORE 2
top: LOAD 1
LOAD 2
LT
JPZ done
CALL change
LOAD 1
SET 1
ADD
STORE 1
JMP top
NOP
done: LOAD 3
PRINT
HALT
change: LD 0
STORE 3
RET";

#[test]
fn each_analysis_is_shown_as_comments_that_change_no_code() {
    let program = program(COUNTING);
    let mut shown = String::new();
    for analysis in ANALYSES {
        let text = disassemble_with(&program, Some(analysis));
        assert_eq!(self::program(&text).code(), program.code());
        let facts = text.lines().filter_map(|line| line.strip_prefix("  ## "));
        let facts = Vec::from_iter(facts).join(" | ").replace(" | block", "\nblock");
        shown += &format!("{}\n{facts}\n\n", analysis.name);
    }
    assert_snapshot!(shown);
}

#[test]
fn the_graph_has_the_facts_in_its_boxes() {
    let graph = flow_graph_with(&program(COUNTING), Some(&ANALYSES[0]));
    assert!(graph.contains(r###""## live out: global 1, global 2, global 3\l""###), "{graph}");
}

#[test]
fn a_huge_procedure_is_said_to_be_too_large() {
    let branch = |n| format!("GETC\nJPZ s{n}\nSET 1\nSTORE {n}\ns{n}:\n");
    let program = program(&format!("START: {}HALT", String::from_iter((0..3_000).map(branch))));
    assert!(disassemble_with(&program, Some(&ANALYSES[1])).contains("too large to analyse"));
}
