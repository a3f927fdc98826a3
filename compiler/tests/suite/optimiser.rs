//! The code that each pass of `-O` leaves.

use enkel_bytecode::Program;
use enkel_compiler::Options;
use enkel_vm::{Console, Limits, Machine, Vm};

use crate::support::{program, program_with, run};

fn optimising() -> Options {
    let mut options = Options::default();
    (options.optimise, options.check_bounds) = (true, true);
    options
}

/// The code of a procedure with this `block`. `x` and `y` are the globals 1 and 2, whose values are
/// not known, so the first temporary is 3. `B` lies at address 10.
#[track_caller]
fn becomes(block: &str, expected: &str) {
    let text =
        format!("array A:10, B:10; var x, y; procedure p[]; {block}; begin x is 1; y is 1 end.");
    let program = program_with(&text, &optimising());
    let own = program
        .instructions()
        .take_while(|(at, _)| program.debug().procedures[0].code.contains(at));
    let code: Vec<String> = own.map(|(_, instruction)| instruction.to_string()).collect();
    assert_eq!(code.join(", "), expected, "{block}");
}

/// Checks that `-O` changes neither the output nor the ending of `text` and adds no steps. Gives the
/// steps that it saves.
#[track_caller]
fn steps_saved(text: &str) -> u64 {
    let steps = |program: &Program| {
        let mut vm = Vm::new(program.clone(), Limits::default());
        enkel_vm::run(&mut vm, &mut Console::new(&b""[..], Vec::new()), None);
        vm.steps()
    };
    let mut options = Options::default();
    options.optimise = true;
    let (plain, optimised) = (program(text), program_with(text, &options));
    let saved = steps(&plain).checked_sub(steps(&optimised));
    assert_eq!(run(optimised), run(plain), "{text}");
    saved.unwrap_or_else(|| panic!("more steps: {text}"))
}

#[test]
fn constants_are_folded_as_the_machine_would() {
    becomes("print (2 + 3) * -4", "SET -20, PRINT, RET");
    becomes("print 2147483647 + 1", "SET -2147483648, PRINT, RET");
    becomes("print (-2147483647 - 1) / -1", "SET -2147483648, PRINT, RET");
    becomes("print B.3", "SET 13, RLOAD, PRINT, RET");
}

#[test]
fn constants_are_gathered() {
    becomes("print x + 1 - 5", "LOAD 1, SET -4, ADD, PRINT, RET");
    becomes("print x * 2 * 3", "LOAD 1, SET 6, MUL, PRINT, RET");
    becomes("print B + (x - 1)", "LOAD 1, SET 9, ADD, PRINT, RET");
    becomes("print 3 - (x + 1)", "SET 2, LOAD 1, SUB, PRINT, RET");
    becomes("print (x + 1) - (x.y + 1)", "LOAD 1, LOAD 1, LOAD 2, ADD, RLOAD, SUB, PRINT, RET");
    becomes("print x / 2 / 3", "LOAD 1, SET 2, DIV, SET 3, DIV, PRINT, RET");
}

#[test]
fn needless_instructions_go() {
    becomes("print (0 + x * 1) / 1 - 0", "LOAD 1, PRINT, RET");
    becomes("print x + y * -1", "LOAD 1, LOAD 2, SUB, PRINT, RET");
    becomes("print x * 0 + 3", "SET 3, PRINT, RET");
    becomes("x is x + 1 - 1", "RET");
    becomes("if x # 0 then print x", "LOAD 1, JPZ 7, LOAD 1, PRINT, RET");
    becomes("if x = 0 then print x", "LOAD 1, JPNZ 7, LOAD 1, PRINT, RET");
    becomes("if x < y then", "RET");
}

