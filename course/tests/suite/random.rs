//! Random programs keep the rules of the course.

use std::collections::BTreeSet;

use enkel_bytecode::Program;
use enkel_compiler::analysis::{Analysis, SymbolKind, TokenClass};
use enkel_compiler::{Options, compile};
use enkel_course::random::{Behaviour, RandomProgram, Sample, Settings, sample};
use enkel_source::{Diagnostic, Source};
use enkel_vm::{Console, Engine, Limits, Outcome, Vm};

/// No sample takes more steps.
const MOST_STEPS: u64 = 20_000;

/// The keywords and signs that chapters 1 to 7 bring.
const NEW_TOKENS: [&str; 7] = [
    "print emit begin end ; .",
    "+ - * / % ( ) and or xor",
    "const var is = ,",
    "if then else # < <= > >=",
    "while do",
    "array :",
    "procedure call return [ ]",
];

/// `usual` seeds, unless `ENKEL_RANDOM_PROGRAMS` gives a count.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let count = std::env::var("ENKEL_RANDOM_PROGRAMS").ok();
    0..count.map_or(usual, |count| count.parse().expect("ENKEL_RANDOM_PROGRAMS is a number"))
}

fn source(text: &str) -> Source {
    Source::new("sample.e0", text)
}

pub fn compiled(text: &str) -> Option<Program> {
    compile(&source(text), &Options::default()).program
}

/// The errors, less the one that `--strict` has for `getc` in the chapters that allow it.
pub fn errors(chapter: u8, text: &str, strict: bool) -> Vec<Diagnostic> {
    let mut options = Options::default();
    options.strict = strict;
    let mut diagnostics = compile(&source(text), &options).diagnostics;
    let is_getc = |it: &Diagnostic| it.code == "E0311" && &text[it.span.unwrap().range()] == "getc";
    diagnostics.retain(|it| it.is_error() && !(chapter >= 10 && is_getc(it)));
    diagnostics
}

/// What a program does, unless it goes on for too long.
pub fn behaviour(program: Program, input: &[u8]) -> Option<Behaviour> {
    let mut output = Vec::new();
    let mut vm = Vm::new(program, Limits::default()).with_engine(Engine::Plain);
    let status =
        match enkel_vm::run(&mut vm, &mut Console::new(input, &mut output), Some(MOST_STEPS)) {
            Outcome::Finished => 0,
            Outcome::Fault(_) => 3,
            _ => return None,
        };
    Some(Behaviour { output, status })
}

/// The same program, with its arrays at other addresses and apart from each other.
fn with_arrays_moved(analysis: &Analysis) -> String {
    let arrays = analysis.symbols().iter().filter(|symbol| symbol.kind == SymbolKind::Array);
    let starts: BTreeSet<_> = arrays.map(|array| array.definition.unwrap().start).collect();
    let mut text = analysis.source().text().to_owned();
    for start in starts.into_iter().rev() {
        text.insert_str(start as usize, &format!("padding{start}:37,"));
    }
    text
}

/// Checks all that can be asked of a sample, with the compiler and the interpreter as judges.
pub fn assert_proper(chapter: u8, Sample { text, input, refused_on }: &Sample) {
    let context = format!("in chapter {chapter}:\n{text}");
    let analysis = Analysis::new(&source(text));
    let known: Vec<&str> =
        NEW_TOKENS.iter().take(chapter.into()).flat_map(|it| it.split(' ')).collect();
    for token in analysis.tokens() {
        let word = &text[token.span.range()];
        let is_known = match token.class {
            TokenClass::Keyword | TokenClass::Sign => known.contains(&word),
            TokenClass::Name => chapter >= if word == "rval" { 7 } else { 3 },
            _ => true,
        };
        assert!(is_known, "`{word}` {context}");
    }
    assert!(text.is_ascii() && (chapter >= 10 || input.is_empty()), "{context}");

    if let Some(lines) = refused_on {
        for strict in [false, true] {
            let error = errors(chapter, text, strict).into_iter().next().expect(&context);
            let line = analysis.source().line_of(error.span.unwrap().start);
            assert!(lines.contains(&line), "line {line} is not in {lines:?} {context}");
        }
        return;
    }
    assert_eq!(errors(chapter, text, true), [], "{context}");
    let run = |text: &str| behaviour(compiled(text).expect(&context), input).expect(&context);
    let expected = run(text);
    assert_eq!(expected.status, 0, "{context}");
    assert_eq!(run(&with_arrays_moved(&analysis)), expected, "{context}");
}

#[test]
fn samples_keep_the_rules() {
    for chapter in 1..=11 {
        seeds(200).for_each(|seed| assert_proper(chapter, &sample(chapter, seed)));
    }
}

#[test]
fn the_evaluator_agrees_with_the_interpreter() {
    for chapter in 1..=11 {
        for seed in seeds(100) {
            let RandomProgram { text, input, expected, .. } =
                RandomProgram::new(seed, &Settings::of_chapter(chapter));
            assert_eq!(behaviour(compiled(&text).expect(&text), &input), Some(expected), "{text}");
        }
    }
}

/// Whether a procedure is nested, and whether a top-level procedure hides a global.
fn nests_and_hides(text: &str) -> (bool, bool) {
    // The generator's own layout indents a procedure's lines.
    let declared = |indent: &str| -> BTreeSet<&str> {
        let lines = text.lines().filter_map(|line| line.strip_prefix(indent)?.split_once(' '));
        let lists = lines.filter(|(keyword, _)| ["const", "array", "var"].contains(keyword));
        let items = lists.flat_map(|(_, list)| list.split(", "));
        items.filter_map(|item| item.split([' ', ':', ';']).next()).collect()
    };
    (text.contains("  procedure "), !declared("").is_disjoint(&declared("  ")))
}

#[test]
fn nesting_and_hiding_come_with_chapter_8() {
    let found = |chapter| {
        let texts =
            (0..100).map(|seed| RandomProgram::new(seed, &Settings::of_chapter(chapter)).text);
        let (nests, hides): (Vec<_>, Vec<_>) = texts.map(|text| nests_and_hides(&text)).unzip();
        [nests, hides].map(|found| found.into_iter().filter(|&it| it).count())
    };
    assert_eq!(found(7), [0, 0]);
    assert!(found(8).iter().all(|&count| count >= 30), "{:?}", found(8));
}

#[test]
fn a_fifth_are_wrong_and_in_chapter_9_most() {
    let wrong =
        |chapter| (0..100).filter(|&seed| sample(chapter, seed).refused_on.is_some()).count();
    assert!((10..=30).contains(&wrong(3)) && (70..=90).contains(&wrong(9)));
}

#[test]
fn mistakes_are_of_every_kind() {
    let first_error = |seed| errors(9, &sample(9, seed).text, false).into_iter().next();
    let codes: BTreeSet<_> = (0..300).filter_map(first_error).map(|error| error.code).collect();
    insta::assert_snapshot!(Vec::from_iter(codes).join(" "), @"E0101 E0102 E0107 E0110 E0112 E0113 E0114 E0115 E0117 E0118 E0120 E0121 E0122 E0201 E0202 E0203 E0204 E0205 E0206 E0207");
}

/// A teacher's seed must give a student the same programs, whatever computers they have.
#[test]
fn a_seed_gives_the_same_programs_everywhere() {
    let samples = (1..=11).flat_map(|chapter| (0..10).map(move |seed| sample(chapter, seed)));
    let bytes = samples.flat_map(|sample| [sample.text.into_bytes(), sample.input].concat());
    let checksum = bytes.fold(0_u32, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    insta::assert_snapshot!(checksum, @"3758503203");
}
