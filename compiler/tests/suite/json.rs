//! The stable JSON forms of the tokens and the tree.

use enkel_compiler::{tokens_json, tree_json};
use insta::assert_snapshot;
use serde_json::Value;

use crate::support::source;

const EVERY_NODE: &str = "\
const size = 3, low = -1, star = '*';
array A:size, B = 2;
var i, år; { a comment }
procedure halve[n, by];
  procedure idle[]; ;
  return n / by;
begin
  while i < size do call halve[-i * 4 + 1 - 2, 2];
  A.(i + 1) is B.i;
  if A.0 then emit 'a' else if i # 3 then print \"å\\\"\" else do return while 0;
  if i >= 0 then
end.
";

/// The tree of `text`, as a comparison sees it.
fn shape(text: &str) -> Value {
    fn forget_positions(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(forget_positions),
            Value::Object(parts) => {
                parts.retain(|key, _| key != "line" && key != "column");
                parts.values_mut().for_each(forget_positions);
            }
            _ => {}
        }
    }
    let mut tree = serde_json::from_str(&tree_json(&source(text)).unwrap()).unwrap();
    forget_positions(&mut tree);
    tree
}

#[test]
fn tokens() {
    let json = tokens_json(&source("/* a\n b */ if år <= 012 then\n  print 'a' \"b\\n\"")).unwrap();
    assert_eq!(serde_json::from_str::<Vec<Value>>(&json).unwrap().len(), 8);
    assert_snapshot!(json);
    assert_eq!(tokens_json(&source("// nothing")).unwrap(), "[\n]\n");
}

#[test]
fn tree() {
    assert_eq!(shape(EVERY_NODE)["body"]["kind"], "begin");
    assert_snapshot!(tree_json(&source(EVERY_NODE)).unwrap());
}

#[test]
fn parentheses_and_comments_leave_only_their_grouping() {
    assert_eq!(shape("print a - 2 - 3."), shape("print { so } (((a) - 2)\n - 3)."));
    assert_ne!(shape("print a - 2 - 3."), shape("print a - (2 - 3)."));
}

#[test]
fn a_wrong_program_gets_its_errors() {
    assert!(tokens_json(&source("x := 1")).is_err());
    assert!(tokens_json(&source("print print")).is_ok());
    assert!(tree_json(&source("print print")).is_err());
}

#[test]
fn long_runs_and_deep_nests_need_no_deep_stack() {
    let count = |text: String, kind| tree_json(&source(&text)).unwrap().matches(kind).count();
    assert_eq!(count(format!("print x{}.", "+x".repeat(1_000_000)), "binary"), 1_000_000);
    assert_eq!(count(format!("{}.", "if 1 then else ".repeat(100_000)), "if"), 100_000);
    let (opening, closing) = ("begin ".repeat(1000), " end".repeat(1000));
    let sum = format!("{}0{}", "(1 + ".repeat(1000), ")".repeat(1000));
    assert_eq!(count(format!("{opening}print {sum}{closing}."), "binary"), 1000);
}
