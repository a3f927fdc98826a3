//! The page's files, which are embedded in the binary.

use crate::response::Response;

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embed![
    "breakpoints.js",
    "connection.js",
    "controls.js",
    "detail.css",
    "detail.js",
    "dom.js",
    "draft.js",
    "editor.js",
    "edits.js",
    "examples.js",
    "graph.js",
    "history.js",
    "icon.svg",
    "index.html",
    "layers.js",
    "layout.css",
    "links.js",
    "list.js",
    "machine.js",
    "main.js",
    "menu.js",
    "output.js",
    "painter.js",
    "panes.css",
    "problems.js",
    "ranges.js",
    "rewrite.js",
    "stages.js",
    "storage.js",
    "syntax.js",
    "textbox.js",
    "theme.css",
    "transport.js",
    "view.js",
    "why.js",
    "work.js",
];

pub(super) fn find(path: &str) -> Option<Response> {
    let name = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let &(_, content) = FILES.iter().find(|file| file.0 == name)?;
    let media_type = match name.rsplit_once('.')?.1 {
        "html" => "text/html",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        _ => "text/javascript",
    };
    Some(Response::ok(media_type, content))
}
