//! The place where the parser got stuck, and ways to look around from it.

use std::collections::HashMap;
use std::{fmt, iter};

use enkel_source::{Source, Span, shortened};

use super::guess::Edit;
use crate::diagnose::fixes::space_before;
use crate::lexer::{Token, TokenKind as T};
use crate::library;
use crate::parser::{Expected, Failure};

/// No search goes further than this many tokens, so that its cost does not grow with the file.
const REACH: usize = 1000;

/// Everything that a guess is made from.
pub struct Site<'a> {
    /// The first token that does not fit.
    pub here: Word<'a>,
    /// What the parser knew there.
    pub failure: &'a Failure,
    /// Where the file's comments are.
    pub comments: &'a [Span],
    /// What the file's names seem to be.
    pub declared: &'a Declared,
}

impl Site<'_> {
    /// Whether the grammar needs a token of this kind here.
    pub fn expects(&self, kind: T) -> bool {
        self.failure.expected == Expected::Token(kind)
    }

    /// Whether the parser takes the statement before to be complete.
    pub fn is_after_statement(&self) -> bool {
        self.expects(T::Semicolon) || self.expects(T::Period)
    }

    /// The keyword of the declaration that `word` has somewhere in the file.
    pub fn declaration_of(&self, word: Word) -> Option<T> {
        self.declared.0.get(&word.token().value).copied().filter(|_| word.is(T::Name))
    }

    /// Whether `word` seems to name a procedure, of the program or of the library.
    pub fn is_procedure(&self, word: Word) -> bool {
        match self.declaration_of(word) {
            Some(keyword) => keyword == T::Procedure,
            None => word.is(T::Name) && library::find_offered(word.text()).is_some(),
        }
    }
}

/// For each name's symbol, the keyword of a declaration. It is only a glance, with no scopes.
pub struct Declared(HashMap<u32, T>);

impl Declared {
    /// Looks through `tokens`, which need not parse.
    pub fn in_tokens(tokens: &[Token]) -> Declared {
        let (mut declared, mut section) = (HashMap::new(), None);
        for [before, token] in tokens.array_windows() {
            match before.kind {
                T::Const | T::Array | T::Var | T::Procedure => section = Some(before.kind),
                T::LeftBracket | T::LeftParen if section.is_some() => section = Some(T::Var),
                T::Comma => {}
                T::Semicolon | T::Begin => section = None,
                _ => continue,
            }
            if let (T::Name, Some(keyword)) = (token.kind, section) {
                let known = declared.entry(token.value).or_insert(keyword);
                *known = if *known == T::Var { keyword } else { *known };
            }
        }
        Declared(declared)
    }
}

/// A token that knows its neighbours. Before the first and after the last is the end of the file.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    /// The file.
    pub source: &'a Source,
    tokens: &'a [Token],
    /// Its place among the tokens; -1 before the first.
    index: isize,
}

