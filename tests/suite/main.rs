//! Tests of the commands, and of what takes several crates together.

mod bootstrap;
mod classic;
mod conformance;
mod debug;
mod docs;
mod encodings;
mod enkelc;
mod enkelvm;
mod examples;
mod fmt;
mod fmt_properties;
mod grader;
mod guests;
mod hot_loops;
mod lessons;
mod library;
mod limits;
mod lsp;
mod messages;
mod observing;
mod optimiser;
mod play;
mod random_programs;
mod reference;
mod support;
mod targets;
