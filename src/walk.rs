//! The files in or below a path from the command line, in order of name.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::failure::{Failure, Result};

/// The files below the folder `path`, or else `path` itself. A folder that cannot be read gives
/// one error, and the walk goes on. Hidden entries and links to folders are left out.
pub(crate) fn files(path: &Path) -> impl Iterator<Item = Result<PathBuf>> {
    let is_hidden = |entry: &DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
    WalkDir::new(path)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(move |entry| entry.depth() == 0 || !is_hidden(entry))
        .filter_map(|entry| match entry {
            Ok(entry) => (!entry.path().is_dir()).then(|| Ok(entry.into_path())),
            Err(error) => {
                let name = error.path().unwrap_or(path).to_string_lossy().into_owned();
                let cause = error.into_io_error().unwrap_or(io::ErrorKind::InvalidInput.into());
                Some(Err(Failure::cannot_read(&name, &cause)))
            }
        })
}
