//! One student's marks as Gradescope's `results.json`. The student reads it, so it has no seed.

use std::time::Duration;

use serde::Serialize;

use super::{class, failure};
use crate::marks::{ChapterMark, Marks};
use crate::steps::percent;

#[derive(Serialize)]
struct Results {
    score: f64,
    output: String,
    execution_time: u64,
    visibility: &'static str,
    tests: Vec<Test>,
    leaderboard: Vec<Standing>,
}

#[derive(Serialize)]
struct Test {
    score: f64,
    max_score: f64,
    name: &'static str,
    number: String,
    output: String,
    visibility: &'static str,
}

#[derive(Serialize)]
struct Standing {
    name: String,
    value: f64,
    order: &'static str,
}

/// Each chapter is a test, and each step score has a leaderboard.
pub fn json(marks: &Marks, time: Duration) -> String {
    let mut output = format!("{} of {} points\n", marks.points(), marks.weight());
    if let Some(problem) = &marks.problem {
        output += &format!("\n{}\n", failure::lines(problem).join("\n"));
    }
    if let Some(witness) = &marks.failure {
        output += &format!("\nFAIL {}\n\n{}", failure::headline(witness), failure::body(witness));
    }
    let standing = |mark: &ChapterMark| {
        let name = format!("Steps in chapter {} (%)", mark.chapter.number);
        Some(Standing { name, value: class::steps(mark)?, order: "asc" })
    };
    super::json_line(&Results {
        score: marks.points(),
        output,
        execution_time: time.as_secs(),
        visibility: "visible",
        tests: marks.chapters.iter().map(test).collect(),
        leaderboard: marks.chapters.iter().filter_map(standing).collect(),
    })
}

fn test(mark: &ChapterMark) -> Test {
    let mut output = format!("{} of {} programs passed", mark.passed, mark.passed + mark.failed);
    if let Some((score, most)) = mark.steps.zip(mark.chapter.mark) {
        let (score, most) = (percent(score.student), percent(most));
        output += &format!("; the step score is {score}, and the mark is {most}");
    }
    Test {
        score: mark.points,
        max_score: mark.weight,
        name: mark.chapter.title,
        number: mark.chapter.number.to_string(),
        output,
        visibility: "visible",
    }
}
