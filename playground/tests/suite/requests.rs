//! Which requests the server answers, and which it refuses.

use std::fs;
use std::net::TcpStream;
use std::time::Duration;

use enkel_playground::{Document, Worker};
use serde_json::json;

use crate::client::Client;

#[test]
fn every_file_of_the_page_is_served_under_a_policy_that_keeps_it_local() {
    let client = Client::start();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/page")).unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        if name != "protocol.js" {
            let response = client.get(&format!("/{name}"));
            assert_eq!(response.body, fs::read_to_string(entry.path()).unwrap(), "{name}");
            assert!(response.head.contains("Content-Security-Policy: default-src 'self'"));
        }
    }
    assert!(client.get("/?from=slides").body.contains("<title>enkel playground</title>"));
}

#[test]
fn no_other_file_is_served() {
    let client = Client::start();
    for path in ["/Cargo.toml", "/../Cargo.toml", "/page/main.js", "//main.js", "/api", "*"] {
        assert_eq!(client.get(path).status, 404, "{path}");
    }
}

#[test]
fn a_request_that_is_too_large_or_malformed_is_refused_and_the_server_goes_on() {
    let client = Client::start();
    let post = |rest: &str| {
        client.send(format!("POST /api/tab/a HTTP/1.1\r\nHost: {}\r\n{rest}", client.host)).status
    };
    assert_eq!(client.post("/api/tab/a", vec![b' '; (2 << 20) + 1]).status, 413);
    assert_eq!(post("Content-Length: 900000000000000\r\n\r\n"), 413);
    assert_eq!(post(&format!("Cookie: {}\r\n\r\n", "x".repeat(70_000))), 431);
    assert_eq!(post("Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n"), 411);
    assert_eq!(post("Content-Length: 9\r\n\r\n{}"), 400);
    assert_eq!(post("Content-Le"), 400);
    assert_eq!(client.send([0xff, 0, 7]).status, 400);
    for body in ["", "[", r#"{"do":"dance"}"#, r#"{"do":"toStep","step":-1}"#] {
        assert_eq!(client.post("/api/tab/a", body).status, 400, "{body}");
    }
    assert_eq!(client.get("/").status, 200);
}

#[test]
fn silent_connections_hold_up_no_other() {
    let client = Client::start();
    let _silent: Vec<_> = (0..20).map(|_| TcpStream::connect(&client.host).unwrap()).collect();
    assert_eq!(client.get("/api/setup").json()["examples"][0]["name"], "seven.e0");
}

#[test]
fn a_file_is_opened_in_any_encoding_and_bytecode_is_disassembled() {
    let client = Client::start();
    let opened = client.post("/api/open/old.p", b"// \xe5\r\nprint 1.\r").json();
    assert_eq!(opened, json!({"name": "old.p", "text": "// å\nprint 1.\n"}));

    let source = enkel_source::Source::new("seven.asm", "START: SET 7\n PRINT\n HALT");
    let bin = enkel_bytecode::write_bin(&enkel_bytecode::assemble(&source).unwrap());
    let opened = client.post("/api/open/seven.bin", bin).json();
    assert_eq!(opened["name"], "seven.asm");
    client.load("seven.asm", opened["text"].as_str().unwrap());
    assert_eq!(client.run()["output"], "7\n");

    let refused = client.post("/api/open/photo.e0", [0, 0, 0, 0, 1, 2]);
    assert_eq!((refused.status, refused.body.as_str()), (400, "this is a binary file, not text"));
}

#[test]
fn fix_and_format_give_the_new_text_and_say_what_they_did() {
    let client = Client::start();
    let post = |path, text| client.post(path, json!({"name": "a.e0", "text": text}).to_string());
    assert_eq!(
        post("/api/fix", "var x; x := 1.").json(),
        json!({"text": "var x; x is 1.", "message": "Mended 1 error."})
    );
    let doubtful = "var x; print x ^ 2.";
    assert_eq!(post("/api/fix", doubtful).json()["text"], doubtful);
    assert_eq!(post("/api/format", "print 1+2 .").json()["text"], "print 1 + 2.\n");
    let refused = post("/api/format", "print (.");
    assert_eq!((refused.status, refused.body.as_str()), (400, "the program has a syntax error"));
}

#[test]
fn a_worker_answers_as_the_server_does() {
    let client = Client::start();
    let mut worker = Worker::new(&[Document::new("seven.e0", "print 7.")], || Duration::ZERO);
    assert_eq!(worker.answer("setup", None), Ok(client.get("/api/setup").body));
    for (path, body) in [
        ("tab/a", r#"{"do":"load","name":"a.e0","text":"var n; print n + 1."}"#),
        ("tab/a", r#"{"do":"toOutput","offset":0}"#),
        ("tab/a", r#"{"do":"show","view":"graph","analysis":"liveness"}"#),
        ("tab/a", r#"{"do":"dance"}"#),
        ("open/a.e0", "\0\0\0\0"),
        ("open/a.e0", &" ".repeat(3 << 20)),
        ("other", "{}"),
    ] {
        let served = client.post(&format!("/api/{path}"), body);
        let served = if served.status == 200 { Ok(served.body) } else { Err(served.body) };
        assert_eq!(worker.answer(path, Some(body.as_bytes())), served, "{path}");
    }
}
