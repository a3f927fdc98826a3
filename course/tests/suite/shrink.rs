//! The shrinker makes small witnesses of failures, which are simulated here.

use std::collections::HashSet;

use enkel_bytecode::{assemble, disassemble};
use enkel_course::random::{Sample, sample};
use enkel_course::shrink::{shrink, token_count};
use enkel_source::Source;

use crate::random::{assert_proper, behaviour, compiled, errors, seeds};

/// Bugs of a code generator: a chapter, some lines of enkel's assembly, and what it writes instead.
const BUGS: [(u8, &str, &str); 18] = [
    (1, "EMIT", "PRINT"),
    (2, "XOR", "OR"),
    (2, "SUB\nPRINT", "ADD\nPRINT"),
    (2, "UMIN\nMOD", "UMIN\nDIV"),
    (3, "STORE 3", "STORE 2"),
    (4, "LQ", "LT"),
    (4, "GT", "SUB\nSET 0\nGT"),
    (5, "JPNZ", "JPZ"),
    (6, "ADD\nRSTORE", "OR\nRSTORE"),
    (6, "ADD\nRLOAD", "XOR\nRLOAD"),
    (7, "LDARG 1", "LDARG 0"),
    (7, "ST 2", "ST 1"),
    (7, "STORE 0\nRET", "STORE 99\nRET"),
    (8, "LD 0\nSTORE", "SET 0\nSTORE"),
    (10, "GETC", "SET 65"),
    (10, "SET 0\nMUL", "SET 1\nMUL"),
    (11, "STORE 1\nLOAD 2", "STORE 99\nLOAD 2"),
    (11, "JPZ", "JPNZ"),
];

/// Whether a right sample does something else once its code has `wrong` for `right`.
fn is_miscompiled(sample: &Sample, right: &str, wrong: &str) -> bool {
    let Some(program) = compiled(&sample.text) else { return false };
    let listing = disassemble(&program);
    let lines = listing.lines().filter_map(|line| line.split('#').next()).map(str::trim);
    let code = lines
        .filter(|line| !line.is_empty() && !line.starts_with('.'))
        .collect::<Vec<_>>()
        .join("\n");
    let buggy = assemble(&Source::new("buggy.asm", code.replace(right, wrong))).unwrap();
    behaviour(buggy, &sample.input) != behaviour(program, &sample.input)
}

/// The witness, and how many candidates it took, each of which is checked.
fn shrunk(chapter: u8, sample: &Sample, fails: impl Fn(&Sample) -> bool) -> (Sample, usize) {
    let mut offered = HashSet::new();
    let witness = shrink(chapter, sample, &mut |batch| {
        assert!((1..=4).contains(&batch.len()));
        for candidate in batch {
            assert_proper(chapter, candidate);
            assert_eq!(candidate.refused_on.is_some(), sample.refused_on.is_some());
            assert!(offered.insert((candidate.text.clone(), candidate.input.clone())));
        }
        batch.iter().position(&fails)
    });
    assert!(fails(&witness), "{}", witness.text);
    (witness, offered.len())
}

/// Shrinks the first `count` samples of a chapter that fail.
fn witnesses(chapter: u8, count: u64, fails: impl Fn(&Sample) -> bool) -> Vec<(Sample, usize)> {
    let count = seeds(count).count();
    let failing = (0..count as u64 * 300).map(|seed| sample(chapter, seed)).filter(&fails);
    let found: Vec<_> = failing.take(count).map(|it| shrunk(chapter, &it, &fails)).collect();
    assert_eq!(found.len(), count, "few samples of chapter {chapter} fail");
    found
}

