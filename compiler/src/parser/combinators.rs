//! Parser combinators: the small parsers that the grammar's rules are made of.
//!
//! A rule that has seen its first token never fails, and so nothing is ever read twice. Where the
//! text does not fit, [`expect`] or [`missing`] notes a [`Failure`], and the rule carries on.

use chumsky::extra::SimpleState;
use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::*;
use enkel_source::Span;

use crate::ast::{List, Name, Node, Nodes};
use crate::lexer::{Symbol, Token, TokenKind};
use crate::visit::with_stack;

/// How deep parentheses may be nested; and statements, and procedures. A browser's call stack is
/// small, and cannot grow.
pub const NESTING_LIMIT: usize = if cfg!(target_family = "wasm") { 100 } else { 1000 };

/// A failure this few tokens after another is taken to follow from it.
const QUIET_TOKENS: usize = 2;

/// The call stack is checked only once in so many levels of nesting, since that takes time.
pub const LEVELS_PER_CHECK: usize = 16;

/// chumsky's own errors are left empty, which makes trying an alternative nearly free.
type Extra<'t> = extra::Full<EmptyErr, SimpleState<State<'t>>, ()>;
/// The tokens, the place that has been reached in them, and the [`State`].
pub type Reader<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra<'t>>;

/// A parser that reads tokens and makes a `T`.
pub trait Parse<'t, T>: Parser<'t, &'t [Token], T, Extra<'t>> + Copy {}
impl<'t, T, P: Parser<'t, &'t [Token], T, Extra<'t>> + Copy> Parse<'t, T> for P {}

/// A place where the tokens do not fit the grammar.
#[derive(Clone, Debug)]
pub struct Failure {
    /// The index of the first token that does not fit.
    pub at: usize,
    /// What the grammar needs there.
    pub expected: Expected,
    /// What else the open rules need there, such as a `then` after a `)`.
    pub also_expected: Vec<Expected>,
    /// The index of the first token of the innermost open procedure's block.
    pub block: Option<usize>,
    /// The same for the latest procedure that is not nested, be it open or closed.
    pub outer_block: Option<usize>,
}

/// What the grammar needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    /// A token of this kind.
    Token(TokenKind),
    /// An expression.
    Value,
    /// Less of this kind of nesting.
    Shallower(Nesting),
}

/// The things that nest. Each is counted on its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    Expressions,
    Statements,
    Procedures,
}

/// What the rules share while they read.
#[derive(Default)]
pub struct State<'t> {
    /// The whole input.
    pub tokens: &'t [Token],
    /// The failures so far.
    pub failures: Vec<Failure>,
    /// The nodes so far.
    pub nodes: Nodes,
    /// Failures before this token are not worth noting.
    pub quiet_until: usize,
    /// The current depth of each kind of [`Nesting`].
    pub depths: [usize; 3],
    /// Where the block of each open procedure starts.
    pub blocks: Vec<usize>,
    /// See [`Failure::outer_block`].
    pub outer_block: Option<usize>,
    /// Whether only the first failure is wanted.
    pub stops_early: bool,
}

/// A parser that is written as steps. Its parts are made only when they are reached, so a rule can
/// be a part of itself.
pub fn rule<'t, T>(
    read: impl Fn(&mut Reader<'t, '_>) -> Result<T, EmptyErr> + Copy,
) -> impl Parse<'t, T> {
    custom(read)
}

/// The lookahead: the kind of the next token, which is left unread.
#[inline]
pub fn next(reader: &mut Reader<'_, '_>) -> TokenKind {
    reader.peek_ref().map_or(TokenKind::EndOfFile, |token| token.kind)
}

/// Reads nothing, and fits if the next token passes the `test`.
pub fn ahead<'t>(test: impl Fn(TokenKind) -> bool + Copy) -> impl Parse<'t, ()> {
    rule(move |reader| if test(next(reader)) { Ok(()) } else { Err(EmptyErr::default()) })
}

/// One token of this kind.
pub fn token<'t>(kind: TokenKind) -> impl Parse<'t, Token> {
    rule(move |reader| take(reader, kind).ok_or_else(EmptyErr::default))
}

/// A token that must come next, and where it stands or should have stood.
pub fn expect<'t>(kind: TokenKind) -> impl Parse<'t, Span> {
    rule(move |reader| match take(reader, kind) {
        Some(token) => Ok(token.span),
        None => Ok(fail(reader, Expected::Token(kind))),
    })
}

#[inline]
fn take(reader: &mut Reader<'_, '_>, kind: TokenKind) -> Option<Token> {
    let token = reader.peek().filter(|token| token.kind == kind)?;
    reader.skip();
    Some(token)
}

/// Notes that what is `expected` is not there. Reads nothing, and gives the place.
pub fn missing<'t>(expected: Expected) -> impl Parse<'t, Span> {
    rule(move |reader| Ok(fail(reader, expected)))
}

/// A name.
pub fn name<'t>() -> impl Parse<'t, Name> {
    token(TokenKind::Name).map_with(|token, e| new_name(Symbol(token.value), token.span, e.state()))
}

/// A name that must come next.
pub fn expect_name<'t>() -> impl Parse<'t, Name> {
    let stand_in = missing(Expected::Token(TokenKind::Name))
        .map_with(|span, e| new_name(Symbol::MISSING, span, e.state()));
    name().or(stand_in)
}

