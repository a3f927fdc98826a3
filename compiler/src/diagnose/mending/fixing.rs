//! `enkel fix`: makes the sure edits, round after round.

use enkel_source::{Diagnostic, Fix, Source};

use super::trial::{Budget, Trials, Verdict, applied, cost_of};
use super::{BUDGET, MOST_EDITS, check_edits, give_edit, help};
use crate::diagnose::unchecked;

/// All the rounds for one file may read about this many tokens.
const ROUNDS_BUDGET: usize = 2 * BUDGET;
/// A longer file is left as it is.
const LONGEST_FILE: usize = 4 << 20;

/// What came of fixing a file.
pub struct Fixed {
    /// The new text.
    pub text: String,
    /// The errors that were mended, each with the text as it was at that time.
    pub mended: Vec<Diagnostic>,
    /// The errors that are left in the new text, or else its warnings.
    pub remaining: Vec<Diagnostic>,
}

/// Mends the errors in `source` that have a sure edit. A program that compiles is left alone.
pub fn fix(source: &Source) -> Fixed {
    let (mut source, mut mended, mut left) = (source.clone(), Vec::new(), ROUNDS_BUDGET);
    while left > 0 && source.text().len() <= LONGEST_FILE {
        let report = unchecked(&source, false);
        let (cost, has_errors) = (cost_of(&report), report.has_errors());
        let errors = report.finish();
        let budget = Budget { left: left.saturating_sub(cost), cost };
        let mut trials = Trials::new(&source, &errors, false, budget);
        let Some((text, mut gone)) = has_errors.then(|| round(&errors, &mut trials)).flatten()
        else {
            break;
        };
        mended.append(&mut gone);
        left = trials.budget.left;
        source = Source::new(source.name(), text);
    }
    let remaining = check_edits(&source, unchecked(&source, false), false);
    Fixed { text: source.text().to_owned(), mended, remaining }
}

/// A text with fewer `errors`, and those that it is rid of.
fn round(errors: &[Diagnostic], trials: &mut Trials) -> Option<(String, Vec<Diagnostic>)> {
    trials.translate();
    if let Some(only) = help::other_language(errors, trials) {
        return Some((trials.translation.take()?, vec![only]));
    } else if let Some(text) = trials.translation.take() {
        let mut errors = errors.to_vec();
        errors.iter_mut().for_each(|error| help::name_division(error, trials));
        return Some((text, errors));
    }
    all_statements(errors, trials).or_else(|| one_edit(errors, trials))
}

/// Translates at one go each statement that has an error and is in no doubt.
fn all_statements(errors: &[Diagnostic], trials: &mut Trials) -> Option<(String, Vec<Diagnostic>)> {
    let start = |error: &Diagnostic| error.span.map_or(0, |span| span.start);
    let (mut fixes, mut gone) = (Vec::<Fix>::new(), Vec::new());
    // The outermost come last, and hold the changes within them.
    for change in trials.conversion()?.changes.iter().rev() {
        let first = errors.partition_point(|error| start(error) < change.span.start);
        let within = &errors
            [first..errors.partition_point(|error| start(error) < change.span.end).max(first)];
        if !within.is_empty()
            && fixes.last().is_none_or(|later| change.span.end <= later.span.start)
        {
            fixes.push(change.clone());
            gone.extend(within.iter().rev().cloned());
        }
    }
    fixes.reverse();
    gone.reverse();
    let text = applied(trials.source.text(), &fixes);
    let left = trials.compile(&text).iter().filter(|it| it.is_error()).count();
    let is_sure =
        left < errors.len() && trials.judge_meaning(&text, left == 0, true) == Verdict::Sure;
    is_sure.then_some((text, gone))
}

/// Makes one sure edit: if it can, that for the slip which keeps the file from being translated.
fn one_edit(errors: &[Diagnostic], trials: &mut Trials) -> Option<(String, Vec<Diagnostic>)> {
    let stuck_at = trials.doubt(|_| true).map_or(0, |doubt| doubt.span.start);
    let mut errors = errors.to_vec();
    errors.sort_by_key(|error| error.span.map(|span| span.start.abs_diff(stuck_at)));
    errors.truncate(MOST_EDITS);
    errors.into_iter().find_map(|mut error| {
        give_edit(&mut error, trials);
        let fix = error.fix.clone().filter(|_| error.is_fix_sure)?;
        Some((applied(trials.source.text(), &[fix]), vec![error]))
    })
}
