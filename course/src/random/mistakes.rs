//! Mutations, each of which tries to put one mistake into a right program.
//!
//! They take little care: whoever calls them asks for a verdict, and tries again if need be.

use std::ops::Range;

use fastrand::Rng;

use super::chance::Chance;
use super::draft::{Draft, Token, is_name, is_number};
use super::parser::{Parsed, Phrase, PhraseKind};
use super::settings::{ARRAYS, PROCEDURES, SCOPES, VARIABLES};
use super::tree::{Kind, MAIN};

/// Some words of a program, and the words, parted by spaces, that take their place.
pub struct Change(pub Range<usize>, String);

pub type Mutation = fn(&mut Mutator) -> Option<Change>;

/// Each mutation, with the first chapter that it suits.
pub const MUTATIONS: [(u8, Mutation); 19] = [
    (1, |it| it.bad_character()),
    (1, |it| it.number_too_large()),
    (1, |it| it.endless_comment()),
    (1, |it| it.missing_word()),
    (1, |it| it.missing_punctuation()),
    (1, |it| it.extra_word()),
    (1, |it| it.wrong_word()),
    (1, |it| it.wrong_ending()),
    (VARIABLES, |it| it.keyword_as_name()),
    (VARIABLES, |it| it.misspelt_name()),
    (VARIABLES, |it| it.declared_twice()),
    (VARIABLES, |it| it.not_assignable()),
    (ARRAYS, |it| it.empty_array()),
    (PROCEDURES, |it| it.unknown_procedure()),
    (PROCEDURES, |it| it.procedure_declared_twice()),
    (PROCEDURES, |it| it.wrong_arity()),
    (PROCEDURES, |it| it.out_of_scope()),
    (SCOPES, |it| it.out_of_scope()),
    (SCOPES, |it| it.nested_elsewhere()),
];

const TOO_LARGE: [&str; 5] =
    ["2147483648", "4294967296", "4294967297", "9999999999", "18446744073709551617"];

/// A word, and what a hand that is used to another language writes for it.
#[rustfmt::skip]
const SLIPS: [(&str, &str); 12] = [
    (";", ","), (",", ";"), ("is", "="), ("is", ":="), ("=", "is"), ("=", "=="), ("#", "<>"),
    ("then", "do"), ("do", "then"), ("[", "("), ("]", ")"), ("else", "; else"),
];

impl Change {
    pub fn apply(&self, draft: &mut Draft) {
        draft.tokens.splice(self.0.clone(), self.1.split_whitespace().map(Token::new));
    }
}

fn replace(at: usize, words: impl Into<String>) -> Option<Change> {
    Some(Change(at..at + 1, words.into()))
}

fn insert(at: usize, words: impl Into<String>) -> Option<Change> {
    Some(Change(at..at, words.into()))
}

pub struct Mutator<'a> {
    pub rng: &'a mut Rng,
    pub words: &'a [&'a str],
    pub parsed: &'a Parsed,
}

impl<'a> Mutator<'a> {
    fn bad_character(&mut self) -> Option<Change> {
        insert(self.rng.below(self.words.len()), self.rng.one_of("$@?!&|^~`\\".chars())?)
    }

    fn number_too_large(&mut self) -> Option<Change> {
        replace(self.word_that(is_number)?, self.rng.one_of(TOO_LARGE)?)
    }

    fn endless_comment(&mut self) -> Option<Change> {
        let end = self.words.len() - 1;
        insert(if self.rng.one_in(3) { end } else { self.rng.below(end) }, "/*")
    }

    fn missing_word(&mut self) -> Option<Change> {
        replace(self.any_word()?, "")
    }

    fn missing_punctuation(&mut self) -> Option<Change> {
        let word = self.rng.one_of([";", ";", ",", ")", "]", "then", "do", "end"])?;
        replace(self.word_that(|it| it == word)?, "")
    }

    fn extra_word(&mut self) -> Option<Change> {
        let at = self.any_word()?;
        insert(at, self.words[if self.rng.bool() { at } else { self.any_word()? }])
    }

    fn wrong_word(&mut self) -> Option<Change> {
        if self.rng.bool() {
            return replace(self.any_word()?, self.words[self.any_word()?]);
        }
        let (right, wrong) = self.rng.one_of(SLIPS)?;
        // Its first sign must be one that the chapter has.
        self.word_that(|it| it == wrong || wrong.starts_with(it) && !it.is_empty())?;
        replace(self.word_that(|it| it == right)?, wrong)
    }

    fn wrong_ending(&mut self) -> Option<Change> {
        replace(self.words.len() - 2, self.rng.one_of(["", "", ";", ". .", ". end", ". print 1"])?)
    }

    fn keyword_as_name(&mut self) -> Option<Change> {
        let keyword = self.rng.one_of(["end", "is", "or", "xor", "print", "var", "const"])?;
        insert(self.word_that(|it| it == "var")? + 1, format!("{keyword} ,"))
    }

    fn misspelt_name(&mut self) -> Option<Change> {
        let at = self.use_of_name()?;
        replace(at, self.misspelt(self.words[at])?)
    }

