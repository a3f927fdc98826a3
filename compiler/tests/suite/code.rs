//! What each stage makes of a program: tokens, tree, and code with its line table.

use enkel_compiler::{Options, compile, show_tokens, show_tree};
use enkel_source::Source;
use insta::assert_snapshot;

use crate::support::{program, source};

const SAMPLE: &str = "\
const size = 3, star = '*';
array A:size;
var i; { a counter }
procedure halve[n, by];
  return n / by;
begin
  while i < size do
  begin
    call halve[-i * 4 + 1 - 2, 2];
    A.i is rval;
    i is i + 1
  end;
  if A.0 then emit star else if i = 3 then print \"\" else do return while 0
end.
";

/// Each instruction, with the text that the line table gives for it.
fn listing(text: &str) -> String {
    let program = program(text);
    let line = |(address, instruction): (u32, enkel_bytecode::Instruction)| {
        let (source, span) = program.debug().place_of(address).unwrap();
        format!("{address:3}  {:10} {}\n", instruction.to_string(), source.slice(span))
    };
    program.instructions().map(line).collect()
}

#[test]
fn tokens() {
    assert_snapshot!(
        show_tokens(&source("/* a\n b */ if år <= 12 then\n  print 'a' \"b\"")).unwrap()
    );
}

#[test]
fn tree() {
    assert_snapshot!(show_tree(&source(SAMPLE)).unwrap());
}

#[test]
fn textbook_code() {
    assert_snapshot!(listing(SAMPLE));
}

#[test]
fn captured_variables_are_saved_and_restored() {
    assert_snapshot!(listing(
        "procedure outer[n]; var v; procedure inner[]; v is n; begin call inner[]; return v end; ."
    ));
}

#[test]
fn the_folder_of_the_source_leaves_no_trace() {
    let from = |path| compile(&Source::new(path, SAMPLE), &Options::default()).program.unwrap();
    let file = |name| enkel_bytecode::write_bin(&from(name));
    assert_eq!(file("/home/ada/sample.e0"), file("sample.e0"));
}
