//! Where a value came from, as rows that lead to the steps that made it.

use enkel_debugger::{Cause, Explanation};
use serde::Serialize;

use super::{Places, Range, tidy};

#[derive(Serialize)]
pub(crate) struct Why {
    heading: String,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    what: String,
    when: String,
    step: Option<u64>,
    range: Option<Range>,
}

impl Why {
    pub fn new(Explanation { heading, causes }: Explanation, places: &Places) -> Why {
        let row = |cause: &Cause| Row {
            what: tidy(&cause.what),
            when: cause.when(),
            step: cause.step,
            range: cause.line.and_then(|line| places.of_line(line)),
        };
        Why { heading: tidy(&heading), rows: causes.iter().map(row).collect() }
    }
}
