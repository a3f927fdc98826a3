//! The back end for Wheel, which writes a plan as an image and its listing.
//!
//! Wheel has no operand stack. Its commands name two places, so the stack is followed while
//! compiling, and a value gets a cell in the frame only if it has to wait. Its numbers are doubles,
//! which its bit module cuts back to 32 bits.
//!
//! ```text
//! | registers | module arguments | globals | array memory | locals | waiting values | link | ...
//!               ^ src                                       ^ stack
//! ```

mod command;
mod console;
mod files;
mod operands;

use enkel_bytecode::Opcode;
use enkel_source::Diagnostic;

use self::command::{Command, Operand, PTR, RANGE1, RANGE2, REGISTERS, RETURN, SRC, Verb};
use self::console::Console;
use self::files::Header;
use super::code::Code;
use super::plan::{Label, Plan, Routine, Step, Variable, opposite};
use super::{BackEnd, Translation, refusals};

pub const BACK_END: BackEnd = BackEnd {
    name: "wheel",
    title: "Wheel",
    extension: "rtf",
    reads_input: false,
    lacks: &[Opcode::Mul, Opcode::Emit],
    generate,
};

/// The most that an image can state.
const LARGEST_HEAP: usize = 1 << 24;
/// The stack gets as many cells as on enkel0's own machine, if the arrays leave that many.
const MOST_STACK_CELLS: usize = 1 << 22;
const LEAST_STACK_CELLS: usize = 1 << 16;

/// The arguments of a module procedure. The second is 0 whenever it is not in use.
const FIRST: Operand = Operand::Global(REGISTERS.len());
const SECOND: Operand = Operand::Global(REGISTERS.len() + 1);
const THIRD: Operand = Operand::Global(REGISTERS.len() + 2);
const GLOBAL_BASE: usize = REGISTERS.len() + 3;

/// A procedure of a module: the two numbers, and what it is used for.
type Service = (i32, i32, &'static str);

const RANGE_CHECK: Service = (0, 0, "check the range");
const STOP: Service = (0, 8, "stop");
const BIT_OR: Service = (11, 0, "or");
const BIT_AND: Service = (11, 1, "and");
const WRAP: Service = (11, 0, "or with 0, to cut to 32 bits");

fn generate(plan: &Plan) -> Result<Translation, Box<Diagnostic>> {
    let array_base = GLOBAL_BASE + plan.globals.len();
    let stack = array_base + plan.array_cells as usize;
    if stack + LEAST_STACK_CELLS > LARGEST_HEAP {
        return Err(refusals::no_room(plan, stack + LEAST_STACK_CELLS, LARGEST_HEAP, &BACK_END));
    }
    let mut generator = Generator {
        plan,
        routine: &plan.routines[0],
        code: Code::new(),
        operands: Vec::new(),
        console: Console::new(plan),
        array_base,
    };
    generator.code.heading("where modules find their arguments");
    generator.set(SRC, Operand::Constant(REGISTERS.len() as i32));
    plan.routines.iter().for_each(|routine| generator.routine(routine));
    generator.console_routines();

    let (start, strings) = plan.strings();
    let header = Header {
        heap: (stack + MOST_STACK_CELLS).min(LARGEST_HEAP),
        strings: &generator.console.strings,
        constants: (array_base + start as usize, strings),
        stack,
    };
    Ok(files::write(generator.code, &header, plan))
}

struct Generator<'a> {
    plan: &'a Plan<'a>,
    routine: &'a Routine,
    code: Code<Command>,
    /// Where each value on the plan's stack is to be found.
    operands: Vec<Operand>,
    console: Console,
    /// The cell at which array memory begins.
    array_base: usize,
}

impl<'a> Generator<'a> {
    fn routine(&mut self, routine: &'a Routine) {
        self.routine = routine;
        self.code.enter(routine);
        for local in routine.locals_to_clear() {
            self.set(Operand::Local(local), Operand::Constant(0));
        }
        let mut previous = None;
        for (step, span) in &routine.steps {
            self.code.locate(routine, *span);
            self.step(step, previous.replace(step));
        }
    }

    fn step(&mut self, step: &Step, previous: Option<&Step>) {
        let cell = Operand::Pointer(self.array_base);
        match *step {
            Step::Push(number) => self.push(Operand::Constant(number)),
            Step::Load(variable) => self.push(place_of(variable)),
            Step::Store(variable) => self.pop_into(place_of(variable)),
            Step::Drop => _ = self.pop(),
            Step::Binary(opcode) => self.binary(opcode),
            Step::Check(length) => {
                self.pop_into(RANGE2);
                self.set(RANGE1, Operand::Constant(length));
                self.check_range();
                self.push(RANGE2);
            }
            Step::LoadCell => {
                self.pop_into(PTR);
                self.set(self.next_slot(), cell);
                self.push(self.next_slot());
            }
            Step::StoreCell => {
                self.pop_into(PTR);
                self.pop_into(cell);
            }
            Step::Label(label) => self.code.label(label),
            Step::Jump(label) => self.transfer(Command::Jump(label), label),
            Step::JumpIfZero(label) => self.jump_if_zero(label),
            Step::Call(label) => {
                self.rescue(|operand| matches!(operand, Operand::Global(_)));
                self.call(label);
            }
            Step::Return => self.code.add(Command::Return, ""),
            Step::Halt => {
                self.flush();
                self.module(STOP);
            }
            // No index is in the range of an empty array.
            Step::Fail(reason) => {
                self.flush();
                self.set(RANGE1, Operand::Constant(0));
                self.module((RANGE_CHECK.0, RANGE_CHECK.1, reason));
            }
            Step::WriteNumber => self.write_number(),
            Step::WriteChar => self.write_char(),
            Step::WriteText(ref text) => self.write_text(text),
            Step::NewLine => self.new_line(previous),
            Step::ReadChar => unreachable!("the plan refuses input"),
        }
    }

