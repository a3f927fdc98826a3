//! Wheel: its two formats, each command and module, and each diagnostic.

use enkel_machines::Guest;
use enkel_source::Format;
use enkel_vm::Limits;
use insta::assert_snapshot;

use crate::{reports, seen, transcript};

/// An image that prints its string and its constant, with LF in place of each line end.
pub const IMAGE: &str = "Wheel VM Program\n#VERSION\n1\n#NAME\n\n#LAYERS\n0\n#HEAP\n0\n\
    #STRINGS\n64,64\n1\n #café \n#CONSTANTS\n1\n9\n2\n0,-2.5e-7\n#REG_CODE\n1\n#REG_STACK\n11\n\
    #COMMANDS\n5\n64,0,7\n84,1,9\n64,0,2\n100,1,1\n64,0,1\n";

/// A full listing. In `commands`, `/` stands for a line end.
pub fn listing(strings: &[&str], commands: &str) -> String {
    let quoted: String = strings.iter().map(|string| format!("    \"{string}\"\n")).collect();
    format!(
        "Wheel VM Program\n#VERSION\n    1\n#NAME\n    null\n#LAYERS\n    0\n#HEAP\n    1024\n\
        #STRINGS\n    64,64\n    {}\n{quoted}#CONSTANTS\n    1\n    offset: 0020\n    data:   [5,6]\n\
        #REG_CODE\n    0\n#REG_STACK\n    30\n#CODE\n{}\n#PROC\n    0",
        strings.len(),
        commands.replace('/', "\n")
    )
}

/// Checks the number that each bare listing leaves in `return`.
#[track_caller]
fn returns(cases: &[(&str, &str)]) {
    for (commands, number) in cases {
        let program = format!("{commands}/set src, 5/mod 0, 1").replace('/', "\n");
        assert_eq!(seen("wvm", program).trim_end(), *number, "{commands}");
    }
}

/// Commands that run a module's procedure on `arguments`.
fn calling(procedure: &str, arguments: &str) -> String {
    let set = |(cell, argument)| format!("set [{cell}], {argument}/");
    let arguments: String = (9..).zip(arguments.split(' ')).map(set).collect();
    format!("{arguments}set src, 9/mod {procedure}/")
}

/// Checks each procedure's result for its arguments, and then string 0.
#[track_caller]
fn results(strings: &[&str], cases: &[(&str, &str, &str)]) {
    for (procedure, arguments, expected) in cases {
        let first_string = if strings.is_empty() { "" } else { &calling("0, 2", "0") };
        let commands = calling(procedure, arguments) + "set src, 5/mod 0, 1/" + first_string;
        let printed = seen("wvm", listing(strings, &commands)).replace('\n', " ");
        assert_eq!(printed.trim_end(), *expected, "mod {procedure} on {arguments}");
    }
}

#[test]
fn the_first_line_end_of_an_image_is_its_only_one() {
    for line_end in ["\r", "\n", "\r\n"] {
        assert_eq!(seen("rtf", IMAGE.replace('\n', line_end)), " #café \n-2.5e-7\n");
    }
    assert_eq!(seen("rtf", IMAGE.replace('\n', "\r").replace("#café", "\n")), " \n \n-2.5e-7\n");
}

#[test]
fn without_an_extension_the_text_tells_the_format() {
    let seen = |text: &str| {
        let loaded = (Guest::named("wheel").unwrap().load)("a", text.as_bytes(), Limits::default());
        transcript(loaded, b"", Format::Short)
    };
    assert_eq!(seen(IMAGE), " #café \n-2.5e-7\n");
    assert_eq!(seen(&listing(&["a;\nb"], "set src, 9/mod 0, 2")), "a;\nb\n");
}

#[test]
fn what_a_listing_prints_before_a_command_means_nothing() {
    returns(&[(
        "- 0007|0003 set return,1 ; one//; none/0099  add  return,  2/- mul return, 2",
        "6",
    )]);
}

#[test]
fn a_listing_may_end_its_lines_as_an_image_does() {
    assert_eq!(seen("wvm", "set [9], 7 ; seven\rset src, 9\rmod 0, 1\r"), "7\n");
}

