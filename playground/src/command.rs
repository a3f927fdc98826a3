//! The commands of a tab, and the reply to each. `page/protocol.js` describes the same.

use std::collections::BTreeMap;

use enkel_debugger::Stride;
use serde::{Deserialize, Serialize};

use crate::Document;
use crate::build::Switches;
use crate::view::{Detail, DetailName, Moment, Stages, Why};

/// What the page can ask for.
#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "camelCase")]
pub(crate) enum Command {
    /// Compiles, and starts a new run at step 0.
    Load {
        #[serde(flatten)]
        document: Document,
        #[serde(flatten)]
        switches: Switches,
    },
    /// Asks for a stage that is worked out only for those who look at it.
    Show {
        view: DetailName,
        /// For the flow graph.
        #[serde(default)]
        analysis: String,
    },
    Forward {
        #[serde(with = "StrideName")]
        by: Stride,
    },
    Backward {
        #[serde(with = "StrideName")]
        by: Stride,
    },
    ToStep {
        step: u64,
    },
    ToEnd,
    /// Goes to the instruction that writes this byte of the output, and explains it.
    ToOutput {
        offset: usize,
    },
    /// Goes on with a motion that one request was too short for.
    Resume,
    Stop,
    Input {
        text: String,
    },
    EndInput,
    /// Replaces all breakpoints.
    Break {
        lines: Vec<usize>,
        /// By line, which JSON can only give as a string.
        #[serde(default)]
        conditions: BTreeMap<String, String>,
    },
    /// Starts or stops watching.
    Watch {
        name: String,
    },
    /// Explains a row of the machine's panes.
    Why {
        group: Option<String>,
        name: String,
        value: String,
    },
}

#[derive(Deserialize)]
#[serde(remote = "Stride", rename_all = "camelCase")]
enum StrideName {
    Instruction,
    Line,
    Over,
    Out,
    Continue,
}

#[derive(Default, Serialize)]
pub(crate) struct Reply {
    /// Only after [`Command::Load`].
    pub stages: Option<Stages>,
    /// Only after [`Command::Show`].
    pub detail: Option<Detail>,
    /// Unless there is no program that can run.
    pub moment: Option<Moment>,
    pub why: Option<Why>,
    /// Why the command was not carried out.
    pub refusal: Option<String>,
}
