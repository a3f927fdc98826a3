//! Huge and absurd files end with a result or a refusal, even on a test thread's small stack.

use enkel_compiler::analysis::Analysis;
use enkel_compiler::{Options, compile, show_tree, tree_json};
use proptest::prelude::*;

use crate::support::{codes, mended, output, source};

const MANY: usize = 100_000;

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn nesting_past_the_limit_gets_one_error_closed_or_not() {
    let nestings = [
        ("print ", "(", "1", ")"),
        ("print ", "-", "1", ""),
        ("print ", "rval.(", "1", ")"),
        ("", "begin ", "", " end"),
        ("", "if 1 then ", "", ""),
        ("", "procedure p[];", "", ";"),
    ];
    for (start, opener, middle, closer) in nestings {
        let unclosed = start.to_owned() + &opener.repeat(MANY);
        assert_eq!(codes(&unclosed), ["E0119"], "{opener}");
        assert_eq!(codes(&(unclosed + middle + &closer.repeat(MANY) + ".")), ["E0119"], "{opener}");
    }
}

#[test]
fn every_kind_of_nesting_may_reach_the_limit_at_once() {
    let sum = format!("{}0{}", "(1 + 1 * ".repeat(1000), ")".repeat(1000));
    let body = format!("{}print {sum}{}", "begin ".repeat(1000), " end".repeat(1000));
    let headings = numbered(1000, |n| format!("procedure p{n}[]; "));
    let calls = numbered(1000, |n| format!("; call p{}[]", 999 - n));
    let text = format!("{headings}{body}{calls}.");
    assert_eq!(output(&text), "1000");
    assert!(show_tree(&source(&text)).is_ok());
    let mut strict = Options::default();
    strict.strict = true;
    assert!(compile(&source(&text), &strict).program.is_some());
}

