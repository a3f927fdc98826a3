//! The symbol table: each scope, with its names and the slot of each.

use enkel_bytecode::Storage;
use enkel_compiler::analysis::{Analysis, Symbol, SymbolKind};
use enkel_source::words::counted;

use super::Places;
use super::detail::Row;

/// A procedure's scope stands under its name, in the scope that declares it.
pub(super) fn rows(places: &Places) -> Vec<Row> {
    let analysis = Analysis::new(places.source());
    let symbols = analysis.symbols();
    let (library, mut own): (Vec<&Symbol>, Vec<&Symbol>) =
        symbols.iter().partition(|symbol| symbol.kind == SymbolKind::LibraryProcedure);
    // Declarations nest as their scopes do.
    own.sort_by_key(|symbol| symbol.definition);
    let depth =
        |symbol: &Symbol| std::iter::successors(symbol.owner, |&it| symbols[it].owner).count();

    let mut rows = vec![Row::new("heading", &["program"], None)];
    rows.extend(own.into_iter().map(|it| Row { depth: depth(it), ..row(it, places) }));
    let mut called = library.into_iter().filter(|symbol| !symbol.uses.is_empty()).peekable();
    rows.extend(called.peek().map(|_| Row::new("heading", &["library"], None)));
    rows.extend(called.map(|symbol| row(symbol, places)));
    rows
}

fn row(symbol: &Symbol, places: &Places) -> Row {
    let kind = match symbol.kind {
        SymbolKind::Constant => "const",
        SymbolKind::Array => "array",
        SymbolKind::Variable => "var",
        SymbolKind::Parameter => "parameter",
        _ => "procedure",
    };
    let slot = match symbol.storage {
        None => format!("[{}]", symbol.parameters.join(", ")),
        Some(Storage::Constant(value)) => format!("= {value}"),
        Some(Storage::Global(index)) => format!("global {index}"),
        Some(Storage::Local(index)) => format!("local {index}"),
        Some(Storage::Captured { global, saved_in }) => {
            format!("global {global}, saved in local {saved_in}")
        }
        Some(Storage::Array { address, length }) => {
            format!("{} from {address}", counted(length as usize, "cell"))
        }
    };
    let class = if symbol.is_procedure() { "scope" } else { "symbol" };
    let range = symbol.definition.map(|span| places.range(span));
    let uses = symbol.uses.iter().map(|&span| places.range(span)).collect();
    Row { uses, ..Row::new(class, &[&symbol.name, kind, &slot], range) }
}
