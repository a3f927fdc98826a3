//! Runs the built commands as a user would.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;
use std::{env, fmt, fs};

use tempfile::TempDir;
use walkdir::WalkDir;

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every file with this extension in or below `folder`, in order, leaving out what builds make.
pub fn project_files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_string_lossy();
        if path.is_dir() && !name.starts_with('.') && name != "target" && name != "node_modules" {
            files.extend(project_files(&path, extension));
        } else if path.extension().is_some_and(|found| found == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}

/// Runs `enkel test` in the repository, and gives the number of cases, which must all pass.
#[track_caller]
pub fn passing_cases(arguments: &str) -> usize {
    let mut command = Folder::new().command(&format!("enkel test {arguments} --timeout 120"));
    let ran = Ran::from(command.current_dir(repository()).output().unwrap());
    let counts = ran.stdout.lines().last().and_then(|it| it.strip_suffix(" passed, 0 failed"));
    let count = counts.and_then(|it| it.parse().ok());
    count.filter(|_| ran.stderr.is_empty()).unwrap_or_else(|| panic!("{arguments}:\n{ran}"))
}

/// A scratch folder to put files in and run commands in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    /// A new folder with one file in it.
    pub fn with(name: &str, content: impl AsRef<[u8]>) -> Folder {
        let folder = Folder::new();
        folder.write(name, content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Copies a file or a folder of the repository to the same place here.
    #[cfg_attr(windows, expect(dead_code, reason = "only the tests of the docs use it"))]
    pub fn copy(&self, name: &str) {
        for entry in WalkDir::new(repository().join(name)) {
            let path = entry.unwrap().into_path();
            if path.is_file() {
                let name = path.strip_prefix(repository()).unwrap();
                self.write(name.to_str().unwrap(), fs::read(&path).unwrap());
            }
        }
    }

    /// A command line such as `enkelc 'a b.e0' -O`, ready to start here.
    pub fn command(&self, line: &str) -> Command {
        let mut words = shlex::split(line).unwrap().into_iter();
        let mut command = Command::new(match words.next().as_deref() {
            Some("enkel") => env!("CARGO_BIN_EXE_enkel"),
            Some("enkelc") => env!("CARGO_BIN_EXE_enkelc"),
            Some("enkelvm") => env!("CARGO_BIN_EXE_enkelvm"),
            _ => panic!("not one of our commands: {line}"),
        });
        self.prepare(command.args(words));
        command
    }

    /// Makes `command` start here, and find the built commands by name.
    pub fn prepare(&self, command: &mut Command) {
        let built = Path::new(env!("CARGO_BIN_EXE_enkel")).parent().unwrap();
        // Under Wine the path has no drive yet, and the scratch folder is on another.
        let built = std::path::absolute(built).unwrap();
        let others = env::var_os("PATH").unwrap_or_default();
        let search = env::join_paths([built].into_iter().chain(env::split_paths(&others)));
        command.current_dir(self.0.path()).env("PATH", search.unwrap());
    }

    /// Runs a command line with no input.
    pub fn run(&self, line: &str) -> Ran {
        self.feed(line, "")
    }

    /// Runs a command line with `input` on standard input.
    pub fn feed(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        let mut command = assert_cmd::Command::from_std(self.command(line));
        command.write_stdin(input.as_ref()).timeout(Duration::from_secs(120));
        Ran::from(command.output().unwrap())
    }

    /// Each command line with what it printed and its status, for a snapshot.
    pub fn transcript(&self, lines: &[&str]) -> String {
        lines.iter().map(|line| format!("$ {line}\n{}\n", self.run(line))).collect()
    }
}

/// How a command ended.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    /// -1 if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// The output of a command that must have succeeded without a message.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    /// Asserts that the command ended with `status`, and with a message that holds `words`.
    #[track_caller]
    pub fn fails(&self, status: i32, words: &str) {
        assert!(self.status == status && self.stderr.contains(words), "no `{words}` in:\n{self}");
    }
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let status = output.status.code().unwrap_or(-1);
        Ran { status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl fmt::Display for Ran {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}{}[status {}]", self.stdout, self.stderr, self.status)
    }
}
