//! What `--emit classic` and `--emit classic-asm` write is right on a model of the original tools,
//! or else it is refused or warned about.

mod original;

use std::fs;

use enkel_bytecode::{
    Program, assemble, classic_warnings, read_classic, write_classic, write_classic_assembly,
};
use enkel_source::Source;
use enkel_vm::Engine;

use crate::support::random::{RandomProgram, Settings, seeds};
use crate::support::{Folder, compiled, project_files, repository, run_on};

#[derive(Debug, PartialEq, Eq)]
enum Verdict {
    Agrees,
    Refused,
    Warned { agrees: bool },
}

/// Fails if `program` silently prints something else than `expected` on the original machine.
#[track_caller]
fn judge(program: &Program, expected: &[u8], name: &str) -> Verdict {
    let Ok(file) = write_classic(program) else { return Verdict::Refused };
    let assembly = write_classic_assembly(program).unwrap();
    assert_eq!(original::assemble(&assembly).as_ref(), Some(&file), "{name}");
    let ours = assemble(&Source::new("a.a", assembly)).unwrap();
    let loaded = read_classic(&Source::new("a.b", &*file)).unwrap();
    assert_eq!((ours.start(), ours.code()), (loaded.start(), loaded.code()), "{name}");
    assert_eq!(run_on(Engine::Interpreter, &ours, b"").0.output, expected, "{name}");

    let agrees = original::run(&file).is_some_and(|output| output == expected);
    if classic_warnings(program).is_empty() {
        assert!(agrees, "{name}");
        return Verdict::Agrees;
    }
    Verdict::Warned { agrees }
}

#[track_caller]
fn verdict(text: &str, expected: &str) -> Verdict {
    judge(&compiled(text, |_| {}), expected.as_bytes(), text)
}

/// A program whose calls go `depth` deep without recursion, and print `depth` down to 1.
fn chain_of_calls(depth: usize) -> (String, String) {
    let link = |n| format!("procedure p{n}[x]; begin call p{}[x + 1]; print x end;\n", n + 1);
    let links: String = (1..depth).map(link).collect();
    let text = format!("{links}procedure p{depth}[x]; print x;\ncall p1[1].");
    (text, (1..=depth).rev().map(|n| format!("{n}\n")).collect())
}

#[test]
fn every_memory_starts_as_zero() {
    let bump = "procedure bump[]; var count; begin count is count + 1; print count end;";
    for (text, expected) in [
        (&*format!("{bump} begin call bump[]; call bump[] end."), "1\n1\n"),
        ("procedure p[]; var i; while i < 2 do begin print i; i is i + 1 end; call p[].", "0\n1\n"),
        ("procedure p[x]; var y; begin if x then y is 1; print y end; call p[0].", "0\n"),
        ("var x; procedure p[]; print x; begin call p[]; x is 1; print rval end.", "0\n0\n"),
        ("array A:2; var i; begin i is 4095; print A.0; print A.i; print rval end.", "0\n0\n0\n"),
        ("call puts[\"text\"].", "text"),
    ] {
        assert_eq!(verdict(text, expected), Verdict::Agrees);
    }
    let by_hand = assemble(&Source::new("a.a", "START: LD 1\nPRNT\nLDARG 2\nPRNT\nHALT")).unwrap();
    assert_eq!(judge(&by_hand, b"00", "by hand"), Verdict::Agrees);
}

#[test]
fn the_warning_about_overlap_starts_where_locals_overlap() {
    for (depth, right) in [(5, Verdict::Agrees), (6, Verdict::Warned { agrees: false })] {
        let (text, expected) = chain_of_calls(depth);
        assert_eq!(verdict(&text, &expected), right);
    }
}

#[test]
fn deep_calls_are_warned_about_even_without_locals() {
    let links: String = (0..300).map(|n| format!("procedure p{n}[]; call p{}[];", n + 1)).collect();
    let chain = format!("{links} procedure p300[]; print 1; call p0[].");
    let recursion = "var n; procedure p[]; begin n is n + 1; if n < 300 then call p[] end;
        begin call p[]; print 1 end.";
    for text in [&chain, recursion] {
        assert_eq!(verdict(text, "1\n"), Verdict::Warned { agrees: false });
    }
}

#[test]
fn no_example_or_conformance_program_is_silently_wrong() {
    let mut verdicts = Vec::new();
    for folder in ["examples", "tests/conformance/enkel0"] {
        for path in project_files(&repository().join(folder), "e0") {
            let Ok(expected) = fs::read(path.with_extension("out")) else { continue };
            if !path.with_extension("exit").exists() {
                let text = fs::read_to_string(&path).unwrap();
                for optimise in [false, true] {
                    let program = compiled(&text, |options| options.optimise = optimise);
                    verdicts.push(judge(&program, &expected, &path.to_string_lossy()));
                }
            }
        }
    }
    eprintln!(
        "COUNT {:?}",
        [
            Verdict::Agrees,
            Verdict::Refused,
            Verdict::Warned { agrees: true },
            Verdict::Warned { agrees: false }
        ]
        .map(|v| verdicts.iter().step_by(2).filter(|it| **it == v).count())
    );
    let agreeing = verdicts.iter().filter(|&verdict| *verdict == Verdict::Agrees).count();
    assert!(agreeing * 2 > verdicts.len(), "{verdicts:?}");
}

#[test]
fn no_random_program_is_silently_wrong() {
    let mut agreeing = 0;
    for seed in seeds(100) {
        let RandomProgram { text, expected, .. } = RandomProgram::new(seed, &Settings::strict());
        if expected.status == 0 {
            let program = compiled(&text, |options| options.optimise = seed % 2 == 0);
            agreeing += usize::from(judge(&program, &expected.output, &text) == Verdict::Agrees);
        }
    }
    assert!(agreeing > 0);
}

#[test]
fn enkelc_writes_both_forms_and_gives_its_reasons() {
    let folder = Folder::with("loop.e0", "var n; while n < 2 do begin print n; n is n + 1 end.");
    folder.write("chain.e0", chain_of_calls(6).0);
    folder.write("sort.e0", "array cells:200;\ncall sort[cells, 200].");
    folder.write("shared.a", "p: NOP\nq: LD 0\nRET\nSTART: CALL p\nCALL q\nHALT");
    folder.write("endless.b", "0,2,0,8");
    insta::assert_snapshot!(folder.transcript(&[
        "enkelc loop.e0 --emit classic-asm",
        "enkelc loop.e0 --emit classic-asm -o loop.a",
        "enkel run loop.a",
        "enkelc chain.e0 --emit classic -o a.b",
        "enkelc sort.e0 --emit classic-asm -o a.a",
        "enkelc shared.a --emit classic -o b.b",
        "enkelc endless.b --emit classic --deny-warnings=all",
    ]));
}
