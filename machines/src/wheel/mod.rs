//! Wheel, a machine for Lego robots: commands with two operands, over one memory of doubles whose
//! first cells are the registers.

mod command;
mod console;
mod dispatch;
mod fault;
mod image;
mod listing;
mod memory;
mod modules;
mod reader;
mod run;
mod strings;
mod superinstructions;

use std::rc::Rc;

use enkel_source::{Source, Span};
use enkel_vm::{
    Budget, Change, Checkpoint, Host, InstructionInfo, Limits, Machine, Pane, Row, Stop, Traps,
};

use crate::javascript::{number_text, quoted};
use crate::shared::{self, index_in, top};
use crate::traps::{self, Dispatching, Patched};
use crate::{Guest, Loaded};
use command::{Command, Kind, REGISTERS, STACK};
use memory::as_index;
use run::{HEAP_MARGIN, State};
use superinstructions::Superinstruction;

pub(crate) const GUEST: Guest = Guest {
    name: "wheel",
    title: "Wheel",
    extensions: &["rtf", "wvm"],
    terminator: None,
    load,
    comment: Some(";"),
    recognise: |text| text.starts_with(reader::HEADER).then_some(true),
    lint: None,
};

struct Program {
    code: Vec<Command>,
    /// Where each command stands in the source.
    spans: Vec<Span>,
    heap: usize,
    strings: Vec<Vec<u16>>,
    /// The first values of some cells: an address, and the numbers from there on.
    constants: Vec<(usize, Vec<f64>)>,
    entry: usize,
    first_stack: f64,
    superinstructions: Vec<Superinstruction>,
    source: Source,
}

impl Program {
    fn empty(source: &Source) -> Program {
        Program {
            code: Vec::new(),
            spans: Vec::new(),
            heap: 1024,
            strings: Vec::new(),
            constants: Vec::new(),
            entry: 0,
            first_stack: REGISTERS.len() as f64,
            superinstructions: Vec::new(),
            source: source.clone(),
        }
    }

    fn push(&mut self, command: Command, span: Span) {
        self.code.push(command);
        self.spans.push(span);
    }
}

struct Wheel {
    program: Rc<Program>,
    state: State,
    patched: Patched<Superinstruction>,
}

fn load(file_name: &str, bytes: &[u8], limits: Limits) -> Loaded {
    let source = shared::decode(file_name, bytes)?;
    let is_image = match shared::extension(file_name).as_deref() {
        Some("rtf") => true,
        Some("wvm") => false,
        _ => image::is_image(source.text()),
    };
    let mut program = if is_image {
        image::parse(&source).map_err(|error| vec![*error])?
    } else {
        listing::parse(&source)?
    };
    program.superinstructions = superinstructions::find(&program.code);
    Ok(Box::new(Wheel {
        state: State::new(&program, limits),
        program: Rc::new(program),
        patched: Patched::new(),
    }))
}

impl Wheel {
    /// Where the frame of each open call begins, innermost first. The links lie in ordinary
    /// cells, so the walk ends at one that the program has spoilt.
    fn frames(&self) -> impl Iterator<Item = usize> {
        let memory = &self.state.memory;
        let outer = |&frame: &usize| {
            as_index(memory.cell(frame.checked_sub(2)?)).filter(|&outer| outer < frame)
        };
        std::iter::successors(as_index(memory.cells[STACK]), outer).take(self.state.depth)
    }

    fn registers(&self) -> impl Iterator<Item = Row> {
        let State { memory, keep_return, console, .. } = &self.state;
        let cells = REGISTERS.iter().zip(&memory.cells);
        cells
            .map(|(name, &value)| Row::new(name, number_text(value)))
            .chain([Row::new("keepRet", u8::from(*keep_return))])
            .chain(console.format.iter().map(|format| Row::new("format", quoted(format))))
            .chain(console.format.iter().map(|_| Row::new("line", quoted(&console.line))))
    }

    fn cell_row(&self, address: usize) -> Row {
        Row::new(format!("[{address}]"), number_text(self.state.memory.cell(address)))
    }

