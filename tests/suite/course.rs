//! `enkel course`, with `enkelc` or a few lines of shell for a student.

use serde_json::Value;

use crate::support::Folder;

const ENKELC: &str = "enkelc {} --emit asm --error-format short";

/// A student's folder whose compiler is `command`.
fn student(command: &str) -> Folder {
    Folder::with("enkel.toml", format!("compiler = '{command}'"))
}

fn keys(object: &Value) -> Vec<&str> {
    let mut keys: Vec<_> = object.as_object().unwrap().keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}

#[test]
fn init_writes_a_starter_and_the_chapters_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.run("enkel course init mine --language c").success();
    for name in ["enkel.toml", "main.c", ".gitignore", "chapters/11-data-flow.md"] {
        assert!(!folder.read(&format!("mine/{name}")).is_empty());
    }
    folder.write("other/lexer.py", "my own");
    folder.run("enkel course init other --language python").fails(2, "E0870");
    assert_eq!(folder.read("other/lexer.py"), b"my own");
    assert!(!folder.path("other/enkel.toml").exists());
}

#[test]
fn the_list_shows_how_far_a_student_is() {
    let folder = student(ENKELC);
    folder.run("enkel course check --chapter 1 --programs 2").success();
    insta::assert_snapshot!(folder.run("enkel course").success());
    assert!(Folder::new().run("enkel course").success().contains("enkel course init"));
}

#[test]
fn json_has_the_promised_keys() {
    let check = |command: &str| {
        let line = format!("enkel course check --chapter 1 --programs 2 --compiler '{command}'");
        let ran = Folder::new().run(&format!("{line} --format json"));
        (ran.status, serde_json::from_str::<Value>(&ran.stdout).unwrap())
    };
    let (status, json) = check(&format!("{ENKELC} -o {{out}}"));
    assert_eq!((status, &json["passed"], &json["failure"]), (0, &true.into(), &Value::Null));
    assert_eq!(keys(&json), ["chapters", "failure", "passed", "seed"]);
    assert_eq!(keys(&json["chapters"][0]), ["failed", "number", "passed", "title"]);

    let (status, json) = check("enkelc {} --emit ast");
    assert_eq!((status, &json["passed"]), (1, &false.into()));
    let failure = ["chapter", "code", "expected", "message", "printed", "program"];
    assert_eq!(keys(&json["failure"]), failure);
}

#[test]
fn what_cannot_be_checked_says_why() {
    let folder = Folder::new();
    folder.run("enkel course check").fails(2, "there is no `enkel.toml`");
    folder.run("enkel course check --chapter 12").fails(2, "1..=11");
    for (file, words) in [
        ("complier = 'x'", "unknown field `complier`"),
        ("compiler = 'x \"'", "a quote is never closed"),
        ("compiler = 'no-such-tool {}'", "`no-such-tool` is not installed"),
        ("compiler = 'x'\nbuild = 'no-such-tool'", "`no-such-tool` is not installed"),
        ("compiler = 'x'\nbuild = 'enkelc missing.e0'", "cannot read this file"),
    ] {
        folder.write("enkel.toml", file);
        folder.run("enkel course check").fails(2, words);
    }
}

#[test]
fn a_stage_has_its_own_command_and_a_placeholder_its_file() {
    let toml = "compiler = 'enkelc {asm} -o -'\n\
                tree = 'enkelc {} --emit ast-json --error-format short'";
    let folder = Folder::with("enkel.toml", toml);
    folder.run("enkel course check --chapter 1 --programs 2").success();
    folder.run("enkel course check --chapter 1 --programs 2 --stage tree").success();
    let ran = folder.run("enkel course check --stage tokens --format junit");
    assert!(ran.status == 1 && ran.stdout.contains("the compiler wrote no JSON"), "{ran}");
}

#[test]
fn a_class_is_marked_whatever_is_handed_in() {
    let folder = Folder::with("weights.toml", "1 = 5");
    folder.write("good/enkel.toml", format!("compiler = '{ENKELC}'"));
    folder.write("=copies/enkel.toml", "compiler = 'enkelc {asm} -o -'");
    folder.write("unbuilt/enkel.toml", "compiler = 'x'\nbuild = 'enkelc missing.e0'");
    folder.write("garbled/enkel.toml", "compiler");
    folder.write("empty/notes.txt", "");
    insta::assert_snapshot!(folder.transcript(&[
        "enkel course grade good =copies unbuilt garbled empty --chapter 2 --seed 5 --programs 4 \
         --weights weights.toml --format csv",
        "enkel course grade =copies --chapter 1 --seed 5 --programs 4 --give asm",
        "enkel course grade good mistyped --chapter 1",
        "enkel course grade good empty --chapter 1 --format gradescope",
        "enkel course grade good --chapter 1 --weights good/enkel.toml",
    ]));
}

#[cfg(unix)]
mod with_a_shell {
    use std::time::{Duration, Instant};

    use super::*;

    fn script(text: &str) -> Folder {
        let folder = student("sh mine.sh {}");
        folder.write("mine.sh", text);
        folder
    }

    #[test]
    fn a_failure_is_shown_saved_and_opened_by_the_line_that_it_prints() {
        let folder = script(
            "code=$(enkelc $1 --emit asm --error-format short) || exit 1\n\
             echo \"$code\" | grep -v '^ *#' | sed s/EMIT/PRNT/",
        );
        let first = folder.run("enkel course check");
        let (_, failure) = first.stdout.split_once("FAIL").unwrap();
        let second = folder.run("enkel course check");
        insta::assert_snapshot!(second);
        assert!(second.stdout.contains(failure.split("Also failed").next().unwrap()), "{first}");

        let debug = failure.lines().find_map(|line| line.strip_prefix("Debug:")).unwrap();
        let opened = folder.feed(&format!("{debug} --batch"), "step\nstep\n").success();
        assert!(opened.contains("PRNT"), "{opened}");
    }

    #[test]
    fn nothing_beside_the_source_tells_the_answer() {
        let folder = script("ls -A \"${1%/*}\" >> seen.txt");
        folder.run("enkel course grade . --chapter 1 --programs 2").success();
        let seen = String::from_utf8(folder.read("seen.txt")).unwrap();
        assert!(
            seen.lines().count() > 50 && seen.lines().all(|name| name == "program.e0"),
            "{seen}"
        );
    }

    #[test]
    fn hanging_and_flooding_cost_seconds() {
        let start = Instant::now();
        for (text, words) in [("sleep 100", "took more than 0.5 s"), ("yes", "more than 64 MiB")] {
            let table =
                script(text).run("enkel course grade . --chapter 2 --timeout 0.5").success();
            assert!(table.contains(words) && table.contains("marking ended"), "{table}");
        }
        assert!(start.elapsed() < Duration::from_secs(60));
    }
}
