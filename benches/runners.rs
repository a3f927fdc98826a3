//! The ways to run a program: our two engines, and the peers that run its twins.
//!
//! `ENKEL_PEERS=gcc,luajit` picks peers by their command.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::measure::{ENKELC, ENKELVM, command, is_installed, succeed};
use crate::twins::{self, Language};
use crate::{Result, programs};

pub struct Runner {
    pub title: &'static str,
    /// The compiler or the engine.
    tool: &'static str,
    flags: &'static [&'static str],
    /// That of the twin. Our own engines need none.
    language: Option<Language>,
    /// How often it is timed. The slow ones get fewer rounds.
    pub rounds: usize,
}

pub const JIT: Runner =
    Runner { title: "enkelvm", tool: ENKELVM, flags: &[], language: None, rounds: 5 };
pub const INTERPRETER: Runner = Runner { flags: &["--engine", "interpreter"], rounds: 1, ..JIT };

pub const PEERS: [Runner; 7] = [
    peer("gcc -O2", "gcc", &["-O2"], Language::C, 5),
    peer("clang -O2", "clang", &["-O2"], Language::C, 5),
    peer("gcc native", "gcc", &["-O3", "-march=native"], Language::C, 3),
    peer("Java", "javac", &[], Language::Java, 3),
    peer("Node", "node", &[], Language::JavaScript, 3),
    peer("LuaJIT", "luajit", &[], Language::LuaJit, 3),
    peer("Lua 5.4", "lua5.4", &[], Language::Lua, 1),
];

const fn peer(
    title: &'static str,
    tool: &'static str,
    flags: &'static [&'static str],
    language: Language,
    rounds: usize,
) -> Runner {
    Runner { title, tool, flags, language: Some(language), rounds }
}

impl Runner {
    pub fn is_wanted(&self) -> bool {
        let is_picked = |picked: String| picked.split(',').any(|name| self.tool.starts_with(name));
        env::var("ENKEL_PEERS").map_or(true, is_picked) && is_installed(self.tool)
    }

    /// Whether it is a peer of our interpreter, and not of the JIT.
    pub fn is_interpreter(&self) -> bool {
        self.language == Some(Language::Lua)
    }

    /// Compiles `program` or its twin if need be, and gives the command that runs it.
    pub fn prepare(&self, scratch: &Path, program: &Path) -> Result<Command> {
        let Some(language) = self.language else {
            let bytecode = scratch.join("program.bin");
            succeed(command(ENKELC, program, &["-o"]).arg(&bytecode))?;
            return Ok(command(self.tool, &bytecode, self.flags));
        };
        let (twin, built) = (twin(scratch, program, language)?, scratch.join(self.title));
        let mut tool = command(self.tool, &twin, self.flags);
        match language {
            Language::C => {
                let is_generated = twin.starts_with(scratch);
                tool.args(is_generated.then_some("-fwrapv"));
                succeed(tool.args(["-w", "-o"]).arg(&built))?;
                Ok(Command::new(built))
            }
            Language::Java => {
                succeed(tool.arg("-d").arg(&built))?;
                let mut java = Command::new("java");
                java.arg("-cp").arg(built).arg("Main");
                Ok(java)
            }
            _ => Ok(tool),
        }
    }
}

/// The twin that lies beside `program`, or else a generated one.
fn twin(scratch: &Path, program: &Path, language: Language) -> Result<PathBuf> {
    let beside = |language: Language| program.with_extension(language.extension());
    let fallback = (language == Language::LuaJit).then(|| beside(Language::Lua));
    match [beside(language)].into_iter().chain(fallback).find(|path| path.exists()) {
        Some(written) => Ok(written),
        None => generate_twin(scratch, program, language),
    }
}

fn generate_twin(folder: &Path, program: &Path, language: Language) -> Result<PathBuf> {
    let text = twins::generate(&fs::read_to_string(program)?, language)
        .map_err(|why| format!("{} gets no twin: {why}", program.display()))?;
    let path = folder.join(programs::name(program)).with_extension(language.extension());
    fs::write(&path, text)?;
    Ok(path)
}

/// Writes the generated twins of `programs` to `folder`.
pub fn keep_twins(folder: &Path, programs: &[PathBuf]) -> Result<()> {
    fs::create_dir_all(folder)?;
    for program in programs {
        for language in Language::ALL {
            generate_twin(folder, program, language)?;
        }
    }
    Ok(())
}
