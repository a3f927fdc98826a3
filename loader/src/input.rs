//! A file that has been read: its name and its bytes.

use std::cell::OnceCell;

use enkel_source::{Diagnostic, Source};

/// A file that has been read.
pub struct Input {
    /// The path as the user gave it. Its extension says what the file holds.
    pub name: String,
    /// Most files are plain text, which is kept only once. The bytes of any other are the error.
    content: Result<Source, Vec<u8>>,
    text: OnceCell<Result<Source, Box<Diagnostic>>>,
}

impl Input {
    /// A file in any encoding.
    pub fn new(name: &str, bytes: Vec<u8>) -> Input {
        let content = Source::of_plain_text(name, bytes);
        Input { name: name.to_owned(), content, text: OnceCell::new() }
    }

    /// The text in an editor, which is taken as it is.
    pub fn typed(source: &Source) -> Input {
        let text = OnceCell::from(Ok(source.clone()));
        Input { name: source.name().to_owned(), content: Ok(source.clone()), text }
    }

    /// What it holds.
    pub fn bytes(&self) -> &[u8] {
        match &self.content {
            Ok(source) => source.text().as_bytes(),
            Err(bytes) => bytes,
        }
    }

    /// The file as text, which must not be blank.
    pub fn text(&self) -> Result<Source, Box<Diagnostic>> {
        let decode = || {
            let source = match &self.content {
                Ok(source) => source.renamed(&self.name),
                Err(bytes) => Source::decode(&self.name, bytes)?,
            };
            if source.text().trim_start().is_empty() { Err(self.empty()) } else { Ok(source) }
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
        let is_blank = !self.bytes().iter().any(u8::is_ascii_alphanumeric)
            && Source::decode("", self.bytes()).is_ok_and(|it| it.text().trim_start().is_empty());
        is_blank.then(|| self.unsaved(Diagnostic::warning("W0015", "this file is empty")))
    }

    fn unsaved(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.with_help("if it is open in an editor, save it first").in_file(&self.name)
    }
}
