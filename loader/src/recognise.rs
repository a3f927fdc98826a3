//! Recognising a program by its content, once the reader that its name suggests has refused it.
//!
//! Each reader tries the start of the file, and the one with the fewest complaints wins. So a
//! program with a typing mistake is still known, and gets the errors of its own machine.

use std::path::Path;

use enkel_bytecode::assemble;
use enkel_compiler::{Options, compile};
use enkel_machines::GUESTS;
use enkel_source::Source;
use enkel_vm::Limits;

use crate::{Input, Kind};

const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 16 << 10;

/// The kinds that fit `input` better than the `refused` one. More than one is a tie.
pub fn second_opinion(input: &Input, refused: Kind) -> Vec<Kind> {
    let Ok(source) = input.text() else { return Vec::new() };
    let text = source.text();
    if let Some(guest) = GUESTS.iter().find(|guest| (guest.recognise)(text) == Some(true)) {
        return Vec::from_iter(Some(Kind::Guest(guest)).filter(|&kind| kind != refused));
    }

    let sample = &sample(text);
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with(['/', '#', ';']);
    let code = || sample.lines().map(str::trim).filter(is_code);
    let lines = code().count();
    let own = match refused {
        // A wrong index or a missing label does not make assembly anything else.
        Kind::Assembly => assemble(&Source::new("", sample)).err().map_or(0, |errors| {
            errors.iter().filter(|error| matches!(error.code, "E0501" | "E0502" | "E0506")).count()
        }),
        _ => complaints(refused, sample).unwrap_or(lines),
    };
    // To overrule an extension of ours takes more: a word or two could be anybody's.
    let is_named = Kind::by_extension(Path::new(&input.name)).is_some();
    let is_too_short = lines < 2 && code().flat_map(str::split_whitespace).count() < 3;
    if lines == 0 || is_named && (is_too_short || own * 3 < lines) {
        return Vec::new();
    }

    let rivals = [Kind::Assembly].into_iter().chain(GUESTS.iter().map(Kind::Guest));
    let rivals = rivals.filter(|&kind| kind != refused);
    let rivals = Vec::from_iter(rivals.filter_map(|kind| Some((complaints(kind, sample)?, kind))));
    let fewest = rivals.iter().map(|&(count, _)| count).min().unwrap_or(lines);
    let is_plain = if is_named { fewest * 2 < own } else { fewest < own };
    if is_plain && fewest * 2 <= lines {
        rivals.into_iter().filter(|&(count, _)| count == fewest).map(|(_, kind)| kind).collect()
    } else if refused != Kind::Source && compile(&source, &Options::default()).program.is_some() {
        vec![Kind::Source]
    } else {
        Vec::new()
    }
}

/// The start of `text`, with line ends that every reader takes.
fn sample(text: &str) -> String {
    let start =
        text[..text.floor_char_boundary(SAMPLE_BYTES)].replace("\r\n", "\n").replace('\r', "\n");
    start.split_inclusive('\n').take(SAMPLE_LINES).collect()
}

/// How many errors the reader of `kind` finds, if it gives one for each wrong line.
fn complaints(kind: Kind, text: &str) -> Option<usize> {
    let errors = match kind {
        Kind::Assembly => assemble(&Source::new("", text)).err(),
        Kind::Guest(guest) if (guest.recognise)(text).is_none() => {
            (guest.load)("", text.as_bytes(), Limits::default()).err()
        }
        _ => return None,
    };
    Some(errors.map_or(0, |errors| errors.len()))
}
