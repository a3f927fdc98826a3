//! `-O` changes nothing that a run shows, and `--show-passes` says what it did change.

use enkel_bytecode::Program;
use enkel_vm::{Console, Engine, Limits, Machine, Vm};

use crate::support::random::{RandomProgram, Settings, seeds};
use crate::support::{Folder, compiled, run_on};

fn steps(program: &Program, input: &[u8]) -> u64 {
    let mut vm = Vm::new(program.clone(), Limits::default()).with_engine(Engine::Interpreter);
    enkel_vm::run(&mut vm, &mut Console::new(input, Vec::new()), None);
    vm.steps()
}

#[test]
fn random_programs_keep_their_output_and_their_faults_in_no_more_steps() {
    let mut total_steps = [0, 0];
    for seed in seeds(150) {
        let RandomProgram { text, input, .. } = RandomProgram::new(seed, &Settings::default());
        let [plain, optimised] = [false, true].map(|optimise| {
            compiled(&text, |options| {
                options.optimise = optimise;
                options.check_bounds = seed % 2 == 0;
            })
        });
        let expected = run_on(Engine::Interpreter, &plain, &input);
        let engine = if seed % 3 == 0 { Engine::Jit } else { Engine::Interpreter };
        assert_eq!(run_on(engine, &optimised, &input), expected, "seed {seed}:\n{text}");

        let [before, after] = [plain, optimised].map(|program| steps(&program, &input));
        assert!(after <= before, "seed {seed}:\n{text}");
        total_steps = [total_steps[0] + before, total_steps[1] + after];
    }
    assert!(total_steps[1] < total_steps[0] * 9 / 10, "{total_steps:?}");
}

#[test]
fn show_passes_tells_each_change_on_standard_error() {
    let text = "\
const verbose = 0, width = 8;
procedure log[n];
  print n;
procedure area[height];
  begin
    if verbose = 1 then
      call log[height];
    return (height * 1 + 2 + 3) * (width - 2)
  end;
begin
  call area[-1];
  print rval
end.
";
    let folder = Folder::with("area.e0", text);
    let ran = folder.run("enkel run area.e0 --show-passes");
    assert_eq!((ran.status, ran.stdout.as_str()), (0, "24\n"));
    insta::assert_snapshot!(ran.stderr);

    let shown = folder.run("enkelc area.e0 -O --show-passes --emit asm");
    assert_eq!(shown.stderr, ran.stderr);
    assert_eq!(shown.stdout, folder.run("enkelc area.e0 -O --emit asm").success());
}

#[test]
fn the_debugger_shows_a_stale_value_only_where_a_store_was_dead() {
    let text = "\
var kept, lost;
begin
  call readint[];
  kept is rval * 2;
  lost is 7;
  print kept * kept
end.
";
    let folder = Folder::with("a.e0", text);
    folder.write("a.in", "21\n");
    let commands = "break 6\ncontinue\nprint kept\nprint lost\n";
    let answers = folder.feed("enkel debug a.e0 -O --batch --input a.in", commands).success();
    assert!(answers.ends_with("kept = 42\nlost = 0\n"), "{answers}");
}
