//! The reader of a chapter's written cases. A file is `#` comments and then a run of these:
//!
//! ```text
//! === minus-groups-from-the-left
//! print (8 - 3 - 2).
//! === refuses-a-missing-semicolon: lines 2-3 [crlf]
//! begin
//!   print 1
//!   print 2
//! end.
//! === reads-a-byte [scored]
//! begin call getc[]; print rval end.
//! --- input
//! A
//! ```
//!
//! `: line N` or `: lines N-M` marks a wrong program, and gives the lines that a refusal may name.
//! No output is written down, since enkel's interpreter gives it.
//!
//! | Mark | Effect |
//! | --- | --- |
//! | `[crlf]` | each LF of the program becomes CRLF |
//! | `[no-final-newline]` | its last LF is dropped |
//! | `[scored]` | it counts towards the step score |

use std::ops::RangeInclusive;

use crate::random::Sample;

/// A program that is there to test one thing.
pub struct Case {
    /// That thing, in lower case with hyphens.
    pub name: String,
    /// The program.
    pub sample: Sample,
    /// Whether it counts towards the step score.
    pub is_scored: bool,
}

/// The cases of `file`, or what is wrong with the first heading that cannot be read.
pub fn read(file: &str) -> Result<Vec<Case>, String> {
    // A checkout on Windows may have changed the line ends.
    let file = file.replace("\r\n", "\n");
    let mut lines = file.split_inclusive('\n').peekable();
    while lines.next_if(|line| line.starts_with('#') || line.trim().is_empty()).is_some() {}

    let mut cases = Vec::new();
    while let Some(heading) = lines.next() {
        let (mut text, mut input) = (String::new(), String::new());
        let mut part = &mut text;
        while let Some(line) = lines.next_if(|line| !line.starts_with("=== ")) {
            match line.trim_end() {
                "--- input" => part = &mut input,
                _ => part.push_str(line),
            }
        }
        let heading = heading.trim_end();
        cases.push(case(heading, text, input).ok_or(format!("`{heading}` is no heading"))?);
    }
    Ok(cases)
}

/// `"=== " name [ ": " lines ] { "[" mark "]" }`
fn case(heading: &str, mut text: String, input: String) -> Option<Case> {
    let mut parts = heading.strip_prefix("=== ")?.split('[').map(str::trim);
    let title = parts.next()?;
    let marks: Vec<&str> = parts.map(|mark| mark.strip_suffix(']')).collect::<Option<_>>()?;
    if marks.iter().any(|mark| !["no-final-newline", "crlf", "scored"].contains(mark)) {
        return None;
    }
    if marks.contains(&"no-final-newline") {
        text.pop();
    }
    if marks.contains(&"crlf") {
        text = text.replace('\n', "\r\n");
    }
    let (name, refused_on) = match title.split_once(": ") {
        Some((name, place)) => (name, Some(line_range(place)?)),
        None => (title, None),
    };
    let sample = Sample { text, input: input.into_bytes(), refused_on };
    Some(Case { name: name.to_owned(), sample, is_scored: marks.contains(&"scored") })
}

/// `"line " number | "lines " number "-" number`
fn line_range(place: &str) -> Option<RangeInclusive<usize>> {
    let (first, last) = match place.strip_prefix("line ") {
        Some(line) => (line, line),
        None => place.strip_prefix("lines ")?.split_once('-')?,
    };
    Some(first.parse().ok()?..=last.parse().ok()?)
}
