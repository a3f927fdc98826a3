//! Files give the same result however an editor or a system has saved them.

use enkel_compiler::{Options, compile};
use enkel_source::{Diagnostic, Format, Source, render};

use crate::support::{Folder, Ran};

/// Each faults on its third line.
const PROGRAMS: [(&str, &str); 3] = [
    ("e0", "var café; // é\nbegin café is 0; emit \"é\";\n  print 1 / café end.\n"),
    ("asm", "START: JMP :café # é\ncafé: SET 195\n  ADD\n"),
    ("b", "0, 27, 195, 4,\n27, 169, 4,\n  0\n"),
];

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Windows-1252", text.replace(' ', "\u{a0}").chars().map(|c| c as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("one accent decomposed", text.replacen('é', "e\u{301}", 1).into()),
        ("no final newline", text.trim_end().into()),
    ]
}

#[test]
fn every_variant_gives_the_same_output_and_the_same_fault() {
    for (extension, text) in PROGRAMS {
        let name = format!("a.{extension}");
        let run = |bytes: &[u8]| {
            Folder::with(&name, bytes).run(&format!("enkel run {name} --error-format short"))
        };
        let expected = run(text.as_bytes());
        assert_eq!(expected.status, 3, "{expected}");
        for (variant, bytes) in variants(text) {
            assert_eq!(run(&bytes), expected, "{name} with {variant}");
        }
    }
}

#[test]
fn marked_input_is_the_same_text_for_every_command_that_runs_a_program() {
    let folder = Folder::with("a.e0", "begin call readint[]; print rval * 2; call getc[] end.");
    folder.write("a.out", "42\n");
    folder.write("line.e0", "array b:40; begin call readline[b, 40]; print rval end.");
    folder.write("b.vm", "read atoi pushi 2 mul writei writeln");
    folder.write("b.out", "42\n");
    folder.run("enkelc a.e0").success();
    let marked = |text: &str| {
        let text = format!("\u{feff}{text}");
        [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()]
    };
    for (input, commands) in marked("21\r\n").into_iter().zip(marked("continue\r\n")) {
        for command in ["enkel run a.e0", "enkel run b.vm", "enkelvm a.bin"] {
            assert_eq!(folder.feed(command, &input).success(), "42\n", "{command}");
        }
        assert_eq!(folder.feed("enkel run line.e0", &input).success(), "2\n");
        folder.write("a.in", &input);
        folder.write("b.in", &input);
        assert!(folder.run("enkel test a.e0 b.vm").success().ends_with("2 passed, 0 failed\n"));
        let answers = folder.feed("enkel debug a.e0 --batch --input a.in", commands).success();
        assert!(answers.starts_with("42\n"), "{answers}");
    }
}

#[test]
fn a_path_may_have_spaces_another_script_and_capitals() {
    for (name, text) in
        [("E0", "print 7."), ("ASM", "START: SET 7\nPRINT\nHALT"), ("B", "0,27,7,22,8")]
    {
        let name = format!("мои файлы/第 1 課.{name}");
        let folder = Folder::with(&name, text);
        let run =
            |command, file: &str| Ran::from(folder.command(command).arg(file).output().unwrap());
        run("enkelc", &name).success();
        assert_eq!(run("enkelvm", "мои файлы/第 1 課.bin").success(), "7\n");
    }
}

#[test]
fn arbitrary_bytes_as_source_give_a_program_or_a_reason() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        // Pure noise would seldom get past the lexer.
        let mut bytes = random.choice(variants(PROGRAMS[0].1)).unwrap().1;
        for _ in 0..1 << random.u8(..7) {
            let at = random.usize(..bytes.len());
            bytes[at] = random.u8(..);
        }
        let reasons = match Source::decode("a.e0", &bytes) {
            Ok(source) => match compile(&source, &Options::default()) {
                compilation if compilation.program.is_some() => continue,
                compilation => compilation.diagnostics,
            },
            Err(refusal) => vec![*refusal],
        };
        let report = render(&reasons, Format::Short, false);
        assert!(reasons.iter().any(Diagnostic::is_error), "{bytes:?}");
        assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{bytes:?}");
    }
}
