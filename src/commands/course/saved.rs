//! What a check leaves in `.enkel/`: how far the student is, and the last witness.

use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use enkel_course::chapters::Chapter;
use enkel_course::check::{Earlier, Report};
use enkel_course::judge::Kind;
use enkel_course::random::Sample;
use enkel_course::stages::Stage;
use enkel_course::witness::Witness;
use serde::{Deserialize, Serialize};

use crate::failure::{Failure, Result};
use crate::{input, output};

const FOLDER: &str = ".enkel";
const STATE: &str = ".enkel/state.json";

/// Where the witness, its input or one of its stages is, for people and debuggers.
pub(super) fn witness_file(extension: &str) -> String {
    format!("{FOLDER}/witness.{extension}")
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Saved {
    /// How many chapters the compiler of `enkel.toml` passed when it was last checked.
    pub(super) passed: u8,
    witness: Option<SavedWitness>,
}

#[derive(Serialize, Deserialize)]
struct SavedWitness {
    compiler: String,
    stage: Stage,
    kind: Kind,
    chapter: u8,
    case: String,
    text: String,
    input: Vec<u8>,
    refused_on: Option<RangeInclusive<usize>>,
}

impl Saved {
    /// The next check can find all of it again, so a file that cannot be read is as good as none.
    pub(super) fn read() -> Saved {
        let file = Some(Path::new(STATE)).filter(|path| path.is_file());
        let state = file.and_then(|path| input::read(path).ok());
        state.and_then(|state| serde_json::from_slice(state.bytes()).ok()).unwrap_or_default()
    }

    /// The witness, if it was found with this command and stage.
    pub(super) fn earlier(&self, compiler: &str, stage: Stage) -> Option<Earlier> {
        let saved =
            self.witness.as_ref().filter(|it| it.compiler == compiler && it.stage == stage)?;
        let (text, input) = (saved.text.clone(), saved.input.clone());
        Some(Earlier {
            chapter: Chapter::numbered(saved.chapter)?,
            case: saved.case.clone(),
            sample: Sample { text, input, refused_on: saved.refused_on.clone() },
            stop_at: Some(saved.kind.clone()),
        })
    }

    pub(super) fn note_progress(&mut self, report: &Report) {
        let reached = report.chapters.last().map_or(0, |tally| tally.chapter.number);
        self.passed = match &report.failure {
            Some(witness) if report.is_repeat => self.passed.min(witness.chapter.number - 1),
            Some(witness) => witness.chapter.number - 1,
            None => self.passed.max(reached),
        };
    }

    pub(super) fn note_witness(&mut self, witness: &Witness, compiler: &str, stage: Stage) {
        let Sample { text, input, refused_on } = witness.sample.clone();
        self.witness = Some(SavedWitness {
            compiler: compiler.to_owned(),
            stage,
            kind: witness.mistake.kind.clone(),
            chapter: witness.chapter.number,
            case: witness.case.clone(),
            text,
            input,
            refused_on,
        });
    }

    pub(super) fn write(&self) -> Result {
        fs::create_dir_all(FOLDER).map_err(|error| Failure::cannot_write(FOLDER, &error))?;
        output::write(&Path::new(FOLDER).join(".gitignore"), b"*\n")?;
        let state = serde_json::to_vec(self).expect("it has no map in it");
        output::write(Path::new(STATE), &state)
    }
}
