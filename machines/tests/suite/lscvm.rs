//! LSCVM: each byte, and each diagnostic.

use insta::assert_snapshot;

use crate::{check, reports, seen};

#[test]
fn arithmetic_wraps_and_rounds_toward_zero() {
    let lowest = "c".to_owned() + &"cM".repeat(30);
    check("lsc", &[("aIjI", "09"), ("cdAeMbSI", "19"), ("ahScVI", "-3")]);
    check("lsc", &[("bcJI", "-1"), ("ccJI", "0"), ("cbJI", "1")]);
    assert_eq!(seen("lsc", format!("{lowest}bSI")), "2147483647");
    assert_eq!(seen("lsc", format!("{lowest}abSVI")), "-2147483648");
}

#[test]
fn places_count_from_the_top_of_the_stack() {
    check("lsc", &[("bcd cF IIII", "1321"), ("bcd cH III", "132"), ("bc aH D I", "1")]);
}

#[test]
fn the_heap_starts_as_zeros() {
    check("lsc", &[("dEI hdK dEI", "07"), ("h iiMiMiMeMbS K iiMiMiMeMbS EI", "7")]);
}

#[test]
fn a_jump_counts_from_the_next_byte() {
    check(
        "lsc",
        &[
            ("aGbI", "1"),
            ("cGbIcI", "2"),
            ("acZbIcI", "2"),
            ("bjjMZbI", "1"),
            ("cGbI", ""),
            // A jump may land within the bytes that spell a number.
            ("hbGcdAI", "10"),
            ("fCbIBhIR", "71"),
        ],
    );
}

#[test]
fn other_bytes_do_nothing_but_have_an_address() {
    assert_eq!(seen("lsc", b"\xef\xbb\xbfeG\r\nbIk0\xff\0cI"), "2");
    assert_eq!(seen("lsc", ""), "");
}

#[test]
fn a_character_has_seven_bits() {
    check("lsc", &[("iiMbAP aP", "A\0"), ("iiMdMbAP", "A"), ("abSP", "\x7f")]);
}

#[test]
fn each_fault_names_its_cause() {
    let programs = ["bA", "bbF", "babSH", "hI cfMP\nhaV", "abSE", "jG", "ajSC", "R", "aC", "bagSG"];
    assert_snapshot!(reports("lsc", &programs));
}
