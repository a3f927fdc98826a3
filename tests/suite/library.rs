//! Every library procedure at its edges, against the same thing done in Rust.

use std::fmt::Display;

use enkel_bytecode::Opcode;
use enkel_vm::{Console, Engine, Limits, Outcome, Vm};

use crate::support::{compiled, output_of, run_on};

#[rustfmt::skip]
const EDGES: [i32; 21] = [
    i32::MIN, -i32::MAX, -65_536, -33, -7, -2, -1, 0, 1, 2, 3, 12, 18, 30, 31, 32, 33, 64,
    46_340 * 46_340 - 1, 46_340 * 46_340, i32::MAX,
];

fn literal(n: i32) -> String {
    if n == i32::MIN { "-2147483647 - 1".to_owned() } else { n.to_string() }
}

fn lines(values: impl IntoIterator<Item = impl Display>) -> String {
    values.into_iter().map(|value| format!("{value}\n")).collect()
}

/// Checks `call`, which may use `a` and `b`, for every pair of edge values.
#[track_caller]
fn agrees(call: &str, model: impl Fn(i32, i32) -> i32) {
    let pairs = || EDGES.iter().flat_map(|&a| EDGES.map(|b| (a, b)));
    let calls: String =
        pairs().map(|(a, b)| format!("call try[{}, {}];", literal(a), literal(b))).collect();
    let text =
        format!("procedure try[a, b]; begin call {call}; print rval end; begin {calls} end.");
    let results: Vec<i32> =
        output_of(&text, "").lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(results.len(), pairs().count());
    for ((a, b), result) in pairs().zip(results) {
        assert_eq!(result, model(a, b), "{call} with a = {a} and b = {b}");
    }
}

/// Statements that read `A`, run `statement` with `rval` at 77, and print `A` and `rval`.
fn around(statement: &str, length: usize) -> String {
    format!(
        "begin
           while i < {length} do begin call readint[]; A.i is rval; i is i + 1 end;
           rval is 77; {statement}; i is 0;
           while i < {length} do begin print A.i; i is i + 1 end; print rval
         end."
    )
}

#[track_caller]
fn turns(statement: &str, before: &[i32], after: &[i32], rval: i32) {
    let text = format!("array A:{}; var i; {}", before.len() + 1, around(statement, before.len()));
    assert_eq!(output_of(&text, lines(before)), lines(after.iter().chain([&rval])), "{statement}");
}

fn fault_of(text: &str, input: &str) -> String {
    let mut vm = Vm::new(compiled(text, |_| {}), Limits::default());
    match enkel_vm::run(&mut vm, &mut Console::new(input.as_bytes(), Vec::new()), None) {
        Outcome::Fault(fault) => fault.message,
        other => panic!("{other:?} for {input:?}"),
    }
}

#[test]
fn abs_min_max_and_isqrt() {
    agrees("abs[a]", |a, _| a.wrapping_abs());
    agrees("min[a, b]", i32::min);
    agrees("max[a, b]", i32::max);
    agrees("isqrt[a]", |a, _| a.max(0).isqrt());
}

