//! The warnings that EWVM's web page would do otherwise, and the hints beside its errors.

use crate::{reports, seen};

#[test]
fn each_quirk_is_reported_once() {
    let quirks = [
        ("alloc 1 free alloc 1 free", "fail here"),
        ("pushf 5e-7 ftoi", "give only the first digit"),
        ("pushf -1e21 ftoi", "give only the first digit"),
        ("pushf 1 pushf 0 fdiv ftoi", "push NaN"),
        ("pushi 1 pushi 0 mod", "push NaN"),
        ("pushs \"x\" atof", "push NaN"),
        ("alloc 1 load -1", "not check"),
        ("alloc 1 pushi -1 pushi 0 storen", "not check"),
        ("pushst -1", "not check"),
        ("pushgp pushf 0.5 padd", "not check"),
        ("pushf 0.5 allocn", "not check"),
        ("pushf 2\n10: pushf 3\r\n11:", "read the digits after"),
        ("\u{feff}stop", "refuse this file"),
    ];
    for (program, words) in quirks {
        let seen = seen("vm", program);
        assert_eq!(
            seen.matches(&format!("web page would {words}")).count(),
            1,
            "{program}: {seen}"
        );
    }
}

#[test]
fn what_the_page_does_alike_gets_no_warning() {
    for program in [
        "pushf 0.000001 ftoi pushf 0 ftoi pushf 9e20 ftoi",
        "pushf 2.0\n10: pushf 2\n\n11: pushf 2\nl1:",
        "pushs \"a\" dup 1 equal",
        "alloc 2 pushi 1 padd load -1",
    ] {
        assert_eq!(seen("vm", program), "", "{program}");
    }
}

#[test]
fn hints() {
    let programs = [
        "call greet\nstop\ngreet: return",
        "pushs \"yes\" pushs \"yes\" equal",
        "pushi 4 storeg 0\npushg 1\npushi 2 pushi 3 mul\nadd",
        "pushi - 5\npushf 1,5",
        "writeln read",
        "writeln err \"no\"",
    ];
    insta::assert_snapshot!(reports("vm", &programs));
}
