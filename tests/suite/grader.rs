//! `enkel test`.

mod blessing;

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::MAIN_SEPARATOR;
use std::process::Command;

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::{Folder, Ran};

fn folder(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::new();
    files.iter().for_each(|(name, content)| folder.write(name, content));
    folder
}

/// Asserts how many cases passed, and that the report on the failures holds each of `complaints`.
#[track_caller]
fn reports(ran: &Ran, passed: usize, complaints: &[&str]) {
    let counts = format!("{passed} passed, {} failed", complaints.len());
    assert_eq!(ran.stdout.lines().last(), Some(counts.as_str()), "{ran}");
    assert_eq!(ran.status, i32::from(!complaints.is_empty()), "{ran}");
    assert!(complaints.iter().all(|words| ran.stdout.contains(words)), "{ran}");
}

#[test]
fn a_case_has_its_input_and_its_status_beside_it() {
    let folder = folder(&[
        ("double.e0", "begin call readint[]; print 2 * rval end."),
        ("double.in", "21"),
        ("double.out", "42\n"),
        ("double.bin", "left over"),
        ("deep/er/FAULT.E0", "var zero; begin print 1; print 1 / zero end."),
        ("deep/er/FAULT.OUT", "1\n"),
        ("deep/er/FAULT.EXIT", "3\r\n"),
        ("guest.vm", "start pushi 7 writei stop"),
        ("guest.out", "7"),
        ("no case.e0", "print 1."),
        (".hidden/a.e0", "print 1."),
        (".hidden/a.out", "2\n"),
    ]);
    assert_eq!(folder.run("enkel test .").success(), "3 passed, 0 failed\n");
    assert_eq!(folder.run("enkel test guest.vm guest.vm").success(), "1 passed, 0 failed\n");
    let as_a_shell_lists_them = "enkel test double.bin double.e0 double.in double.out";
    assert_eq!(folder.run(as_a_shell_lists_them).success(), "1 passed, 0 failed\n");
}

#[test]
fn an_expected_file_may_come_from_windows() {
    let folder = Folder::with("a.e0", "begin print 1; print 2 end.");
    let utf16 = "\u{feff}1\r\n2\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for expected in [Vec::from("1\r\n2\r\n"), Vec::from("\u{feff}1\n2\r\n"), utf16] {
        folder.write("a.out", expected);
        reports(&folder.run("enkel test ."), 1, &[]);
    }
}

