//! Random enkel0 programs that end, each with what it should print.
//!
//! The generator has a tree and an evaluator of its own, which share no code with the compiler
//! or the machines, so that they can judge both. A [`RandomProgram`] is that tree as plain text.
//! A [`Sample`] of the course is one with a random layout, and perhaps a mistake.

// The tree, and how it is grown, run and written.
mod declarations;
pub(crate) mod evaluate;
mod expressions;
mod idioms;
mod names;
pub(crate) mod settings;
mod statements;
mod text;
pub(crate) mod tree;
mod value;

// From text to a sample, and back to a tree.
mod chance;
pub(crate) mod draft;
mod layout;
mod mistakes;
pub(crate) mod parser;
mod sample;
pub(crate) mod verdict;

use fastrand::Rng;

use self::chance::Chance;
use self::declarations::Generator;
pub use self::evaluate::Behaviour;
pub use self::sample::{Sample, sample};
pub use self::settings::Settings;

/// A generated program.
pub struct RandomProgram {
    /// Its source.
    pub text: String,
    /// What it is to be given on standard input.
    pub input: Vec<u8>,
    /// What the evaluator made of it.
    pub expected: Behaviour,
    tree: tree::Program,
}

impl RandomProgram {
    /// The same seed and settings always give the same program.
    pub fn new(seed: u64, settings: &Settings) -> RandomProgram {
        let mut rng = Rng::with_seed(seed);
        // Loops always end and recursion mostly does; a trial run weeds out the rest.
        let attempt = |_| {
            let tree = Generator::new(rng.fork(), settings).program();
            let length = if settings.input { rng.below(20) } else { 0 };
            let input: Vec<u8> = (0..length).map(|_| rng.u8(b' '..=b'~')).collect();
            let run = evaluate::run(&tree, &input, false, *settings.statements_run.end())?;
            let fits = settings.statements_run.contains(&run.steps)
                && (run.portable || settings.chapter.is_none());
            fits.then(|| {
                let text = text::of(&tree, settings.strict);
                RandomProgram { text, input, expected: run.behaviour, tree }
            })
        };
        (0..10_000).find_map(attempt).expect("no program fits these settings")
    }

    /// What it should do when compiled with `--check-bounds`.
    pub fn expected_with_bounds_checks(&self) -> Behaviour {
        let run = evaluate::run(&self.tree, &self.input, true, u64::MAX);
        run.expect("checks only shorten a run").behaviour
    }
}
