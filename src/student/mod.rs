//! A student's own compiler, run as a command on one source file.

mod command;
mod flags;
pub(crate) mod messages;
mod mirror;
mod outcome;
pub(crate) mod process;

use std::fs::File;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, io};

use regex_lite::Regex;

pub(crate) use self::command::{CommandLine, Placeholder};
pub(crate) use self::flags::{CompilerFlags, mebibytes, seconds};
use self::outcome::Said;
pub(crate) use self::outcome::{Compiled, Ending};
use self::process::Bounds;
use crate::input;

/// The name that messages give to what it wrote.
const CODE_NAME: &str = "<compiler output>";

#[derive(Clone)]
pub(crate) struct Compiler {
    pub(crate) command: CommandLine,
    /// The pattern for the file that it writes, if it chooses the name itself.
    pub(crate) output: Option<String>,
    /// What a proper refusal says.
    pub(crate) refusal: Option<Regex>,
    pub(crate) bounds: Bounds,
    /// Where it runs, if not in the current folder.
    pub(crate) folder: Option<PathBuf>,
    /// Where each run gets its scratch folder.
    pub(crate) scratch: PathBuf,
}

impl Compiler {
    /// Whether its code is in a file, so that standard output has only messages.
    fn writes_file(&self) -> bool {
        self.output.is_some() || self.command.has("{out}")
    }

    /// Compiles `source`. Its command may have `more` placeholders than `{}` and `{out}`.
    ///
    /// An error means that it cannot be started at all.
    pub(crate) fn run(&self, source: &Path, more: &[Placeholder]) -> io::Result<Compiled> {
        let file = match File::open(source) {
            Ok(file) => file,
            Err(error) => {
                return Ok(Compiled::failed(format!("could not be given the file: {error}")));
            }
        };
        let scratch =
            tempfile::Builder::new().prefix("enkel-").tempdir_in(path::absolute(&self.scratch)?)?;
        let [stdout, stderr, out] = ["stdout", "stderr", "code"].map(|it| scratch.path().join(it));
        let placeholders = [&[("{}", source), ("{out}", &out)], more].concat();
        let mut words = self.command.words(&placeholders);

        let mut folder = env::current_dir()?.join(self.folder.as_deref().unwrap_or("".as_ref()));
        let mut outputs = Vec::from_iter(self.command.has("{out}").then(|| out.clone()));
        let mut copy = None;
        if let Some(pattern) = &self.output {
            let names = [("{stem}", source.file_stem()), ("{}", source.file_name())];
            let names = names.map(|(mark, name)| (mark, Path::new(name.unwrap_or_default())));
            let output = PathBuf::from(command::filled(pattern, &names));
            let moved =
                mirror::build(&scratch.path().join("copy"), &folder, &mut words, source, &output)?;
            (folder, outputs) = (moved.folder.clone(), moved.outputs.clone());
            copy = Some(moved);
        }

        // Systems differ on the folder from which a program's own relative path counts.
        let is_path = Path::new(&words[0]).parent().is_some_and(|parent| parent != Path::new(""));
        let mut command =
            Command::new(if is_path { folder.join(&words[0]) } else { words[0].clone().into() });
        let has_file =
            placeholders.iter().any(|&(mark, _)| mark != "{out}" && self.command.has(mark));
        command
            .args(&words[1..])
            .current_dir(&folder)
            .env_remove(crate::grader::WORKER_VARIABLE)
            .stdin(if has_file { Stdio::null() } else { file.into() })
            .stdout(File::create(&stdout)?)
            .stderr(File::create(&stderr)?);
        let watched =
            Vec::from_iter([&stdout, &stderr].into_iter().chain(&outputs).map(PathBuf::as_path));
        let start = stdout.metadata()?.modified()?;
        let exit = process::run(command, self.bounds, &watched)?;

        let writes_file = self.writes_file();
        let written =
            if writes_file { outputs.iter().find(|it| it.is_file()) } else { Some(&stdout) };
        let code =
            written.and_then(|file| input::read(file).ok()).map(|code| code.bytes().to_vec());
        let no_code = match (copy, written) {
            (Some(moved), None) => moved.complaint(start),
            _ if writes_file => "wrote no code to its file".to_owned(),
            _ => "wrote no code: it printed nothing".to_owned(),
        };
        let (stdout, stderr) = (messages::read(&stdout), messages::read(&stderr));
        let said = Said { stdout, stderr, no_code };
        Ok(Compiled::of(exit, code.unwrap_or_default(), &said, self))
    }
}
