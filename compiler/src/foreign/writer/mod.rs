//! The code generator: enkel0 text for the tree. What was enkel0 already keeps its very spelling.
//!
//! An enkel0 expression has no calls, no comparisons and no effects. So writing an expression may
//! first add statements, which work those parts out into new variables. That is called lowering.

mod assignments;
mod calls;
mod cells;
mod choices;
mod conditions;
mod declarations;
mod formats;
mod functions;
mod helpers;
mod input;
mod layout;
mod loops;
mod operators;
mod output;
mod printing;
mod routines;
mod statements;
mod values;

use enkel_source::{Fix, Source, Span};
use logos::Logos;

use self::helpers::Helper;
use self::layout::Page;
use self::loops::Jumps;
use self::routines::Frame;
use super::names::{Names, Spellings};
use super::scanner::Comment;
use super::tree::Statement;
use super::types::Types;
use super::{Conversion, Dialect, Doubt};
use crate::lexer::TokenKind;

pub fn write(
    program: &[Statement],
    source: &Source,
    comments: &[Comment],
    types: &Types,
) -> Conversion {
    let mut writer = Writer {
        page: Page::new(source, comments),
        names: types.names,
        types,
        dialect: types.dialect,
        spellings: types.names.spellings.clone(),
        frame: Frame::default(),
        lines: Vec::new(),
        jumps: Vec::new(),
        helpers: Vec::new(),
        shared: Vec::new(),
        rval: Rval::default(),
        ties: 0,
        changes: Vec::new(),
        doubts: Vec::new(),
    };
    let text = writer.program(program);
    if let (true, Some(&span)) = (writer.rval.is_overwritten, writer.rval.late_reads.first()) {
        let reason = "a call that has to be added would overwrite this `rval`";
        writer.doubts.push(Doubt::about(span, reason));
        writer.changes.retain(|change| !change.replacement.contains("call "));
    }
    Conversion { text, changes: writer.changes, doubts: writer.doubts }
}

struct Writer<'a> {
    page: Page<'a>,
    names: &'a Names<'a>,
    types: &'a Types<'a>,
    dialect: Dialect,
    spellings: Spellings,
    /// The procedure at hand.
    frame: Frame,
    /// The enkel0 statements that the statement at hand has come to so far.
    lines: Vec<String>,
    /// The flags of each open loop, the innermost last.
    jumps: Vec<Jumps>,
    /// The procedures that have to be added, with their names.
    helpers: Vec<(Helper, String)>,
    /// The global variable that stands in for each parameter that is passed by reference.
    shared: Vec<(usize, String)>,
    rval: Rval,
    /// How often something was written that holds only with a change elsewhere in the file.
    ties: usize,
    changes: Vec<Fix>,
    doubts: Vec<Doubt>,
}

/// Whether the program's own uses of `rval` are safe from the calls that lowering adds.
#[derive(Default)]
struct Rval {
    /// Whether it surely holds what the author's latest `call` left in it.
    is_fresh: bool,
    /// Whether any call for a value has been added.
    is_overwritten: bool,
    /// Where it is read when it is not fresh.
    late_reads: Vec<Span>,
}

impl Writer<'_> {
    /// Adds a statement.
    fn line(&mut self, text: impl Into<String>) {
        self.lines.push(text.into());
    }

    /// What `write` gives, and the statements that it adds, which are kept apart.
    fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Vec<String>, T) {
        let earlier = std::mem::take(&mut self.lines);
        let result = write(self);
        (std::mem::replace(&mut self.lines, earlier), result)
    }

    /// Declares a new variable, named after `hint`.
    fn temporary(&mut self, hint: &str) -> String {
        let name = self.spellings.fresh(hint);
        self.frame.temporaries.push(name.clone());
        self.ties += 1;
        name
    }

    /// Puts `value` in a new variable.
    fn save(&mut self, hint: &str, value: &str) -> String {
        let name = self.temporary(hint);
        self.line(format!("{name} is {value}"));
        name
    }
}

/// One statement that does all of `lines`, on one line.
fn as_one(lines: &[String]) -> String {
    match lines {
        [only] => only.clone(),
        _ => format!("begin {} end", lines.join("; ")),
    }
}

/// The tokens of `text` as enkel0 sees them, with or without the comments.
fn tokens(text: &str, with_comments: bool) -> impl Iterator<Item = &str> {
    let all = TokenKind::lexer(text).spanned();
    all.filter(move |(kind, _)| with_comments || *kind != Ok(TokenKind::Comment))
        .map(|it| &text[it.1])
}

/// Whether two texts differ only in layout, in comments, and in `;`s that part no two statements.
pub fn same_tokens(one: &str, other: &str) -> bool {
    fn telling(text: &str) -> Vec<&str> {
        let mut kept = Vec::new();
        for token in tokens(text, false) {
            if matches!(token, ";" | "end") {
                kept.pop_if(|last| *last == ";");
            }
            kept.push(token);
        }
        kept
    }
    telling(one) == telling(other)
}