#[test]
fn commands_change_their_first_operand() {
    returns(&[
        ("set return, 7/sub return, 2/div return, 2", "2.5"),
        ("set ptr, 40/set [ptr + -1], 3/set 3, 4/set return, [39]", "3"),
        ("set [9], 1/set [stack + 1], 8/set ptr, stack/set return, [ptr + 1]", "8"),
        ("set [9], 1/set return, stack/add return, code", "12"),
        ("set ptr, 5000/set [ptr], 2/add return, [ptr]/add return, [ptr + 9000]", "2"),
        ("set return, 3/and return, 5", "5"),
        ("set return, NaN/and return, 5", "NaN"),
        ("or return, 5/or return, 6", "5"),
        ("set [9], 7/set src, 9/set dest, 10/copy 3/set return, [12]", "7"),
    ]);
}

#[test]
fn only_cmp_sets_the_flags() {
    returns(&[
        ("cmp 1, 1/add [9], 1/set return, flags", "41"),
        ("cmp 1, 2/set return, flags", "14"),
        ("cmp 2, 1/set return, flags", "50"),
        ("cmp NaN, 1/set return, flags", "2"),
        ("cmp 1, 2/setf return, flags.le", "1"),
        ("cmp 1, 2/setf return, 5", "0"),
    ]);
}

#[test]
fn each_kind_of_jump_has_its_own_way_to_count() {
    let steps = "add return, 1/add return, 10/add return, 100";
    for (jump, sum) in [
        ("jump 0003", "110"),
        ("set code, 3", "100"),
        ("set [ptr + 4], 3", "100"),
        ("jmpc flags.eq, 3", "100"),
        ("jmpc flags.neq, 3", "111"),
        ("jmpc 3, 0", "110"),
        ("jump 99", ""),
    ] {
        returns(&[(&format!("cmp 0, 0/{jump}/{steps}"), sum)]);
    }
}

#[test]
fn a_result_from_a_module_outlives_one_ret() {
    returns(&[
        ("mul [stack + 2], 2/ret [stack + 2]/set [stack + 4], 21/call 0000, 2", "42"),
        ("set src, 0/mod 1, 4/ret 1/ret 2/call 0, 2", "-11"),
        ("set src, 0/mod 1, 4/ret 1/ret 2/call 0, 2/call 3, 2", "2"),
    ]);
}

#[test]
fn a_format_gathers_values_into_lines() {
    let number = |text| calling("0, 1", text);
    let (set, end, string) = (calling("0, 3", "0"), "mod 0, 4/", calling("0, 2", "1"));
    let commands = [&set, &number("1"), &number("123456789"), &string, &string, &string];
    let commands = commands.map(String::as_str).concat() + &number("2") + end + &number("1e21");
    let program = listing(&["<%n|%N|%s|%N|%%>", "é"], &commands);
    assert_eq!(seen("wvm", program), "<1|3456789|é|______?|?>\n1e+21\n");
}

#[test]
fn the_standard_module_checks_waits_and_stops() {
    returns(&[
        ("set range1, 3/set range2, 2/mod 0, 0/mod 0, 5/mod 0, 99/set src, 9/mod 0, 6", "0"),
        ("mod 0, 9/cmp return, 1e12/setf return, flags.g", "1"),
        ("mod 0, 7", ""),
        ("mod 0, 8", ""),
    ]);
}

#[test]
fn the_math_and_bit_modules_follow_javascript() {
    results(
        &[],
        &[
            ("1, 0", "-2.5", "-2"),
            ("1, 0", "0.49999999999999994", "0"),
            ("1, 1", "-2.5", "-3"),
            ("1, 2", "2.1", "3"),
            ("1, 3", "-2", "2"),
            ("1, 13", "1", "2.718281828459045"),
            ("1, 4", "-2", "-2"),
            ("1, 5", "4 4", "4"),
            ("1, 6", "1", "0.8414709848078965"),
            ("1, 7", "0", "1"),
            ("1, 8", "1", "1.5574077246549023"),
            ("1, 9", "2", "NaN"),
            ("1, 10", "-1", "3.141592653589793"),
            ("1, 11", "1", "0.7853981633974483"),
            ("1, 12", "-7 3", "2"),
            ("1, 13", "0", "1"),
            ("1, 14", "6.25", "2.5"),
            ("1, 15", "0", "-Infinity"),
            ("1, 16", "2 10", "1024"),
            ("1, 16", "1 Infinity", "NaN"),
            ("1, 17", "-3.5", "1"),
            ("1, 18", "NaN", "1"),
            ("11, 0", "4294967297 -2.9", "-1"),
            ("11, 1", "12 10", "8"),
            ("11, 2", "NaN", "1"),
            ("11, 3", "0", "1"),
            ("11, 4", "1 63", "-2147483648"),
            ("11, 5", "-8 1", "-4"),
        ],
    );
}

