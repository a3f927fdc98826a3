//! A guess at what the author meant: an error, and the edits that would make it go away.

use enkel_source::{Diagnostic, Source, Span};
use logos::Logos;

use crate::lexer::{Symbol, Token, TokenKind as T};

/// In an edit, this stands for a name or a value that only the author can supply.
pub const UNKNOWN: &str = "?";

/// A change to the text.
#[derive(Clone)]
pub struct Edit {
    /// What goes; empty for an insertion.
    pub span: Span,
    /// What comes in its place.
    pub text: String,
}

impl Edit {
    /// Puts `text` in place of `span`.
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// Puts `text` in at `offset`.
    pub fn insert(offset: u32, text: impl Into<String>) -> Edit {
        Edit::replace(Span { start: offset, end: offset }, text)
    }

    /// Takes `span` out.
    pub fn delete(span: Span) -> Edit {
        Edit::replace(span, "")
    }
}

/// One explanation of a failure.
pub struct Guess {
    error: Diagnostic,
    /// What the parser is to read. In order, and never overlapping.
    edits: Vec<Edit>,
    /// What an editor may do to the file, if anything.
    fix: Vec<Edit>,
    /// Whether the names around the edits surely mean what the mended tokens say.
    pub is_sure: bool,
    /// Whether the text has the very shape of some other language.
    pub is_habit: bool,
}

impl Guess {
    /// The `edits` mend the program.
    pub fn mend(error: Diagnostic, edits: impl Into<Vec<Edit>>) -> Guess {
        let edits = orderly(edits.into());
        Guess { error, fix: edits.clone(), edits, is_sure: true, is_habit: false }
    }

    /// The `edits` only let the parser go on. Mending is up to the author.
    pub fn bypass(error: Diagnostic, edits: impl Into<Vec<Edit>>) -> Guess {
        Guess {
            error,
            fix: Vec::new(),
            edits: orderly(edits.into()),
            is_sure: false,
            is_habit: false,
        }
    }

    /// Offers an editor other edits than those that the parser reads.
    pub fn with_fix(self, fix: impl Into<Vec<Edit>>) -> Guess {
        Guess { fix: orderly(fix.into()), ..self }
    }

    /// Leaves the edit for the file to the translator, which knows the whole statement.
    pub fn without_fix(self) -> Guess {
        self.with_fix([])
    }

    /// Admits that other edits would do as well.
    pub fn unsure(self) -> Guess {
        Guess { is_sure: false, ..self }
    }

    /// Whether it takes the text for a comment in some other language's marks.
    pub fn is_comment(&self) -> bool {
        matches!(self.error.code, "E0131" | "E0134")
    }

    /// From the first edit to the last.
    pub fn extent(&self) -> Span {
        extent(&self.edits).unwrap_or_default()
    }

    /// The error, with the edits of the fix joined into one.
    pub fn diagnostic(&self, source: &Source) -> Diagnostic {
        let Some(whole) = extent(&self.fix) else { return self.error.clone() };
        let (mut text, mut start) = (String::new(), whole.start);
        for edit in &self.fix {
            text.extend([source.slice(Span { start, end: edit.span.start }), &edit.text]);
            start = edit.span.end;
        }
        if text == source.slice(whole) {
            return self.error.clone();
        }
        let mut error = self.error.clone().with_fix(whole, text);
        error.is_fix_sure = self.is_sure;
        error
    }

    /// Makes the edits in `tokens`, and gives the names that they took out.
    pub fn apply(&self, tokens: &mut Vec<Token>, source: &Source) -> Vec<Symbol> {
        let but_last = &tokens[..tokens.len() - 1];
        let index = |offset| but_last.partition_point(|token| token.span.end <= offset);
        let ranges: Vec<_> =
            self.edits.iter().map(|edit| index(edit.span.start)..index(edit.span.end)).collect();
        let removed: Vec<Token> =
            ranges.iter().flat_map(|it| tokens[it.clone()].to_vec()).collect();
        for (edit, range) in self.edits.iter().zip(ranges).rev() {
            tokens.splice(range, tokens_of(edit, &removed, source));
        }
        removed.iter().filter(|it| it.kind == T::Name).map(|it| Symbol(it.value)).collect()
    }
}

/// No edits at all if they overlap, as they can where they touch tokens that an earlier guess put in.
fn orderly(edits: Vec<Edit>) -> Vec<Edit> {
    let offsets = edits.iter().flat_map(|edit| [edit.span.start, edit.span.end]);
    if offsets.is_sorted() { edits } else { Vec::new() }
}

fn extent(edits: &[Edit]) -> Option<Span> {
    Some(edits.first()?.span.to(edits.last()?.span))
}

/// What `edit` puts in. A name or a literal that was only moved keeps its value.
fn tokens_of(edit: &Edit, removed: &[Token], source: &Source) -> Vec<Token> {
    let token = |(kind, range): (Result<T, ()>, std::ops::Range<usize>)| {
        let text = &edit.text[range];
        let (kind, value) = match kind {
            Ok(T::Comment) => return None,
            _ if text == UNKNOWN => (T::Name, Symbol::MISSING.0),
            _ if let Some(old) = removed.iter().find(|old| source.slice(old.span) == text) => {
                (old.kind, old.value)
            }
            Ok(T::Name) => (T::Name, Symbol::MISSING.0),
            Ok(T::String) => (T::Char, 1),
            kind => (kind.unwrap_or(T::Foreign), 1),
        };
        Some(Token { kind, value, span: edit.span })
    };
    T::lexer(&edit.text).spanned().filter_map(token).collect()
}
