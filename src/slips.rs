//! Slips on the command line: the habits of other compilers, and one command taken for another.

use std::env;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, CommandFactory};
use enkel_loader::Kind;
use enkel_source::Diagnostic;
use enkel_source::words::nearest;

use crate::commands::{Enkel, Enkelc, Enkelvm};
use crate::failure::Failure;

const USE_O: &str = "to optimise, use `-O` alone, with a capital letter; it has no levels";

/// A better answer than `error`, which `command` gave, if the slip is a known one.
pub(crate) fn explain(error: &clap::Error, command: &Command) -> Option<Failure> {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand) {
        // `enkel course` has commands of its own.
        return unknown_command(word).filter(|_| words().all(|word| word != "course"));
    }
    match (error.kind(), error.get(ContextKind::InvalidArg)?) {
        (ErrorKind::UnknownArgument, ContextValue::String(word)) => misspelt_flag(word)
            .or_else(|| flag_of_another(word))
            .or_else(|| second_file(word).filter(|_| command.get_name() == "enkelc")),
        _ => None,
    }
}

/// The warning for `-optimise` and the like, which `enkelc` reads as `-o` and this `output`.
pub(crate) fn joined_output(output: &Path) -> Option<Diagnostic> {
    let (name, word) = (output.to_str()?, format!("-o{}", output.display()));
    let help = match words().find(|given| *given == word)? {
        given if asks_to_optimise(&given) => USE_O,
        given if "-output".starts_with(&given) => "put a space between `-o` and the file's name",
        _ => return None,
    };
    let message = format!("`{word}` means `-o {name}`, so it writes a file called `{name}`");
    Some(Diagnostic::warning("W0016", message).with_help(help))
}

/// The arguments that may be flags.
fn words() -> impl Iterator<Item = String> {
    let words = env::args_os().skip(1).take_while(|word| word != "--");
    words.map(|word| word.to_string_lossy().into_owned())
}

fn unknown_command(word: &str) -> Option<Failure> {
    if Kind::by_extension(Path::new(word)).is_some() {
        let help = format!("to run it, use `enkel run {word}`");
        return Some(Failure::usage(format!("`{word}` is a program, not a command"), help));
    }
    let help = match word {
        "compile" | "build" | "make" | "assemble" | "asm" => {
            "`enkelc FILE` compiles a program; `enkel run FILE` compiles and runs it"
        }
        "disassemble" => "`enkelc FILE --emit asm` shows the instructions",
        "exec" | "execute" | "start" | "vm" => "`enkel run FILE` runs a program",
        "format" => "`enkel fmt FILE` formats a program",
        _ => return None,
    };
    Some(Failure::usage(format!("`enkel` has no command `{word}`"), help))
}

/// `-O2`, `--optimize` and `-trace`. Of a word with one dash, clap names only the `refused` letter.
fn misspelt_flag(refused: &str) -> Option<Failure> {
    let is_cause = |word: &String| match refused.strip_prefix('-') {
        Some(letter) if !letter.starts_with('-') => {
            word.starts_with('-') && !word.starts_with("--") && word.contains(letter)
        }
        _ => word.split('=').next() == Some(refused),
    };
    words().filter(is_cause).find_map(|word| {
        let long = format!("-{}", word.split('=').next()?);
        let help = if asks_to_optimise(&word) {
            USE_O.to_owned()
        } else if long.starts_with("--") && !owners(&long).is_empty() {
            format!("a long flag has two dashes: `{long}`")
        } else {
            return None;
        };
        Some(Failure::usage(format!("there is no flag `{word}`"), help))
    })
}

fn asks_to_optimise(word: &str) -> bool {
    let Some(name) = word.strip_prefix("--").or(word.strip_prefix('-')) else { return false };
    let name = name.split('=').next().unwrap_or_default().to_lowercase();
    name.strip_prefix('o').is_some_and(is_level)
        || word.starts_with("-O=")
        || matches!(name.as_str(), "opt" | "opt-level")
        || nearest(&name, ["optimise", "optimisation"]).is_some()
}

fn is_level(word: &str) -> bool {
    matches!(word, "0" | "1" | "2" | "3" | "s" | "fast")
}

fn flag_of_another(flag: &str) -> Option<Failure> {
    let owners = Some(owners(flag)).filter(|owners| !owners.is_empty())?;
    let help = format!("it is a flag of {}", owners.join(" and of "));
    Some(Failure::usage(format!("this command does not take `{flag}`"), help))
}

/// Which of the commands that compile or run take `flag`.
fn owners(flag: &str) -> Vec<&'static str> {
    let run = Enkel::command().find_subcommand("run").cloned().unwrap_or_default();
    let commands =
        [("`enkelc`", Enkelc::command()), ("`enkel run`", run), ("`enkelvm`", Enkelvm::command())];
    let takes_it = |command: &Command| {
        command.get_arguments().any(|argument| {
            argument.get_long().is_some_and(|long| flag == format!("--{long}"))
                || argument.get_short().is_some_and(|short| flag == format!("-{short}"))
        })
    };
    commands.iter().filter(|(_, command)| takes_it(command)).map(|&(name, _)| name).collect()
}

fn second_file(word: &str) -> Option<Failure> {
    let help = match Kind::by_extension(Path::new(word)) {
        _ if word.starts_with('-') => return None,
        _ if words().zip(words().skip(1)).any(|pair| pair.0 == "-O" && is_level(&pair.1)) => USE_O,
        Some(Kind::Source) => "run it once for each program",
        _ => "the name of the output comes after `-o`",
    };
    Some(Failure::usage(format!("`enkelc` takes one file, and `{word}` is a second"), help))
}
