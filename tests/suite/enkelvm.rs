//! How `enkelvm` and `enkel run` choose a machine, and how their runs end.

#[cfg(target_os = "linux")]
mod signals;

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use insta::assert_snapshot;

use crate::support::{Folder, Ran};

const ENDLESS: &str = "while 1 = 1 do print 1.";

#[test]
fn bytecode_is_known_by_its_magic_whatever_its_name() {
    let folder = Folder::with("a.e0", "print 7.");
    folder.run("enkelc a.e0").success();
    for name in ["plain", "a.vm", "a.b"] {
        folder.write(name, folder.read("a.bin"));
        assert_eq!(folder.run(&format!("enkelvm {name}")).success(), "7\n");
    }
}

#[test]
fn given_source_it_names_the_command_to_use() {
    let folder = Folder::with("a.e0", "print 7.");
    folder.write("a.asm", "START: HALT");
    folder.write("a.txt", "print 7.");
    assert_snapshot!(folder.transcript(&["enkelvm a.e0", "enkelvm a.asm", "enkelvm a.txt"]));
}

#[test]
fn each_ending_has_its_status_and_keeps_earlier_output() {
    let folder = Folder::with("fault.b", "0,27,7,22,0,8");
    folder.write("endless.b", "0,27,7,22,9,3");
    folder.write("refused.b", "0,27,7,22,99");
    let endings =
        [("fault.b", 3, "7\n"), ("endless.b", 4, "7\n"), ("refused.b", 1, ""), ("none.b", 2, "")];
    for (name, status, output) in endings {
        let ran = folder.run(&format!("enkelvm {name} --max-steps 1000"));
        assert_eq!((ran.status, ran.stdout.as_str()), (status, output), "{name}");
    }
}

#[test]
fn extreme_limits_are_obeyed_or_refused() {
    let folder = Folder::with("a.b", "0,27,7,22,8");
    for flags in ["--max-steps 3", "--max-steps 18446744073709551615", "--stack 268435456"] {
        assert_eq!(folder.run(&format!("enkelvm a.b {flags}")).success(), "7\n");
    }
    folder.run("enkelvm a.b --max-steps 0").fails(4, "0 steps");
    folder.run("enkelvm a.b --max-steps -1").fails(2, "--max-steps");
    folder.run("enkelvm a.b --stack 0").fails(2, "268435456");
    folder.run("enkelvm a.b --stack 99999999999").fails(2, "268435456");
}

#[test]
fn the_jit_can_be_asked_for_only_where_it_is_built() {
    let ran = Folder::with("a.b", "0,27,7,22,8").run("enkelvm a.b --engine jit");
    if cfg!(feature = "jit") {
        assert_eq!(ran.success(), "7\n");
    } else {
        ran.fails(2, "without the JIT");
    }
}

#[test]
fn a_prompt_is_seen_before_the_program_waits() {
    let folder = Folder::with("a.e0", "begin print \"number?\"; call readint[]; print rval end.");
    let mut command = folder.command("enkel run a.e0");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "number?");
    child.stdin.take().unwrap().write_all(b"5\n").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "5");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let folder = Folder::with("a.e0", ENDLESS);
    let closed_pipe = || std::io::pipe().unwrap().1;
    for line in [
        "enkel run a.e0",
        "enkelc a.e0 --emit asm",
        "enkel explain",
        "enkel completions zsh",
        "enkel -h",
    ] {
        let ran = Ran::from(folder.command(line).stdout(closed_pipe()).output().unwrap());
        assert_eq!(ran.success(), "", "{line}");
    }
    let traced = folder.command("enkel run a.e0 --trace").stderr(closed_pipe()).output().unwrap();
    assert!(traced.status.success());
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_is_lost_is_an_error() {
    let folder = Folder::with("a.e0", "print 1.");
    for line in ["enkel run a.e0", "enkelc a.e0 --emit asm"] {
        let full = std::fs::File::create("/dev/full").unwrap();
        Ran::from(folder.command(line).stdout(full).output().unwrap()).fails(2, "no space left");
    }
}

#[test]
fn bytecode_is_not_given_to_a_guest_machine() {
    let folder = Folder::with("a.e0", "print 7.");
    folder.run("enkelc a.e0").success();
    folder.run("enkelvm a.bin --machine ewvm").fails(2, "enkel0 bytecode, which EWVM does not run");
}

#[test]
fn output_of_every_length_comes_through_the_buffer_whole() {
    let program =
        "var i, n; while i < 40000 do begin n is n * 7 + i; print n / (i * i + 1); i is i + 1 end.";
    let mut n = 0_i32;
    let line = |i: i32| {
        n = n.wrapping_mul(7).wrapping_add(i);
        format!("{}\n", n / (i * i + 1))
    };
    let expected: String = (0..40000).map(line).collect();
    assert!(Folder::with("a.e0", program).run("enkel run a.e0").success() == expected);

    let long = "0123456789a".repeat(20000);
    let folder = Folder::with("a.vm", format!("start pushi 1 writei pushs \"{long}\" writes stop"));
    assert!(folder.run("enkelvm a.vm").stdout == format!("1{long}"));
}
