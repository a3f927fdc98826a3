//! Comments as other languages mark and nest them.

use enkel_source::{Diagnostic, Span};

use super::signs::touches;
use crate::diagnose::fixes::looks_like_code;
use crate::diagnose::recovery::guess::{Edit, Guess};
use crate::diagnose::recovery::site::{Site, Word};
use crate::lexer::TokenKind as T;

/// How many comments before the failure are looked into.
const MOST_COMMENTS: usize = 20;

/// `/* a /* b */ c */`, `{ a { b } c }`
pub fn nested(site: &Site) -> Option<Guess> {
    let (here, source) = (site.here, site.here.source);
    let before = &site.comments[..site.comments.partition_point(|it| it.start < here.offset())];
    before.iter().rev().take(MOST_COMMENTS).find_map(|&comment| {
        let text = source.slice(comment);
        let (opener, closer) = if text.starts_with('{') { ("{", "}") } else { ("/*", "*/") };
        let inner = text.strip_prefix(opener)?.strip_suffix(closer)?.rfind(opener)? + opener.len();
        let is_closer =
            |word: &Word| source.text()[word.span().range().start..].starts_with(closer);
        let stray = here.at_offset(comment.end).onward().find(is_closer)?;
        // Braces around code are a block, which has its own message.
        if stray.next().offset() < here.offset() || opener == "{" && looks_like_code(text) {
            return None;
        }
        let mark = |start: u32| Span { start, end: start + closer.len() as u32 };
        let (first_end, last_end) =
            (mark(comment.end - closer.len() as u32), mark(stray.span().start));
        let error = Diagnostic::error("E0134", "comments do not nest")
            .at(first_end)
            .with_label("this ends the whole comment")
            .with_related(mark(comment.start + inner as u32), "this opens no comment of its own")
            .with_related(last_end, "so this ends none")
            .with_help("take the inner marks out, or start each line with `//`");
        let rest = Edit::delete(Span { start: comment.end, end: last_end.end });
        let inner_marks =
            [Edit::delete(mark(comment.start + inner as u32)), Edit::delete(first_end)];
        Some(Guess::mend(error, [rest]).with_fix(inner_marks))
    })
}

/// `# note`, `-- note`, `(* note *)`
pub fn foreign(site: &Site) -> Option<Guess> {
    let candidates = [site.here, site.here.previous()];
    let (opener, more, is_enclosed) =
        candidates.into_iter().find_map(|word| match word.kind() {
            T::LeftParen if touches(word, "*") => Some((word, 1, true)),
            T::Minus if touches(word, "-") && word.previous().is_boundary() => {
                Some((word, 1, false))
            }
            T::Hash if word == site.here && !is_in_condition(word) => Some((word, 0, false)),
            _ => None,
        })?;
    // The opener may be a look-alike of more than one byte, such as `−`.
    let (source, mark) = (opener.source, Span { end: opener.span().end + more, ..opener.span() });
    let error =
        Diagnostic::error("E0131", format!("`{}` does not start a comment", source.slice(mark)))
            .at(mark)
            .with_help("comments are `// to the end of the line`, or `/* between these marks */`");
    if !is_enclosed {
        let line = mark.to(source.line_span(opener.line())?);
        return Some(
            Guess::mend(error, [Edit::delete(line)]).with_fix([Edit::replace(mark, "//")]),
        );
    }
    let star = opener.ahead(2).onward().find(|&word| word.is(T::Star) && touches(word, ")"))?;
    let closer = star.span().to(star.next().span());
    let fix = [Edit::replace(mark, "/*"), Edit::replace(closer, "*/")];
    Some(Guess::mend(error, [Edit::delete(mark.to(closer))]).with_fix(fix))
}

fn is_in_condition(word: Word) -> bool {
    matches!(word.clause_start().kind(), T::If | T::While) && !word.starts_line()
}
