//! Random programs do the same on the tests' own evaluator, and on every engine.

use enkel_vm::Engine;

use crate::support::random::{RandomProgram, Settings, seeds};
use crate::support::{compiled, run_on};

fn check(usual_count: u64, settings: &Settings, check_bounds: bool) {
    for seed in seeds(usual_count) {
        let random = RandomProgram::new(seed, settings);
        let text = &random.text;
        let program = compiled(text, |options| {
            options.strict = settings.strict;
            options.check_bounds = check_bounds;
        });
        let expected = if check_bounds {
            random.expected_with_bounds_checks()
        } else {
            random.expected.clone()
        };
        let interpreted = run_on(Engine::Plain, &program, &random.input);
        assert_eq!(interpreted.0, expected, "seed {seed}:\n{text}");
        for engine in [Engine::Interpreter, Engine::Jit, Engine::Auto] {
            let ran = run_on(engine, &program, &random.input);
            assert_eq!(ran, interpreted, "{engine:?}, seed {seed}:\n{text}");
        }
    }
}

#[test]
fn the_whole_language() {
    check(120, &Settings::default(), false);
}

#[test]
fn with_bounds_checks() {
    check(60, &Settings::default(), true);
}

#[test]
fn the_strict_language() {
    check(30, &Settings::strict(), false);
}

#[test]
fn long_runs() {
    check(8, &Settings::long_running(), false);
}

#[test]
fn some_programs_fault_and_most_do_not() {
    let programs: Vec<_> =
        (0..200).map(|seed| RandomProgram::new(seed, &Settings::default())).collect();
    let faulty = programs.iter().filter(|program| program.expected.status != 0).count();
    assert!((10..60).contains(&faulty), "{faulty} fault");
    assert!(
        programs.iter().any(|program| program.expected != program.expected_with_bounds_checks())
    );
}

#[test]
fn the_settings_are_kept() {
    let settings = Settings { input: false, faults: false, any_byte: false, ..Settings::default() };
    for seed in 0..100 {
        let RandomProgram { text, expected, .. } = RandomProgram::new(seed, &settings);
        assert!(!text.contains("getc") && expected.status == 0, "seed {seed}:\n{text}");
        assert!(expected.output.is_ascii(), "seed {seed}:\n{text}");
    }
}
