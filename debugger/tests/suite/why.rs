//! `why`, which follows a value back through the run.

use crate::batch::transcript;
use crate::support::SQUARES;

#[test]
fn a_value_a_character_and_an_operand() {
    let commands = "goto end, why squares.2, why output 1:4, goto 40, why, why stack[0], \
        why squares, why nothing, why output 9, where";
    insta::assert_snapshot!(transcript("a.e0", SQUARES, commands));
}

#[test]
fn on_ewvm() {
    let text = "alloc 2 pushi 3 start\npushg 0 pushg 1 dup 1 mul store 1\n\
        pushg 0 load 1 pushi 2 swap sub storeg 4\npushg 4 writei\npushg 3 writei\n";
    let commands = "continue, why, why stack[4], why heap[0][0], why output 1:2";
    insta::assert_snapshot!(transcript("a.vm", text, commands));
}

#[test]
fn other_machines_say_that_they_cannot() {
    assert!(
        transcript("a.lsc", "bI", "stepi, why stack[0]").contains("works on the enkel0 machine")
    );
}

/// The line of the first row of the answer.
fn origin(name: &str, text: &str, commands: &str) -> String {
    let answer = transcript(name, text, commands);
    let row = answer.rsplit("> why").next().unwrap().lines().nth(2).unwrap();
    row.split("  ").next().unwrap().rsplit(", ").next().unwrap().to_owned()
}

/// Each value is stored twice, so that only the write can tell, and then left alone for long.
#[test]
fn the_last_write_is_found_however_long_ago() {
    let text = "array a:9; var g, never, i;
        procedure busy[]; var k, j; begin j is 0; while j < 9000 do begin j is j + 1; k is j; a.(j % 3) is j end end;
        procedure outer[]; var k, zero; begin k is 7; g is 7; a.5 is 7; call busy[];
            k is 7; call busy[];
            g is 7; call busy[];
            a.5 is 7; call busy[];
            print k + zero end;
        call outer[].";
    let expected = [("k", "line 4"), ("g", "line 5"), ("a.5", "line 6"), ("zero", "line 8")];
    for (name, line) in expected.into_iter().chain([("never", "the start")]) {
        assert_eq!(origin("a.e0", text, &format!("break 7, continue, why {name}")), line, "{name}");
    }

    let text = "pushn 3 alloc 2 pushi 7 start pushi 7 storeg 0 pushg 3 pushi 7 store 1 pusha busy call
        pushi 7 storeg 0 pusha busy call
        pushgp pushi 1 pushi 0 storen pusha busy call
        pushg 3 pushi 7 store 1 pusha busy call
        pushi 3 pushi 4 add pusha busy call
        stop
        busy: pushi 9000 again: pushg 3 pushl 0 store 0 pushi 1 sub dup 1 not jz again pop 1 return";
    let names = ["stack[4]", "stack[0]", "global 1", "heap[0][1]", "local 0"];
    for (line, name) in (1..).zip(names) {
        let found = origin("a.vm", text, &format!("continue, why {name}"));
        assert_eq!(found, format!("line {line}"), "{name}");
    }
}