#[test]
fn what_may_fault_stays() {
    becomes("print 1 / 0", "SET 1, SET 0, DIV, PRINT, RET");
    becomes("print x % y * 0", "LOAD 1, LOAD 2, MOD, SET 0, MUL, PRINT, RET");
    becomes("print 0 * x.y", "SET 0, LOAD 1, LOAD 2, ADD, RLOAD, MUL, PRINT, RET");
    becomes("print B.(5 + 5)", "SET 10, SET 10, CHECK 10, ADD, RLOAD, PRINT, RET");
    becomes("var a; a is x / y", "LOAD 1, LOAD 2, DIV, ST 0, RET");
    becomes("if x / y then", "LOAD 1, LOAD 2, DIV, JPZ 7, RET");
}

#[test]
fn a_branch_that_is_never_taken_goes() {
    becomes("if 1 < 2 then print 1 else print 2", "SET 1, PRINT, RET");
    becomes("if 1 > 2 then print 1 else print 2", "SET 2, PRINT, RET");
    becomes("while 0 do while x do print 1", "RET");
    becomes("do print 1 while 0", "SET 1, PRINT, RET");
    becomes("begin return; while x do print 1 end", "RET");
}

#[test]
fn an_endless_loop_stays_endless() {
    becomes("while 1 do", "JMP 0");
    becomes("do print x while -1", "LOAD 1, PRINT, JMP 0");
}

#[test]
fn forward_jumps_are_threaded() {
    becomes(
        "begin if x then if y then emit 1 else emit 2 else emit 3; emit 4 end",
        "LOAD 1, JPZ 18, LOAD 2, JPZ 13, SET 1, EMIT, JMP 21, SET 2, EMIT, JMP 21, SET 3, EMIT, \
         SET 4, EMIT, RET",
    );
    becomes("if x then emit 1 else emit 2", "LOAD 1, JPZ 8, SET 1, EMIT, RET, SET 2, EMIT, RET");
}

#[test]
fn constants_and_copies_are_propagated() {
    becomes("var a, b; begin b is 4; print a + b * b end", "SET 16, PRINT, RET");
    becomes("var a; begin if x then a is 2 else a is 2; print a end", "SET 2, PRINT, RET");
    becomes("var a; begin a is x; print a * a end", "LOAD 1, LOAD 1, MUL, PRINT, RET");
    becomes(
        "var a; begin a is x; x is 0; print a end",
        "LOAD 1, ST 0, SET 0, STORE 1, LD 0, PRINT, RET",
    );
}

#[test]
fn a_store_goes_unless_something_may_read_it() {
    becomes("var a, b; begin a is x * x; b is a + 1 end", "RET");
    becomes("begin x is 1; x is 2 end", "SET 2, STORE 1, RET");
    becomes(
        "var a; begin a is x * x; print y + a end",
        "LOAD 1, LOAD 1, MUL, LOAD 2, ADD, PRINT, RET",
    );
    becomes("begin call getc[]; return 1 end", "GETC, STORE 0, SET 1, STORE 0, RET");
}

#[test]
fn an_expression_is_worked_out_once_while_its_operands_stay_the_same() {
    becomes("begin y is x * 3; print x * 3 end", "LOAD 1, SET 3, MUL, STORE 2, LOAD 2, PRINT, RET");
    becomes(
        "print (x + y) * (x + y)",
        "LOAD 1, LOAD 2, ADD, STORE 3, LOAD 3, LOAD 3, MUL, PRINT, RET",
    );
    becomes(
        "begin y is x.0; A.0 is 1; print x.0 end",
        "LOAD 1, RLOAD, STORE 2, SET 1, SET 0, RSTORE, LOAD 1, RLOAD, PRINT, RET",
    );
}

#[test]
fn a_loop_is_tested_at_its_end_and_before_it_only_if_need_be() {
    becomes(
        "while x do x is x - 1",
        "LOAD 1, JPZ 15, LOAD 1, SET 1, SUB, STORE 1, LOAD 1, JPNZ 4, RET",
    );
    becomes(
        "var a; while a < 9 do a is a + 1",
        "LD 0, SET 1, ADD, ST 0, LD 0, SET 9, LT, JPNZ 0, RET",
    );
}