    fn declared_twice(&mut self) -> Option<Change> {
        let is_list = |kind| matches!(kind, PhraseKind::Declarations | PhraseKind::Parameters);
        let list = self.phrase_that(|phrase| is_list(phrase.kind))?;
        let item = self.rng.one_of(&list.parts)?;
        // The name is one from that list or another, so it may be of another kind.
        let other = self.phrase_that(|phrase| is_list(phrase.kind))?;
        let name = self.words[self.rng.one_of(&other.parts)?.words.start];
        let rest = self.words[item.words.clone()][1..].join(" ");
        insert(item.words.end, format!(", {name} {rest}"))
    }

    fn not_assignable(&mut self) -> Option<Change> {
        let symbols = self.parsed.program.symbols.iter();
        let fixed =
            self.rng.one_of(symbols.filter(|it| !matches!(it.kind, Kind::Variable { .. })))?;
        self.add_statement(&format!("{} is 1", fixed.name))
    }

    fn empty_array(&mut self) -> Option<Change> {
        let is_array =
            |symbol: usize| matches!(self.parsed.program.symbols[symbol].kind, Kind::Array { .. });
        let arrays = Phrase::all_in(&self.parsed.phrases).into_iter().filter(
            |phrase| matches!(phrase.kind, PhraseKind::Declaration(symbol) if is_array(symbol)),
        );
        replace(self.rng.one_of(arrays)?.words.end - 1, "0")
    }

    /// Calls a misspelt procedure, or a variable.
    fn unknown_procedure(&mut self) -> Option<Change> {
        let at = self.word_that(|it| it == "call")? + 1;
        let value = self.words[self.use_of_name()?].to_owned();
        replace(at, if self.rng.one_in(3) { value } else { self.misspelt(self.words[at])? })
    }

    fn procedure_declared_twice(&mut self) -> Option<Change> {
        let is_procedure = |phrase: &Phrase| matches!(phrase.kind, PhraseKind::Procedure(_));
        let first = self.phrase_that(is_procedure)?;
        let heading = self.words[first.words.start..first.parts[0].words.end].join(" ");
        insert(self.phrase_that(is_procedure)?.words.end, heading + " ] ; print 1 ;")
    }

    fn wrong_arity(&mut self) -> Option<Change> {
        let call = self.phrase_that(|phrase| matches!(phrase.kind, PhraseKind::Call(_)))?;
        let bracket = call.words.end - 1;
        match &call.parts[..] {
            [] => insert(bracket, "1"),
            _ if self.rng.bool() => insert(bracket, ", 1"),
            [only] => Some(Change(only.words.clone(), String::new())),
            [.., kept, _] => Some(Change(kept.words.end..bracket, String::new())),
        }
    }

    /// Uses a procedure's local outside it, or the procedure itself as a value.
    fn out_of_scope(&mut self) -> Option<Change> {
        let program = &self.parsed.program;
        let block = self.rng.one_of(&program.blocks[1..])?;
        let locals = block.constants.iter().chain(&block.arrays).chain(&block.variables);
        let names = locals.map(|&local| &program.symbols[local].name).chain([&block.name]);
        let name = self.rng.one_of(names)?;
        replace(self.use_of_name()?, name)
    }

    fn nested_elsewhere(&mut self) -> Option<Change> {
        let blocks = self.parsed.program.blocks[1..].iter();
        let inner = self.rng.one_of(blocks.filter(|block| block.parent != Some(MAIN)))?;
        let arguments = vec!["1"; inner.parameters].join(" , ");
        self.add_statement(&format!("call {} [ {arguments} ]", inner.name))
    }

    fn misspelt(&mut self, name: &str) -> Option<String> {
        let shorter = name[..name.len() - 1].to_owned();
        let spellings = [name.to_uppercase(), name.to_lowercase(), format!("{name}1"), shorter];
        self.rng.one_of(spellings.into_iter().filter(|it| it != name && is_name(it)))
    }

    fn add_statement(&mut self, statement: &str) -> Option<Change> {
        let begin = self.phrase_that(|phrase| phrase.kind == PhraseKind::Begin)?;
        insert(self.rng.one_of(&begin.parts)?.words.start, format!("{statement} ;"))
    }

    /// A name that is read or assigned.
    fn use_of_name(&mut self) -> Option<usize> {
        let meanings = &self.parsed.meanings;
        let starts_with_use = |phrase: &Phrase| {
            (phrase.is_statement() || phrase.is_expression())
                && meanings[phrase.words.start].is_some()
        };
        Some(self.phrase_that(starts_with_use)?.words.start)
    }

    fn any_word(&mut self) -> Option<usize> {
        self.word_that(|word| !word.is_empty())
    }

    fn word_that(&mut self, fits: impl Fn(&str) -> bool) -> Option<usize> {
        self.rng.one_of((0..self.words.len()).filter(|&at| fits(self.words[at])))
    }

    fn phrase_that(&mut self, fits: impl Fn(&Phrase) -> bool) -> Option<&'a Phrase> {
        self.rng.one_of(Phrase::all_in(&self.parsed.phrases).into_iter().filter(|it| fits(it)))
    }
}