#[test]
fn each_failure_says_what_is_wrong() {
    let count = "var i; while i < 1000 do begin i is i + 1; print i end.";
    let all_but_500: String = (1..=1000).filter(|&n| n != 500).map(|n| format!("{n}\n")).collect();
    let folder = folder(&[
        ("a-long.e0", count),
        ("a-long.out", &all_but_500),
        ("b-unseen.e0", r#"begin print "one  "; emit 27; emit 255; emit "\ttwo" end."#),
        ("b-unseen.out", "one\ntwo\n"),
        ("c-fault.b", "0,27,7,27,0,3"),
        ("c-fault.out", "1\n"),
        ("d-refused.asm", "START: JMP :nowhere"),
        ("d-refused.out", "1\n"),
        ("e-no-fault.e0", "print 1."),
        ("e-no-fault.out", "1\n"),
        ("e-no-fault.exit", "3"),
        ("f-bad-exit.e0", "print 1."),
        ("f-bad-exit.out", "1\n"),
        ("f-bad-exit.exit", "three"),
        ("g-missing.out", "1\n"),
    ]);
    assert_snapshot!(folder.run("enkel test .").to_string().replace(".\\", "./"));
}

#[test]
fn a_bad_submission_meets_a_limit_and_the_rest_go_on() {
    let hungry = "array A:60000000; var i; begin
        while i < 60000 do begin A.(i * 1000) is 1; i is i + 1 end; while 1 = 1 do i is 0 end.";
    let endless = "var i; while 1 = 1 do i is 0.";
    let no_steps = format!("--max-steps {}", u64::MAX);
    for (program, flags, complaint) in [
        (endless, "--max-steps 1000", "ran out of steps"),
        ("while 1 = 1 do print 1.", "--max-output 1000", "printed more than 1000 bytes"),
        (hungry, &format!("--max-memory 64 {no_steps}"), "used more than 64 MiB"),
        (endless, &format!("--timeout 2 {no_steps}"), "took more than 2 s"),
    ] {
        let files = [("a.e0", program), ("a.out", ""), ("b.e0", "print 1."), ("b.out", "1\n")];
        reports(&folder(&files).run(&format!("enkel test . -j1 {flags}")), 1, &[complaint]);
    }
}

#[test]
fn finding_no_tests_is_an_error() {
    let folder = Folder::with("a.e0", "print 1.");
    folder.run("enkel test .").fails(2, "no tests were found");
    folder.run("enkel test a.e0").fails(2, "this program is skipped");
    folder.run("enkel test nowhere").fails(2, "cannot read");
}

#[test]
fn an_impossible_flag_is_a_bad_command_line_and_no_failed_case() {
    let folder = folder(&[("a.e0", "print 1."), ("a.out", "1\n")]);
    folder.run("enkel test . --target abstractvm").fails(2, "no target");
}

#[test]
fn bless_writes_and_removes_expected_files() {
    let folder = folder(&[
        ("fault.e0", "var zero; begin print 1; print 1 / zero end."),
        ("mended.e0", "print 2."),
        ("mended.exit", "3\n"),
        ("right.e0", "print 3."),
        ("right.out", "3\r\n"),
        ("endless.e0", "while 1 = 1 do print 1."),
    ]);
    reports(&folder.run("enkel test . --bless --max-steps 1000"), 3, &["ran out of steps"]);
    let written = ["fault.out", "fault.exit", "mended.out"].map(|name| folder.read(name));
    assert_eq!(written, [b"1\n", b"3\n", b"2\n"]);
    assert_eq!(folder.read("right.out"), b"3\r\n");
    assert!(!folder.path("mended.exit").exists() && !folder.path("endless.out").exists());
    reports(&folder.run("enkel test ."), 3, &[]);
}

#[test]
fn reports_for_course_platforms_keep_text_as_text() {
    let folder = folder(&[
        ("a&b.e0", r#"print "<b>\"]]>"."#),
        ("a&b.out", "\x1b\n"),
        ("c.e0", "print 1."),
        ("c.out", "1\n"),
    ]);
    let ran = folder.run("enkel test a&b.e0 c.e0 --format json");
    let mut report: Value = serde_json::from_str(&ran.stdout).unwrap();
    for case in report["cases"].as_array_mut().unwrap() {
        assert!(case.as_object_mut().unwrap().remove("seconds").unwrap().is_number());
    }
    let diff = "--- expected\n+++ printed\n@@ line 1 @@\n- \\u{1b}\n+ <b>\"]]>\n";
    let cases = json!([
        {"name": "a&b.e0", "result": "failed", "message": "the output differs", "diff": diff, "stderr": "", "warnings": ""},
        {"name": "c.e0", "result": "passed", "message": "", "diff": "", "stderr": "", "warnings": ""},
    ]);
    assert_eq!((ran.status, report), (1, json!({"passed": 1, "failed": 1, "cases": cases})));

    let xml = folder.run("enkel test a&b.e0 c.e0 --format junit").to_string();
    let timeless = xml.split(" time=\"").map(|rest| match rest.split_once('"') {
        Some((time, rest)) if time.parse::<f64>().is_ok() => rest,
        _ => rest,
    });
    assert_snapshot!(timeless.collect::<String>());
}

#[test]
fn a_compiler_gets_each_name_as_one_argument() {
    let folder = folder(&[
        ("-a b; $(c) 'd' {}.e0", "print 1."),
        ("-a b; $(c) 'd' {}.out", "1\n"),
        ("refused.e0", "print x."),
        ("refused.out", ""),
        ("refused.exit", "1"),
    ]);
    for compiler in ["enkelc {} --emit asm", "enkelc - --emit classic", "enkelc {} -o -"] {
        reports(&folder.run(&format!("enkel test . --compiler '{compiler}'")), 2, &[]);
    }
    let by_name = r#"enkel test --compiler 'enkelc {} --emit asm' -- "-a b; \$(c) 'd' {}.e0""#;
    reports(&folder.run(by_name), 1, &[]);
}

#[test]
fn a_compiler_may_read_another_language_and_write_for_a_guest() {
    let folder = folder(&[
        (
            "mine.e0",
            r#"begin call readint[]; emit "start pushi "; print rval; print "writei stop" end."#,
        ),
        ("cases/seven.number", "7"),
        ("cases/seven.out", "7"),
    ]);
    reports(&folder.run("enkel test cases --compiler 'enkel run mine.e0' --machine ewvm"), 1, &[]);
}

#[test]
fn a_bad_compiler_fails_its_case() {
    let folder = folder(&[("a.e0", "print 1."), ("a.out", "1\n")]);
    for (compiler, flags, complaint) in [
        (".", "", "the compiler wrote no code"),
        (r#"print "print 1."."#, "", "the compiler printed code that does not load"),
        ("call assert[0].", "", "the program was refused"),
        ("var i; while 1 = 1 do i is 0.", "--timeout 0.5", "the compiler took more than 0.5 s"),
    ] {
        folder.write("mine.e0", compiler);
        let ran = folder.run(&format!("enkel test . --compiler 'enkel run mine.e0' {flags}"));
        reports(&ran, 0, &[complaint]);
    }
}

#[test]
fn a_compiler_that_cannot_start_is_a_bad_command_line() {
    let folder = folder(&[("a.e0", "print 1."), ("a.out", "1\n")]);
    folder.run("enkel test . --compiler './absent {}'").fails(2, "cannot start the compiler");
}

#[test]
fn a_compiler_may_have_a_quoted_path_in_the_system_s_own_spelling() {
    let folder = folder(&[("a.e0", "print 1."), ("a.out", "1\n")]);
    let tools = folder.path("my tools");
    let enkelc = tools.join(format!("new{EXE_SUFFIX}"));
    fs::create_dir(&tools).unwrap();
    // A copy could not be started while another test's child has inherited it, open for writing.
    #[cfg(unix)]
    std::os::unix::fs::symlink(env!("CARGO_BIN_EXE_enkelc"), &enkelc).unwrap();
    #[cfg(windows)]
    fs::copy(env!("CARGO_BIN_EXE_enkelc"), &enkelc).unwrap();
    for compiler in [
        format!("\"{}\" {{}} --emit asm", enkelc.display()),
        format!("'{}' .{MAIN_SEPARATOR}{{}} --emit asm", enkelc.display()),
    ] {
        let output = folder.command("enkel test a.e0 --compiler").arg(compiler).output();
        reports(&Ran::from(output.unwrap()), 1, &[]);
    }
}

#[test]
fn what_a_compiler_has_started_ends_with_it() {
    let folder = folder(&[
        ("a.e0", "print 1."),
        ("a.out", "1\n"),
        ("slow.e0", "var i; while 1 = 1 do i is 0."),
    ]);
    let slow = "enkel run slow.e0 --engine interpreter --max-steps 50000000000";
    let compile = "enkelc a.e0 --emit asm";
    folder.write("mine.sh", format!("({slow}; echo > survived) &\n{compile}\n"));
    folder.write("child.bat", format!("@{slow}\r\n@echo.> survived\r\n"));
    folder.write("mine.bat", format!("@start /b cmd /c child.bat\r\n@{compile}\r\n"));
    // Every process inherits the pipe that is read here, so all have ended when it closes.
    // Windows hands it on unasked.
    let mut command = folder.command(r"enkel test a.e0 --compiler '.\mine.bat'");
    if cfg!(unix) {
        command = Command::new("sh");
        folder.prepare(command.args(["-c", "enkel test a.e0 --compiler 'sh mine.sh' 3>&1"]));
    }
    reports(&Ran::from(command.output().unwrap()), 1, &[]);
    assert!(!folder.path("survived").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn threads_leave_a_limited_address_space_to_the_program() {
    let large = "array A:25000000; begin A.24999999 is 7; print A.24999999 end.";
    let folder = folder(&[("a.e0", large), ("a.out", "7\n")]);
    let mut shell = Command::new("sh");
    let line = "ulimit -v 262144 && enkel run a.e0 && enkel test . --compiler 'enkelc {} -o -'";
    folder.prepare(shell.args(["-c", line]));
    assert_eq!(Ran::from(shell.output().unwrap()).success(), "7\n1 passed, 0 failed\n");
}
