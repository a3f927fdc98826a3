//! The run-time errors of the enkel0 machine, and their wording.

use enkel_bytecode::{Program, Trap};
use enkel_source::Diagnostic;

use crate::Limits;
use crate::last_word::LastWord;
use crate::state::State;

/// Why an instruction cannot be carried out. All engines find the same ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    DivisionByZero { dividend: i32 },
    OutsideMemory { address: i32 },
    OutsideArray { index: i32, length: i32 },
    StackOverflow,
    StackUnderflow,
    NoCallOpen,
    EndOfCode,
    Trap { number: i32 },
    NoMemory { cells: usize },
}

impl Fault {
    /// Puts the fault in words, for the instruction at which the machine stands.
    pub fn describe(self, program: &Program, state: &State, limits: Limits) -> Diagnostic {
        let pc = state.pc;
        let array = program.debug().array_at(pc);
        match self {
            Fault::DivisionByZero { dividend } => Diagnostic::error("E0601", "division by zero")
                .with_label(format!("{dividend} is divided by 0 here")),
            Fault::OutsideMemory { address } => {
                let last = i64::from(program.memory().array_cells) - 1;
                let memory = format!("array memory, which has the addresses 0 to {last}");
                let Some((name, cells)) = array else {
                    let message = format!("address {address} is outside {memory}");
                    return Diagnostic::error("E0602", message);
                };
                let index = address.wrapping_sub(cells.start.cast_signed());
                outside_array("E0602", index, cells.len() as i64, Some(name))
                    .with_note(format!("that is address {address}, outside {memory}"))
            }
            Fault::OutsideArray { index, length } => {
                outside_array("E0603", index, length.into(), array.map(|(name, _)| name))
            }
            Fault::StackOverflow => {
                let message =
                    format!("stack overflow: all {} cells are in use", limits.stack_cells);
                Diagnostic::error("E0604", message).with_help(
                    "look for a recursion that never ends; if it is only deep, raise `--stack`",
                )
            }
            Fault::StackUnderflow => {
                Diagnostic::error("E0605", "stack underflow: there is no value left to pop")
                    .with_help("a call can pop only what it has pushed itself")
            }
            Fault::NoCallOpen => Diagnostic::error("E0606", "`RET` with no call to return from")
                .with_help("end the main program with `HALT`"),
            Fault::EndOfCode => {
                let message = format!("the program ran off the end of its code, at address {pc}");
                let report = Diagnostic::error("E0607", message)
                    .with_help("end the main program with `HALT`");
                let last = program.instructions().last();
                match last.and_then(|(address, _)| program.debug().place_of(address)) {
                    Some((source, span)) => {
                        report.in_source(source).at(span).with_label("nothing follows this")
                    }
                    None => report,
                }
            }
            Fault::Trap { number } => trap(number, &state.last_word),
            Fault::NoMemory { cells } => {
                Diagnostic::error("E0612", format!("the computer has no room for {cells} cells"))
                    .with_help("use smaller arrays, or a smaller `--stack`")
            }
        }
    }
}

fn outside_array(code: &'static str, index: i32, length: i64, name: Option<&str>) -> Diagnostic {
    let array = name.map_or("the array".to_owned(), |name| format!("the array `{name}`"));
    Diagnostic::error(code, format!("index {index} is outside {array}"))
        .with_label(format!("the index must be from 0 to {}", length - 1))
}

fn trap(number: i32, found: &LastWord) -> Diagnostic {
    // Hand-written code can trap without having read anything.
    let quoted = |lead| if found.is_empty() { String::new() } else { format!("{lead}`{found}`") };
    match Trap::from_number(number) {
        Some(Trap::AssertionFailed) => {
            Diagnostic::error("E0608", "an assertion failed").with_label("the argument is 0")
        }
        Some(Trap::NoNumber) => {
            let message = format!("there is no number to read{}", quoted(": the input has "));
            Diagnostic::error("E0609", message)
                .with_help("a number is digits, with or without a sign; `readline` reads any text")
        }
        Some(Trap::EndOfInput) => {
            Diagnostic::error("E0609", "there is no number to read: the input has ended")
                .with_help("give the program more input; `getc` and `readline` give -1 at its end")
        }
        Some(Trap::NumberTooLarge) => {
            let message = format!("the number{} in the input does not fit in 32 bits", quoted(" "));
            Diagnostic::error("E0610", message).with_help(format!(
                "numbers run from {} to {}",
                i32::MIN,
                i32::MAX
            ))
        }
        _ => Diagnostic::error("E0611", format!("the program stopped itself with trap {number}")),
    }
}
