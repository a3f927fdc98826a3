//! The buttons that rewrite the text, as `enkel fix` and `enkel fmt` do.

use enkel_compiler::Fixed;
use enkel_source::Diagnostic;
use enkel_source::words::counted;
use serde::Serialize;

use crate::Document;

/// The new text, and a sentence about it.
#[derive(Serialize)]
pub(crate) struct Rewritten {
    text: String,
    message: String,
}

pub(crate) fn fix(document: &Document) -> Result<Rewritten, Box<Diagnostic>> {
    let Fixed { text, mended, remaining } = enkel_compiler::fix(&document.source()?);
    let left = remaining.iter().filter(|it| it.is_error()).count();
    let message = match (mended.len(), left) {
        (0, 0) => "There is no error to mend.".to_owned(),
        (0, _) => "Nothing was changed, since no error has just one sure mend.".to_owned(),
        (mended, 0) => format!("Mended {}.", counted(mended, "error")),
        (mended, left) => format!("Mended {}, and left {left}.", counted(mended, "error")),
    };
    Ok(Rewritten { text, message })
}

pub(crate) fn format(document: &Document) -> Result<Rewritten, String> {
    let source = document.source().map_err(|error| error.message)?;
    let text = enkel_editor::format(&source).map_err(|_| "the program has a syntax error")?;
    let message = if text == source.text() { "It is formatted already." } else { "Formatted." };
    Ok(Rewritten { text, message: message.to_owned() })
}