#[test]
fn gcd_ignores_signs() {
    fn gcd(a: u32, b: u32) -> u32 {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    agrees("gcd[a, b]", |a, b| gcd(a.unsigned_abs(), b.unsigned_abs()).cast_signed());
}

#[test]
fn pow_wraps() {
    agrees("pow[a, b]", |a, b| {
        if b < 0 && a.unsigned_abs() != 1 { 0 } else { a.wrapping_pow(b.unsigned_abs()) }
    });
}

#[test]
fn shifts_take_any_count() {
    agrees("shl[a, b]", |a, b| a.unbounded_shl(b.max(0).cast_unsigned()));
    agrees("shr[a, b]", |a, b| a.unbounded_shr(b.max(0).cast_unsigned()));
}

fn draws(seeding: &str, limit: i32, count: usize) -> Vec<i32> {
    let text = format!(
        "var i; begin {seeding};
           while i < {count} do begin call random[{limit}]; print rval; i is i + 1 end
         end."
    );
    output_of(&text, "").lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn random_depends_on_the_seed_alone() {
    assert_eq!(draws("", 1000, 20), draws("call random[5]; call seed[0]", 1000, 20));
    assert_ne!(draws("call seed[1]", 1000, 20), draws("call seed[2]", 1000, 20));
    for limit in [1, 0, -5] {
        assert_eq!(draws("", limit, 5), [0; 5]);
    }
}

#[test]
fn random_is_even_in_its_low_bits_and_over_a_large_limit() {
    let mut pairs = [0; 16];
    draws("", 4, 16_000).chunks(2).for_each(|pair| pairs[(pair[0] * 4 + pair[1]) as usize] += 1);
    assert!(pairs.iter().all(|count| (420..580).contains(count)), "{pairs:?}");

    // A plain remainder would put half of these in the lowest third.
    let numbers = draws("", 3 << 29, 3_000);
    assert!(numbers.iter().all(|number| (0..3 << 29).contains(number)));
    assert!((900..1_100).contains(&numbers.iter().filter(|&&number| number < 1 << 29).count()));
}

#[test]
fn fill_reverse_and_sum_keep_to_their_count() {
    turns("call fill[A + 1, 2, -9]", &[1, 2, 3, 4], &[1, -9, -9, 4], 77);
    turns("call reverse[A, 3]", &[1, 2, 3, 4], &[3, 2, 1, 4], 77);
    turns("call reverse[A, 4]", &[1, 2, 3, 4], &[4, 3, 2, 1], 77);
    turns("call sum[A, 2]", &[i32::MAX, 1, 5], &[i32::MAX, 1, 5], i32::MIN);
}

#[test]
fn copy_may_overlap_either_way() {
    turns("call copy[A, A + 1, 3]", &[1, 2, 3, 4, 5], &[1, 1, 2, 3, 5], 77);
    turns("call copy[A + 1, A, 3]", &[1, 2, 3, 4, 5], &[2, 3, 4, 4, 5], 77);
    turns("call copy[A, A, 2]", &[1, 2], &[1, 2], 77);
}

#[test]
fn a_count_below_one_touches_nothing() {
    for count in [0, -1, i32::MIN].map(literal) {
        let calls = [
            ("fill[A, #, 9]", 77),
            ("copy[A, A + 1, #]", 77),
            ("copy[A + 1, A, #]", 77),
            ("reverse[A, #]", 77),
            ("sort[A, #]", 77),
            ("sum[A, #]", 0),
            ("search[A, #, 2]", -1),
        ];
        for (call, rval) in calls {
            turns(&format!("call {}", call.replace('#', &count)), &[2, 1], &[2, 1], rval);
        }
    }
}

/// Sorted, reversed, constant, rising and falling, sawtooth, and random.
fn orders(length: i32) -> [Vec<i32>; 6] {
    let shapes: [&dyn Fn(i32) -> i32; 6] =
        [&|i| i, &|i| -i, &|_| 5, &|i| i.min(length - i), &|i| i % 7, &|i| {
            fastrand::Rng::with_seed(i as u64).i32(..)
        }];
    shapes.map(|shape| (0..length).map(shape).collect())
}

fn sorted(mut values: Vec<i32>) -> Vec<i32> {
    values.sort_unstable();
    values
}

#[test]
fn sort_sorts() {
    let extremes = EDGES.into_iter().rev().collect();
    for values in [1, 2, 16, 17, 18, 300].into_iter().flat_map(orders).chain([extremes]) {
        turns(&format!("call sort[A, {}]", values.len()), &values, &sorted(values.clone()), 77);
    }
}

#[test]
fn sort_stays_n_log_n_when_its_splits_run_out() {
    let file = |name| enkel_stdlib::FILES.iter().find(|file| file.0 == name).unwrap().1;
    let procedures =
        |text: &str| text[text.find("\nprocedure").unwrap()..text.rfind('.').unwrap()].to_owned();
    let private = procedures(file("stdlib/arrays.e0")) + &procedures(file("stdlib/sorting.e0"));
    for call in ["call quickSort[A, 2000, 0]", "call quickSort[A, 2000, 2]", "call sort[A, 2000]"] {
        let text =
            format!("const shortRun = 16; array A:2000; var i; {private} {}", around(call, 2000));
        let program = compiled(&text, |_| {});
        for values in orders(2000) {
            let (input, mut output) = (lines(&values), Vec::new());
            let mut vm = Vm::new(program.clone(), Limits::default());
            // Two million comparisons would take ten times as many steps.
            let steps = Some(4_000_000);
            let outcome =
                enkel_vm::run(&mut vm, &mut Console::new(input.as_bytes(), &mut output), steps);
            assert!(matches!(outcome, Outcome::Finished), "{call}: {outcome:?}");
            assert!(output == (lines(sorted(values)) + "77\n").as_bytes(), "{call}");
        }
    }
}

#[test]
fn search_finds_the_first_match() {
    let values = [i32::MIN, 3, 3, 3, 8, i32::MAX];
    for (value, index) in [(i32::MIN, 0), (3, 1), (8, 4), (i32::MAX, 5), (4, -1), (0, -1)] {
        turns(&format!("call search[A, 6, {}]", literal(value)), &values, &values, index);
    }
    turns("call search[A, 4, 8]", &values, &values, -1);
}

#[test]
fn strings_are_bytes() {
    let words = ["", "a", "ab", "b", "z", "å"];
    for s in words {
        let calls: String =
            words.map(|t| format!("call strcmp[\"{s}\", \"{t}\"]; print rval;")).concat();
        let output = output_of(&format!("begin {calls} call strlen[\"{s}\"]; print rval end."), "");
        assert_eq!(output, lines(words.map(|t| s.cmp(t) as i32)) + &lines([s.len()]));
    }
}

#[test]
fn output_seed_and_assert_leave_rval_alone() {
    let text = r#"begin rval is 77; call write[-2147483647 - 1]; call puts[""]; call puts[" å"];
                  call nl[]; call seed[3]; call assert[-1]; print rval end."#;
    assert_eq!(output_of(text, ""), "-2147483648 å\n77\n");
    assert!(fault_of("call assert[0].", "").contains("assert"));
}

#[test]
fn getc_gives_every_byte_and_then_stays_at_the_end() {
    let text = format!("begin {} end.", "call getc[]; print rval;".repeat(5));
    assert_eq!(output_of(&text, [0, 13, 255]), lines([0, 13, 255, -1, -1]));
}

#[test]
fn readint_takes_the_whole_range_and_leaves_what_follows() {
    let text =
        format!("begin {} call getc[]; print rval end.", "call readint[]; print rval;".repeat(5));
    let output = output_of(&text, " \t\r\n2147483647\n-2147483648 +000000000007 -0-5x");
    assert_eq!(output, lines([i32::MAX, i32::MIN, 7, 0, -5, 'x' as i32]));
}

#[test]
fn readint_tells_no_number_from_too_large_a_number() {
    for input in ["", " \n", "x1", "-", "+ 1", "--1"] {
        let message = fault_of("call readint[].", input);
        assert!(message.starts_with("there is no number to read"), "{message}");
    }
    for input in ["2147483648", "-2147483649", "4294967297", "99999999999999999999"] {
        let message = format!("the number `{input}` in the input does not fit in 32 bits");
        assert_eq!(fault_of("call readint[].", input), message);
    }
}

/// Each line as `readline` gives it, after its length.
fn lines_read(first: &str, size: i32, input: &str) -> String {
    let text = format!(
        "array line:9; do begin {first}; call fill[line, 8, '?']; call readline[line, {}];
         call write[rval]; emit ':'; call puts[line]; emit '|' end while rval >= 0.",
        literal(size)
    );
    output_of(&text, input)
}

#[test]
fn readline_drops_the_line_end() {
    assert_eq!(
        lines_read("", 8, "ab\r\n\n\r\nc\rd\r\r\nlast\r"),
        "2:ab|0:|0:|4:c\rd\r|5:last\r|-1:|"
    );
    assert_eq!(lines_read("if rval = 0 then call readint[]", 8, "12 ab\n"), "3: ab|-1:|");
}

#[test]
fn readline_stays_inside_its_buffer() {
    assert_eq!(lines_read("", 4, "abc\r\nabcdefghijkl\nx\n"), "3:abc|3:abc|1:x|-1:|");
    assert_eq!(lines_read("", 1, "abc\n"), "0:|-1:|");
    for size in [0, i32::MIN] {
        assert_eq!(lines_read("", size, "abc\n"), "0:????????|-1:????????|");
    }
}

/// The heading and the doc comment of each procedure that programs can call.
fn offered() -> Vec<(&'static str, String)> {
    let (mut offered, mut comment) = (Vec::new(), Vec::new());
    for line in enkel_stdlib::FILES.iter().flat_map(|(_, text)| text.lines()) {
        if let Some(words) = line.strip_prefix("/// ") {
            comment.push(words);
        } else if !comment.is_empty() {
            let heading = line.strip_prefix("procedure ").unwrap().trim_end_matches(';');
            offered.push((heading, std::mem::take(&mut comment).join(" ")));
        }
    }
    offered
}

#[test]
fn only_input_and_assert_need_more_than_the_original_machine() {
    let mut needing_more = Vec::new();
    for (heading, _) in offered() {
        let (name, parameters) = heading.split_once('[').unwrap();
        let arguments = vec!["1"; parameters.split(',').filter(|&one| one != "]").count()];
        let program = compiled(&format!("call {name}[{}].", arguments.join(", ")), |_| {});
        assert_eq!(run_on(Engine::Interpreter, &program, b"1").1, None);
        if program.instructions().any(|(_, instruction)| instruction.opcode > Opcode::Xor) {
            needing_more.push(name);
        }
    }
    assert_eq!(needing_more, ["getc", "readint", "readline", "assert"]);
}

#[test]
fn the_library_page_agrees_with_the_doc_comments() {
    let page = include_str!("../../docs/library.md");
    let rows: Vec<_> =
        offered().iter().map(|(heading, doc)| format!("| `{heading}` | {doc} |")).collect();
    for row in &rows {
        assert!(page.contains(row), "docs/library.md lacks this row:\n{row}");
    }
    assert_eq!(page.lines().filter(|line| line.starts_with("| `")).count(), rows.len());
}
