//! The rules that a candidate must keep, so that a correct compiler would pass it.

use std::collections::HashMap;

use super::{Candidate, mend};
use crate::random::Sample;
use crate::random::draft::{Draft, Presence};
use crate::random::evaluate::{self, Run};
use crate::random::parser::{Parsed, parse};
use crate::random::settings::ERRORS;
use crate::random::verdict::{Mistake, Verdict, judge};

/// A candidate may run as many statements as the original, within these bounds.
const FEWEST_STEPS: u64 = 1_000;
const MOST_STEPS: u64 = 50_000;

pub struct Rules {
    chapter: u8,
    original: Original,
}

enum Original {
    Right {
        steps: u64,
        status: i32,
    },
    /// There is no mistake to keep if it got no verdict.
    Wrong(Option<Mistake>),
}

impl Rules {
    pub fn new(chapter: u8, sample: &Sample, draft: &Draft) -> Rules {
        let words = draft.words();
        let original = match judge(&sample.text, &words) {
            Some(Verdict::Wrong(mistake)) if sample.refused_on.is_some() => {
                Original::Wrong(Some(mistake))
            }
            _ if sample.refused_on.is_some() => Original::Wrong(None),
            Some(Verdict::Right(parsed))
                if let Some(run) =
                    evaluate::run(&parsed.program, &sample.input, false, MOST_STEPS) =>
            {
                Original::Right { steps: run.steps.max(FEWEST_STEPS), status: run.behaviour.status }
            }
            _ => Original::Right { steps: MOST_STEPS, status: 0 },
        };
        Rules { chapter: chapter.max(parse(&words).chapter), original }
    }

    /// The sample for `candidate`, which was made from `best`, if it keeps the rules.
    pub fn sample(&self, candidate: &Candidate, best: &Candidate) -> Option<Sample> {
        let Candidate { draft, input } = candidate;
        let words = draft.words();
        // Most edits that spoil a program are caught here, for less than the compiler would take.
        let parsed = parse(&words);
        let is_right = matches!(self.original, Original::Right { .. });
        if parsed.chapter > self.chapter
            || is_right && parsed.stuck_at.or(parsed.undeclared_at).is_some()
        {
            return None;
        }

        let text = draft.text(!is_right && self.chapter >= ERRORS);
        let refused_on = match (judge(&text, &words)?, &self.original) {
            (Verdict::Right(parsed), Original::Right { .. }) => {
                let does_the_same = words == best.draft.words() && *input == best.input;
                if !does_the_same {
                    self.run(&parsed, input)?;
                }
                None
            }
            (Verdict::Wrong(mistake), Original::Wrong(Some(original))) => {
                let has_mend = draft.tokens.iter().any(|token| token.presence != Presence::Both);
                let is_single = if has_mend {
                    mend::is_mended(draft)
                } else {
                    mistake.errors <= original.errors
                };
                Some((mistake.kind == original.kind && is_single).then_some(mistake.lines)?)
            }
            _ => return None,
        };
        Some(Sample { text, input: input.clone(), refused_on })
    }

    /// The first value of each expression of a right program.
    pub fn values(&self, Candidate { draft, input }: &Candidate) -> HashMap<usize, i32> {
        match judge(&draft.text(false), &draft.words()) {
            Some(Verdict::Right(parsed)) => self.run(&parsed, input).map(|run| run.watched),
            _ => None,
        }
        .unwrap_or_default()
    }

    /// The run of a right program, if it ends soon, and as any correct compiler's code would.
    fn run(&self, parsed: &Parsed, input: &[u8]) -> Option<Run> {
        let Original::Right { steps, status } = self.original else { return None };
        let run = evaluate::run(&parsed.program, input, false, steps)?;
        (run.portable && [0, status].contains(&run.behaviour.status)).then_some(run)
    }
}
