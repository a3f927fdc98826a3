//! Lint: the mistakes of a code generator that show on the flow graph, with no need to run.
//!
//! The checks work on any stack machine's [`Code`]. `depths` follows the stack along every path,
//! `arguments` and `unreachable` ask one question each, and `wording` words what they find.

mod arguments;
mod depths;
mod enkel0;
mod unreachable;
mod wording;

use enkel_source::{Diagnostic, Source, Span};

pub use self::enkel0::{lint, lint_strictly};
use crate::Address;
use crate::flow::{Control, FlowGraph, NodeId};

/// No more than this many are shown anyway, and each path takes time to word.
const MOST_FINDINGS: usize = 50;

/// A program, as far as the checks need it. An instruction's address is its index.
pub struct Code {
    /// Its instructions.
    pub steps: Vec<Step>,
    /// Where the main program begins.
    pub start: Address,
    /// The procedures that may be called in a way that the steps do not show.
    pub other_entries: Vec<Address>,
    /// Whether a procedure's values stay on the stack when it returns.
    pub returns_keep_values: bool,
    /// Whether the main program may end by running past the last instruction.
    pub may_run_off_the_end: bool,
    /// Whether the stack has to be empty at a return or a stop.
    pub must_end_empty: bool,
    /// The text that the spans point into.
    pub source: Option<Source>,
}

/// One instruction.
#[derive(Clone, Copy)]
pub struct Step {
    /// Where the run goes on.
    pub control: Control,
    /// How many values it takes from the stack.
    pub pops: i64,
    /// How many it then puts there.
    pub pushes: i64,
    /// What else the checks must know of it.
    pub role: Role,
    /// Whether a label stands before it.
    pub has_label: bool,
    /// Where it is written.
    pub span: Option<Span>,
}

/// What sets an instruction apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Nothing.
    Ordinary,
    /// It does no work of its own, and a generator may well leave one where nothing runs.
    Filler,
    /// It ends a call.
    Return,
    /// It ends the run.
    Stop,
    /// Only a run can tell what it does to the depth.
    Unpredictable,
    /// It makes what is on the stack the globals, and opens a frame above them.
    OpensFrame,
    /// It writes this cell, counted from the bottom. Above the top, that makes the stack grow.
    WritesGlobal(i64),
    /// The same, counted from the frame.
    WritesLocal(i64),
    /// It reads this cell of argument memory.
    ReadsArgument(i64),
    /// It writes that cell.
    SetsArgument(i64),
    /// It reads the value that lies so far under its frame, where 1 is the nearest.
    ReadsUnderFrame(i64),
    /// It is no instruction, but stands for the end of the code.
    End,
}

/// A mistake, at the address `at`.
enum Finding {
    /// A round of the loop changes the depth. `path` goes once around it.
    UnbalancedLoop {
        at: Address,
        change: i64,
        path: Vec<NodeId>,
    },
    /// Each path leads from where the two part, and comes with its depth.
    UnequalPaths {
        at: Address,
        paths: [(Vec<NodeId>, i64); 2],
        are_returns: bool,
    },
    EmptyStack {
        at: Address,
        depth: i64,
    },
    /// The instruction is followed by the procedure at `into`, or by nothing.
    RunsOn {
        at: Address,
        into: Option<Address>,
        is_main: bool,
    },
    /// `call` is one of those that should have set the argument.
    UnsetArgument {
        at: Address,
        call: Option<Address>,
    },
    Unreachable {
        at: Address,
        last: Address,
    },
    Leftover {
        at: Address,
        depth: i64,
    },
}

/// The warnings about `code`, in the order of its text.
pub fn check(mut code: Code) -> Vec<Diagnostic> {
    let control = Control { falls_through: false, jump: None, call: None };
    let end = Step { control, pops: 0, pushes: 0, role: Role::End, has_label: false, span: None };
    code.steps.push(end);
    let entries = [&[code.start], &code.other_entries[..]].concat();
    let controls = (0..).zip(code.steps.iter().map(|step| step.control));
    let graph = FlowGraph::new(controls, code.steps.len(), &entries);

    let depths = depths::follow(&code, &graph);
    let others = [arguments::unset(&code, &graph, &depths), unreachable::runs(&code, &graph)];
    let findings = depths.findings.iter().chain(others.iter().flatten()).take(MOST_FINDINGS);
    let mut warnings = Vec::from_iter(findings.map(|it| wording::describe(it, &code, &graph)));
    warnings.sort_by_key(|warning| warning.span);
    warnings
}
