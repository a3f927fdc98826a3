//! The report on a check, as text and as JSON.

use std::fmt::Write;

use serde::Serialize;

use super::failure;
use crate::chapters::{CHAPTERS, Chapter};
use crate::check::{Report, Tally};
use crate::steps::percent;

/// How many more failed cases are named.
const MOST_NAMES: usize = 5;

/// The chapters, one a line. With `passed`, each says where a student stands who has that many.
pub fn contents(passed: Option<u8>) -> String {
    let mut text = String::new();
    for Chapter { number, title, adds, .. } in &CHAPTERS {
        let state = match passed {
            Some(passed) if *number <= passed => "passed",
            Some(passed) if *number - 1 == passed => "next",
            _ => "",
        };
        let row = format!("{number:>2}  {title:<20}{adds:<36}{state}");
        let _ = writeln!(text, "{}", row.trim_end());
    }
    text
}

/// The line for a chapter that is done.
pub fn tally(tally: &Tally) -> String {
    let Chapter { number, title, mark, .. } = tally.chapter;
    let mut text = format!("{number:>2}  {title:<20}{:>3} passed", tally.passed());
    if let failed @ 1.. = tally.failed().count() {
        let _ = write!(text, ", {failed} failed");
    }
    if let Some((score, mark)) = tally.steps.zip(*mark) {
        let [yours, mark, ours] = [score.student, mark, score.optimiser].map(percent);
        let _ = write!(text, "; steps {yours} (the mark is {mark}, and enkelc -O has {ours})");
    }
    text + "\n"
}

/// What follows the lines of the chapters.
pub fn conclusion(report: &Report) -> String {
    let Some(witness) = &report.failure else {
        let passed = report.chapters.last().map_or(0, |tally| tally.chapter.number);
        return match Chapter::numbered(passed + 1) {
            Some(next) => {
                format!("\nAll passed. Next is chapter {}, {}.\n", next.number, next.title)
            }
            None => "\nAll passed. That is the whole course: you have built a compiler.\n".into(),
        };
    };
    let lead = if report.is_repeat { "The program of the last check still fails.\n" } else { "" };
    let mut text = format!("{lead}\nFAIL {}\n\n", failure::headline(witness));
    text += &failure::body(witness);

    let failed = report.chapters.iter().flat_map(Tally::failed);
    let others: Vec<_> = failed.filter(|name| *name != witness.case).collect();
    if report.chapters.iter().flat_map(Tally::failed).count() > 1 {
        text += "Also failed:\n";
        others.iter().take(MOST_NAMES).for_each(|name| _ = writeln!(text, "    {name}"));
        if others.len() > MOST_NAMES {
            let _ = writeln!(text, "    … and {} more", others.len() - MOST_NAMES);
        }
        text += "\n";
    }
    text
}

/// The whole report as one object.
pub fn json(report: &Report) -> String {
    #[derive(Serialize)]
    struct Json {
        passed: bool,
        seed: u64,
        chapters: Vec<ChapterJson>,
        failure: Option<failure::Json>,
    }
    #[derive(Serialize)]
    struct ChapterJson {
        number: u8,
        title: &'static str,
        passed: usize,
        failed: usize,
    }
    let chapter = |tally: &Tally| ChapterJson {
        number: tally.chapter.number,
        title: tally.chapter.title,
        passed: tally.passed(),
        failed: tally.failed().count(),
    };
    super::json_line(&Json {
        passed: report.failure.is_none(),
        seed: report.seed,
        chapters: report.chapters.iter().map(chapter).collect(),
        failure: report.failure.as_ref().map(failure::Json::from),
    })
}
