//! The kinds of program, told apart by a file's name and bytes.

use std::path::Path;

use enkel_machines::Guest;
use enkel_source::Source;

use crate::flags::MachineName;
use crate::input::Input;

/// What a file holds.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Source,
    Assembly,
    Bin,
    Classic,
    Guest(&'static Guest),
}

impl Kind {
    /// Goes by `--machine`, else by the magic of a `.bin`, else by the extension, else by the text.
    pub(crate) fn of(input: &Input, machine: Option<MachineName>) -> Kind {
        match (machine, Kind::by_extension(Path::new(&input.name))) {
            (Some(MachineName::Guest(guest)), _) => Kind::Guest(guest),
            _ if enkel_bytecode::is_bin(&input.bytes) => Kind::Bin,
            (Some(MachineName::Enkel), Some(Kind::Guest(_))) | (_, None) => Kind::by_text(input),
            (_, Some(kind)) => kind,
        }
    }

    pub(crate) fn by_extension(path: &Path) -> Option<Kind> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "e0" | "p" => Some(Kind::Source),
            "a" | "asm" => Some(Kind::Assembly),
            "bin" => Some(Kind::Bin),
            "b" => Some(Kind::Classic),
            _ => Guest::for_file(&path.to_string_lossy()).map(Kind::Guest),
        }
    }

    /// No enkel0 source begins with a digit, and all assembly defines `START`.
    fn by_text(input: &Input) -> Kind {
        let Ok(source) = Source::decode(&input.name, &input.bytes) else { return Kind::Source };
        let defines_start = |line: &str| {
            // `array START:10` may be split over two lines.
            line.trim_start().strip_prefix("START:").is_some_and(|rest| !starts_with_digit(rest))
        };
        if starts_with_digit(source.text()) {
            Kind::Classic
        } else if source.text().split(['\n', '\r']).any(defines_start) {
            Kind::Assembly
        } else {
            Kind::Source
        }
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.trim_start().starts_with(|first: char| first.is_ascii_digit())
}
