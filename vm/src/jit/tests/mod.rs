//! Engine against engine: whatever the JIT does, and whenever, a run ends as the interpreter's does.

mod passes;
mod random;

use std::cell::Cell;

use enkel_bytecode::{Address, Opcode, Program, assemble};
use enkel_source::Source;

use super::branch_profile::BranchProfile;
use super::graph::{Exit, Step};
use super::inline::Inliner;
use super::passes::optimise;
use super::routine::Routine;
use super::summaries::{Reach, Summaries};
use super::whole_program::WholeProgram;
use super::{OnFailure, Policy, finish};
use crate::fault::Fault;
use crate::interpreter::{Failure, Interpreter};
use crate::{Console, Limits};

/// Compiles whatever a sample lands in, so native code takes over in the middle of loops and calls.
const IMPATIENT: Policy = Policy { slice: 137, price: 1 };
const POLICIES: [Policy; 2] = [Policy::AT_ONCE, IMPATIENT];
const MOST_STEPS: u64 = 20_000;

#[derive(Debug, PartialEq)]
struct Ending {
    output: Vec<u8>,
    fault: Option<Fault>,
    halted: bool,
    address: Address,
    callers: Vec<Address>,
}

struct Run {
    ending: Ending,
    /// Without a step limit, only those that the interpreter took.
    steps: u64,
}

fn run(program: &Program, policy: Option<Policy>, max_steps: Option<u64>) -> Run {
    run_within(Limits::default(), program, policy, max_steps)
}

fn run_within(
    limits: Limits,
    program: &Program,
    policy: Option<Policy>,
    max_steps: Option<u64>,
) -> Run {
    let mut interpreter = Interpreter::new(program.clone(), limits);
    let mut output = Vec::new();
    let mut console = Console::new(&b"some input"[..], &mut output);
    let result = match policy {
        Some(policy) => finish(&mut interpreter, &mut console, policy, OnFailure::Panic, max_steps),
        None => interpreter.run_plain(&mut console, max_steps.unwrap_or(u64::MAX)),
    };
    drop(console);
    let fault = result.err().map(|failure| match failure {
        Failure::Fault(fault) => fault,
        Failure::Io(error) => panic!("{error}"),
    });
    let state = &interpreter.state;
    let callers = state.frames().skip(1).map(|frame| frame.address).collect();
    let ending = Ending { output, fault, halted: state.halted, address: state.pc, callers };
    Run { ending, steps: state.steps }
}

/// Gives the steps that the interpreter takes alone, and beside the impatient JIT.
#[track_caller]
fn assert_engines_agree(assembly: &str, max_steps: Option<u64>) -> (u64, u64) {
    let program = assembled(assembly);
    let expected = run(&program, None, max_steps);
    let [_, impatient] = POLICIES.map(|policy| {
        let found = run(&program, Some(policy), max_steps);
        let context = format!("price {}, limit {max_steps:?}:\n{assembly}", policy.price);
        assert_eq!(found.ending, expected.ending, "{context}");
        found.steps
    });
    (expected.steps, impatient)
}

fn assembled(assembly: &str) -> Program {
    assemble(&Source::new("test.asm", assembly)).unwrap()
}

/// `ENKEL_SEEDS=100000` makes a long search of these tests.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("ENKEL_SEEDS").map_or(usual, |seeds| seeds.parse().unwrap())
}

fn ends(assembly: &str) -> bool {
    run(&assembled(assembly), None, Some(MOST_STEPS)).steps < MOST_STEPS
}

#[test]
fn orderly_code_agrees_also_when_native_code_takes_over_midway() {
    let programs = seeds(120).map(random::orderly).filter(|assembly| ends(assembly));
    let steps = programs.map(|assembly| assert_engines_agree(&assembly, None));
    let switched = steps.filter(|&(alone, beside)| 0 < beside && beside < alone).count();
    assert!(switched >= 10, "only {switched} runs switched");
}

