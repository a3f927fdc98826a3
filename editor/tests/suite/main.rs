//! Tests of the layout. The commands' own tests cover files, random programs and the server.

mod comments;
mod layout;
mod limits;
mod vscode;

use enkel_source::Source;

/// `text` in the canonical layout, which a second run must leave alone.
#[track_caller]
fn formatted(text: &str) -> String {
    let format = |text: &str| enkel_editor::format(&Source::new("test.e0", text)).unwrap();
    let once = format(text);
    assert!(format(&once) == once, "a second run changes:\n{once}");
    once
}
