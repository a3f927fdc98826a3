//! EWVM: its syntax, each instruction, and each diagnostic.

use enkel_source::Format;
use insta::assert_snapshot;

use crate::{check, load, reports, seen, transcript};

/// Checks the number that each program leaves on top of the stack.
#[track_caller]
fn leaves(cases: &[(&str, &str)]) {
    for (program, number) in cases {
        // `web_page.rs` tests the warnings, which come after the output.
        let seen = seen("vm", format!("{program}\nwritef writeln"));
        assert!(
            seen.starts_with(&format!("{number}\n")) && !seen.contains("error"),
            "{program}: {seen}"
        );
    }
}

#[test]
fn a_zero_has_the_sign_that_javascript_gives_it() {
    for (zero, quotient) in [
        ("pushf -0.0", "-Infinity"),
        ("pushf -0.0 ftoi", "Infinity"),
        ("pushf -0.5 ftoi", "-Infinity"),
        ("pushi -0 itof", "Infinity"),
        ("pushi 0 pushi -1 mul", "-Infinity"),
        ("pushi 0 pushi -1 div", "Infinity"),
        ("pushi -4 pushi 2 mod", "-Infinity"),
        ("pushs \"-0\" atoi", "-Infinity"),
        ("pushs \"-0\" atof", "-Infinity"),
    ] {
        leaves(&[(&format!("pushf 1 {zero} fdiv"), quotient)]);
    }
}

#[test]
fn lines_blanks_and_case_do_not_matter() {
    check(
        "vm",
        &[
            ("", ""),
            ("pushi3writeiwriteln", "3\n"),
            ("PushI\n+3 // a \" alone\r\n\tWRITEI", "3"),
            ("jump ADD pushi 1 writei add: pushi 2 writei", "2"),
            ("jump 01 1: pushi 1 writei 01:", ""),
            ("jump a a: pushi 1 writei a: pushi 2 writei", "2"),
            ("pushf 1e-07 writef pushf -2.50 writef", "1e-7-2.5"),
            ("pushi 5 check 1 , 5 check5,9 nop writei stop writeln", "5"),
        ],
    );
}

