//! What several test modules need.

mod commands;

pub use commands::{Folder, Ran, project_files, repository};
