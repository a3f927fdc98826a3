//! Language identification: whose habits a file shows, going by what enkel0 would never have.

use super::scanner::{Kind, Scanned, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Python,
    Java,
    C,
    Pascal,
    Pl0,
}

use Language::*;

/// Of two with as many marks, the later wins: a habit that they share is taken for that one's.
const LANGUAGES: [Language; 5] = [Python, Java, C, Pascal, Pl0];

impl Language {
    /// What it is called.
    pub fn name(self) -> &'static str {
        ["Python", "Java", "C", "Pascal", "PL/0"][self as usize]
    }
}

/// How a file is to be understood.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    /// The language that has left the most marks, if any has.
    pub language: Option<Language>,
    /// How many different ones it has left.
    pub marks: usize,
    /// Whether nothing in the file is enkel0's own.
    pub is_pure: bool,
    /// Whether its `/` may be meant to give a fraction.
    pub(super) has_fractions: bool,
    /// Whether its `write(x)` ends the line as in PL/0, or not as in Pascal. None if it could be either.
    pub(super) write_ends_line: Option<bool>,
    /// Whether it has `call write`, and no other way to end a line.
    pub(super) only_calls_write: bool,
    /// Whether it shows any sign that its author knows `emit` to write a byte, and not a number.
    pub(super) has_bytes: bool,
}

impl Dialect {
    pub(super) fn of(scanned: &Scanned) -> Dialect {
        let tokens = &scanned.tokens;
        // Each language is counted once for a kind of mark, however often the file repeats it.
        let mut seen: Vec<(&[Language], &str)> = Vec::new();
        let (mut is_native, mut has_begin, mut first) = (false, false, &tokens[0]);
        for (index, token) in tokens.iter().enumerate() {
            let around = |offset: isize| {
                let near = index.checked_add_signed(offset).and_then(|at| tokens.get(at));
                near.unwrap_or(&tokens[tokens.len() - 1])
            };
            let near = [around(-1), token, around(1), around(2)];
            if token.starts_line {
                first = token;
            }
            let mark = (languages_of(first, near), &*token.key);
            if !mark.0.is_empty() && !seen.contains(&mark) {
                seen.push(mark);
            }
            is_native |= is_enkel0(near);
            has_begin |=
                token.is("begin then procedure var") || token.is(".") && near[2].kind == Kind::End;
        }
        if scanned.comments.iter().any(|it| it.is_foreign && it.text.starts_with("//")) {
            seen.push((&[Python], "#"));
        }
        let has = |keys| tokens.iter().any(|token| token.is(keys));
        if has("print") && !has_begin && !is_native {
            seen.push((&[Python], "print"));
        }
        let marks = |language| seen.iter().filter(|(all, _)| all.contains(&language)).count();
        let language =
            LANGUAGES.into_iter().max_by_key(|&it| marks(it)).filter(|&it| marks(it) > 0);
        let is_pure = !is_native
            && match language {
                Some(Pascal | Pl0) => has_begin && !has("print"),
                Some(C | Java) => !has_begin && has("; {"),
                Some(Python) => !has_begin,
                None => false,
            };
        let is_true_pascal = language == Some(Pascal) && has("integer char boolean writeln");
        let write_ends_line = match language {
            _ if is_true_pascal || has("writeln") => Some(false),
            Some(Pl0) if !has("emit nl puts") => Some(true),
            _ => None,
        };
        let is_byte = |token: &Token| {
            let is_char =
                token.text.len() == 3 && token.text.starts_with('\'') && token.text != "' '";
            is_char
                || token.is("getc getchar chr char ord readline")
                || ["32", "48", "64", "65", "96", "97"].contains(&token.text)
        };
        Dialect {
            language,
            marks: language.map_or(0, marks),
            is_pure,
            has_fractions: is_pure && (language == Some(Python) || is_true_pascal) || has("div //"),
            write_ends_line,
            only_calls_write: !has("print emit nl puts writeln")
                && tokens.array_windows().any(|[call, name]| call.is("call") && name.is("write")),
            has_bytes: tokens.iter().any(is_byte),
        }
    }

    pub(super) fn is(self, language: Language) -> bool {
        self.language == Some(language)
    }

    pub(super) fn is_purely(self, language: Language) -> bool {
        self.is_pure && self.is(language)
    }

    /// Whether more than one mark says so.
    pub(super) fn is_surely(self, language: Language) -> bool {
        self.is(language) && self.marks > 1
    }

