//! The marks of a class, as a table, as CSV and as JSON.

use std::fmt::Write;

use enkel_source::printable;
use serde::Serialize;

use super::failure;
use crate::marks::{ChapterMark, Marks};
use crate::steps::in_hundredths;

/// One student's folder, marked.
pub struct Submission {
    /// The folder's name.
    pub name: String,
    /// The command that ran as its compiler; empty if there was none.
    pub compiler: String,
    /// What it has earned.
    pub marks: Marks,
}

/// A table for people, with one line a student.
pub fn text(class: &[Submission], seed: u64) -> String {
    let rows = rows(class);
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows[0].len()).filter_map(width).collect();
    let mut text = String::new();
    for row in &rows {
        let [name, numbers @ .., failure] = &row[..] else { continue };
        let mut line = format!("{name:<0$}", widths[0]);
        for (number, width) in numbers.iter().zip(&widths[1..]) {
            let _ = write!(line, "  {number:>width$}");
        }
        let _ = writeln!(text, "{}", format!("{line}  {failure}").trim_end());
    }
    text + &format!("\nThe seed was {seed}.\n")
}

/// The same table for a spreadsheet.
pub fn csv(class: &[Submission], seed: u64) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let submissions = class.iter().map(|it| [failure::line(&it.compiler), seed.to_string()]);
    let further = [["compiler".to_owned(), "seed".to_owned()]].into_iter().chain(submissions);
    for (row, further) in rows(class).into_iter().zip(further) {
        let cells = row.into_iter().chain(further).map(without_formula);
        writer.write_record(cells).expect("all rows are equally long");
    }
    let bytes = writer.into_inner().expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. Where
/// the custom is to part cells with `;`, one may start after that too.
fn without_formula(cell: String) -> String {
    let guard = |part: &str| match part.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{part}"),
        false => part.to_owned(),
    };
    cell.split(';').map(guard).collect::<Vec<_>>().join(";")
}

/// The heading, and then a row for each student.
fn rows(class: &[Submission]) -> Vec<Vec<String>> {
    let chapters = class.first().map_or(&[][..], |first| &first.marks.chapters);
    let has_steps = |mark: &&ChapterMark| mark.chapter.mark.is_some();

    let mut heading = Vec::from(["student", "points", "of"].map(String::from));
    heading.extend(chapters.iter().map(|mark| format!("ch{}", mark.chapter.number)));
    heading
        .extend(chapters.iter().filter(has_steps).map(|it| format!("steps{}", it.chapter.number)));
    heading.push("first failure".to_owned());

    let row = |Submission { name, marks, .. }: &Submission| {
        let mut row = vec![printable(name).into_owned()];
        row.extend([marks.points(), marks.weight()].map(|points| points.to_string()));
        row.extend(marks.chapters.iter().map(|mark| mark.points.to_string()));
        let scores = marks.chapters.iter().filter(has_steps).map(steps);
        row.extend(scores.map(|score| score.map(|it| format!("{it:.1}")).unwrap_or_default()));
        let problem = marks.problem.as_deref().and_then(|problem| problem.lines().next());
        let reasons = [marks.failure.as_ref().map(failure::headline), problem.map(failure::line)];
        row.push(reasons.into_iter().flatten().collect::<Vec<_>>().join("; "));
        row
    };
    [heading].into_iter().chain(class.iter().map(row)).collect()
}

pub(super) fn steps(mark: &ChapterMark) -> Option<f64> {
    mark.steps.map(|score| in_hundredths(score.student))
}

/// One object, with each first failure in full.
pub fn json(class: &[Submission], seed: u64) -> String {
    #[derive(Serialize)]
    struct Json<'a> {
        seed: u64,
        students: Vec<StudentJson<'a>>,
    }
    #[derive(Serialize)]
    struct StudentJson<'a> {
        name: &'a str,
        compiler: &'a str,
        points: f64,
        max_points: f64,
        chapters: Vec<ChapterJson>,
        failure: Option<failure::Json>,
        problem: Option<&'a str>,
    }
    #[derive(Serialize)]
    struct ChapterJson {
        number: u8,
        title: &'static str,
        points: f64,
        max_points: f64,
        passed: usize,
        failed: usize,
        steps: Option<f64>,
    }
    let chapter = |mark: &ChapterMark| ChapterJson {
        number: mark.chapter.number,
        title: mark.chapter.title,
        points: mark.points,
        max_points: mark.weight,
        passed: mark.passed,
        failed: mark.failed,
        steps: steps(mark),
    };
    let students = class.iter().map(|Submission { name, compiler, marks }| StudentJson {
        name,
        compiler,
        points: marks.points(),
        max_points: marks.weight(),
        chapters: marks.chapters.iter().map(chapter).collect(),
        failure: marks.failure.as_ref().map(failure::Json::from),
        problem: marks.problem.as_deref(),
    });
    super::json_line(&Json { seed, students: students.collect() })
}
