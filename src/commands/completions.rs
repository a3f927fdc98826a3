//! `enkel completions`, which writes a shell's script for all three commands.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Enkel, Enkelc, Enkelvm};
use crate::failure::Result;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  source <(enkel completions bash)    in ~/.bashrc
  source <(enkel completions zsh)     in ~/.zshrc, after compinit
  enkel completions fish | source     in ~/.config/fish/config.fish";

/// Print a script that lets a shell complete enkel, enkelc and enkelvm
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub(crate) fn execute(self) -> Result {
        let mut scripts = String::new();
        for mut command in [Enkel::command(), Enkelc::command(), Enkelvm::command()] {
            let (name, mut script) = (command.get_name().to_owned(), Vec::new());
            clap_complete::generate(self.shell, &mut command, name, &mut script);
            // PowerShell takes `using` only at the very top.
            let is_first = scripts.is_empty();
            let script = String::from_utf8_lossy(&script);
            let lines = script.split_inclusive('\n');
            scripts.extend(lines.filter(|line| is_first || !line.starts_with("using namespace")));
        }
        output::print(scripts.as_bytes())
    }
}
