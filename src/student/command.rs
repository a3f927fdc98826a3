//! A command line with placeholders. No shell reads it, so a file's name is always one argument.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// A placeholder with its braces, and the file that it stands for.
pub(crate) type Placeholder<'a> = (&'a str, &'a Path);

/// The words of a command, of which there is at least one.
#[derive(Clone)]
pub(crate) struct CommandLine(Vec<String>);

impl CommandLine {
    pub(crate) fn parse(command: &str) -> Result<CommandLine, &'static str> {
        match split(command) {
            None => Err("a quote is never closed"),
            Some(words) if words.is_empty() => Err("the command is empty"),
            Some(words) => Ok(CommandLine(words)),
        }
    }

    pub(crate) fn program(&self) -> &str {
        &self.0[0]
    }

    /// The same arguments, for another program.
    pub(crate) fn with_program(&self, program: &str) -> CommandLine {
        CommandLine([&[program.to_owned()], &self.0[1..]].concat())
    }

    pub(crate) fn has(&self, placeholder: &str) -> bool {
        self.0.iter().any(|word| word.contains(placeholder))
    }

    /// The files that the command names, such as the compiler's script, each by its canonical path.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let paths = self.0.iter().filter_map(|word| Path::new(word).canonicalize().ok());
        paths.filter(|path| path.is_file()).collect()
    }

    /// Its words, with a file in place of each placeholder.
    pub(crate) fn words(&self, placeholders: &[Placeholder]) -> Vec<OsString> {
        self.0.iter().map(|word| filled(word, placeholders)).collect()
    }
}

/// The words of `command`, as a Unix shell finds them. On Windows a backslash escapes nothing.
fn split(command: &str) -> Option<Vec<String>> {
    if !cfg!(windows) {
        return shlex::split(command);
    }
    // No argument can hold a NUL, so it can stand in for the backslash meanwhile.
    let words = shlex::split(&command.replace('\\', "\0"))?;
    Some(words.iter().map(|word| word.replace('\0', "\\")).collect())
}

/// `word` with its placeholders filled in. Braces in a file's own name stay as they are.
pub(super) fn filled(word: &str, placeholders: &[Placeholder]) -> OsString {
    let Some(((placeholder, file), others)) = placeholders.split_first() else {
        return word.into();
    };
    let looks_like_flag = word.starts_with(placeholder) && file.to_string_lossy().starts_with('-');
    let file = Path::new(if looks_like_flag { "." } else { "" }).join(file);
    let parts = Vec::from_iter(word.split(placeholder).map(|part| filled(part, others)));
    parts.join(file.as_os_str())
}
