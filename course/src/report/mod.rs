//! The reports: on a [`check`] for a student, and on the marks of a [`class`] for a teacher.
//!
//! Whatever a student's compiler wrote stays text in all of them.

pub mod check;
pub mod class;
pub mod failure;
pub mod gradescope;

use serde::Serialize;

/// One line of JSON, which a web page can hold without taking any of it for a tag.
fn json_line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("every key is a string");
    json.replace('<', r"\u003c") + "\n"
}
