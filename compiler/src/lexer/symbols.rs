//! Interning: each spelling of a name gets a number, so that later stages never compare text.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Index;

use enkel_source::words::composed;
use foldhash::fast::RandomState;

/// A spelling. Two names in a file have the same symbol if they are spelt the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub u32);

impl Symbol {
    /// `rval`, which every file knows.
    pub const RVAL: Symbol = Symbol(0);
    /// Stands in for a name that the text lacks.
    pub const MISSING: Symbol = Symbol(1);

    /// Its place in a table with a row for each symbol.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The spelling of each [`Symbol`].
#[derive(Debug)]
pub struct Symbols(Vec<Box<str>>);

impl Symbols {
    /// How many different names there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl Index<Symbol> for Symbols {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.0[symbol.index()]
    }
}

/// Hands out symbols while a file is read.
pub struct Interner<'text> {
    known: HashMap<Cow<'text, str>, Symbol, RandomState>,
    /// The short names once more, as numbers, which are quicker to hash and to compare.
    short: HashMap<u64, Symbol, RandomState>,
    spellings: Vec<Box<str>>,
}

impl<'text> Interner<'text> {
    /// An interner that knows [`Symbol::RVAL`] and [`Symbol::MISSING`].
    pub fn new() -> Self {
        let mut interner = Interner {
            known: HashMap::default(),
            short: HashMap::default(),
            spellings: Vec::new(),
        };
        interner.intern("rval");
        interner.intern("");
        interner
    }

    /// The symbol for `name`: an old one if it has been seen before.
    #[inline]
    pub fn intern(&mut self, name: &'text str) -> Symbol {
        if name.len() > size_of::<u64>() {
            return self.intern_text(name);
        }
        let number = name.bytes().fold(0, |number, byte| number << 8 | u64::from(byte));
        if let Some(&symbol) = self.short.get(&number) {
            return symbol;
        }
        let symbol = self.intern_text(name);
        self.short.insert(number, symbol);
        symbol
    }

    #[inline(never)]
    fn intern_text(&mut self, name: &'text str) -> Symbol {
        let name = composed(name);
        if let Some(&symbol) = self.known.get(&name) {
            return symbol;
        }
        let symbol = Symbol(self.spellings.len() as u32);
        self.spellings.push(name.as_ref().into());
        self.known.insert(name, symbol);
        symbol
    }

    /// The spellings of all the symbols handed out.
    pub fn finish(self) -> Symbols {
        Symbols(self.spellings)
    }
}
