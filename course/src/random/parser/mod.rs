//! A recursive-descent parser for the language of the course, from words to the generator's tree.
//!
//! The compiler's parser takes a larger language and guesses what a mistake meant. This one stops
//! at the first token that does not fit, which is what a student's error is marked against.

mod phrase;
mod statements;

pub use self::phrase::{Phrase, PhraseKind};
use super::draft::{is_name, is_number};
use super::settings::{ARRAYS, PROCEDURES, SCOPES, VARIABLES};
use super::tree::{Block, BlockId, Kind, MAIN, Program, RVAL, Symbol, SymbolId};

/// The parser gives up on a deeper tree, before anything that walks it overflows the stack.
const DEEPEST: usize = 150;

/// What the parser made of a program, as far as it got.
#[derive(Default)]
pub struct Parsed {
    /// It can be run only if the compiler finds no mistake.
    pub program: Program,
    /// The outermost phrases that were completed.
    pub phrases: Vec<Phrase>,
    /// For each word, the constant, array or variable that it names.
    pub meanings: Vec<Option<SymbolId>>,
    /// The first word that does not fit.
    pub stuck_at: Option<usize>,
    /// The first name that is not declared.
    pub undeclared_at: Option<usize>,
    /// The first chapter that has all that the program uses.
    pub chapter: u8,
}

/// Parses `words`, of which the last is empty.
pub fn parse(words: &[&str]) -> Parsed {
    let mut parser = Parser::new(words);
    if parser.program().is_none() {
        parser.parsed.stuck_at = Some(parser.at);
    }
    parser.parsed
}

struct Parser<'a> {
    words: &'a [&'a str],
    /// The index of the next word.
    at: usize,
    parsed: Parsed,
    block: BlockId,
    /// The names in scope, with the innermost last.
    scope: Vec<SymbolId>,
    /// The name of each block, found beforehand because a call may precede its procedure.
    block_names: Vec<&'a str>,
    depth: usize,
    /// How many expressions there have been.
    expressions: usize,
}

/// Where a phrase starts: at which word, and after how many other phrases.
#[derive(Clone, Copy)]
struct Start(usize, usize);

