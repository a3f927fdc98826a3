//! A source-to-source translator, from enkel0 mixed with Python, C, Java, Pascal or PL/0, to enkel0.
//!
//! It is a small compiler of its own, and runs only on files that have errors.
//!
//! | Module | Gives |
//! | --- | --- |
//! | [`scanner`] | tokens and [`comments`], in the spelling of any of those languages |
//! | [`dialect`] | the language whose habits the tokens show |
//! | [`reader`] | a [`tree`], from one lenient grammar for them all |
//! | [`names`] | the variable or procedure that each name stands for |
//! | [`types`] | what each variable holds, since enkel0 prints a char and a number differently |
//! | [`writer`] | enkel0 text, in the layout of the old text |
//!
//! None of them guesses. Where a text could mean two things, they give a [`Doubt`].

mod builtins;
mod comments;
mod dialect;
mod names;
mod reader;
mod scanner;
mod tree;
mod types;
mod writer;

use enkel_source::{Fix, Source, Span};

pub use self::comments::looks_like_code;
pub use self::dialect::{Dialect, Language};
pub use self::writer::same_tokens;

/// What the translator makes of a file.
pub struct Reading {
    /// Whose habits it shows.
    pub dialect: Dialect,
    /// Where `//` divides, and does not start a comment.
    pub divisions: Vec<Span>,
    /// Its translation, or else the place where it could not be parsed.
    pub conversion: Result<Conversion>,
}

/// What a file comes to in enkel0.
pub struct Conversion {
    /// The whole file. It means what its author meant only if there are no `doubts`.
    pub text: String,
    /// The new text of each statement that changes, and needs no change elsewhere. Inner
    /// statements come before those that hold them.
    pub changes: Vec<Fix>,
    /// What was left as it was.
    pub doubts: Vec<Doubt>,
}

/// Text that has no sure translation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Doubt {
    /// Where it stands.
    pub span: Span,
    /// Why, unless it is a plain mistake that the compiler reports.
    pub reason: Option<&'static str>,
}

impl Doubt {
    fn about(span: Span, reason: &'static str) -> Doubt {
        Doubt { span, reason: Some(reason) }
    }

    fn mistake(span: Span) -> Doubt {
        Doubt { span, reason: None }
    }
}

type Result<T> = std::result::Result<T, Doubt>;

/// Translates `source`, as far as that can be done.
pub fn read(source: &Source) -> Reading {
    // What `//`, `#` and `{` mean depends on the language, so the text is scanned twice.
    let whole = Span::from(0..source.text().len());
    let dialect = Dialect::of(&scanner::scan(source, whole, Dialect::default()));
    let scanned = scanner::scan(source, whole, dialect);
    let conversion = reader::read(source, &scanned.tokens, dialect).map(|(program, unclear)| {
        let mut names = names::bind(&program, &scanned.tokens, dialect);
        let mut doubts = [scanned.doubts, unclear, std::mem::take(&mut names.doubts)].concat();
        let types = types::infer(&names, dialect);
        let mut conversion = writer::write(&program, source, &scanned.comments, &types);
        doubts.append(&mut conversion.doubts);
        doubts.sort_by_key(|doubt| doubt.span);
        conversion.changes.retain(|change| {
            let next = doubts.get(doubts.partition_point(|it| it.span.start < change.span.start));
            next.is_none_or(|doubt| doubt.span.start > change.span.end)
        });
        Conversion { doubts, ..conversion }
    });
    let divisions = scanned.tokens.iter().filter(|it| it.is("// //=")).map(|it| it.span).collect();
    Reading { dialect, divisions, conversion }
}
