//! Output for Wheel, whose console takes only whole lines, so pieces are gathered into lines.
//!
//! A program that writes each line in one piece prints it at once. Any other gathers the line in a
//! string, which has to be flushed before the program ends, also when it ends in a fault.

use std::collections::HashSet;

use enkel_bytecode::Opcode;

use super::command::{Command, Operand, RANGE1, RANGE2, RETURN, Verb};
use super::{FIRST, Generator, RANGE_CHECK, Service, THIRD};
use crate::backends::plan::{Label, Plan, Step};

const PRINT_NUMBER: Service = (0, 1, "print the number");
const PRINT_STRING: Service = (0, 2, "print the string");
const NUMBER_TO_STRING: Service = (10, 3, "put the number's digits in string 0");
const LENGTH: Service = (10, 7, "the string's length");
const SET_CHARACTER: Service = (10, 12, "put the character in string 1");

/// The first strings of a program that gathers its lines.
const WORKING_STRINGS: [&str; 4] = ["", "?", "", ""];
const DIGITS: Operand = Operand::Constant(0);
const CHARACTER: Operand = Operand::Constant(1);
const LINE: Operand = Operand::Constant(2);
const EMPTY: Operand = Operand::Constant(3);

const FLUSH: Label = Label::Support("flush");
const CHECK_RANGE: Label = Label::Support("checkrange");
const CHECK_DIVISOR: Label = Label::Support("checkdivisor");

/// What the output needs.
pub struct Console {
    /// The string table.
    pub strings: Vec<String>,
    gathers: bool,
    /// The routines of this file that are called.
    wanted: HashSet<Label>,
}

impl Console {
    /// Finds out whether `plan` has to gather its lines.
    pub fn new(plan: &Plan) -> Console {
        let gathers = plan.steps().zip(plan.steps().skip(1)).any(|(step, next)| {
            *step == Step::WriteChar || is_printable_alone(step) && *next != Step::NewLine
        });
        let strings = if gathers { WORKING_STRINGS.map(str::to_owned).into() } else { Vec::new() };
        Console { strings, gathers, wanted: HashSet::new() }
    }
}

fn is_printable_alone(step: &Step) -> bool {
    matches!(step, Step::WriteNumber | Step::WriteText(_))
}

impl Generator<'_> {
    pub(super) fn write_number(&mut self) {
        self.pop_into(FIRST);
        if self.console.gathers {
            self.module(NUMBER_TO_STRING);
            self.append(DIGITS);
        } else {
            self.module(PRINT_NUMBER);
        }
    }

    pub(super) fn write_char(&mut self) {
        self.pop_into(THIRD);
        self.set(FIRST, CHARACTER);
        self.module(SET_CHARACTER);
        self.append(CHARACTER);
    }

    pub(super) fn write_text(&mut self, text: &str) {
        let string = Operand::Constant(self.console.strings.len() as i32);
        self.console.strings.push(text.to_owned());
        if self.console.gathers { self.append(string) } else { self.print(string) }
    }

    pub(super) fn new_line(&mut self, previous: Option<&Step>) {
        if self.console.gathers {
            self.print(LINE);
            self.code.add(Command::Plain(Verb::Sets, LINE, EMPTY), "start a new line");
        } else if !previous.is_some_and(is_printable_alone) {
            self.write_text("");
        }
    }

    /// Prints the unfinished line, if there is one.
    pub(super) fn flush(&mut self) {
        if self.console.gathers {
            self.call_support(FLUSH);
        }
    }

    /// A fault unless `0 <= range2 < range1`.
    pub(super) fn check_range(&mut self) {
        if self.console.gathers { self.call_support(CHECK_RANGE) } else { self.module(RANGE_CHECK) }
    }

    /// `div` would fault on a top value of 0 by itself, but with the unfinished line unprinted.
    pub(super) fn check_divisor(&mut self) {
        let divisor = self.operands[self.operands.len() - 1];
        if self.console.gathers && !matches!(divisor, Operand::Constant(number) if number != 0) {
            self.set(THIRD, divisor);
            self.call_support(CHECK_DIVISOR);
        }
    }

    /// Adds the routines that the methods above have called.
    pub(super) fn console_routines(&mut self) {
        let zero = Operand::Constant(0);
        if self.begin(CHECK_RANGE, "a range check that flushes before it fails") {
            let (inside, outside) = (Label::Support("inside"), Label::Support("outside"));
            self.jump_if(RANGE2, Opcode::Lt, zero, outside);
            self.jump_if(RANGE2, Opcode::Lt, RANGE1, inside);
            self.code.label(outside);
            self.flush();
            self.module(RANGE_CHECK);
            self.end(inside);
        }
        if self.begin(CHECK_DIVISOR, "flushes before a division by zero") {
            let fine = Label::Support("notzero");
            self.jump_if(THIRD, Opcode::Neq, zero, fine);
            self.flush();
            self.end(fine);
        }
        if self.begin(FLUSH, "prints the unfinished line, if there is one") {
            let done = Label::Support("flushed");
            self.set(FIRST, LINE);
            self.module(LENGTH);
            self.jump_if(RETURN, Opcode::Eq, zero, done);
            self.module(PRINT_STRING);
            self.end(done);
        }
    }

    fn append(&mut self, string: Operand) {
        self.code.add(Command::Plain(Verb::Adds, LINE, string), "add it to the line");
    }

    fn print(&mut self, string: Operand) {
        self.set(FIRST, string);
        self.module(PRINT_STRING);
    }

    fn call_support(&mut self, routine: Label) {
        self.console.wanted.insert(routine);
        self.call(routine);
    }

    /// Starts `routine` if it is wanted, and says whether it is.
    fn begin(&mut self, routine: Label, heading: &str) -> bool {
        let is_wanted = self.console.wanted.contains(&routine);
        if is_wanted {
            self.code.heading(heading);
            self.code.label(routine);
        }
        is_wanted
    }

    fn end(&mut self, label: Label) {
        self.code.label(label);
        self.code.add(Command::Return, "");
    }

    fn jump_if(&mut self, a: Operand, comparison: Opcode, b: Operand, label: Label) {
        self.emit(Verb::Cmp, a, b);
        self.transfer(Command::JumpIf(comparison, label), label);
    }
}