    fn binary(&mut self, opcode: Opcode) {
        if matches!(opcode, Opcode::Div | Opcode::Mod) {
            self.check_divisor();
        }
        if opcode == Opcode::Mod {
            // Both operands are needed again after a module has run.
            self.rescue(|operand| operand == RETURN);
        }
        let (b, a, slot) = (self.pop(), self.pop(), self.next_slot());
        let result = match opcode {
            Opcode::Add => self.wrapped(Verb::Add, a, b),
            Opcode::Sub => self.wrapped(Verb::Sub, a, b),
            Opcode::Mul => self.wrapped(Verb::Mul, a, b),
            Opcode::Div => self.wrapped(Verb::Div, a, b),
            Opcode::Mod => {
                let quotient = self.wrapped(Verb::Div, a, b);
                self.emit(Verb::Mul, quotient, b);
                self.wrapped(Verb::Sub, a, quotient)
            }
            Opcode::And | Opcode::Or | Opcode::Xor => self.bitwise(opcode, a, b),
            comparison => {
                self.emit(Verb::Cmp, a, b);
                self.code.add(Command::SetIf(slot, comparison), "");
                slot
            }
        };
        self.push(result);
    }

    /// Computes in doubles, and then cuts toward zero and wraps.
    fn wrapped(&mut self, verb: Verb, a: Operand, b: Operand) -> Operand {
        self.set(FIRST, a);
        self.emit(verb, FIRST, b);
        self.compute(WRAP)
    }

    fn bitwise(&mut self, opcode: Opcode, a: Operand, b: Operand) -> Operand {
        self.set(FIRST, a);
        self.set(SECOND, b);
        let mut result = self.compute(if opcode == Opcode::And { BIT_AND } else { BIT_OR });
        // The bits that either has, less those that both have.
        if opcode == Opcode::Xor {
            self.set(self.next_slot(), result);
            let both = self.compute(BIT_AND);
            result = self.next_slot();
            self.emit(Verb::Sub, result, both);
        }
        self.set(SECOND, Operand::Constant(0));
        result
    }

    fn jump_if_zero(&mut self, label: Label) {
        let value = self.pop();
        let is_its_flag = |last: &Command| matches!(*last, Command::SetIf(it, _) if it == value);
        // A comparison that is only jumped on can stay in the flags.
        let condition = match self.code.take_back(is_its_flag) {
            Some(Command::SetIf(_, comparison)) => opposite(comparison).expect("it compares"),
            _ => {
                self.emit(Verb::Cmp, value, Operand::Constant(0));
                Opcode::Eq
            }
        };
        self.transfer(Command::JumpIf(condition, label), label);
    }

    /// Calls with a frame that ends above the waiting values and the two cells that lead back.
    fn call(&mut self, label: Label) {
        self.rescue(|operand| operand == RETURN);
        let frame = self.routine.locals.len() + self.operands.len() + 2;
        self.transfer(Command::Call(label, frame), label);
    }

    fn transfer(&mut self, command: Command, label: Label) {
        self.code.add(command, self.plan.label_name(label));
    }

    /// Runs a module's procedure, and says where its result is.
    fn compute(&mut self, service: Service) -> Operand {
        self.rescue(|operand| operand == RETURN);
        self.module(service);
        RETURN
    }

    fn module(&mut self, (module, procedure, purpose): Service) {
        let (module, procedure) = (Operand::Constant(module), Operand::Constant(procedure));
        self.code.add(Command::Plain(Verb::Mod, module, procedure), purpose);
    }

    fn set(&mut self, place: Operand, value: Operand) {
        self.emit(Verb::Set, place, value);
    }

    /// Adds a command, with the names of the variables that it uses.
    fn emit(&mut self, verb: Verb, a: Operand, b: Operand) {
        let name = |operand| match operand {
            Operand::Global(address) => self.plan.globals.get(address.checked_sub(GLOBAL_BASE)?),
            Operand::Local(offset) => self.routine.locals.get(offset),
            Operand::Constant(_) | Operand::Pointer(_) => None,
        };
        let names: Vec<_> = [a, b].into_iter().filter_map(name).map(String::as_str).collect();
        self.code.add(Command::Plain(verb, a, b), names.join(", "));
    }
}

fn place_of(variable: Variable) -> Operand {
    match variable {
        Variable::Global(index) => Operand::Global(GLOBAL_BASE + index),
        Variable::Local(index) => Operand::Local(index),
    }
}
