//! Error recovery by repair: one message for each mistake in the syntax, and a tree all the same.
//!
//! The parser only says where it got stuck. This module guesses what the author meant there, tries
//! each guess by parsing again, and keeps the one that gets furthest. That guess is the message,
//! its edits are the fix, and the parser goes on through the mended tokens to the next mistake.
//!
//! Guesses come from [`habits`] of other languages, from the [`indentation`], and from [`slips`] of
//! one token. When none of them helps, some [`skips`] leave the rest of the statement out.

mod guess;
mod habits;
mod indentation;
mod site;
mod skips;
mod slips;
mod wording;

use std::collections::HashSet;

use enkel_source::{Source, Span};

use self::guess::Guess;
use self::site::{Declared, Site, Word};
use super::lexical;
use crate::ast::Tree;
use crate::diagnose::report::Report;
use crate::lexer::{LexicalError, Symbol, Token, TokenKind as T};
use crate::parser::{self, Attempt, Expected, Failure, SyntaxErrors};

/// After this many mistakes, the parser's own skipping to the next `;` has to do.
const MOST_REPAIRS: usize = 60;
/// And likewise once the trials have read this many tokens in all.
const MOST_TOKENS_TRIED: usize = 1_000_000;
/// To set a trial up takes as long as to read this many tokens.
const COST_OF_TRIAL: usize = 100;
/// After this many more, failures are only pointed at.
const MOST_EXPLAINED: usize = 200;
/// A guess that gets this many tokens past the failure is as good as any.
const HORIZON: usize = 1000;
/// A guess that knows no habit must get at least this many tokens past its edits, or
/// to the next clause.
const FEWEST_TOKENS_GAINED: usize = 2;

/// The parts of a tree that rest on a guess. Later stages find no fault with them.
#[derive(Debug, Default)]
pub struct Doubts {
    /// Text that may have been meant otherwise than it was read.
    pub spans: Vec<Span>,
    /// Names in text that was left out, which may have declared them.
    pub names: HashSet<Symbol>,
}

impl Doubts {
    /// Whether any of `span` is in doubt.
    pub fn touch(&self, span: Span) -> bool {
        self.spans.iter().any(|doubt| doubt.start <= span.end && span.start <= doubt.end)
    }
}

/// Reports the syntax errors, and gives the tree of the repaired tokens in place of `tree`.
pub fn recover(
    tree: Tree,
    SyntaxErrors { tokens, failures }: SyntaxErrors,
    lexical_errors: &[LexicalError],
    report: &mut Report,
) -> (Tree, Doubts) {
    let source = &report.source().clone();
    let mut repairer = Repairer {
        source,
        declared: Declared::in_tokens(&tokens),
        swallowed: lexical::swallowed(lexical_errors, &tokens, source),
        tokens,
        comments: &tree.comments,
        report,
        doubts: Doubts::default(),
        restart: 0,
        quiet_until: 0,
        tokens_tried: 0,
    };
    let Tree { block, period, nodes, .. } = tree;
    let mut attempt = Attempt { block, period, nodes, failures };
    let first = attempt.failures[0].clone();
    if repairer.can_afford(&first) {
        drop(attempt);
        repairer.repair_from(first);
        attempt = parser::attempt(&repairer.tokens, repairer.first_heard(&repairer.tokens), false);
    }
    let Attempt { block, period, nodes, failures } = attempt;
    repairer.report_unrepaired(&failures);
    repairer.report.tokens_tried = repairer.tokens_tried;
    let doubts = repairer.doubts;
    (Tree { block, period, nodes, ..tree }, doubts)
}

struct Repairer<'a> {
    source: &'a Source,
    declared: Declared,
    /// With the edits so far.
    tokens: Vec<Token>,
    comments: &'a [Span],
    /// See [`lexical::swallowed`].
    swallowed: Vec<u32>,
    report: &'a mut Report,
    doubts: Doubts,
    /// Where to parse again from: the tokens from an outer `procedure` on are a program too.
    restart: usize,
    /// Failures before this offset in the text are already reported.
    quiet_until: u32,
    tokens_tried: usize,
}

