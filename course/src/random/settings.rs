//! The settings of the generator, and the chapters in which the language grows.

use std::ops::RangeInclusive;

pub const ARITHMETIC: u8 = 2;
pub const VARIABLES: u8 = 3;
pub const DECISIONS: u8 = 4;
pub const LOOPS: u8 = 5;
pub const ARRAYS: u8 = 6;
pub const PROCEDURES: u8 = 7;
pub const SCOPES: u8 = 8;
pub const ERRORS: u8 = 9;
pub const LOCAL_OPTIMISATION: u8 = 10;
pub const DATA_FLOW: u8 = 11;

/// What a program may contain. The default is the whole language, in short runs.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The chapter of the course whose language it keeps to, if any.
    pub chapter: Option<u8>,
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
            chapter: None,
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

    /// The right programs of a chapter of the course.
    pub fn of_chapter(chapter: u8) -> Settings {
        Settings {
            chapter: Some(chapter),
            strict: true,
            nested_procedures: chapter >= SCOPES,
            input: chapter >= LOCAL_OPTIMISATION,
            faults: false,
            any_byte: false,
            most_procedures: match chapter {
                ..PROCEDURES => 0,
                PROCEDURES..=ERRORS => 4,
                _ => 2,
            },
            longest_array: 9,
            most_rounds: 6,
            statements_run: 1..=500,
        }
    }

    /// Programs whose loops and procedures get hot.
    pub fn long_running() -> Settings {
        Settings { most_rounds: 400, statements_run: 20_000..=200_000, ..Settings::default() }
    }
}
