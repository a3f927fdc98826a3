//! A program compiled for another machine does there what it does on enkel0's own.

use std::fs;

use enkel_bytecode::{Opcode, OperandKind, Program, assemble};
use enkel_compiler::{Target, translate};
use enkel_machines::Guest;
use enkel_source::Source;
use enkel_vm::{Console, Engine, Limits, Outcome, Vm};

use crate::support::random::{RandomProgram, Settings, seeds};
use crate::support::{Behaviour, Folder, compiled, project_files, repository, run_on};

/// Loads `file` into the machine `target`, and runs it to its end.
fn run_file(target: Target, file: &[u8], input: &[u8]) -> Behaviour {
    let load = Guest::named(target.name()).unwrap().load;
    let mut machine = load("test", file, Limits::default()).unwrap();
    let mut output = Vec::new();
    let outcome = enkel_vm::run(machine.as_mut(), &mut Console::new(input, &mut output), None);
    let status = match outcome {
        Outcome::Finished => 0,
        Outcome::Fault(_) => 3,
        other => panic!("{other:?}"),
    };
    Behaviour { output, status }
}

fn run_translated(target: Target, program: &Program, input: &[u8]) -> Behaviour {
    run_file(target, &translate(program, target).unwrap().file, input)
}

/// What becomes of `behaviour` on `target`, by the differences that `docs/targets.md` lists.
fn as_seen_on(target: Target, behaviour: &Behaviour) -> Behaviour {
    let mut output = behaviour.output.clone();
    match target {
        Target::Lscvm => output.iter_mut().for_each(|byte| *byte &= 127),
        Target::Wheel if output.last().is_some_and(|&last| last != b'\n') => output.push(b'\n'),
        _ => {}
    }
    Behaviour { output, status: behaviour.status }
}

/// Checks `program` against the interpreter on each of `targets`, and gives what it did there.
#[track_caller]
fn agrees_on(targets: &[Target], program: &Program, input: &[u8]) -> Behaviour {
    let (expected, _) = run_on(Engine::Interpreter, program, input);
    for &target in targets {
        let text = program.debug().sources[0].text();
        let ran = run_translated(target, program, input);
        assert_eq!(ran, as_seen_on(target, &expected), "on {target:?}:\n{text:.4000}");
    }
    expected
}

/// Checks `text` on every target, with and without the optimiser, and gives its exit status.
#[track_caller]
fn agrees(text: &str) -> i32 {
    agrees_on(Target::ALL, &compiled(text, |options| options.optimise = true), b"");
    agrees_on(Target::ALL, &compiled(text, |_| {}), b"").status
}

#[test]
fn random_programs_agree_on_all_four_machines() {
    let settings = Settings { input: false, any_byte: false, ..Settings::default() };
    for seed in seeds(100) {
        let program = compiled(&RandomProgram::new(seed, &settings).text, |options| {
            options.optimise = seed % 2 == 1;
            options.check_bounds = seed % 3 == 2;
        });
        agrees_on(Target::ALL, &program, b"");
    }
}

#[test]
fn wheels_listing_runs_as_its_image_does() {
    let settings = Settings { input: false, ..Settings::default() };
    for seed in seeds(20) {
        let program = compiled(&RandomProgram::new(seed, &settings).text, |_| {});
        let translation = translate(&program, Target::Wheel).unwrap();
        let listed = run_file(Target::Wheel, translation.listing.as_bytes(), b"");
        assert_eq!(listed, run_file(Target::Wheel, &translation.file, b""), "seed {seed}");
    }
}

/// A program that carries out `statements` with every pair of awkward numbers in `a` and `b`.
fn for_each_pair(statements: &str) -> String {
    let edges = "-2147483647 - 1, -2147483647, -65537, -65536, -7, -1, 0, 1, 2, 31, 65535, \
                 4194305, 1234567891, 2147483647";
    let stores: Vec<_> =
        edges.split(',').enumerate().map(|(index, edge)| format!("E.{index} is {edge};")).collect();
    let (count, stores) = (stores.len(), stores.concat());
    format!(
        "array E:{count}; var i;
         procedure try[a, b]; begin {statements} end;
         begin
           {stores}
           while i < {count} * {count} do begin
             call try[E.(i / {count}), E.(i % {count})]; i is i + 1
           end
         end."
    )
}