    pub(super) fn is_like_c(self) -> bool {
        self.is(C) || self.is(Java)
    }

    pub(super) fn is_like_pascal(self) -> bool {
        self.is(Pascal) || self.is(Pl0)
    }

    /// Whether the file is wholly in a language that has no `begin` and `end`.
    pub(super) fn lacks_begin(self) -> bool {
        self.is_pure && !self.is_like_pascal()
    }

    /// Whether the author may have relied on the margins.
    pub(super) fn heeds_margins(self) -> bool {
        !self.is_pure || self.is(Python)
    }
}

/// The languages of which `token` is a mark. `first` starts its line.
fn languages_of(first: &Token, [before, token, next, after]: [&Token; 4]) -> &'static [Language] {
    let is_first = token.starts_line || before.is("; begin then else do");
    let is_applied = next.is("(") && !before.is("call .");
    let names_next = next.kind == Kind::Word && !next.starts_line && !next.is(ENKEL0_INFIXES);
    match &*token.key {
        "def" | "elif" | "global" if is_first && (names_next || is_applied) => &[Python],
        "import" if is_first && names_next && !next.is("java") => &[Python],
        "range" | "len" | "input" | "str" if is_applied => &[Python],
        "true" | "false" if matches!(token.text, "True" | "False") => &[Python, Pascal],
        ":" if first.is("if elif else while for def") && next.starts_line => &[Python],
        // Python puts a space after the text by itself.
        "" if before.is("(") && first.is("print") && next.is(",") && is_unpadded(token) => {
            &[Python]
        }
        "**" | "//" | "//=" => &[Python],
        "in" if after.is("(") || before.kind == Kind::Word && names_next => &[Python],
        "" if token.kind == Kind::Quoted && token.text.starts_with('f') => &[Python],
        "=" if is_assignment_without_semicolon(before, next, after) => &[Python],
        "==" | "!=" | "+=" | "-=" | "*=" => &[Python, C, Java],

        "#include" | "#define" => &[C],
        "printf" | "scanf" | "putchar" | "getchar" | "puts" if is_applied => &[C],
        "int" | "void" | "char" if names_next && !before.is(":") => &[C, Java],
        "&&" | "||" | "++" | "{" => &[C, Java],
        "system" | "math" if next.is(".") && token.text.starts_with(['S', 'M']) => &[Java],
        "public" | "class" | "final" | "new" | "boolean" | "string" if names_next => &[Java],
        "println" if next.is("(") => &[Java],

        ":=" | "<>" => &[Pascal, Pl0],
        "program" | "function" | "uses" if is_first && names_next => &[Pascal],
        "integer" | "boolean" | "char" | "longint" | "string" if before.is(": of") => &[Pascal],
        "inc" | "dec" | "succ" | "pred" | "sqr" if is_applied => &[Pascal],
        "ord" | "chr" if is_applied => &[Python, Pascal],
        "writeln" | "readln" if is_first => &[Pascal],
        "div" | "mod" | "to" | "downto" | "until" if is_before_value(next) => &[Pascal],
        "?" | "!" if is_first => &[Pl0],
        "odd" | "read" | "write" if names_next => &[Pl0],
        "call" if !after.is("[ (") => &[Pl0],
        _ => &[],
    }
}

/// The words that may follow a name in enkel0.
const ENKEL0_INFIXES: &str = "is and or xor then do else end while";

fn is_before_value(next: &Token) -> bool {
    next.is("(") || !matches!(next.kind, Kind::Sign | Kind::End) && !next.is(ENKEL0_INFIXES)
}

/// `"sum:"`, unlike `"sum: "` or `"sum: %d"`.
fn is_unpadded(token: &Token) -> bool {
    token.text.ends_with(":\"") && !token.text.contains('%')
}

/// `x = 1` alone on its line.
fn is_assignment_without_semicolon(target: &Token, value: &Token, after: &Token) -> bool {
    target.starts_line
        && value.kind != Kind::Sign
        && after.starts_line
        && !after.is("end ; then do")
}

/// Whether only enkel0 has `token` in such a place.
fn is_enkel0([before, token, next, after]: [&Token; 4]) -> bool {
    match &*token.key {
        "is" => before.is(") ]") || before.kind != Kind::Sign && is_before_value(next),
        "print" | "emit" => is_before_value(next) && (!next.is("(") || token.is("emit")),
        "call" | "procedure" => after.is("["),
        "array" => next.kind == Kind::Word && !next.is("of"),
        "rval" => true,
        _ => false,
    }
}
