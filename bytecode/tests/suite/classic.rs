//! Classic `.b` files, read and written.

use enkel_bytecode::{read_classic, write_classic};
use enkel_source::Source;
use insta::assert_snapshot;

use crate::{assembled, shown};

#[test]
fn white_space_and_a_final_comma_do_not_matter() {
    for text in ["0,27,7,22,8", " 0, 27,\t7,\r\n22\u{a0},8,\r\n"] {
        let program = read_classic(&Source::new("a.b", text)).unwrap();
        assert_eq!((program.start(), program.code()), (0, &[27, 7, 22, 8][..]));
    }
}

#[test]
fn a_refusal_points_at_the_word() {
    let texts = [
        "0,9999,8",
        "0,27",
        "0,9,3,27,8,8",
        "5,8",
        "0,14,-1",
        "0,12,2000000000",
        "0,,8",
        "0,27 7,8",
        "0,27,7.5",
    ];
    assert_snapshot!(shown(
        &texts.map(|text| *read_classic(&Source::new("a.b", text)).unwrap_err())
    ));
}

#[test]
fn data_is_stored_by_code_that_runs_first() {
    let program = assembled(".data 5\n.cells 65 0\nSTART: HALT");
    assert_eq!(write_classic(&program).unwrap(), "1,8,27,65,27,5,26,27,0,27,6,26,9,0\n");
}

#[test]
fn code_with_no_end_does_not_run_into_what_is_added() {
    let program = assembled(".cells 1\nSTART: NOP");
    assert_eq!(write_classic(&program).unwrap(), "2,20,8,27,1,27,0,26,9,0\n");
}

#[test]
fn only_a_local_that_may_be_read_first_is_cleared() {
    let program = assembled("p: SET 7\nST 0\nLD 0\nLD 1\nRET\nSTART: CALL p\nHALT");
    let (own, prologue) = ("27,7,28,0,12,0,12,1,24,2,12,8", "27,0,28,1,9,0");
    assert_eq!(write_classic(&program).unwrap(), format!("9,{own},{prologue}\n"));
}

#[test]
fn what_the_original_lacks_is_named() {
    let texts = [
        "START: GETC",
        "START: CHECK 3",
        "START: TRAP 1",
        "START: LOAD 8192",
        "START: LDARG 2048",
        ".array 4097\nSTART: HALT",
    ];
    assert_snapshot!(shown(&texts.map(|text| *write_classic(&assembled(text)).unwrap_err())));
}
