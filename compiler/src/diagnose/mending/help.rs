//! The wording of help that comes from a translation.

use enkel_source::{Diagnostic, Fix, Source, Span};

use super::trial::{Trials, difference};
use crate::foreign::{Doubt, Language};

/// How many lines of new code a help shows.
const MOST_LINES: usize = 12;
/// With fewer errors than this, a file that has enkel0's outline is told of each.
const SCREENFUL: usize = 3;

/// The same for any language that cannot be converted: what it is likeliest to need.
const SAMPLE: &str = "\
var i;
procedure square[n];
  return n * n;
begin
  i is 1;
  while i <= 3 do begin
    call square[i];
    print rval;
    i is i + 1
  end
end.";

/// Whether `code` is for a token too many or too few, and not for a habit.
pub fn is_slip(code: &str) -> bool {
    ("E0110"..="E0118").contains(&code)
}

/// Makes `fix` the help of `diagnostic`. The rule that was its help becomes a note.
pub fn show(diagnostic: &mut Diagnostic, fix: Fix, source: &Source) {
    let old = source.slice(fix.span);
    let code = match old.contains('\n') {
        true => difference(old, &fix.replacement).replacement,
        false => fix.replacement.clone(),
    };
    let line = source.line_span(source.line_of(fix.span.start)).unwrap_or_default();
    let is_first = source.slice(Span { start: line.start, end: fix.span.start }).trim().is_empty();
    let margin = if is_first && !old.contains('\n') {
        source.slice(line.to(Span { start: 0, end: fix.span.start }))
    } else {
        ""
    };
    let help = match code.trim().lines().count() {
        0 => "remove it".to_owned(),
        1 => format!("write `{}`", code.trim()),
        2..=MOST_LINES => format!("write\n{}", excerpt(&format!("{margin}{code}"))),
        _ => "`enkel fix` rewrites it, and `enkel fix --diff` shows how".to_owned(),
    };
    withdraw(diagnostic);
    diagnostic.notes.extend(diagnostic.help.replace(help));
    (diagnostic.fix, diagnostic.is_fix_sure) = (Some(fix), true);
}

/// Takes back the words that only describe the guess's own edit.
pub fn withdraw(diagnostic: &mut Diagnostic) {
    let is_edit = |words: &mut String| {
        ["add ", "write `", "remove ", "put `", "did you mean "]
            .iter()
            .any(|it| words.starts_with(it))
    };
    diagnostic.label.take_if(is_edit);
    diagnostic.help.take_if(is_edit);
}

/// The first lines of `code`, without the margin that they share.
fn excerpt(code: &str) -> String {
    let lines: Vec<&str> = code.lines().filter(|line| !line.trim().is_empty()).collect();
    let margin =
        lines.iter().map(|line| line.len() - line.trim_start_matches([' ', '\t']).len()).min();
    let shown = lines.iter().take(MOST_LINES).map(|line| &line[margin.unwrap_or(0)..]);
    shown.chain((lines.len() > MOST_LINES).then_some("...")).collect::<Vec<_>>().join("\n")
}

/// The one message for a file that is all in another language.
pub fn other_language(diagnostics: &[Diagnostic], trials: &Trials) -> Option<Diagnostic> {
    let dialect = trials.reading.as_ref()?.dialect;
    let language = dialect.language.filter(|_| dialect.is_pure)?;
    let is_alike = matches!(language, Language::Pascal | Language::Pl0);
    if diagnostics.len() < SCREENFUL && is_alike
        || trials.conversion().is_none() && dialect.marks < 2
    {
        return None;
    }
    let message = format!("this file is in {}, and not in enkel0", language.name());
    let mut error =
        Diagnostic::error("E0132", message).in_source(trials.source).at(diagnostics[0].span?);
    if let Some(text) = &trials.translation {
        (error.fix, error.is_fix_sure) = (trials.whole(), true);
        return Some(error.with_help(format!("`enkel fix` converts it to\n{}", excerpt(text))));
    }
    if let Some(Doubt { span, reason }) =
        trials.doubt(|it| it.reason.is_some()).or(trials.doubt(|_| true))
    {
        error = error.at(span).with_label(reason.unwrap_or("enkel0 has nothing like this"));
        error = error.with_note("because of this, `enkel fix` cannot convert it");
    }
    Some(
        error.with_help(format!(
            "a procedure, a loop and output look like this in enkel0:\n{SAMPLE}"
        )),
    )
}

/// Where Python's `//` has made a comment of the rest of a line, says that, and not what is missing.
pub fn name_division(diagnostic: &mut Diagnostic, trials: &Trials) {
    let (Some(reading), Some(at)) = (&trials.reading, diagnostic.span) else { return };
    let next = reading.divisions.get(reading.divisions.partition_point(|it| it.start < at.end));
    let is_next = |sign: &&Span| {
        trials.source.slice(Span { start: at.end, end: sign.start }).trim().is_empty()
    };
    let Some(&sign) = next.filter(|_| at.start == at.end).filter(is_next) else { return };
    *diagnostic =
        Diagnostic::error("E0121", "`//` starts a comment in enkel0, and does not divide")
            .in_source(trials.source)
            .at(sign)
            .with_label("the rest of the line is a comment")
            .with_help("division is `/`, which gives a whole number and rounds toward zero");
}
