//! A program compiled for a guest machine goes in; out comes that machine, with each instruction
//! placed in the enkel0 source. The debugger then steps, breaks and reports by the source's lines.

use enkel_compiler::{Target, Translation};
use enkel_machines::Guest;
use enkel_source::{Diagnostic, Source, Span};
use enkel_vm::{
    Budget, Change, Checkpoint, Host, InstructionInfo, Limits, Machine, Pane, Stop, Traps, Watch,
};

pub(crate) struct Translated {
    guest: Box<dyn Machine>,
    source: Source,
    listing: Vec<Line>,
    /// The first address of each line of the listing that has code, and where that came from.
    origins: Vec<(usize, Option<Span>)>,
}

/// A line of the listing: code, a label, a comment or a part of the header.
pub(crate) struct Line {
    /// The first address of its code.
    pub address: Option<usize>,
    pub text: String,
    /// The comment beside its code.
    pub note: String,
    /// The source that it came from.
    pub span: Option<Span>,
}

impl Translated {
    pub fn load(
        source: &Source,
        target: Target,
        translation: &Translation,
        limits: Limits,
    ) -> Result<Translated, Vec<Diagnostic>> {
        let Translation { file, listing, spans, .. } = translation;
        let load = Guest::named(target.name()).expect("every target is a guest machine").load;
        let name = format!("<listing for {}>", target.title());
        let lines = listing.lines().zip(spans).map(Line::new);
        // LSCVM has no comments, so its listing is no program. But that gives the addresses.
        let (guest, listing): (_, Vec<_>) = if target == Target::Lscvm {
            (load(&name, file, limits)?, lines.collect())
        } else {
            let guest = load(&name, listing.as_bytes(), limits)?;
            let listing = one_instruction_each(lines, guest.as_ref());
            (guest, listing)
        };
        let origins = listing.iter().filter_map(|line| Some((line.address?, line.span))).collect();
        Ok(Translated { guest, source: source.clone(), listing, origins })
    }

    pub fn listing(&self) -> &[Line] {
        &self.listing
    }
}

/// Puts in place of each line the instructions that `guest` has found on it, if there are any.
fn one_instruction_each(lines: impl Iterator<Item = Line>, guest: &dyn Machine) -> Vec<Line> {
    let placed = guest.addresses().into_iter().filter_map(|address| {
        let InstructionInfo { text, place, .. } = guest.instruction(address)?;
        Some((place.map(|(listing, span)| listing.line_of(span.start))?, address, text))
    });
    let (mut placed, mut split) = (placed.peekable(), Vec::new());
    for (number, mut line) in (1..).zip(lines) {
        let before = split.len();
        while let Some((_, address, text)) = placed.next_if(|it| it.0 == number) {
            let note = std::mem::take(&mut line.note);
            split.push(Line { address: Some(address), text, note, span: line.span });
        }
        if split.len() == before {
            split.push(Line { address: None, ..line });
        }
    }
    split
}

impl Line {
    /// Takes apart `  12  code   ; note`, in which the address and the note may be missing.
    fn new((text, &span): (&str, &Option<Span>)) -> Line {
        let numbered = text
            .trim()
            .split_once("  ")
            .and_then(|(address, rest)| Some((address.parse::<usize>().ok()?, rest.trim_start())));
        let (address, text) = numbered.map_or((None, text.trim()), |(at, rest)| (Some(at), rest));
        // What stands within quotes is no comment.
        let quoted = text.rfind('"').unwrap_or(0);
        let comment = [" ; ", " // "].iter().find_map(|mark| {
            let (code, note) = text[quoted..].split_once(mark)?;
            Some((text[..quoted + code.len()].trim_end(), note))
        });
        let (text, note) = comment.unwrap_or((text, ""));
        Line { address, text: text.to_owned(), note: note.to_owned(), span }
    }
}

impl Machine for Translated {
    fn source(&self) -> Option<&Source> {
        Some(&self.source)
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        let after = self.origins.partition_point(|&(first, _)| first <= address);
        let span = self.origins[..after].last().and_then(|&(_, span)| span);
        let place = span.map(|span| (self.source.clone(), span));
        Some(InstructionInfo { place, ..self.guest.instruction(address)? })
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
