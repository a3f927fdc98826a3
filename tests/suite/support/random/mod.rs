//! Random enkel0 programs that end, each with what it should print.
//!
//! The generator has a tree and an evaluator of its own, which share no code with the compiler
//! or the machines, so that they can judge both.

mod declarations;
mod evaluate;
mod expressions;
mod statements;
mod text;
mod tree;

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::Behaviour;
use declarations::Generator;

/// What a program may contain. The default is the whole language, in short runs.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Whether it must pass `--strict`, which also rules out strings, input and the library.
    pub strict: bool,
    /// Whether procedures may hold procedures.
    pub nested_procedures: bool,
    /// Whether it may read input.
    pub input: bool,
    /// Whether it may end in a run-time error.
    pub faults: bool,
    /// Whether `emit` may write any byte, and strings any letter. If not, output is ASCII text.
    pub any_byte: bool,
    /// The most procedures that it declares.
    pub most_procedures: usize,
    /// The length of its longest array; at least 4.
    pub longest_array: i32,
    /// The most rounds of one loop.
    pub most_rounds: i32,
    /// How many statements its run carries out.
    pub statements_run: RangeInclusive<u64>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            strict: false,
            nested_procedures: true,
            input: true,
            faults: true,
            any_byte: true,
            most_procedures: 6,
            longest_array: 40,
            most_rounds: 8,
            statements_run: 10..=5_000,
        }
    }
}

impl Settings {
    /// Programs that pass `--strict`, with no nested procedures.
    pub fn strict() -> Settings {
        Settings { strict: true, nested_procedures: false, ..Settings::default() }
    }

    /// Programs whose loops and procedures get hot.
    pub fn long_running() -> Settings {
        Settings { most_rounds: 400, statements_run: 20_000..=200_000, ..Settings::default() }
    }
}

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
            let length = if settings.input { rng.usize(0..20) } else { 0 };
            let input: Vec<u8> = (0..length).map(|_| rng.u8(b' '..=b'~')).collect();
            let (expected, steps) =
                evaluate::run(&tree, &input, false, *settings.statements_run.end())?;
            let text = text::of(&tree, settings.strict);
            let program = RandomProgram { text, input, expected, tree };
            settings.statements_run.contains(&steps).then_some(program)
        };
        (0..10_000).find_map(attempt).expect("no program fits these settings")
    }

    /// What it should do when compiled with `--check-bounds`.
    pub fn expected_with_bounds_checks(&self) -> Behaviour {
        evaluate::run(&self.tree, &self.input, true, u64::MAX).expect("checks only shorten a run").0
    }
}

/// The seeds of a property test: `usual` of them, unless `ENKEL_RANDOM_PROGRAMS` gives a count.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let count = std::env::var("ENKEL_RANDOM_PROGRAMS").ok();
    0..count.map_or(usual, |count| count.parse().expect("ENKEL_RANDOM_PROGRAMS is a number"))
}
