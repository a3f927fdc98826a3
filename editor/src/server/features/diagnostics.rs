//! Errors and warnings, as an editor's underlines.

use enkel_source::Diagnostic;
use lsp_types::{DiagnosticSeverity, DiagnosticTag};
use serde_json::{Value, json};

use crate::server::client::Client;
use crate::server::document::Document;

/// They are sent again at every keystroke, and nobody reads more.
pub(super) const MOST_SHOWN: usize = 500;
/// The warnings about code that could go, which editors show faded.
const NEEDLESS_CODE: [&str; 4] = ["W0401", "W0402", "W0403", "W0525"];

/// The parameters of `publishDiagnostics`. Errors come first.
pub(in crate::server) fn diagnostics(document: &Document, client: &Client) -> Value {
    let mut found: Vec<&Diagnostic> = document.language.diagnostics().iter().collect();
    found.sort_by_key(|diagnostic| !diagnostic.is_error());
    let shown = found.into_iter().take(MOST_SHOWN).map(|it| translate(it, document, client));
    let mut params =
        json!({ "uri": document.identity.uri, "diagnostics": shown.collect::<Value>() });
    if let Some(version) = document.identity.version.filter(|_| client.takes_diagnostic_version) {
        params["version"] = json!(version);
    }
    params
}

pub(super) fn translate(diagnostic: &Diagnostic, document: &Document, client: &Client) -> Value {
    let severity =
        if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    let mut translated = json!({
        "range": document.range(diagnostic.span.unwrap_or_default()),
        "severity": severity,
        "code": diagnostic.code,
        "source": "enkel",
        "message": message(diagnostic, document, client),
    });
    if client.fades_needless_code && NEEDLESS_CODE.contains(&diagnostic.code) {
        translated["tags"] = json!([DiagnosticTag::UNNECESSARY]);
    }
    if client.takes_related_information {
        translated["relatedInformation"] = (diagnostic.related.iter())
            .map(|(span, label)| json!({ "location": document.location(*span), "message": label }))
            .collect();
    }
    translated
}

/// An editor that cannot point at the related places is told their lines.
fn message(diagnostic: &Diagnostic, document: &Document, client: &Client) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(diagnostic.label.clone());
    if !client.takes_related_information {
        for (span, label) in &diagnostic.related {
            lines.push(format!("line {}: {label}", document.source.line_of(span.start)));
        }
    }
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    lines.join("\n")
}
