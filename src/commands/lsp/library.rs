//! Read-only copies of the library's files in the user's cache folder, for editors to open.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use etcetera::{BaseStrategy, choose_base_strategy};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use tempfile::NamedTempFile;

const ESCAPED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b':').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The URI of a copy of the file `name`, which is made unless it is there and holds `text`.
pub(super) fn copy(name: &str, text: &str) -> io::Result<String> {
    let cache = choose_base_strategy().map_err(io::Error::other)?.cache_dir();
    // The text names the folder, so that two versions of enkel never share a copy that differs.
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let path = std::path::absolute(cache.join(format!("enkel/{:016x}/{name}", hasher.finish())))?;
    if !fs::read(&path).is_ok_and(|found| found == text.as_bytes()) {
        write_read_only(&path, text).map_err(|error| {
            io::Error::other(format!("cannot copy the library to `{}`: {error}", path.display()))
        })?;
    }
    Ok(uri(&path))
}

fn write_read_only(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut new = NamedTempFile::new_in(folder)?;
    new.write_all(text.as_bytes())?;
    // Windows does not replace a file that is read-only.
    if cfg!(windows) {
        let _ = fs::remove_file(path);
    }
    let mut permissions = new.persist(path)?.metadata()?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions)
}

fn uri(path: &Path) -> String {
    let forward = |&byte| if char::from(byte) == MAIN_SEPARATOR { b'/' } else { byte };
    let bytes: Vec<u8> = path.as_os_str().as_encoded_bytes().iter().map(forward).collect();
    let start = match bytes[..] {
        // On Windows, `//server/share` has its host, and `C:/` lacks a root.
        [b'/', b'/', ..] if cfg!(windows) => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{start}{}", percent_encode(&bytes, ESCAPED_IN_URI))
}
