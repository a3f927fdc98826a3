//! The step score: how many instructions a student's code runs, beside the plain translation's.

use std::fmt::Write;

use crate::chapters::Chapter;
use crate::judge::{self, Kind, Mistake, Verdict};
use crate::paper::{Expected, Origin, Question};
use crate::running::{self, Bounds};
use crate::student::{Compiled, Ending};
use crate::witness::Witness;

/// Two scores that must be at most a chapter's mark. Less is better, and 1 saves nothing.
#[derive(Clone, Copy)]
pub struct StepScore {
    /// The geometric mean, over the scored cases, of the student's steps divided by the plain ones.
    pub student: f64,
    /// The same for `enkelc -O`.
    pub optimiser: f64,
}

/// The scored cases of a chapter that have been tried so far.
#[derive(Default)]
pub(crate) struct Scoresheet<'a> {
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    question: &'a Question,
    code: String,
    plain: u64,
    student: u64,
    optimiser: u64,
}

impl<'a> Scoresheet<'a> {
    /// Notes the steps, if `question` is a scored one. Wrong code saves none.
    pub fn note(&mut self, question: &'a Question, compiled: &Compiled, verdict: &Verdict) {
        let (Origin::Scored, Expected::Code(reference, _)) = (question.origin, &question.expected)
        else {
            return;
        };
        let (sample, plain) = (&question.sample, reference.steps);
        let optimiser = running::translate(&sample.text, true)
            .map_or(plain, |it| running::run(it, &sample.input, Bounds::REFERENCE).steps);
        let (code, student) = match (&compiled.ending, verdict) {
            (Ending::Wrote(bytes), Ok(steps)) => (judge::listing(bytes), *steps),
            _ => (String::new(), plain),
        };
        self.rows.push(Row { question, code, plain, student, optimiser });
    }

    /// `None` if there was nothing to score.
    pub fn score(&self) -> Option<StepScore> {
        let mean = |steps: fn(&Row) -> u64| {
            let logs = self.rows.iter().map(|row| share(steps(row), row.plain).ln());
            (logs.sum::<f64>() / self.rows.len() as f64).exp()
        };
        let score =
            || StepScore { student: mean(|it| it.student), optimiser: mean(|it| it.optimiser) };
        (!self.rows.is_empty()).then(score)
    }

    /// If the score misses the chapter's mark: the case where most is left to gain.
    pub fn shortfall(&self, chapter: &'static Chapter) -> Option<Witness> {
        let (score, mark) = (self.score()?.student, chapter.mark?);
        let behind = |row: &Row| share(row.student, row.optimiser);
        let worst = self.rows.iter().max_by(|a, b| behind(a).total_cmp(&behind(b)))?;
        if score <= mark {
            return None;
        }
        let (score, mark) = (percent(score), percent(mark));
        let message = format!("the step score is {score}, and must be at most {mark}");
        let mut mistake = Mistake::new(Kind::Slow, message);
        (mistake.details, mistake.code) = (self.table(), worst.code.clone());
        Some(Witness::new(chapter, worst.question, *mistake))
    }

    fn table(&self) -> String {
        let mut table = format!("{:>11} {:>7} {:>9}  case\n", "plain steps", "yours", "enkelc -O");
        for Row { question, plain, student, optimiser, .. } in &self.rows {
            let [yours, ours] = [student, optimiser].map(|steps| percent(share(*steps, *plain)));
            let _ = writeln!(table, "{plain:>11} {yours:>7} {ours:>9}  {}", question.name);
        }
        table
    }
}

fn share(steps: u64, of: u64) -> f64 {
    steps.max(1) as f64 / of.max(1) as f64
}

/// A score in hundredths, to one place. It is rounded up, so that a miss never looks like the mark.
pub fn in_hundredths(score: f64) -> f64 {
    (score * 1000.0 - 1e-9).ceil() / 10.0
}

/// `84.3%`.
pub fn percent(score: f64) -> String {
    format!("{:.1}%", in_hundredths(score))
}
