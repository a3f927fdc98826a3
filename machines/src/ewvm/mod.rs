//! EWVM, the stack machine of the University of Minho's compiler courses: tagged values, a heap of
//! strings and a heap of blocks.

mod dispatch;
mod effects;
mod fault;
mod guard;
mod instruction;
mod lint;
mod lower;
mod memory;
mod operations;
mod panes;
mod parse;
mod procedures;
mod refusal;
mod run;
mod superinstructions;
mod text;
mod value;
mod web_page;

use std::collections::HashMap;
use std::rc::Rc;

use enkel_source::{Diagnostic, Source, Span};
use enkel_vm::{
    Budget, Change, Checkpoint, DataFlow, Host, InstructionInfo, Limits, Machine, Pane, Row, Slot,
    Stop, Traps, Watch,
};

use crate::javascript::quoted;
use crate::shared::{self, excerpt, index_in, top};
use crate::traps::{self, Dispatching, Patched};
use crate::{Guest, Loaded};
use guard::Guarded;
use instruction::Instruction;
use memory::Memory;
use procedures::Procedure;
use run::State;
use superinstructions::Superinstruction;
use value::Value;

pub(crate) const GUEST: Guest = Guest {
    name: "ewvm",
    title: "EWVM",
    extensions: &["vm"],
    terminator: None,
    load,
    comment: Some("//"),
    recognise: |_| None,
    lint: Some(lint::lint),
};

struct Program {
    code: Vec<Instruction>,
    /// Where each instruction stands in the source.
    spans: Vec<Span>,
    numbers: Vec<Value>,
    strings: Vec<Rc<[u16]>>,
    superinstructions: Vec<Superinstruction>,
    procedures: Vec<Option<Procedure>>,
    /// In lower case.
    labels: HashMap<String, usize>,
    /// About the text. They are given when the run begins.
    warnings: Vec<Diagnostic>,
    source: Source,
}

impl Program {
    fn empty(source: &Source) -> Program {
        let source = source.clone();
        Program {
            code: vec![],
            spans: vec![],
            numbers: vec![],
            strings: vec![],
            superinstructions: vec![],
            procedures: vec![],
            labels: HashMap::new(),
            warnings: vec![],
            source,
        }
    }

    /// For each address, and for the end, whether a label stands there.
    fn labelled(&self) -> Vec<bool> {
        let mut has_label = vec![false; self.code.len() + 1];
        self.labels.values().for_each(|&address| has_label[address] = true);
        has_label
    }

    /// The operand of the instruction at `address`, as it is written.
    fn operand_text(&self, address: usize) -> String {
        let mut written = self.source.slice(self.spans[address]).chars();
        written.nth(self.code[address].op.mnemonic().len() - 1);
        excerpt(written.as_str().trim_start())
    }

    fn procedure_name(&self, address: usize) -> Option<String> {
        Some(match (*self.procedures.get(address)?)? {
            Procedure::Main => "main".to_owned(),
            Procedure::NamedAt(pusha) => self.operand_text(pusha as usize),
        })
    }
}

struct Ewvm {
    program: Rc<Program>,
    state: State,
    patched: Patched<Superinstruction>,
}

fn load(file_name: &str, bytes: &[u8], limits: Limits) -> Loaded {
    let mut program = parse::parse(&shared::decode(file_name, bytes)?)?;
    if bytes.starts_with("\u{feff}".as_bytes()) {
        let message = "EWVM's web page would refuse this file, for its byte-order mark";
        let warning = Diagnostic::warning("W1123", message).with_help("save it as plain UTF-8");
        program.warnings.push(warning.in_source(&program.source));
    }
    program.superinstructions = superinstructions::find(&program);
    program.procedures = procedures::find(&program.code);
    Ok(Box::new(Ewvm {
        program: Rc::new(program),
        state: State::new(limits),
        patched: Patched::new(),
    }))
}

impl Ewvm {
    /// Writes out any half of a surrogate pair that the run has ended on.
    fn end(&mut self, host: &mut dyn Host, stop: Stop) -> Stop {
        self.state.streams.write_text("", host).map_or_else(Stop::Io, |()| stop)
    }

    #[cold]
    fn explain(&self, mut fault: Diagnostic) -> Diagnostic {
        let Ewvm { program, state, .. } = self;
        if fault.code == "E1111"
            && let Some(load) = effects::loader_of_unset(program, &state.memory, state.pc)
        {
            fault = fault.with_related(program.spans[load], "this loaded the unset value");
        }
        state.web_page.compare(fault)
    }
}

impl Dispatching for Ewvm {
    fn patch(&mut self, traps: Traps) {
        self.patched.update(&self.program.superinstructions, traps);
    }

