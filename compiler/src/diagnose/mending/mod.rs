//! The edits that messages carry. None is shown before it has been tried.
//!
//! An edit comes from the guess that explained a slip, or from the [translation](crate::foreign) of
//! a habit. [`trial`] makes it and compiles again, [`help`] words it, and [`fixing`] makes all the
//! sure ones, for `enkel fix`.

mod fixing;
mod help;
mod trial;

use enkel_source::{Diagnostic, Fix, Source};

pub use self::fixing::{Fixed, fix};
use self::trial::{Budget, Trials, Verdict, cost_of};
use super::report::Report;
use crate::foreign::Doubt;

/// Only this many messages get an edit, since no more are shown.
const MOST_EDITS: usize = 50;
/// A longer file is not translated for the sake of its messages.
const LONGEST_TRANSLATED: usize = 256 << 10;
/// All the trials for one file may read about this many tokens.
const BUDGET: usize = 1_000_000;

/// Gives each of `diagnostics` the best edit that passes its trial, and takes away all others.
pub fn check_edits(source: &Source, found: Report, is_strict: bool) -> Vec<Diagnostic> {
    // A program that compiles should not have to wait.
    let budget = if found.has_errors() { BUDGET } else { BUDGET / 10 };
    let cost = cost_of(&found);
    let mut diagnostics = found.finish();
    if !diagnostics.iter().any(|it| it.is_error() || it.fix.is_some()) {
        return diagnostics;
    }
    let mut trials = Trials::new(source, &diagnostics, is_strict, Budget { left: budget, cost });
    if source.text().len() <= LONGEST_TRANSLATED {
        trials.translate();
    }
    if let Some(only) = help::other_language(&diagnostics, &trials) {
        return vec![only];
    }
    for (number, diagnostic) in diagnostics.iter_mut().enumerate() {
        if number < MOST_EDITS {
            give_edit(diagnostic, &mut trials);
        } else {
            (diagnostic.fix, diagnostic.is_fix_sure) = (None, false);
        }
    }
    diagnostics
}

/// Tries the edits for one mistake, from the smallest to the largest.
fn give_edit(diagnostic: &mut Diagnostic, trials: &mut Trials) {
    let (code, at) = (diagnostic.code, diagnostic.span.unwrap_or_default());
    help::name_division(diagnostic, trials);
    let (own, is_own_sure) = (diagnostic.fix.take(), std::mem::take(&mut diagnostic.is_fix_sure));
    let statement = trials.change_at(at);
    let is_one_line = |fix: &Fix| !trials.source.slice(fix.span).contains(['\n', '\r']);
    // `a[i] = 3` is mended as a whole, but a long loop not for the sake of one `==`.
    let (short, long) = match statement {
        Some(fix) if is_one_line(&fix) && !help::is_slip(code) => (Some(fix), None),
        other => (None, other),
    };
    if let Some(fix) = short.filter(|fix| trials.judge(fix, code) == Verdict::Sure) {
        return help::show(diagnostic, fix, trials.source);
    }
    let verdict = own.as_ref().map(|fix| trials.judge(fix, code));
    if verdict == Some(Verdict::Sure) && is_own_sure {
        (diagnostic.fix, diagnostic.is_fix_sure) = (own, true);
        return;
    }
    let long = long.filter(|fix| trials.judge(fix, code) == Verdict::Sure);
    match (long.or_else(|| trials.whole()), verdict) {
        (Some(fix), _) => help::show(diagnostic, fix, trials.source),
        (None, Some(Verdict::Sure | Verdict::Unsure)) => diagnostic.fix = own,
        (None, Some(Verdict::Misleading(Doubt { span, reason: Some(reason) }))) => {
            help::withdraw(diagnostic);
            let line = trials.source.line_of(span.start);
            diagnostic.notes.push(format!("see to line {line} first: {reason}"));
        }
        (None, Some(Verdict::Refuted)) => help::withdraw(diagnostic),
        (None, _) => diagnostic.notes.extend(trials.reason_at(at).map(str::to_owned)),
    }
}
