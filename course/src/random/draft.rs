//! A draft: a program as a list of tokens, which is easy to change and to lay out again.

use enkel_compiler::analysis::{Analysis, TokenClass, keywords};
use enkel_source::{Source, Span};

/// A program that fits in this many columns is laid out on one line.
const WIDTH: usize = 72;

#[derive(Clone)]
pub struct Draft {
    /// The last token is the end of the file, whose word is empty.
    pub tokens: Vec<Token>,
}

#[derive(Clone)]
pub struct Token {
    /// The white space and comments before it; `None` for those of a tidy layout.
    pub gap: Option<String>,
    pub word: String,
    /// Tells it from the other tokens while those around it come and go.
    pub id: usize,
    pub presence: Presence,
}

/// A draft with a syntax error also holds its mended form, which has a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Both,
    /// Only in the text as it is written.
    Stray,
    /// Only in the mended form.
    Missing,
}

impl Token {
    pub fn new(word: impl Into<String>) -> Token {
        Token { gap: None, word: word.into(), id: usize::MAX, presence: Presence::Both }
    }
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.is_ascii()
        && !keywords().any(|keyword| keyword == word)
}

pub fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Where the tokens are. To the course, a comment in braces is a bad token. So is the `/*` of a
/// comment that is never closed, and the tokens go on after it.
pub fn token_spans(analysis: &Analysis) -> Vec<Span> {
    let source = analysis.source();
    let mut spans = Vec::new();
    for token in analysis.tokens() {
        let text = source.slice(token.span);
        match text.strip_prefix("/*") {
            Some(rest) if !rest.ends_with("*/") => {
                let start = token.span.start as usize;
                spans.push(Span::from(start..start + 2));
                // No later opener is closed either.
                let blanked = " ".repeat(start + 2) + &rest.replace("/*", "/ ");
                spans.extend(token_spans(&analyse(&blanked)));
            }
            _ if token.class == TokenClass::Comment && text.starts_with('/') => {}
            _ => spans.push(token.span),
        }
    }
    spans
}

pub fn analyse(text: &str) -> Analysis {
    Analysis::new(&Source::new("sample.e0", text))
}

impl Draft {
    pub fn new(text: &str) -> Draft {
        let ranges = token_spans(&analyse(text)).into_iter().map(Span::range);
        let mut tokens = Vec::new();
        let mut end = 0;
        for range in ranges.chain(std::iter::once(text.len()..text.len())) {
            let gap = Some(text[end..range.start].to_owned());
            end = range.end;
            tokens.push(Token { gap, id: tokens.len(), ..Token::new(&text[range]) });
        }
        Draft { tokens }
    }

    /// The tokens of the text, and the end of the file.
    pub fn written(&self) -> impl Iterator<Item = &Token> {
        self.tokens.iter().filter(|token| token.presence != Presence::Missing)
    }

    /// The words of the text, and the empty one.
    pub fn words(&self) -> Vec<&str> {
        self.written().map(|token| &*token.word).collect()
    }

    /// The text. Tidy gaps break lines if it is long, or if `lines_matter`.
    pub fn text(&self, lines_matter: bool) -> String {
        let words = self.words();
        let spaces: Vec<&str> = (0..words.len()).map(|at| space_before(&words, at)).collect();
        let width: usize = words.iter().chain(&spaces).map(|piece| piece.len()).sum();
        let mut lines = Lines::default();
        let mut text = String::new();
        for (token, space) in self.written().zip(spaces) {
            match (&token.gap, lines.indent_of(&token.word)) {
                (Some(gap), _) => text += gap,
                (None, _) if token.word.is_empty() => text += "\n",
                (None, Some(depth)) if lines_matter || width > WIDTH => {
                    text += &format!("\n{}", "  ".repeat(depth));
                }
                (None, _) => text += space,
            }
            text += &token.word;
        }
        text
    }
}

/// What a tidy line has before the word `at`.
fn space_before(words: &[&str], at: usize) -> &'static str {
    let ends_operand = |word: &str| word == ")" || is_name(word) || is_number(word);
    match words[..=at] {
        [.., ":", "="] => " ",
        [_] | [.., "(" | "[" | "." | ":", _] | [.., ";" | "," | ")" | "[" | "]" | "." | ":"] => "",
        [.., before, "-", _] if !ends_operand(before) => "",
        _ => " ",
    }
}

/// Follows the nesting of a program by its words alone, so that a wrong one can be laid out too.
#[derive(Default)]
struct Lines<'a> {
    previous: &'a str,
    /// The first word since the last `;`.
    opener: &'a str,
    begins: usize,
    procedures: usize,
}

impl<'a> Lines<'a> {
    /// How deep the next word is indented, if it starts a line.
    fn indent_of(&mut self, word: &'a str) -> Option<usize> {
        if self.previous == ";" && self.begins == 0 {
            match self.opener {
                "procedure" => self.procedures += 1,
                "const" | "array" | "var" => {}
                _ => self.procedures = self.procedures.saturating_sub(1),
            }
        }
        if matches!(self.previous, "" | ";") {
            self.opener = word;
        }
        self.begins = self.begins.saturating_sub(usize::from(word == "end"));
        let starts_line = matches!(self.previous, ";" | "begin") || matches!(word, "end" | "else");
        let depth = self.procedures + self.begins;
        self.begins += usize::from(word == "begin");
        self.previous = word;
        starts_line.then_some(depth)
    }
}
