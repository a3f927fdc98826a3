//! No file makes a loader or a run panic, and a run is the same whatever its pauses.

use std::io;

use enkel_machines::Loaded;
use enkel_source::{Format, render};
use enkel_vm::{Console, Machine, Stop, locate};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::string::string_regex;
use proptest::test_runner::RngSeed;

use crate::{load, state, wheel};

const EXTENSIONS: [&str; 5] = ["vm", "avm", "lsc", "wvm", "rtf"];
const STEPS: u64 = 300;

/// All that can be seen of a run of [`STEPS`], taken `stride` at a time.
fn observe(machine: &mut dyn Machine, stride: u64) -> String {
    let mut output = Vec::new();
    let mut console = Console::new(&b"12\n\xff\n"[..], &mut output);
    let mut stop = Stop::Paused;
    for _ in 0..STEPS / stride {
        stop = machine.advance(&mut console, stride);
    }
    drop(console);
    let ending = match stop {
        Stop::Fault(fault) => render(&[locate(machine, *fault)], Format::Plain, false),
        stop => format!("{stop:?}"),
    };
    let (steps, address, stack) = (machine.steps(), machine.address(), machine.stack(3));
    format!("{output:?}\n{ending}\nstep {steps} at {address}: {stack:?}\n{}", state(machine, 50))
}

/// Single steps take no superinstructions, and go on after a fault, which must have changed nothing.
fn runs_alike_in_any_strides(load: impl Fn() -> Loaded) {
    match load() {
        Ok(mut machine) => {
            let expected = observe(machine.as_mut(), 1);
            for stride in [5, STEPS] {
                assert_eq!(observe(load().unwrap().as_mut(), stride), expected);
            }
        }
        Err(refusal) => assert!(render(&refusal, Format::Rich, false).contains("[E")),
    }
}

/// Lines that each match `pattern`.
fn lines(pattern: &str) -> impl Strategy<Value = Vec<String>> + use<> {
    vec(string_regex(pattern).unwrap(), 1..25)
}

/// Mostly statements on integers, since a fault ends the run.
fn ewvm() -> impl Strategy<Value = String> {
    let push = "(pushi (-?[0-3]|[1-3]|-?214748364[78])|push[gl] [0-4]|push[gl] [0-4]|pushl -[12])";
    let operator = "(add|sub|mul|div|mod|f?(inf|sup)(eq)?|equal|and|or|fadd|fdiv)";
    let value = format!(
        "{push}( {push}( {push} {operator})? {operator}( not| itof| pushi 1 div| check -2,2)?)?"
    );
    let address = "((pushg 5|pushgp|pushfp|pushsp)( pushi -?1 padd)?|pushi 1 pushgp swap padd)";
    let usual = format!(
        "{value}( store[gl] [0-4]| jz l[0-9]| writef| dup 1 swap pop 1)?\
        |{address} ({push} loadn|{push} {value} storen|load 1|{value} store 1)\
        |jump l[0-9]|pusha l[0-9] call|pushn 5"
    );
    let odd = "pushf (0[.]5|1e308|-0)|pushs \"1?\"|(pushg|storeg|dup|copy|pop|alloc|pushst) -?[0-9]\
        |(dup|copy|pop|alloc)n|return|start|free|popst|concat|stri|atoi|ftoi|charat|read|writechr";
    lines(&format!("{usual}|{usual}|{usual}|{odd}")).prop_map(|mut lines| {
        for label in 0..10 {
            lines.insert(label * 7 % lines.len(), format!("l{label}:"));
        }
        format!("pushi 1 pushi 2 pushi 3 pushn 2 alloc 4 start pushn 5\n{}", lines.join("\n"))
    })
}

fn abstractvm() -> impl Strategy<Value = String> {
    let value = r"(int(8|16|32)\(-?[0-9]{1,2}\)|(float|double)\(-?[0-9]{1,30}\.[0-9]\))";
    let others = r"pop|dump|add|sub|mul|div|mod|print|exit|dup|swap|(load|store) int8\([01]\)";
    lines(&format!("push {value}|push {value}|({others})"))
        .prop_map(|lines| "push int8(3)\n".repeat(4) + &lines.join("\n"))
}

