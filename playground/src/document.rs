//! A file as the editor takes it: a text, and the language that it is in.

use std::path::Path;

use enkel_bytecode::{disassemble, is_bin, read_bin};
use enkel_loader::{Input, Kind, Loader};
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

    /// Reads a file in any encoding that the commands know. Bytecode is disassembled. A program
    /// whose name does not tell its language gets another extension.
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
        let input = Input::typed(&document.source()?);
        let recognised = Loader::default().recognised(&input, Kind::of(&input, None), |_| true);
        Ok(match recognised {
            Ok((_, kind)) if kind != document.kind() => {
                Document { name: kind.name_for(&document.name, bytes), ..document }
            }
            _ => document,
        })
    }

    pub(crate) fn kind(&self) -> Kind {
        let kind = Kind::by_extension(Path::new(&self.name));
        kind.filter(|&kind| kind != Kind::Bin).unwrap_or(Kind::Source)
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
