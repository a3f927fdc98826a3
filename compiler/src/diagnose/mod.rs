//! Diagnostics: the wording of what the stages found wrong, and the checks that only give advice.
//!
//! | Module | Words or finds |
//! | --- | --- |
//! | [`lexical`] | faulty literals and comments |
//! | [`recovery`] | syntax errors, by repairing the tokens |
//! | [`semantic`] | misused names |
//! | [`strict`] | extensions of the published language |
//! | [`warnings`] | what is allowed, but probably not meant |

mod fixes;
mod lexical;
mod recovery;
mod report;
mod semantic;
mod strict;
mod warnings;

use enkel_source::{Diagnostic, Source};

use self::recovery::Doubts;
use self::report::Report;
pub use self::warnings::guesses;
use crate::ast::Tree;
use crate::lexer::{LexicalError, lex};
use crate::library;
use crate::parser::{SyntaxErrors, parse};
use crate::resolver::{SemanticError, Unit, resolve};

/// What the lexer, the parser and the resolver found wrong with one file.
pub struct Errors {
    pub lexical: Vec<LexicalError>,
    pub syntax: Option<SyntaxErrors>,
    pub semantic: Vec<SemanticError>,
}

/// Says all that there is to say about `unit`. It comes back as it was, unless it has syntax
/// errors: it then holds what its author probably meant.
pub fn diagnose(mut unit: Unit, errors: Errors, is_strict: bool) -> (Unit, Report) {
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
    if !report.has_errors() {
        warnings::check(&unit, &mut report);
    }
    (unit, report)
}

/// The front end alone, for those who need no code.
pub fn resolved(source: &Source) -> (Unit, Vec<Diagnostic>) {
    let (tokens, lexical) = lex(source);
    let (tree, syntax) = parse(tokens);
    let (resolution, semantic) = resolve(&tree, &library::find_offered);
    let unit = Unit { source: source.clone(), tree, resolution };
    let (unit, report) = diagnose(unit, Errors { lexical, syntax, semantic }, false);
    (unit, report.finish())
}

/// The lexer and the parser alone, with their errors.
pub fn parsed(source: &Source) -> (Tree, Vec<Diagnostic>) {
    let (tokens, lexical) = lex(source);
    let (mut tree, syntax) = parse(tokens);
    let mut report = report_on_tokens(source, &lexical);
    if let Some(syntax) = syntax {
        (tree, _) = recovery::recover(tree, syntax, &lexical, &mut report);
    }
    (tree, report.finish())
}

fn report_on_tokens(source: &Source, errors: &[LexicalError]) -> Report {
    let mut report = Report::new(source);
    errors.iter().for_each(|error| report.add(lexical::describe(error, source)));
    report
}
