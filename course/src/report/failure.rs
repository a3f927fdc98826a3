//! A failure in words: the program, what was expected, what came instead, and the student's code.

use std::fmt::Write;

use enkel_source::{printable, shortened};
use serde::Serialize;

use crate::judge::{Kind, Mistake};
use crate::witness::Witness;

const MOST_LINES: usize = 40;
const MOST_OUTPUT_LINES: usize = 12;
const MOST_COLUMNS: usize = 160;
/// How many equal lines of output stand before the first that differs.
const CONTEXT: usize = 3;
/// The most of a student's text that JSON carries.
const MOST_JSON_CHARACTERS: usize = 1 << 16;

/// The chapter, the case and the mistake, in one line.
pub fn headline(Witness { chapter, case, mistake, .. }: &Witness) -> String {
    // The step score is no one case's doing.
    let case = if mistake.kind == Kind::Slow { "step-score" } else { case };
    line(&format!("chapter {}, {case}: {}", chapter.number, mistake.message))
}

/// All that there is to show below the headline, in paragraphs that each end with an empty line.
pub fn body(Witness { case, sample, mistake, .. }: &Witness) -> String {
    let Mistake { kind, details, expected, printed, code, .. } = mistake;
    let mut text = String::new();
    if *kind == Kind::Slow {
        text += &paragraph("The steps of each scored case", lines(details), MOST_LINES);
    }
    let title = match kind {
        Kind::Slow => &format!("The program of {case}, where most is left to gain"),
        _ => "A program that shows it",
    };
    text += &paragraph(title, numbered(&sample.text), 2 * MOST_LINES);
    let input = String::from_utf8_lossy(&sample.input);
    text += &paragraph("Its input", output(&input, 0), MOST_OUTPUT_LINES);

    if expected != printed {
        let same = expected.lines().zip(printed.lines()).take_while(|(a, b)| a == b).count();
        let is_short = expected.lines().count().max(printed.lines().count()) <= MOST_OUTPUT_LINES;
        let skipped = if is_short { 0 } else { same.saturating_sub(CONTEXT) };
        let shown = |text: &str| match text {
            "" => vec!["(nothing)".to_owned()],
            _ => output(text, skipped),
        };
        let title = match sample.refused_on {
            Some(_) => "Expected a refusal such as",
            None => "Expected",
        };
        text += &paragraph(title, shown(expected), MOST_OUTPUT_LINES);
        if !printed.is_empty() || *kind == Kind::Differs {
            text += &paragraph("Printed", shown(printed), MOST_OUTPUT_LINES);
        }
    }
    match kind {
        Kind::Slow => {}
        Kind::Diagnosed(_) => text += &paragraph("enkel says", lines(details), MOST_LINES),
        _ => text += &paragraph("Your compiler says", lines(details), MOST_LINES),
    }
    text + &paragraph("Your compiler wrote", numbered(code), MOST_LINES)
}

/// A title and indented lines; nothing at all if there are none.
fn paragraph(title: &str, lines: Vec<String>, most: usize) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let mut text = format!("{}:\n", line(title));
    for line in lines.iter().take(most) {
        let _ = writeln!(text, "{}", format!("    {line}").trim_end());
    }
    if lines.len() > most {
        let _ = writeln!(text, "    … and {} more", lines.len() - most);
    }
    text + "\n"
}

pub(super) fn line(text: &str) -> String {
    printable(&shortened(text, MOST_COLUMNS)).into_owned()
}

pub(super) fn lines(text: &str) -> Vec<String> {
    text.lines().map(line).collect()
}

/// A CR is shown, since it may be the very cause.
fn numbered(text: &str) -> Vec<String> {
    let rows = text.split_terminator('\n').zip(1..);
    rows.map(|(row, number)| format!("{number:>2} | {}", line(row))).collect()
}

/// Output from line `skipped` on, with all that is hard to see spelt out.
fn output(text: &str, skipped: usize) -> Vec<String> {
    let visible = |row: &str| {
        let content = row.strip_suffix('\n').unwrap_or(row);
        let words = content.trim_end_matches(' ');
        let spaces = "·".repeat(content.len() - words.len());
        let note = if content.len() == row.len() { " (no line end)" } else { "" };
        line(&format!("{}{spaces}", words.replace('\t', r"\t"))) + note
    };
    let gap = (skipped > 0).then(|| format!("… from line {}", skipped + 1));
    gap.into_iter().chain(text.split_inclusive('\n').skip(skipped).map(visible)).collect()
}

/// A failure in JSON.
#[derive(Serialize)]
pub(super) struct Json {
    chapter: u8,
    message: String,
    program: String,
    expected: String,
    printed: String,
    code: String,
}

impl From<&Witness> for Json {
    fn from(Witness { chapter, case, sample, mistake }: &Witness) -> Json {
        let cut = |text: &str| shortened(text, MOST_JSON_CHARACTERS).into_owned();
        let message = format!("{case}: {}\n{}", mistake.message, mistake.details);
        Json {
            chapter: chapter.number,
            message: cut(message.trim_end()),
            program: sample.text.clone(),
            expected: cut(&mistake.expected),
            printed: cut(&mistake.printed),
            code: cut(&mistake.code),
        }
    }
}
