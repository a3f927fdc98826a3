//! A witness: a program that shows a mistake, shrunk until nothing else is left in it.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::chapters::Chapter;
use crate::judge::{Kind, Mistake, judge};
use crate::paper::{self, Question, Setting};
use crate::random::Sample;
use crate::shrink::shrink;
use crate::student::Student;

/// After this long, the smallest program so far will do.
const SHRINKING_TIME: Duration = Duration::from_secs(8);

/// A program on which a compiler fails.
#[derive(Clone)]
pub struct Witness {
    /// The chapter that asked it.
    pub chapter: &'static Chapter,
    /// The name of the case that it came from.
    pub case: String,
    /// The program.
    pub sample: Sample,
    /// How the compiler fails on it.
    pub mistake: Mistake,
}

impl Witness {
    pub(crate) fn new(chapter: &'static Chapter, question: &Question, mistake: Mistake) -> Witness {
        Witness { chapter, case: question.name.clone(), sample: question.sample.clone(), mistake }
    }

    /// The smallest program found on which `student` fails in the same way.
    pub(crate) fn shrunk<S: Student>(
        mut self,
        student: &S,
        setting: Setting,
    ) -> Result<Witness, S::Error> {
        let (start, original) = (Instant::now(), self.sample.clone());
        let mut error = None;
        shrink(self.chapter.number, &original, &mut |candidates| {
            if error.is_some() || start.elapsed() > SHRINKING_TIME {
                return None;
            }
            let found = first_mistake(student, self.chapter, setting, candidates, &|kind| {
                *kind == self.mistake.kind
            });
            let (index, mistake) = found.map_err(|cause| error = Some(cause)).ok()??;
            (self.sample, self.mistake) = (candidates[index].clone(), mistake);
            Some(index)
        });
        error.map_or(Ok(self), Err)
    }
}

/// The first of `samples` on which `student` makes a mistake of a `wanted` kind.
pub(crate) fn first_mistake<S: Student>(
    student: &S,
    chapter: &Chapter,
    setting: Setting,
    samples: &[Sample],
    wanted: &dyn Fn(&Kind) -> bool,
) -> Result<Option<(usize, Mistake)>, S::Error> {
    let answer = |index| Some((index, paper::expected(chapter, setting, &samples[index])?));
    let fair: Vec<_> = (0..samples.len()).filter_map(answer).collect();
    let texts: Vec<_> = fair.iter().map(|&(index, _)| samples[index].text.as_str()).collect();
    let (mut waiting, mut found) = (fair.iter(), None);
    student.compile_each(&texts, &mut |compiled| {
        let Some((index, expected)) = waiting.next() else { return ControlFlow::Break(()) };
        match judge(&samples[*index], expected, &compiled) {
            Err(mistake) if wanted(&mistake.kind) => found = Some((*index, *mistake)),
            _ => return ControlFlow::Continue(()),
        }
        ControlFlow::Break(())
    })?;
    Ok(found)
}
