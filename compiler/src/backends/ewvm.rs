//! The back end for EWVM, which writes a plan as the text of a `.vm` file.
//!
//! EWVM is nearly enkel0's own machine, with frames, labels and strings. Its numbers are doubles,
//! though, so a result has to be cut back to 32 bits. Everything lies on its one stack:
//!
//! ```text
//! | globals | array memory | main's locals | a call's locals | operands ...
//!   ^ gp                                     ^ fp
//! ```

use enkel_bytecode::Opcode;
use enkel_source::Diagnostic;

use super::code::{Code, Style};
use super::plan::{Label, Plan, Routine, Step, Variable};
use super::{BackEnd, Translation};

pub const BACK_END: BackEnd = BackEnd {
    name: "ewvm",
    title: "EWVM",
    extension: "vm",
    reads_input: true,
    // Its own `and` and `or` know only true and false.
    lacks: &[Opcode::Mul, Opcode::And, Opcode::Or, Opcode::Xor, Opcode::Emit, Opcode::Getc],
    generate,
};

const STYLE: Style =
    Style { comment: "//", before_label: "", note_column: 16, address: |_| String::new() };

const CELLS_PER_LINE: usize = 8;

const READ_CHAR: Label = Label::Support("readchar");

fn generate(plan: &Plan) -> Result<Translation, Box<Diagnostic>> {
    let reads = plan.steps().any(|step| *step == Step::ReadChar);
    let array_base = plan.globals.len() + if reads { 2 } else { 0 };
    let mut generator = Generator { plan, code: Code::new(), array_base };
    generator.set_up();
    plan.routines.iter().for_each(|routine| generator.routine(routine));
    if reads {
        generator.read_char();
    }
    let translation = generator.code.list(plan, String::new(), &STYLE, one_by_one);
    Ok(Translation { file: translation.listing.clone().into_bytes(), ..translation })
}

/// The instructions of a line, each of which takes one address.
fn one_by_one(line: Vec<String>) -> Vec<(String, usize)> {
    line.into_iter().map(|instruction| (instruction, 1)).collect()
}

struct Generator<'a> {
    plan: &'a Plan<'a>,
    code: Code<Vec<String>>,
    /// The stack cell at which array memory begins.
    array_base: usize,
}

