//! A signal ends a run, and what the program has printed is kept.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use nix::sys::signal::Signal::{self, SIGHUP, SIGINT, SIGTERM};
use nix::sys::signal::kill;
use nix::unistd::Pid;

use crate::support::Folder;

const PRINTS_AND_LOOPS: &str = "var i; begin print 42; while 1 = 1 do i is 1 - i end.";

/// A command that has been started.
struct Running(Child);

impl Running {
    /// `env` undoes what the tests were started with: a background job ignores SIGINT.
    fn start(folder: &Folder, line: &str) -> Running {
        let mut command = Command::new("env");
        folder.prepare(command.arg("--default-signal").args(line.split_whitespace()));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        Running(command.spawn().unwrap())
    }

    /// Waits until this holds of the fields of `/proc/PID/stat` that follow the name.
    fn wait_until(&self, holds: impl Fn(&[&str]) -> bool) {
        loop {
            let stat = fs::read_to_string(format!("/proc/{}/stat", self.0.id())).unwrap();
            let fields: Vec<_> = stat.rsplit(") ").next().unwrap().split(' ').collect();
            assert_ne!(fields[0], "Z", "it has ended by itself");
            if holds(&fields) {
                return;
            }
            thread::sleep(Duration::from_millis(10));
        }
    }

    /// Only the endless loop can use this many ticks of processor time, however busy the machine.
    fn wait_until_looping(&self) {
        self.wait_until(|fields| fields[11].parse::<u64>().unwrap() >= 30);
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        BufReader::new(self.0.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        line
    }

    fn send(&self, signal: Signal) {
        kill(Pid::from_raw(self.0.id().cast_signed()), signal).unwrap();
    }

    /// Asserts that `signal` ends it, and gives the output that has not been read.
    #[track_caller]
    fn end_with(mut self, signal: Signal) -> String {
        let _still_open = self.0.stdin.take();
        self.send(signal);
        assert_eq!(self.0.wait().unwrap().signal(), Some(signal as i32));
        let mut rest = String::new();
        self.0.stdout.take().unwrap().read_to_string(&mut rest).unwrap();
        rest
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn each_signal_keeps_the_output_of_an_endless_loop() {
    let folder = Folder::with("a.e0", PRINTS_AND_LOOPS);
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        let running = Running::start(&folder, "enkel run a.e0");
        running.wait_until_looping();
        assert_eq!(running.end_with(signal), "42\n", "{signal}");
    }
}

#[test]
fn it_is_kept_however_the_program_is_run() {
    let folder = Folder::with("a.e0", PRINTS_AND_LOOPS);
    folder.write("halt.wvm", "set [9], 42\nset src, 9\nmod 0, 1\njump 0003\n");
    for line in [
        "enkel run a.e0 --engine interpreter",
        #[cfg(feature = "jit")]
        "enkel run a.e0 --engine jit",
        "enkel run a.e0 --trace",
        "enkel run a.e0 --profile",
        "enkel run a.e0 --target ewvm",
        "enkel run a.e0 --target lscvm",
        "enkelvm halt.wvm",
    ] {
        let running = Running::start(&folder, line);
        running.wait_until_looping();
        assert_eq!(running.end_with(SIGINT), "42\n", "{line}");
    }
}

#[test]
fn a_wait_for_input_is_ended() {
    let folder = Folder::with("a.e0", "begin print 42; call readint[] end.");
    let mut running = Running::start(&folder, "enkel run a.e0");
    assert_eq!(running.line(), "42\n");
    assert_eq!(running.end_with(SIGINT), "");
}

#[test]
fn a_full_pipe_does_not_hold_up_the_end() {
    let folder = Folder::with("a.e0", "while 1 = 1 do print 1.");
    let mut running = Running::start(&folder, "enkel run a.e0");
    assert_eq!(running.line(), "1\n");
    running.wait_until(|fields| fields[0] == "S");
    assert!(running.end_with(SIGTERM).starts_with("1\n1\n"));
}

#[test]
fn an_ignored_signal_stays_ignored_and_nothing_is_printed_twice() {
    let folder = Folder::with("a.e0", PRINTS_AND_LOOPS);
    let mut running = Running::start(&folder, "nohup enkel run a.e0");
    running.wait_until_looping();
    running.send(SIGHUP);
    assert_eq!(running.line(), "42\n");
    assert_eq!(running.end_with(SIGTERM), "");
}
