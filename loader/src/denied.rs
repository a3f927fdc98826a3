//! `--deny-warnings`: which warnings are errors.

use std::ops::RangeInclusive;

use enkel_source::{Diagnostic, Severity};

/// What the plain flag denies. A command that passes it must go on passing, so this grows only by
/// warnings that need a flag of their own, as those of `--lint` do.
const PLAIN: [RangeInclusive<&str>; 5] =
    ["W0010"..="W0011", "W0401"..="W0410", "W0520"..="W0526", "W0528"..="W0528", "W0706"..="W0706"];

/// Which warnings are errors.
#[derive(Clone, Copy, Default)]
pub enum Denied {
    /// None of them.
    #[default]
    None,
    /// Those of `--deny-warnings`.
    Plain,
    /// Those of `--deny-warnings=all`.
    All,
}

impl Denied {
    /// Makes `diagnostic` an error, if it is such a warning.
    pub(crate) fn apply(self, diagnostic: &mut Diagnostic) {
        let flag = match self {
            _ if diagnostic.is_error() => return,
            Denied::All => "--deny-warnings=all",
            Denied::Plain if PLAIN.iter().any(|codes| codes.contains(&diagnostic.code)) => {
                "--deny-warnings"
            }
            Denied::Plain | Denied::None => return,
        };
        diagnostic.severity = Severity::Error;
        diagnostic.notes.push(format!("`{flag}` makes this warning an error"));
    }
}
