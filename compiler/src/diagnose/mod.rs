//! Diagnostics: the wording of what the stages found wrong, and the checks that only give advice.
//!
//! | Module | Words or finds |
//! | --- | --- |
//! | [`lexical`] | faulty literals and comments |
//! | [`mending`] | the edits that mend mistakes, by trying each |
//! | [`recovery`] | syntax errors, by repairing the tokens |
//! | [`semantic`] | misused names |
//! | [`strict`] | extensions of the published language |
//! | [`warnings`] | what is allowed, but probably not meant |

mod fixes;
mod lexical;
mod mending;
mod recovery;
mod report;
mod semantic;
mod strict;
mod warnings;

use enkel_source::{Diagnostic, Source};

pub use self::mending::{Fixed, fix};
use self::recovery::Doubts;
use self::report::Report;
pub use self::warnings::guesses;
use crate::ast::Tree;
use crate::lexer::{LexicalError, lex};
use crate::parser::{SyntaxErrors, parse};
use crate::resolver::{SemanticError, Unit, resolve};
use crate::{Options, library};

/// What the lexer, the parser and the resolver found wrong with one file.
pub struct Errors {
    pub lexical: Vec<LexicalError>,
    pub syntax: Option<SyntaxErrors>,
    pub semantic: Vec<SemanticError>,
}

/// Words the errors of `unit`. It comes back as it was, unless it has syntax errors: it then holds
/// what its author probably meant.
pub fn find_errors(mut unit: Unit, errors: Errors, is_strict: bool) -> (Unit, Report) {
    let Errors { lexical, syntax, mut semantic } = errors;
    let mut report = report_on_tokens(&unit.source, &lexical);
    let mut doubts = Doubts::default();
    if let Some(syntax) = syntax {
        // What the resolver made of the broken tree is worth nothing.
        drop((unit.resolution, semantic));
        (unit.tree, doubts) = recovery::recover(unit.tree, syntax, &lexical, &mut report);
        (unit.resolution, semantic) = resolve(&unit.tree, &library::find_offered);
    }
    let is_well_formed = !report.has_errors();
    semantic::report(&semantic, &unit, &doubts, &mut report);
    if is_strict && is_well_formed {
        strict::check(&unit, &mut report);
    }
    (unit, report)
}

/// Adds the warnings, unless errors were `found`, and tries the edits that the messages carry.
pub fn finish_report(unit: &Unit, found: Report, options: &Options) -> Report {
    let mut report = Report::new(&unit.source);
    for diagnostic in mending::check_edits(&unit.source, warned(unit, found), options.strict) {
        report.add(diagnostic);
    }
    if options.guess && !report.has_errors() {
        guesses(unit).into_iter().for_each(|warning| report.add(warning));
    }
    report
}

fn warned(unit: &Unit, mut report: Report) -> Report {
    if !report.has_errors() {
        warnings::check(unit, &mut report);
    }
    report
}

/// The front end alone, for those who need no code.
pub fn resolved(source: &Source) -> (Unit, Vec<Diagnostic>) {
    let (unit, errors) = front_end(source);
    let (unit, found) = find_errors(unit, errors, false);
    let report = finish_report(&unit, found, &Options::default());
    (unit, report.finish())
}

/// The lexer and the parser alone, with their errors.
pub fn parsed(source: &Source) -> (Tree, Vec<Diagnostic>) {
    let (tokens, lexical) = lex(source);
    let (tree, syntax) = parse(tokens);
    if lexical.is_empty() && syntax.is_none() {
        return (tree, Vec::new());
    }
    let (unit, mut errors) = resolved(source);
    errors.retain(|error| error.code.starts_with("E01"));
    (unit.tree, errors)
}

/// What there is to say about a text that an edit has made.
fn unchecked(source: &Source, is_strict: bool) -> Report {
    let (unit, errors) = front_end(source);
    let (unit, found) = find_errors(unit, errors, is_strict);
    warned(&unit, found)
}

fn front_end(source: &Source) -> (Unit, Errors) {
    let (tokens, lexical) = lex(source);
    let (tree, syntax) = parse(tokens);
    let (resolution, semantic) = resolve(&tree, &library::find_offered);
    (Unit { source: source.clone(), tree, resolution }, Errors { lexical, syntax, semantic })
}

fn report_on_tokens(source: &Source, errors: &[LexicalError]) -> Report {
    let mut report = Report::new(source);
    errors.iter().for_each(|error| report.add(lexical::describe(error, source)));
    report
}
