//! `enkel play` as a command. The server and the page have their tests in `playground/`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

use crate::support::{Folder, project_files, repository};

/// A running `enkel play`, which ends with the test.
struct Playing(Child);

impl Playing {
    fn start(command: &mut Command) -> Playing {
        Playing(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())
    }

    fn url(&mut self) -> String {
        BufReader::new(self.0.stdout.take().unwrap()).lines().next().unwrap().unwrap()
    }
}

impl Drop for Playing {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn it_prints_its_address_and_offers_the_file_and_every_example() {
    let folder = Folder::with("work/mine.e0", "print 1.");
    let command = &mut folder.command("enkel play work/mine.e0 --port 0 --no-open");
    let mut playing = Playing::start(command);
    let url = playing.url();
    let host = url.strip_prefix("http://").unwrap().strip_suffix('/').unwrap();
    assert!(host.starts_with("127.0.0.1:"), "{url}");

    let (mut stream, mut response) = (TcpStream::connect(host).unwrap(), String::new());
    write!(stream, "GET /api/setup HTTP/1.1\r\nHost: {host}\r\n\r\n").unwrap();
    stream.read_to_string(&mut response).unwrap();
    let setup: Value = serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap();
    assert_eq!(setup["file"], serde_json::json!({"name": "mine.e0", "text": "print 1."}));

    let offered = setup["examples"].as_array().unwrap();
    let output_of = |it: &Value| Path::new(it["name"].as_str().unwrap()).with_extension("out");
    let outputs: Vec<_> = offered.iter().map(output_of).collect();
    for folder in ["examples", "examples/machines"].map(|it| repository().join(it)) {
        for output in project_files(&folder, "out") {
            let name = output.strip_prefix(&folder).unwrap();
            assert!(name.iter().count() > 1 || outputs.iter().any(|it| it == name), "{name:?}");
        }
    }
}

#[test]
fn it_answers_under_the_names_that_it_is_given() {
    let folder = Folder::with("mine.e0", "print 1.");
    let line =
        "enkel play --port 0 --no-open --bind localhost --allow-host a.test --allow-host b.test";
    let mut playing = Playing::start(&mut folder.command(line));
    let url = playing.url();
    assert!(!url.contains("token"), "{url}");
    for (host, status) in [("a.test", "200"), ("b.test:443", "200"), ("c.test", "403")] {
        let mut stream = TcpStream::connect(url.split('/').nth(2).unwrap()).unwrap();
        write!(stream, "GET / HTTP/1.1\r\nHost: {host}\r\n\r\n").unwrap();
        let line = BufReader::new(stream).lines().next().unwrap().unwrap();
        assert!(line.contains(status), "{host}: {line}");
    }
}

#[cfg(unix)]
#[test]
fn it_hands_its_address_to_the_browser() {
    use std::os::unix::fs::PermissionsExt;

    // This browser fails, and the message about that tells the test that it has run.
    let folder = Folder::with("browser", "#!/bin/sh\nprintf %s \"$1\" >opened\nexit 1\n");
    std::fs::set_permissions(folder.path("browser"), PermissionsExt::from_mode(0o755)).unwrap();
    let command = &mut folder.command("enkel play --port 0");
    let mut playing = Playing::start(command.env("BROWSER", folder.path("browser")));
    let message = BufReader::new(playing.0.stderr.take().unwrap()).lines().nth(1).unwrap().unwrap();
    assert_eq!(message, "No browser could be started. Open the address above in one.");
    assert_eq!(folder.read("opened"), playing.url().as_bytes());
}

#[test]
fn a_taken_port_and_a_file_that_cannot_be_used_are_explained() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    let folder = Folder::with("long.e0", " ".repeat(300_000));
    let play = |words: &str| folder.run(&format!("enkel play --no-open --port {port} {words}"));
    play("").fails(2, &format!("cannot listen on port {port}"));
    play("--bind 127.0.0.1:80").fails(2, "give an IP address with no port");
    play("--allow-host https://lab.test").fails(2, "give one name alone");
    play("missing.e0").fails(2, "cannot read this file");
    play("long.e0").fails(1, "room for 256 KiB of program text");
}
