//! The scoreboard: progress and the report, in the order of the cases.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::ValueEnum;

use super::formats;
use super::verdict::Graded;
use crate::failure::Result;
use crate::output::print_verdict;
use crate::progress::ProgressBar;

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
    progress: ProgressBar,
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
            progress: ProgressBar::new(),
        };
        board.show_progress();
        board
    }

    pub(crate) fn add(&mut self, case: Graded) -> Result {
        self.failed += usize::from(case.has_failed());
        self.early.insert(case.index, case);
        while let Some(case) = self.early.remove(&self.in_order.len()) {
            if let (Format::Text, Some(text)) = (self.format, formats::text(&case, self.colour)) {
                self.progress.clear();
                print_verdict(&text)?;
            }
            self.in_order.push(case);
        }
        self.show_progress();
        Ok(())
    }

    /// Ends the report, and gives the number of failures.
    pub(crate) fn finish(mut self) -> Result<usize> {
        self.progress.clear();
        let counts = format!("{} passed, {} failed\n", self.total - self.failed, self.failed);
        match self.format {
            Format::Text => print_verdict(&counts)?,
            Format::Json => print_verdict(&formats::json(&self.in_order, self.failed))?,
            Format::Junit => print_verdict(&formats::junit(&self.in_order))?,
        }
        Ok(self.failed)
    }

    fn show_progress(&mut self) {
        let done = self.in_order.len() + self.early.len();
        self.progress.show(done, self.total, &format!(", {} failed", self.failed));
    }
}
