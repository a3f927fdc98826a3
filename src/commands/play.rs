//! `enkel play`, which opens the playground in a browser.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, thread};

use clap::Args;
use enkel_loader::{Input, Kind, MachineName};
use enkel_playground::{Access, Document, Server};
use enkel_source::Diagnostic;

use crate::failure::{Failure, Result, Status, cause};
use crate::flags::{CompileFlags, MachineFlags, machine_parser};
use crate::input::{self, is_dash};
use crate::output;
use crate::report::{Reporter, tell};
use crate::student::CompilerFlags;

const USAGE: &str = "\
Examples:
  enkel play                          start with an example
  enkel play sort.e0                  start with this program
  enkel play a.pas --compiler ./mine  start with the code that your own compiler makes
  enkel play --port 9000 --no-open    only print the address
  enkel play --bind 0.0.0.0           in a container: listen beyond it, with a token
  enkel play --allow-host lab.test    behind a proxy that has this name

BROWSER names the browser, if it is not to be the system's. Ctrl+C stops the server.";

/// A browser keeps a page's work by its port, so the playground returns to the same one if it can.
const USUAL_PORT: u16 = 8350;

/// Edit, compile and debug in a browser
#[derive(Args)]
#[command(after_help = USAGE, mut_arg("compiler", |compiler| compiler.requires("file")))]
pub(crate) struct Play {
    /// The program to start with, for any machine; the playground never writes to it
    file: Option<PathBuf>,

    /// The port; 0 is any free one [default: 8350, or else any]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    /// The IP address to listen on; beyond loopback, the link gets a token
    #[arg(long, value_name = "ADDRESS", default_value_t = Ipv4Addr::LOCALHOST.into(), value_parser = address)]
    bind: IpAddr,

    /// Answer under this host name too, besides those of loopback; may be repeated
    #[arg(long, value_name = "NAME", value_parser = host_name)]
    allow_host: Vec<String>,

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
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        let file = self.file.as_deref().map(|path| self.read(path)).transpose()?;
        let examples =
            Vec::from_iter(enkel_examples::menu().map(|(name, text)| Document::new(name, text)));
        let address = self.bind;
        let token = (!address.is_loopback()).then(token).transpose()?;
        let bind = |port| {
            let access = Access { address, hosts: self.allow_host.clone(), token: token.clone() };
            Server::bind_with(access, port, &examples, file.as_ref())
                .map_err(|error| cannot_listen(address, port, &error))
        };
        let server = self.port.map_or_else(|| bind(USUAL_PORT).or_else(|_| bind(0)), bind)?;

        let url = server.url();
        output::print(format!("{url}\n").as_bytes())?;
        if token.is_some() {
            reporter.report(&[open_to_others(address)]);
        }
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
        let name = kind.map_or(name.clone(), |kind| kind.name_for(&name, input.bytes()));
        Ok(Document::read(&name, input.bytes())?)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn address(text: &str) -> std::result::Result<IpAddr, &'static str> {
    let text = if text == "localhost" { "127.0.0.1" } else { text.trim_matches(['[', ']']) };
    text.parse().map_err(|_| "give an IP address with no port, such as 0.0.0.0")
}

fn host_name(text: &str) -> std::result::Result<String, &'static str> {
    let is_name = text.chars().all(|it| it.is_ascii_alphanumeric() || "-._".contains(it));
    match address(text) {
        _ if is_name && !text.is_empty() => Ok(text.to_owned()),
        Ok(address) => Ok(address.to_string()),
        Err(_) => Err("give one name alone, such as lab.example, with no `http://`, port or `*`"),
    }
}

fn token() -> Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| {
        let error = Diagnostic::error("E0840", format!("cannot make a token: {error}"));
        Failure::new(Status::Usage, error.with_help("leave out `--bind`"))
    })?;
    Ok(format!("{:032x}", u128::from_ne_bytes(bytes)))
}

fn open_to_others(address: IpAddr) -> Diagnostic {
    Diagnostic::warning("W0842", format!("other computers may reach the playground on {address}"))
        .with_note("whoever has the link's token can use it, and nothing is encrypted")
        .with_help("to open it under another name or address, give that with `--allow-host`")
}

fn cannot_listen(address: IpAddr, port: u16, error: &io::Error) -> Failure {
    let help = match error.kind() {
        ErrorKind::PermissionDenied => "choose a `--port` from 1024 up",
        ErrorKind::AddrNotAvailable => "`--bind` takes one of this computer's own addresses",
        _ => "choose another `--port`, or leave the flag out",
    };
    let message = match error.kind() {
        ErrorKind::AddrNotAvailable => format!("cannot listen on {address}: {}", cause(error)),
        _ => format!("cannot listen on port {port}: {}", cause(error)),
    };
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