fn lscvm() -> impl Strategy<Value = String> {
    let number = "[a-j]( ?[a-j]([a-j][AM])?[ASMVJ]){0,2}";
    lines(&format!("{number}[ASMVJEKGZCI]?|[a-d][FHE]|a{number}S[GZ]|[A-Z\n]"))
        .prop_map(|lines| format!("bcdefg{}", lines.concat()))
}

/// Modules 0 and 1 have only procedures here that need neither time nor chance.
fn wheel() -> impl Strategy<Value = String> {
    let cell = r"(\[2[0-2]\]|\[stack \+ [0-2]\]|\[ptr \+ (0|1|4|20)\]|ptr|return|\[[0-8]\])";
    let value = format!(r"({cell}|[0-3]|2[01]|(-1|0\.5|NaN|1e99|5000))");
    let flag = r"flags\.(eq|neq|l|le|g|ge)";
    lines(&format!(
        "(set|add|sub|mul|div|and|or) {cell}, {value}|set {cell}, {value}/(add|sub) {cell}, {value}\
        |set ptr, {value}/(add|sub|mul|div) ptr, {value}|set src, 20/mod 11, 0/set {cell}, return\
        |cmp {value}, {value}(/jmpc {flag}, 1?[0-9]|/setf {cell}, {flag})?|jump 1?[0-9]\
        |(call 1?[0-9], [2-4]|ret {value}|copy [0-3]|(sets|adds) [01], [01]|jmpc {cell}, {value})\
        |(set src, 20/)?mod (0, [0-4]|1, (1?[0-4]|1[5-8])|10, 1?[0-9]|11, [0-5])"
    ))
    .prop_map(|lines| wheel::listing(&["%n %s", "é"], &lines.join("/")))
}

/// A valid program, with its extension.
fn program() -> impl Strategy<Value = (&'static str, String)> {
    prop_oneof![
        3 => (Just("vm"), ewvm()),
        1 => (Just("avm"), abstractvm()),
        3 => (Just("lsc"), lscvm()),
        3 => (Just("wvm"), wheel()),
    ]
}

/// What a damaged file may have gained.
fn damage() -> impl Strategy<Value = Vec<u8>> {
    let text = "[\"\r\n :;,.#0-9eİ😀\u{2028}-]{0,3}|9{20}".prop_map(String::into_bytes);
    prop_oneof![text, vec(any::<u8>(), 0..3)]
}

#[test]
fn memory_runs_out_at_the_same_step_in_any_strides() {
    for (extension, endless) in [
        ("vm", "pushn 1 again: pushg 0 pushi 1 add pushn 8 jump again"),
        ("vm", r#"again: pushs "kept" pushs "dropped" pop 1 pusha again call"#),
        ("lsc", "jjjjMMM aC"),
    ] {
        let [slowly, at_once] = [1, u64::MAX].map(|stride| {
            let mut machine = load(extension, endless).unwrap();
            let mut console = Console::new(io::empty(), io::sink());
            while let Stop::Paused = machine.advance(&mut console, stride) {}
            (machine.steps(), state(machine.as_ref(), 3))
        });
        assert_eq!(slowly, at_once);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_valid_program_runs_alike_in_any_strides((extension, text) in program()) {
        prop_assert!(load(extension, &text).is_ok());
        runs_alike_in_any_strides(|| load(extension, &text));
    }

    #[test]
    fn any_bytes_are_refused_or_run(bytes in vec(any::<u8>(), 0..60), format in any::<Index>()) {
        let extension = format.get(&EXTENSIONS);
        runs_alike_in_any_strides(|| load(extension, &bytes));
    }

    #[test]
    fn a_damaged_program_is_refused_or_run(
        (extension, text) in prop_oneof![4 => program(), 1 => Just(("rtf", wheel::IMAGE.into()))],
        edits in vec((any::<Index>(), 0..3_usize, damage()), 1..4),
    ) {
        let mut bytes = text.into_bytes();
        for (place, length, new) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + length), new);
        }
        runs_alike_in_any_strides(|| load(extension, &bytes));
    }
}