#[inline]
fn new_name(symbol: Symbol, span: Span, state: &mut SimpleState<State<'_>>) -> Name {
    state.nodes.name_count += 1;
    Name { symbol, id: state.nodes.name_count - 1, span }
}

/// `"[" [ items ] "]"`
pub fn bracketed<'t, T: Default>(items: impl Parse<'t, T>) -> impl Parse<'t, T> {
    let nothing = token(TokenKind::RightBracket).map(|_| T::default());
    let something = items.then_ignore(expect(TokenKind::RightBracket));
    expect(TokenKind::LeftBracket).ignore_then(nothing.or(something))
}

/// `item { "," item }`, for declarations.
pub fn list<'t, T>(item: impl Parse<'t, T>) -> impl Parse<'t, Vec<T>> {
    item.separated_by(token(TokenKind::Comma)).collect()
}

/// `item { separator item }`, for nodes.
pub fn separated<'t, T: Node, Ignored>(
    item: impl Parse<'t, T>,
    separator: impl Parse<'t, Ignored>,
) -> impl Parse<'t, List<T>> {
    rule(move |reader| {
        let list = T::arena(&reader.state().nodes).open_list();
        loop {
            let item = reader.parse(item)?;
            let is_last = reader.parse(separator.or_not())?.is_none();
            let arena = T::arena_mut(&mut reader.state().nodes);
            if is_last {
                return Ok(arena.close_list(list, item));
            }
            arena.append(item);
        }
    })
}

/// Reads `inner` one level deeper. Past the limit, the rest of the file is skipped.
pub fn nested<'t, T>(nesting: Nesting, inner: impl Parse<'t, T>) -> impl Parse<'t, T> {
    rule(move |reader| {
        let result = if enter(reader, nesting).is_multiple_of(LEVELS_PER_CHECK) {
            with_stack(LEVELS_PER_CHECK, || reader.parse(inner))
        } else {
            reader.parse(inner)
        };
        let state = &mut reader.state().0;
        state.depths[nesting as usize] -= 1;
        if nesting == Nesting::Procedures {
            state.blocks.pop();
        }
        result
    })
}

/// Goes one level deeper, and gives the depth of all kinds together.
#[inline]
fn enter(reader: &mut Reader<'_, '_>, nesting: Nesting) -> usize {
    let at = *reader.cursor().inner();
    let state = &mut reader.state().0;
    state.depths[nesting as usize] += 1;
    let depth = state.depths.iter().sum();
    state.nodes.depth = state.nodes.depth.max(depth);
    if nesting == Nesting::Procedures {
        state.blocks.push(at);
        state.outer_block = state.blocks.first().copied();
    }
    if state.stops_early && state.failures.first().is_some_and(|failure| failure.at < at) {
        give_up(reader);
    } else if state.depths[nesting as usize] > NESTING_LIMIT && at < state.tokens.len() {
        state.quiet_until = 0;
        fail(reader, Expected::Shallower(nesting));
        give_up(reader);
    }
    depth
}

/// A `;` that must come next. If it does not, skips to one, or to a token that `resumes` accepts,
/// or to an assignment. That is called panic mode.
pub fn semicolon<'t>(resumes: impl Fn(TokenKind) -> bool + Copy) -> impl Parse<'t, ()> {
    let skip = any()
        .filter(move |it: &Token| it.kind != TokenKind::Semicolon && !resumes(it.kind))
        .and_is(token(TokenKind::Name).then(token(TokenKind::Is)).not());
    let recover = missing(Expected::Token(TokenKind::Semicolon))
        .then(skip.repeated())
        .then(token(TokenKind::Semicolon).or_not());
    token(TokenKind::Semicolon).ignored().or(recover.ignored())
}

/// The text that a rule has just read.
#[inline]
pub fn span<'t>(e: &mut MapExtra<'t, '_, &'t [Token], Extra<'t>>) -> Span {
    let read = e.span().into_range();
    let tokens = e.state().tokens;
    match &tokens[read.clone()] {
        [] => gap_before(tokens, read.start),
        [only] => only.span,
        [first, .., last] => first.span.to(last.span),
    }
}

/// The empty span just after the token that comes before token number `at`.
fn gap_before(tokens: &[Token], at: usize) -> Span {
    let end = tokens[..at].last().map_or(0, |previous| previous.span.end);
    Span { start: end, end }
}

/// Notes a failure, and gives its place.
#[cold]
fn fail(reader: &mut Reader<'_, '_>, expected: Expected) -> Span {
    let at = *reader.cursor().inner();
    let state = &mut reader.state().0;
    if at >= state.quiet_until {
        state.failures.push(Failure {
            at,
            expected,
            also_expected: Vec::new(),
            block: state.blocks.last().copied(),
            outer_block: state.outer_block,
        });
    } else if let Some(failure) = state.failures.last_mut().filter(|failure| failure.at == at) {
        failure.also_expected.push(expected);
    }
    state.quiet_until = state.quiet_until.max(at + QUIET_TOKENS);
    gap_before(state.tokens, at)
}

/// With no tokens left, every open rule soon comes to its end.
#[cold]
fn give_up(reader: &mut Reader<'_, '_>) {
    reader.state().quiet_until = usize::MAX;
    while reader.next().is_some() {}
}
