//! The wording of semantic errors: names that are misused, and arrays of a wrong size.

mod unknown;

use std::borrow::Cow;
use std::collections::HashSet;

use enkel_bytecode::{Memory, Storage};
use enkel_source::words::counted;
use enkel_source::{Diagnostic, Span, shortened};

use super::recovery::Doubts;
use crate::ast::{Name, Procedure, Tree};
use crate::diagnose::report::Report;
use crate::lexer::Symbol;
use crate::library;
use crate::resolver::{Meaning, ProcedureId, Resolution, SemanticError, Unit, ValueId};

/// What the wording draws on.
pub struct Facts<'a> {
    /// The file.
    pub tree: &'a Tree,
    /// Its names.
    pub found: &'a Resolution,
    /// Its procedures, by their numbers.
    pub procedures: Vec<&'a Procedure>,
}

/// Puts the mistakes in words, but for those that may follow from another.
pub fn report(mistakes: &[SemanticError], unit: &Unit, doubts: &Doubts, report: &mut Report) {
    if mistakes.is_empty() {
        return;
    }
    let (tree, found) = (&unit.tree, &unit.resolution);
    let facts = Facts { tree, found, procedures: tree.procedures() };
    let mut declared_twice = HashSet::new();
    let mut news = Vec::new();
    for mistake in mistakes.iter().filter(|mistake| !facts.is_in_doubt(mistake, doubts)) {
        match *mistake {
            SemanticError::DeclaredTwice { name, .. } => drop(declared_twice.insert(name.symbol)),
            // It may be the other declaration that was meant.
            SemanticError::NotAssignable { name, .. }
            | SemanticError::ArgumentCount { name, .. }
            | SemanticError::NestedElsewhere { name, .. }
                if declared_twice.contains(&name.symbol) =>
            {
                continue;
            }
            _ => {}
        }
        news.push(mistake);
    }
    unknown::report(&news, &facts, report);
    news.iter().filter_map(|mistake| facts.describe(mistake)).for_each(|error| report.add(error));
}

