//! Parser combinators: the small parsers that the grammar's rules are made of.
//!
//! A rule that has seen its first token never fails, and so nothing is ever read twice. Where the
//! text does not fit, [`expect`] or [`missing`] notes a [`Failure`], and the rule carries on.

use chumsky::extra::SimpleState;
use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::*;
use enkel_source::Span;

use crate::ast::Name;
use crate::lexer::{Symbol, Token, TokenKind};
use crate::visit::descend;

/// How deep parentheses may be nested; and statements, and procedures. A browser's call stack is
/// small, and cannot grow.
pub const NESTING_LIMIT: usize = if cfg!(target_family = "wasm") { 100 } else { 1000 };

/// A failure this few tokens after another is taken to follow from it.
const QUIET_TOKENS: usize = 2;

/// See [`List`].
const SHORT_LIST: usize = 16;

/// chumsky's own errors are left empty, which makes trying an alternative nearly free.
type Extra<'t> = extra::Full<EmptyErr, SimpleState<State<'t>>, ()>;
type Reader<'t, 'p> = InputRef<'t, 'p, &'t [Token], Extra<'t>>;

/// A rule of the grammar, which reads tokens and makes a `T`. Boxing keeps its type simple.
pub type Rule<'t, T> = Boxed<'t, 't, &'t [Token], T, Extra<'t>>;

/// Any parser that makes a `T`, boxed or not.
pub trait Parse<'t, T>: Parser<'t, &'t [Token], T, Extra<'t>> + Clone + 't {}
impl<'t, T, P: Parser<'t, &'t [Token], T, Extra<'t>> + Clone + 't> Parse<'t, T> for P {}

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
    /// The number of names so far.
    pub name_count: u32,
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

/// One token of this kind.
pub fn token<'t>(kind: TokenKind) -> impl Parse<'t, Token> {
    any().filter(move |token: &Token| token.kind == kind)
}

/// A token that must come next, and where it stands or should have stood.
pub fn expect<'t>(kind: TokenKind) -> impl Parse<'t, Span> {
    token(kind).map(|token| token.span).or(missing(Expected::Token(kind)))
}

/// Notes that what is `expected` is not there. Reads nothing, and gives the place.
pub fn missing<'t>(expected: Expected) -> impl Parse<'t, Span> {
    custom(move |reader: &mut Reader<'t, '_>| {
        fail(reader, expected);
        let at = *reader.cursor().inner();
        Ok(gap_before(reader.state().tokens, at))
    })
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

fn new_name(symbol: Symbol, span: Span, state: &mut SimpleState<State<'_>>) -> Name {
    state.name_count += 1;
    Name { symbol, id: state.name_count - 1, span }
}

/// `"[" [ item { "," item } ] "]"`
pub fn bracketed<'t, T: 't>(item: impl Parse<'t, T>) -> impl Parse<'t, Box<[T]>> {
    let nothing = token(TokenKind::RightBracket).map(|_| Box::default());
    let items = list(item).then_ignore(expect(TokenKind::RightBracket));
    expect(TokenKind::LeftBracket).ignore_then(nothing.or(items))
}

/// `item { "," item }`
pub fn list<'t, T: 't>(item: impl Parse<'t, T>) -> impl Parse<'t, Box<[T]>> {
    all(item.separated_by(token(TokenKind::Comma)))
}

/// Everything that a repetition reads.
pub fn all<'t, T: 't>(
    items: impl IterParser<'t, &'t [Token], T, Extra<'t>> + Clone + 't,
) -> impl Parse<'t, Box<[T]>> {
    items.collect::<List<T>>().map(|List(items)| items)
}

/// Most lists are very short. Those get their exact room at once, and never grow or shrink.
struct List<T>(Box<[T]>);

impl<T> FromIterator<T> for List<T> {
    #[inline]
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return List(Box::new([])) };
        let Some(second) = items.next() else { return List(Box::new([first])) };
        let Some(third) = items.next() else { return List(Box::new([first, second])) };
        let mut list = vec![first, second, third];
        list.extend(items);
        // Moving a short list is quicker than shrinking it, which leaves the allocator with scraps.
        List(if list.len() <= SHORT_LIST { list.drain(..).collect() } else { list.into() })
    }
}

/// Reads `inner` one level deeper. Past the limit, the rest of the file is skipped.
pub fn nested<'t, T: 't>(nesting: Nesting, inner: impl Parse<'t, T>) -> impl Parse<'t, T> {
    custom(move |reader: &mut Reader<'t, '_>| {
        enter(reader, nesting);
        let result = descend(|| reader.parse(&inner));
        let state = &mut reader.state().0;
        state.depths[nesting as usize] -= 1;
        state.blocks.truncate(state.depths[Nesting::Procedures as usize]);
        result
    })
}

fn enter(reader: &mut Reader<'_, '_>, nesting: Nesting) {
    let at = *reader.cursor().inner();
    let state = &mut reader.state().0;
    state.depths[nesting as usize] += 1;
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
}

/// A `;` that must come next. If it does not, skips to one, or to a token that `resumes` accepts,
/// or to an assignment. That is called panic mode.
pub fn semicolon<'t>(resumes: impl Fn(TokenKind) -> bool + Clone + 't) -> impl Parse<'t, ()> {
    let skip = any()
        .filter(move |it: &Token| it.kind != TokenKind::Semicolon && !resumes(it.kind))
        .and_is(token(TokenKind::Name).then(token(TokenKind::Is)).not());
    let recover = missing(Expected::Token(TokenKind::Semicolon))
        .then(skip.repeated())
        .then(token(TokenKind::Semicolon).or_not());
    token(TokenKind::Semicolon).ignored().or(recover.ignored())
}

/// The text that a rule has just read.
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

fn fail(reader: &mut Reader<'_, '_>, expected: Expected) {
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
}

/// With no tokens left, every open rule soon comes to its end.
fn give_up(reader: &mut Reader<'_, '_>) {
    reader.state().quiet_until = usize::MAX;
    while reader.next().is_some() {}
}
