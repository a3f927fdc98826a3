//! Each run-time error, with its line, its values and its chain of calls.

use enkel_compiler::Options;
use insta::assert_snapshot;

use crate::{assembled, compiled, compiled_with, everywhere, everywhere_reading};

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
fn endless_recursion_overflows_at_the_same_call_even_in_tail_position() {
    let bodies = ["call down[n + 1]", "begin call down[n - 1]; return n * rval end"];
    let text = |body| format!("procedure down[n];\n  {body};\ncall down[5].");
    assert_snapshot!(bodies.map(|body| everywhere(&compiled(&text(body)), None)).concat());
}

#[test]
fn a_recursion_that_would_end_overflows_if_it_is_too_deep() {
    let depth = |calls: u32| {
        let program = compiled(&format!(
            "procedure depth[n];
               begin if n = 0 then return 0; call depth[n - 1]; return rval + 1 end;
             begin call depth[{calls}]; print rval end."
        ));
        everywhere(&program, None)
    };
    // The main program takes 3 cells, each call 4, and the last call's `n = 0` another 2.
    assert_eq!(depth(1_048_573), "1048573\n");
    assert!(depth(1_048_574).starts_with("error[E0604]"));
    assert!(depth(2_000_000).starts_with("error[E0604]"));
}

#[test]
fn tail_calls_are_in_the_chain_each_with_its_own_line() {
    let program = compiled(
        "procedure even[n];
  if n % 4 = 0 then call even[n / 2 + 0 / n]
  else call odd[n - 1];
procedure odd[n];
  if n > 9 then call odd[n - 6]
  else call even[n - 1];
call even[100].",
    );
    assert_snapshot!(everywhere(&program, None));
}

#[test]
fn a_failed_readint_quotes_what_it_found() {
    let program = compiled("while 1 do call readint[].");
    let inputs = [
        "1 five 6",
        "3.14\n",
        "- 5",
        "1 2",
        "",
        "2147483648",
        "-123456789012345678901234567890",
        "\u{1b}[31m",
        "x\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}\u{e9}",
    ];
    let heading = |input: &str| {
        let report = everywhere_reading(input, &program, None);
        format!("{input:?}\n  {}\n", report.lines().next().unwrap())
    };
    assert_snapshot!(inputs.map(heading).concat());
}
