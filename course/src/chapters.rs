//! The chapters: each has a page to read, written cases, and perhaps a step score to reach.

use crate::cases::{self, Case};

/// One step on the way to a whole compiler.
pub struct Chapter {
    /// Its place in the course, from 1.
    pub number: u8,
    /// Its name.
    pub title: &'static str,
    /// What it adds to the compiler, in a line.
    pub adds: &'static str,
    /// Where its page is in a student's folder.
    pub path: &'static str,
    /// The page, in Markdown.
    pub page: &'static str,
    /// The highest step score that passes, as a share of the plain translation's steps.
    pub mark: Option<f64>,
    cases: &'static str,
}

/// The chapter about errors. From here on, a refusal must name the right line.
pub const ERRORS: u8 = 9;

macro_rules! chapter {
    ($number:literal, $digits:literal, $name:literal, $title:literal, $adds:literal, $mark:expr) => {
        Chapter {
            number: $number,
            title: $title,
            adds: $adds,
            path: concat!("chapters/", $digits, "-", $name, ".md"),
            page: include_str!(concat!("../chapters/", $digits, "-", $name, ".md")),
            mark: $mark,
            cases: include_str!(concat!("../cases/", $digits, ".txt")),
        }
    };
}

/// The whole course, in order.
#[rustfmt::skip]
pub static CHAPTERS: [Chapter; 11] = [
    chapter!(1,  "01", "numbers",            "Numbers",            "a lexer and a first instruction",      None),
    chapter!(2,  "02", "arithmetic",         "Arithmetic",         "recursive descent and the stack",      None),
    chapter!(3,  "03", "variables",          "Variables",          "a symbol table",                       None),
    chapter!(4,  "04", "decisions",          "Decisions",          "labels and jumps",                     None),
    chapter!(5,  "05", "loops",              "Loops",              "jumps that go back",                   None),
    chapter!(6,  "06", "arrays",             "Arrays",             "addresses",                            None),
    chapter!(7,  "07", "procedures",         "Procedures",         "calls and frames",                     None),
    chapter!(8,  "08", "scopes",             "Scopes",             "hiding, and nested procedures",        None),
    chapter!(9,  "09", "errors",             "Errors",             "the right line for each mistake",      None),
    chapter!(10, "10", "local-optimisation", "Local optimisation", "folding, peepholes, jump threading",   Some(0.85)),
    chapter!(11, "11", "data-flow",          "Data flow",          "liveness, propagation, code motion",   Some(0.70)),
];

impl Chapter {
    /// The chapter with this number.
    pub fn numbered(number: u8) -> Option<&'static Chapter> {
        CHAPTERS.iter().find(|chapter| chapter.number == number)
    }

    /// Its written cases, in the order of their file.
    pub fn cases(&self) -> Vec<Case> {
        cases::read(self.cases).expect("the tests read every file of cases")
    }
}
