//! A check: the chapters in order, as far as the first mistake, which is then shrunk.

use std::ops::ControlFlow;

use crate::chapters::{CHAPTERS, Chapter};
use crate::judge::{Kind, judge};
use crate::paper::{self, Origin, Setting};
use crate::random::Sample;
use crate::steps::{Scoresheet, StepScore};
use crate::student::Student;
use crate::witness::{Witness, first_mistake};

/// What a check is to do.
pub struct Plan {
    /// The chapter to stop after.
    pub last_chapter: u8,
    /// What is asked.
    pub setting: Setting,
    /// The witness of an earlier check, which is tried first.
    pub earlier: Option<Earlier>,
}

/// The witness of an earlier check.
pub struct Earlier {
    /// The chapter that asked it.
    pub chapter: &'static Chapter,
    /// The name of the case that it came from.
    pub case: String,
    /// The program.
    pub sample: Sample,
    /// If it fails in this way again, the check ends at once. Any other mistake may belong to an
    /// earlier chapter, so it waits for its turn.
    pub stop_at: Option<Kind>,
}

/// What a check has found.
pub struct Report {
    /// The seed of its random programs.
    pub seed: u64,
    /// The chapters that it came to.
    pub chapters: Vec<Tally>,
    /// The first mistake, unless all passed.
    pub failure: Option<Witness>,
    /// Whether it ended at once, since the earlier witness fails as it did.
    pub is_repeat: bool,
}

/// How a chapter went.
pub struct Tally {
    /// Which one.
    pub chapter: &'static Chapter,
    /// Each case that was tried, with the message of its mistake.
    pub cases: Vec<(String, Option<String>)>,
    /// Its step score, if it has one and all the code is right.
    pub steps: Option<StepScore>,
}

impl Tally {
    /// The number of cases that passed.
    pub fn passed(&self) -> usize {
        self.cases.len() - self.failed().count()
    }

    /// The names of the others.
    pub fn failed(&self) -> impl Iterator<Item = &str> {
        self.cases.iter().filter(|(_, mistake)| mistake.is_some()).map(|(name, _)| name.as_str())
    }
}

/// How far a check has come.
pub enum Progress<'a> {
    /// So many of so many programs are done.
    Trying(&'a Chapter, usize, usize),
    /// A chapter is done.
    Finished(&'a Tally),
    /// A failure is being shrunk.
    Shrinking,
}

/// Checks `student`, and tells `watch` how it is going.
pub fn check<S: Student>(
    student: &S,
    plan: &Plan,
    watch: &mut dyn FnMut(Progress),
) -> Result<Report, S::Error> {
    let setting = plan.setting;
    let mut report =
        Report { seed: setting.seed, chapters: Vec::new(), failure: None, is_repeat: false };

    let mut again = None;
    if let Some(earlier) = plan.earlier.as_ref().filter(|it| it.chapter.number <= plan.last_chapter)
    {
        again = try_again(student, setting, earlier)?;
        if let Some(witness) =
            again.take_if(|it| Some(&it.mistake.kind) == earlier.stop_at.as_ref())
        {
            return Ok(Report { failure: Some(witness), is_repeat: true, ..report });
        }
    }

    for chapter in CHAPTERS.iter().take(plan.last_chapter.into()) {
        let (mut tally, mut failure) = check_chapter(student, chapter, setting, watch)?;
        if let Some(witness) = again.take_if(|witness| witness.chapter.number == chapter.number) {
            if tally.failed().next().is_none() {
                tally.cases.push(("saved-witness".into(), Some(witness.mistake.message.clone())));
            }
            failure = Some(witness);
        }
        watch(Progress::Finished(&tally));
        report.chapters.push(tally);
        if let Some(mut witness) = failure {
            if witness.mistake.kind != Kind::Slow {
                watch(Progress::Shrinking);
                witness = witness.shrunk(student, setting)?;
            }
            report.failure = Some(witness);
            break;
        }
    }
    Ok(report)
}

fn try_again<S: Student>(
    student: &S,
    setting: Setting,
    Earlier { chapter, case, sample, .. }: &Earlier,
) -> Result<Option<Witness>, S::Error> {
    let found = first_mistake(student, chapter, setting, std::slice::from_ref(sample), &|_| true)?;
    let (case, sample) = (case.clone(), sample.clone());
    Ok(found.map(|(_, mistake)| Witness { chapter, case, sample, mistake }))
}

/// Tries all the written cases, whose names say much. Then random programs, until one fails.
fn check_chapter<S: Student>(
    student: &S,
    chapter: &'static Chapter,
    setting: Setting,
    watch: &mut dyn FnMut(Progress),
) -> Result<(Tally, Option<Witness>), S::Error> {
    let questions = paper::questions(chapter, setting);
    let mut tally = Tally { chapter, cases: Vec::new(), steps: None };
    let (mut sheet, mut failure) = (Scoresheet::default(), None);

    watch(Progress::Trying(chapter, 0, questions.len()));
    student.compile_each(&paper::texts(&questions), &mut |compiled| {
        let question = &questions[tally.cases.len()];
        let verdict = judge(&question.sample, &question.expected, &compiled);
        sheet.note(question, &compiled, &verdict);
        let mistake = verdict.err();
        let was_stopped = mistake.as_ref().is_some_and(|it| it.kind == Kind::Stopped);
        tally.cases.push((question.name.clone(), mistake.as_ref().map(|it| it.message.clone())));
        if let Some(mistake) = mistake {
            failure.get_or_insert_with(|| Witness::new(chapter, question, *mistake));
        }
        watch(Progress::Trying(chapter, tally.cases.len(), questions.len()));

        let is_random_next =
            questions.get(tally.cases.len()).is_some_and(|next| next.origin == Origin::Random);
        match was_stopped || failure.is_some() && is_random_next {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    })?;

    if failure.is_none()
        && let Some(score) = sheet.score()
    {
        failure = sheet.shortfall(chapter);
        tally.steps = Some(score);
        tally
            .cases
            .push(("step-score".into(), failure.as_ref().map(|it| it.mistake.message.clone())));
    }
    Ok((tally, failure))
}
