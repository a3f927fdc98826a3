//! Output: to standard output, or to a file that is replaced whole or not at all.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result, Status};
use crate::input::is_dash;

/// A longer chain of symbolic links is a loop.
const MOST_LINKS: usize = 40;

pub(crate) fn print(bytes: &[u8]) -> Result {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes).and_then(|()| stdout.flush());
    written.map_err(|error| Failure::cannot_write("<stdout>", &error))
}

/// Prints for a command whose status is a verdict, which a reader that stops reading must not turn
/// into a success.
pub(crate) fn print_verdict(text: &str) -> Result {
    print(text.as_bytes()).or_else(|failure| match failure.status {
        Status::ClosedPipe => Ok(()),
        _ => Err(failure),
    })
}

/// Writes the file at `path`, or standard output for `-`.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result {
    if is_dash(path) || path == Path::new("/dev/stdout") {
        return print(bytes);
    }
    let written = match path.metadata() {
        // A device or a pipe must be written to, not replaced.
        Ok(old) if !old.is_file() => fs::write(path, bytes),
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        Ok(old) => replace(path, bytes, Some(old.permissions())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => replace(path, bytes, None),
        Err(error) => Err(error),
    };
    written.map_err(|error| Failure::cannot_write(&path.to_string_lossy(), &error))
}

/// Writes a new file beside the old one and renames it, which no crash can leave half done.
fn replace(path: &Path, bytes: &[u8], permissions: Option<Permissions>) -> io::Result<()> {
    let path = follow_links(path);
    let folder = path.parent().unwrap_or(Path::new("."));
    // `create_new` gives the usual permissions; a plain temporary file would be private.
    let mut new = tempfile::Builder::new()
        .prefix(".enkel")
        .make_in(folder, |name| fs::File::create_new(name))?;
    new.as_file_mut().write_all(bytes)?;
    if let Some(permissions) = permissions {
        new.as_file().set_permissions(permissions)?;
    }
    new.persist(&path)?;
    Ok(())
}

/// The file that `path` leads to, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { break };
        path.pop();
        path.push(target);
    }
    path
}

/// Whether writing `output` would destroy `input`, under whatever names they go.
pub(crate) fn would_overwrite(output: &Path, input: &Path) -> bool {
    let input = if is_dash(input) { Path::new("/dev/stdin") } else { input };
    !is_dash(output)
        && output.is_file()
        && identity(output).is_some_and(|it| Some(it) == identity(input))
}

#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}