    fn dispatch(&mut self, traps: Traps, steps: u64) {
        let steps = steps.min(self.state.web_page.steps_left(self.state.steps));
        match traps.writes {
            [] => dispatch::run(&mut self.state, &self.patched.code, (), steps),
            slots => dispatch::run(&mut self.state, &self.patched.code, Guarded::new(slots), steps),
        }
    }
}

impl Machine for Ewvm {
    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        let Ewvm { program, state, .. } = self;
        if !std::mem::replace(&mut state.has_begun, true) {
            program.warnings.iter().cloned().for_each(|warning| host.warn(warning));
        }
        let last_step = state.steps.saturating_add(steps);
        loop {
            let on_the_page = state.web_page.steps_left(state.steps);
            match state.run(program, host, on_the_page.min(last_step - state.steps)) {
                Stop::Paused if state.steps == last_step => return Stop::Paused,
                Stop::Paused if state.web_page.steps_left(state.steps) == 0 => {
                    state.web_page.warn_of_steps(program, state.pc, host);
                }
                Stop::Paused => {}
                stop @ Stop::Io(_) => return stop,
                Stop::Fault(fault) => {
                    let fault = self.explain(*fault);
                    return self.end(host, fault.into());
                }
                Stop::Finished => return self.end(host, Stop::Finished),
            }
        }
    }

    fn finish(&mut self, host: &mut dyn Host, max_steps: Option<u64>) -> Stop {
        let stop = self.advance(host, max_steps.unwrap_or(u64::MAX));
        self.end(host, stop)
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
        self.state.pc
    }

    fn call_depth(&self) -> usize {
        self.state.memory.calls.len()
    }

    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        Box::new(self.state.memory.calls.iter().rev().map(|call| call.return_address - 1))
    }

    fn source(&self) -> Option<&Source> {
        Some(&self.program.source)
    }

    fn addresses(&self) -> Vec<usize> {
        (0..self.program.code.len()).collect()
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        let Program { code, spans, source, .. } = &*self.program;
        let (op, span) = (code.get(address)?.op, spans[address]);
        Some(InstructionInfo {
            mnemonic: op.mnemonic(),
            text: format!("{} {}", op.mnemonic(), self.program.operand_text(address))
                .trim_end()
                .to_owned(),
            description: op.description().to_owned(),
            place: Some((source.clone(), span)),
            procedure: self.program.procedure_name(address),
        })
    }

    fn stack(&self, most: usize) -> Vec<String> {
        top(&self.state.memory.stack, most).iter().map(|&value| self.show(value)).collect()
    }

    fn panes(&self, most: usize) -> Vec<Pane> {
        let Memory { calls, strings, .. } = &self.state.memory;
        let strings = strings.iter().enumerate().filter_map(|(at, s)| Some((at, s.as_ref()?)));
        vec![
            self.operand_stack(most),
            Pane::stack("Calls", most, calls.len(), |index| self.call_row(index)),
            self.struct_heap(most),
            Pane::list("String heap", most, strings, |(at, s)| {
                Row::new(format!("strings[{at}]"), quoted(s))
            }),
            Pane::list("Pointers", most, self.pointers(), |(name, value)| Row::new(name, value)),
        ]
    }

    fn value(&self, name: &str) -> Option<String> {
        let memory = &self.state.memory;
        if let Some((_, value)) = self.pointers().iter().find(|(pointer, _)| *pointer == name) {
            Some(value.to_string())
        } else if let Some(index) = index_in(name, "calls") {
            (index < memory.calls.len()).then(|| self.call_row(index).value)
        } else if let Some(identity) = index_in::<usize>(name, "strings") {
            memory.strings.get(identity)?.as_deref().map(quoted)
        } else {
            self.slot(name).map(|slot| self.value_in(slot))
        }
    }

    fn watch(&self, name: &str) -> Option<Watch> {
        match self.slot(name) {
            // `local 1` goes on meaning this cell in other calls.
            Some(Slot::Stack(index)) => Some(Watch::of_place(&format!("stack[{index}]"))),
            // A cell of the heap may be yet to come.
            _ => (self.value(name).is_some() || name.ends_with(']')).then(|| Watch::of_place(name)),
        }
    }

    fn jump_target(&self, address: usize) -> Option<usize> {
        let jump = self.program.code.get(address).filter(|it| it.op.is_jump())?;
        Some(jump.operand as usize)
    }

    fn address_of(&self, name: &str) -> Option<usize> {
        self.program.labels.get(&name.to_lowercase()).copied()
    }

    fn data_flow(&self) -> Option<&dyn DataFlow> {
        Some(self)
    }

    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint> {
        Checkpoint::new(budget, self.state.memory.bytes(), || self.state.clone())
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.state.clone_from(checkpoint.state());
    }
}
