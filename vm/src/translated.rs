//! A source map for a guest machine whose program was compiled for it. Faults, traces and
//! breakpoints then go by the source's lines.

use enkel_source::{Source, Span};

use crate::{Budget, Change, Checkpoint, Host, InstructionInfo, Machine, Pane, Stop, Traps, Watch};

/// A machine whose program was compiled from another text, which it shows in place of its own.
pub struct Translated {
    guest: Box<dyn Machine>,
    source: Source,
    origins: Vec<(usize, Option<Span>)>,
}

impl Translated {
    /// `origins` are in order of address. Each says which text in `source`, if any, the code from
    /// that address on came from.
    pub fn new(
        guest: Box<dyn Machine>,
        source: Source,
        origins: impl IntoIterator<Item = (usize, Option<Span>)>,
    ) -> Translated {
        Translated { guest, source, origins: origins.into_iter().collect() }
    }
}

impl Machine for Translated {
    fn source(&self) -> Option<&Source> {
        Some(&self.source)
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        Some(InstructionInfo { place: self.place(address), ..self.guest.instruction(address)? })
    }

    fn place(&self, address: usize) -> Option<(Source, Span)> {
        let after = self.origins.partition_point(|&(first, _)| first <= address);
        let &(_, span) = self.origins[..after].last()?;
        Some((self.source.clone(), span?))
    }

    // All else is the guest's.

    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        self.guest.advance(host, steps)
    }

    fn advance_until(
        &mut self,
        host: &mut dyn Host,
        steps: u64,
        traps: Traps,
    ) -> (Stop, Option<Change>) {
        self.guest.advance_until(host, steps, traps)
    }

    fn steps(&self) -> u64 {
        self.guest.steps()
    }

    fn address(&self) -> usize {
        self.guest.address()
    }

    fn call_depth(&self) -> usize {
        self.guest.call_depth()
    }

    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        self.guest.callers()
    }

    fn addresses(&self) -> Vec<usize> {
        self.guest.addresses()
    }

    fn jump_target(&self, address: usize) -> Option<usize> {
        self.guest.jump_target(address)
    }

    fn stack(&self, most: usize) -> Vec<String> {
        self.guest.stack(most)
    }

    fn panes(&self, most: usize) -> Vec<Pane> {
        self.guest.panes(most)
    }

    fn value(&self, name: &str) -> Option<String> {
        self.guest.value(name)
    }

    fn watch(&self, name: &str) -> Option<Watch> {
        self.guest.watch(name)
    }

    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint> {
        self.guest.checkpoint(budget)
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.guest.restore(checkpoint);
    }
}
