//! A lexer for all the languages at once. Unlike that of enkel0, it notes lines and their margins.

use std::collections::HashSet;

use enkel_source::{Source, Span};

use super::{Dialect, Doubt, Language};

/// The signs of more than one character, the longest first.
const SIGNS: &str =
    "//= **= <<= >>= === := == != <> <= >= && || ++ -- += -= *= /= %= &= |= ^= ** // << >> .. ->";
/// These are keywords even where they stand as a name would.
const RESERVED: &str = "begin if then else while do var const procedure call";
/// How many bytes are read ahead to tell a comment from code.
const LOOK_AHEAD: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// Between quotes of either kind, perhaps after an `f`.
    Quoted,
    Sign,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// A sign, or a word in small letters. Empty for a word that the file uses as a name.
    pub key: String,
    pub span: Span,
    pub starts_line: bool,
    /// The width of the white space at the start of its line.
    pub margin: usize,
}

impl Token<'_> {
    /// Whether it is one of `keys`, which are parted by spaces.
    pub fn is(&self, keys: &str) -> bool {
        !self.key.is_empty() && keys.split(' ').any(|key| key == self.key)
    }
}

pub struct Comment {
    pub span: Span,
    /// The same between the marks of enkel0.
    pub text: String,
    /// Whether it had those of some other language.
    pub is_foreign: bool,
}

#[derive(Default)]
pub struct Scanned<'a> {
    /// The last is of [`Kind::End`].
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Comment>,
    pub doubts: Vec<Doubt>,
}

/// Splits the text in `span` into tokens and comments.
pub fn scan(source: &Source, span: Span, dialect: Dialect) -> Scanned<'_> {
    let text = &source.text()[..span.range().end];
    let mut scanner = Scanner { dialect, starts_line: true, ..Scanner::default() };
    let mut at = span.range().start;
    loop {
        let rest = text[at..].trim_start_matches(is_space);
        if let Some((_, margin)) = text[at..text.len() - rest.len()].rsplit_once(['\n', '\r']) {
            scanner.margin = margin.chars().map(|it| if it == '\t' { 4 } else { 1 }).sum();
            scanner.starts_line = true;
        }
        at = text.len() - rest.len();
        if let Some((length, comment)) = scanner.comment(rest, at) {
            let (span, is_foreign) = (Span::from(at..at + length), comment != rest[..length]);
            scanner.scanned.comments.push(Comment { span, text: comment, is_foreign });
            at += length;
            continue;
        }
        let (kind, length) = token(rest, dialect);
        scanner.push(kind, &rest[..length], Span::from(at..at + length));
        if kind == Kind::End {
            unmark_names(&mut scanner.scanned.tokens, dialect);
            return scanner.scanned;
        }
        at += length;
    }
}

#[derive(Default)]
pub(super) struct Scanner<'a> {
    pub scanned: Scanned<'a>,
    pub dialect: Dialect,
    pub starts_line: bool,
    margin: usize,
    /// Whether the latest `if`, `while` or `until` still waits for the end of its condition.
    pub is_in_condition: bool,
    /// Once a comment is found to have no end, none is looked for again.
    pub has_unclosed_comment: bool,
    /// The words so far.
    pub words: HashSet<&'a str>,
}

impl<'a> Scanner<'a> {
    fn push(&mut self, kind: Kind, text: &'a str, span: Span) {
        let key = match kind {
            Kind::Word | Kind::Sign if text.starts_with("#include") => "#include".to_owned(),
            Kind::Word | Kind::Sign => text.to_lowercase(),
            _ => String::new(),
        };
        let token =
            Token { kind, text, key, span, starts_line: self.starts_line, margin: self.margin };
        if token.is("if while until elif then do : ; begin {") {
            self.is_in_condition = token.is("if while until elif");
        }
        self.words.extend((kind == Kind::Word).then_some(text));
        self.scanned.tokens.push(token);
        self.starts_line = false;
    }
}

pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

pub fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || ('\u{300}'..='\u{36F}').contains(&character)
}

/// The start of `text`, as far as anything looks ahead.
pub fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(LOOK_AHEAD)]
}

/// `text` up to its first line end.
pub fn first_line(text: &str) -> &str {
    text.split(['\n', '\r']).next().unwrap_or_default()
}

/// The kind and the length of the token that `rest` begins with.
fn token(rest: &str, dialect: Dialect) -> (Kind, usize) {
    let word = |text: &str| text.find(|it| !is_in_word(it)).unwrap_or(text.len());
    let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
    if rest.starts_with(['"', '\'']) {
        (Kind::Quoted, quoted(rest, dialect))
    } else if rest.starts_with("f\"") || rest.starts_with("f'") {
        (Kind::Quoted, 1 + quoted(&rest[1..], dialect))
    } else if first.is_ascii_digit() {
        let whole = word(rest);
        let fraction = rest[whole..].strip_prefix('.');
        let fraction = fraction.filter(|it| it.starts_with(|it: char| it.is_ascii_digit()));
        (Kind::Number, whole + fraction.map_or(0, |digits| 1 + word(digits)))
    } else if is_in_word(first) {
        (Kind::Word, word(rest))
    } else if rest.starts_with("#include") {
        (Kind::Sign, first_line(rest).len())
    } else {
        let mut signs = SIGNS.split(' ').chain(["#define"]);
        (Kind::Sign, signs.find(|sign| rest.starts_with(sign)).map_or(first.len_utf8(), str::len))
    }
}

/// The length of the literal that `rest` begins with. One that is not closed ends with its line.
fn quoted(rest: &str, dialect: Dialect) -> usize {
    let (bytes, mut at) = (rest.as_bytes(), 1);
    while let Some(&byte) = bytes.get(at).filter(|byte| !b"\r\n".contains(byte)) {
        let next = bytes.get(at + 1).copied().filter(u8::is_ascii_graphic);
        at += match byte {
            b'\\' if next.is_some() && !dialect.is_purely(Language::Pascal) => 2,
            // Pascal doubles a quote that is part of the text.
            b'\'' if bytes[0] == byte && next == Some(byte) => 2,
            _ if byte == bytes[0] => return at + 1,
            _ => 1,
        };
    }
    at
}

/// One language's keyword is another's name. A word that is assigned to or declared is a name.
fn unmark_names(tokens: &mut [Token], dialect: Dialect) {
    let mut names = HashSet::new();
    for [before, word, after] in tokens.array_windows() {
        let is_first = word.starts_line || before.is("; begin then else do { } int var const");
        let is_assigned = after.is(":= is") || after.is("=") && is_first;
        let is_declared = before.is("procedure function def void") && !word.is("int void")
            || before.is("var") && after.is(", ; :")
            || before.is("const array") && after.is("= :");
        let is_reserved = word.is(RESERVED) || word.is("end") && !dialect.lacks_begin();
        if word.kind == Kind::Word && (is_assigned || is_declared) && !is_reserved {
            names.insert(word.text);
        }
    }
    for token in tokens {
        if names.contains(token.text) || token.is("end") && dialect.lacks_begin() {
            token.key.clear();
        }
    }
}
