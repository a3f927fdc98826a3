//! Every bound that keeps a careless program, or a careless client, from taking the computer.

use std::time::Duration;

use enkel_source::Diagnostic;
use enkel_source::words::byte_size;

/// The request line and the headers.
pub(crate) const HEAD_BYTES: usize = 64 << 10;
/// Enough for the longest program with each byte escaped.
pub(crate) const BODY_BYTES: usize = 2 << 20;
pub(crate) const CONNECTIONS: usize = 128;
/// How long a connection may be silent.
pub(crate) const PATIENCE: Duration = Duration::from_secs(10);
/// With more tabs, the one that has been idle the longest loses its run.
pub(crate) const TABS: usize = 8;

pub(crate) const PROGRAM_BYTES: usize = 256 << 10;
pub(crate) const INPUT_BYTES: usize = 256 << 10;
pub(crate) const OUTPUT_BYTES: usize = 256 << 10;
/// The enkel0 machine's arrays; or a guest machine's stacks, heap and strings.
pub(crate) const MEMORY_BYTES: usize = 64 << 20;
pub(crate) const CHECKPOINT_BYTES: usize = 64 << 20;
pub(crate) const WATCHPOINTS: usize = 16;

/// A request ends after so many steps or so much time, and the page then asks for more.
pub(crate) const STEPS_PER_REQUEST: u64 = 10_000_000;
pub(crate) const TIME_PER_REQUEST: Duration = Duration::from_millis(50);

pub(crate) const ROWS_PER_PANE: usize = 200;
/// The rows of the optimiser's changes, and the instructions that the JIT is given to list.
pub(crate) const ROWS_PER_LISTING: usize = 20_000;
pub(crate) const DIAGNOSTICS: usize = 50;
/// The characters of a value or a message that are shown.
pub(crate) const SHOWN_CHARACTERS: usize = 400;

/// The error for a program that is beyond one of these limits.
pub(crate) fn exceeded(what: &str, limit: usize) -> Diagnostic {
    let message = format!("the playground has room for {} of {what}", byte_size(limit));
    Diagnostic::error("E0841", message).with_help("`enkel run` and `enkel debug` allow much more")
}
