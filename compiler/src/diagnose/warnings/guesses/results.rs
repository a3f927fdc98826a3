//! Reads of `rval` that do not get the result that they expect of the calls before them.

use enkel_bytecode::Storage;
use enkel_source::{Diagnostic, Span};

use super::addresses::writes_address_of_string;
use super::places::library_name;
use super::reads::Read;
use super::returns::{avoids_it, is_library_command, way_without_result};
use super::types::Origin;
use crate::ast::{Name, Statement, StatementKind};
use crate::diagnose::report::Report;
use crate::resolver::{Meaning, ProcedureId, Unit};

/// What each procedure gives, and where its callers read that.
pub struct Results<'a> {
    unit: &'a Unit,
    procedures: Vec<Summary>,
    /// The reads so far.
    pub reads: Vec<Read>,
}

#[derive(Clone, Copy, Default)]
struct Summary {
    /// Its first `return` with a value.
    result: Option<Span>,
    /// Whether it may leave anything but a string in quotes in `rval`.
    gives_numbers: bool,
    /// Whether a call could be of use without its result.
    has_effects: bool,
    is_recursive: bool,
}

impl<'a> Results<'a> {
    /// Nothing has been seen yet.
    pub fn new(unit: &'a Unit) -> Self {
        let procedures = vec![Summary::default(); unit.resolution.procedures.len()];
        Results { unit, procedures, reads: Vec::new() }
    }

    /// Notes a statement of `procedure`.
    #[inline]
    pub fn note(&mut self, statement: &Statement, procedure: ProcedureId) {
        let (summary, unit) = (&mut self.procedures[procedure.0 as usize], self.unit);
        match statement.kind {
            StatementKind::Return(Some(value)) => {
                summary.result.get_or_insert(statement.span);
                summary.gives_numbers |= Origin::of(value, unit) != Origin::String;
            }
            StatementKind::Assign { target, .. } if !summary.has_effects => {
                summary.has_effects = target.index.is_some()
                    || !matches!(unit.resolution.storage(target.name), Some(Storage::Local(_)));
            }
            StatementKind::Call { name, .. } => {
                let is_recursive = unit.resolution.meaning(name) == Meaning::Procedure(procedure);
                summary.is_recursive |= is_recursive;
                summary.has_effects |= !is_recursive;
            }
            StatementKind::Print(_) | StatementKind::Emit(_) => summary.has_effects = true,
            _ => {}
        }
    }

    /// Gives the warnings, now that every procedure has been seen.
    pub fn check(self, report: &mut Report) {
        if self.reads.is_empty() {
            return;
        }
        // Each is taken when it has no more to give, so that it gets at most one warning.
        let mut unchecked: Vec<_> = self.unit.tree.procedures().into_iter().map(Some).collect();
        for read in &self.reads {
            if let Some((lost, second)) = read.lost
                && self.is_wasted(lost, read.call)
            {
                report.add(self.overwritten(read, lost, second));
            }
            let Meaning::Procedure(id) = self.unit.resolution.meaning(read.call) else { continue };
            let Summary { result, gives_numbers, is_recursive, .. } =
                self.procedures[id.0 as usize];
            let Some(result) = result else { continue };
            if read.is_output && !gives_numbers {
                report.add(writes_address_of_string(read.span));
            }
            let Some(procedure) = unchecked[id.0 as usize].filter(|_| !read.has_default) else {
                continue;
            };
            match way_without_result(procedure, self.unit) {
                Some(_) if !is_recursive && avoids_it(procedure, read.arguments, self.unit) => {
                    continue;
                }
                Some(way) => report.add(way.warning(procedure, result, read.span, self.unit)),
                None => {}
            }
            unchecked[id.0 as usize] = None;
        }
    }

    /// Whether the call `lost` was made for its result, which `next` then replaces.
    fn is_wasted(&self, lost: Name, next: Name) -> bool {
        self.gives_result(lost)
            && self.gives_result(next)
            && (lost.symbol == next.symbol
                || match self.unit.resolution.meaning(lost) {
                    Meaning::Procedure(id) => !self.procedures[id.0 as usize].has_effects,
                    _ => !matches!(library_name(lost, self.unit), Some("getc" | "readline")),
                })
    }

    fn gives_result(&self, call: Name) -> bool {
        match self.unit.resolution.meaning(call) {
            Meaning::Procedure(id) => self.procedures[id.0 as usize].result.is_some(),
            _ => !is_library_command(call, self.unit),
        }
    }

    fn overwritten(&self, read: &Read, lost: Name, second: Span) -> Diagnostic {
        let name = self.unit.tree.spelling(lost);
        Diagnostic::warning("W0420", format!("the result of `{name}` is lost before it is read"))
            .at(lost.span)
            .with_label("this leaves its result in `rval`")
            .with_related(read.call.span, "this call replaces it")
            .with_related(read.span.to(second), "so both of these are the later result")
            .with_help("copy `rval` to a variable between the two calls")
    }
}
