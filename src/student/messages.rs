//! What a compiler has said: the lines worth showing, and whether they are a traceback.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use enkel_source::{printable, shortened};

/// How much is read at each end of a long file.
const END_BYTES: u64 = 64 << 10;
const MOST_LINES: usize = 20;
const LONGEST_LINE: usize = 200;

/// What begins a line of a traceback, and how many lines from there its cause stands.
const TRACEBACKS: [(&str, isize); 8] = [
    ("Exception in thread \"", 0),
    ("Fatal error: exception ", 0),
    ("Unhandled exception", 0),
    ("panic: ", 0),
    ("thread '", 1),
    ("    at ", -1),
    // Python ends with it.
    ("Traceback (most recent call last):", isize::MAX),
    ("  File \"", isize::MAX),
];

/// The text of a file, without the middle if it is long.
pub(crate) fn read(path: &Path) -> String {
    let read = || -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (File::open(path)?, Vec::new());
        file.by_ref().take(END_BYTES).read_to_end(&mut bytes)?;
        file.seek(SeekFrom::Start(
            file.metadata()?.len().saturating_sub(END_BYTES).max(END_BYTES),
        ))?;
        file.take(END_BYTES).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    String::from_utf8_lossy(&read().unwrap_or_default()).into_owned()
}

/// The line that names the exception, if `text` holds the traceback of some language's run time.
pub(super) fn cause_of_crash(text: &str) -> Option<String> {
    let lines = Vec::from_iter(text.lines().filter(|line| !line.trim().is_empty()));
    let cause = TRACEBACKS.iter().find_map(|&(start, offset)| {
        let first = lines.iter().position(|line| line.starts_with(start))?;
        Some(lines[first.saturating_add_signed(offset).min(lines.len() - 1)])
    });
    // A shell says this of its child.
    let cause = cause.or(lines.last().copied().filter(|line| line.contains("Segmentation fault")));
    cause.map(|line| shown(line.trim()))
}

pub(crate) fn first_lines(text: &str) -> String {
    text.lines().take(MOST_LINES).map(|line| shown(line) + "\n").collect()
}

pub(crate) fn last_lines(text: &str) -> String {
    let skipped = text.lines().count().saturating_sub(MOST_LINES);
    let lines = text.lines().skip(skipped).map(|line| shown(line) + "\n");
    (skipped > 0).then(|| "...\n".to_owned()).into_iter().chain(lines).collect()
}

fn shown(line: &str) -> String {
    printable(&shortened(line, LONGEST_LINE)).into_owned()
}
