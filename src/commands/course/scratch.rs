//! The scratch folder of one command, which goes when the command ends, even by Ctrl-C.

use std::io;
use std::path::{self, Path};

use tempfile::{Builder, TempDir};

use crate::failure::{Failure, Result};

pub(super) struct Scratch(TempDir);

impl Scratch {
    pub(super) fn new() -> Result<Scratch> {
        // The compilers run in other folders than this process does.
        let home = path::absolute(std::env::temp_dir()).map_err(unwritable)?;
        let folder = Builder::new().prefix("enkel-").tempdir_in(home).map_err(unwritable)?;
        #[cfg(unix)]
        clear_up_on_signal(folder.path().to_owned()).map_err(unwritable)?;
        Ok(Scratch(folder))
    }

    pub(super) fn path(&self) -> &Path {
        self.0.path()
    }

    /// A fresh folder within it.
    pub(super) fn folder(&self) -> Result<TempDir> {
        Builder::new().prefix("").tempdir_in(self.path()).map_err(unwritable)
    }
}

fn unwritable(error: io::Error) -> Failure {
    Failure::cannot_write("a scratch folder", &error)
}

/// Each compiler has a process group of its own, so no signal to this process reaches it.
#[cfg(unix)]
fn clear_up_on_signal(folder: path::PathBuf) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            let _none_may_start_or_end = crate::student::process::kill_all_groups();
            let _ = std::fs::remove_dir_all(&folder);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
