//! Blocks in braces, as in C. To enkel0 they are comments, so the parser sees nothing of them.

use enkel_source::{Diagnostic, Span};

use crate::diagnose::fixes::looks_like_code;
use crate::diagnose::recovery::guess::{Edit, Guess};
use crate::diagnose::recovery::site::{Site, Word};
use crate::lexer::TokenKind as T;

/// The most bytes to search for the brace that closes a block.
const LONGEST_BLOCK: usize = 20_000;

/// `while i < 9 { ... }`, `procedure p[] { ... }`
pub fn block_in_braces(site: &Site) -> Option<Guess> {
    let (here, source) = (site.here, site.here.source);
    // A comment ends at the first `}`, so the parser may have read on in the outer block.
    let mut before = here.backward().take(if here.text() == "}" { usize::MAX } else { 1 });
    let (opener, block) = before.find_map(|word| {
        let block = block_after(site, word)?;
        (block.end >= here.previous().span().end).then_some((word, block))
    })?;
    let lacking = match opener.clause_start().kind() {
        _ if !looks_like_code(source.slice(block)) => return None,
        _ if opener.is_boundary() => "",
        T::If => "then ",
        T::While => "do ",
        T::Procedure => "; ",
        _ => return None,
    };
    let open = Span { start: block.start, end: block.start + 1 };
    let close = Span { start: block.end - 1, end: block.end };
    let error = Diagnostic::error("E0127", "braces make a comment in enkel0, not a block")
        .at(open)
        .with_label("the comment starts here")
        .with_related(close, "and the block would end here")
        .with_help("statements are grouped by `begin` and `end`");
    let separator = separator_after(site, block);
    Some(Guess::bypass(error, [Edit::replace(block, format!("{lacking}begin end{separator}"))]))
}

/// From a `{` right after `word` to the `}` that would close it, if braces nested.
pub fn block_after(site: &Site, word: Word) -> Option<Span> {
    let index = site.comments.partition_point(|comment| comment.start < word.span().end);
    let start = site.comments.get(index).filter(|it| it.start < word.next().offset())?.start;
    let rest = word.source.text()[start as usize..].strip_prefix('{')?;
    let mut depth = 1;
    let length = rest.bytes().take(LONGEST_BLOCK).position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    })?;
    Some(Span { start, end: start + length as u32 + 2 })
}

/// C needs nothing after a block, where enkel0 may need a `;` or the final `.`.
pub fn separator_after(site: &Site, block: Span) -> &'static str {
    match site.here.at_offset(block.end).kind() {
        T::Semicolon | T::Else | T::End | T::Period => "",
        T::EndOfFile => ".",
        _ => ";",
    }
}
