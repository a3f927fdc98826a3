//! What `enkel-machines` has released.

use std::fmt::Debug;
use std::io;
use std::io::BufRead;

use enkel_machines::{GUESTS, Guest, Loaded};
use enkel_source::Diagnostic;
use enkel_vm::{Limits, Machine};

fn _guest() {
    implements!(Guest: Copy + Debug + Send + Sync);
    let _: fn(Guest) -> &'static str = |it| it.name;
    let _: fn(Guest) -> &'static str = |it| it.title;
    let _: fn(Guest) -> &'static [&'static str] = |it| it.extensions;
    let _: fn(Guest) -> Option<&'static str> = |it| it.terminator;
    let _: fn(Guest) -> fn(&str, &[u8], Limits) -> Loaded = |it| it.load;
    let _: fn(&str) -> Option<&'static Guest> = Guest::named;
    let _: fn(&str) -> Option<&'static Guest> = Guest::for_file;
    fn _read_program(it: &Guest, input: impl BufRead) -> io::Result<Vec<u8>> {
        Guest::read_program(it, input)
    }
}

fn _top_level() {
    let _: &[Guest] = GUESTS;
    let _: fn(Loaded) -> Result<Box<dyn Machine>, Vec<Diagnostic>> = |it| it;
}
