//! The tasks of the growth table: every command, in each of the ways that it handles a program.

use std::fs::{self, File};

use super::clients;
use super::cost::{Cost, metered, wait_for};
use super::shapes::{Program, Shape};
use crate::Result;
use crate::measure::{ENKEL, ENKELC};

/// The longest text that the playground takes.
const PLAYGROUND_BYTES: usize = 256 << 10;
/// Any status above this means a panic or a signal.
const LAST_STATUS: i32 = 4;

pub struct Task {
    /// For [`Way::Compile`] and [`Way::Plain`], also the arguments.
    pub name: &'static str,
    takes: Languages,
    way: Way,
}

#[derive(Clone, Copy)]
enum Languages {
    Source,
    /// Source, assembly and classic code.
    Own,
    Any,
}

enum Way {
    /// `enkelc`
    Compile,
    /// `enkel`, with nothing but the file.
    Plain,
    Debug,
    Test,
    Editor,
    Playground,
}

const fn task(name: &'static str, takes: Languages, way: Way) -> Task {
    Task { name, takes, way }
}

pub const ALL: &[Task] = &[
    task("--emit bin", Languages::Own, Way::Compile),
    task("--emit asm", Languages::Own, Way::Compile),
    task("--emit classic", Languages::Own, Way::Compile),
    task("--emit classic-asm", Languages::Own, Way::Compile),
    task("--emit cfg", Languages::Own, Way::Compile),
    task("--emit asm --analysis loops", Languages::Own, Way::Compile),
    task("--emit tokens", Languages::Source, Way::Compile),
    task("--emit ast", Languages::Source, Way::Compile),
    task("-O", Languages::Source, Way::Compile),
    task("--show-passes", Languages::Source, Way::Compile),
    task("--strict", Languages::Source, Way::Compile),
    task("--check-bounds", Languages::Source, Way::Compile),
    task("--target ewvm", Languages::Source, Way::Compile),
    task("--target lscvm", Languages::Source, Way::Compile),
    task("--target wheel", Languages::Source, Way::Compile),
    task("run", Languages::Any, Way::Plain),
    task("run --engine plain", Languages::Own, Way::Plain),
    task("run --engine interpreter", Languages::Own, Way::Plain),
    task("run --engine jit", Languages::Own, Way::Plain),
    task("run --trace", Languages::Any, Way::Plain),
    task("run --profile", Languages::Any, Way::Plain),
    task("fmt --check", Languages::Source, Way::Plain),
    task("debug", Languages::Any, Way::Debug),
    task("test", Languages::Any, Way::Test),
    task("lsp", Languages::Source, Way::Editor),
    task("play", Languages::Any, Way::Playground),
];

/// Each motion, in both directions, over the whole run.
const DEBUGGER_COMMANDS: &str = "step 3\nnext 3\nstate\nbreak 3\ncontinue\ndelete 3\ngoto end\n\
    state\nwhere\nwriter 1\nback 3\nreverse-next 3\nreverse-finish\nfinish\nprint x\nwatch x\n\
    reverse-continue\ngoto start\ncontinue\nunwatch x\ncontinue\nreverse-continue\n";

impl Task {
    pub fn takes(&self, shape: &Shape) -> bool {
        if shape.is_hot {
            // The plain engine would be cut off.
            return ["run", "run --engine interpreter", "run --engine jit"].contains(&self.name);
        }
        match self.takes {
            Languages::Source => shape.extension == "e0",
            Languages::Own => ["e0", "asm", "b"].contains(&shape.extension),
            Languages::Any => true,
        }
    }

    /// `wanted`, or as much of it as the task has room for.
    pub fn size_for(&self, shape: &Shape, wanted: usize) -> usize {
        let mut size = wanted;
        while matches!(self.way, Way::Playground) && (shape.text)(size).len() > PLAYGROUND_BYTES {
            size = size * 3 / 4;
        }
        size
    }

    pub fn run(&self, program: &Program) -> Result<Cost> {
        let Program { folder, file, shape, .. } = program;
        let words = self.name.split(' ');
        let mut enkel = metered(ENKEL, folder);
        let child = match self.way {
            Way::Compile => metered(ENKELC, folder).args(words).args([file, "-o", "-"]).spawn()?,
            Way::Plain => enkel.args(words).arg(file).spawn()?,
            Way::Test => enkel.args(["test", file]).spawn()?,
            Way::Debug => {
                enkel.args(["debug", "--batch", file]);
                enkel.stdin(input(program, DEBUGGER_COMMANDS)?).spawn()?
            }
            Way::Editor => {
                let messages = clients::editor_session(&program.text);
                enkel.arg("lsp").stdin(input(program, &messages)?).spawn()?
            }
            Way::Playground => return clients::visit_playground(program),
        };
        let cost = wait_for(child, folder)?;
        // A shape that is refused by mistake would seem to grow well.
        let is_unexpected = self.name == "run" && cost.status != shape.status;
        if !cost.is_cut_off() && (is_unexpected || cost.status > LAST_STATUS) {
            let status = cost.status;
            return Err(format!("{}: `{}` ended with {status}", shape.name, self.name).into());
        }
        Ok(cost)
    }
}

fn input(program: &Program, text: &str) -> Result<File> {
    let path = program.folder.join("input");
    fs::write(&path, text)?;
    Ok(File::open(path)?)
}