#[test]
fn every_pass_can_walk_the_deepest_tree_on_a_small_stack() {
    let cell = format!("{}0{}", "A.(0 + 0 * ".repeat(1000), ")".repeat(1000));
    let body = format!("{}return {cell}", "if rval # 1 then while rval < 1 do ".repeat(500));
    let headings = numbered(1000, |n| format!("procedure p{n}[]; "));
    let calls = numbered(1000, |n| format!("; begin call p{}[]; print rval end", 999 - n));
    let text = format!("array A:1; {headings}{body}{calls}.");
    let every_pass = move || {
        let (text, broken) = (source(&text), source(&text.replace("return", "return +")));
        let mut options = Options::default();
        options.guess = true;
        assert!(compile(&text, &options).program.is_some());
        assert!(compile(&broken, &options).program.is_none());
        options.strict = true;
        assert!(compile(&text, &options).diagnostics.iter().any(|it| it.code == "E0305"));
        assert!(tree_json(&text).is_ok());
        assert!(Analysis::new(&text).tree().iter().any(|node| node.depth > 5000));
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(every_pass).unwrap().join().unwrap();
}

#[test]
fn a_deep_tree_is_shown_with_numbers_in_place_of_more_indentation() {
    let text = format!("{}print 1{}.", "begin ".repeat(500), " end".repeat(500));
    let tree = show_tree(&source(&text)).unwrap();
    let (lines, margin): (Vec<_>, _) = (tree.lines().collect(), " ".repeat(80));
    assert_eq!(lines[40..42], [format!("{margin}begin"), format!("{margin}[41] begin")]);
    assert_eq!(lines[502], format!("{margin}[502] number 1"));
}

#[test]
fn a_message_does_not_repeat_all_of_a_huge_name_from_elsewhere() {
    let outer = format!("procedure {}[]; var v; procedure q[]; ; ;", "p".repeat(MANY));
    let text = format!("{outer} begin call q[]; print v end.");
    let errors = compile(&source(&text), &Options::default()).diagnostics;
    assert_eq!(errors.iter().map(|it| it.code).collect::<Vec<_>>(), ["E0206", "E0201"]);
    assert!(errors[0].message.len() < 200 && errors[1].related[0].1.len() < 200);
}

#[test]
fn a_second_thread_changes_neither_code_nor_messages() {
    fn at_once(first: &mut (dyn FnMut() + Send), second: &mut dyn FnMut()) {
        std::thread::scope(|scope| {
            scope.spawn(first);
            second();
        });
    }
    let mut options = Options::default();
    options.guess = true;
    let text = source("var unused, i; while i < 3 do print i / 0.");
    let plain = compile(&text, &options);
    options.join = Some(at_once);
    let quick = compile(&text, &options);

    let found: Vec<_> = quick.diagnostics.iter().map(|it| it.code).collect();
    assert_eq!(found, ["W0401", "W0413", "W0405"]);
    assert_eq!(format!("{quick:?}"), format!("{plain:?}"));
}

#[test]
fn a_sum_of_a_million_terms_runs() {
    assert_eq!(output(&format!("print 1{}.", "+1".repeat(999_999))), "1000000");
}

#[test]
fn a_syntax_error_after_a_million_terms_is_found() {
    let text = format!("var a; begin print a{} print a end.", "+a".repeat(999_999));
    assert_eq!(codes(&text), ["E0110"]);
}

#[test]
fn ten_thousand_else_ifs_run() {
    let branches = numbered(10_000, |n| format!("if a = {n} then print {n} else\n"));
    assert_eq!(output(&format!("var a; begin a is 9999; {branches} print 0 end.")), "9999");
}

#[test]
fn a_hundred_thousand_syntax_errors_are_all_counted() {
    for line in ["x := 1;\n", "print 1\n"] {
        let found = codes(&format!("var x; begin\n{}x is 1 end.", line.repeat(MANY)));
        assert_eq!(found.len(), MANY, "{line}");
    }
}

#[test]
fn a_hundred_thousand_unknown_names_among_as_many_declared_ones() {
    let declared = numbered(MANY, |n| format!("name{n}, "));
    let used = numbered(MANY, |n| format!("nome{n} is 1;\n"));
    let text = format!("var {declared} last; begin\n{used} end.");
    let errors = compile(&source(&text), &Options::default()).diagnostics;
    assert_eq!(errors.len(), MANY);
    assert_eq!(errors[0].help.as_deref(), Some("did you mean `name0`?"));
}

#[test]
fn a_mistake_deep_in_a_long_file_gets_the_same_care() {
    let procedures =
        numbered(2000, |n| format!("procedure p{n}[];\n  begin\n    print {n}\n  end;\n"));
    let text = procedures.replace("print 1500\n  end", "print 1500\n  ") + "print x.";
    assert_eq!(codes(&text), ["E0111", "E0201"]);
}

#[test]
fn a_guess_may_meet_the_tokens_of_an_earlier_one() {
    assert_eq!(codes("to++then+").first(), Some(&"E0120"));
}

/// The words of enkel0, and those that its habits look for.
const WORDS: &str = "and array begin call const do else emit end if is or print procedure return \
    then var while + - * = # < ( ) [ ] , : ; ; . x A f abs rval 1 'a' \"s\" \" := == && ++ += ! _ \
    { } {x;} for to repeat until not int elif break program BEGIN − é \n \n";

#[test]
fn a_comment_mark_that_begins_with_a_look_alike_is_marked_whole() {
    let analysis = Analysis::new(&source("−-and"));
    let mark = analysis.diagnostics().iter().find(|it| it.code == "E0131").and_then(|it| it.span);
    assert_eq!(mark.map(|span| span.range()), Some(0.."−-".len()));
}

proptest! {
    #![proptest_config(crate::support::seeded())]

    #[test]
    fn any_words_get_spans_and_fixes_that_lie_in_the_text(
        words in prop::collection::vec((prop::sample::select(WORDS.split(' ').collect::<Vec<_>>()), 0..4), 0..24),
    ) {
        let text: String = words.iter().flat_map(|&(word, gap)| [word, if gap > 0 { " " } else { "" }]).collect();
        let analysis = Analysis::new(&source(&text));
        for diagnostic in analysis.diagnostics() {
            let related = diagnostic.related.iter().map(|it| it.0);
            for span in related.chain(diagnostic.span).chain(analysis.tree().iter().map(|it| it.span)) {
                prop_assert!(text.get(span.range()).is_some(), "{span:?} of {diagnostic:?}");
            }
            prop_assert!(mended(diagnostic).is_none_or(|fixed| fixed.text() != text));
        }
    }
}
