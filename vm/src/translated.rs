//! A machine seen through a source map. Faults, traces, breakpoints and names then go by the source.

use enkel_source::{Diagnostic, Source, Span, printable, shortened};

use crate::debugging::Target;
use crate::{
    Budget, Change, Checkpoint, DataFlow, Host, InstructionInfo, Machine, Pane, Row, SourceMap,
    Stop, Traps, Variable, Watch,
};

/// A machine whose program was compiled from another text, which it shows in place of its own.
pub struct Translated {
    guest: Box<dyn Machine>,
    map: SourceMap,
    /// Whether the code is the user's work too, so that a fault should point into it as well.
    cites_code: bool,
    entries: Vec<(String, usize)>,
}

impl Translated {
    /// `origins` are in order of address. Each says which text in `source`, if any, the code from
    /// that address on came from.
    pub fn new(
        guest: Box<dyn Machine>,
        source: Source,
        origins: impl IntoIterator<Item = (usize, Option<Span>)>,
    ) -> Translated {
        let origins = origins.into_iter().map(|(address, span)| (address, span.map(|it| (0, it))));
        let map =
            SourceMap { sources: vec![source], origins: origins.collect(), ..SourceMap::default() };
        Translated { guest, map, cites_code: false, entries: Vec::new() }
    }

    /// For code that has brought its own `map`.
    #[doc(hidden)]
    pub fn annotated(guest: Box<dyn Machine>, map: SourceMap) -> Translated {
        let procedures = map.procedures.iter();
        let entries = procedures.filter_map(|(at, name)| Some((name.clone()?, *at))).collect();
        Translated { guest, map, cites_code: true, entries }
    }

    /// Says at which address each procedure begins, for breakpoints.
    #[doc(hidden)]
    #[must_use]
    pub fn with_entries(self, entries: Vec<(String, usize)>) -> Translated {
        Translated { entries, ..self }
    }

    fn cited(&self, stop: Stop) -> Stop {
        match stop {
            Stop::Fault(fault) if !self.map.sources.is_empty() => self.cite(*fault).into(),
            stop => stop,
        }
    }

    /// The fault is about to be placed in the source, so its places in the code become notes.
    fn cite(&self, mut fault: Diagnostic) -> Diagnostic {
        let related = std::mem::take(&mut fault.related);
        let Some((code, span)) = self.guest.place(self.address()).filter(|_| self.cites_code)
        else {
            return fault;
        };
        for (span, label) in [(span, "in the code".to_owned())].into_iter().chain(related) {
            let text = printable(&shortened(code.slice(span), 40)).into_owned();
            let line = code.line_of(span.start);
            fault = fault.with_note(format!("{label}: `{text}`, at {}:{line}", code.name()));
        }
        fault
    }

    /// A watch that is told of a local by its number alone would see every procedure's.
    fn confine(&self, watch: &mut Watch, variable: &Variable) {
        if let (Some(Target::Local(_, code)), Some(owner)) = (&mut watch.target, variable.owner) {
            let start_of =
                |index| self.map.procedures.get(index).map(|it: &(usize, _)| it.0 as u32);
            *code = start_of(owner).unwrap_or(code.start)..start_of(owner + 1).unwrap_or(code.end);
        }
    }
}

impl Machine for Translated {
    fn source(&self) -> Option<&Source> {
        self.map.sources.first().or_else(|| self.guest.source())
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        let info = self.guest.instruction(address)?;
        let procedure = self.map.procedure(address).map(|(_, name)| name.to_owned());
        let procedure = procedure.or(info.procedure);
        Some(InstructionInfo { place: self.place(address), procedure, ..info })
    }

    fn place(&self, address: usize) -> Option<(Source, Span)> {
        match self.map.sources.is_empty() {
            true => self.guest.place(address),
            false => self.map.place(address),
        }
    }

    fn address_of(&self, name: &str) -> Option<usize> {
        let entry = self.entries.iter().find(|(known, _)| known == name);
        entry.map(|&(_, address)| address).or_else(|| self.guest.address_of(name))
    }

    fn own_name(&self, name: &str) -> String {
        self.map.translate(name, self.guest.as_ref()).unwrap_or_else(|| name.to_owned())
    }

    fn value(&self, name: &str) -> Option<String> {
        match self.map.find(name, self.address()) {
            Some(variable) => variable.value(self.guest.as_ref()),
            None => self.guest.value(&self.own_name(name)),
        }
    }

    fn watch(&self, name: &str) -> Option<Watch> {
        let mut watch = self.guest.watch(&self.own_name(name))?;
        if self.own_name(name) != name {
            watch.name = name.to_owned();
        }
        if let Some(variable) = self.map.find(name, self.address()) {
            self.confine(&mut watch, variable);
        }
        Some(watch)
    }

    fn panes(&self, most: usize) -> Vec<Pane> {
        let mut panes = self.guest.panes(most);
        if !self.map.variables.is_empty() {
            let row = |variable: &Variable| {
                let value = variable.value(self.guest.as_ref());
                Row::new(&variable.name, value.as_deref().unwrap_or("nothing"))
            };
            panes.insert(0, Pane::list("Variables", most, self.map.visible(self.address()), row));
        }
        panes
    }

    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        let stop = self.guest.advance(host, steps);
        self.cited(stop)
    }

    fn finish(&mut self, host: &mut dyn Host, max_steps: Option<u64>) -> Stop {
        let stop = self.guest.finish(host, max_steps);
        self.cited(stop)
    }

    fn advance_until(
        &mut self,
        host: &mut dyn Host,
        steps: u64,
        traps: Traps,
    ) -> (Stop, Option<Change>) {
        let (stop, change) = self.guest.advance_until(host, steps, traps);
        (self.cited(stop), change)
    }

    // All else is the guest's.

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

    fn data_flow(&self) -> Option<&dyn DataFlow> {
        self.guest.data_flow()
    }

    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint> {
        self.guest.checkpoint(budget)
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.guest.restore(checkpoint);
    }
}
