//! The back end for LSCVM, which writes a plan as the letters of a `.lsc` file.
//!
//! LSCVM has enkel0's arithmetic, but no operands and no frames. Every number and address is
//! worked out from digits. All procedures keep their locals in the same few cells of the heap, and
//! each call saves on the stack what it found there:
//!
//! ```text
//! heap:   | locals | globals | array memory |
//! stack:  | the locals of the waiting calls | operands ...
//! ```
//!
//! | Letters | Effect | Letters | Effect |
//! | --- | --- | --- | --- |
//! | `a` to `j` | push 0 to 9 | `E` `K` | read and write the heap |
//! | `A` `S` `M` `V` | add, subtract, multiply, divide | `G` `Z` | jump, and jump if 0 |
//! | `J` | compare, giving -1, 0 or 1 | `C` `R` `B` | call, return, stop |
//! | `D` `F` `H` | drop; copy or move the nth value up | `I` `P` | write a number, or a byte |

mod spelling;

use enkel_bytecode::Opcode;
use enkel_source::Diagnostic;

use self::spelling::{Phrase, number};
use super::code::{Code, Style};
use super::plan::{Label, Plan, Routine, Step, Variable};
use super::{BackEnd, Translation, refusals};

pub const BACK_END: BackEnd = BackEnd {
    name: "lscvm",
    title: "LSCVM",
    extension: "lsc",
    reads_input: false,
    lacks: &[Opcode::And, Opcode::Or, Opcode::Xor],
    generate,
};

const STYLE: Style =
    Style { comment: ";", before_label: "", note_column: 30, address: |at| format!("{at:5}  ") };

const HEAP_CELLS: usize = 16384;

fn generate(plan: &Plan) -> Result<Translation, Box<Diagnostic>> {
    let global_base = plan.routines.iter().map(|routine| routine.locals.len()).max().unwrap_or(0);
    let array_base = global_base + plan.globals.len();
    let needed = array_base + plan.array_cells as usize;
    if needed > HEAP_CELLS {
        return Err(refusals::no_room(plan, needed, HEAP_CELLS, &BACK_END));
    }
    let mut generator = Generator { plan, code: Code::new(), global_base, array_base };
    generator.set_up();
    plan.routines.iter().for_each(|routine| generator.routine(routine));

    spelling::resolve(&mut generator.code);
    let mut file = Vec::new();
    let translation =
        generator.code.list(plan, String::new(), &STYLE, |Phrase { letters, .. }| {
            file.extend(letters.bytes());
            let size = letters.len();
            vec![(letters, size)]
        });
    file.push(b'\n');
    Ok(Translation { file, warnings: garbled_text(plan).into_iter().collect(), ..translation })
}

/// A warning if the program has text of which `P` would lose the top bits.
fn garbled_text(plan: &Plan) -> Option<Diagnostic> {
    let mut steps = plan.routines.iter().flat_map(|routine| &routine.steps);
    let written = steps.find(|(step, _)| matches!(step, Step::WriteText(text) if !text.is_ascii()));
    let is_stored = plan.strings().1.iter().any(|&cell| cell > 127);
    let may_be_written = is_stored && plan.steps().any(|step| *step == Step::WriteChar);
    let span = written.and_then(|&(_, span)| span);
    (written.is_some() || may_be_written)
        .then(|| refusals::seven_bits(plan.program, span, &BACK_END))
}

struct Generator<'a> {
    plan: &'a Plan<'a>,
    code: Code<Phrase>,
    /// The heap cell of the first global.
    global_base: usize,
    /// The heap cell at which array memory begins.
    array_base: usize,
}

