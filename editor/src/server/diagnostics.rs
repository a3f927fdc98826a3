//! The compiler's errors and warnings, as an editor's underlines and quick fixes.

use enkel_source::{Diagnostic, Fix, printable, shortened};
use lsp_types::{DiagnosticSeverity, DiagnosticTag};
use serde_json::{Value, json};

use super::document::Document;
use super::protocol::{Params, Reply};

/// They are sent again at every keystroke, and nobody reads more.
const MOST_SHOWN: usize = 500;
/// How many characters of code the title of a quick fix quotes.
const LONGEST_QUOTE: usize = 40;
/// The warnings about code that could go, which editors show faded.
const NEEDLESS_CODE: [&str; 3] = ["W0401", "W0402", "W0403"];

/// Errors come first.
pub(super) fn all(document: &Document) -> Vec<Value> {
    let mut found: Vec<&Diagnostic> = document.analysis.diagnostics().iter().collect();
    found.sort_by_key(|diagnostic| !diagnostic.is_error());
    found.into_iter().take(MOST_SHOWN).map(|it| translate(document, it)).collect()
}

/// The fixes for the mistakes on the lines of the selection.
pub(super) fn quick_fixes(document: &Document, params: &Params) -> Reply {
    let selection = params.range()?;
    let kinds: Option<Vec<String>> = params.get("/context/only")?;
    if kinds.is_some_and(|kinds| kinds.iter().all(|kind| kind != "quickfix")) {
        return Ok(json!([]));
    }
    let action = |diagnostic: &Diagnostic| {
        let (fix, range) = (diagnostic.fix.as_ref()?, document.range(diagnostic.span?));
        (range.start.line <= selection.end.line && selection.start.line <= range.end.line).then(
            || {
                json!({
                    "title": title(document, fix),
                    "kind": "quickfix",
                    "diagnostics": [translate(document, diagnostic)],
                    "isPreferred": diagnostic.is_fix_sure,
                    "edit": document.workspace_edit(vec![document.edit(fix.span, &fix.replacement)]),
                })
            },
        )
    };
    Ok(document.analysis.diagnostics().iter().filter_map(action).take(MOST_SHOWN).collect())
}

fn translate(document: &Document, diagnostic: &Diagnostic) -> Value {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(diagnostic.label.clone());
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    let related = (diagnostic.related.iter())
        .map(|(span, label)| json!({ "location": document.location(*span), "message": label }));
    let severity =
        if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    let tag = NEEDLESS_CODE.contains(&diagnostic.code).then_some(DiagnosticTag::UNNECESSARY);
    json!({
        "range": document.range(diagnostic.span.unwrap_or_default()),
        "severity": severity,
        "code": diagnostic.code,
        "source": "enkel",
        "tags": tag.as_slice(),
        "message": lines.join("\n"),
        "relatedInformation": related.collect::<Value>(),
    })
}

fn title(document: &Document, fix: &Fix) -> String {
    let quoted = |code| format!("`{}`", printable(&shortened(code, LONGEST_QUOTE)));
    match (document.source().slice(fix.span).trim(), fix.replacement.trim()) {
        ("", "") => "Change the spacing".to_owned(),
        ("", new) => format!("Insert {}", quoted(new)),
        (old, "") => format!("Remove {}", quoted(old)),
        (old, new) => format!("Replace {} with {}", quoted(old), quoted(new)),
    }
}