#[test]
fn every_operator_wraps_as_on_enkel0() {
    let statements = "print a + b; print a - b; print a * b; print -a;
                      print a and b; print a or b; print a xor b;
                      print a * 4194304; print -4194304 * b; print a * 2147483647;
                      if b # 0 then begin print a / b; print a % b end";
    assert_eq!(agrees(&for_each_pair(statements)), 0);
}

#[test]
fn every_comparison_holds_either_way_round() {
    // `if` jumps when its condition is false, and `do` when it is true.
    let jumps = ["=", "#", "<", "<=", ">", ">="].map(|it| {
        format!(
            "if a {it} b then print 1;
             rval is 0; do begin if rval = 2 then return; rval is rval + 1; print rval end
             while a {it} b"
        )
    });
    jumps.iter().for_each(|jump| assert_eq!(agrees(&for_each_pair(jump)), 0));
}

#[test]
fn the_library_gives_the_same_results() {
    let calls = "abs[a] min[a,b] max[a,b] gcd[a,b] pow[a,b%40] isqrt[a] shl[a,b%40] shr[a,b%40] \
                 seed[a] random[b] write[a] nl[] assert[1]";
    let calls: String = calls.split(' ').map(|call| format!("call {call}; print rval;")).collect();
    assert_eq!(agrees(&for_each_pair(&calls)), 0);

    let arrays = r#"array A:60; var i;
        begin
          while i < 50 do begin call random[1000]; A.i is rval - 500; i is i + 1 end;
          call sort[A, 50]; call search[A, 50, A.20]; print rval;
          call reverse[A, 30]; call copy[A, A + 5, 50]; call fill[A + 2, 3, 7];
          call sum[A, 60]; print rval;
          while i > 0 do begin print A.i; i is i - 1 end;
          call strlen["grün"]; print rval; call strcmp["ab", "b"]; print rval; call puts["end\n"]
        end."#;
    assert_eq!(agrees(arrays), 0);
}

#[test]
fn a_fault_keeps_the_unfinished_line() {
    let faults = [
        "print 1 / zero",
        "print 1 % zero",
        "print 1 % 0",
        "print A.(zero - 1)",
        "A.(zero + 4096) is 1",
        "call assert[zero]",
    ];
    for fault in faults {
        for before in ["print 1", "emit \"so far\""] {
            assert_eq!(agrees(&format!("array A:3; var zero; begin {before}; {fault} end.")), 3);
        }
    }
}