    /// The cells from the first frame to the last one that the innermost frame seems to use.
    fn stack_cells(&self) -> std::ops::Range<usize> {
        let memory = &self.state.memory;
        let bottom = as_index(self.program.first_stack).unwrap_or(0).max(REGISTERS.len());
        let frame = as_index(memory.cells[STACK]).unwrap_or(0).max(bottom);
        let used = (frame..frame + HEAP_MARGIN as usize).rfind(|&at| memory.cell(at) != 0.0);
        bottom..used.unwrap_or(frame) + 1
    }
}

impl Dispatching for Wheel {
    fn patch(&mut self, traps: Traps) {
        self.patched.update(&self.program.superinstructions, traps);
    }

    fn dispatch(&mut self, _: Traps, steps: u64) {
        dispatch::run(&mut self.state, &self.patched.code, self.program.heap, steps);
    }
}

impl Machine for Wheel {
    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        self.state.run(&self.program, host, steps)
    }

    fn advance_until(
        &mut self,
        host: &mut dyn Host,
        steps: u64,
        traps: Traps,
    ) -> (Stop, Option<Change>) {
        traps::advance_until(self, host, steps, traps)
    }

    fn steps(&self) -> u64 {
        self.state.steps
    }

    fn address(&self) -> usize {
        self.state.at
    }

    fn call_depth(&self) -> usize {
        self.state.depth
    }

    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        let caller = |frame: usize| as_index(self.state.memory.cell(frame.checked_sub(1)?));
        Box::new(self.frames().map_while(caller))
    }

    fn source(&self) -> Option<&Source> {
        Some(&self.program.source)
    }

    fn addresses(&self) -> Vec<usize> {
        (0..self.program.code.len()).collect()
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        let Program { code, spans, source, .. } = &*self.program;
        let command = code.get(address)?;
        Some(InstructionInfo {
            mnemonic: command.op.mnemonic(),
            text: command.to_string(),
            description: command.description(),
            place: Some((source.clone(), spans[address])),
            procedure: None,
        })
    }

    /// Wheel has no operand stack. In its place stand the cells that the next command names.
    fn stack(&self, most: usize) -> Vec<String> {
        let operands = self.program.code.get(self.state.at).into_iter().flat_map(|c| [c.a, c.b]);
        let shown: Vec<_> = operands
            .filter(|operand| operand.kind != Kind::Constant)
            .filter_map(|cell| Some((cell, self.state.memory.read(cell).ok()?)))
            .map(|(cell, value)| format!("{cell} = {}", number_text(value)))
            .collect();
        top(&shown, most).to_vec()
    }

    fn panes(&self, most: usize) -> Vec<Pane> {
        let State { memory, depth, .. } = &self.state;
        let stack = self.stack_cells();
        let frames: Vec<_> = self.frames().take(most).collect();
        let stack_row = |offset: usize| {
            let address = stack.start + offset;
            let group = match depth - frames.partition_point(|&frame| frame > address) {
                0 => "main".to_owned(),
                call => format!("call {call}"),
            };
            Row { group: Some(group), ..self.cell_row(address) }
        };
        let others = (REGISTERS.len()..memory.cells.len())
            .filter(|address| memory.cells[*address] != 0.0 && !stack.contains(address));
        let strings = memory.strings.iter().enumerate();
        vec![
            Pane::stack("Stack", most, stack.len(), stack_row),
            Pane::list("Registers", most, self.registers(), |row| row),
            Pane::list("Memory", most, others, |address| self.cell_row(address)),
            Pane::list("Strings", most, strings, |(at, s)| {
                Row::new(format!("strings[{at}]"), quoted(s))
            }),
        ]
    }

    fn value(&self, name: &str) -> Option<String> {
        let memory = &self.state.memory;
        if let Some(register) = self.registers().find(|register| register.name == name) {
            Some(register.value)
        } else if let Some(index) = index_in::<usize>(name, "strings") {
            memory.strings.get(index).map(|string| quoted(string))
        } else {
            let cell = listing::operand(name).filter(|cell| cell.kind != Kind::Constant)?;
            memory.read(cell).ok().map(number_text)
        }
    }

    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint> {
        Checkpoint::new(budget, self.state.memory.bytes(), || self.state.clone())
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.state.clone_from(checkpoint.state());
    }
}
