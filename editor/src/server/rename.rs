//! Renaming, which is refused if the program would change its meaning.

use enkel_compiler::analysis::{Symbol, Token, TokenClass};
use enkel_source::Span;
use serde_json::{Value, json};

use super::document::{Document, Mention};
use super::protocol::{ErrorCode, Params, Refusal, Reply, WorkspaceEdit};
use super::scopes::SymbolId;

/// Tells the editor which text is to be renamed, before it asks for the new name.
pub(super) fn prepare(document: &Document, params: &Params) -> Reply {
    let mention = renameable(document, params)?;
    Ok(mention.map_or(Value::Null, |mention| json!(document.range(mention.span))))
}

pub(super) fn rename<'a>(document: &'a Document, params: &Params) -> Reply<WorkspaceEdit<'a>> {
    let name: String = params.get("/newName")?;
    let mention = renameable(document, params)?.ok_or_else(|| refuse("there is no name here"))?;
    check_spelling(&name)?;
    let spans: Vec<Span> = document.mentions_of(mention.id).collect();
    // The resolver knows the rules of scope, so it is asked to judge the result. That takes as
    // much memory again as the document, so it is spared where there is nothing to judge.
    let renamed = || Document::new("", replaced(document.source().text(), &spans, &name));
    if may_clash(document, &name) && clashes(document, &renamed(), mention.id) {
        let old = &mention.symbol.name;
        return Err(refuse(format!("`{old}` would clash with another `{name}`")));
    }
    let edits = spans.into_iter().map(|span| document.edit(span, &name)).collect();
    Ok(document.workspace_edit(edits))
}

fn renameable<'a>(document: &'a Document, params: &Params) -> Reply<Option<Mention<'a>>> {
    match document.mention_at(params.position()?) {
        Some(Mention { symbol: Symbol { name, definition: None, .. }, .. }) => {
            Err(refuse(format!("`{name}` is built in, so it cannot be renamed")))
        }
        mention => Ok(mention),
    }
}

fn check_spelling(name: &str) -> Reply<()> {
    match Document::new("", name.to_owned()).tokens()[..] {
        [Token { class: TokenClass::Name, span, .. }] if span.range().len() == name.len() => Ok(()),
        [Token { class: TokenClass::Keyword, .. }] => Err(refuse(format!("`{name}` is a keyword"))),
        _ => Err(refuse(format!(
            "`{name}` is no name: a letter or `_`, then letters, digits or `_`"
        ))),
    }
}

fn replaced(text: &str, spans: &[Span], name: &str) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for span in spans {
        result.extend([&text[done..span.range().start], name]);
        done = span.range().end;
    }
    result + &text[done..]
}

/// A name that is new to a well-formed file has nothing to clash with.
fn may_clash(document: &Document, name: &str) -> bool {
    document.analysis.syntax_errors().next().is_some()
        || document.analysis.symbols().iter().any(|symbol| symbol.name == name)
        || document.tokens().iter().any(|token| document.text(token) == name)
}

/// Whether the symbol `id` is now declared twice, or some name has come to mean something else.
/// The file's own symbols keep their numbers; those of the library may not.
fn clashes(before: &Document, after: &Document, id: SymbolId) -> bool {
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
fn meaning(document: &Document, token: &Token) -> Option<SymbolId> {
    token.symbol.filter(|&id| document.analysis.symbols()[id].definition.is_some())
}

fn refuse(message: impl Into<String>) -> Refusal {
    ErrorCode::RequestFailed.because(message)
}