#[test]
fn any_text_survives_the_machines_string_syntax() {
    let texts = [r#"\"Up\" \\n // ; #CODE"#, r"\t\r\0\n\n", "å→😀\u{2028}", "", &"é".repeat(150)];
    for text in texts {
        agrees(&format!(r#"print "{text}"."#));
        agrees(&format!(r#"begin emit "{text}"; call puts["{text}"]; emit '.' end."#));
    }
}

#[test]
fn ewvm_reads_lines_as_bytes() {
    let text = "array line:9;
        begin
          call readint[]; print rval; call readint[]; print rval;
          call readline[line, 9]; call readline[line, 9]; print rval;
          do begin call getc[]; print rval end while rval # '\\n'
        end.";
    let input = " 12\n\n-5 rest\n\naå→😀\n";
    assert_eq!(agrees_on(&[Target::Ewvm], &compiled(text, |_| {}), input.as_bytes()).status, 0);
}

#[test]
fn on_ewvm_a_line_stands_for_the_end_of_input() {
    let text =
        "begin do begin call getc[]; print rval end while rval >= 0; call getc[]; print rval end.";
    let program = compiled(text, |_| {});
    let (expected, _) = run_on(Engine::Interpreter, &program, b"^\n^C\nxD\n^D \n");
    assert_eq!(run_translated(Target::Ewvm, &program, b"^\n^C\nxD\n^D \n^D\nunread\n"), expected);
    assert_eq!(run_translated(Target::Ewvm, &program, b"a").status, 3);
}

#[test]
fn every_example_prints_the_same_or_is_refused() {
    let mut refusals = String::new();
    for expected in project_files(&repository().join("examples"), "out") {
        let Ok(text) = fs::read_to_string(expected.with_extension("e0")) else { continue };
        let input = fs::read_to_string(expected.with_extension("in")).unwrap_or_default() + "^D";
        let behaviour = Behaviour { output: fs::read(&expected).unwrap(), status: 0 };
        let (name, program) = (expected.file_stem().unwrap().display(), compiled(&text, |_| {}));
        for &target in Target::ALL {
            match translate(&program, target) {
                Ok(translation) => {
                    let ran = run_file(target, &translation.file, input.as_bytes());
                    assert_eq!(ran, behaviour, "{name} on {target:?}");
                }
                Err(refusal) => refusals += &format!("{name}: {}\n", refusal.message),
            }
        }
    }
    insta::assert_snapshot!(refusals);
}

#[test]
fn assembly_may_leave_values_on_the_stack_and_compute_with_comparisons() {
    let text = "START: SET 3\nSTORE 1
                AGAIN: SET 9\nLOAD 1\nSET 2\nLT\nLOAD 1\nSET 2\nEQ\nCALL :DOWN\nSUB\nPRINT
                       LOAD 1\nJPNZ :AGAIN\nHALT
                DOWN:  LOAD 1\nLOAD 1\nSET 1\nSUB\nSTORE 1\nRET";
    let program = assemble(&Source::new("test.asm", text)).unwrap();
    assert_eq!(agrees_on(Target::ALL, &program, b"").output, b"0\n-1\n1\n");
}

#[test]
fn a_routine_may_lie_in_pieces() {
    let text = "BACK:  SET 3\nPRINT
                START: CALL :INIT\nJP :CONT
                INIT:  LOAD 1\nSET 1\nADD\nSTORE 1\nRET
                CONT:  LOAD 1\nSET 2\nLT\nJPNZ :BACK\nSET 4\nSET 5\nPRINT";
    let program = assemble(&Source::new("test.asm", text)).unwrap();
    let ran = agrees_on(Target::ALL, &program, b"");
    assert_eq!(ran, Behaviour { output: b"3\n5\n".into(), status: 3 });
}

#[test]
fn any_code_is_refused_or_agrees() {
    let mut translated = 0;
    for seed in seeds(600) {
        let program = random_assembly(seed);
        let mut vm = Vm::new(program.clone(), Limits::default());
        let outcome = enkel_vm::run(&mut vm, &mut Console::new(&b""[..], Vec::new()), Some(500));
        if translate(&program, Target::Lscvm).is_ok() && !matches!(outcome, Outcome::OutOfSteps(_))
        {
            agrees_on(Target::ALL, &program, b"");
            translated += 1;
        }
    }
    assert!(translated > 50, "only {translated} were translated");
}

/// A few lines with small operands, in no sensible order.
fn random_assembly(seed: u64) -> Program {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut opcodes: Vec<_> = Opcode::all().filter(|&opcode| opcode != Opcode::Emit).collect();
    opcodes.extend([Opcode::Set, Opcode::Ld, Opcode::Load, Opcode::Print].repeat(6));
    let (start, mut depth) = (rng.usize(0..2) * rng.usize(0..16), 0);
    let mut text = ".array 4096\n".to_owned();
    for line in 0..16 {
        let opcode = *rng
            .choice(opcodes.iter().filter(|it| it.pops() <= depth).collect::<Vec<_>>())
            .unwrap();
        depth = if opcode.is_jump() { 0 } else { depth - opcode.pops() + opcode.pushes() };
        let operand = match opcode.operand() {
            OperandKind::None => String::new(),
            OperandKind::Address => format!(":L{}", rng.usize(0..16)),
            _ => rng.usize(0..3).to_string(),
        };
        let start = if line == start { "START:\n" } else { "" };
        text += &format!("{start}L{line}: {} {operand}\n", opcode.mnemonic());
    }
    assemble(&Source::new("test.asm", text)).unwrap()
}

#[test]
fn too_long_a_program_is_refused() {
    let code = format!("0,{}8", "20,".repeat(1 << 21));
    insta::assert_snapshot!(Folder::with("a.b", code).transcript(&["enkelc a.b --target wheel"]));
}

#[test]
fn lscvm_warns_of_text_beyond_ascii() {
    let folder = Folder::with("written.e0", "print \"å\".");
    folder.write("stored.e0", "call puts[\"å\"].");
    insta::assert_snapshot!(folder.transcript(&[
        "enkel run written.e0 --target lscvm",
        "enkelc stored.e0 --target lscvm --deny-warnings",
    ]));
}

#[test]
fn deep_and_long_programs_are_translated() {
    let nested = format!("{}a{}", "a * 3 - (".repeat(990), ")".repeat(990));
    let chain = "a + ".repeat(5_000);
    let branches = "if a = 0 then print 0 else ".repeat(2_000);
    let text =
        format!("var a; begin a is 7; print {nested}; print {chain}a; {branches}print 1 end.");
    assert_eq!(agrees_on(Target::ALL, &compiled(&text, |_| {}), b"").status, 0);

    let recursion = "procedure down[n]; if n > 0 then begin call down[n - 1]; return rval + n end;
                     begin call down[100000]; print rval end.";
    assert_eq!(agrees_on(Target::ALL, &compiled(recursion, |_| {}), b"").status, 0);
}

const COUNTDOWN: &str = "\
procedure count[n];
  while n > 0 do begin
    print n;
    n is n - 1
  end;

begin
  call count[3];
  print \"Go\"
end.
";

#[test]
fn each_listing_shows_the_source_lines() {
    let folder = Folder::with("a.e0", COUNTDOWN);
    for target in Target::ALL.iter().map(|target| target.name()) {
        let listing = folder.run(&format!("enkelc a.e0 --target {target} --emit asm")).success();
        insta::assert_snapshot!(format!("listing_for_{target}"), listing);
    }
}

#[test]
fn the_parts_have_the_machines_own_addresses() {
    let text = "array a:3; var x; begin a.1 is 7 % x; x is x and 3 * x; call puts[\"a; b\"] end.";
    let reading = compiled("begin call readint[]; emit \"a; b\" end.", |_| {});
    let cases = Target::ALL.iter().map(|&target| (target, compiled(text, |_| {})));
    for (target, program) in cases.chain([(Target::Ewvm, reading)]) {
        let translation = translate(&program, target).unwrap();
        let load = Guest::named(target.name()).unwrap().load;
        let machine = load("test", &translation.file, Limits::default()).unwrap();
        let addresses: Vec<_> = translation.origins().map(|(address, _)| address).collect();
        if target == Target::Lscvm {
            let code = translation.parts.iter().filter_map(|it| Some((it.address?, &it.text)));
            code.for_each(|(at, text)| {
                assert!(translation.file[at..].starts_with(text.as_bytes()))
            });
        } else {
            assert_eq!(addresses, machine.addresses());
        }
    }
}

#[test]
fn a_fault_points_at_the_source() {
    let text = "var x;\nprocedure f[];\n  print 7 / x;\nbegin\n  print 1;\n  call f[]\nend.";
    let folder = Folder::with("a.e0", text);
    let runs = ["ewvm", "lscvm", "wheel"].map(|it| format!("enkel run a.e0 --target {it}"));
    insta::assert_snapshot!(folder.transcript(&runs.each_ref().map(String::as_str)));
}

#[test]
fn the_file_goes_beside_the_source_and_runs() {
    let folder = Folder::with("a.e0", COUNTDOWN);
    for (target, file) in [("ewvm", "a.vm"), ("lscvm", "a.lsc"), ("wheel", "a.rtf")] {
        folder.run(&format!("enkelc a.e0 --target {target}")).success();
        assert_eq!(folder.run(&format!("enkelvm {file}")).success(), "3\n2\n1\nGo\n");
        let ran = folder.run(&format!("enkel run a.e0 -O --check-bounds --target {target}"));
        assert_eq!(ran.success(), "3\n2\n1\nGo\n");
    }
}

#[test]
fn what_a_target_cannot_do_is_refused() {
    let folder = Folder::with("input.e0", "begin\n  print 1;\n  call readint[]\nend.");
    folder.write("large.e0", "array Small:10, Large:17000000;\nprint Large.0.");
    folder.write("tangled.asm", "START: SET 7\n  JMP :SHOW\nSHOW: PRINT\n  HALT\n");
    insta::assert_snapshot!(folder.transcript(&[
        "enkelc input.e0 --target lscvm",
        "enkelc input.e0 --target wheel",
        "enkelc large.e0 --target lscvm",
        "enkelc large.e0 --target wheel",
        "enkelc tangled.asm --target ewvm",
        "enkelc input.e0 --target abstractvm",
        "enkelc input.e0 --target ewvm --emit cfg",
    ]));
    assert!(!folder.path("input.lsc").exists());
}
