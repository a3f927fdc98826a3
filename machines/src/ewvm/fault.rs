//! EWVM's run-time errors, and their wording.

use enkel_source::words::counted;
use enkel_source::{Diagnostic, printable, shortened};
use enkel_vm::Stop;

use super::value::Value;
use crate::javascript::number_text;
use crate::shared::out_of_memory;

pub(super) enum Fault {
    TooFewValues {
        needed: usize,
        found: usize,
    },
    WrongKind {
        needed: &'static str,
        found: Value,
    },
    AddressInStoren,
    DivisionByZero,
    AboveStack {
        index: i64,
        length: usize,
    },
    NoBlock(i64),
    EmptyHeap,
    Freed(usize),
    OutsideBlock {
        offset: i64,
        size: usize,
    },
    NegativeSize(i64),
    OutsideBounds {
        number: f64,
        low: f64,
        high: f64,
    },
    OutsideString {
        position: f64,
        length: usize,
    },
    /// The value as text, and what it should have become.
    NoConversion(String, &'static str),
    NoCall,
    EndOfInput,
    Raised(String),
    OutOfMemory(usize),
}

impl From<Fault> for Stop {
    #[cold]
    fn from(fault: Fault) -> Stop {
        let error = Diagnostic::error;
        Stop::from(match fault {
            Fault::TooFewValues { needed, found } => {
                let needed = counted(needed, "value");
                error("E1110", format!("the instruction needs {needed}, and the frame has {found}"))
                    .with_help("only values pushed since `start` or the latest `call` can be taken")
            }
            Fault::WrongKind { needed, found } => {
                let (found, help) = describe(found);
                let mut fault = error("E1111", format!("expected {needed}, but found {found}"));
                fault.help = help.map(str::to_owned);
                fault
            }
            Fault::AddressInStoren => error("E1111", "`storen` cannot store an address".to_owned())
                .with_help("find the cell with `padd`, and write it with `store 0`"),
            Fault::DivisionByZero => error("E1112", "division by zero".to_owned()),
            Fault::AboveStack { index, length } => {
                let length = counted(length, "cell");
                error("E1113", format!("cell {index} is outside the stack, which has {length}"))
                    .with_help("make room for variables with `pushn`")
            }
            Fault::NoBlock(block) => error("E1113", format!("there is no heap block {block}")),
            Fault::EmptyHeap => error("E1113", "there is no heap block to remove".to_owned()),
            Fault::Freed(block) => error("E1113", format!("heap block {block} has been freed")),
            Fault::OutsideBlock { offset, size } => {
                let size = counted(size, "cell");
                error("E1113", format!("offset {offset} is outside a heap block of {size}"))
            }
            Fault::NegativeSize(size) => {
                error("E1114", format!("a heap block cannot have {size} cells"))
            }
            Fault::OutsideBounds { number, low, high } => {
                let [number, low, high] = [number, low, high].map(number_text);
                error("E1114", format!("{number} is not between {low} and {high}"))
            }
            Fault::OutsideString { position, length } => {
                let (position, length) = (number_text(position), counted(length, "character"));
                error("E1114", format!("there is no position {position} in a string of {length}"))
                    .with_help("positions count from 0")
            }
            Fault::NoConversion(value, wanted) => {
                error("E1115", format!("{value} cannot be turned into {wanted}"))
            }
            Fault::NoCall => error("E1116", "there is no call to return from".to_owned())
                .with_help("put `stop` between the main program and the procedures"),
            Fault::EndOfInput => error("E1117", "there is no more input to read".to_owned()),
            Fault::Raised(message) => match message.trim() {
                "" => error("E1118", "the program raised an error".to_owned()),
                message => error("E1118", printable(&shortened(message, 1000)).into_owned()),
            },
            Fault::OutOfMemory(limit) => out_of_memory(limit),
        })
    }
}

/// A value of the wrong kind, and what may help.
fn describe(value: Value) -> (String, Option<&'static str>) {
    let (words, help) = match value {
        Value::Integer(number) => {
            return (format!("the number {}", number_text(number.get())), None);
        }
        Value::Real(number) => {
            let help = "reals have their own instructions, such as `fadd` and `writef`";
            return (format!("the real {}", number_text(number.get())), Some(help));
        }
        Value::Unset => ("an unset value", Some("a cell is unset, not 0, until it is written")),
        Value::String(_) => ("a string", Some("`atoi` and `atof` turn a string into a number")),
        Value::StackAddress(_) => ("a stack address", None),
        Value::HeapAddress(_) => ("a heap address", None),
        Value::CodeAddress(_) => ("a code address", None),
    };
    (words.to_owned(), help)
}