#[test]
fn any_valid_code_agrees() {
    for assembly in seeds(120).map(random::unruly) {
        assert_engines_agree(&assembly, Some(MOST_STEPS).filter(|_| !ends(&assembly)));
    }
}

#[test]
fn a_step_limit_stops_both_engines_at_the_same_instruction() {
    for seed in seeds(60) {
        let assembly = random::orderly(seed);
        let steps = run(&assembled(&assembly), None, Some(MOST_STEPS)).steps;
        assert_engines_agree(&assembly, Some(fastrand::Rng::with_seed(seed).u64(..=steps + 1)));
    }
}

#[test]
fn a_small_stack_overflows_at_the_same_instruction() {
    let mut overflows = 0;
    for seed in seeds(150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let assembly = if random.bool() { random::orderly(seed) } else { random::unruly(seed) };
        let limits = Limits { stack_cells: random.usize(10..90), ..Limits::default() };
        let max_steps = Some(MOST_STEPS).filter(|_| seed % 4 == 0 || !ends(&assembly));
        let [expected, at_once, impatient] = [None, Some(POLICIES[0]), Some(POLICIES[1])]
            .map(|policy| run_within(limits, &assembled(&assembly), policy, max_steps).ending);
        assert_eq!([&at_once, &impatient], [&expected; 2], "{limits:?}\n{assembly}");
        overflows += usize::from(expected.fault == Some(Fault::StackOverflow));
    }
    assert!(overflows >= 15, "only {overflows} overflowed");
}

thread_local! {
    /// The entry of a routine whose compilation is to panic.
    static SABOTAGED: Cell<Option<Address>> = const { Cell::new(None) };
}

pub(super) fn fail_if_sabotaged(entry: Address) {
    assert_ne!(SABOTAGED.get(), Some(entry), "sabotage");
}

#[test]
fn code_that_the_jit_fails_on_is_interpreted_and_other_code_is_not() {
    let count = "SET 0\nST 0\nNAME_top: LD 0\nSET 1\nADD\nST 0\nLD 0\nSET 1000\nLT\nJPNZ NAME_top";
    let [first, second] = ["a", "b"].map(|name| count.replace("NAME", name));
    let program = assembled(&format!(
        "bad: SET 7\nPRINT\nRET\nfirst: {first}\nCALL bad\nRET\nsecond: {second}\nLD 0\nPRINT\nRET
         START: CALL first\nCALL second\nHALT"
    ));
    let attempt = |on_failure| {
        let mut interpreter = Interpreter::new(program.clone(), Limits::default());
        let mut output = Vec::new();
        let mut console = Console::new(std::io::empty(), &mut output);
        finish(&mut interpreter, &mut console, Policy::AT_ONCE, on_failure, None).unwrap();
        drop(console);
        (output, interpreter.state.steps)
    };
    // That is `first`, which a native `CALL first` needs.
    SABOTAGED.set(Some(4));
    let (output, interpreted) = attempt(OnFailure::Interpret);
    assert_eq!(output, b"7\n1000\n");
    assert!((1..50).contains(&interpreted), "{interpreted} steps were interpreted");
    assert!(std::panic::catch_unwind(|| attempt(OnFailure::Panic)).is_err());
}

#[test]
fn superinstructions_agree_with_single_steps() {
    for assembly in seeds(200).map(random::unruly) {
        let [mut fast, mut plain] =
            [(); 2].map(|()| Interpreter::new(assembled(&assembly), Limits::default()));
        let [mut first, mut second] = [(); 2].map(|()| Console::new(&b"input"[..], Vec::new()));
        let fails = fast.run(&mut first, 3_000).is_err();
        assert_eq!(plain.run_plain(&mut second, 3_000).is_err(), fails, "{assembly}");
        let visible = |Interpreter { state, program, .. }: &Interpreter| {
            let variables = (program.memory().globals + program.memory().arguments) as usize;
            let stack = &state.cells[state.stack_base..state.registers.sp];
            (state.pc, state.steps, [&state.cells[..variables], stack, &state.arrays].concat())
        };
        assert_eq!(visible(&fast), visible(&plain), "{assembly}");
    }
}

