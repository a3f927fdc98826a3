//! The clients of the two servers: an editor for `enkel lsp`, and a page for `enkel play`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::cost::{Cost, metered, wait_for};
use super::shapes::Program;
use crate::Result;
use crate::measure::{ENKEL, succeed};

const EDITOR_REQUESTS: [&str; 13] = [
    "codeAction",
    "completion",
    "definition",
    "documentHighlight",
    "documentSymbol",
    "foldingRange",
    "formatting",
    "hover",
    "prepareRename",
    "references",
    "rename",
    "semanticTokens/full",
    "signatureHelp",
];

/// The messages that open `text`, change it, and make every request about its last `x`.
pub fn editor_session(text: &str) -> String {
    let before = &text[..text.rfind('x').unwrap_or_default()];
    let (line, character) =
        (before.matches('\n').count(), before.rsplit('\n').next().map(str::len));
    let position = json!({ "line": line, "character": character });
    let uri = "file:///program.e0";
    let params = json!({
        "textDocument": { "uri": uri },
        "position": position,
        "range": { "start": { "line": 0, "character": 0 }, "end": position },
        "newName": "renamed",
    });
    let mut messages = vec![
        json!({ "id": 0, "method": "initialize" }),
        json!({
            "method": "textDocument/didOpen",
            "params": { "textDocument": { "uri": uri, "text": text } },
        }),
        json!({
            "method": "textDocument/didChange",
            "params": { "textDocument": { "uri": uri }, "contentChanges": [{ "text": text }] },
        }),
    ];
    messages.extend(EDITOR_REQUESTS.map(
        |name| json!({ "id": name, "method": format!("textDocument/{name}"), "params": params }),
    ));
    let framed = |body: String| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    messages.iter().map(|message| framed(message.to_string())).collect()
}

/// Starts a playground, loads the program in it, goes to the end and back, and stops the server.
pub fn visit_playground(program: &Program) -> Result<Cost> {
    // The server is a grandchild, so it has to say which process it is.
    let script = "echo $$; exec \"$0\" play --no-open --port 0";
    let mut command = metered("sh", &program.folder);
    let mut child = command.args(["-c", script, ENKEL]).stdout(Stdio::piped()).spawn()?;
    let mut lines = BufReader::new(child.stdout.take().ok_or("there is no pipe")?).lines();
    let mut next_line = || -> Result<String> { Ok(lines.next().ok_or("play did not start")??) };
    let (process, url) = (next_line()?, next_line()?);

    let visit = use_page(url.trim_start_matches("http://").trim_end_matches('/'), program);
    let stopping = succeed(Command::new("bash").args(["-c", "kill $0", &process]));
    let cost = wait_for(child, &program.folder)?;
    if cost.is_cut_off() { Ok(cost) } else { visit.and(stopping).map(|()| cost) }
}

fn use_page(host: &str, program: &Program) -> Result<()> {
    let commands = [
        json!({ "do": "load", "name": program.file, "text": program.text }),
        json!({ "do": "forward", "by": "line" }),
        json!({ "do": "toEnd" }),
        json!({ "do": "backward", "by": "over" }),
        json!({ "do": "break", "lines": [3] }),
        json!({ "do": "backward", "by": "continue" }),
    ];
    for command in commands {
        let mut reply = post(host, &command)?;
        while reply.contains(r#""status":"running""#) {
            reply = post(host, &json!({ "do": "resume" }))?;
        }
    }
    Ok(())
}

fn post(host: &str, command: &Value) -> Result<String> {
    let body = command.to_string();
    let head =
        format!("POST /api/tab/1 HTTP/1.1\r\nHost: {host}\r\nContent-Length: {}", body.len());
    let mut stream = TcpStream::connect(host)?;
    stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes())?;
    let mut reply = String::new();
    stream.read_to_string(&mut reply)?;
    if reply.starts_with("HTTP/1.1 200") { Ok(reply) } else { Err(reply.into()) }
}
