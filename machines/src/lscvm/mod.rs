//! LSCVM, a stack machine whose instructions are single bytes. Every file is a program.

mod dispatch;
mod instruction;
mod run;
mod superinstructions;

use std::rc::Rc;

use enkel_source::{Source, Span};
use enkel_vm::{
    Budget, Change, Checkpoint, Host, InstructionInfo, Limits, Machine, Pane, Row, Stop, Traps,
};

use crate::shared::{index_in, top};
use crate::traps::{self, Dispatching, Patched};
use crate::{Guest, Loaded};
use run::State;
use superinstructions::Superinstruction;

pub(crate) const GUEST: Guest = Guest {
    name: "lscvm",
    title: "LSCVM",
    extensions: &["lsc"],
    terminator: None,
    load,
    comment: None,
    recognise,
    lint: None,
};

/// Any file would load, so this asks more: every letter is an instruction, and some write.
fn recognise(text: &str) -> Option<bool> {
    let mut letters = text.bytes().filter(u8::is_ascii_alphabetic).peekable();
    let begins_with_push = matches!(letters.peek(), Some(b'a'..=b'j'));
    let is_known = |letter| instruction::describe(letter).0 != "NOP";
    Some(begins_with_push && letters.all(is_known) && text.contains(['I', 'P']))
}

struct Program {
    code: Vec<u8>,
    superinstructions: Vec<Superinstruction>,
    /// The code as text. An address in the one is the same offset in the other.
    source: Source,
}

struct Lscvm {
    program: Rc<Program>,
    state: State,
    patched: Patched<Superinstruction>,
}

fn load(file_name: &str, bytes: &[u8], limits: Limits) -> Loaded {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    let source = Source::new(file_name, text);
    let program =
        Program { code: bytes.to_vec(), superinstructions: superinstructions::find(bytes), source };
    Ok(Box::new(Lscvm {
        program: Rc::new(program),
        state: State::new(limits),
        patched: Patched::new(),
    }))
}

impl Dispatching for Lscvm {
    fn patch(&mut self, traps: Traps) {
        self.patched.update(&self.program.superinstructions, traps);
    }

    fn dispatch(&mut self, _: Traps, steps: u64) {
        dispatch::run(&mut self.state, &self.patched.code, steps);
    }
}

impl Machine for Lscvm {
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
        self.state.ip
    }

    fn call_depth(&self) -> usize {
        self.state.calls.len()
    }

    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        Box::new(self.state.calls.iter().rev().map(|&after_call| after_call - 1))
    }

    fn source(&self) -> Option<&Source> {
        Some(&self.program.source)
    }

    fn addresses(&self) -> Vec<usize> {
        (0..self.program.code.len()).collect()
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        let Program { code, source, .. } = &*self.program;
        let byte = *code.get(address)?;
        let (mnemonic, description) = instruction::describe(byte);
        let text = source.text();
        let character = text.floor_char_boundary(address)..text.ceil_char_boundary(address + 1);
        Some(InstructionInfo {
            mnemonic,
            text: instruction::text(byte),
            description: description.to_owned(),
            place: Some((source.clone(), Span::from(character))),
            procedure: None,
        })
    }

    fn stack(&self, most: usize) -> Vec<String> {
        top(&self.state.stack, most).iter().map(i32::to_string).collect()
    }

    fn panes(&self, most: usize) -> Vec<Pane> {
        let State { ip, stack, calls, heap, .. } = &self.state;
        let in_use = heap.iter().enumerate().filter(|&(_, &word)| word != 0);
        vec![
            Pane::stack("Stack", most, stack.len(), |at| {
                Row::new(format!("stack[{at}]"), stack[at])
            }),
            Pane::stack("Calls", most, calls.len(), |at| {
                Row::new(format!("calls[{at}]"), calls[at])
            }),
            Pane::list("Heap", most, in_use, |(at, word)| Row::new(format!("heap[{at}]"), word)),
            Pane::list("Pointers", most, [ip], |ip| Row::new("ip", ip)),
        ]
    }

    fn value(&self, name: &str) -> Option<String> {
        let State { ip, stack, calls, heap, .. } = &self.state;
        if name == "ip" {
            Some(ip.to_string())
        } else if let Some(at) = index_in::<usize>(name, "stack") {
            stack.get(at).map(i32::to_string)
        } else if let Some(at) = index_in::<usize>(name, "calls") {
            calls.get(at).map(usize::to_string)
        } else {
            heap.get(index_in::<usize>(name, "heap")?).map(i32::to_string)
        }
    }

    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint> {
        Checkpoint::new(budget, self.state.bytes(), || self.state.clone())
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.state.clone_from(checkpoint.state());
    }
}
