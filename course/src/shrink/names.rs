//! Edits that do away with a name: its declaration, and all its uses at once.

use super::cuts::{FILLER, runs, without_parts};
use super::edit::{Edit, Outline, Piece, Splice};
use crate::random::parser::{Phrase, PhraseKind};
use crate::random::tree::{BlockId, Kind, RVAL, SymbolId};

/// With more names than this, they are only dropped when they are not used.
const MOST_NAMES: usize = 100;

/// With more names than this, merging two is too small a step to be worth its many candidates.
const MOST_TO_MERGE: usize = 8;

pub fn edits(outline: &Outline) -> Vec<Edit> {
    let names = Names { outline, phrases: outline.phrases() };
    let program = &outline.parsed.program;
    let mut edits = names.without_unused();
    if program.symbols.len() + program.blocks.len() > MOST_NAMES {
        return edits;
    }
    for phrase in &names.phrases {
        match phrase.kind {
            PhraseKind::Procedure(block) => {
                edits.push(names.without_procedure(phrase, block));
                edits.extend(names.inlined(phrase, block));
                edits.extend(hoisted(phrase));
            }
            PhraseKind::Declaration(symbol) => {
                edits.push(names.replaced_by_values(symbol));
                if program.symbols.len() <= MOST_TO_MERGE {
                    let others = (RVAL + 1..program.symbols.len()).filter(|&other| other != symbol);
                    edits.extend(others.map(|other| names.merged(symbol, other)));
                }
            }
            _ => {}
        }
    }
    edits
}

/// The procedures that `procedure` declares.
fn inner_procedures(procedure: &Phrase) -> impl Iterator<Item = Piece> {
    let inner = procedure.parts.iter().filter(|it| matches!(it.kind, PhraseKind::Procedure(_)));
    inner.map(|inner| Piece::Old(inner.words.clone()))
}

/// Leaves only the inner procedures of `procedure`, which will do if nothing calls it.
fn hoisted(procedure: &Phrase) -> Option<Edit> {
    let inner: Vec<Piece> = inner_procedures(procedure).collect();
    (!inner.is_empty()).then(|| vec![Splice(procedure.words.clone(), inner)])
}

struct Names<'a> {
    outline: &'a Outline<'a>,
    phrases: Vec<&'a Phrase>,
}

