//! The reference pages agree with the tables in the code.

use enkel_bytecode::{Opcode, OperandKind};

#[test]
fn the_bytecode_page_lists_every_instruction_as_it_is() {
    let page = include_str!("../../docs/bytecode.md");
    for opcode in Opcode::all() {
        let operand = match opcode.operand() {
            OperandKind::None => String::new(),
            kind => format!("{kind:?}").to_lowercase(),
        };
        let (number, name, effect) = (opcode as u8, opcode.mnemonic(), opcode.description());
        let (pops, pushes) = (opcode.pops(), opcode.pushes());
        let row = format!("| {number} | `{name}` | {operand} | {pops} | {pushes} | {effect} |");
        assert!(page.contains(&row), "docs/bytecode.md lacks this row:\n{row}");
    }
}
