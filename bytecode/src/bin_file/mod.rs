//! The `.bin` format: a fixed header, then a body of variable-length numbers.
//!
//! This file handles the header. `docs/bytecode.md` has the whole layout.

mod reader;
mod writer;

use enkel_source::Diagnostic;

use crate::Program;

const MAGIC: &[u8; 8] = b"\x89ENKEL\0\n";
const VERSION: u32 = 1;
/// The magic, then three little-endian words: the version, and the body's length and CRC-32.
const HEADER_BYTES: usize = 20;

/// The number that says which kind of [`Storage`](crate::Storage) follows.
mod tag {
    pub(super) const CONSTANT: u32 = 0;
    pub(super) const GLOBAL: u32 = 1;
    pub(super) const LOCAL: u32 = 2;
    pub(super) const CAPTURED: u32 = 3;
    pub(super) const ARRAY: u32 = 4;
}

/// Whether `bytes` begin as a `.bin` file does.
pub fn is_bin(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// The `.bin` file for `program`. Of its source's path, only the file name is kept.
pub fn write_bin(program: &Program) -> Vec<u8> {
    let mut bytes = writer::append_body(vec![0; HEADER_BYTES], program);
    let (header, body) = bytes.split_at_mut(HEADER_BYTES);
    let fields = [VERSION, body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    header.copy_from_slice(&[MAGIC, fields.as_flattened()].concat());
    bytes
}

/// Reads a `.bin` file. `name` is for error messages.
///
/// # Errors
///
/// The file is cut off, damaged, or of a newer version; or its code is not valid.
pub fn read_bin(name: &str, bytes: &[u8]) -> Result<Program, Box<Diagnostic>> {
    checked_body(bytes).and_then(reader::read_body).map_err(|error| Box::new(error.in_file(name)))
}

fn checked_body(bytes: &[u8]) -> Result<&[u8], Box<Diagnostic>> {
    if !is_bin(bytes) && !MAGIC.starts_with(bytes) {
        let message = "this is not a bytecode file from `enkelc`, or its first bytes are damaged";
        return Err(refuse("E0510", message.to_owned()));
    }
    let field = |offset: usize| match bytes.get(offset..).and_then(<[u8]>::first_chunk) {
        Some(&word) => Ok(u32::from_le_bytes(word)),
        None => Err(cut_off("it ends inside its header")),
    };
    check_version(field(8)?)?;
    let (length, checksum) = (field(12)? as usize, field(16)?);
    let body = &bytes[HEADER_BYTES..];
    match (body.len() == length, crc32fast::hash(body) == checksum) {
        (true, true) => Ok(body),
        (true, false) => Err(damaged("its checksum does not match")),
        (false, false) if body.len() < length => {
            Err(cut_off(&format!("it has {} of its {} bytes", bytes.len(), HEADER_BYTES + length)))
        }
        (false, _) => Err(damaged("its length is not the one that its header states")),
    }
}

fn check_version(version: u32) -> Result<(), Box<Diagnostic>> {
    match version {
        VERSION => Ok(()),
        0 => Err(damaged("there is no format version 0")),
        _ => Err(refuse(
            "E0512",
            format!(
                "this file is from a newer enkel: its format version is {version}, \
                 and this enkel reads version {VERSION}"
            ),
        )),
    }
}

fn damaged(sign: &str) -> Box<Diagnostic> {
    refuse("E0510", format!("this bytecode file is damaged: {sign}"))
}

fn cut_off(sign: &str) -> Box<Diagnostic> {
    refuse("E0511", format!("this bytecode file is cut off: {sign}"))
}

fn refuse(code: &'static str, message: String) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(code, message).with_help("compile it again from its source"))
}
