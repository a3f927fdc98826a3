//! The assembler.
//!
//! One pass writes the code and leaves a hole for each use of a label. Then the holes are filled.

mod directives;
mod habits;
mod labels;
mod parts;

use std::collections::HashMap;

use enkel_source::words::nearest;
use enkel_source::{Diagnostic, Source, Span};

use crate::word::Word;
use crate::{Address, DebugInfo, Location, Opcode, OperandKind, Program};
pub use directives::DIRECTIVES;
use directives::Directives;
use labels::Labels;
pub use labels::START;
pub use parts::{Part, PartKind, parts};

/// A file with this many mistakes is not assembly, and listing more would only cost memory.
const MOST_ERRORS: usize = 1_000_000;
/// Looking for a near name takes time, so it is done only for errors that will be shown.
const MOST_SUGGESTIONS: usize = 50;

/// Assembles `source`, which becomes the program's debug information together with a line table.
///
/// # Errors
///
/// One for each line that is wrong, in order.
pub fn assemble(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    let in_source = |error: Diagnostic| error.in_source(source);
    let assembled = Assembler::read(source).finish(source);
    assembled.map_err(|errors| errors.into_iter().map(in_source).collect())
}

/// The address of each label, if `program` was assembled and still has its text.
pub fn labels(program: &Program) -> HashMap<String, Address> {
    let debug = program.debug();
    match debug.sources.first().filter(|_| debug.procedures.is_empty()) {
        Some(source) => Assembler::read(source).labels.into_addresses(),
        None => HashMap::new(),
    }
}

#[derive(Default)]
struct Assembler<'a> {
    code: Vec<i32>,
    locations: Vec<Location>,
    labels: Labels<'a>,
    /// The operands that are labels, and where each stands in the code.
    holes: Vec<(usize, Word<'a>)>,
    directives: Directives,
    errors: Vec<Diagnostic>,
}

