//! `rval`, read after a call that cannot have set it.

use std::collections::{HashMap, HashSet};

use enkel_source::Diagnostic;
use foldhash::fast::RandomState;

use crate::ast::{Name, Place, Procedure, Statement, StatementKind, Tree};
use crate::diagnose::report::Report;
use crate::library;
use crate::resolver::{Meaning, ProcedureId, Unit, ValueId};
use crate::visit::Visitor;

/// Warns of the first such read after each call.
pub fn check(unit: &Unit, report: &mut Report) {
    if !unit.resolution.meanings.contains(&Meaning::Value(ValueId::RVAL)) {
        return;
    }
    let mut reads = Reads { unit, setters: setters(unit), latest_call: None, found: Vec::new() };
    reads.program();
    let mut blamed = HashSet::new();
    for (read, call) in reads.found {
        if blamed.insert(call.id) {
            let name = unit.tree.spelling(call);
            let earlier = "to use an earlier result, copy it to a variable before the call";
            let warning =
                Diagnostic::warning("W0407", format!("`{name}` leaves no result in `rval`"))
                    .at(read.span)
                    .with_label("this still holds an older value")
                    .with_related(call.span, "this call never sets it");
            report.add(match unit.resolution.meaning(call) {
                Meaning::Procedure(_) => {
                    warning.with_help(format!("end `{name}` with `return value`; or, {earlier}"))
                }
                _ => warning.with_help(earlier),
            });
        }
    }
}

fn is_rval(place: Place, unit: &Unit) -> bool {
    unit.resolution.meaning(place.name) == Meaning::Value(ValueId::RVAL)
}

/// Finds each read of `rval` that follows the same call whichever way the run went, unless that
/// calls one of the `setters`.
struct Reads<'a> {
    unit: &'a Unit,
    setters: HashSet<Meaning, RandomState>,
    latest_call: Option<Name>,
    found: Vec<(Name, Name)>,
}

impl<'a> Visitor<'a> for Reads<'a> {
    fn tree(&self) -> &'a Tree {
        &self.unit.tree
    }

    fn procedure(&mut self, procedure: &Procedure) {
        self.block(&procedure.block);
        self.latest_call = None;
    }

    fn statement(&mut self, statement: &Statement) {
        match statement.kind {
            StatementKind::Call { name, .. } => {
                statement.walk(self);
                self.latest_call = Some(name);
            }
            StatementKind::Assign { target, .. }
                if is_rval(target, self.unit) && target.index.is_none() =>
            {
                statement.walk(self);
                self.latest_call = None;
            }
            StatementKind::If { branches, otherwise } => {
                let (tree, before, mut is_kept) = (self.tree(), self.latest_call, true);
                tree[branches].iter().for_each(|branch| self.condition(&branch.condition));
                for body in tree[branches].iter().map(|branch| branch.body).chain(otherwise) {
                    self.latest_call = before;
                    self.statement(&tree[body]);
                    is_kept &= self.latest_call.map(|it| it.id) == before.map(|it| it.id);
                }
                self.latest_call = before.filter(|_| is_kept);
            }
            StatementKind::Empty
            | StatementKind::Assign { .. }
            | StatementKind::Begin { .. }
            | StatementKind::Return(_)
            | StatementKind::Print(_)
            | StatementKind::Emit(_) => statement.walk(self),
            // A loop: a later round may come after other calls than the first.
            _ => {
                self.latest_call = None;
                statement.walk(self);
                self.latest_call = None;
            }
        }
    }

    fn target(&mut self, place: Place) {
        place.walk(self);
    }

    fn place(&mut self, place: Place) {
        if let Some(call) = self.latest_call
            && is_rval(place, self.unit)
            && !self.setters.contains(&self.unit.resolution.meaning(call))
        {
            self.found.push((place.name, call));
        }
        place.walk(self);
    }
}

/// The procedures that may set `rval`, themselves or through those that they call.
fn setters(program: &Unit) -> HashSet<Meaning, RandomState> {
    let mut graph = Graph {
        unit: program,
        file: None,
        current: None,
        callers: HashMap::default(),
        direct: Vec::new(),
    };
    graph.program();
    if program.resolution.meanings.iter().any(|it| matches!(it, Meaning::Library(..))) {
        for file in 0..enkel_stdlib::FILES.len() as u8 {
            (graph.unit, graph.file) = (library::file(file), Some(file));
            graph.program();
        }
    }
    let (mut setters, mut waiting) = (HashSet::default(), graph.direct);
    while let Some(setter) = waiting.pop() {
        setters.insert(setter);
        waiting.extend(graph.callers.remove(&setter).unwrap_or_default());
    }
    setters
}

/// Who calls whom, and who sets `rval` without a call.
struct Graph<'a> {
    unit: &'a Unit,
    /// The number of the library file that is being read, if one is.
    file: Option<u8>,
    current: Option<Meaning>,
    callers: HashMap<Meaning, Vec<Meaning>, RandomState>,
    direct: Vec<Meaning>,
}

impl Graph<'_> {
    fn procedure_with(&self, id: ProcedureId) -> Meaning {
        self.file.map_or(Meaning::Procedure(id), |file| Meaning::Library(file, id))
    }
}

impl<'a> Visitor<'a> for Graph<'a> {
    fn tree(&self) -> &'a Tree {
        &self.unit.tree
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let own = self.procedure_with(self.unit.resolution.id_of(procedure));
        let outer = self.current.replace(own);
        self.block(&procedure.block);
        self.current = outer;
    }

    fn statement(&mut self, statement: &Statement) {
        // Nothing calls the main statement.
        let Some(current) = self.current else { return };
        match statement.kind {
            StatementKind::Return(Some(_)) => self.direct.push(current),
            StatementKind::Assign { target, .. } if is_rval(target, self.unit) => {
                self.direct.push(current)
            }
            StatementKind::Call { name, .. } => match self.unit.resolution.meaning(name) {
                Meaning::Instruction(opcode) => {
                    self.direct.extend((opcode.pushes() > 0).then_some(current))
                }
                Meaning::Procedure(id) => {
                    self.callers.entry(self.procedure_with(id)).or_default().push(current)
                }
                callee => self.callers.entry(callee).or_default().push(current),
            },
            _ => statement.walk(self),
        }
    }
}
