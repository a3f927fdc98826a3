//! The check of a renaming: the new name has to be one, and every name has to keep its meaning.

use enkel_compiler::analysis::{Analysis, Symbol, Token, TokenClass};
use enkel_source::{Source, Span};

use super::scopes::SymbolId;
use super::{Enkel0, Mention};

pub(super) fn check(file: &Enkel0, mention: &Mention, name: &str) -> Result<(), String> {
    check_spelling(name)?;
    // The resolver knows the rules of scope, so it is asked to judge the result. That takes as
    // much memory again as the file, so it is spared where there is nothing to judge.
    let renamed = || {
        let text = replaced(file.source().text(), file.mentions_of(mention.id), name);
        Enkel0::read(&Source::new("", text), file.is_library_file)
    };
    if may_clash(file, name) && clashes(file, &renamed(), mention.id) {
        return Err(format!("`{}` would clash with another `{name}`", mention.symbol.name));
    }
    Ok(())
}

fn check_spelling(name: &str) -> Result<(), String> {
    match Analysis::new(&Source::new("", name)).tokens() {
        [Token { class: TokenClass::Name, span, .. }] if span.range().len() == name.len() => Ok(()),
        [Token { class: TokenClass::Keyword, .. }] => Err(format!("`{name}` is a keyword")),
        _ => Err(format!("`{name}` is no name: a letter or `_`, then letters, digits or `_`")),
    }
}

fn replaced(text: &str, spans: impl Iterator<Item = Span>, name: &str) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for span in spans {
        result.extend([&text[done..span.range().start], name]);
        done = span.range().end;
    }
    result + &text[done..]
}

/// A name that is new to a well-formed file has nothing to clash with.
fn may_clash(file: &Enkel0, name: &str) -> bool {
    file.analysis.syntax_errors().next().is_some()
        || file.analysis.symbols().iter().any(|symbol| symbol.name == name)
        || file.tokens().iter().any(|token| file.text(token) == name)
}

/// Whether the symbol `id` is now declared twice, or some name has come to mean something else.
/// The file's own symbols keep their numbers; those of the library may not.
fn clashes(before: &Enkel0, after: &Enkel0, id: SymbolId) -> bool {
    let symbols = after.analysis.symbols();
    let Some(renamed) = symbols.get(id) else { return true };
    let is_twin = |other: &&Symbol| {
        other.name == renamed.name
            && other.is_procedure() == renamed.is_procedure()
            && (other.is_procedure() || other.owner == renamed.owner)
    };
    let changes_meaning = |(old, new): (&Token, &Token)| {
        old.symbol.is_some() && meaning(before, old) != meaning(after, new)
    };
    symbols.iter().filter(is_twin).count() > 1
        || before.tokens().iter().zip(after.tokens()).any(changes_meaning)
}

/// The symbol that `token` stands for, if the file declares it.
fn meaning(file: &Enkel0, token: &Token) -> Option<SymbolId> {
    token.symbol.filter(|&id| file.analysis.symbols()[id].definition.is_some())
}