impl<'a> Word<'a> {
    /// Token number `index`.
    pub fn new(source: &'a Source, tokens: &'a [Token], index: usize) -> Word<'a> {
        Word { source, tokens, index: index.min(tokens.len() - 1).cast_signed() }
    }

    /// Token number `index` of the same file.
    pub fn at_index(self, index: usize) -> Word<'a> {
        Word::new(self.source, self.tokens, index)
    }

    /// The first token of the same file that ends after `offset`.
    pub fn at_offset(self, offset: u32) -> Word<'a> {
        let but_last = &self.tokens[..self.tokens.len() - 1];
        self.at_index(but_last.partition_point(|token| token.span.end <= offset))
    }

    /// The end of the file.
    pub fn last(self) -> Word<'a> {
        self.at_index(usize::MAX)
    }

    /// The token `count` places on.
    pub fn ahead(self, count: usize) -> Word<'a> {
        self.at_index(count.saturating_add_signed(self.index))
    }

    /// The token after.
    pub fn next(self) -> Word<'a> {
        self.ahead(1)
    }

    /// The token before.
    pub fn previous(self) -> Word<'a> {
        Word { index: (self.index - 1).max(-1), ..self }
    }

    /// This token and those after it, the end of the file included.
    pub fn onward(self) -> impl Iterator<Item = Word<'a>> {
        let step = |word: &Word<'a>| (word.next() != *word).then(|| word.next());
        iter::successors(Some(self), step).take(REACH)
    }

    /// The tokens before this one, nearest first, down to the edge of the file.
    pub fn backward(self) -> impl Iterator<Item = Word<'a>> {
        let step = |word: &Word<'a>| (word.index >= 0).then(|| word.previous());
        iter::successors(Some(self.previous()), step).take(REACH)
    }

    /// This token and those after it, up to but not including `end`.
    pub fn until(self, end: Word<'a>) -> impl Iterator<Item = Word<'a>> {
        self.onward().take_while(move |word| word.index < end.index)
    }

    fn token(self) -> Token {
        let edge = Token { kind: T::EndOfFile, value: 0, span: Span::default() };
        usize::try_from(self.index).map_or(edge, |index| self.tokens[index])
    }

    /// What it is.
    pub fn kind(self) -> T {
        self.token().kind
    }

    /// Whether it is of this kind.
    pub fn is(self, kind: T) -> bool {
        self.kind() == kind
    }

    /// Where it stands.
    pub fn span(self) -> Span {
        self.token().span
    }

    /// How far into the file it is. The end of the file is past everything.
    pub fn offset(self) -> u32 {
        if self == self.last() { u32::MAX } else { self.span().start }
    }

    /// The empty span just after it.
    pub fn gap_after(self) -> Span {
        Span { start: self.span().end, end: self.span().end }
    }

    /// How it is written.
    pub fn text(self) -> &'a str {
        match self.kind().spelling() {
            "" => self.source.slice(self.span()),
            spelling => spelling,
        }
    }

    /// The text from this token up to but not including `end`.
    pub fn text_until(self, end: Word) -> &'a str {
        self.source.slice(self.span().to(end.previous().span()))
    }

    /// The number of its line.
    pub fn line(self) -> usize {
        self.source.line_of(self.span().start)
    }

    /// Whether no token comes before it on its line.
    pub fn starts_line(self) -> bool {
        self.index == 0 || self.previous().line() < self.line()
    }

    /// The white space at the start of its line.
    fn margin(self) -> &'a str {
        let line = self.source.slice(self.source.line_span(self.line()).unwrap_or_default());
        let start = &line[..line.floor_char_boundary(REACH)];
        &start[..start.len() - start.trim_start().len()]
    }

    /// The width of its line's margin.
    pub fn indentation(self) -> usize {
        self.margin().chars().map(|space| if space == '\t' { 4 } else { 1 }).sum()
    }

    /// What parts it from text put in before it: a new line if it starts one, or else a space.
    pub fn space_before(self) -> String {
        space_before(self.source, self.span().start)
    }

    /// A line end, and the margin of its line.
    pub fn new_line(self) -> String {
        let line = self.source.line_span(self.line()).unwrap_or_default();
        space_before(self.source, line.start + self.margin().len() as u32)
    }

    /// Whether it parts simple statements, conditions and declarations from each other.
    pub fn is_boundary(self) -> bool {
        use T::*;
        matches!(self.kind(), Semicolon | Begin | End | Then | Else | Do | EndOfFile)
    }

    /// The first token after the boundary before this one.
    pub fn clause_start(self) -> Word<'a> {
        self.backward().find(|word| word.is_boundary()).map_or(self, Word::next)
    }

    /// The first boundary from here on, or the final `.`.
    pub fn clause_end(self) -> Word<'a> {
        let is_final = |word: Word| word.is(T::Period) && word.next().is(T::EndOfFile);
        self.onward().find(|&word| word.is_boundary() || is_final(word)).unwrap_or(self)
    }

    /// The `)` or `]` that closes this bracket, within the clause.
    pub fn closer(self) -> Option<Word<'a>> {
        let closes = |word: Word| matches!(word.kind(), T::RightParen | T::RightBracket);
        let opens = |word: Word| matches!(word.kind(), T::LeftParen | T::LeftBracket);
        first_unmatched(self.next().until(self.clause_end()), closes, opens)
    }

    /// The nearest `opener` before this token that has no `closer` yet.
    pub fn unclosed(self, opener: T, closer: T) -> Option<Word<'a>> {
        first_unmatched(self.backward(), |word| word.is(opener), |word| word.is(closer))
    }

    /// Whether a `begin` before it is still open, as it is taken to be far from any heading.
    pub fn is_after_begin(self) -> bool {
        let opens = |word: Word| matches!(word.kind(), T::Begin | T::Procedure | T::EndOfFile);
        first_unmatched(self.backward(), opens, |word| word.is(T::End))
            .is_none_or(|word| word.is(T::Begin))
    }

    /// Puts `text` in its place, with spaces where words would run together.
    pub fn replace(self, text: &str) -> Edit {
        self.replace_through(self, text)
    }

    /// The same for the tokens from this one to `last`.
    pub fn replace_through(self, last: Word, text: &str) -> Edit {
        let (span, file) = (self.span().to(last.span()), self.source.text());
        let pad =
            |touches: bool| if touches && text.contains(char::is_alphanumeric) { " " } else { "" };
        let before =
            pad(file[..span.range().start].ends_with(|it: char| it.is_alphanumeric() || it == ')'));
        let after = pad(last.next().span().start == span.end
            && (last.next().kind().starts_expression() || last.next().kind().is_keyword()));
        Edit::replace(span, format!("{before}{text}{after}"))
    }

    /// Takes it out, with the space before it if it has a neighbour there.
    pub fn delete(self) -> Edit {
        let gap = Span { start: self.previous().span().end, end: self.span().start };
        let next = self.next();
        let keeps_apart = next.span().start == self.span().end && next.kind().starts_expression();
        let is_spare = self.source.slice(gap) == " " && !keeps_apart;
        Edit::delete(if is_spare { gap.to(self.span()) } else { self.span() })
    }
}

/// The first of `words` that is `wanted`, passing over one for each that `nests`.
pub fn first_unmatched<'a>(
    mut words: impl Iterator<Item = Word<'a>>,
    wanted: impl Fn(Word) -> bool,
    nests: impl Fn(Word) -> bool,
) -> Option<Word<'a>> {
    let mut depth = 0;
    words.find(|&word| {
        depth += i32::from(nests(word)) - i32::from(wanted(word));
        depth < 0
    })
}

impl PartialEq for Word<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

/// As a message quotes it.
impl fmt::Display for Word<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            T::EndOfFile => formatter.write_str("the end of the file"),
            _ => write!(formatter, "`{}`", shortened(self.text(), 40)),
        }
    }
}
