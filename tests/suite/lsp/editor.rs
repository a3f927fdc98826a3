//! Plays the editor's part.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::Folder;

/// Not escaped as a URI should be, since not every editor does that.
pub const URI: &str = "file:///week [1]/övning.e0";

pub struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    /// The open document, less the cursor's mark.
    pub text: String,
    pub cursor: Value,
    pub uri: String,
    pub language_id: &'static str,
    /// The server's capabilities.
    pub offer: Value,
    /// The server's home, where its cache is.
    pub folder: Folder,
}

/// Those of an editor that takes nearly all there is.
pub fn rich_capabilities() -> Value {
    let markup = json!(["markdown", "plaintext"]);
    json!({ "textDocument": {
        "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
        "completion": {
            "completionItem": { "documentationFormat": markup },
            "completionItemKind": { "valueSet": Vec::from_iter(1..=25) },
        },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        "hover": { "contentFormat": markup },
        "publishDiagnostics":
            { "relatedInformation": true, "tagSupport": { "valueSet": [1] }, "versionSupport": true },
        "rename": { "prepareSupport": true },
        "signatureHelp": { "signatureInformation": {
            "documentationFormat": markup,
            "parameterInformation": { "labelOffsetSupport": true },
        } },
    } })
}

pub fn strings(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| it[field].as_str().unwrap().to_owned()).collect()
}

impl Editor {
    /// Starts the server, and says nothing to it yet.
    pub fn start() -> Editor {
        Editor::start_with("")
    }

    pub fn start_with(flags: &str) -> Editor {
        let folder = Folder::new();
        let mut command = folder.command(&format!("enkel lsp {flags}"));
        command
            .envs(["XDG_CACHE_HOME", "LOCALAPPDATA"].map(|name| (name, folder.path("my cache"))));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        Editor {
            server,
            replies,
            text: String::new(),
            cursor: Value::Null,
            uri: URI.to_owned(),
            language_id: "e0",
            offer: Value::Null,
            folder,
        }
    }

    pub fn initialized() -> Editor {
        Editor::with_capabilities(rich_capabilities())
    }

    pub fn with_capabilities(capabilities: Value) -> Editor {
        let mut editor = Editor::start();
        let mut reply = editor.request("initialize", json!({ "capabilities": capabilities }));
        editor.offer = reply["result"]["capabilities"].take();
        editor.notify("initialized", json!({}));
        editor
    }

    /// Gives the diagnostics.
    pub fn open(&mut self, marked: &str) -> Value {
        let before = marked.split('|').next().unwrap();
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        self.cursor = json!({ "line": before.matches('\n').count(), "character": character });
        self.text = marked.replacen('|', "", 1);
        let document = json!({ "uri": self.uri, "languageId": self.language_id, "version": 1, "text": self.text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.receive()["params"]["diagnostics"].take()
    }

    /// The result of a request at the cursor, or else the message of its error.
    pub fn ask(&mut self, feature: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = self.cursor.clone();
        params["range"] = json!({ "start": self.cursor, "end": self.cursor });
        let reply = self.request(&format!("textDocument/{feature}"), params);
        reply.get("result").unwrap_or(&reply["error"]["message"]).clone()
    }

    pub fn ask_in(&mut self, marked: &str, feature: &str) -> Value {
        self.open(marked);
        self.ask(feature, json!({}))
    }

    /// The first and the last line of each fold, counted from 1.
    pub fn folds(&mut self, text: &str) -> Vec<(u64, u64)> {
        let line = |fold: &Value, name: &str| fold[name].as_u64().unwrap() + 1;
        let folds = self.ask_in(text, "foldingRange");
        let folds = folds.as_array().unwrap().iter();
        folds.map(|fold| (line(fold, "startLine"), line(fold, "endLine"))).collect()
    }

    /// The document after a renaming, or else why that is refused.
    pub fn renamed(&mut self, marked: &str, name: &str) -> String {
        self.open(marked);
        match self.ask("rename", json!({ "newName": name })) {
            Value::String(refusal) => refusal,
            edit => self.edited(&edit["changes"][&self.uri]),
        }
    }

    /// The document after `edits`, which are in the order of the text.
    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            text.replace_range(self.bytes(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        text
    }

    /// The document with `«»` around the range of each of `places`.
    pub fn showing(&self, places: &Value) -> String {
        let edit = |place: &Value| {
            let text = &self.text[self.bytes(&place["range"])];
            json!({ "range": place["range"], "newText": format!("«{text}»") })
        };
        self.edited(&places.as_array().unwrap().iter().map(edit).collect())
    }

    fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let number = |name: &str| position[name].as_u64().unwrap() as usize;
            let lines = self.text.split_inclusive('\n').take(number("line"));
            let start: usize = lines.map(str::len).sum();
            let units: Vec<u16> =
                self.text[start..].encode_utf16().take(number("character")).collect();
            start + String::from_utf16(&units).unwrap().len()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let request = json!({ "jsonrpc": "2.0", "id": method, "method": method, "params": params });
        self.send(request.to_string().as_bytes());
        let reply = self.receive();
        assert_eq!(reply["id"], method);
        reply
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = json!({ "jsonrpc": "2.0", "method": method, "params": params });
        self.send(message.to_string().as_bytes());
    }

    pub fn send(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        self.replies.read_line(&mut header).unwrap();
        self.replies.read_line(&mut header).unwrap();
        let length = header.strip_prefix("Content-Length: ").expect("the server has ended");
        let mut body = vec![0; length.strip_suffix("\r\n\r\n").unwrap().parse().unwrap()];
        self.replies.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        assert_eq!(message["jsonrpc"], "2.0");
        message
    }

    /// Gives the server ten seconds to end while its input is open, and then its exit status.
    pub fn wait(&mut self) -> Option<i32> {
        (0..1000).find_map(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            self.server.try_wait().unwrap()?.code()
        })
    }

    pub fn process(&self) -> u32 {
        self.server.id()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn leave(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.leave();
    }
}
