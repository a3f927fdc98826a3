//! Where an instruction came from in the program's own text, and not in the library's.

use enkel_source::Span;

use crate::Machine;

/// No chain of calls within the library is longer.
const LIBRARY_DEPTH: usize = 100;

/// Where in [`Machine::source`] the instruction at `address` came from, if it did.
pub fn own_span(machine: &dyn Machine, address: usize) -> Option<Span> {
    let (source, span) = machine.place(address)?;
    (source.name() == machine.source()?.name()).then_some(span)
}

/// The [`own_span`] of an instruction in the present call. In the library, that of the program's
/// call into it.
pub fn nearest_own_span(machine: &dyn Machine, address: usize) -> Option<Span> {
    let mut chain = std::iter::once(address).chain(machine.callers()).take(LIBRARY_DEPTH);
    chain.find_map(|address| own_span(machine, address))
}
