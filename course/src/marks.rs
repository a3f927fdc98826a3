//! Marking: every program of every chapter, in an order that tells nothing, and points for each.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::chapters::{self, Chapter};
use crate::judge::{Kind, judge};
use crate::paper::{self, Origin, Question, Setting};
use crate::steps::{Scoresheet, StepScore};
use crate::student::Student;
use crate::weights::Weights;
use crate::witness::Witness;

/// How much of a chapter's points hangs on refusals. In the chapter on errors, all do.
const FOR_REFUSALS: f64 = 0.25;
/// How much hangs on the step score, where there is one.
const FOR_STEPS: f64 = 0.75;

/// Each limit that is met costs time, so marking ends at this many in one chapter,
const MOST_STOPS: usize = 8;
/// or at this many, if nothing in the chapter has passed.
const MOST_STOPS_AT_FIRST: usize = 3;

/// The papers that a whole class gets.
pub struct Exam {
    setting: Setting,
    papers: Vec<Paper>,
    /// How long one student's chapter may take.
    patience: Duration,
}

struct Paper {
    chapter: &'static Chapter,
    weight: f64,
    questions: Vec<Question>,
    /// The order in which they are asked, as indices.
    order: Vec<usize>,
}

/// What one student has earned.
pub struct Marks {
    /// For each chapter that counts.
    pub chapters: Vec<ChapterMark>,
    /// The first mistake, in the order of a check.
    pub failure: Option<Witness>,
    /// Why marking could not begin, or was cut short.
    pub problem: Option<String>,
}

/// What a student has earned in one chapter.
pub struct ChapterMark {
    /// Which one.
    pub chapter: &'static Chapter,
    /// The points earned.
    pub points: f64,
    /// The points that it is worth.
    pub weight: f64,
    /// How many of its programs passed.
    pub passed: usize,
    /// How many failed, or were never tried.
    pub failed: usize,
    /// The step score, if the chapter has one and all its right programs passed.
    pub steps: Option<StepScore>,
}

impl Marks {
    /// The points earned in all.
    pub fn points(&self) -> f64 {
        rounded(self.chapters.iter().map(|mark| mark.points).sum())
    }

    /// The points that could be earned.
    pub fn weight(&self) -> f64 {
        rounded(self.chapters.iter().map(|mark| mark.weight).sum())
    }
}

impl Exam {
    /// Sets the papers of the chapters that have `weights`.
    pub fn new(setting: Setting, weights: &Weights, patience: Duration) -> Exam {
        let mut chance = fastrand::Rng::with_seed(setting.seed);
        let paper = |&(chapter, weight)| {
            let questions = paper::questions(chapter, setting);
            let mut order = Vec::from_iter(0..questions.len());
            // `shuffle` draws a `usize`, whose size depends on the platform.
            order.sort_by_cached_key(|_| chance.u64(..));
            Paper { chapter, weight: rounded(weight), questions, order }
        };
        Exam { setting, papers: weights.iter().map(paper).collect(), patience }
    }

    /// The marks of a submission that cannot be tried at all.
    pub fn unmarked(&self, problem: String) -> Marks {
        let chapters = self.papers.iter().map(Paper::untried).collect();
        Marks { chapters, failure: None, problem: Some(problem) }
    }

    /// Asks `student` every question, unless that is plainly a waste of time.
    pub fn mark<S: Student>(&self, student: &S) -> Result<Marks, S::Error> {
        let mut marks = Marks { chapters: Vec::new(), failure: None, problem: None };
        for paper in &self.papers {
            // Each chapter needs the ones before it.
            let is_lost = matches!(&marks.chapters[..], [.., a, b] if a.points + b.points == 0.0);
            if is_lost || marks.problem.is_some() {
                marks.chapters.push(paper.untried());
            } else {
                self.mark_paper(student, paper, &mut marks)?;
            }
        }
        Ok(marks)
    }

