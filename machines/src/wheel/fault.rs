//! Wheel's run-time errors, and their wording.

use enkel_source::Diagnostic;
use enkel_source::words::counted;
use enkel_vm::Stop;

use super::memory::{MOST_CELLS, as_index};
use super::run::HEAP_MARGIN;
use crate::javascript::number_text;
use crate::shared::out_of_memory;

#[derive(Clone, Copy)]
pub(super) enum Fault {
    BadAddress(f64),
    BadTarget(f64),
    HeapOverflow { stack: f64, heap: usize },
    DivisionByZero,
    OutOfRange { index: f64, size: f64 },
    NoString { index: f64, length: usize },
    NoPlaceholder,
    NoModule(f64),
    InverseKinematics,
    OutOfMemory(usize),
}

/// The original's modules for robots and forms.
#[rustfmt::skip]
const ABSENT_MODULES: &[(usize, &str)] = &[
    (2, "screen"), (3, "light"), (4, "button"), (5, "sound"), (6, "motor"), (7, "sensor"),
    (8, "file"), (9, "system"), (12, "device"), (13, "Powered Up"), (14, "Spike"), (64, "form"),
    (65, "form button"), (66, "select button"), (67, "checkbox"), (68, "radio"), (69, "dropdown"),
    (70, "text input"), (71, "slider"), (80, "label"), (81, "title"), (82, "text"),
    (83, "list items"), (88, "panel"), (89, "tabs"), (96, "rectangle"), (97, "circle"),
    (98, "image"), (99, "icon"), (104, "status light"), (105, "progress bar"),
    (106, "loading dots"), (128, "Powered Up device"), (129, "EV3 motor"), (130, "EV3 sensor"),
    (132, "interval"), (133, "timeout"), (140, "alert dialog"), (141, "confirm dialog"),
];

impl From<Fault> for Stop {
    #[cold]
    fn from(fault: Fault) -> Stop {
        let error = Diagnostic::error;
        Stop::from(match fault {
            Fault::BadAddress(address) => {
                error("E1410", format!("there is no cell {}", number_text(address)))
                    .with_help(format!("an address is an integer from 0 to {}", MOST_CELLS - 1))
            }
            Fault::BadTarget(code) => {
                error("E1411", format!("there is no command {} to go on with", number_text(code)))
                    .with_help("commands count from 0")
            }
            Fault::HeapOverflow { stack, heap } => {
                let stack = number_text(stack);
                error("E1412", format!("heap overflow: `stack` is {stack}, in a heap of {heap}"))
                    .with_note(format!(
                        "`stack` must stay {HEAP_MARGIN} cells below the heap's end"
                    ))
                    .with_help("look for a recursion that never ends, or ask for more in `#HEAP`")
            }
            Fault::DivisionByZero => error("E1413", "division by zero".to_owned()),
            Fault::OutOfRange { index, size } => {
                let [index, size] = [index, size].map(number_text);
                error("E1414", format!("index {index} is out of range for a size of {size}"))
                    .with_note("`mod 0, 0` checks `range2` against `range1`; `mod 0, 1` prints")
            }
            Fault::NoString { index, length } => {
                let (index, length) = (number_text(index), counted(length, "string"));
                error("E1415", format!("there is no string {index} in a table of {length}"))
            }
            Fault::NoPlaceholder => {
                error("E1416", "the format has no placeholder for this value".to_owned())
                    .with_help("put `%n` or `%s` in the format, or end it with `mod 0, 4`")
            }
            Fault::NoModule(id) => {
                let known = ABSENT_MODULES.iter().find(|&&(known, _)| as_index(id) == Some(known));
                let message = match known {
                    Some((id, name)) => format!("module {id} ({name}) is not available"),
                    None => format!("module {} is unknown", number_text(id)),
                };
                error("E1417", message)
                    .with_help("the modules are 0 (standard), 1 (math), 10 (string) and 11 (bit)")
            }
            Fault::InverseKinematics => {
                error("E1417", "inverse kinematics is not available".to_owned())
            }
            Fault::OutOfMemory(limit) => out_of_memory(limit),
        })
    }
}
