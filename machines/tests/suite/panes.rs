//! What a debugger is shown of each machine.

use std::io;

use enkel_vm::{Console, Machine};
use insta::assert_snapshot;

use crate::{load, state, wheel};

/// The machine after `steps`. Every row of its panes must be found again by its name.
fn after(steps: u64, extension: &str, program: &str) -> Box<dyn Machine> {
    let mut machine = load(extension, program).unwrap();
    machine.advance(&mut Console::new(io::empty(), io::sink()), steps);
    for row in machine.panes(100).into_iter().flat_map(|pane| pane.rows) {
        assert_eq!(machine.value(&row.name), Some(row.value), "{}", row.name);
    }
    assert_eq!(machine.value("nothing"), None);
    machine
}

#[test]
fn ewvm_shows_both_stacks_both_heaps_and_its_pointers() {
    let program = r#"pushs "hi\n" pushf 0.5 storeg -2 start alloc 1 free alloc 0 pop 1
        alloc 2 dup 1 pushi 7 store 1 pusha f call  f: pushfp pusha f"#;
    let machine = after(99, "vm", program);
    assert_snapshot!(state(&*machine, 9) + "\nIn one row each:\n" + &state(&*machine, 1));
}

#[test]
fn ewvm_folds_a_long_run_of_zeros() {
    let mut machine = load("vm", "pushi 7 pushn 4000 stop").unwrap();
    machine.advance(&mut Console::new(io::empty(), io::sink()), 2);
    let rows = machine.panes(9).remove(0).rows;
    let rows: Vec<_> = rows.iter().map(|row| format!("{} = {}", row.name, row.value)).collect();
    assert_eq!(rows[2..], ["stack[3998] = 0", "stack[1..3997] = 0", "stack[0] = 7"]);
}

#[test]
fn abstractvm_shows_types() {
    let machine = after(4, "avm", "push int8(1)\npush float(2.5)\ndup\nstore int8(3)\nexit");
    assert_snapshot!(state(&*machine, 9));
    assert_eq!(machine.value("r0").unwrap(), "empty");
}

#[test]
fn lscvm_shows_both_stacks_and_the_heap_cells_in_use() {
    let machine = after(7, "lsc", "hdKbcjC  R");
    assert_snapshot!(state(&*machine, 9));
    assert_eq!(machine.value("heap[16383]").unwrap(), "0");
}

#[test]
fn wheel_shows_registers_frames_memory_and_strings() {
    let commands = "set src, 9/mod 0, 3/mod 0, 1/set [stack], 7/call 5, 3/set [stack + 1], 8/ret 0";
    let machine = after(6, "wvm", &wheel::listing(&["%n and %n"], commands));
    assert_snapshot!(state(&*machine, 20));
    assert_eq!(machine.value("[stack + 1]").unwrap(), "8");
}

#[test]
fn each_instruction_has_a_text_and_an_account() {
    let mut text = String::new();
    for (extension, program) in [
        ("vm", "PUSHI\n7 check1,9 pushs \"a\nb\" Jz End end:"),
        ("avm", "push \t int8(1) ; one"),
        ("lsc", "jA "),
        ("rtf", wheel::IMAGE),
        ("wvm", "jump 3\ncall 0, 2\njmpc flags.g, 1\njmpc 1, 3\nsetf [ptr], flags.l\nmod 1, [9]"),
    ] {
        let machine = load(extension, program).unwrap();
        for instruction in machine.addresses().iter().filter_map(|&at| machine.instruction(at)) {
            text += &format!("{:24}{}\n", instruction.text, instruction.description);
        }
    }
    assert_snapshot!(text);
}
