//! The list of guest machines, which is empty until `enkel-machines` takes this module's place.

use std::io::{self, BufRead};

use enkel_source::Diagnostic;
use enkel_vm::{Limits, Machine};

pub(crate) const GUESTS: &[Guest] = &[];

type Loaded = Result<Box<dyn Machine>, Vec<Diagnostic>>;

pub(crate) struct Guest {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) load: fn(&str, &[u8], Limits) -> Loaded,
}

impl Guest {
    pub(crate) fn named(name: &str) -> Option<&'static Guest> {
        GUESTS.iter().find(|guest| guest.name == name)
    }

    pub(crate) fn for_file(file_name: &str) -> Option<&'static Guest> {
        Guest::named(file_name.rsplit('.').next()?)
    }

    pub(crate) fn read_program(&self, input: impl BufRead) -> io::Result<Vec<u8>> {
        input.bytes().collect()
    }
}