#[test]
fn a_string_has_one_escape_and_keeps_its_capitals_within_a_line() {
    check(
        "vm",
        &[
            (r#"pushs "A\nB\t\\n// É" writes"#, "A\nB\\t\\\n// É"),
            ("pushs \"ONE\nTWO İ\" writes", "one\ntwo i\u{307}"),
            (r#"pushs "\" writes"#, "\\"),
        ],
    );
}

#[test]
fn integers_are_doubles_and_only_div_wraps() {
    leaves(&[
        ("pushi 7 pushi 2 sub pushi 3 mul pushf 2.0 add", "17"),
        ("pushi 2147483647 pushi 1 add", "2147483648"),
        ("pushi 9007199254740992 pushi 1 add", "9007199254740992"),
        ("pushi 1073741824 dup 1 mul", "1152921504606847000"),
        ("pushi -7 pushi 2 div", "-3"),
        ("pushi 4294967298 pushi 1 div", "2"),
        ("pushi -2147483648 pushi -1 div", "-2147483648"),
        ("pushf 1e30 pushi 1 div", "0"),
        ("pushi -7 pushi 2 mod", "-1"),
        ("pushi 7 pushi -2 mod", "1"),
        ("pushf 1e22 pushi 7 mod", "4"),
        ("pushf 1e308 pushi 10 mul", "Infinity"),
    ]);
}

#[test]
fn reals_follow_ieee() {
    leaves(&[
        ("pushf 0.1 pushf 0.2 fadd", "0.30000000000000004"),
        ("pushi 7 pushf 0.5 fsub pushi 2 fmul pushi 4 fdiv", "3.25"),
        ("pushi 0 pushi 0 fdiv", "NaN"),
        ("pushi 1 pushi -4 pushi 2 mod fdiv", "-Infinity"),
        ("pushi 1 pushi -0 itof fdiv", "Infinity"),
        ("pushf -2.9 ftoi", "-2"),
        ("pushf 1e21 ftoi", "1e+21"),
        ("pushi 1 fsin", "0.8414709848078965"),
        ("pushi 0 fcos", "1"),
    ]);
}

#[test]
fn comparisons_and_logic_give_1_or_0() {
    let truths = [("inf", "100"), ("infeq", "110"), ("sup", "001"), ("supeq", "011")];
    for (mnemonic, truth) in truths {
        for op in [mnemonic.to_owned(), format!("f{mnemonic}")] {
            let program = [1, 2, 3].map(|a| format!("pushi {a} pushi 2 {op} writei\n")).concat();
            assert_eq!(seen("vm", program), truth, "{op}");
        }
    }
    leaves(&[
        ("pushi 0 dup 1 fdiv dup 1 fsupeq", "0"),
        ("pushi 0 not pushi 5 not sub", "1"),
        ("pushf 0.5 pushi -3 and", "1"),
        ("pushi 0 dup 1 fdiv pushi 0 or", "0"),
    ]);
}

#[test]
fn equal_compares_identity() {
    leaves(&[
        ("pushi 2 pushf 2.0 equal", "1"),
        ("pushi 0 dup 1 fdiv dup 1 equal", "0"),
        (r#"pushs "a" pushs "a" equal"#, "0"),
        (r#"pushs "a" dup 1 equal"#, "1"),
        ("pushgp pushi 0 equal", "0"),
        ("pushgp pushfp equal", "1"),
        ("alloc 2 dup 1 pushi 1 padd equal", "0"),
        ("pushg -1 pushg -2 equal", "1"),
    ]);
}

#[test]
fn strings_are_utf_16() {
    check(
        "vm",
        &[
            (r#"pushs "a" pushi 12 stri concat pushf 0.5 strf concat writes"#, "0.512a"),
            (r#"pushs "é😀" strlen writei"#, "3"),
            (r#"pushs "AB" chrcode writei pushs "AB" pushf 1.9 charat writei"#, "6566"),
            ("pushi 55357 writechr pushi 56832 writechr", "😀"),
            ("pushi 55357 writechr writeln pushi 55357 writechr", "\u{fffd}\n\u{fffd}"),
            ("pushi -65471 writechr", "A"),
        ],
    );
}

#[test]
fn atoi_and_atof_read_a_prefix() {
    leaves(&[
        (r#"pushs " -12abc" atoi"#, "-12"),
        (r#"pushs "1e3" atoi"#, "1"),
        (r#"pushs "010" atoi"#, "10"),
        (r#"pushs "0x1Fg" atoi"#, "31"),
        (r#"pushs "1.5e3x" atof"#, "1500"),
        (r#"pushs "+.5e" atof"#, "0.5"),
        (r#"pushs "0x10" atof"#, "0"),
        (r#"pushs "-Infinity" atof"#, "-Infinity"),
    ]);
}

#[test]
fn the_stack_can_be_rearranged() {
    check(
        "vm",
        &[
            ("pushi 1 pushi 2 dup 2 writei writei writei writei", "2221"),
            ("pushi 1 pushi 2 pushi 2 copyn writei writei writei writei", "2121"),
            ("pushi 1 pushi 2 pushi 3 pushi 2 popn writei", "1"),
            ("pushi 1 pushi 2 swap writei writei", "12"),
            ("pushi 1 pop -1 dup 0 pushn -3 copy 1 pushi 1 dupn pushn 1 add add add writei", "3"),
        ],
    );
}

#[test]
fn cells_outside_the_stack_can_be_written() {
    leaves(&[
        ("pushi 7 storeg 3", "7"),
        ("pushi 7 storeg 3 pushsp pushgp pushi 3 padd equal", "1"),
        ("pushi 7 storeg -5 pushg -5", "7"),
        ("pushi 7 pushg 1 pop 1", "7"),
        ("pushi 4 start pushi 5 pushi 6 storel -1 pushfp load -1 pushl 0 sub", "1"),
        ("pushn 2 pushgp pushi 1 pushi 9 storen pushgp pushi 1 loadn", "9"),
    ]);
}

#[test]
fn heap_blocks_are_numbered() {
    leaves(&[
        ("alloc 2 dup 1 pushi 7 store 1 pushi 1 padd load 0", "7"),
        ("alloc 0 pushi 3 allocn pushi 2 pushi 8 storen pushst 1 pushi 2 loadn", "8"),
        ("alloc 1 popst alloc 1 pushi 9 store 0 load 0", "9"),
        ("alloc 1 free alloc 1 pushst 1 equal", "1"),
    ]);
}

#[test]
fn return_leaves_the_stack_as_it_is() {
    let program = "pushi 20 pusha f call writei writei stop  f: pushl -1 pushi 1 add return";
    assert_eq!(seen("vm", program), "2120");
}

#[test]
fn a_procedure_is_what_its_label_leads_to() {
    let program =
        "jump go  Twice: jz out nop out: return  nop  go: pusha Twice call pusha f  f: nop";
    let machine = load("vm", program).unwrap();
    let name = |at| machine.instruction(at).unwrap().procedure.unwrap_or("-".into());
    let names: Vec<_> = machine.addresses().into_iter().map(name).collect();
    assert_eq!(names.join(" "), "main Twice Twice Twice - main main main f");
}

#[test]
fn a_chain_of_calls_is_folded_in_whole_rounds() {
    let program = "pushi 5 pusha a call
        a: pushg 0 pushi 1 sub dup 1 storeg 0 jz out pusha b call
        b: pusha a call
        out: pusha c call  c: err \"deep\"";
    let unfinished_round = program.replace("pusha a call\n        a:", "pusha b call\n        a:");
    assert_snapshot!(reports("vm", &[program, &unfinished_round]));
}

#[test]
fn jz_jumps_only_on_the_number_zero() {
    let jumps = |value: &str| seen("vm", format!("{value} jz end writeln end:")).is_empty();
    let values = ["pushf -0.0", "pushi 1", "pushg 0", "pushgp", "pushs \"\""];
    assert_eq!(values.map(jumps), [true, false, false, false, false]);
}

#[test]
fn read_takes_a_line_without_its_end() {
    let program = r#"pushs "|" again: read writes dup 1 writes jump again"#;
    assert_eq!(
        transcript(load("vm", program), b" a\\n\r\n\n\xff\r", Format::Short),
        " a\\n||\u{fffd}\r|test.vm:1:18: error[E1117]: there is no more input to read\n"
    );
}

#[test]
fn strings_that_are_dropped_take_no_memory() {
    let program = "pushi 100000 again: dup 1 stri pop 1 pushi 1 sub dup 1 not jz again writei";
    let seen = seen("vm", program);
    assert!(seen.starts_with('0') && !seen.contains("error"), "{seen}");
}

#[test]
fn the_warnings_begin_at_the_caps_of_the_web_page() {
    let warnings =
        |program: String| transcript(load("vm", program), b"\n", Format::Short).lines().count();
    let nops = |count| "nop ".repeat(count);
    assert_eq!([9_999, 10_000, 30_000].map(|count| warnings(nops(count))), [0, 1, 1]);
    assert_eq!(warnings(nops(9_000) + "read " + &nops(9_000)), 0);
    let strings = |length| format!("pushs \"{}\"\n", "x".repeat(length)).repeat(2);
    assert_eq!([100, 101].map(|length| warnings(strings(length))), [0, 1]);
}

#[test]
fn each_refusal_names_its_cause() {
    assert_snapshot!(reports(
        "vm",
        &[
            "pusih 1\naddress\nwritei ; sum\n# sum\n/* sum */\npushi\u{a0}1",
            "dup\npushi 1.5\npushf 1.5e3\npushf .5\ncheck 1 5\nadd 1\njump",
            "pushs 'text'\npushs \"a\\\"b\"\npushs “text”\npushi // one\n1",
            "jump end_if\nend_if:\nloop :\nfunção:\njz a.b",
            "jump don\njz nowhere\ndone:",
            "pushs \"never closed\nwrites",
        ]
    ));
}

#[test]
fn each_fault_and_warning_names_its_cause() {
    assert_snapshot!(reports(
        "vm",
        &[
            "pushi 1 start pushi 2 add",
            "pushi 1 dup 2",
            "pushf 1.5 pushi 1 add",
            "pushs \"1\" writei",
            "pushg 0 not",
            "pushi 1 writes",
            "pushi 1 load 0",
            "pushgp call",
            "a: pusha a free",
            "alloc 1 pushi 0 pushgp storen",
            "pushi 1 pushi 0 mod",
            "pushg 1",
            "pushst 0",
            "popst",
            "alloc 1 dup 1 free load 0",
            "alloc 2 pushi 2 padd",
            "alloc -1",
            "pushi 10 check 0, 9",
            "pushs \"ab\" pushi 2 charat",
            "pushs \"\" chrcode",
            "pushs \"0x\" atoi",
            "pushs \"e\" atof",
            "pushi 1 pushi 0 fdiv ftoi",
            "return",
            "read",
            "pushi 7 writei writeln\npusha f call\nf: err \"no \u{1b}[1m luck\"",
            "err \"\"",
            "// old line ends\rpushi 1\rwritei",
            "alloc 2000000000",
            "pushi 1 storeg 99999999999999999999",
            "f: pusha f call",
            "pushs \"twice\"\nagain: dup 1 concat jump again",
        ]
    ));
}
