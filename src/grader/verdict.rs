//! What the grader says of one case.

use serde::{Deserialize, Serialize};

/// A result and its reasons. The texts are printable, and empty where there is nothing to say.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Verdict {
    pub(super) result: Mark,
    /// Why it failed, or what was blessed, in one line.
    pub(super) message: String,
    /// How its output differs from the expected.
    pub(super) diff: String,
    /// What the compiler or the machine had to say.
    pub(super) stderr: String,
    /// What was doubtful, whatever the result.
    pub(super) warnings: String,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Mark {
    #[default]
    Passed,
    Failed,
    /// Its expected files were written, and it passes now.
    Blessed,
}

impl Verdict {
    pub(super) fn failed(message: impl AsRef<str>) -> Verdict {
        let message = enkel_source::printable(message.as_ref()).into_owned();
        Verdict { result: Mark::Failed, message, ..Verdict::default() }
    }

    pub(super) fn with_stderr(self, stderr: String) -> Verdict {
        Verdict { stderr, ..self }
    }
}

/// A case that is done.
#[derive(Serialize)]
pub(crate) struct Graded {
    /// Its place among the programs.
    #[serde(skip)]
    pub(super) index: usize,
    /// The path of its program.
    pub(super) name: String,
    pub(super) seconds: f64,
    #[serde(flatten)]
    pub(super) verdict: Verdict,
}

impl Graded {
    pub(super) fn has_failed(&self) -> bool {
        self.verdict.result == Mark::Failed
    }
}
