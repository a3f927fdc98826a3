//! The page's files, which are embedded in the binary.

use crate::response::Response;

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embed![
    "index.html",
    "icon.svg",
    "theme.css",
    "layout.css",
    "panes.css",
    "main.js",
    "connection.js",
    "controls.js",
    "detail.css",
    "detail.js",
    "graph.js",
    "layers.js",
    "why.js",
    "dom.js",
    "editor.js",
    "list.js",
    "machine.js",
    "menu.js",
    "output.js",
    "painter.js",
    "problems.js",
    "ranges.js",
    "stages.js",
    "transport.js",
    "view.js",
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
