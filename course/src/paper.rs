//! A chapter's paper: its written cases and random programs, each with the answer that is expected.

use std::ops::RangeInclusive;

use serde_json::Value;

use crate::chapters::{self, Chapter};
use crate::random::{self, Sample};
use crate::running::{self, Bounds, End, Run};
use crate::stages::Stage;

/// What is asked of a compiler, in every chapter alike.
#[derive(Clone, Copy)]
pub struct Setting {
    /// What the compiler writes.
    pub stage: Stage,
    /// The last of enkel's own stages that it is given beside the source, if any.
    pub given: Option<Stage>,
    /// Chooses the random programs.
    pub seed: u64,
    /// How many of them a chapter has.
    pub programs: usize,
}

/// Where a question comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Written,
    /// Written, and counted in the step score.
    Scored,
    Random,
}

pub(crate) struct Question {
    pub name: String,
    pub origin: Origin,
    pub sample: Sample,
    pub expected: Expected,
}

pub(crate) enum Expected {
    /// A refusal that names one of these lines; with `None`, any line.
    Refusal(Option<RangeInclusive<usize>>),
    /// These tokens, or this tree.
    Json(Value),
    /// Code that behaves as enkel's own did, within these bounds.
    Code(Run, Bounds),
}

/// The written cases of `chapter`, and then its random programs.
pub(crate) fn questions(chapter: &Chapter, setting: Setting) -> Vec<Question> {
    let written = chapter.cases().into_iter().map(|case| {
        (case.name, if case.is_scored { Origin::Scored } else { Origin::Written }, case.sample)
    });
    let mut seeds = fastrand::Rng::with_seed(setting.seed ^ u64::from(chapter.number) << 56);
    let invented = (1..=setting.programs).map(|count| {
        let sample = random::sample(chapter.number, seeds.u64(..));
        (format!("random-{count}"), Origin::Random, sample)
    });
    let question = |(name, origin, sample)| {
        let expected = expected(chapter, setting, &sample)?;
        Some(Question { name, origin, sample, expected })
    };
    written.chain(invented).filter_map(question).collect()
}

/// The answer to `sample`; `None` if it is no fair question in this setting.
pub(crate) fn expected(chapter: &Chapter, setting: Setting, sample: &Sample) -> Option<Expected> {
    let text = &sample.text;
    if let Some(lines) = &sample.refused_on {
        // The mistake must be one that the student's own stages can find.
        let lies_before = setting.given.is_some_and(|given| given.of(text).is_none());
        let lies_after = setting.stage.of(text).is_some();
        let lines = (chapter.number >= chapters::ERRORS).then(|| lines.clone());
        return (!lies_before && !lies_after).then_some(Expected::Refusal(lines));
    }
    if setting.stage != Stage::Code {
        return serde_json::from_str(&setting.stage.of(text)?).ok().map(Expected::Json);
    }
    let program = running::translate(text, false).ok()?;
    let run = running::run(program.clone(), &sample.input, Bounds::REFERENCE);
    let bounds = Bounds::beside(&program, &run);
    matches!(run.end, End::Halted | End::Fault(_)).then_some(Expected::Code(run, bounds))
}

pub(crate) fn texts<'a>(questions: impl IntoIterator<Item = &'a Question>) -> Vec<&'a str> {
    questions.into_iter().map(|question| question.sample.text.as_str()).collect()
}
