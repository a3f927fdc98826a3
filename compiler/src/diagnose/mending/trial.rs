//! The trial of an edit: make it, compile again, and see whether the meaning has stayed.

use std::collections::HashMap;

use enkel_source::{Diagnostic, Fix, Source, Span};

use crate::diagnose::report::Report;
use crate::diagnose::unchecked;
use crate::foreign::{self, Conversion, Doubt, Reading, same_tokens};

/// What a trial costs besides its tokens.
const OVERHEAD: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The mistake is gone, no new one has come, and the file means what it did.
    Sure,
    /// The same, but for the meaning, which could not be made sure of.
    Unsure,
    /// The file would compile, though this part of it may then mean something else.
    Misleading(Doubt),
    Refuted,
    /// There was no time left.
    Untried,
}

/// How many more tokens may be read, and about how many one trial takes.
#[derive(Clone, Copy)]
pub struct Budget {
    pub left: usize,
    pub cost: usize,
}

/// About how many tokens were read to make `report`.
pub fn cost_of(report: &Report) -> usize {
    report.source().text().len() / 2 + report.tokens_tried + OVERHEAD
}

/// One file, and all that its edits are judged by.
pub struct Trials<'a> {
    pub source: &'a Source,
    is_strict: bool,
    /// How often each code occurs in its messages.
    codes: HashMap<&'static str, usize>,
    has_errors: bool,
    pub budget: Budget,
    pub reading: Option<Reading>,
    /// Its translation, if that is in no doubt and compiles.
    pub translation: Option<String>,
}

impl<'a> Trials<'a> {
    pub fn new(
        source: &'a Source,
        diagnostics: &[Diagnostic],
        is_strict: bool,
        budget: Budget,
    ) -> Trials<'a> {
        let (codes, has_errors) =
            (count(diagnostics), diagnostics.iter().any(Diagnostic::is_error));
        Trials { source, is_strict, codes, has_errors, budget, reading: None, translation: None }
    }

    /// Translates the file, unless it is enkel0 as it stands.
    pub fn translate(&mut self) {
        if self.codes.keys().any(|code| code.starts_with("E01") || code.starts_with("E02")) {
            self.reading = Some(foreign::read(self.source));
            let text =
                self.conversion().filter(|it| it.doubts.is_empty()).map(|it| it.text.clone());
            self.translation =
                text.filter(|text| !self.compile(text).iter().any(Diagnostic::is_error));
        }
    }

    pub fn conversion(&self) -> Option<&Conversion> {
        self.reading.as_ref()?.conversion.as_ref().ok()
    }

    /// The translation of the whole file, as one edit.
    pub fn whole(&self) -> Option<Fix> {
        Some(difference(self.source.text(), self.translation.as_ref()?))
    }

    /// The translation of the innermost statement around `span` that changes.
    pub fn change_at(&self, span: Span) -> Option<Fix> {
        let holds = |fix: &&Fix| fix.span.start <= span.start && span.start <= fix.span.end;
        self.conversion()?.changes.iter().find(holds).cloned()
    }

    /// The first thing that could not be read or translated, among those that pass `test`.
    pub fn doubt(&self, test: impl Fn(&Doubt) -> bool) -> Option<Doubt> {
        match &self.reading.as_ref()?.conversion {
            Ok(conversion) => conversion.doubts.iter().copied().find(test),
            Err(doubt) => Some(*doubt).filter(test),
        }
    }

    /// Why the line of `span` has no translation.
    pub fn reason_at(&self, span: Span) -> Option<&'static str> {
        self.doubt(|doubt| doubt.reason.is_some() && self.is_near(doubt.span, span))?.reason
    }

    fn is_near(&self, one: Span, other: Span) -> bool {
        self.source.line_of(one.start) == self.source.line_of(other.start)
    }

    /// The messages for `text`, with their edits untried.
    pub fn compile(&mut self, text: &str) -> Vec<Diagnostic> {
        let report = unchecked(&Source::new(self.source.name(), text), self.is_strict);
        self.budget.left = self.budget.left.saturating_sub(cost_of(&report));
        report.finish()
    }

    /// Tries `fix` for a mistake that has this `code`.
    pub fn judge(&mut self, fix: &Fix, code: &str) -> Verdict {
        if self.budget.left < self.budget.cost {
            return Verdict::Untried;
        }
        let text = applied(self.source.text(), std::slice::from_ref(fix));
        let mut after = self.compile(&text);
        // Errors hide warnings, so those are no news.
        after.retain(|it| it.is_error() || !self.has_errors);
        let is_no_more = |(other, &times): (&&str, &usize)| {
            times + usize::from(*other == code) <= self.codes.get(other).copied().unwrap_or(0)
        };
        if !count(&after).iter().all(is_no_more) {
            return Verdict::Refuted;
        }
        // Where the translator met a plain slip, it has no opinion on what was meant.
        let is_slip =
            self.doubt(|it| it.reason.is_none() && self.is_near(it.span, fix.span)).is_some();
        self.judge_meaning(&text, after.is_empty(), !is_slip)
    }

    /// Whether the edited `text` still translates to what the file does, if that is `known`.
    pub fn judge_meaning(&self, text: &str, compiles: bool, is_known: bool) -> Verdict {
        if self.reading.is_none() {
            return Verdict::Unsure;
        }
        let reasoned = |it: &Conversion| {
            it.doubts.iter().copied().filter(|it| it.reason.is_some()).collect::<Vec<_>>()
        };
        let before = self.conversion().filter(|_| is_known);
        if before.is_none() && !compiles {
            return Verdict::Sure;
        }
        let Ok(after) = foreign::read(&Source::new("", text)).conversion else {
            return if before.is_some() { Verdict::Unsure } else { Verdict::Sure };
        };
        let known = before.unwrap_or(&after);
        if let (true, Some(&doubt)) =
            (compiles, self.conversion().map(reasoned).unwrap_or_default().first())
        {
            return Verdict::Misleading(doubt);
        }
        let is_same = match compiles {
            true => same_tokens(text, &known.text) && after.doubts.is_empty(),
            false => {
                same_tokens(&after.text, &known.text)
                    && reasoned(&after).len() >= reasoned(known).len()
            }
        };
        if is_same { Verdict::Sure } else { Verdict::Unsure }
    }
}

fn count(diagnostics: &[Diagnostic]) -> HashMap<&'static str, usize> {
    let mut counts = HashMap::new();
    diagnostics.iter().for_each(|it| *counts.entry(it.code).or_default() += 1);
    counts
}

/// `text` after the `fixes`, which are in order and apart.
pub fn applied(text: &str, fixes: &[Fix]) -> String {
    let (mut new, mut done) = (String::new(), 0);
    for fix in fixes {
        new.extend([text.get(done..fix.span.range().start).unwrap_or_default(), &fix.replacement]);
        done = fix.span.range().end;
    }
    new + text.get(done..).unwrap_or_default()
}

/// The one edit that makes `new` of `old`, and touches as few lines as it can.
pub fn difference(old: &str, new: &str) -> Fix {
    let lines = |text| str::split_inclusive(text, '\n');
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let start: usize = lines(old).zip(lines(new)).map_while(same).sum();
    let (old_rest, new_rest) = (&old[start..], &new[start..]);
    let end: usize = lines(old_rest).rev().zip(lines(new_rest).rev()).map_while(same).sum();
    Fix {
        span: Span::from(start..old.len() - end),
        replacement: new_rest[..new_rest.len() - end].to_owned(),
    }
}
