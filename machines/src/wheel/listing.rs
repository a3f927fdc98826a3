//! The assembler of a listing (`.wvm`), which gives an error for every bad command.
//!
//! A full listing has the sections of an image. A bare one has only commands.

use enkel_source::words::counted;
use enkel_source::{Diagnostic, Source};

use super::Program;
use super::command::{CODE, Command, FLAG_NAMES, Kind, Op, Operand, REGISTERS, TABLE};
use super::reader::{HEADER, Parsed, Reader, count, number, numbers};
use crate::javascript::units;
use crate::shared::{MOST_ERRORS, excerpt, suggestion};

const UNUSED: Operand = Operand::constant(0.0);

pub(super) fn parse(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    let line_end = if source.text().contains('\n') { "\n" } else { "\r" };
    let mut reader = Reader::new(source, line_end, true);
    let is_full = source.text().starts_with(HEADER);
    let mut program = if is_full {
        sections(&mut reader).map_err(|error| vec![*error])?
    } else {
        Program::empty(source)
    };
    let mut errors = Vec::new();
    while let Some(line) = reader.next_line()
        && !(is_full && line == "#PROC")
        && errors.len() < MOST_ERRORS
    {
        let line = line.split(';').next().unwrap_or(line).trim_ascii();
        if !line.is_empty() {
            let text = without_index(line);
            match command(&reader, text) {
                Ok(command) => program.push(command, reader.span(text)),
                Err(error) => errors.push(*error),
            }
        }
    }
    if !is_full {
        infer_start(&mut program);
    }
    if errors.is_empty() { Ok(program) } else { Err(errors) }
}

/// The compiler puts `main` last and gives it no `ret`, and the stack begins after the globals.
fn infer_start(program: &mut Program) {
    program.entry = program.code.iter().rposition(|c| c.op == Op::Ret).map_or(0, |last| last + 1);
    let operands = program.code.iter().flat_map(|command| [command.a, command.b]);
    let globals = operands.filter(|operand| operand.kind == Kind::Global);
    program.first_stack = globals.fold(program.first_stack, |end, cell| end.max(cell.number + 1.0));
}

fn sections(reader: &mut Reader) -> Parsed<Program> {
    let has_crlf = reader.rest[HEADER.len()..].starts_with("\r\n");
    let program = reader.sections(|reader| string(reader, has_crlf), block)?;
    reader.marker("#CODE")?;
    Ok(program)
}

/// From `"` to the next `"`, over as many lines as that takes.
fn string(reader: &mut Reader, has_crlf: bool) -> Parsed<Vec<u16>> {
    let opened = reader.rest.trim_start_matches([' ', '\t']).strip_prefix('"');
    let Some((text, rest)) = opened.and_then(|rest| rest.split_once('"')) else {
        return reader.value("a string between two `\"`", |_| None);
    };
    reader.rest = rest;
    reader.value("the end of the line", |line| line.is_empty().then_some(()))?;
    Ok(if has_crlf { units(&text.replace("\r\n", "\n")) } else { units(text) })
}

/// Two lines: `"offset:" count` and `"data:" "[" numbers "]"`.
fn block(reader: &mut Reader) -> Parsed<(usize, Vec<f64>)> {
    let start = reader.value("an address, such as `offset: 0009`", |line| {
        count(line.strip_prefix("offset:")?.trim_ascii())
    })?;
    let values = reader.value("numbers, such as `data: [1,2.5]`", |line| {
        numbers(&bracketed(line.strip_prefix("data:")?.trim_ascii())?.replace(", ", ","))
    })?;
    Ok((start, values))
}

/// Drops `["-"] [index ["|" block]]`, which means nothing.
fn without_index(line: &str) -> &str {
    let is_digit = |c: char| c.is_ascii_digit();
    let indexed = line.strip_prefix('-').unwrap_or(line).trim_ascii();
    let rest = indexed.trim_start_matches(is_digit);
    let block = rest.strip_prefix('|').filter(|_| rest.len() < indexed.len());
    block.map_or(rest, |block| block.trim_start_matches(is_digit)).trim_ascii()
}

