//! What `enkel-editor` has released.

use std::fmt::Debug;
use std::io;
use std::io::{BufRead, Write};

use enkel_editor::{Ending, format, serve};
use enkel_source::{Diagnostic, Source};

fn _ending() {
    implements!(Ending: Copy + Debug + Eq + Send + Sync);
    let _ = |it: Ending| matches!(it, Ending::Orderly | Ending::Abrupt);
}

fn _top_level() {
    let _: fn(&Source) -> Result<String, Vec<Diagnostic>> = format;
    fn _serve(input: impl BufRead, output: impl Write) -> io::Result<Ending> {
        serve(input, output)
    }
}

fn _format_and_warn() {
    use enkel_editor::format_and_warn;
    let _: fn(&Source) -> Result<(String, Vec<Diagnostic>), Vec<Diagnostic>> = format_and_warn;
}