impl Generator<'_> {
    fn set_up(&mut self) {
        let (start, strings) = self.plan.strings();
        let after = (self.plan.array_cells - start) as usize - strings.len();
        self.code.heading("memory");
        self.counted("pushn", self.array_base, "globals");
        self.counted("pushn", start as usize, "arrays");
        let each_string = strings.split_inclusive(|&cell| cell == 0);
        for cells in each_string.flat_map(|string| string.chunks(CELLS_PER_LINE)) {
            let pushes: Vec<_> = cells.iter().map(|cell| format!("pushi {cell}")).collect();
            self.code.add(pushes, "strings");
        }
        self.counted("pushn", after, "array memory");
        self.emit("start");
    }

    fn routine(&mut self, routine: &Routine) {
        self.code.enter(routine);
        self.counted("pushn", routine.locals.len(), "locals");
        let mut previous = None;
        for (step, span) in &routine.steps {
            self.code.locate(routine, *span);
            self.step(step, previous.replace(step), routine);
        }
    }

    fn step(&mut self, step: &Step, previous: Option<&Step>, routine: &Routine) {
        let (plan, base) = (self.plan, self.array_base);
        match *step {
            Step::Push(number) => self.emit(format!("pushi {number}")),
            Step::Load(variable) => self.access("push", variable, routine),
            Step::Store(variable) => self.access("store", variable, routine),
            Step::Drop => self.emit("pop 1"),
            Step::Binary(opcode) => self.binary(opcode, previous),
            Step::Check(length) => self.emit(format!("check 0,{}", length - 1)),
            Step::LoadCell => self.emit(format!("pushgp; swap; padd; load {base}")),
            Step::StoreCell => self.emit(format!("pushgp; swap; padd; swap; store {base}")),
            Step::Label(label) => self.code.label(label),
            Step::Jump(label) => self.emit(format!("jump {}", plan.label_name(label))),
            Step::JumpIfZero(label) => self.emit(format!("jz {}", plan.label_name(label))),
            Step::Call(label) => self.call(label),
            Step::Return => {
                // `return` leaves the stack as it is.
                self.counted("pop", routine.locals.len(), "locals");
                self.emit("return");
            }
            Step::Halt => self.emit("stop"),
            Step::Fail(reason) => self.code.add(vec![format!("err \"{reason}\"")], ""),
            Step::WriteNumber => self.emit("writei"),
            Step::WriteChar => self.emit("writechr"),
            Step::WriteText(ref text) => {
                self.code.add(vec![format!("pushs \"{text}\""), "writes".to_owned()], "");
            }
            Step::NewLine => self.emit("writeln"),
            Step::ReadChar => self.call(READ_CHAR),
        }
    }

    fn binary(&mut self, opcode: Opcode, previous: Option<&Step>) {
        let is_never_zero = matches!(previous, Some(Step::Push(number)) if *number != 0);
        // `div` alone wraps its result, and `mod` alone does not mind a divisor of 0.
        let (instructions, note) = match opcode {
            Opcode::Add => ("add; pushi 1; div", "add, and wrap"),
            Opcode::Sub => ("sub; pushi 1; div", "subtract, and wrap"),
            Opcode::Mul => ("mul; pushi 1; div", "multiply, and wrap"),
            Opcode::Div => ("div", ""),
            Opcode::Mod if is_never_zero => ("mod", ""),
            Opcode::Mod => ("copy 2; div; pop 1; mod", "remainder, or a fault on 0"),
            Opcode::Eq => ("equal", ""),
            Opcode::Neq => ("equal; not", ""),
            Opcode::Lt => ("inf", ""),
            Opcode::Lq => ("infeq", ""),
            Opcode::Gt => ("sup", ""),
            Opcode::Gq => ("supeq", ""),
            _ => unreachable!("the plan calls the runtime for {opcode:?}"),
        };
        self.noted(instructions, note);
    }

    fn access(&mut self, verb: &str, variable: Variable, routine: &Routine) {
        let instruction = match variable {
            Variable::Global(index) => format!("{verb}g {index}"),
            Variable::Local(index) => format!("{verb}l {index}"),
        };
        self.noted(instruction, self.plan.variable_name(variable, routine));
    }

    /// EWVM reads whole lines, without their ends. Two more globals hold one and a place in it.
    ///
    /// It cannot tell when its input has ended, so the line `^D` says that, and makes the place -1.
    fn read_char(&mut self) {
        let (line, place) = (self.array_base - 2, self.array_base - 1);
        self.code.heading("the next character of input, or -1");
        self.code.label(READ_CHAR);
        self.noted(format!("pushg {place}; not; jz begun"), "is a line under way?");
        self.noted(format!("read; storeg {line}"), "to end the input, give the line ^D");
        self.emit(format!("pushg {line}; strlen; pushi 2; equal; jz inline"));
        for (index, byte) in b"^D".iter().enumerate() {
            self.emit(format!(
                "pushg {line}; pushi {index}; charat; pushi {byte}; equal; jz inline"
            ));
        }
        self.emit(format!("pushi -1; storeg {place}"));
        self.code.label(Label::Support("begun"));
        self.noted(format!("pushg {place}; pushi 0; inf; jz inline"), "has the input ended?");
        self.emit("pushi -1; return");
        self.code.label(Label::Support("inline"));
        self.emit(format!("pushg {place}; pushg {line}; strlen; inf; jz lineend"));
        self.emit(format!("pushg {line}; pushg {place}; charat"));
        self.emit(format!("pushg {place}; pushi 1; add; storeg {place}"));
        self.emit("return");
        self.code.label(Label::Support("lineend"));
        self.emit(format!("pushi 0; storeg {place}"));
        self.emit("pushi 10; return");
    }

    fn call(&mut self, label: Label) {
        self.emit(format!("pusha {}; call", self.plan.label_name(label)));
    }

    /// An instruction that is needless for a `count` of 0.
    fn counted(&mut self, mnemonic: &str, count: usize, note: &str) {
        if count > 0 {
            self.noted(format!("{mnemonic} {count}"), note);
        }
    }

    fn emit(&mut self, instructions: impl AsRef<str>) {
        self.noted(instructions, "");
    }

    /// Adds a line of `instructions`, which are parted by `; ` here and by blanks in the file.
    fn noted(&mut self, instructions: impl AsRef<str>, note: impl Into<String>) {
        self.code.add(instructions.as_ref().split("; ").map(str::to_owned).collect(), note);
    }
}