    fn mark_paper<S: Student>(
        &self,
        student: &S,
        paper: &Paper,
        marks: &mut Marks,
    ) -> Result<(), S::Error> {
        let Paper { chapter, questions, order, .. } = paper;
        let (mut passes, mut sheet) = (vec![false; questions.len()], Scoresheet::default());
        let (start, mut done, mut stops, mut first) = (Instant::now(), 0, 0, None);

        let texts = paper::texts(order.iter().map(|&index| &questions[index]));
        student.compile_each(&texts, &mut |compiled| {
            let (index, question) = (order[done], &questions[order[done]]);
            done += 1;
            let verdict = judge(&question.sample, &question.expected, &compiled);
            sheet.note(question, &compiled, &verdict);
            passes[index] = verdict.is_ok();
            if let Err(mistake) = verdict {
                stops += usize::from(mistake.kind == Kind::Stopped);
                if first.as_ref().is_none_or(|&(earliest, _)| index < earliest) {
                    first = Some((index, mistake));
                }
            }
            let most_stops = if passes.contains(&true) { MOST_STOPS } else { MOST_STOPS_AT_FIRST };
            let reason = match () {
                () if stops >= most_stops => format!("met a limit {stops} times"),
                () if start.elapsed() > self.patience => {
                    format!("took more than {} s", self.patience.as_secs())
                }
                () => return ControlFlow::Continue(()),
            };
            marks.problem =
                Some(format!("marking ended in chapter {}, which {reason}", chapter.number));
            ControlFlow::Break(())
        })?;

        marks.chapters.push(paper.mark(&passes, sheet.score()));
        if marks.failure.is_some() {
            return Ok(());
        }
        marks.failure = match first {
            None => sheet.shortfall(chapter),
            Some((index, mistake)) => {
                // A written case is small as it is, and has a name to go by.
                let is_long = questions[index].origin == Origin::Random && marks.problem.is_none();
                let witness = Witness::new(chapter, &questions[index], *mistake);
                Some(if is_long { witness.shrunk(student, self.setting)? } else { witness })
            }
        };
        Ok(())
    }
}

impl Paper {
    fn untried(&self) -> ChapterMark {
        self.mark(&vec![false; self.questions.len()], None)
    }

    fn mark(&self, passes: &[bool], steps: Option<StepScore>) -> ChapterMark {
        let share = |is_wanted: &dyn Fn(&Question) -> bool| {
            let wanted = self.questions.iter().zip(passes).filter(|(it, _)| is_wanted(it));
            let (passed, all) =
                (wanted.clone().filter(|(_, passed)| **passed).count(), wanted.count());
            if all == 0 { 1.0 } else { passed as f64 / all as f64 }
        };
        let is_right = |question: &Question| question.sample.refused_on.is_none();
        // The written cases are public, so they count only as far as unseen programs pass too.
        let least_share = |right: bool| {
            let written = share(&|it| is_right(it) == right && it.origin != Origin::Random);
            written.min(share(&|it| is_right(it) == right && it.origin == Origin::Random))
        };
        let (right, refused) = (least_share(true), least_share(false));
        let saved = match self.chapter.mark.zip(steps) {
            Some((mark, score)) => ((1.0 - score.student) / (1.0 - mark)).clamp(0.0, 1.0),
            None => 1.0,
        };
        let for_refusals = if self.chapter.number == chapters::ERRORS { 1.0 } else { FOR_REFUSALS };
        let earned =
            right * (1.0 - for_refusals * (1.0 - refused)) * (1.0 - FOR_STEPS * (1.0 - saved));

        let passed = passes.iter().filter(|&&passed| passed).count();
        ChapterMark {
            chapter: self.chapter,
            points: rounded(self.weight * earned),
            weight: self.weight,
            passed,
            failed: passes.len() - passed,
            steps: steps.filter(|_| right == 1.0),
        }
    }
}

/// Down to two places, so that only a flawless chapter gets all its points.
fn rounded(points: f64) -> f64 {
    (points * 100.0 + 1e-6).floor() / 100.0
}
