//! The reader of an image (`.rtf`), which stops at the first reason to refuse it.

use enkel_source::Source;
use enkel_source::words::counted;

use super::Program;
use super::command::{Command, Kind, Operand, TABLE};
use super::reader::{HEADER, Parsed, Reader, count, number, numbers};
use crate::javascript::units;

/// Whether a file that has no telling extension is an image.
pub(super) fn is_image(text: &str) -> bool {
    text.starts_with(HEADER) && text.split(['\r', '\n']).any(|line| line == "#COMMANDS")
}

pub(super) fn parse(source: &Source) -> Parsed<Program> {
    // The header's line end is the only one: in a file of CRs, an LF is part of a string.
    let after_header = source.text().trim_start_matches(|c| c != '\r' && c != '\n');
    let line_end = ["\r\n", "\r"].into_iter().find(|end| after_header.starts_with(end));
    let mut reader = Reader::new(source, line_end.unwrap_or("\n"), false);
    if source.text().starts_with("{\\rtf") {
        let error = reader.error("E1401", "this is a rich-text document", &source.text()[..5]);
        return Err(error.with_help("Wheel's images only share its extension, `.rtf`").into());
    }
    let mut program = reader.sections(|reader| reader.line("a string").map(units), block)?;
    let commands = reader.section("#COMMANDS")?;
    for _ in 0..commands {
        let line = reader.line("a command")?;
        let command = command(line).ok_or_else(|| {
            let help = "a command is an integer from 0 to 255 and two numbers, such as `88,4,26`";
            reader.expected("E1402", "a command", line).with_help(help)
        })?;
        program.push(command, reader.span(line));
    }
    match reader.rest.trim_ascii().split(['\r', '\n']).next() {
        None | Some("") => Ok(program),
        Some(extra) => {
            let help = format!("`#COMMANDS` announces {}", counted(commands, "command"));
            Err(reader.expected("E1401", "the end of the file", extra).with_help(help).into())
        }
    }
}

/// Three lines: an address, a length, and that many numbers.
fn block(reader: &mut Reader) -> Parsed<(usize, Vec<f64>)> {
    let (start, length) = (reader.count()?, reader.count()?);
    let what = counted(length, "number");
    let values = reader.value(&what, |line| numbers(line).filter(|all| all.len() == length))?;
    Ok((start, values))
}

/// `byte "," number "," number`, where the byte's bits are `ooooaabb`: the operation and two kinds.
fn command(line: &str) -> Option<Command> {
    const KINDS: [Kind; 4] = [Kind::Constant, Kind::Global, Kind::Local, Kind::Pointer];
    let (byte, operands) = line.split_once(',')?;
    let (byte, (a, b)) = (count(byte)?, operands.split_once(',')?);
    Some(Command {
        op: TABLE.get(byte >> 4)?.0,
        a: Operand { kind: KINDS[byte >> 2 & 3], number: number(a)? },
        b: Operand { kind: KINDS[byte & 3], number: number(b)? },
    })
}