#[test]
fn the_random_programs_reach_every_optimisation() {
    let mut reached = std::collections::BTreeSet::new();
    for seed in 0..60 {
        let interpreter = Interpreter::new(assembled(&random::orderly(seed)), Limits::default());
        let program = &interpreter.program;
        let whole = WholeProgram::of(program);
        let mut summaries = Summaries::new(&whole);
        let main = Routine::of_procedure(program, &whole.graph, program.start()).unwrap();
        let Reach::Procedures(procedures) = summaries.reach(program, &main, usize::MAX) else {
            panic!("seed {seed} cannot be compiled");
        };
        summaries.admit(program, &procedures);
        assert!(whole.arguments_in_registers());
        for entry in procedures {
            let (profile, mut sites) = (BranchProfile::default(), Vec::new());
            let inliner = Inliner::new(&interpreter, &summaries, &profile, &mut sites, false);
            let mut graph = inliner.build(summaries.routine(entry), Some(entry));
            optimise(&mut graph, &summaries, |_| None);
            let nodes = || graph.order().into_iter().map(|node| &graph.nodes[node]);
            let steps = || nodes().flat_map(|node| &node.steps);
            let found = [
                ("if-conversion", steps().any(|&step| step == Step::Select)),
                ("fetch", steps().any(|step| matches!(step, Step::Fetch(_)))),
                (
                    "unchecked access",
                    steps().any(|step| matches!(step, Step::Unchecked(Opcode::Rload, _))),
                ),
                (
                    "unchecked division",
                    steps().any(|step| matches!(step, Step::Unchecked(Opcode::Mod, _))),
                ),
                ("write-back", steps().any(|step| matches!(step, Step::WriteBack(_)))),
                ("inlining", sites.iter().any(|site| site.frame > 0)),
                ("native call", nodes().any(|node| matches!(node.exit, Exit::Call { .. }))),
                ("tail call", steps().any(|step| matches!(step, Step::Repeat(..)))),
            ];
            reached.extend(found.into_iter().filter_map(|(name, found)| found.then_some(name)));
        }
    }
    assert_eq!(
        Vec::from_iter(reached),
        [
            "fetch",
            "if-conversion",
            "inlining",
            "native call",
            "tail call",
            "unchecked access",
            "unchecked division",
            "write-back"
        ]
    );
}

#[test]
fn dividing_by_a_constant_is_exact() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = [i32::MIN, i32::MIN + 1, -65_536, -7, -2, -1, 1, 2, 3, 7, 10, 1 << 30, i32::MAX];
    let drawn: Vec<i32> = (0..40).map(|_| random.i32(..) >> random.u32(..31) | 1).collect();
    for divisor in edges.into_iter().chain(drawn).chain([4, 256, 641, 1_000_000_007]) {
        let multiples = [1, -1, i32::MAX / divisor].map(|times| divisor.wrapping_mul(times));
        let near =
            multiples.into_iter().flat_map(|near| [-1, 0, 1].map(|by| near.wrapping_add(by)));
        let mut assembly = "START:\n".to_owned();
        for dividend in edges.into_iter().chain(near).chain([0]) {
            assembly += &format!("SET {dividend}\nSTARG 0\nCALL divide\n");
        }
        assembly += "HALT\ndivide: LDARG 0\nST 0\n";
        for opcode in [Opcode::Div, Opcode::Mod] {
            let result = format!("LD 0\nSET {divisor}\n{}\n", opcode.mnemonic());
            assembly += &format!("{result}PRINT\n{result}SET 0\nEQ\nPRINT\n");
        }
        assert_engines_agree(&(assembly + "RET\n"), None);
    }
}
