//! What several test modules need.

mod commands;
pub mod hot;
pub mod random;
mod running;

pub use commands::{Folder, Ran, passing_cases, project_files, repository};
pub use running::{Behaviour, compiled, output_of, run_on};
