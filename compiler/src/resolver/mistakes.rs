//! The facts about a misused name go in; a diagnostic comes out.

use enkel_bytecode::Memory;
use enkel_source::{Diagnostic, Span};

use super::{ProcedureId, Resolution, ValueId};
use crate::ast::{Name, Tree};
use crate::report::{Report, counted};

/// What the resolver can find wrong.
pub enum Mistake {
    UnknownValue { name: Name },
    UnknownProcedure { name: Name },
    DeclaredTwice { name: Name, first: Name },
    NotAssignable { name: Name, value: ValueId },
    ArgumentCount { name: Name, arguments: usize, parameters: usize },
    NestedElsewhere { name: Name, holder: ProcedureId },
    SizeNotConstant { name: Name, value: ValueId },
    SizeBelowOne { at: Span, size: i32 },
    OutOfCells { at: Span, needed: u32 },
}

/// Puts the mistakes in words, unless syntax errors may have caused them.
pub fn report(mistakes: &[Mistake], tree: &Tree, found: &Resolution, report: &mut Report) {
    if !report.has_errors() {
        mistakes.iter().for_each(|mistake| report.add(describe(mistake, tree, found)));
    }
}

fn describe(mistake: &Mistake, tree: &Tree, found: &Resolution) -> Diagnostic {
    let about = |code, name: Name, words: &str| {
        Diagnostic::error(code, format!("`{}` {words}", tree.spelling(name))).at(name.span)
    };
    match *mistake {
        Mistake::UnknownValue { name } => about("E0201", name, "is not declared"),
        Mistake::UnknownProcedure { name } => about("E0202", name, "is not a procedure"),
        Mistake::DeclaredTwice { name, first } => {
            about("E0203", name, "is declared twice").with_related(first.span, "first here")
        }
        Mistake::NotAssignable { name, value } => about("E0204", name, "cannot be assigned to")
            .with_related(found[value].name.span, "declared here"),
        Mistake::ArgumentCount { name, arguments, parameters } => {
            let takes = counted(parameters, "argument");
            about("E0205", name, &format!("takes {takes}, and this call gives {arguments}"))
        }
        Mistake::NestedElsewhere { name, holder } => {
            let holder = tree.spelling(found[holder].name);
            about("E0206", name, &format!("can be called only from within `{holder}`"))
        }
        Mistake::SizeNotConstant { name, value } => about("E0207", name, "is not a constant")
            .with_related(found[value].name.span, "declared here"),
        Mistake::SizeBelowOne { at, size } => {
            Diagnostic::error("E0207", format!("an array cannot have {size} cells")).at(at)
        }
        Mistake::OutOfCells { at, needed } => {
            let limit = Memory::MAX_CELLS;
            let message = format!("the arrays need {needed} cells, and the limit is {limit}");
            Diagnostic::error("E0208", message).at(at)
        }
    }
}
