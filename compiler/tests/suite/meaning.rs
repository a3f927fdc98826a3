//! Programs print what the language says that they print.

use enkel_compiler::Options;

use crate::support::{codes, output, program, program_with, run};

#[test]
fn operators_bind_as_the_grammar_says() {
    assert_eq!(output("print 1 + 2 * 3 - 4."), "3");
    assert_eq!(output("print 20 - 5 - 3 xor 1."), "13");
    assert_eq!(output("print -6 and 3."), "-2");
    assert_eq!(output("print 1 * -6 and 3."), "2");
    assert_eq!(output("print - - -(2)."), "-2");
}

#[test]
fn else_belongs_to_the_nearest_if() {
    let text = "if 1 then if 0 then print 1 else if 0 then print 2 else print 3 else print 4.";
    assert_eq!(output(text), "3");
    assert_eq!(output("if 0 then if 1 then print 1 else print 2."), "");
}

#[test]
fn a_while_straight_after_do_starts_a_loop() {
    assert_eq!(output("var j; begin do while j < 3 do j is j + 1 while 0; print j end."), "3");
}

#[test]
fn a_period_is_an_index_only_before_an_index() {
    assert_eq!(output("var x; print x."), "0");
    assert_eq!(output("array A = 3; begin A.(1 + 1) is 7; print A.2 end."), "7");
    assert_eq!(output("array A:3; print A.2."), "0");
}

#[test]
fn arrays_lie_in_order_of_declaration_and_strings_after_them() {
    let text = r#"const n = 3; array A = n;
        procedure p[]; array B:2; print B;
        begin call p[]; print "ab" - 0; print "c" - 0; print A.6 end."#;
    assert_eq!(output(text), "3 5 8 98");
}

#[test]
fn nested_procedures_see_the_innermost_call_of_their_owner() {
    let text = "
        procedure outer[n];
          var total;
          procedure add[k];
            total is total + k + n;
          begin
            call add[1];
            if n > 0 then call outer[n - 1];
            call add[100];
            if n = 1 then return total;
            print total
          end;
        begin call outer[2]; print rval end.";
    assert_eq!(output(text), "101 105 103");
}

#[test]
fn inner_names_hide_outer_ones_until_their_procedure_ends() {
    let text = "const a = 1; var b;
        procedure p[a]; const b = 5; var rval; begin rval is 9; return a + b end;
        begin call p[2]; print rval; print a; print b end.";
    assert_eq!(output(text), "7 1 0");
}

#[test]
fn return_in_the_main_statement_ends_the_program() {
    assert_eq!(output("begin print 1; return 5; print 2 end."), "1");
}

#[test]
fn strings_and_chars_know_their_escapes() {
    assert_eq!(output(r#"begin emit "a\t\"\\"; emit '\''; print "é{}" end."#), "a\t\"\\'é{}");
}

#[test]
fn a_string_alone_in_parentheses_is_written_as_text() {
    assert_eq!(output(r#"begin emit("sum: "); print(3); print (("one")) end."#), "sum: 3 one");
    assert_eq!(output(r#"array A:2; var s; begin s is ("a"); print (s) end."#), "2");
    assert_eq!(codes(r#"print (("a") + 1)."#), ["W0410"]);
}

#[test]
fn a_name_may_start_with_an_underscore() {
    let text = "const _1 = 1; array _a:2; var _;
        procedure _set[__n]; _a._1 is __n;
        begin _ is 4; call _set[_]; print _a._1 end.";
    assert_eq!(output(text), "4");
}

#[test]
fn names_differ_by_any_letter_however_long_they_are() {
    let names = ["a", "aa", "abcdefgh", "bbcdefgh", "aabcdefgh", "babcdefgh", "abcdefghi"];
    let stores: String = (1..).zip(names).map(|(n, name)| format!("{name} is {n};")).collect();
    let prints = names.map(|name| format!("print {name}")).join(";");
    let text = format!("var {}; begin {stores} {prints} end.", names.join(","));
    assert_eq!(output(&text), "1 2 3 4 5 6 7");
}

#[test]
fn an_index_is_checked_only_on_request() {
    let text = "array A:2, B:2; var i; begin i is 2; B.0 is 7; print A.i end.";
    let mut options = Options::default();
    assert_eq!(run(program_with(text, &options)), "7");
    options.check_bounds = true;
    assert_eq!(run(program_with(text, &options)), "fault");
}

#[test]
fn only_the_library_procedures_that_are_reached_are_linked() {
    let program = program("call max[1, 2].");
    let names: Vec<&str> = program.debug().procedures.iter().map(|it| it.name.as_str()).collect();
    assert_eq!(names, ["main program", "max"]);
}

#[test]
fn a_programs_procedure_does_not_replace_the_librarys_own() {
    let text = "var a; procedure abs[n]; return 99;
        begin a is 5; call seed[1]; call gcd[-12, 18]; print rval; call abs[1]; print rval + a end.";
    assert_eq!(output(text), "6 104");
}

#[test]
fn line_ends_spaces_and_accents_may_come_in_any_form() {
    assert_eq!(output("// one\rvar\u{a0}år;\r\n\tbegin a\u{30a}r is 2; print år end."), "2");
    assert_eq!(output("print \"a\u{30a}\"."), "å");
}