#[test]
fn the_string_module_counts_code_units() {
    results(
        &["Straße", "a", " -2e1x", "😀", ""],
        &[
            ("10, 3", "1e-7 0", "0 1e-7"),
            ("10, 4", "2", "-20 Straße"),
            ("10, 4", "0", "NaN Straße"),
            ("10, 5", "0 1 0", "3 Straße"),
            ("10, 5", "0 1 4", "-1 Straße"),
            ("10, 5", "0 4 99", "6 Straße"),
            ("10, 6", "0 -3 2.9 0", "0 aß"),
            ("10, 6", "3 0 1 0", "0 \u{fffd}"),
            ("10, 7", "3", "2 Straße"),
            ("10, 8", "0 1", "0 Straße"),
            ("10, 9", "0", "0 STRASSE"),
            ("10, 10", "0", "0 straße"),
            ("10, 11", "0 -0.5", "83 Straße"),
            ("10, 11", "0 6", "NaN Straße"),
            ("10, 12", "0 0 65601", "0 Atraße"),
            ("10, 12", "0 0.5 65", "0 Straße"),
        ],
    );
}

#[test]
fn the_table_of_strings_grows_and_shrinks() {
    let commands = "sets 3, 0/adds 3, 3/adds 2, 3/adds 2, 0/".to_owned() + &calling("0, 2", "2");
    assert_eq!(seen("wvm", listing(&["ab"], &commands)), "ababab\n");
    returns(&[
        ("set src, 3/set ptr, 1/mod 10, 0/set return, [stack + 3]", "2"),
        ("set src, 3/set ptr, 9/mod 10, 1/set src, 2/mod 10, 2/mod 10, 1/set return, [10]", "2"),
    ]);
}

#[test]
fn each_refusal_names_its_cause() {
    let edits = [
        ("Wheel VM", "Wheel"),
        ("#VERSION\n1", "#VERSION\n2"),
        ("#HEAP\n0\n", ""),
        ("#HEAP\n0", "#HEAP\n16777217"),
        ("64,64", "64"),
        ("9\n2\n", "9\n3\n"),
        ("#COMMANDS\n5", "#COMMANDS\n6"),
        ("#COMMANDS\n5", "#COMMANDS\n4"),
        ("84,1,9", "256,1,9"),
        (IMAGE, "{\\rtf1 A letter}"),
        (IMAGE, ""),
    ];
    let listings = [
        "sett src, 9\nSET src, 9\nadd [9]\nret 1, 2\nset range0, 1\nset [src], 1\nset src, flags.eq",
        "#CODE\nset src, 9",
        &listing(&["a\"b"], ""),
        &listing(&[], "").replace("[5,6]", "5,6"),
    ];
    let images = edits.map(|(old, new)| IMAGE.replace(old, new));
    assert_snapshot!(reports("rtf", &images) + "\n" + &reports("wvm", &listings));
}

#[test]
fn each_fault_names_its_cause() {
    assert_snapshot!(reports(
        "wvm",
        &[
            "set ptr, 9.5\nset [ptr], 1",
            "set ptr, 16777216\nset src, [ptr]",
            "jump 00-1",
            "set [1000], 1",
            "call 0, 2\nret 0\ncall 0, 2",
            "div [9], -0",
            "set range1, 3\nset range2, 3\nmod 0, 0",
            "adds 0, 1",
            "set src, 9\nmod 10, 3\nmod 0, 3\nmod 0, 1",
            "mod 6, 1",
            "mod 99999, 1",
            "mod 1, 19",
            "set src, 9\nmod 10, 3\nadds 0, 0\njump 2",
            "set ptr, 16777215\nset [ptr], 1",
        ]
    ));
}