impl<'a> Parser<'a> {
    fn new(words: &'a [&'a str]) -> Parser<'a> {
        let headings = words.windows(2).filter(|pair| pair[0] == "procedure");
        let block_names = ["(main)"].into_iter().chain(headings.map(|pair| pair[1])).collect();
        let mut parsed = Parsed { meanings: vec![None; words.len()], ..Parsed::default() };
        let rval = Symbol { name: "rval".into(), kind: Kind::Variable { block: MAIN, slot: 0 } };
        parsed.program.symbols.push(rval);
        parsed.program.blocks.push(Block { variables: vec![RVAL], ..Block::default() });
        let scope = vec![RVAL];
        Parser { words, at: 0, parsed, block: MAIN, scope, block_names, depth: 0, expressions: 0 }
    }

    /// `program = block "."`
    fn program(&mut self) -> Option<()> {
        self.block()?;
        self.expect(".")?;
        self.next().is_empty().then_some(())
    }

    /// `block = [ constants ] [ arrays ] [ variables ] { procedure } statement`
    fn block(&mut self) -> Option<()> {
        self.declarations("const", Self::constant)?;
        self.declarations("array", Self::array)?;
        self.declarations("var", Self::variable)?;
        while self.next() == "procedure" {
            self.nested(Self::procedure)?;
        }
        self.own_block().body = vec![self.statement()?];
        Some(())
    }

    /// `[ keyword item { "," item } ";" ]`
    fn declarations(&mut self, keyword: &str, item: fn(&mut Self) -> Option<()>) -> Option<()> {
        let start = self.start();
        if self.take(keyword) {
            self.needs(if keyword == "array" { ARRAYS } else { VARIABLES });
            self.list(",", item)?;
            self.expect(";")?;
            self.finish(start, PhraseKind::Declarations);
        }
        Some(())
    }

    /// `constant = name "=" number`
    fn constant(&mut self) -> Option<()> {
        let start = self.start();
        self.name()?;
        self.expect("=")?;
        let value = self.number()?;
        let constant = self.declare(start, Kind::Constant(value));
        self.own_block().constants.push(constant);
        Some(())
    }

    /// `array = name ( ":" | "=" ) number`
    fn array(&mut self) -> Option<()> {
        let start = self.start();
        self.name()?;
        self.take_any(&[":", "="])?;
        let length = self.number()?;
        let array = self.declare(start, Kind::Array { length, length_name: None });
        self.own_block().arrays.push(array);
        Some(())
    }

    fn variable(&mut self) -> Option<()> {
        let start = self.start();
        self.name()?;
        let slot = self.own_block().variables.len();
        let variable = self.declare(start, Kind::Variable { block: self.block, slot });
        self.own_block().variables.push(variable);
        Some(())
    }

    /// `procedure = "procedure" name "[" [ name { "," name } ] "]" ";" block ";"`
    fn procedure(&mut self) -> Option<()> {
        let start = self.start();
        self.expect("procedure")?;
        let name = self.name()?.to_owned();
        let (outer, outer_names) = (self.block, self.scope.len());
        self.needs(if outer == MAIN { PROCEDURES } else { SCOPES });
        let inner = self.parsed.program.blocks.len();
        self.own_block().procedures.push(inner);
        self.parsed.program.blocks.push(Block { name, parent: Some(outer), ..Block::default() });
        self.block = inner;

        self.expect("[")?;
        let first = self.start();
        if self.next() != "]" {
            self.own_block().parameters = self.list(",", Self::variable)?.len();
        }
        self.finish(first, PhraseKind::Parameters);
        self.expect("]")?;
        self.expect(";")?;
        self.block()?;
        self.expect(";")?;

        self.block = outer;
        self.scope.truncate(outer_names);
        self.finish(start, PhraseKind::Procedure(inner));
        Some(())
    }

    fn declare(&mut self, start: Start, kind: Kind) -> SymbolId {
        let (name, symbol) = (self.words[start.0], self.parsed.program.symbols.len());
        if self.look_up(name).is_some() {
            self.needs(SCOPES);
        }
        self.parsed.program.symbols.push(Symbol { name: name.to_owned(), kind });
        self.parsed.meanings[start.0] = Some(symbol);
        self.scope.push(symbol);
        self.finish(start, PhraseKind::Declaration(symbol));
        symbol
    }

    fn look_up(&self, name: &str) -> Option<SymbolId> {
        self.scope.iter().copied().rfind(|&one| self.parsed.program.symbols[one].name == name)
    }

    fn own_block(&mut self) -> &mut Block {
        &mut self.parsed.program.blocks[self.block]
    }

    fn needs(&mut self, chapter: u8) {
        self.parsed.chapter = self.parsed.chapter.max(chapter);
    }

    fn start(&self) -> Start {
        Start(self.at, self.parsed.phrases.len())
    }

    /// Makes one phrase of all since `start`.
    fn finish(&mut self, Start(first, earlier): Start, kind: PhraseKind) {
        let parts = self.parsed.phrases.split_off(earlier);
        self.parsed.phrases.push(Phrase { kind, words: first..self.at, parts });
    }

    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let depth = self.depth;
        self.descend()?;
        let result = rule(self);
        self.depth = depth;
        result
    }

    fn descend(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth < DEEPEST).then_some(())
    }

    /// `item { separator item }`
    fn list<T>(&mut self, separator: &str, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(separator) {
            items.push(item(self)?);
        }
        Some(items)
    }

    fn next(&self) -> &'a str {
        self.words[self.at]
    }

    fn take_if(&mut self, fits: impl Fn(&str) -> bool) -> Option<&'a str> {
        Some(self.next()).filter(|word| fits(word)).inspect(|_| self.at += 1)
    }

    fn take(&mut self, word: &str) -> bool {
        self.take_if(|next| next == word).is_some()
    }

    fn take_any(&mut self, words: &[&'static str]) -> Option<&'static str> {
        words.iter().copied().find(|word| self.take(word))
    }

    fn expect(&mut self, word: &str) -> Option<()> {
        self.take(word).then_some(())
    }

    fn name(&mut self) -> Option<&'a str> {
        self.take_if(is_name)
    }

    fn number(&mut self) -> Option<i32> {
        let value = self.next().parse().ok()?;
        self.take_if(is_number).map(|_| value)
    }
}
