//! What the JIT makes of the program: its SSA form, or the processor's instructions.

use enkel_bytecode::{Address, Program};
use enkel_vm::{Limits, Vm};

use super::detail::Row;
use super::{Places, Range};
use crate::limits;

pub(super) fn rows(
    program: Program,
    is_ssa: bool,
    places: &Places,
) -> Result<Vec<Row>, &'static str> {
    if !Vm::HAS_JIT {
        return Err("This playground has no JIT.");
    } else if program.instructions().count() > limits::ROWS_PER_LISTING {
        return Err("The program is too long to list here. `enkel run --show-ssa` has no limit.");
    }
    let lines = Vm::new(program.clone(), Limits::default()).compiled(is_ssa);
    let lines = lines.ok_or("The JIT leaves this program to the interpreter.")?;
    let (mut rows, mut procedure) = (Vec::new(), None);
    for (address, text) in lines {
        let range = address.and_then(|address| places.of_address(&program, address));
        let (code, comment) = text.split_once("; ").unwrap_or((&text, ""));
        rows.push(match code {
            "" if !comment.is_empty() => {
                procedure = address.and_then(|entry| whole_procedure(&program, entry, places));
                Row::new("heading", &[comment], procedure)
            }
            _ if code.trim().is_empty() => Row::new("quote", &[comment], range),
            _ if code.starts_with("block") => Row::new("label", &[code.trim(), comment], range),
            // Native code is placed no more exactly than by its procedure.
            _ if !is_ssa => Row::new("code", &[code.trim(), comment], procedure),
            _ => Row { address, ..Row::new("code", &[code.trim(), comment], range) },
        });
    }
    Ok(rows)
}

/// The text of the procedure that begins at `entry`.
fn whole_procedure(program: &Program, entry: Address, places: &Places) -> Option<Range> {
    let code = program.debug().procedure_at(entry)?.code.clone();
    let ranges = code.filter_map(|address| places.of_address(program, address));
    ranges.reduce(|[start, end], other| [start.min(other[0]), end.max(other[1])])
}
