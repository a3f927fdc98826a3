//! AbstractVM: its syntax, its five types, and each diagnostic.

use enkel_machines::Guest;
use insta::assert_snapshot;

use crate::{check, reports, seen};

/// Checks the stack that each program leaves. Here `,` stands for a line end.
#[track_caller]
fn leaves(cases: &[(&str, &str)]) {
    for (program, stack) in cases {
        let dumped = seen("avm", format!("{program},dump,exit").replace(',', "\n"));
        assert_eq!(dumped.lines().collect::<Vec<_>>().join(" "), *stack, "{program}");
    }
}

#[test]
fn a_result_has_the_higher_type() {
    leaves(&[
        ("push int8(100), push int16(100), add, assert int16(200)", "200"),
        ("push int32(16777217), push float(0), add, assert float(16777216)", "16777216"),
        ("push float(44.55), push double(1), mul", "44.54999923706055"),
        ("push int8(1), push float(3), div", "0.33333334"),
        ("push double(0.1), push double(0.2), add", "0.30000000000000004"),
    ]);
}

#[test]
fn division_rounds_toward_zero() {
    leaves(&[
        ("push int8(-7), push int8(2), sub", "-9"),
        ("push int8(-7), push int8(2), div", "-3"),
        ("push int8(-7), push int8(2), mod", "-1"),
        ("push int32(-2147483648), push int32(-1), mod", "0"),
        ("push double(-7.5), push int8(2), mod", "-1.5"),
    ]);
}

#[test]
fn numbers_are_written_without_exponent_or_padding() {
    leaves(&[
        ("push int8(007), push int8(-0), push float(-0.0), assert float(0)", "-0 0 7"),
        ("push double(0.00000001), push float(2.50)", "2.5 0.00000001"),
        ("push double(1000000000000000000000000)", "1000000000000000000000000"),
    ]);
}

#[test]
fn the_stack_and_the_registers_keep_values() {
    leaves(&[
        ("push int8(1), push int8(2), swap, dup", "1 1 2"),
        ("push int8(1), push int8(2), pop", "1"),
        ("push float(1.5), store int8(15), clear, load int32(15), load int16(15)", "1.5 1.5"),
        ("push int8(65), print, print", "AA65"),
    ]);
}

#[test]
fn comments_blanks_and_what_follows_exit_are_passed_over() {
    check("avm", &[(" push \t int8(1);c\r\n\r\n;;\ndump\nexit\npush int8(999)\npop", "1\n")]);
    assert_eq!(seen("avm", b"push int8(1) ; \xff\x00\x81\ndump\nexit"), "1\n");
}

#[test]
fn standard_input_is_read_up_to_two_semicolons() {
    let mut input = &b"pop ;;\n;;;\n ;; \r\nnot read"[..];
    let program = Guest::named("abstractvm").unwrap().read_program(&mut input).unwrap();
    assert_eq!((&program[..], input), (&b"pop ;;\n;;;\n"[..], &b"not read"[..]));
}

#[test]
fn the_first_line_of_a_report_is_the_published_one() {
    let report = seen("avm", "pop\nexit");
    assert_eq!(report.lines().next(), Some("Line 1 : Error : Cannot pop - Stack is empty"));
}

#[test]
fn every_bad_line_is_reported() {
    let lines = "PUSH int8(1)\npop pop\npush 42\npush int8 (1)\npush int64(1)\npush int8(1.0)\n\
        exit\npush float(1e3)\nassert double(.5)\nload float(1)\npushint8(1)\npop\rpop";
    assert_snapshot!(reports("avm", &[lines]));
}

#[test]
fn each_fault_names_its_cause() {
    let (huge, tiny) = (format!("1{}", "0".repeat(38)), format!("0.{}1", "0".repeat(38)));
    assert_snapshot!(reports(
        "avm",
        &[
            "; nothing\n\npop",
            "push int8(1)\nadd",
            "push int8(128)",
            "push int16(-32768)\npush int8(1)\nsub",
            "push int8(-128)\npush int8(-1)\ndiv",
            &format!("push float({huge})\ndup\nmul"),
            &format!("push float({tiny})"),
            "push int8(1)\npush double(-0.0)\nmod",
            "push int8(1)\nassert int16(1)",
            "push int8(-1)\nprint",
            "push int8(1)\nstore int8(16)",
            "load int8(0)",
            "push int8(1)\ndump",
            "",
            "; old line ends\rexit\r",
            &("push int8(1)\n".to_owned() + &"dup\n".repeat(70_000)),
        ]
    ));
}
