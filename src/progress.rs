//! A progress bar on standard error, if that is a terminal.

use std::io::{self, IsTerminal};

use crate::report::tell;

const BAR_WIDTH: usize = 20;

pub(crate) struct ProgressBar {
    /// The width of the line that stands on the terminal; `None` with no terminal.
    width: Option<usize>,
}

impl ProgressBar {
    pub(crate) fn new() -> ProgressBar {
        ProgressBar { width: io::stderr().is_terminal().then_some(0) }
    }

    pub(crate) fn show(&mut self, done: usize, total: usize, remark: &str) {
        let bar = "#".repeat(BAR_WIDTH * done / total.max(1));
        self.say(&format!("[{bar:<BAR_WIDTH$}] {done}/{total}{remark}"));
    }

    /// Shows `line` in place of the bar.
    pub(crate) fn say(&mut self, line: &str) {
        if let Some(width) = &mut self.width {
            *width = line.len().max(*width);
            tell(&format!("\r{line:<0$}", *width));
        }
    }

    pub(crate) fn clear(&mut self) {
        if let Some(width @ 1..) = &mut self.width {
            tell(&format!("\r{}\r", " ".repeat(std::mem::take(width))));
        }
    }
}

/// An error that ends the work early starts on a clean line.
impl Drop for ProgressBar {
    fn drop(&mut self) {
        self.clear();
    }
}
