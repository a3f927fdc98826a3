//! Small programs, and what their authors would see.

mod code;
mod meaning;
mod support;
