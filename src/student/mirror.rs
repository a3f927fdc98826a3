//! A private copy of the folders that a compiler works in, for one that chooses its output's name.
//!
//! Such a compiler writes into the current folder, beside its source or beside its own script. In
//! a copy, two runs cannot meet, no old output is in the way, and the user's files stay as they are.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use enkel_source::printable;
use walkdir::{DirEntry, WalkDir};

/// An entry of a folder is copied if it is no larger than this, and otherwise linked to.
const LARGEST_ENTRY: Size = Size { files: 300, bytes: 4 << 20 };
/// The same for all of them together.
const MOST_COPIED: Size = Size { files: 3000, bytes: 16 << 20 };

#[derive(Clone, Copy)]
struct Size {
    files: u64,
    bytes: u64,
}

/// A command that has been moved into the copy.
pub(super) struct Moved {
    pub(super) folder: PathBuf,
    /// The places where its output may turn up. Nothing is there yet.
    pub(super) outputs: Vec<PathBuf>,
    /// That output, as the user has named it.
    output: PathBuf,
}

impl Moved {
    /// What to say of a compiler that began at `start`, and has not written its output.
    pub(super) fn complaint(&self, start: SystemTime) -> String {
        let mut words = format!("wrote no code to `{}`", self.output.display());
        if let Some(other) = self.near_miss(start) {
            words += &format!(", but there is a new `{}`", other.display());
        }
        printable(&words).into_owned()
    }

    /// A file with the extension of the output that is newer than `start`, by its path from the folder.
    fn near_miss(&self, start: SystemTime) -> Option<PathBuf> {
        let extension = self.outputs.first()?.extension();
        let is_new = |entry: &DirEntry| {
            let date =
                entry.metadata().ok().filter(|it| it.is_file()).and_then(|it| it.modified().ok());
            entry.path().extension() == extension && date.is_some_and(|date| date >= start)
        };
        let found = WalkDir::new(&self.folder).into_iter().flatten().find(is_new)?;
        Some(found.path().strip_prefix(&self.folder).ok()?.to_owned())
    }
}

/// Copies, to below `root`, what the command of these `words` sees from `folder`, and points the
/// words there. Each path keeps its whole absolute form, so that `..` still leads where it did.
pub(super) fn build(
    root: &Path,
    folder: &Path,
    words: &mut [OsString],
    source: &Path,
    output: &Path,
) -> io::Result<Moved> {
    let mirrored = |path: &Path| {
        let names = path.components().filter(|part| matches!(part, Component::Normal(_)));
        root.join(PathBuf::from_iter(names))
    };
    let source = resolved(folder, source);
    let mut named = vec![source.clone()];
    for (index, word) in words.iter_mut().enumerate() {
        let path = resolved(folder, Path::new(word));
        // An interpreter that is installed elsewhere stays there.
        let is_installed = index == 0
            && (!path.starts_with(folder) || Path::new(word).parent() == Some("".as_ref()));
        if path.is_file() && !is_installed {
            if Path::new(word).is_absolute() {
                *word = mirrored(&path).into();
            }
            named.push(path);
        }
    }

    let homes = [folder].into_iter().chain(named.iter().filter_map(|file| file.parent()));
    let homes = Vec::from_iter(homes);
    let mut outputs = Vec::from_iter(homes.iter().map(|home| resolved(home, output)));
    outputs.retain(|output| *output != source);
    let mut folders = BTreeSet::new();
    for inner in homes.iter().copied().chain(outputs.iter().filter_map(|it| it.parent())) {
        let on_the_way = inner.ancestors().take_while(|&it| it == inner || it.starts_with(folder));
        folders.extend(on_the_way.filter(|it| it.is_dir()));
    }

    for real in &folders {
        fs::create_dir_all(mirrored(real))?;
    }
    for file in named.iter().filter(|file| !outputs.contains(file)) {
        copy_file(file, &mirrored(file))?;
    }
    let mut left = MOST_COPIED;
    // What cannot be read here could not be read by the compiler either.
    for entry in folders.iter().filter_map(|real| real.read_dir().ok()).flatten().flatten() {
        let (real, copy) = (entry.path(), mirrored(&entry.path()));
        if !outputs.contains(&real) && !root.starts_with(&real) && !copy.exists() {
            let _ = if take_room(&real, &mut left) {
                copy_all(&real, &copy)
            } else {
                link(&real, &copy)
            };
        }
    }
    let outputs = outputs.iter().map(|it| mirrored(it)).collect();
    Ok(Moved { folder: mirrored(folder), outputs, output: output.to_owned() })
}

/// `path` as seen from the absolute `folder`, with no `..` left in it.
fn resolved(folder: &Path, path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in folder.join(path).components() {
        match part {
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(part),
        }
    }
    resolved
}

/// Takes the size of `path` from what is `left`, if it is small and all plain files and folders.
fn take_room(path: &Path, left: &mut Size) -> bool {
    let mut size = Size { files: 0, bytes: 0 };
    for entry in WalkDir::new(path).follow_root_links(false) {
        let Ok(metadata) = entry.and_then(|entry| entry.metadata()) else { return false };
        size = Size { files: size.files + 1, bytes: size.bytes + metadata.len() };
        if !metadata.is_file() && !metadata.is_dir()
            || size.files > LARGEST_ENTRY.files.min(left.files)
            || size.bytes > LARGEST_ENTRY.bytes.min(left.bytes)
        {
            return false;
        }
    }
    *left = Size { files: left.files - size.files, bytes: left.bytes - size.bytes };
    true
}

fn copy_all(real: &Path, copy: &Path) -> io::Result<()> {
    if !real.is_dir() {
        return copy_file(real, copy);
    }
    fs::create_dir(copy)?;
    real.read_dir()?.try_for_each(|entry| {
        let entry = entry?;
        copy_all(&entry.path(), &copy.join(entry.file_name()))
    })
}

/// It keeps its date, or a build tool would do all its work again.
fn copy_file(real: &Path, copy: &Path) -> io::Result<()> {
    if !copy.exists() {
        fs::copy(real, copy)?;
        let date = real.metadata()?.modified()?;
        // A read-only file cannot be dated, and no build tool writes it.
        let _ = File::options().write(true).open(copy).and_then(|file| file.set_modified(date));
    }
    Ok(())
}

#[cfg(unix)]
fn link(real: &Path, copy: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(real, copy)
}

/// Not every user of Windows may make links.
#[cfg(windows)]
fn link(real: &Path, copy: &Path) -> io::Result<()> {
    match real.is_dir() {
        true => std::os::windows::fs::symlink_dir(real, copy),
        false => copy_file(real, copy),
    }
}
