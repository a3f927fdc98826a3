//! The reporter, which writes diagnostics to standard error in the format that the user chose.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use clap::{Args, ColorChoice, ValueEnum};
use enkel_source::{Diagnostic, Format, render};

use crate::failure::{Failure, Result};

// The flags that every command takes. A doc comment here would become each command's description.
#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Messages", next_display_order = 100)]
pub(crate) struct Reporter {
    /// How errors and warnings are written
    #[arg(long, global = true, value_name = "FORMAT", default_value = "rich")]
    error_format: ErrorFormat,

    /// When to use colour; `auto` does on a terminal, unless NO_COLOR is set
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub(crate) color: ColorChoice,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum ErrorFormat {
    /// The source in a frame, with arrows
    #[default]
    Rich,
    /// The source with carets, drawn in ASCII
    Plain,
    /// One line each
    Short,
    /// One JSON object a line
    Json,
}

impl Reporter {
    /// Whether to write colours to `stream`.
    pub(crate) fn colours(self, stream: &impl IsTerminal) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                stream.is_terminal()
                    && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
            }
        }
    }

    /// Whether each message takes one line, as a program that reads them expects.
    pub(crate) fn is_one_line(self) -> bool {
        matches!(self.error_format, ErrorFormat::Short | ErrorFormat::Json)
    }

    pub(crate) fn report(self, diagnostics: &[Diagnostic]) {
        let format = match self.error_format {
            ErrorFormat::Rich => Format::Rich,
            ErrorFormat::Plain => Format::Plain,
            ErrorFormat::Short => Format::Short,
            ErrorFormat::Json => Format::Json,
        };
        if !diagnostics.is_empty() {
            tell(&render(diagnostics, format, self.colours(&io::stderr())));
        }
    }

    /// Reports how a command ended, and gives its exit status.
    pub(crate) fn conclude(self, result: Result) -> ExitCode {
        let Err(Failure { status, diagnostics }) = result else { return ExitCode::SUCCESS };
        self.report(&diagnostics);
        let in_program = diagnostics.iter().find(|one| one.is_error() && one.span.is_some());
        if let (ErrorFormat::Rich, Some(Diagnostic { code, .. })) = (self.error_format, in_program)
        {
            tell(&format!("\nFor a short lesson, run `enkel explain {code}`.\n"));
        }
        ExitCode::from(status as u8)
    }
}

/// Writes to standard error. If that fails there is nowhere left to say so; `eprint!` would panic.
pub(crate) fn tell(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
