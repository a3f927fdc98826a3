//! The assembler, its errors, and the listings.

use enkel_bytecode::{Memory, assemble, disassemble, flow_graph};
use enkel_source::Source;
use insta::assert_snapshot;

use crate::{assembled, sample, shown};

fn errors(text: &str) -> String {
    shown(&assemble(&Source::new("a.asm", text)).unwrap_err())
}

#[test]
fn every_spelling_gives_the_same_code() {
    let strict = assembled("NOP\nSTART:\n\tSET -1\nhär:\n\tJP :här\n\tJPZ :START\n");
    assert_eq!((strict.start(), strict.code()), (1, &[20, 27, -1, 9, 3, 11, 1][..]));
    let loose = assembled("nop # c\rSTART:set\u{a0}-1\r\nx: här: Jmp ha\u{308}r#c\r jpz 1");
    assert_eq!((loose.start(), loose.code()), (strict.start(), strict.code()));
}

#[test]
fn unstated_sizes_are_the_originals_or_what_the_code_uses() {
    let sizes = |text| {
        let Memory { globals, arguments, array_cells, .. } = *assembled(text).memory();
        (globals, arguments, array_cells)
    };
    assert_eq!(sizes("START: HALT"), (8192, 2048, 67_108_864));
    assert_eq!(sizes("START: LOAD 9000\nSTARG 3000"), (9001, 3001, 67_108_864));
    assert_eq!(sizes(".globals 2\n.ARGUMENTS 0\n.array 5\nSTART: HALT"), (2, 0, 4096));
}

#[test]
fn each_instruction_knows_its_line() {
    let program = assembled("START: SET 1 # one\n  PRINT");
    let text_at =
        |address| program.debug().place_of(address).map(|(source, span)| source.slice(span));
    assert_eq!([text_at(0), text_at(2)], [Some("SET 1"), Some("PRINT")]);
}

#[test]
fn every_wrong_line_is_reported() {
    assert_snapshot!(errors(
        "start:\nJMP :agian\nagain: PRINNT\nagain:\nSET\nADD 1\nSET 1 ; one\nSET x\nSET 2147483648\n\
         finish\n:end\n.size 4\n.array 1\n.array 2\n.globals 2000000000"
    ));
}

#[test]
fn comments_and_chars_of_other_assemblers_are_named() {
    let text = "; note: one\nSTART: SET 1 ; one\nPRINT; two\nJMP START;\nHALT // three\n\
                SET 'A'\nSET ' '\nSET '#'\nSET ';'\nSET '\\n'\nSET 'é'\nSET x # it's; fine";
    assert_snapshot!(errors(text));
}

#[test]
fn load_time_checks_point_at_the_line() {
    let texts = [
        "START: NOP\nLD 2000000000",
        ".globals 1\nSTART: LOAD 1",
        "START: JMP end\nend:",
        "HALT\nSTART:",
        ".array 4096\n.data 4096\n.cells 1\nSTART: HALT",
    ];
    assert_snapshot!(texts.map(errors).join("\n"));
}

#[test]
fn disassembly_quotes_the_source_and_names_variables() {
    assert_snapshot!(disassemble(&sample()));
}

#[test]
fn the_graph_has_a_cluster_for_each_procedure() {
    assert_snapshot!(flow_graph(&sample()));
}
