//! A file as the editor takes it: a text, and the language that it is in.

use enkel_bytecode::{disassemble, is_bin, read_bin};
use enkel_machines::{GUESTS, Guest};
use enkel_source::{Diagnostic, Source};
use serde::{Deserialize, Serialize};

use crate::limits;

/// A program that the page can edit.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Document {
    name: String,
    text: String,
}

impl Document {
    /// The extension of `name` says which language `text` is in. By default that is enkel0.
    pub fn new(name: &str, text: &str) -> Document {
        // A browser's text box knows only LF.
        Document { name: name.to_owned(), text: text.replace("\r\n", "\n").replace('\r', "\n") }
    }

    /// Reads a file in any encoding that the commands know. Bytecode is disassembled.
    ///
    /// # Errors
    ///
    /// The file is neither text nor valid bytecode, or it is too long for the playground.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Document, Box<Diagnostic>> {
        let document = if is_bin(bytes) {
            let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
            Document::new(&format!("{stem}.asm"), &disassemble(&read_bin(name, bytes)?))
        } else {
            Document::new(name, Source::decode(name, bytes)?.text())
        };
        document.source().map(|_| document)
    }

    /// The text, unless it is too long.
    pub(crate) fn source(&self) -> Result<Source, Box<Diagnostic>> {
        if self.text.len() > limits::PROGRAM_BYTES {
            let error = limits::exceeded("program text", limits::PROGRAM_BYTES);
            return Err(Box::new(error.in_file(&self.name)));
        }
        Ok(Source::new(&self.name, &self.text))
    }
}

/// What a document can be written in.
#[derive(Clone, Copy)]
pub(crate) enum Language {
    Enkel0,
    Assembly,
    Classic,
    Guest(&'static Guest),
}

impl Language {
    pub fn all() -> impl Iterator<Item = Language> {
        let own = [Language::Enkel0, Language::Assembly, Language::Classic];
        own.into_iter().chain(GUESTS.iter().map(Language::Guest))
    }

    pub fn of(source: &Source) -> Language {
        let extension = source.name().rsplit_once('.').unwrap_or_default().1.to_ascii_lowercase();
        let has_it = |language: &Language| language.extensions().contains(&extension.as_str());
        Language::all().find(has_it).unwrap_or(Language::Enkel0)
    }

    pub fn title(self) -> &'static str {
        match self {
            Language::Enkel0 => "enkel0",
            Language::Assembly => "Assembly",
            Language::Classic => "Classic .b",
            Language::Guest(guest) => guest.title,
        }
    }

    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Language::Enkel0 => &["e0", "p"],
            Language::Assembly => &["asm", "a"],
            Language::Classic => &["b"],
            Language::Guest(guest) => guest.extensions,
        }
    }
}
