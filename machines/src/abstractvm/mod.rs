//! AbstractVM, a stack calculator with five types of number, and neither jumps nor input.

mod instruction;
mod parse;
mod run;
mod value;

use std::rc::Rc;

use enkel_source::{Diagnostic, Source};
use enkel_vm::{Budget, Checkpoint, Host, InstructionInfo, Limits, Machine, Pane, Row, Stop};

use crate::shared::{self, excerpt, index_in, top};
use crate::{Guest, Loaded};
use instruction::Instruction;
use run::State;
use value::Value;

pub(crate) const GUEST: Guest = Guest {
    name: "abstractvm",
    title: "AbstractVM",
    extensions: &["avm"],
    terminator: Some(";;"),
    load,
    comment: Some(";"),
    recognise: |_| None,
    lint: None,
};

struct Program {
    code: Vec<Instruction>,
    source: Source,
}

struct AbstractVm {
    program: Rc<Program>,
    state: State,
}

fn load(file_name: &str, bytes: &[u8], limits: Limits) -> Loaded {
    // A comment may hold any bytes, so only the parser can tell that a file is no program.
    let source = Source::decode(file_name, bytes).unwrap_or_else(|_| {
        Source::new(file_name, shared::without_byte_order_mark(&String::from_utf8_lossy(bytes)))
    });
    let program = Program { code: parse::parse(&source)?, source };
    Ok(Box::new(AbstractVm { program: Rc::new(program), state: State::new(limits) }))
}

/// Puts the line that AbstractVM's description prescribes ahead of a report.
fn with_headline(mut error: Diagnostic, line: u32) -> Diagnostic {
    error.headline = Some(format!("Line {line} : Error : {}", error.message));
    error
}

impl Machine for AbstractVm {
    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        self.state.run(&self.program, host, steps)
    }

    fn steps(&self) -> u64 {
        // With no jumps, the two are the same.
        self.state.next as u64
    }

    fn address(&self) -> usize {
        self.state.next
    }

    fn call_depth(&self) -> usize {
        0
    }

    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        Box::new(std::iter::empty())
    }

    fn source(&self) -> Option<&Source> {
        Some(&self.program.source)
    }

    fn addresses(&self) -> Vec<usize> {
        (0..self.program.code.len()).collect()
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        let Program { code, source } = &*self.program;
        let &Instruction { op, span, .. } = code.get(address)?;
        let words: Vec<_> = source.slice(span).split_whitespace().map(excerpt).collect();
        Some(InstructionInfo {
            mnemonic: op.mnemonic(),
            text: words.join(" "),
            description: op.description().to_owned(),
            place: Some((source.clone(), span)),
            procedure: None,
        })
    }

    fn stack(&self, most: usize) -> Vec<String> {
        top(&self.state.stack, most).iter().map(|value| value.literal()).collect()
    }

    fn panes(&self, most: usize) -> Vec<Pane> {
        let State { stack, registers, .. } = &self.state;
        let filled = registers.iter().enumerate().filter_map(|(at, value)| Some((at, (*value)?)));
        vec![
            Pane::stack("Stack", most, stack.len(), |at| {
                Row::new(format!("stack[{at}]"), stack[at].literal())
            }),
            Pane::list("Registers", most, filled, |(at, value)| {
                Row::new(format!("r{at}"), value.literal())
            }),
        ]
    }

    fn value(&self, name: &str) -> Option<String> {
        if let Some(at) = index_in::<usize>(name, "stack") {
            return self.state.stack.get(at).copied().map(Value::literal);
        }
        let register = self.state.registers.get(name.strip_prefix('r')?.parse::<usize>().ok()?)?;
        Some(register.map_or("empty".to_owned(), Value::literal))
    }

    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint> {
        Checkpoint::new(budget, size_of_val(&*self.state.stack), || self.state.clone())
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.state.clone_from(checkpoint.state());
    }
}
