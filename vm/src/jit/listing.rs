//! A compiled function goes in; its processor's instructions come out as text, under a heading.

use cranelift_codegen::CompiledCode;
use enkel_bytecode::{Address, Program};
use enkel_source::printable;

/// `entry` is where the function takes over from bytecode.
pub(super) fn list(program: &Program, entry: Address, code: &CompiledCode) -> String {
    let debug = program.debug();
    let name = debug.procedure_at(entry).map_or("bytecode", |procedure| &procedure.name);
    let place = match debug.place_of(entry) {
        Some((source, span)) => format!("{}:{}", source.name(), source.line_of(span.start)),
        None => format!("address {entry}"),
    };
    let heading = format!("; {name}, from {place}");
    format!("{}\n{}\n", printable(&heading), code.vcode.as_deref().unwrap_or_default())
}
