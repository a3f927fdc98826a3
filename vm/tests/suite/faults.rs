//! Each run-time error, with its line, its values and its chain of calls.

use enkel_compiler::Options;
use enkel_vm::Engine;
use insta::assert_snapshot;

use crate::{ENGINES, assembled, compiled, compiled_with, everywhere, transcript};

#[test]
fn a_fault_in_a_hot_loop_names_the_inlined_calls() {
    let program = compiled(
        "var i, total;
procedure share[n];
  return 1000000 / n;
procedure add[n];
  begin
    call share[n];
    total is total + rval
  end;
begin
  i is 200000;
  while 1 do begin
    if i < 2 then print total;
    call add[i];
    i is i - 1
  end
end.",
    );
    assert_snapshot!(everywhere(&program, None));
}

#[test]
fn an_index_is_shown_with_its_array() {
    let text = "array A:10;\nvar i;\nwhile 1 do begin\n  A.i is 1;\n  i is i + 1\nend.";
    let mut checking = Options::default();
    checking.check_bounds = true;
    let reports = [compiled(text), compiled_with(text, &checking)].map(|it| everywhere(&it, None));
    assert_snapshot!(reports.concat());
}

#[test]
fn a_fault_in_the_library_is_shown_at_the_call() {
    let programs = ["call assert[1 - 1].", "begin call readint[]; print rval; call readint[] end."];
    assert_snapshot!(programs.map(|text| everywhere(&compiled(text), None)).concat());
}

#[test]
fn only_assembly_can_break_the_rules_of_the_stack() {
    let programs = ["START: SET 1\nADD", "START: RET", "START: NOP", "START: TRAP 99"];
    assert_snapshot!(programs.map(|text| everywhere(&assembled(text), None)).concat());
}

#[test]
fn a_step_limit_stops_an_endless_loop() {
    let program = compiled("var i;\nwhile 1 do\n  i is i + 1.");
    assert_snapshot!(everywhere(&program, Some(3_000_003)));
}

#[test]
fn a_repeating_chain_of_calls_is_folded() {
    let program = compiled(
        "procedure ping[n];
  begin call pong[n - 1]; print n end;
procedure pong[n];
  begin call ping[n + 0 / n]; print n end;
call ping[5000].",
    );
    assert_snapshot!(everywhere(&program, None));
}

#[test]
fn endless_recursion_overflows_the_stack_even_in_tail_position() {
    for body in ["call down[n + 1]", "begin call down[n + 1]; print n end"] {
        let program = compiled(&format!("procedure down[n];\n  {body};\ncall down[0]."));
        for engine in ENGINES {
            let report = transcript(&program, engine, None);
            assert!(report.contains("stack overflow") && report.contains("in down"), "{report}");
        }
    }
}

#[cfg(feature = "jit")]
#[test]
fn the_report_says_when_tail_calls_were_folded() {
    let program = compiled("procedure down[n];\n  call down[n - 1 + 0 / n];\ncall down[50].");
    assert_snapshot!(
        [Engine::Interpreter, Engine::Jit].map(|on| transcript(&program, on, None)).concat()
    );
}
