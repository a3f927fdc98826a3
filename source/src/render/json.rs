//! The `json` format: one object on one line, for other programs to read.

use serde_json::{Value, json};

use super::{LONGEST_MESSAGE, full_message};
use crate::printable::is_hidden;
use crate::{Diagnostic, Source, shortened};

pub(super) fn report(diagnostic: &Diagnostic) -> String {
    let place = diagnostic.source.as_ref().zip(diagnostic.span);
    let start = place.map(|(source, span)| source.position(span.start));
    let end = place.map(|(source, span)| source.position(span.end.max(span.start)));
    let help = diagnostic.help.as_deref().map(|help| shortened(help, LONGEST_MESSAGE));
    let fields: [(&str, Value); 10] = [
        ("severity", if diagnostic.is_error() { "error" } else { "warning" }.into()),
        ("code", diagnostic.code.into()),
        ("message", full_message(diagnostic).into()),
        ("file", diagnostic.source.as_ref().map(Source::name).into()),
        ("line", start.map(|start| start.line).into()),
        ("column", start.map(|start| start.column).into()),
        ("end_line", end.map(|end| end.line).into()),
        ("end_column", end.map(|end| end.column).into()),
        ("help", help.into()),
        ("fixes", fixes(diagnostic).into_iter().collect()),
    ];
    let object = fields.map(|(key, value)| format!("\"{key}\":{value}")).join(",");
    format!("{{{}}}\n", escape_hidden(&object))
}

/// The edit that mends the mistake, if there is one.
fn fixes(diagnostic: &Diagnostic) -> Option<Value> {
    let (source, fix) = diagnostic.source.as_ref().zip(diagnostic.fix.as_ref())?;
    let (start, end) = (source.position(fix.span.start), source.position(fix.span.end));
    Some(json!({
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "replacement": fix.replacement,
        "sure": diagnostic.is_fix_sure,
    }))
}

/// JSON lets some control characters stand raw in a string, but this may reach a terminal.
fn escape_hidden(json: &str) -> String {
    let escape = |c: char| if is_hidden(c) { format!("\\u{:04x}", c as u32) } else { c.into() };
    json.chars().map(escape).collect()
}
