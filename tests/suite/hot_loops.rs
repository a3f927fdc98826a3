//! Programs with hot loops give the same output, status and message on every engine.
//!
//! `ENKEL_HOT_PROGRAMS=20000` makes a long search of this, and `=5000..6000` tries those seeds.

use std::io;
use std::ops::Range;

use enkel_bytecode::Program;
use enkel_source::{Format, render};
use enkel_vm::{Console, Engine, Limits, Outcome, Vm};

use crate::support::compiled;
use crate::support::hot::HotProgram;

#[derive(Debug, PartialEq)]
struct Ending {
    output: String,
    /// Its code decides the status.
    message: Option<String>,
}

fn machine(program: &Program, hot: &HotProgram, engine: Engine) -> Vm {
    let mut limits = Limits::default();
    limits.stack_cells = hot.stack_cells;
    Vm::new(program.clone(), limits).with_engine(engine).failing_loudly()
}

fn run(mut machine: Vm, max_steps: Option<u64>) -> Ending {
    let mut output = Vec::new();
    let outcome =
        enkel_vm::run(&mut machine, &mut Console::new(io::empty(), &mut output), max_steps);
    let message = match outcome {
        Outcome::Finished => None,
        Outcome::Fault(fault) | Outcome::OutOfSteps(fault) => {
            Some(render(&[*fault], Format::Plain, false))
        }
        other => panic!("{other:?}"),
    };
    Ending { output: String::from_utf8(output).unwrap(), message }
}

fn seeds() -> Range<u64> {
    let seeds = std::env::var("ENKEL_HOT_PROGRAMS").unwrap_or("24".to_owned());
    let (first, end) = seeds.split_once("..").unwrap_or(("0", &seeds));
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn all_engines_agree_with_and_without_optimiser_and_bounds_checks() {
    for seed in seeds() {
        let hot = HotProgram::new(seed);
        for check_bounds in [false, true] {
            let context = format!("seed {seed}, --stack {}:\n{}", hot.stack_cells, hot.text);
            let [plain, optimised] = [false, true].map(|optimise| {
                let program = compiled(&hot.text, |options| {
                    (options.optimise, options.check_bounds) = (optimise, check_bounds);
                });
                let expected = run(machine(&program, &hot, Engine::Interpreter), None);
                // The plain engine is slow, so it gets every third program, with one choice of flags.
                let has_plain = seed % 12 == 6 * u64::from(optimise) + 3 * u64::from(check_bounds);
                let engines = [Engine::Auto, Engine::Jit].into_iter();
                for engine in engines.chain(has_plain.then_some(Engine::Plain)) {
                    let found = run(machine(&program, &hot, engine), None);
                    let flags = format!("-O {optimise}, --check-bounds {check_bounds}");
                    assert_eq!(found, expected, "{engine:?}, {flags}, {context}");
                }
                if seed % 4 == 2 * u64::from(optimise) + u64::from(check_bounds) {
                    let limit = Some(fastrand::Rng::with_seed(seed).u64(..2_000_000));
                    let [expected, found] = [Engine::Interpreter, Engine::Auto]
                        .map(|engine| run(machine(&program, &hot, engine), limit));
                    assert_eq!(found, expected, "--max-steps {limit:?}, -O {optimise}, {context}");
                }
                expected
            });
            // Optimised code may need less stack.
            if !plain.message.as_ref().is_some_and(|message| message.contains("E0604")) {
                assert_eq!(optimised, plain, "-O, --check-bounds {check_bounds}, {context}");
            }
        }
    }
}

#[cfg(feature = "jit")]
#[test]
fn most_programs_get_hot_and_they_reach_each_kind_of_code_and_every_ending() {
    let (mut endings, mut hot_programs) = (std::collections::BTreeSet::new(), 0);
    // Cranelift's names for a vector load, a vector minimum, a search, a gather and a reciprocal.
    let mut unseen = vec!["load.i32x4", "smin", "vany_true", "insertlane", "fdiv"];
    for seed in 0..50 {
        let hot = HotProgram::new(seed);
        let mut machine = machine(&compiled(&hot.text, |_| {}), &hot, Engine::Auto);
        let mut listing = Vec::new();
        let mut console = Console::new(io::empty(), io::sink()).listing_ssa(&mut listing);
        let outcome = enkel_vm::run(&mut machine, &mut console, None);
        drop(console);
        let listing = String::from_utf8(listing).unwrap();
        unseen.retain(|name| !listing.contains(name));
        if !listing.is_empty() {
            hot_programs += 1;
            endings.insert(if let Outcome::Fault(fault) = outcome { fault.code } else { "well" });
        }
    }
    assert!(hot_programs >= 35, "only {hot_programs} got hot");
    assert_eq!(unseen, [""; 0]);
    assert_eq!(Vec::from_iter(endings), ["E0601", "E0602", "E0604", "E0608", "well"]);
}