impl Facts<'_> {
    /// Whether a syntax error may be the real cause.
    fn is_in_doubt(&self, mistake: &SemanticError, doubts: &Doubts) -> bool {
        let unsure = |name: Name| name.symbol == Symbol::MISSING || doubts.touch(name.span);
        match *mistake {
            SemanticError::UnknownValue { name, .. }
            | SemanticError::UnknownProcedure { name, .. } => {
                unsure(name) || doubts.names.contains(&name.symbol)
            }
            SemanticError::DeclaredTwice { name, first } => unsure(name) || unsure(first),
            SemanticError::NotAssignable { name, value }
            | SemanticError::SizeNotConstant { name, value } => {
                unsure(name) || unsure(self.found[value].name)
            }
            SemanticError::ArgumentCount { name, .. } => {
                let callee = self.found.meaning(name);
                unsure(name)
                    || matches!(callee, Meaning::Procedure(id) if unsure(self.found[id].name))
            }
            SemanticError::NestedElsewhere { name, .. } => unsure(name),
            SemanticError::SizeBelowOne { at, .. } | SemanticError::OutOfCells { at, .. } => {
                doubts.touch(at)
            }
        }
    }

    /// An error at `name` whose message begins with it.
    pub fn about(&self, code: &'static str, name: Name, words: &str) -> Diagnostic {
        Diagnostic::error(code, format!("`{}` {words}", self.tree.spelling(name))).at(name.span)
    }

    /// The name of a procedure, cut to a length that any number of messages can repeat.
    pub fn short_name(&self, procedure: ProcedureId) -> Cow<'_, str> {
        shortened(self.tree.spelling(self.found[procedure].name), 80)
    }

    /// "a constant", "an array" or "a variable".
    pub fn kind_of(&self, value: ValueId) -> &'static str {
        match self.found[value].storage {
            Storage::Constant(_) => "a constant",
            Storage::Array { .. } => "an array",
            _ => "a variable",
        }
    }

    fn describe(&self, mistake: &SemanticError) -> Option<Diagnostic> {
        Some(match *mistake {
            SemanticError::UnknownValue { .. } | SemanticError::UnknownProcedure { .. } => {
                return None;
            }
            SemanticError::DeclaredTwice { name, first } => self.declared_twice(name, first),
            SemanticError::NotAssignable { name, value } => self.not_assignable(name, value),
            SemanticError::ArgumentCount { name, arguments } => {
                self.argument_count(name, arguments)
            }
            SemanticError::NestedElsewhere { name, holder } => {
                let outer = self.short_name(holder);
                self.about("E0206", name, &format!("can be called only from within `{outer}`"))
                    .with_related(
                        self.found[holder].name.span,
                        "it is declared inside this procedure",
                    )
                    .with_help(format!(
                        "move it out of `{outer}`, if it needs none of its variables"
                    ))
            }
            SemanticError::SizeNotConstant { name, value } => {
                let words = format!("is {}, so it cannot be an array's size", self.kind_of(value));
                self.declared_at(self.about("E0207", name, &words), value)
                    .with_help("sizes are fixed before the run: give a number or a constant")
            }
            SemanticError::SizeBelowOne { at, size } => {
                Diagnostic::error("E0207", format!("an array cannot have {size} cells"))
                    .at(at)
                    .with_help("the size is the number of cells, and at least 1")
            }
            SemanticError::OutOfCells { at, needed } => {
                let limit = Memory::MAX_CELLS;
                let message = format!("the arrays need {needed} cells, and the limit is {limit}");
                Diagnostic::error("E0208", message).at(at).with_note("all arrays share one memory")
            }
        })
    }

    /// Points `error` to the declaration of `value` too, if it has one.
    pub fn declared_at(&self, error: Diagnostic, value: ValueId) -> Diagnostic {
        match value {
            ValueId::RVAL => error,
            _ => error.with_related(self.found[value].name.span, "declared here"),
        }
    }

    fn declared_twice(&self, name: Name, first: Name) -> Diagnostic {
        if first.span == Span::default() {
            return self
                .about("E0203", name, "is already declared, in every program")
                .with_help("it holds the result of the latest call; use it without declaring it");
        }
        let error = self
            .about("E0203", name, "is declared twice")
            .with_label("and again here")
            .with_related(first.span, "first here")
            .with_help("remove one, or give it another name");
        match self.found.meaning(name) {
            Meaning::Procedure(_) => {
                error.with_note("no two procedures share a name, even nested ones")
            }
            _ => error,
        }
    }

    fn not_assignable(&self, name: Name, value: ValueId) -> Diagnostic {
        let help = match self.found[value].storage {
            Storage::Array { .. } => {
                format!("assign to one of its cells, as in `{}.0 is ...`", self.tree.spelling(name))
            }
            _ => "if it has to change, declare it with `var`".to_owned(),
        };
        let words = format!("is {}, so it cannot be assigned to", self.kind_of(value));
        self.declared_at(self.about("E0204", name, &words), value).with_help(help)
    }

    fn argument_count(&self, name: Name, arguments: usize) -> Diagnostic {
        let error = |procedure: &Procedure| {
            let takes = counted(procedure.parameters.len(), "argument");
            self.about("E0205", name, &format!("takes {takes}, but this call gives {arguments}"))
        };
        match self.found.meaning(name) {
            Meaning::Procedure(ProcedureId(id)) => {
                let procedure = self.procedures[id as usize];
                let label =
                    format!("declared with {}", counted(procedure.parameters.len(), "parameter"));
                error(procedure).with_related(procedure.heading, label)
            }
            Meaning::Library(file, ProcedureId(id)) => {
                let tree = &library::file(file).tree;
                let procedure = tree.procedures()[id as usize];
                let mut error = error(procedure)
                    .with_help(format!("the library has `{}`", tree.signature(procedure)));
                if matches!(tree.spelling(procedure.name), "readint" | "getc") {
                    error =
                        error.with_note("what it reads comes back in `rval`, not in an argument");
                }
                error
            }
            _ => self.about("E0205", name, "is given the wrong number of arguments"),
        }
    }
}
