//! `enkel course init`, which writes a starter and the chapters into a folder.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use enkel_course::chapters::CHAPTERS;
use enkel_course::starters::{STARTERS, Starter};
use enkel_source::{Diagnostic, printable};

use super::project::quoted;
use crate::failure::{Failure, Result, Status};
use crate::output;

/// Write a small compiler that passes chapter 1, and the chapters to read
#[derive(Args)]
#[command(after_help = "Example:\n  enkel course init mine --language python")]
pub(super) struct Init {
    /// The folder to write; nothing in it is overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    /// The language to write your compiler in
    #[arg(long, value_parser = starter())]
    language: &'static Starter,
}

fn starter() -> impl TypedValueParser<Value = &'static Starter> {
    let named = |name: String| STARTERS.iter().find(|it| it.language == name).ok_or("unknown");
    PossibleValuesParser::new(STARTERS.iter().map(|starter| starter.language)).try_map(named)
}

impl Init {
    pub(super) fn execute(self) -> Result {
        let files = Vec::from_iter(self.language.files().map(|it| (self.folder.join(it.0), it.1)));
        // A link that leads nowhere is in the way too.
        if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            let error =
                Diagnostic::error("E0870", "this file is in the way, so nothing was written")
                    .with_help("name a new folder");
            return Err(Failure::new(Status::Usage, error.in_file(&path.to_string_lossy())));
        }
        for (path, text) in &files {
            let folder = path.parent().unwrap_or(Path::new("."));
            fs::create_dir_all(folder)
                .map_err(|error| Failure::cannot_write(&folder.to_string_lossy(), &error))?;
            output::write(path, text.as_bytes())?;
        }
        let folder = printable(&quoted(&self.folder.to_string_lossy())).into_owned();
        let text = format!(
            "Your compiler is in {folder}, and passes chapter 1. Read {} there. Then:\n\n    \
             cd {folder}\n    enkel course check\n",
            CHAPTERS[0].path
        );
        output::print(text.as_bytes())
    }
}