impl Names<'_> {
    /// Drops all the declarations that nothing uses, or half of them, and so on.
    fn without_unused(&self) -> Vec<Edit> {
        let parsed = &self.outline.parsed;
        let mut mentions = vec![0; parsed.program.symbols.len()];
        parsed.meanings.iter().flatten().for_each(|&symbol| mentions[symbol] += 1);
        let unused: Vec<_> = (RVAL + 1..mentions.len()).filter(|&it| mentions[it] == 1).collect();
        let cuts = runs(unused.len()).take(MOST_NAMES);
        cuts.map(|run| self.undeclared(&unused[run])).collect()
    }

    /// Drops the declarations of `symbols`, which are in order. Parameters take their arguments.
    fn undeclared(&self, symbols: &[SymbolId]) -> Edit {
        let is_doomed = |symbol: SymbolId| symbols.binary_search(&symbol).is_ok();
        let mut edit =
            self.without(|it| matches!(it.kind, PhraseKind::Declaration(one) if is_doomed(one)));
        for phrase in &self.phrases {
            if let PhraseKind::Call(callee) = phrase.kind
                && let Some(block) = self.outline.parsed.program.blocks.get(callee)
            {
                let is_dropped = |at| at < block.parameters && is_doomed(block.variables[at]);
                edit.extend(without_parts(phrase, is_dropped));
            }
        }
        edit
    }

    /// Drops every statement or declaration that is `doomed`.
    fn without(&self, doomed: impl Fn(&Phrase) -> bool) -> Edit {
        let main = self.outline.parsed.phrases.iter().filter(|it| it.is_statement() && doomed(it));
        let inner =
            self.phrases.iter().flat_map(|it| without_parts(it, |at| doomed(&it.parts[at])));
        main.map(|main| Splice::write(main.words.clone(), FILLER)).chain(inner).collect()
    }

    /// Drops `symbol` with the assignments to it, and writes its first value at each use.
    fn replaced_by_values(&self, symbol: SymbolId) -> Edit {
        let Outline { words, parsed, .. } = self.outline;
        let starts_with_it = |phrase: &Phrase| parsed.meanings[phrase.words.start] == Some(symbol);
        let mut edit = self.undeclared(&[symbol]);
        edit.extend(self.without(|phrase| phrase.is_statement() && starts_with_it(phrase)));
        for phrase in self.phrases.iter().filter(|it| it.is_expression() && starts_with_it(it)) {
            if let [_] | [_, ".", _] = words[phrase.words.clone()] {
                edit.push(Splice::write(phrase.words.clone(), self.outline.value_of(phrase)));
            }
        }
        edit
    }

    /// Drops `symbol`, and uses `other` for it.
    fn merged(&self, symbol: SymbolId, other: SymbolId) -> Edit {
        let parsed = &self.outline.parsed;
        let mut edit = self.undeclared(&[symbol]);
        if !matches!(parsed.program.symbols[other].kind, Kind::Variable { .. }) {
            let assigns = |it: &Phrase| {
                parsed.meanings[it.words.start] == Some(symbol)
                    && it.is_statement()
                    && it.parts.len() == 1
            };
            edit.extend(self.without(assigns));
        }
        let uses = (0..parsed.meanings.len()).filter(|&at| parsed.meanings[at] == Some(symbol));
        let name = &parsed.program.symbols[other].name;
        edit.extend(uses.skip(1).map(|at| Splice::write(at..at + 1, name)));
        edit
    }

    fn without_procedure(&self, procedure: &Phrase, block: BlockId) -> Edit {
        let mut edit = self.without(|phrase| phrase.kind == PhraseKind::Call(block));
        edit.push(Splice::remove(procedure.words.clone()));
        edit
    }

    /// Puts the body of `procedure` in the place of its only call. Its names become globals.
    fn inlined(&self, procedure: &Phrase, block: BlockId) -> Option<Edit> {
        let calls: Vec<_> =
            self.phrases.iter().filter(|it| it.kind == PhraseKind::Call(block)).collect();
        let [call] = calls[..] else { return None };
        let parameters = &procedure.parts.first()?.parts;
        let new = |words: &str| Piece::New(words.to_owned());
        let old = |phrase: &Phrase| Piece::Old(phrase.words.clone());

        let mut body = vec![old(procedure.parts.last()?)];
        if !parameters.is_empty() {
            let pairs = parameters.iter().zip(&call.parts);
            let copies =
                pairs.flat_map(|(name, value)| [old(name), new("is"), old(value), new(";")]);
            body =
                [new("begin")].into_iter().chain(copies).chain(body).chain([new("end")]).collect();
        }
        let mut edit = vec![Splice(call.words.clone(), body)];

        let globals = &self.outline.parsed.phrases;
        let mut at = 0;
        for keyword in ["const", "array", "var"] {
            let is_list = |phrase: &&Phrase| self.outline.words[phrase.words.start] == keyword;
            let locals = procedure.parts.iter().filter(is_list).flat_map(|list| &list.parts);
            let locals = locals.chain(parameters.iter().filter(|_| keyword == "var"));
            let mut items: Vec<Piece> = locals.flat_map(|item| [new(","), old(item)]).collect();
            if let Some(list) = globals.iter().find(is_list) {
                at = list.words.end;
                edit.push(Splice(at - 1..at - 1, items));
            } else if !items.is_empty() {
                items[0] = new(keyword);
                items.push(new(";"));
                edit.push(Splice(at..at, items));
            }
        }
        edit.push(Splice(procedure.words.clone(), inner_procedures(procedure).collect()));
        Some(edit)
    }
}
