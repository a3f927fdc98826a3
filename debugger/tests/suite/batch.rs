//! Commands, and what batch mode answers to them.

use enkel_debugger::run_batch;
use enkel_source::{Format, printable, render};

use crate::support::{SQUARES, debugger};

/// Each of `commands`, which are separated by commas, with its answer.
pub fn transcript(name: &str, text: &str, commands: &str) -> String {
    let mut debugger = debugger(name, text);
    let answer = |command: &str| {
        let (mut output, mut reports) = (Vec::new(), Vec::new());
        run_batch(&mut debugger, command.as_bytes(), &mut output, |one| reports.push(one)).unwrap();
        let reports = render(&reports, Format::Plain, false);
        format!("> {}\n{}{reports}", printable(command), String::from_utf8_lossy(&output))
    };
    commands.split(", ").map(answer).collect()
}

#[test]
fn breakpoints_and_steps() {
    let commands = "where, step, step, print n, back, next, break 9, continue 2, where, state, \
        reverse-continue, print n, finish, delete 9, goto 3, stepi 2, goto end, print squares, \
        writer 1:4, reverse-continue";
    insta::assert_snapshot!(transcript("a.e0", SQUARES, commands));
}

#[test]
fn watchpoints() {
    let commands = "watch squares, continue, continue, print squares.2, reverse-continue, \
        print squares.i, unwatch squares, watch n, reverse-continue, print n";
    insta::assert_snapshot!(transcript("a.e0", SQUARES, commands));
}

#[test]
fn a_guest_machine_and_its_fault() {
    let text = "push int8(1)\npush int8(2)\nadd\npush int8(0)\ndiv\nexit\n";
    let commands = "watch stack[0], continue, continue, continue, state, back, print stack[1]";
    insta::assert_snapshot!(transcript("a.avm", text, commands));
}

#[test]
fn mistakes() {
    let commands = "prnt i, \u{1b}[2J, break, break 0, break 99, goto -1, step 0, where now, \
        print n, print squares.3, watch nothing, unwatch i, delete 3, writer 1, # a comment";
    insta::assert_snapshot!(transcript("a.e0", SQUARES, commands));
}

#[test]
fn a_cell_may_be_named_with_brackets() {
    let commands = "watch squares[2], continue, print squares[2], print squares.(i), \
        unwatch squares[2]";
    insta::assert_snapshot!(transcript("a.e0", SQUARES, commands));
}
