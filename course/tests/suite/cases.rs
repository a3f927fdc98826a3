//! The written cases: their reader, and the rules that each of them keeps.

use std::collections::HashSet;

use enkel_compiler::{Options, compile};
use enkel_course::cases::{self, Case};
use enkel_course::chapters::{CHAPTERS, Chapter};
use enkel_course::stages::Stage;
use enkel_source::{Diagnostic, Source};
use enkel_vm::{Console, Limits, Outcome, Vm, run};
use serde_json::Value;

#[test]
fn a_file_gives_names_lines_marks_and_input() {
    let file = "# A comment.\n=== a\nx\ny\n=== b: lines 2-3 [crlf] [no-final-newline]\nx\ny\n\
                === c [scored]\nx\n--- input\nAB\n=== d: line 4\n";
    let facts = |Case { name, sample, is_scored }| {
        (name, sample.text, sample.input, sample.refused_on, is_scored)
    };
    let read: Vec<_> = cases::read(file).unwrap().into_iter().map(facts).collect();
    let expected = [
        ("a".into(), "x\ny\n".into(), vec![], None, false),
        ("b".into(), "x\r\ny".into(), vec![], Some(2..=3), false),
        ("c".into(), "x\n".into(), b"AB\n".to_vec(), None, true),
        ("d".into(), "".into(), vec![], Some(4..=4), false),
    ];
    assert_eq!(read, expected);
}

#[test]
fn a_heading_that_cannot_be_read_is_named() {
    for heading in ["print 1.", "=== a [crfl]", "=== a: line one", "=== a: lines 2"] {
        assert_eq!(cases::read(heading).err(), Some(format!("`{heading}` is no heading")));
    }
}

#[test]
fn there_are_at_least_600() {
    let count: usize = CHAPTERS.iter().map(|chapter| chapter.cases().len()).sum();
    assert!(count >= 600, "there are {count}");
}

#[test]
fn each_chapter_has_right_and_wrong_ones_and_scored_ones_if_it_has_a_mark() {
    for chapter in &CHAPTERS {
        let (cases, number) = (chapter.cases(), chapter.number);
        assert!(cases.iter().any(|case| case.sample.refused_on.is_none()), "chapter {number}");
        assert!(cases.iter().any(|case| case.sample.refused_on.is_some()), "chapter {number}");
        assert_eq!(cases.iter().any(|case| case.is_scored), chapter.mark.is_some(), "{number}");
    }
}

#[test]
fn each_keeps_the_rules() {
    let mut broken = Vec::new();
    for chapter in &CHAPTERS {
        let (mut names, mut programs) = (HashSet::new(), HashSet::new());
        for Case { name, sample, .. } in &chapter.cases() {
            let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
            let fault = match &sample.refused_on {
                _ if !name.chars().all(is_plain) => Err("its name is not in lower case".into()),
                _ if !names.insert(name.clone()) => Err("its name is taken".into()),
                _ if !programs.insert((sample.text.clone(), sample.input.clone())) => {
                    Err("it is there twice".into())
                }
                Some(lines) => {
                    is_wrong(&sample.text, |line| chapter.number < 9 || lines.contains(&line))
                }
                None => is_right(chapter, &sample.text, &sample.input),
            };
            broken.extend(fault.err().map(|fault| format!("{} {name}: {fault}", chapter.number)));
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

fn errors(source: &Source, strict: bool) -> Vec<Diagnostic> {
    let mut options = Options::default();
    options.strict = strict;
    compile(source, &options).diagnostics.into_iter().filter(Diagnostic::is_error).collect()
}

/// Nothing is asked on which `--strict` and the whole language disagree.
fn is_wrong(text: &str, is_its_line: impl Fn(usize) -> bool) -> Result<(), String> {
    let source = Source::new("case.e0", text);
    for strict in [false, true] {
        let first = errors(&source, strict).into_iter().next().ok_or("enkelc takes it")?;
        let line = source.line_of(first.span.unwrap().start);
        if !is_its_line(line) {
            return Err(format!("enkelc names line {line}"));
        }
    }
    Ok(())
}

fn is_right(chapter: &Chapter, text: &str, input: &[u8]) -> Result<(), String> {
    let source = Source::new("case.e0", text);
    let is_about_getc = |error: &Diagnostic| source.slice(error.span.unwrap()) == "getc";
    let mut errors = errors(&source, true).into_iter();
    if let Some(error) = errors.find(|error| chapter.number < 10 || !is_about_getc(error)) {
        return Err(error.message);
    }
    let tokens: Vec<Value> = serde_json::from_str(&Stage::Tokens.of(text).unwrap()).unwrap();
    let mut words = tokens.iter().filter_map(|token| token["text"].as_str());
    if let Some(word) = words.find(|word| !word.is_ascii() || chapter_of(word) > chapter.number) {
        return Err(format!("`{word}` is not in its chapter"));
    }

    let mut options = Options::default();
    options.check_bounds = true;
    let program = compile(&source, &options).program.unwrap();
    let mut limits = Limits::default();
    limits.stack_cells = 1 << 18;
    let mut output = Vec::new();
    let mut console = Console::new(input, &mut output);
    let outcome = run(&mut Vm::new(program, limits), &mut console, Some(5_000_000));
    drop(console);
    match outcome {
        _ if output.len() > 30_000 => Err("it prints too much".into()),
        Outcome::Finished => Ok(()),
        Outcome::Fault(fault) if fault.message == "division by zero" => Ok(()),
        Outcome::Fault(fault) | Outcome::OutOfSteps(fault) => Err(fault.message),
        Outcome::Io(error) => Err(error.to_string()),
    }
}

/// The chapter that brings a keyword or a sign.
fn chapter_of(word: &str) -> u8 {
    match word {
        "+" | "-" | "*" | "/" | "%" | "and" | "or" | "xor" | "(" | ")" => 2,
        "const" | "var" | "is" | "=" | "," => 3,
        "if" | "then" | "else" | "#" | "<" | "<=" | ">" | ">=" => 4,
        "while" | "do" => 5,
        "array" | ":" => 6,
        "procedure" | "call" | "return" | "rval" | "[" | "]" => 7,
        _ => 1,
    }
}
