//! The stages that are worked out only for those who ask: each is a list of rows, or a graph.

use enkel_bytecode::{Address, Program};
use enkel_loader::Kind;
use serde::{Deserialize, Serialize};

use super::{Range, graph, jit, passes, symbols, tidy};
use crate::build::Build;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum DetailName {
    Symbols,
    Graph,
    Passes,
    Ssa,
    Native,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Detail {
    Rows(Vec<Row>),
    Routines(Vec<graph::Routine>),
    /// Why there is nothing to show.
    Excuse(&'static str),
}

/// A row of a table or a listing.
#[derive(Default, Serialize)]
pub(crate) struct Row {
    /// How it is to look.
    pub(super) class: &'static str,
    pub(super) cells: Vec<String>,
    pub(super) depth: usize,
    pub(super) range: Option<Range>,
    /// The other places that it belongs to.
    pub(super) uses: Vec<Range>,
    /// The instruction that it stands for.
    pub(super) address: Option<Address>,
}

pub(super) const HAS_ERRORS: &str = "The program has errors.";

impl Detail {
    pub fn new(name: DetailName, analysis: &str, build: &Build) -> Detail {
        Detail::or_excuse(name, analysis, build).unwrap_or_else(Detail::Excuse)
    }

    fn or_excuse(name: DetailName, analysis: &str, build: &Build) -> Result<Detail, &'static str> {
        let places = &build.places;
        Ok(match name {
            DetailName::Symbols | DetailName::Passes if build.kind != Kind::Source => {
                return Err("Only enkel0 source goes through this stage.");
            }
            DetailName::Symbols => Detail::Rows(symbols::rows(places)),
            DetailName::Passes => Detail::Rows(passes::rows(places, build.switches.optimise)?),
            DetailName::Graph => {
                Detail::Routines(graph::routines(&bytecode(build)?, analysis, places))
            }
            DetailName::Ssa => Detail::Rows(jit::rows(bytecode(build)?, true, places)?),
            DetailName::Native => Detail::Rows(jit::rows(bytecode(build)?, false, places)?),
        })
    }
}

impl Row {
    pub(super) fn new(class: &'static str, cells: &[&str], range: Option<Range>) -> Row {
        Row { class, cells: cells.iter().map(|it| tidy(it)).collect(), range, ..Row::default() }
    }
}

fn bytecode(build: &Build) -> Result<Program, &'static str> {
    if matches!(build.kind, Kind::Guest(_)) || build.target().is_some() {
        return Err("This is shown only of code for the enkel VM.");
    }
    build.program().ok_or(HAS_ERRORS)
}
