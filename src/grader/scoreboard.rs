//! The scoreboard: progress and the report, in the order of the cases.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::ValueEnum;

use super::formats;
use super::verdict::Graded;
use crate::failure::Result;
use crate::output;
use crate::report::tell;

/// A value of `--format`.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Each failure with its diff, then the counts
    Text,
    /// One JSON object
    Json,
    /// JUnit XML
    Junit,
}

/// The results so far.
pub(crate) struct Scoreboard {
    format: Format,
    colour: bool,
    total: usize,
    /// The cases from the first, as far as all are done.
    in_order: Vec<Graded>,
    /// Those that wait for an earlier one.
    early: BTreeMap<usize, Graded>,
    failed: usize,
    /// The width of the progress line that stands on the terminal; `None` with no terminal.
    progress: Option<usize>,
}

impl Scoreboard {
    pub(crate) fn new(programs: &[PathBuf], format: Format, colour: bool) -> Scoreboard {
        let mut board = Scoreboard {
            format,
            colour,
            total: programs.len(),
            in_order: Vec::new(),
            early: BTreeMap::new(),
            failed: 0,
            progress: io::stderr().is_terminal().then_some(0),
        };
        board.show_progress();
        board
    }

    pub(crate) fn add(&mut self, case: Graded) -> Result {
        self.failed += usize::from(case.has_failed());
        self.early.insert(case.index, case);
        while let Some(case) = self.early.remove(&self.in_order.len()) {
            if let (Format::Text, Some(text)) = (self.format, formats::text(&case, self.colour)) {
                self.clear_progress();
                self.print(&text)?;
            }
            self.in_order.push(case);
        }
        self.show_progress();
        Ok(())
    }

    /// Ends the report, and gives the number of failures.
    pub(crate) fn finish(mut self) -> Result<usize> {
        self.clear_progress();
        let counts = format!("{} passed, {} failed\n", self.total - self.failed, self.failed);
        match self.format {
            Format::Text => self.print(&counts)?,
            Format::Json => self.print(&formats::json(&self.in_order, self.failed))?,
            Format::Junit => self.print(&formats::junit(&self.in_order))?,
        }
        Ok(self.failed)
    }

    /// A reader that stops reading must not turn a failure into a success.
    fn print(&self, text: &str) -> Result {
        output::print(text.as_bytes()).or_else(|failure| match failure.diagnostics.is_empty() {
            true => Ok(()),
            false => Err(failure),
        })
    }

    fn show_progress(&mut self) {
        let Some(width) = &mut self.progress else { return };
        let done = self.in_order.len() + self.early.len();
        let bar = "#".repeat(20 * done / self.total);
        let line = format!("[{bar:<20}] {done}/{}, {} failed", self.total, self.failed);
        *width = line.len();
        tell(&format!("\r{line}"));
    }

    fn clear_progress(&mut self) {
        if let Some(width @ 1..) = &mut self.progress {
            tell(&format!("\r{}\r", " ".repeat(std::mem::take(width))));
        }
    }
}

/// An error that ends the run early starts on a clean line.
impl Drop for Scoreboard {
    fn drop(&mut self) {
        self.clear_progress();
    }
}