#[test]
fn invariants_leave_a_loop_if_no_run_loses_by_it() {
    becomes(
        "var a; while a < 9 do a is a + x * y",
        "LOAD 1, LOAD 2, MUL, STORE 3, LD 0, LOAD 3, ADD, ST 0, LD 0, SET 9, LT, JPNZ 7, RET",
    );
    becomes(
        "do begin y is x * x; print y end while x",
        "LOAD 1, LOAD 1, MUL, STORE 2, LOAD 2, PRINT, LOAD 1, JPNZ 7, RET",
    );
    // It may run only once, and nothing has been saved on the way in.
    becomes("do print x * x while y", "LOAD 1, LOAD 1, MUL, PRINT, LOAD 2, JPNZ 0, RET");
}

#[test]
fn a_loop_that_ends_or_faults_at_once_takes_no_more_steps() {
    let bodies =
        ["print k * k + i", "begin print 1 / (n - 1); print k * k; print k + k; print k - 5 end"];
    for (rounds, body) in (0..3).flat_map(|rounds| bodies.map(|body| (rounds, body))) {
        for test in ["i < n".to_owned(), format!("i < {rounds}")] {
            steps_saved(&format!(
                "procedure p[n, k]; var i; while {test} do begin {body}; i is i + 1 end;
                 call p[{rounds}, 7]."
            ));
        }
    }
}

#[test]
fn a_temporary_does_not_outlive_a_recursive_call() {
    let saved = steps_saved(
        "procedure p[n]; var i;
           while i < 2 do begin print n * n + i; if n > 0 then call p[n - 1]; i is i + 1 end;
         call p[2].",
    );
    assert!(saved > 0);
}

#[test]
fn a_small_procedure_is_inlined_unless_it_may_fault() {
    becomes("procedure half[n]; return n / 2; call half[x]", "LOAD 1, SET 2, DIV, STORE 0, RET");
    becomes("procedure part[n]; return 2 / n; call part[x]", "LOAD 1, STARG 0, CALL 7, RET");
    let fresh_locals = "var i; procedure count[n]; var sum; begin sum is sum + n; print sum end;
         while i < 3 do begin call count[i]; i is i + 1 end.";
    assert!(steps_saved(fresh_locals) > 0);
}

#[test]
fn a_recursion_needs_no_more_stack() {
    let text = "procedure p[n]; if n > 0 then begin print (n + 1) * (n + 1); call abs[n]; call p[n - 1] end;
                call p[100].";
    let least_stack = |program: Program| {
        (1..).find(|&cells| {
            let mut limits = Limits::default();
            limits.stack_cells = cells;
            let console = &mut Console::new(&b""[..], Vec::new());
            let outcome = enkel_vm::run(&mut Vm::new(program.clone(), limits), console, None);
            matches!(outcome, enkel_vm::Outcome::Finished)
        })
    };
    assert!(least_stack(program_with(text, &optimising())) <= least_stack(program(text)));
}

#[test]
fn a_routine_that_is_too_much_for_an_analysis_still_gets_the_other_passes() {
    let names = Vec::from_iter((0..300).map(|n| format!("v{n}")));
    for count in [100, 300] {
        // Each sweep finds only one more variable that is no constant.
        let shifts: String = (1..count).map(|n| format!("v{} is v{n}; ", n - 1)).collect();
        let text = format!(
            "var {}; begin do begin {shifts} v{} is 1 end while v0 = 0; print 2 * 3 end.",
            names.join(", "),
            count - 1
        );
        assert!(steps_saved(&text) > 0);
    }
}

#[test]
fn long_programs_need_no_recursion() {
    let sum = format!("var x; print x{}.", " + 1".repeat(200_000));
    let chain: String =
        (0..10_000).map(|n| format!("if {n} = 9999 then print {n} else ")).collect();
    for (text, output, instructions) in [(sum, "200000", 3), (chain + "print 0.", "9999", 3)] {
        let program = program_with(&text, &optimising());
        assert_eq!(program.instructions().count(), instructions);
        assert_eq!(run(program), output);
    }
}
