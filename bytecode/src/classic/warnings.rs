//! Warnings about the faults of the original machine that no added code makes up for.

use enkel_source::{Diagnostic, shortened};

use super::routines::{Call, CallGraph, Routine};
use crate::{Address, DebugInfo, Opcode, Program};

/// The locals of calls this many levels apart overlap.
const OVERLAP_DISTANCE: usize = 5;
/// The machine aborts at some 250 open calls. The exact number is not known, so this is lower.
const RISKY_DEPTH: usize = 200;

/// Why the original machine may run `program` wrongly: at most one warning for each reason.
///
/// The code is not run, so any recursion is taken to go deep.
pub fn classic_warnings(program: &Program) -> Vec<Diagnostic> {
    let graph = CallGraph::of(program);
    let check = Check { depths: graph.depths(), graph, debug: program.debug() };
    [check.overlap(), check.depth(), check.shared_code()].into_iter().flatten().collect()
}

struct Check<'a> {
    graph: CallGraph,
    depths: Vec<Option<usize>>,
    debug: &'a DebugInfo,
}

impl Check<'_> {
    fn overlap(&self) -> Option<Diagnostic> {
        let reads_locals = |routine: &&Routine| routine.operands(Opcode::Ld).next().is_some();
        let mut at_risk = self.graph.routines.iter().filter(reads_locals);
        let call = at_risk.find_map(|routine| self.call_as_deep_as(OVERLAP_DISTANCE, routine))?;
        let message = "the original machine may overwrite the locals of an open call";
        let warning = Diagnostic::warning("W0514", message).with_note(format!(
            "there, the locals of calls {OVERLAP_DISTANCE} levels apart overlap"
        ));
        Some(self.blame(warning, call))
    }

    fn depth(&self) -> Option<Diagnostic> {
        let call = self.call_as_deep_as(RISKY_DEPTH, &self.graph.routines[0])?;
        let warning = Diagnostic::warning("W0515", "the original machine may run out of calls")
            .with_note("it aborts when some 250 are open");
        Some(self.blame(warning, call))
    }

    fn shared_code(&self) -> Option<Diagnostic> {
        let message = "code that two procedures share may go wrong on the original machine";
        let warning = Diagnostic::warning("W0516", message)
            .with_note("its locals are cleared, and its calls counted, for only one of them")
            .with_help("enter a procedure only by `CALL`, and leave it only by `RET`");
        Some(self.point_at(warning, self.graph.shared?, "both reach this"))
    }

    /// A call in `routine` that may lead to `depth` open calls, itself included.
    fn call_as_deep_as(&self, depth: usize, routine: &Routine) -> Option<Call> {
        let is_deep = |call: &Call| self.depths[call.callee].is_none_or(|below| below + 1 >= depth);
        routine.calls.iter().copied().find(is_deep)
    }

    /// Points at `call`, or if that is in the library, at the program's own call that leads to it.
    fn blame(&self, mut warning: Diagnostic, mut call: Call) -> Diagnostic {
        let mut library_procedure = None;
        while let Some(procedure) = self.debug.procedure_at(call.address)
            && procedure.source > 0
            && let Some(outer) = self.graph.routines[call.caller].first_call
        {
            (library_procedure, call) = (Some(procedure), outer);
        }
        if let Some(procedure) = library_procedure {
            let name = shortened(&procedure.name, 40);
            warning = warning.with_note(format!("the calls are in the library procedure `{name}`"));
        }
        let label = match self.depths[call.callee] {
            Some(below) => format!("this may lead to {} open calls", below + 1),
            None => "this leads to a recursion".to_owned(),
        };
        let help = "use a loop or fewer levels of calls, or write a `.bin` for `enkelvm`";
        self.point_at(warning.with_help(help), call.address, &label)
    }

    fn point_at(&self, warning: Diagnostic, address: Address, label: &str) -> Diagnostic {
        match self.debug.place_of(address) {
            Some((source, span)) => warning.in_source(source).at(span).with_label(label),
            None => warning.with_note(format!("at address {address}: {label}")),
        }
    }
}
