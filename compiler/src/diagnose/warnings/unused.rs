//! Variables that are never mentioned, and procedures that are never called.

use enkel_source::{Diagnostic, Span};

use super::blocks;
use crate::ast::Name;
use crate::diagnose::report::Report;
use crate::resolver::{Meaning, Unit};

/// Warns of each name after `var` that stands nowhere else.
pub fn variables(unit: &Unit, report: &mut Report) {
    let mentions = unit.resolution.mentions();
    for block in blocks(&unit.tree) {
        for (index, &name) in block.variables.iter().enumerate() {
            if matches!(unit.resolution.meaning(name), Meaning::Value(id) if mentions[id.0 as usize] == 1)
            {
                let message = format!("the variable `{}` is never used", unit.tree.spelling(name));
                let warning =
                    Diagnostic::warning("W0401", message).at(name.span).with_help("remove it");
                report.add(match removal(&block.variables, index, unit) {
                    Some(span) => warning.with_fix(span, ""),
                    None => warning,
                });
            }
        }
    }
}

/// The text that declares `names[index]` and no other, unless a comment is in the way.
fn removal(names: &[Name], index: usize, unit: &Unit) -> Option<Span> {
    let (name, text) = (names[index].span, unit.source.text());
    let span = match (index.checked_sub(1), names.get(index + 1)) {
        (_, Some(next)) => Span { start: name.start, end: next.span.start },
        (Some(previous), None) => Span { start: names[previous].span.end, end: name.end },
        (None, None) => {
            let before = text[..name.range().start].trim_end().strip_suffix("var")?;
            let after = text[name.range().end..].trim_start().strip_prefix(';')?.trim_start();
            Span::from(before.len()..text.len() - after.len())
        }
    };
    (!unit.source.slice(span).contains(['/', '{'])).then_some(span)
}

/// Warns of each procedure that nothing outside it calls.
pub fn procedures(unit: &Unit, report: &mut Report) {
    for procedure in unit.resolution.procedures.iter().filter(|procedure| !procedure.is_called) {
        let name = unit.tree.spelling(procedure.name);
        let warning =
            Diagnostic::warning("W0402", format!("the procedure `{name}` is never called"))
                .at(procedure.name.span)
                .with_help(format!(
                    "a procedure runs only when a `call {name}[...]` outside it is reached"
                ));
        report.add(warning);
    }
}
