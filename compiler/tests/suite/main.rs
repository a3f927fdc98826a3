//! Small programs, and what their authors would see.

mod analysis;
mod code;
mod diagnostics;
mod fixing;
mod guesses;
mod json;
mod layers;
mod limits;
mod meaning;
mod mutants;
mod optimiser;
mod support;
