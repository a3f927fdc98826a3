//! The reference pages agree with the tables in the code.

use enkel_bytecode::{Opcode, OperandKind};

use crate::support::Folder;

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

#[test]
fn the_commands_page_lists_every_command_and_flag() {
    let page = include_str!("../../docs/commands.md");
    let help = |command: &str| Folder::new().run(&format!("{command} -h")).success();
    let flags = help("enkelc") + &help("enkelvm") + &help("enkel run");
    let words = flags.split(|c: char| !c.is_alphanumeric() && c != '-');
    for flag in words.filter(|word| word.starts_with("--")) {
        assert!(page.contains(&format!("`{flag}")), "docs/commands.md lacks `{flag}`");
    }
    let overview = help("enkel");
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    for name in listed.map_while(|line| line.split_whitespace().next()) {
        assert!(page.contains(&format!("`enkel {name}")), "docs/commands.md lacks `enkel {name}`");
    }
}
