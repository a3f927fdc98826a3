//! The enkel0 compiler, which turns source text into a bytecode [`Program`]. Start at [`compile`].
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

// The compiler proper: the six stages, and what they hand to each other.
mod ast;
mod code;
mod generator;
mod lexer;
mod library;
mod linker;
mod optimiser;
mod parser;
mod resolver;
mod visit;

// What stands around it. None of the above uses these.
mod backends;
mod diagnose;
mod foreign;
mod ide;
mod join;
mod show;

use enkel_bytecode::Program;
use enkel_source::{Diagnostic, Source};

pub use crate::backends::{Part, Target, Translation, translate};
use crate::diagnose::{Errors, find_errors, finish_report};
#[doc(hidden)]
pub use crate::diagnose::{Fixed, fix};
use crate::generator::generate;
pub use crate::ide::analysis;
#[doc(hidden)]
pub use crate::join::Join;
use crate::join::both;
use crate::lexer::lex;
use crate::linker::link;
use crate::optimiser::optimise;
use crate::parser::parse;
use crate::resolver::{Unit, resolve};
#[doc(hidden)]
pub use crate::show::{ChangedLine, ShownChange, tokens_json, tree_json};
use crate::show::{show_passes, shown_changes};
pub use crate::show::{show_tokens, show_tree};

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
    /// Also give the warnings that guess at what was meant, from W0411 on, as the commands do.
    pub guess: bool,
    /// How to look for warnings while the code is made. It changes nothing but the time.
    #[doc(hidden)]
    pub join: Option<Join>,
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
    /// The same, as data.
    #[doc(hidden)]
    pub changes: Vec<ShownChange>,
}

impl Compilation {
    fn refused(diagnostics: Vec<Diagnostic>) -> Compilation {
        Compilation { program: None, diagnostics, passes: None, changes: Vec::new() }
    }
}

/// Compiles an enkel0 program, with the library procedures that it needs.
pub fn compile(source: &Source, options: &Options) -> Compilation {
    // The front end. No stage stops at a mistake: it hands over the facts, for `diagnose` to word.
    let (tokens, lexical) = lex(source);
    let (tree, syntax) = parse(tokens);
    let (resolution, semantic) = resolve(&tree, &library::find_offered);

    let unit = Unit { source: source.clone(), tree, resolution };
    let (unit, found) = find_errors(unit, Errors { lexical, syntax, semantic }, options.strict);
    if found.has_errors() {
        return Compilation::refused(finish_report(&unit, found, options).finish());
    }

    // The back end. Like the search for warnings, it only reads the tree, so neither has to wait.
    let mut changes = options.show_passes.then(Vec::new);
    let back_end = || {
        let code = generate(&unit, options.check_bounds);
        let code = if options.optimise { optimise(code, &mut changes) } else { code };
        link(code)
    };
    let warnings = || finish_report(&unit, found, options);
    let (mut report, linked) = both(options.join, warnings, back_end);

    match linked {
        _ if report.has_errors() => {}
        Ok(program) => {
            let changes = shown_changes(&changes.unwrap_or_default(), program.debug());
            let passes = options.show_passes.then(|| show_passes(&changes));
            let diagnostics = report.finish();
            return Compilation { program: Some(program), diagnostics, passes, changes };
        }
        Err(invalid) => report.add(*invalid.diagnostic),
    }
    Compilation::refused(report.finish())
}
