//! The enkel0 compiler: source text in, a bytecode [`Program`] and diagnostics out.
//!
//! ```
//! use enkel_compiler::{Options, compile};
//! use enkel_source::Source;
//!
//! let compilation = compile(&Source::new("seven.e0", "print 7."), &Options::default());
//! let program = compilation.program.expect("nothing is wrong with it");
//! let code: Vec<String> = program.instructions().map(|(_, it)| it.to_string()).collect();
//! assert_eq!(code, ["SET 7", "PRINT", "HALT"]);
//! ```

pub mod analysis;
mod ast;
mod code;
mod fixes;
mod generator;
mod lexer;
mod library;
mod linker;
mod optimiser;
mod parser;
mod recovery;
mod report;
mod resolver;
mod show;
mod similar;
mod strict;
mod targets;
mod visit;
mod warnings;

use enkel_bytecode::Program;
use enkel_source::{Diagnostic, Source};

use crate::ast::Tree;
use crate::generator::generate;
use crate::linker::link;
use crate::optimiser::optimise;
use crate::report::Report;
use crate::resolver::Resolution;
pub use crate::show::{show_tokens, show_tree};
pub use crate::targets::{Part, Target, Translation, translate};

/// How to compile. The default is the plain textbook translation of the whole language.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Refuse whatever the published language and its original compiler lack.
    pub strict: bool,
    /// Make an index outside a named array a run-time error.
    pub check_bounds: bool,
    /// Run the optimiser.
    pub optimise: bool,
    /// Say in [`Compilation::passes`] what the optimiser changed.
    pub show_passes: bool,
}

/// What came of compiling.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// The program, unless there were errors.
    pub program: Option<Program>,
    /// The errors, or else the warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// What each pass of the optimiser changed, as text, if the options ask for it.
    pub passes: Option<String>,
}

/// Compiles an enkel0 program, with the library procedures that it needs.
pub fn compile(source: &Source, options: &Options) -> Compilation {
    let mut report = Report::new(source);
    let unit = analyse(source, options, &mut report);
    if report.has_errors() {
        return Compilation { program: None, diagnostics: report.finish(), passes: None };
    }

    let mut changes = options.show_passes.then(Vec::new);
    let code = generate(unit, options.check_bounds);
    let code = if options.optimise { optimise(code, &mut changes) } else { code };
    let program = link(code).map_err(|invalid| report.add(*invalid.diagnostic)).ok();

    let passes = changes.zip(program.as_ref());
    let passes = passes.map(|(changes, program)| show::show_passes(&changes, program.debug()));
    Compilation { program, diagnostics: report.finish(), passes }
}

/// One file, understood as far as its mistakes allow.
struct Unit {
    source: Source,
    tree: Tree,
    resolution: Resolution,
}

/// The front end: from text to a tree whose names have meanings.
fn analyse(source: &Source, options: &Options, report: &mut Report) -> Unit {
    let tokens = lexer::lex(source, report);
    let tree = recovery::parse(source, tokens, report);
    let is_well_formed = !report.has_errors();
    let resolution = resolver::resolve(&tree, &library::find_offered, report);
    let unit = Unit { source: source.clone(), tree, resolution };
    if options.strict && is_well_formed {
        strict::check(&unit, report);
    }
    if !report.has_errors() {
        warnings::check(&unit, report);
    }
    unit
}