impl<'a> Assembler<'a> {
    fn read(source: &'a Source) -> Assembler<'a> {
        let mut assembler = Assembler::default();
        for line in lines(source) {
            let (content, _comment) = line.until(|c| c == '#');
            if let Err(error) = assembler.line(content) {
                assembler.errors.push(habits::explain(*error, line));
            }
            if assembler.errors.len() == MOST_ERRORS {
                break;
            }
        }
        assembler
    }

    /// `{ name ":" } [ instruction | directive ]`
    fn line(&mut self, mut rest: Word<'a>) -> Result<(), Box<Diagnostic>> {
        while let Some((label, after)) = leading_label(rest) {
            self.labels.define(label, self.code.len() as Address)?;
            rest = after;
        }
        match rest.trim().until(char::is_whitespace) {
            (word, _) if word.text.is_empty() => Ok(()),
            (word, after) if word.text.starts_with('.') => self.directives.read(word, after.trim()),
            (word, after) => self.instruction(word, after.trim()),
        }
    }

    /// `mnemonic [ operand ]`
    fn instruction(&mut self, name: Word, operand: Word<'a>) -> Result<(), Box<Diagnostic>> {
        let opcode = opcode_named(name.text).ok_or_else(|| self.unknown(name, operand))?;
        check_operand_count(opcode, name, operand)?;
        let last = if operand.text.is_empty() { name } else { operand };
        let address = self.code.len() as Address;
        self.locations.push(Location { address, span: name.span().to(last.span()) });
        self.code.push(opcode as i32);
        if opcode.operand() != OperandKind::None {
            let word = self.operand(opcode.operand(), operand)?;
            self.code.push(word);
        }
        Ok(())
    }

    /// `number | label`
    fn operand(&mut self, kind: OperandKind, word: Word<'a>) -> Result<i32, Box<Diagnostic>> {
        let Some(label) = label_in(kind, word) else { return word.number() };
        self.holes.push((self.code.len(), label));
        Ok(0)
    }

    fn unknown(&self, name: Word, operand: Word) -> Box<Diagnostic> {
        let mut error = name.error("E0501", format!("{} is not an instruction", name.quoted()));
        if self.errors.len() < MOST_SUGGESTIONS {
            error.help = match nearest(name.text, Opcode::all().map(Opcode::mnemonic)) {
                Some(mnemonic) => Some(format!("did you mean `{mnemonic}`?")),
                None if matches!(operand.text, "" | ":") => {
                    Some("if this is a label, put `:` straight after it".into())
                }
                None => None,
            };
        }
        error
    }

    fn finish(mut self, source: &Source) -> Result<Program, Vec<Diagnostic>> {
        self.fill_holes();
        let (start, start_span) = self.labels.start().unwrap_or_else(|error| {
            self.errors.push(*error);
            (0, Span::default())
        });
        if !self.errors.is_empty() {
            self.errors.sort_by_key(|error| error.span.map_or(u32::MAX, |span| span.start));
            return Err(self.errors);
        }
        let memory = self.directives.into_memory(&self.code).map_err(|error| vec![*error])?;
        let (sources, locations) = (vec![source.clone()], self.locations.clone());
        let debug = DebugInfo { sources, locations, ..DebugInfo::default() };
        Program::new(self.code, start, memory, debug).map_err(|invalid| {
            let row_of = |address| self.locations.iter().rfind(|row| row.address <= address);
            let span = invalid.address.and_then(row_of).map_or(start_span, |row| row.span);
            vec![invalid.diagnostic.at(span)]
        })
    }

    fn fill_holes(&mut self) {
        for &(hole, label) in &self.holes {
            match self.labels.address_of(label.text) {
                Some(address) => self.code[hole] = address.cast_signed(),
                None if self.errors.len() >= MOST_ERRORS => break,
                None => {
                    let suggest = self.errors.len() < MOST_SUGGESTIONS;
                    self.errors.push(habits::explain(*self.labels.unknown(label, suggest), label));
                }
            }
        }
    }
}

fn lines(source: &Source) -> impl Iterator<Item = Word<'_>> {
    Word::whole(source.text()).split(|c| c == '\n' || c == '\r')
}

/// `name ":"`. Gives the name, and what follows the colon.
fn leading_label(text: Word) -> Option<(Word, Word)> {
    let (name, after) = text.trim().until(|c| c == ':' || c.is_whitespace());
    Some((name, after.after(':')?))
}

/// `":" name | name`, the last only where an address is due.
fn label_in(kind: OperandKind, operand: Word) -> Option<Word> {
    let is_bare_label = kind == OperandKind::Address && operand.text.parse::<i64>().is_err();
    operand.after(':').or(is_bare_label.then_some(operand))
}

fn opcode_named(name: &str) -> Option<Opcode> {
    // The original assembler's spelling.
    let name = if name.eq_ignore_ascii_case("JP") { "JMP" } else { name };
    Opcode::all().find(|opcode| opcode.mnemonic().eq_ignore_ascii_case(name))
}

fn check_operand_count(opcode: Opcode, name: Word, operand: Word) -> Result<(), Box<Diagnostic>> {
    let mnemonic = opcode.mnemonic();
    let (extra, allowed) = match opcode.operand() {
        OperandKind::None => (operand, "no operand"),
        kind if matches!(operand.text, "" | ":") => {
            let wanted = match kind {
                OperandKind::Address => "a label",
                OperandKind::Number => "a number",
                _ => "an index",
            };
            return Err(name.error("E0502", format!("`{mnemonic}` needs {wanted} after it")));
        }
        _ => (operand.until(char::is_whitespace).1.trim(), "only one operand"),
    };
    if extra.text.is_empty() {
        return Ok(());
    }
    let error = extra.error("E0502", format!("`{mnemonic}` takes {allowed}"));
    Err(Box::new(error.with_help("write one instruction a line; `#` starts a comment")))
}
