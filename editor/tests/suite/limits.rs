//! Programs that are deep, long or wide.

use enkel_source::Source;

use crate::formatted;

fn widest_line(text: &str) -> usize {
    text.lines().map(str::len).max().unwrap()
}

#[test]
fn the_deepest_nesting_stays_within_the_page() {
    for (opener, middle, closer) in [
        ("begin ", "print 1", " end"),
        ("if 1 then ", "print 1", " else"),
        ("procedure p[];", "print 1", ";"),
    ] {
        let text = format!("{}{middle}{}.", opener.repeat(999), closer.repeat(999));
        assert!(widest_line(&formatted(&text)) <= 100, "{opener}");
    }
    let text = format!("print {}1{}.", "(1+".repeat(999), ")".repeat(999));
    assert_eq!(formatted(&text).replace([' ', '\n'], ""), text.replace(' ', ""));
}

#[test]
fn deeper_nesting_is_refused() {
    let errors = enkel_editor::format(&Source::new("test.e0", "begin ".repeat(20_000)));
    assert!(errors.unwrap_err()[0].message.contains("deep"));
}

#[test]
fn long_runs_are_not_nesting() {
    for (first, repeated) in
        [("print 1", "+1"), ("if 1 then", " else if 1 then"), ("print 1", "{}\n")]
    {
        let text = format!("{first}{}.", repeated.repeat(20_000));
        assert!(widest_line(&formatted(&text)) <= 100, "{repeated}");
    }
}

#[test]
fn a_result_that_the_compiler_would_not_read_is_refused() {
    let comment = format!("\n{{{}}}\n", "x\n".repeat(Source::MOST_BYTES / 64));
    let text = format!("{}{comment}print 1.", "if 1 then ".repeat(32));
    let errors = enkel_editor::format(&Source::new("test.e0", text)).unwrap_err();
    assert_eq!(errors[0].code, "E0862");
}
