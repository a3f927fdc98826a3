//! A diagnostic in each of the four formats.

use enkel_source::{Diagnostic, Format, Source, Span, render};
use insta::assert_snapshot;
use proptest::prelude::*;

const FORMATS: [Format; 4] = [Format::Rich, Format::Plain, Format::Short, Format::Json];

fn in_every_format(diagnostic: Diagnostic) -> String {
    FORMATS.map(|format| render(std::slice::from_ref(&diagnostic), format, false)).join("\n")
}

fn span_of(text: &str, part: &str) -> Span {
    let start = text.find(part).unwrap();
    Span::from(start..start + part.len())
}

fn error_at(text: &str, part: &str) -> Diagnostic {
    let source = Source::new("a.e0", text);
    Diagnostic::error("E0201", "it is wrong").in_source(&source).at(span_of(text, part))
}

#[test]
fn every_part_of_a_diagnostic() {
    let text = format!("var total;{}begin\r  totl is 1\rend.", "\r".repeat(99));
    let mut error = error_at(&text, "totl")
        .with_label("not declared")
        .with_related(span_of(&text, "total"), "this is near")
        .with_related(span_of(&text, "begin\r  totl"), "in this block")
        .with_note("the calls:\n  in f\n  in g")
        .with_help("write `total`");
    error.headline = Some("Line 101 : Error".to_owned());
    assert_snapshot!(in_every_format(error));
}

#[test]
fn no_place() {
    let error = Diagnostic::error("E0601", "it is wrong").with_note("at address 4");
    assert_snapshot!(in_every_format(error.with_help("mend it").in_file("a.b")));
}

#[test]
fn carets_line_up_after_tabs_wide_characters_and_escapes() {
    assert_snapshot!(in_every_format(error_at("\t名前\tis e\u{301}\x1b + oops;", "oops")));
}

#[test]
fn a_long_line_is_cut_around_each_place() {
    let text = format!("(first{0} + oops{0}", " + 1".repeat(10_000));
    let error = error_at(&text, "oops").with_related(span_of(&text, "("), "opened here");
    assert_snapshot!(in_every_format(error));
}

#[test]
fn an_empty_span_at_the_end_of_a_line() {
    assert_snapshot!(in_every_format(error_at("x is 1\r\ny", "1").at((6..6).into())));
}

#[test]
fn fifty_are_shown_and_errors_go_first() {
    let mut diagnostics = vec![Diagnostic::warning("W0401", "unused"); 60];
    diagnostics.push(Diagnostic::error("E0201", "unknown"));
    let text = render(&diagnostics, Format::Short, false);
    assert_eq!(text.lines().count(), 51);
    assert!(text.ends_with("error[E0201]: unknown\nwarning[E0009]: 11 more warnings not shown\n"));
}

#[test]
fn colour_changes_nothing_else() {
    let error = [error_at("\n\n\n\n\n\n\n\n\nx is y", "y").with_help("declare it")];
    for format in [Format::Rich, Format::Plain, Format::Short] {
        let coloured = render(&error, format, true);
        let mut pieces = coloured.split('\x1b');
        let first = pieces.next().unwrap().to_owned();
        let bare = pieces.fold(first, |text, piece| text + piece.split_once('m').unwrap().1);
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_ne!(coloured, bare);
        assert_eq!(words(&bare), words(&render(&error, format, false)));
    }
}

fn awkward_text() -> impl Strategy<Value = String> {
    "[a \t\r\n\x1b\u{85}\u{2028}\u{202e}\u{301}名│╭]{0,30}(名a{0,2}){0,90}"
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_text_and_any_spans_give_a_safe_report(
        text in awkward_text(),
        words in awkward_text(),
        spans in prop::collection::vec((0..400u32, 0..400u32), 1..6),
    ) {
        let mut spans = spans.into_iter().map(|(start, end)| Span { start, end });
        let error = Diagnostic::error("E0201", &words)
            .in_source(&Source::new(&words, text))
            .at(spans.next().unwrap())
            .with_note(&words)
            .with_help(&words);
        let report = in_every_format(spans.fold(error, |error, span| error.with_related(span, &words)));
        let is_raw = |c: char| (c.is_control() && c != '\n') || c == '\u{202e}';
        prop_assert!(!report.contains(is_raw));
        prop_assert!(serde_json::from_str::<serde_json::Value>(report.lines().last().unwrap()).is_ok());
    }
}
