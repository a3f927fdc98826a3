//! The kinds of program, and the first guess at a file's: by its name, and a glance at its bytes.

use std::path::Path;

use enkel_machines::{GUESTS, Guest};

use crate::Input;

/// What a file holds.
#[derive(Clone, Copy)]
pub enum Kind {
    /// A program in enkel0.
    Source,
    /// Assembly for the enkel0 machine.
    Assembly,
    /// Bytecode in our own format.
    Bin,
    /// Bytecode for the original machine.
    Classic,
    /// A program for another machine.
    Guest(&'static Guest),
}

/// A value of `--machine`.
#[derive(Clone, Copy)]
pub enum MachineName {
    /// The enkel0 machine.
    Enkel,
    /// Any other.
    Guest(&'static Guest),
}

impl Kind {
    /// Every kind.
    pub fn all() -> impl Iterator<Item = Kind> {
        let own = [Kind::Source, Kind::Assembly, Kind::Bin, Kind::Classic];
        own.into_iter().chain(GUESTS.iter().map(Kind::Guest))
    }

    /// Its name in a menu.
    pub fn title(self) -> &'static str {
        match self {
            Kind::Source => "enkel0",
            Kind::Assembly => "Assembly",
            Kind::Bin => "Bytecode",
            Kind::Classic => "Classic .b",
            Kind::Guest(guest) => guest.title,
        }
    }

    /// What such a file holds, in a sentence.
    pub fn description(self) -> String {
        match self {
            Kind::Source => "enkel0 source".to_owned(),
            Kind::Assembly => "assembly".to_owned(),
            Kind::Bin | Kind::Classic => "enkel0 bytecode".to_owned(),
            Kind::Guest(guest) => format!("a program for {}", guest.title),
        }
    }

    /// The extensions of its files, the usual one first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Kind::Source => &["e0", "p"],
            Kind::Assembly => &["asm", "a"],
            Kind::Bin => &["bin"],
            Kind::Classic => &["b"],
            Kind::Guest(guest) => guest.extensions,
        }
    }

    /// Goes by `--machine`, else by the magic of a `.bin`, else by the extension, else by the text.
    pub fn of(input: &Input, machine: Option<MachineName>) -> Kind {
        match (machine, Kind::by_extension(Path::new(&input.name))) {
            (Some(MachineName::Guest(guest)), _) => Kind::Guest(guest),
            _ if enkel_bytecode::is_bin(input.bytes()) => Kind::Bin,
            (Some(MachineName::Enkel), Some(Kind::Guest(_))) | (_, None) => Kind::by_text(input),
            (_, Some(kind)) => kind,
        }
    }

    /// The same for what a compiler wrote, which is never source: or `cat` would pass for one.
    pub fn of_code(code: &Input, machine: Option<MachineName>) -> Kind {
        match Kind::of(code, machine) {
            Kind::Source => Kind::Assembly,
            kind => kind,
        }
    }

    /// The kind that has the extension of `path`, in any case.
    pub fn by_extension(path: &Path) -> Option<Kind> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Kind::all().find(|kind| kind.extensions().contains(&extension.as_str()))
    }

    /// `name`, with an extension added unless it has one of this kind's.
    pub fn name_for(self, name: &str, bytes: &[u8]) -> String {
        let extension = match self {
            _ if Kind::by_extension(Path::new(name)) == Some(self) => return name.to_owned(),
            // Wheel alone has two formats, and only an image announces its commands.
            Kind::Guest(Guest { extensions: [image, listing], .. }) => {
                if bytes.windows(9).any(|word| word == b"#COMMANDS") { image } else { listing }
            }
            _ => self.extensions()[0],
        };
        format!("{name}.{extension}")
    }

    /// No enkel0 source begins with a digit, and all assembly defines `START`.
    fn by_text(input: &Input) -> Kind {
        let Ok(source) = input.text() else { return Kind::Source };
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

impl PartialEq for Kind {
    fn eq(&self, other: &Kind) -> bool {
        self.title() == other.title()
    }
}

fn starts_with_digit(text: &str) -> bool {
    text.trim_start().starts_with(|first: char| first.is_ascii_digit())
}
