//! Reading an input file, if it is not too large.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use enkel_loader::{Input, Kind};
use enkel_machines::Guest;
use enkel_source::words::{byte_size, nearest};
use enkel_source::{Diagnostic, Source};

use crate::failure::{Failure, Result, Status};

/// The largest file that is read.
pub(crate) const MOST_BYTES: usize = Source::MOST_BYTES;
/// Where reading stops, since a pipe or a device has no size to check beforehand.
const ONE_TOO_MANY: u64 = MOST_BYTES as u64 + 1;
const STANDARD_INPUT: &str = "<stdin>";

/// Whether `path` stands for standard input or output.
pub(crate) fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether `input` has no name of its own.
pub(crate) fn is_stream(input: &Input) -> bool {
    input.name.starts_with('<')
}

/// Reads the file at `path`, or standard input for `-`.
pub(crate) fn read(path: &Path) -> Result<Input> {
    if is_dash(path) {
        return checked(STANDARD_INPUT, read_bounded(io::stdin(), 0));
    }
    checked(&path.to_string_lossy(), read_file(path)).map_err(|mut failure| {
        if let Some(text) = saved_as_text(path) {
            let (text, path) = (text.display(), path.display());
            let help =
                format!("did you mean `{text}`? an editor may have added `.txt` to `{path}`");
            failure.diagnostics[0].help = Some(help);
        } else if let Some(near) = near_program(path) {
            failure.diagnostics[0].help = Some(format!("did you mean `{}`?", near.display()));
        }
        failure
    })
}

/// Reads a program for `guest` from standard input, which may go on after the program ends.
pub(crate) fn read_typed(guest: &Guest) -> Result<Input> {
    checked(STANDARD_INPUT, guest.read_program(io::stdin().lock().take(ONE_TOO_MANY)))
}

fn checked(name: &str, read: io::Result<Vec<u8>>) -> Result<Input> {
    let bytes = read.map_err(|error| Failure::cannot_read(name, &error))?;
    if bytes.len() > MOST_BYTES {
        let message = format!("this file is larger than the limit of {}", byte_size(MOST_BYTES));
        let error = Diagnostic::error("E0003", message).in_file(name);
        return Err(Failure::new(Status::Refused, error));
    }
    Ok(Input::new(name, bytes))
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    // Not every system says so by itself.
    if metadata.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    read_bounded(File::open(path)?, metadata.len())
}

/// If nothing is at `path`, the file that Notepad makes of that name, whose `.txt` Windows hides.
fn saved_as_text(path: &Path) -> Option<PathBuf> {
    let extensions = Kind::all().flat_map(Kind::extensions);
    let names =
        [path.to_owned()].into_iter().chain(extensions.map(|it| path.with_added_extension(it)));
    let mut texts = names.flat_map(|name| ["txt", "TXT"].map(|it| name.with_added_extension(it)));
    texts.find(|text| text.is_file()).filter(|_| !path.exists())
}

/// If nothing is at `path`, the program beside it whose name is closest, extension or not.
fn near_program(path: &Path) -> Option<PathBuf> {
    let wanted = stem(path).filter(|_| !path.exists())?;
    let entries = path.with_file_name(".").read_dir().ok()?.flatten();
    let mut programs = Vec::from_iter(entries.map(|entry| path.with_file_name(entry.file_name())));
    programs.retain(|program| Kind::by_extension(program).is_some() && program.is_file());
    let meant = nearest(wanted, programs.iter().filter_map(|program| stem(program)))?;
    let alike = programs.iter().filter(|program| stem(program) == Some(meant));
    alike.min_by_key(|&program| (program.extension() != path.extension(), program)).cloned()
}

fn stem(path: &Path) -> Option<&str> {
    path.file_stem()?.to_str()
}

fn read_bounded(reader: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected.min(ONE_TOO_MANY) as usize);
    reader.take(ONE_TOO_MANY).read_to_end(&mut bytes)?;
    Ok(bytes)
}