fn assert_small_and_cheap(witnesses: Vec<(Sample, usize)>) {
    let (mut sizes, mut costs) = (Vec::new(), Vec::new());
    for (witness, cost) in witnesses {
        sizes.push(token_count(&witness.text));
        costs.push(cost);
    }
    sizes.sort_unstable();
    costs.sort_unstable();
    let [size, cost] = [&sizes, &costs].map(|sorted| sorted[sorted.len() / 2]);
    let [largest, dearest] = [&sizes, &costs].map(|sorted| sorted[sorted.len() - 1]);
    println!("{} witnesses: {size} to {largest} tokens, {cost} to {dearest} tries", sizes.len());
    assert!(size <= 25 && largest <= 60, "{sizes:?}");
    assert!(cost <= 150, "{costs:?}");
}

#[test]
fn witnesses_of_wrong_code_are_small() {
    let of_bug =
        |(chapter, right, wrong)| witnesses(chapter, 2, |it| is_miscompiled(it, right, wrong));
    assert_small_and_cheap(BUGS.into_iter().flat_map(of_bug).collect());
}

#[test]
fn witnesses_of_wrong_refusals_are_small() {
    let mut all = witnesses(9, 20, |it| it.refused_on.as_ref().is_some_and(|on| !on.contains(&1)));
    for chapter in [1, 3, 6, 8, 11] {
        all.extend(witnesses(chapter, 4, |it| it.refused_on.is_some()));
    }
    assert_small_and_cheap(all);
}

#[test]
fn witnesses_of_a_faulty_lexer_are_small() {
    let of_piece = |piece| witnesses(7, 2, |it| it.refused_on.is_none() && it.text.contains(piece));
    assert_small_and_cheap(
        ["**/", "\r\n", "iffy", "<=", "\t"].into_iter().flat_map(of_piece).collect(),
    );
}

fn right(text: &str, input: &str) -> Sample {
    Sample { text: text.to_owned(), input: input.into(), refused_on: None }
}

#[test]
fn a_written_program_loses_all_that_the_failure_does_not_need() {
    let text = "const ten = 10; var total; /* sums */
        procedure add[n]; total is total + (n xor 3);
        begin call getc[]; call add[rval]; call add[ten]; print total end.";
    let (witness, _) = shrunk(10, &right(text, "AB"), |it| is_miscompiled(it, "XOR", "OR"));
    assert_eq!(witness, right("print (1 xor 1).\n", ""));
}

#[test]
fn a_comment_stays_if_the_failure_needs_it() {
    let sample = right("begin // one\n print 1; print /* two **/ 22 end.", "");
    let (witness, _) = shrunk(1, &sample, |it| it.text.contains("**/"));
    assert_eq!(witness.text, "print/**/1.\n");
}

#[test]
fn a_wrong_program_keeps_its_mistake_and_gets_new_lines() {
    let text = "var a, b;\nbegin\n  a is 1;\n  b is 2;\n  print a\n  print b;\n  print 3\nend.";
    let sample = Sample { refused_on: Some(5..=6), ..right(text, "") };
    let (witness, _) = shrunk(9, &sample, |_| true);
    assert_eq!(witness.text, "begin\n  print 1 print 1\nend.\n");
    assert_eq!(witness.refused_on, Some(2..=2));
    assert_eq!(errors(9, &witness.text, false).len(), 1);
}

#[test]
fn a_sample_that_never_fails_again_is_given_back() {
    let texts = ["", "/*", "print 'a", "år", "while 0 = 0 do print 1.", &"(".repeat(5_000)];
    for text in texts {
        for refused_on in [None, Some(1..=1)] {
            let sample = Sample { refused_on, ..right(text, "") };
            assert_eq!(shrink(11, &sample, &mut |_| None), sample);
        }
    }
}

#[test]
fn it_gives_up_soon_when_nothing_fails() {
    let mut offered = 0;
    shrink(8, &sample(8, 0), &mut |batch| {
        offered += batch.len();
        None
    });
    assert!((1..160).contains(&offered), "{offered}");
}

#[test]
fn comments_are_not_counted() {
    assert_eq!(token_count("print /* one */ A.1. // two"), 5);
}
