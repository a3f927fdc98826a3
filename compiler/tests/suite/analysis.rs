//! What editors and other viewers are told about a file.

use enkel_compiler::analysis::{Analysis, SymbolKind};
use proptest::prelude::*;

use crate::support::source;

const SAMPLE: &str = "\
const size = 3; // how many
array A = size;
/// Adds up.
/// Slowly.
procedure outer[n];
  var total;
  procedure inner[]; total is total + n - 1;
  if n then call inner[] { why not } else if A.n then call abs[n] else return;
call outer[rval].";

#[test]
fn each_node_knows_its_text() {
    let analysis = Analysis::new(&source(SAMPLE));
    let lines = analysis.tree().into_iter().skip(1).map(|node| {
        let text = analysis.source().slice(node.span).lines().next().unwrap_or_default();
        format!("{:40} {text}\n", "  ".repeat(node.depth) + &node.label)
    });
    insta::assert_snapshot!(lines.collect::<String>());
}

#[test]
fn each_symbol_knows_its_storage_uses_and_comment() {
    let analysis = Analysis::new(&source(SAMPLE));
    let lines = analysis.symbols().iter().filter(|it| !it.uses.is_empty()).map(|symbol| {
        let line_of = |span: &enkel_source::Span| analysis.source().line_of(span.start);
        let uses: Vec<usize> = symbol.uses.iter().map(line_of).collect();
        let owner = symbol.owner.map(|owner| &analysis.symbols()[owner].name);
        let doc = analysis.doc(symbol).filter(|_| symbol.kind != SymbolKind::LibraryProcedure);
        let (name, kind, storage) = (&symbol.name, symbol.kind, symbol.storage);
        format!("{name}: {kind:?} of {owner:?} in {storage:?}, used on {uses:?}, {doc:?}\n")
    });
    insta::assert_snapshot!(lines.collect::<String>());
}

#[test]
fn the_library_is_offered_with_its_comments_unless_hidden() {
    let analysis = Analysis::new(&source("procedure abs[]; ;."));
    let named = |name: &'static str| analysis.symbols().iter().filter(move |it| it.name == name);
    assert_eq!(named("abs").map(|it| it.kind).collect::<Vec<_>>(), [SymbolKind::Procedure]);
    assert!(analysis.doc(named("sort").next().unwrap()).unwrap().starts_with("Sorts"));
}

#[test]
fn a_comment_documents_only_what_it_stands_at() {
    for (text, expected) in [
        ("var a; print a. // no", ""),
        ("var a; { no } print a.", ""),
        ("const a = 1; var b; // x\n.", "b: x"),
        ("const a = ';', b = 2; // x\n.", "a: x, b: x"),
        ("// x\nconst a = 1, b = 2; var c;.", "a: x, b: x"),
        ("var a { x }, b { y }, c;.", "a: x, b: y"),
        ("var a, { x } b, c;.", "b: x"),
        ("var a, // x\n       // y\n  b;.", "a: x\ny"),
        ("var a, // x\n  // y\n  b;.", "a: x, b: y"),
        ("procedure p[]; print 1; // no\n.", ""),
        ("// x\nprocedure p[]; begin // no\nend;.", "p: x"),
        ("// x\nprocedure p[a]; var b; // y\n;.", "b: y, p: x"),
        ("// x\nprocedure p[]; var a; procedure q[];;;.", "p: x"),
        ("procedure p[a, // no\n  b]; // x\n;.", "p: x"),
        ("// no\n\nvar a;\n// no\n.", ""),
    ] {
        let analysis = Analysis::new(&source(text));
        let own = analysis.symbols().iter().filter(|symbol| symbol.definition.is_some());
        let docs = own.filter_map(|it| Some(format!("{}: {}", it.name, analysis.doc(it)?)));
        assert_eq!(docs.collect::<Vec<_>>().join(", "), expected, "{text}");
    }
}

#[test]
fn a_huge_comment_is_cut() {
    for comment in ["// word\n".repeat(50_000), format!("{{{}}}\n", "word ".repeat(50_000))] {
        let analysis = Analysis::new(&source(&format!("{comment}var a; print a.")));
        let doc = analysis.doc(&analysis.symbols()[1]).unwrap();
        assert!(doc.starts_with("word") && doc.len() < 5000, "{}", doc.len());
    }
}

#[test]
fn a_huge_expression_makes_a_shallow_tree() {
    let analysis = Analysis::new(&source(&format!("var a; print a{}.", "+a".repeat(50_000))));
    assert_eq!(analysis.tree().iter().map(|node| node.depth).max(), Some(4));
    assert_eq!(analysis.symbols()[1].uses.len(), 50_001);
}

proptest! {
    #![proptest_config(crate::support::seeded())]

    #[test]
    fn spans_stay_in_order_in_a_file_with_holes(cuts in prop::collection::vec(0..60_usize, 1..8)) {
        let words = SAMPLE.split_inclusive([' ', '[']).enumerate();
        let text: String = words.filter(|(at, _)| !cuts.contains(at)).map(|it| it.1).collect();
        let analysis = Analysis::new(&source(&text));
        let nodes = analysis.tree().into_iter().map(|node| node.span);
        let symbols = analysis.symbols().iter().flat_map(|it| it.extent.into_iter().chain([it.scope]));
        for span in nodes.chain(symbols) {
            prop_assert!(text.get(span.range()).is_some(), "{span:?} in {text}");
        }
    }
}