impl Generator<'_> {
    fn set_up(&mut self) {
        let (start, strings) = self.plan.strings();
        if !strings.is_empty() {
            self.code.heading("strings");
        }
        for (address, &value) in (start as usize..).zip(strings).filter(|(_, it)| **it != 0) {
            let letters = number(value) + &cell(self.array_base + address) + "K";
            self.emit(letters, format!("{value} at address {address}"));
        }
    }

    fn routine(&mut self, routine: &Routine) {
        self.code.enter(routine);
        for (local, name) in routine.locals.iter().enumerate() {
            self.emit(cell(local) + "E", format!("save the cell for {name}"));
        }
        for local in routine.locals_to_clear() {
            self.emit(format!("a{}K", cell(local)), format!("clear {}", routine.locals[local]));
        }
        for (step, span) in &routine.steps {
            self.code.locate(routine, *span);
            self.step(step, routine);
        }
        // The cells are put back in one place, however many `return`s there are.
        let exit = Label::Exit(routine.entry);
        if !routine.locals.is_empty() {
            self.code.take_back(|last| last.goes_to(exit));
            self.code.label(exit);
            for (local, name) in routine.locals.iter().enumerate().rev() {
                self.emit(cell(local) + "K", format!("restore the cell for {name}"));
            }
            self.emit("R", "return");
        }
    }

    fn step(&mut self, step: &Step, routine: &Routine) {
        match *step {
            Step::Push(value) => self.emit(number(value), value.to_string()),
            Step::Load(variable) => self.access("E", "load", variable, routine),
            Step::Store(variable) => self.access("K", "store", variable, routine),
            Step::Drop => self.emit("D", "drop"),
            Step::Binary(opcode) => self.binary(opcode),
            // Compares with -1 and with the length. Unless both give 1, their sum less 2 is an
            // address below the heap.
            Step::Check(length) => {
                let letters = format!("aFabSJ{}cFJAcSED", number(length));
                self.emit(letters, format!("a fault unless 0 <= it < {length}"));
            }
            Step::LoadCell => self.emit(cell(self.array_base) + "AE", "load the cell"),
            Step::StoreCell => self.emit(cell(self.array_base) + "AK", "store the cell"),
            Step::Label(label) => self.code.label(label),
            Step::Jump(label) => self.transfer('G', "go to", label),
            Step::JumpIfZero(label) => self.transfer('Z', "if 0, go to", label),
            Step::Call(label) => self.transfer('C', "call", label),
            Step::Return if routine.locals.is_empty() => self.emit("R", "return"),
            Step::Return => self.transfer('G', "go to", Label::Exit(routine.entry)),
            Step::Halt => self.emit("B", "stop"),
            Step::Fail(reason) => self.emit("abSE", format!("a fault: {reason}")),
            Step::WriteNumber => self.emit("I", "write the number"),
            Step::WriteChar => self.emit("P", "write the byte"),
            Step::WriteText(ref text) => text.bytes().for_each(|byte| self.write(byte)),
            Step::NewLine => self.write(b'\n'),
            Step::ReadChar => unreachable!("the plan refuses input"),
        }
    }

    fn binary(&mut self, opcode: Opcode) {
        // `J` gives c = -1, 0 or 1. Then (c + 1) / 2 is `>`, (c + 2) / 2 is `>=`, and c * c is `#`.
        let (letters, note) = match opcode {
            Opcode::Add => ("A", "+"),
            Opcode::Sub => ("S", "-"),
            Opcode::Mul => ("M", "*"),
            Opcode::Div => ("V", "/"),
            Opcode::Mod => ("bFbFVMS", "%"),
            Opcode::Eq => ("JaFMbbHS", "="),
            Opcode::Neq => ("JaFM", "#"),
            Opcode::Lt => ("bHJbAcV", "<"),
            Opcode::Lq => ("bHJcAcV", "<="),
            Opcode::Gt => ("JbAcV", ">"),
            Opcode::Gq => ("JcAcV", ">="),
            _ => unreachable!("the plan calls the runtime for {opcode:?}"),
        };
        self.emit(letters, note);
    }

    fn access(&mut self, letter: &str, verb: &str, variable: Variable, routine: &Routine) {
        let address = match variable {
            Variable::Global(index) => self.global_base + index,
            Variable::Local(index) => index,
        };
        let name = self.plan.variable_name(variable, routine);
        self.emit(cell(address) + letter, format!("{verb} {name}"));
    }

    fn write(&mut self, byte: u8) {
        self.emit(number(byte.into()) + "P", format!("write '{}'", byte.escape_ascii()));
    }

    fn transfer(&mut self, letter: char, verb: &str, label: Label) {
        let note = format!("{verb} {}", self.plan.label_name(label));
        self.code.add(Phrase::transfer(letter, label), note);
    }

    fn emit(&mut self, letters: impl Into<String>, note: impl Into<String>) {
        self.code.add(Phrase::plain(letters.into()), note);
    }
}

/// The letters that push an address in the heap.
fn cell(address: usize) -> String {
    number(address as i32)
}
