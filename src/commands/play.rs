//! `enkel play`, which opens the playground in a browser.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, thread};

use clap::Args;
use enkel_loader::{Input, Kind, MachineName};
use enkel_playground::{Document, Server};
use enkel_source::Diagnostic;

use crate::failure::{Failure, Result, Status, cause};
use crate::flags::{CompileFlags, MachineFlags, machine_parser};
use crate::input::{self, is_dash};
use crate::output;
use crate::report::tell;
use crate::student::CompilerFlags;

const USAGE: &str = "\
Examples:
  enkel play                          start with an example
  enkel play sort.e0                  start with this program
  enkel play a.pas --compiler ./mine  start with the code that your own compiler makes
  enkel play --port 9000 --no-open    only print the address

BROWSER names the browser, if it is not to be the system's. Ctrl+C stops the server.";

/// A browser keeps a page's work by its port, so the playground returns to the same one if it can.
const USUAL_PORT: u16 = 8350;

macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../../examples/", $path)))),*]
    };
}

/// The menu of examples, from the simple to the long. A new user sees the first.
const EXAMPLES: &[(&str, &str)] = embed![
    "factorial.e0",
    "hello.e0",
    "fizzbuzz.e0",
    "hanoi.e0",
    "primes.e0",
    "collatz.e0",
    "guess.e0",
    "statistics.e0",
    "powers.e0",
    "queens.e0",
    "life.e0",
    "mandelbrot.e0",
    "calculator.e0",
    "machines/factorial.vm",
    "machines/promotion.avm",
    "machines/countdown.lsc",
    "machines/squares.wvm",
];

/// Edit, compile and debug in a browser
#[derive(Args)]
#[command(after_help = USAGE, mut_arg("compiler", |compiler| compiler.requires("file")))]
pub(crate) struct Play {
    /// The program to start with, for any machine; the playground never writes to it
    file: Option<PathBuf>,

    /// The port on 127.0.0.1; 0 is any free one [default: 8350, or else any]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    /// Print the address, but start no browser
    #[arg(long)]
    no_open: bool,

    /// The machine that the file is for, if its extension does not say
    #[arg(long, value_parser = machine_parser(), requires = "file")]
    machine: Option<MachineName>,

    #[command(flatten)]
    student: CompilerFlags,
}

impl Play {
    pub(crate) fn execute(self) -> Result {
        let file = self.file.as_deref().map(|path| self.read(path)).transpose()?;
        let example = |&(path, text)| Document::new(&file_name(Path::new(path)), text);
        let examples: Vec<_> = EXAMPLES.iter().map(example).collect();
        let bind = |port| {
            Server::bind(port, &examples, file.as_ref())
                .map_err(|error| cannot_listen(port, &error))
        };
        let server = self.port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)?;

        let url = server.url();
        output::print(format!("{url}\n").as_bytes())?;
        tell("The playground is running. Ctrl+C stops it.\n");
        if !self.no_open {
            // Some browsers do not come back until their window is closed.
            thread::spawn(move || open(&url));
        }
        server.serve()
    }

    /// The page knows a document's language by its extension, so one may have to be added.
    fn read(&self, path: &Path) -> Result<Document> {
        let name = if is_dash(path) { "program.e0".to_owned() } else { file_name(path) };
        let (input, kind): (Input, _) = match &self.student.compiler {
            Some(_) => {
                let running = MachineFlags::on(self.machine);
                let (code, loaded) = self.student.load(path, &CompileFlags::default(), &running)?;
                (code, Some(loaded.kind))
            }
            None => {
                let input = input::read(path)?;
                let kind = self.machine.map(|machine| Kind::of(&input, Some(machine)));
                (input, kind)
            }
        };
        let name = kind.map_or(name.clone(), |kind| kind.name_for(&name, &input.bytes));
        Ok(Document::read(&name, &input.bytes)?)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn cannot_listen(port: u16, error: &io::Error) -> Failure {
    let help = match error.kind() {
        ErrorKind::PermissionDenied => "choose a `--port` from 1024 up",
        _ => "choose another `--port`, or leave the flag out",
    };
    let message = format!("cannot listen on port {port}: {}", cause(error));
    Failure::new(Status::Usage, Diagnostic::error("E0840", message).with_help(help))
}

fn open(url: &str) {
    let usual = match env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    let browser = env::var_os("BROWSER").filter(|name| !name.is_empty()).unwrap_or(usual.into());
    let mut command = Command::new(browser);
    command.arg(url).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // Windows' Explorer reports failure whatever happens.
    if !command.status().is_ok_and(|status| status.success() || cfg!(windows)) {
        tell("No browser could be started. Open the address above in one.\n");
    }
}
