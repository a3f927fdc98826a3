//! A file that has been read: its name and its bytes.

use std::cell::OnceCell;

use enkel_source::{Diagnostic, Source};

/// A file that has been read.
pub struct Input {
    /// The path as the user gave it. Its extension says what the file holds.
    pub name: String,
    /// Its content.
    pub bytes: Vec<u8>,
    text: OnceCell<Result<Source, Box<Diagnostic>>>,
}

impl Input {
    /// A file in any encoding.
    pub fn new(name: &str, bytes: Vec<u8>) -> Input {
        Input { name: name.to_owned(), bytes, text: OnceCell::new() }
    }

    /// The text in an editor, which is taken as it is.
    pub fn typed(source: &Source) -> Input {
        let text = OnceCell::from(Ok(source.clone()));
        Input { text, ..Input::new(source.name(), source.text().into()) }
    }

    /// The file as text, which must not be blank.
    pub fn text(&self) -> Result<Source, Box<Diagnostic>> {
        let decode = || match Source::decode(&self.name, &self.bytes)? {
            source if source.text().trim_start().is_empty() => Err(self.empty()),
            source => Ok(source),
        };
        self.text.get_or_init(decode).clone()
    }

    /// Names this file in `error` if it names none, as happens without debug information.
    pub fn named_in(&self, error: Diagnostic) -> Diagnostic {
        if error.source.is_none() { error.in_file(&self.name) } else { error }
    }

    pub(crate) fn empty(&self) -> Box<Diagnostic> {
        Box::new(self.unsaved(Diagnostic::error("E0005", "this file is empty")))
    }

    /// The warning for a machine that takes a blank file as a program, if this is one.
    pub(crate) fn blank_program(&self) -> Option<Diagnostic> {
        // Nearly every program shows at once that it is not, and need not be decoded.
        let is_blank = !self.bytes.iter().any(u8::is_ascii_alphanumeric)
            && Source::decode("", &self.bytes).is_ok_and(|it| it.text().trim_start().is_empty());
        is_blank.then(|| self.unsaved(Diagnostic::warning("W0015", "this file is empty")))
    }

    fn unsaved(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.with_help("if it is open in an editor, save it first").in_file(&self.name)
    }
}
