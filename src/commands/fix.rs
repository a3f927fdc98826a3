//! `enkel fix`, which mends the errors in enkel0 files that can be mended in only one way.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use enkel_compiler::analysis::Analysis;
use enkel_compiler::{Fixed, fix};
use enkel_source::words::counted;
use enkel_source::{Diagnostic, Source, printable};
use similar::TextDiff;

use crate::failure::{Failure, Result};
use crate::input::is_dash;
use crate::output;
use crate::report::{Reporter, tell};
use crate::rewrite::{self, encode};

const EXAMPLES: &str = "\
Examples:
  enkel fix hello.e0           mend one file in place
  enkel fix --diff hello.e0    show what would change, and write nothing
  enkel fix - < gcd.pl0        convert a PL/0 program, and print the result

It knows the habits of Python, C, Java, Pascal and PL/0. What could mean two things is reported and
left as it is, and so is a program that compiles. The status is 0 if all the files now compile.";

/// How many of the mended errors of one file are listed.
const MOST_LISTED: usize = 50;
/// After this long, a diff may show more lines than have changed.
const DIFF_TIME: Duration = Duration::from_millis(500);

/// Mend slips, and the habits of other languages
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Fix {
    /// Files, or folders to search for .e0 and .p files; `-` filters standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Print the changes as a unified diff, and write nothing
    #[arg(long)]
    diff: bool,
}

impl Fix {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        rewrite::for_each(&self.paths, reporter, |path| self.fix(path, reporter))
    }

    fn fix(&self, path: &Path, reporter: Reporter) -> Result {
        let input = rewrite::read(path, "enkel fix")?;
        let source = input.text()?;
        let Fixed { text, mended, remaining } = fix(&source);
        if self.diff {
            output::print_verdict(&diff(&source, &text))?;
        } else if is_dash(path) || !path.is_file() {
            output::print(&encode(&input, &source, &text)?)?;
        } else if !mended.is_empty() {
            output::write(path, &encode(&input, &source, &text)?)?;
        }
        if !self.diff && !reporter.is_one_line() {
            tell(&list(&mended));
        }
        if remaining.iter().any(Diagnostic::is_error) {
            return Err(Failure::from(remaining));
        }
        reporter
            .report(Analysis::new(&Source::new(source.name(), text)).with_guesses().diagnostics());
        Ok(())
    }
}

fn diff(old: &Source, new: &str) -> String {
    let lines = TextDiff::configure().timeout(DIFF_TIME).diff_lines(old.text(), new);
    lines.unified_diff().header(old.name(), old.name()).to_string()
}

/// A line for each error that was mended.
fn list(mended: &[Diagnostic]) -> String {
    let line = |error: &Diagnostic| {
        let (source, span) = error.source.as_ref().zip(error.span)?;
        let line =
            format!("{}:{}: mended: {}", source.name(), source.line_of(span.start), error.message);
        Some(format!("{}\n", printable(&line)))
    };
    let more = mended.len().checked_sub(MOST_LISTED).filter(|&more| more > 0);
    let more = more.map(|more| format!("and {}\n", counted(more, "more error")));
    mended.iter().take(MOST_LISTED).filter_map(line).chain(more).collect()
}
