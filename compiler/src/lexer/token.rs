//! The tokens of enkel0. The crate logos turns this table into a finite automaton.

use enkel_source::Span;
use logos::Logos;

/// One word, sign or literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// The value of a number or a char, the number of a name's [`Symbol`](super::Symbol), or the
    /// index of a string's bytes. Otherwise 0.
    pub value: u32,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of token. A keyword or a sign stands in [`SPELLINGS`] too.
#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\s\u{200B}\u{FEFF}]+")]
pub enum TokenKind {
    #[token("and")]       And,
    #[token("array")]     Array,
    #[token("begin")]     Begin,
    #[token("call")]      Call,
    #[token("const")]     Const,
    #[token("do")]        Do,
    #[token("else")]      Else,
    #[token("emit")]      Emit,
    #[token("end")]       End,
    #[token("if")]        If,
    #[token("is")]        Is,
    #[token("or")]        Or,
    #[token("print")]     Print,
    #[token("procedure")] Procedure,
    #[token("return")]    Return,
    #[token("then")]      Then,
    #[token("var")]       Var,
    #[token("while")]     While,
    #[token("xor")]       Xor,

    #[token("+")]  Plus,
    #[token("-")]  Minus,
    #[token("*")]  Star,
    #[token("/")]  Slash,
    #[token("%")]  Percent,
    #[token("=")]  Equal,
    #[token("#")]  Hash,
    #[token("<")]  Less,
    #[token("<=")] LessEqual,
    #[token(">")]  Greater,
    #[token(">=")] GreaterEqual,
    #[token("(")]  LeftParen,
    #[token(")")]  RightParen,
    #[token("[")]  LeftBracket,
    #[token("]")]  RightBracket,
    #[token(",")]  Comma,
    #[token(":")]  Colon,
    #[token(";")]  Semicolon,
    #[token(".")]  Period,

    #[regex(r"[\p{L}_][\p{L}\p{M}\p{Nd}_]*")]
    Name,

    // The patterns from here on take in too much, such as `3.14` or a string that is never
    // closed, so that one error can speak of the whole.
    #[regex(r"[0-9]+(\.[0-9]+)?|0[xX][0-9a-fA-F]+")]
    Number,
    #[regex(r"'([^'\\\r\n]|\\[^\r\n])*'?")]
    #[regex(r"[‘’][^‘’'\r\n]*[‘’']?")]
    Char,
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*"?"#)]
    #[regex(r#"[“”„][^“”"\r\n]*[“”"]?"#)]
    String,
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    #[token("/*", |lexer| take_through(lexer, "*/"))]
    #[token("{", |lexer| take_through(lexer, "}"))]
    Comment,

    /// An operator of some other language, or a character with no meaning. No rule accepts it.
    #[regex(r":=|===?|!==?|~=|<>|=<|=>|&&|\|\||\*\*|\+\+|[-+*/%]=|<<|>>")]
    Foreign,

    /// Stands after the last token.
    EndOfFile,
}

/// Makes the token reach to the next `closer`, or else to the end of the file.
fn take_through(lexer: &mut logos::Lexer<'_, TokenKind>, closer: &str) {
    let rest = lexer.remainder();
    match rest.find(closer) {
        Some(at) => lexer.bump(at + closer.len()),
        None => lexer.bump(rest.len()),
    }
}

/// The kinds that are always spelt the same way, with that spelling.
#[rustfmt::skip]
pub const SPELLINGS: &[(TokenKind, &str)] = {
    use TokenKind::*;
    &[
        (And, "and"), (Array, "array"), (Begin, "begin"), (Call, "call"), (Const, "const"),
        (Do, "do"), (Else, "else"), (Emit, "emit"), (End, "end"), (If, "if"), (Is, "is"),
        (Or, "or"), (Print, "print"), (Procedure, "procedure"), (Return, "return"),
        (Then, "then"), (Var, "var"), (While, "while"), (Xor, "xor"),
        (Plus, "+"), (Minus, "-"), (Star, "*"), (Slash, "/"), (Percent, "%"), (Equal, "="),
        (Hash, "#"), (Less, "<"), (LessEqual, "<="), (Greater, ">"), (GreaterEqual, ">="),
        (LeftParen, "("), (RightParen, ")"), (LeftBracket, "["), (RightBracket, "]"),
        (Comma, ","), (Colon, ":"), (Semicolon, ";"), (Period, "."),
    ]
};

impl TokenKind {
    /// How a keyword or a sign is written. Empty for the other kinds.
    pub fn spelling(self) -> &'static str {
        match SPELLINGS.iter().find(|(kind, _)| *kind == self) {
            Some((_, spelling)) => spelling,
            None => "",
        }
    }

    /// Whether an expression can begin with this.
    pub fn starts_expression(self) -> bool {
        use TokenKind::*;
        matches!(self, Name | Number | Char | String | LeftParen | Minus)
    }

    /// Whether this keyword can only be the start of a statement.
    pub fn starts_statement(self) -> bool {
        use TokenKind::*;
        matches!(self, Begin | Call | Emit | If | Print | Return | While)
    }

    /// Whether this is a reserved word.
    pub fn is_keyword(self) -> bool {
        self.spelling().starts_with(char::is_alphabetic)
    }
}