/// `mnemonic operand ["," operand]`
fn command(reader: &Reader, text: &str) -> Parsed<Command> {
    let (mnemonic, operands) = text.split_at(text.find([' ', '\t']).unwrap_or(text.len()));
    let op = match TABLE.iter().find(|(_, name, _)| *name == mnemonic) {
        Some(&(op, ..)) => op,
        None if mnemonic == "jump" => Op::Set,
        None => return Err(unknown_mnemonic(reader, mnemonic).into()),
    };
    let parts: Vec<_> = operands.splitn(3, ',').map(str::trim_ascii).collect();
    let needed = if matches!(mnemonic, "jump" | "ret" | "copy") { 1 } else { 2 };
    if parts.len() != needed || parts.contains(&"") {
        let message = format!("`{mnemonic}` takes {}", counted(needed, "operand"));
        return Err(reader.error("E1402", message, text).into());
    }
    let (first, last) = (parts[0], parts[needed - 1]);
    let read = |text| {
        let flag = flag(text).filter(|_| matches!(op, Op::Jmpc | Op::Setf));
        flag.or_else(|| operand(text)).ok_or_else(|| Box::new(bad_operand(reader, text)))
    };
    let target = |text| read(without_padding(text));
    let (a, b) = match op {
        Op::Set if needed == 1 => (Operand::register(CODE), target(first)?.moved(-1.0)),
        Op::Call => (target(first)?.moved(-1.0), read(last)?),
        Op::Jmpc if flag(first).is_some() => (read(first)?, target(last)?.moved(1.0)),
        Op::Jmpc => target(first).and_then(|target| Ok((read(last)?, target)))?,
        Op::Ret => (read(first)?, UNUSED),
        Op::Copy => (UNUSED, read(first)?),
        _ => (read(first)?, read(last)?),
    };
    Ok(Command { op, a, b })
}

/// `number | register | "[" number "]" | "[" ("stack" | "ptr") ["+" number] "]"`
pub(super) fn operand(text: &str) -> Option<Operand> {
    let Some(address) = bracketed(text) else {
        let register = REGISTERS.iter().position(|&name| name == text);
        return register.map(Operand::register).or_else(|| number(text).map(Operand::constant));
    };
    let (kind, offset) = match (address.strip_prefix("stack"), address.strip_prefix("ptr")) {
        (Some(offset), _) => (Kind::Local, offset),
        (_, Some(offset)) => (Kind::Pointer, offset),
        _ => return Some(Operand { kind: Kind::Global, number: number(address)? }),
    };
    let number = match offset.trim_ascii() {
        "" => 0.0,
        offset => number(offset.strip_prefix('+')?.trim_ascii())?,
    };
    Some(Operand { kind, number })
}

fn flag(text: &str) -> Option<Operand> {
    let bit = FLAG_NAMES.iter().position(|&name| name == text)?;
    Some(Operand::constant((1 << bit).into()))
}

fn bracketed(text: &str) -> Option<&str> {
    Some(text.strip_prefix('[')?.strip_suffix(']')?.trim_ascii())
}

/// Targets are padded with zeros, even ahead of a sign: `00-1`.
fn without_padding(text: &str) -> &str {
    Some(text.trim_start_matches('0')).filter(|rest| rest.starts_with('-')).unwrap_or(text)
}

fn unknown_mnemonic(reader: &Reader, word: &str) -> Diagnostic {
    let mut error = reader.expected("E1402", "a command", word);
    error.help = if word.starts_with('#') {
        Some(format!("sections come before `#CODE`, in a file that begins with `{HEADER}`"))
    } else {
        suggestion(word, TABLE.iter().map(|&(_, name, _)| name).chain(["jump"]))
    };
    error
}

fn bad_operand(reader: &Reader, text: &str) -> Diagnostic {
    let forms = "write a number, a register, `[9]`, `[stack + 1]` or `[ptr + 1]`";
    let help = match flag(text) {
        None if bracketed(text).is_some() => forms.to_owned(),
        Some(_) => "only `jmpc` and `setf` take the name of a flag".to_owned(),
        None => suggestion(text, REGISTERS.into_iter().chain(FLAG_NAMES)).unwrap_or(forms.into()),
    };
    reader.error("E1403", format!("`{}` is no operand", excerpt(text)), text).with_help(help)
}
