//! What the writers of all languages share: indented lines, precedence, and string literals.

#[derive(Default)]
pub struct Lines {
    pub text: String,
    pub depth: usize,
}

impl Lines {
    pub fn add(&mut self, line: impl AsRef<str>) {
        self.text += &format!("{}{}\n", "  ".repeat(self.depth), line.as_ref());
    }

    pub fn paragraph(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }
}

/// How tightly an operator binds. The languages agree on all but the bitwise ones.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Loosest,
    Sum,
    Product,
    Sign,
    Atom,
}

/// An expression as text.
pub struct Phrase(pub String, pub Precedence);

impl Phrase {
    pub fn atom(text: impl ToString) -> Self {
        Self(text.to_string(), Precedence::Atom)
    }

    pub fn call(function: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        let arguments: Vec<String> = arguments.into_iter().map(|it| it.0).collect();
        Self::atom(format!("{function}({})", arguments.join(", ")))
    }

    pub fn negated(self) -> Self {
        Self(format!("-{}", self.tighter_than(Precedence::Sign)), Precedence::Sign)
    }

    pub fn infix(self, operator: &str, right: Self) -> Self {
        let precedence = match operator {
            "+" | "-" => Precedence::Sum,
            "*" | "/" | "//" | "%" => Precedence::Product,
            _ => Precedence::Loosest,
        };
        let groups_left = self.1 == precedence && precedence != Precedence::Loosest;
        let left = if groups_left { self.0 } else { self.tighter_than(precedence) };
        Self(format!("{left} {operator} {}", right.tighter_than(precedence)), precedence)
    }

    fn tighter_than(self, precedence: Precedence) -> String {
        if self.1 > precedence { self.0 } else { format!("({})", self.0) }
    }
}

pub fn is_comparison(operator: &str) -> bool {
    ["=", "#", "<", "<=", ">", ">="].contains(&operator)
}

/// A string literal. `escape` spells a byte that is not printable.
pub fn quoted(bytes: &[u8], escape: impl Fn(u8) -> String) -> String {
    let spell = |&byte: &u8| match byte {
        b'\n' | b'"' | b'\\' => byte.escape_ascii().to_string(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => escape(byte),
    };
    format!("\"{}\"", bytes.iter().map(spell).collect::<String>())
}
