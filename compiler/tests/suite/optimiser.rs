//! The code that each pass of `-O` leaves.

use enkel_compiler::Options;

use crate::support::{program_with, run};

fn optimising() -> Options {
    let mut options = Options::default();
    (options.optimise, options.check_bounds) = (true, true);
    options
}

/// `x` and `y` are the globals 1 and 2, and `B` lies at address 10.
#[track_caller]
fn becomes(statement: &str, expected: &str) {
    let text = format!("array A:10, B:10; var x, y; {statement}.");
    let program = program_with(&text, &optimising());
    let code: Vec<String> = program.instructions().map(|(_, it)| it.to_string()).collect();
    assert_eq!(code.join(", "), expected, "{statement}");
}

#[test]
fn constants_are_folded_as_the_machine_would() {
    becomes("print (2 + 3) * -4", "SET -20, PRINT, HALT");
    becomes("print 2147483647 + 1", "SET -2147483648, PRINT, HALT");
    becomes("print (-2147483647 - 1) / -1", "SET -2147483648, PRINT, HALT");
    becomes("print B.3", "SET 13, RLOAD, PRINT, HALT");
}

#[test]
fn constants_are_gathered() {
    becomes("print x + 1 - 5", "LOAD 1, SET -4, ADD, PRINT, HALT");
    becomes("print x * 2 * 3", "LOAD 1, SET 6, MUL, PRINT, HALT");
    becomes("print B + (x - 1)", "SET 9, LOAD 1, ADD, PRINT, HALT");
    becomes("print x / 2 / 3", "LOAD 1, SET 2, DIV, SET 3, DIV, PRINT, HALT");
}

#[test]
fn needless_instructions_go() {
    becomes("print (0 + x * 1) / 1 - 0", "LOAD 1, PRINT, HALT");
    becomes("print x + y * -1", "LOAD 1, LOAD 2, SUB, PRINT, HALT");
    becomes("print x * 0 + 3", "SET 3, PRINT, HALT");
    becomes("x is x + 1 - 1", "HALT");
    becomes("if x # 0 then print x", "LOAD 1, JPZ 7, LOAD 1, PRINT, HALT");
}

#[test]
fn what_may_fault_stays() {
    becomes("print 1 / 0", "SET 1, SET 0, DIV, PRINT, HALT");
    becomes("print x % y * 0", "LOAD 1, LOAD 2, MOD, SET 0, MUL, PRINT, HALT");
    becomes("print 0 * x.y", "SET 0, LOAD 1, LOAD 2, ADD, RLOAD, MUL, PRINT, HALT");
    becomes("print B.(5 + 5)", "SET 10, SET 10, CHECK 10, ADD, RLOAD, PRINT, HALT");
}

#[test]
fn a_branch_that_is_never_taken_goes() {
    becomes("if 1 < 2 then print 1 else print 2", "SET 1, PRINT, HALT");
    becomes("if 1 > 2 then print 1 else print 2", "SET 2, PRINT, HALT");
    becomes("while 0 do while x do print 1", "HALT");
    becomes("do print 1 while 0", "SET 1, PRINT, HALT");
    becomes("begin return; while x do print 1 end", "HALT");
}

#[test]
fn an_endless_loop_stays_endless() {
    becomes("while 1 do", "JMP 0");
    becomes("do print x while -1", "LOAD 1, PRINT, JMP 0");
}

#[test]
fn forward_jumps_are_threaded_and_loops_keep_their_shape() {
    becomes(
        "if x then if y then x is 1 else x is 2 else x is 3",
        "LOAD 1, JPZ 20, LOAD 2, JPZ 14, SET 1, STORE 1, JMP 24, SET 2, STORE 1, JMP 24, \
         SET 3, STORE 1, HALT",
    );
    becomes(
        "while x = 0 do if y then x is 1 else x is 2",
        "LOAD 1, SET 0, EQ, JPZ 23, LOAD 2, JPZ 17, SET 1, STORE 1, JMP 21, SET 2, STORE 1, \
         JMP 0, HALT",
    );
}

#[test]
fn long_programs_need_no_recursion() {
    let sum = format!("var x; print x{}.", " + 1".repeat(200_000));
    let chain: String =
        (0..10_000).map(|n| format!("if {n} = 9999 then print {n} else ")).collect();
    for (text, output, instructions) in [(sum, "200000", 5), (chain + "print 0.", "9999", 3)] {
        let program = program_with(&text, &optimising());
        assert_eq!(program.instructions().count(), instructions);
        assert_eq!(run(program), output);
    }
}
