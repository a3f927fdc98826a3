//! Small programs, and what their authors would see.

mod analysis;
mod code;
mod meaning;
mod optimiser;
mod support;
