//! `enkel lsp`: joins the language server to standard input and output.

mod library;
mod watch;

use std::io::{self, IsTerminal};

use clap::Args;
use enkel_editor::{Ending, Host};

use crate::failure::{Failure, Result, Status};
use crate::report::tell;

const SET_UP: &str = "\
An editor starts this command, and speaks the Language Server Protocol with it.
docs/editors.md has the set-up for Neovim, Helix and VS Code.";

/// Start the language server, for an editor
#[derive(Args)]
#[command(after_help = SET_UP)]
pub(crate) struct Lsp {
    /// Use standard input and output, as it does anyway; some editors pass this
    #[arg(long)]
    stdio: bool,

    /// End when this process does; some editors pass their own
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process: Option<u32>,
}

impl Lsp {
    pub(crate) fn execute(self) -> Result {
        if io::stdin().is_terminal() {
            tell(&format!("{SET_UP}\nPress Ctrl-C to stop it.\n"));
        }
        if let Some(process) = self.client_process {
            watch::end_with(process);
        }
        match enkel_editor::serve_on(&ThisMachine, io::stdin().lock(), io::stdout().lock()) {
            Ok(Ending::Abrupt) => Err(Failure { status: Status::Refused, diagnostics: Vec::new() }),
            Ok(_) => Ok(()),
            Err(error) => Err(Failure::of_program_io(&error)),
        }
    }
}

struct ThisMachine;

impl Host for ThisMachine {
    fn library_file(&self, name: &str, text: &str) -> io::Result<Option<String>> {
        library::copy(name, text).map(Some)
    }

    fn end_with(&self, process: u32) {
        watch::end_with(process);
    }
}