impl Repairer<'_> {
    fn repair_from(&mut self, mut failure: Failure) {
        for _ in 0..MOST_REPAIRS {
            self.restart = self.restart_for(&failure);
            self.repair(&failure);
            let rest = &self.tokens[self.restart..];
            let Some(next) = self.first_failure(rest) else { return };
            let moved = |index| index + self.restart;
            let (block, outer_block) = (next.block.map(moved), next.outer_block.map(moved));
            failure = Failure { at: moved(next.at), block, outer_block, ..next };
            if !self.can_afford(&failure) {
                return;
            }
        }
    }

    fn restart_for(&self, failure: &Failure) -> usize {
        let before = &self.tokens[..failure.outer_block.unwrap_or(0)];
        before.iter().rposition(|token| token.kind == T::Procedure).unwrap_or(0)
    }

    /// Whether there is time left for a good few trials.
    fn can_afford(&self, failure: &Failure) -> bool {
        let trial = failure.at - self.restart_for(failure);
        self.tokens_tried + 10 * trial < MOST_TOKENS_TRIED
            && !matches!(failure.expected, Expected::Shallower(_))
    }

    fn repair(&mut self, failure: &Failure) {
        let site = self.site(failure);
        let mut tried = self.tokens_tried;
        let mut likely = habits::guesses(&site);
        // A sign that only some other language has is no slip.
        if likely.is_empty() || !site.here.is(T::Foreign) {
            likely.extend(slips::guesses(&site));
        }
        let best = (self.best(likely, &site, &mut tried))
            .or_else(|| self.best(skips::guesses(&site), &site, &mut tried));
        let is_news = !self.follows_from_lexer(&site);
        match best {
            Some(guess) => self.accept(&guess, failure, is_news),
            None => {
                let (error, rest) = (wording::stuck(&site), site.here.clause_end().span());
                is_news.then(|| self.report.add(error));
                self.quiet_until = rest.end + 1;
                self.doubt_everything();
            }
        }
        self.tokens_tried = tried;
    }

    /// The guess that takes the parser furthest; of equals, the first.
    fn best(&self, guesses: Vec<Guess>, site: &Site, tried: &mut usize) -> Option<Guess> {
        let mut best: Option<(u32, Guess)> = None;
        for guess in guesses {
            if *tried > MOST_TOKENS_TRIED {
                break;
            }
            let Some(reach) = self.try_out(&guess, site, tried) else { return Some(guess) };
            if is_progress(&guess, site.here, reach)
                && best.as_ref().is_none_or(|(furthest, _)| reach > *furthest)
            {
                best = Some((reach, guess));
            }
        }
        best.map(|(_, guess)| guess)
    }

    /// The offset at which the parser is stuck again after `guess`, if it is within the horizon.
    fn try_out(&self, guess: &Guess, site: &Site, tried: &mut usize) -> Option<u32> {
        let all = &self.tokens;
        let end = (site.failure.at + HORIZON).min(all.len() - 1);
        let mut tokens = all[self.restart_before(guess)..end].to_vec();
        tokens.extend(all.last());
        guess.apply(&mut tokens, self.source);
        let failure = self.first_failure(&tokens);
        *tried += COST_OF_TRIAL + failure.as_ref().map_or(tokens.len(), |failure| failure.at);
        let is_cut_off = |at: usize| end < all.len() - 1 && at + 2 >= tokens.len();
        // An `end` that is missing further up, and then the final `.`, are two mistakes.
        let period = Expected::Token(T::Period);
        let is_further_up = guess.extent().end < site.here.previous().span().start;
        let lacks_only_period =
            |next: &Failure| next.expected == period && next.at + 1 == tokens.len();
        if site.here.is(T::EndOfFile)
            && site.expects(T::End)
            && is_further_up
            && failure.as_ref().is_some_and(lacks_only_period)
        {
            return None;
        }
        let at = failure.map(|failure| failure.at).filter(|&at| !is_cut_off(at))?;
        Some(Word::new(self.source, &tokens, at).offset())
    }

    fn restart_before(&self, guess: &Guess) -> usize {
        let is_before = self.tokens[self.restart].span.end <= guess.extent().start;
        if is_before { self.restart } else { 0 }
    }

    fn accept(&mut self, guess: &Guess, failure: &Failure, is_news: bool) {
        if guess.is_comment() {
            // An apostrophe in it is no unclosed char.
            self.report.retract(guess.extent());
        }
        let error = guess.diagnostic(self.source);
        // The `begin` that an earlier guess put in is not the author's to close.
        let is_phantom = error.code == "E0111"
            && error
                .related
                .iter()
                .any(|(begin, _)| self.source.slice(*begin).len() != "begin".len());
        if is_news && !is_phantom {
            self.report.add(error);
        }
        if !guess.is_sure {
            let here = self.site(failure).here;
            let start = here.at_offset(guess.extent().start).clause_start().span().start;
            let end = here.clause_end().span().start.max(guess.extent().end);
            self.doubts.spans.push(Span { start, end });
        }
        self.restart = self.restart_before(guess);
        self.doubts.names.extend(guess.apply(&mut self.tokens, self.source));
    }

    /// Reports the failures that there was no time to mend.
    fn report_unrepaired(&mut self, failures: &[Failure]) {
        for (number, failure) in failures.iter().enumerate() {
            let site = self.site(failure);
            let error = match failure.expected {
                _ if self.follows_from_lexer(&site) => continue,
                Expected::Shallower(_) => wording::stuck(&site),
                _ if number >= MOST_EXPLAINED => wording::unexplained(site.here),
                _ => match habits::guesses(&site).first() {
                    Some(habit) => habit.diagnostic(self.source),
                    None => wording::stuck(&site),
                },
            };
            self.report.add(error);
        }
        if !failures.is_empty() {
            self.doubt_everything();
        }
    }

    /// The parser may have skipped any part of the file, declarations too.
    fn doubt_everything(&mut self) {
        self.doubts.spans = vec![Span { start: 0, end: u32::MAX }];
    }

    /// Whether what is missing may lie in an unclosed string or comment, which has its own error.
    fn follows_from_lexer(&self, site: &Site) -> bool {
        self.swallowed.binary_search(&site.here.previous().span().end).is_ok()
    }

    /// The first place where `tokens` do not fit that is not yet reported.
    fn first_failure(&self, tokens: &[Token]) -> Option<Failure> {
        parser::attempt(tokens, self.first_heard(tokens), true).failures.into_iter().next()
    }

    /// The index of the first of `tokens` at which a failure is not yet reported.
    fn first_heard(&self, tokens: &[Token]) -> usize {
        tokens.partition_point(|token| token.span.start < self.quiet_until)
    }

    fn site<'a>(&'a self, failure: &'a Failure) -> Site<'a> {
        let here = Word::new(self.source, &self.tokens, failure.at);
        Site { here, failure, comments: self.comments, declared: &self.declared }
    }
}

/// Whether getting from `here` to the offset `reach` is enough to believe in `guess`.
fn is_progress(guess: &Guess, here: Word, reach: u32) -> bool {
    if guess.is_habit {
        // In `if (a == b)`, the sign is still out of place when it is spelt rightly.
        let is_respelt = here.is(T::Foreign) && guess.extent() == here.span();
        return reach > here.offset() || is_respelt && reach == here.offset();
    }
    let resumed = here.at_offset(guess.extent().end.max(here.span().start));
    let needed = resumed.ahead(if resumed.is_boundary() { 1 } else { FEWEST_TOKENS_GAINED });
    reach > here.offset() && reach >= needed.offset()
}
