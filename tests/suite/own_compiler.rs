//! A student's own compiler: its files, its command, and its source in our reports.

use insta::assert_snapshot;

use crate::support::Folder;

#[test]
fn a_program_is_known_by_its_content() {
    let programs = [
        "pushi 7\nwritei\nwriteln\n",
        "START:\nPUSHI 7\nWRITEI WRITELN\n",
        "push int8(7)\ndump\nexit\n",
        "hI cfMP\n",
        "set [9], 7\nset src, 9\nmod 0, 1\n",
    ];
    for program in programs {
        for name in ["out.txt", "prog.ewvm", "ex1.out", "code"] {
            let folder = Folder::with(name, program);
            assert_eq!(folder.run(&format!("enkel run {name}")).success(), "7\n", "{program}");
            assert_eq!(folder.run(&format!("enkelvm {name}")).success(), "7\n", "{program}");
        }
        assert_eq!(Folder::new().feed("enkel run -", program).success(), "7\n", "{program}");
    }
}

#[test]
fn a_wheel_image_is_known_too() {
    let folder = Folder::with("seven.e0", "print 7.");
    folder.run("enkelc seven.e0 --target wheel -o seven.txt").success();
    assert_eq!(folder.run("enkelvm seven.txt").success(), "7\n");
}

#[test]
fn where_name_and_content_disagree() {
    let folder = Folder::with("ewvm.asm", "pushi 7\nwritei\nwriteln\n");
    folder.write("typo.txt", "pushi 7\nwritie\nwriteln\n");
    folder.write("typo.asm", "START: SET 7\nPRNIT\nHALT\n");
    folder.write("either", "add\nsub\n");
    folder.write("neither.txt", "print 1 +.\n");
    let commands = ["ewvm.asm", "typo.txt", "typo.asm", "either", "neither.txt"]
        .map(|name| format!("enkel run {name} --error-format plain"));
    assert_snapshot!(folder.transcript(&commands.each_ref().map(String::as_str)));
}

#[test]
fn cases_are_known_by_their_content_and_show_their_warnings() {
    let folder = Folder::with("long.ewvm", "pushi 5000\nagain: pushi 1 sub dup 1 not jz again\n");
    folder.write("long.out", "");
    assert_snapshot!(folder.run("enkel test .").to_string().replace('\\', "/"));
}

#[test]
fn every_command_takes_a_compiler_for_every_machine() {
    let folder = Folder::with("seven.e0", "print 7.");
    for target in ["enkel", "ewvm", "lscvm", "wheel"] {
        for compiler in ["enkelc {} -o -", "enkelc - --emit asm", "enkelc {} -o {out}"] {
            if target == "lscvm" && compiler.contains("asm") {
                continue;
            }
            let flag = format!("--compiler '{compiler} --target {target}'");
            assert_eq!(folder.run(&format!("enkel run seven.e0 {flag}")).success(), "7\n");
            let session = folder.feed(&format!("enkel debug seven.e0 --batch {flag}"), "continue");
            assert!(session.success().starts_with("7\nThe program has finished."));
        }
    }
}

#[test]
fn a_compiler_that_names_its_output_leaves_the_folder_as_it_was() {
    let folder = Folder::new();
    for number in 0..8 {
        folder.write(&format!("cases/n{number}.e0"), format!("print {number}."));
        folder.write(&format!("cases/n{number}.out"), format!("{number}\n"));
    }
    folder.write("out.vm", "pushs \"stale\" writes");
    folder.write("cases/n1.vm", "pushs \"stale\" writes");
    for flags in [
        "--compiler 'enkelc {} --target ewvm -o out.vm' --compiler-output out.vm",
        "--compiler 'enkelc {} --target ewvm' --compiler-output {stem}.vm",
    ] {
        assert_eq!(
            folder.run(&format!("enkel test cases {flags}")).success(),
            "8 passed, 0 failed\n"
        );
    }
    assert_eq!(folder.read("out.vm"), folder.read("cases/n1.vm"));
    assert_eq!(folder.path("cases").read_dir().unwrap().count(), 17);

    let lazy = "enkel run cases/n1.e0 --compiler 'enkelc {} --emit ast' --compiler-output out.vm";
    folder.run(lazy).fails(1, "wrote no code to `out.vm`\n");
    let astray =
        "enkel run cases/n2.e0 --compiler 'enkelc {} -o x.bin' --compiler-output {stem}.bin";
    folder.run(astray).fails(1, "wrote no code to `n2.bin`, but there is a new `x.bin`");
}

#[cfg(unix)]
#[test]
fn a_refusal_is_told_from_a_crash() {
    let traceback = "echo 'Traceback (most recent call last):\n  File \"c.py\", line 9' >&2";
    let compilers = [
        ("refuses", "echo 'line 1: no' >&2; exit 1".to_owned()),
        ("raises", format!("{traceback}; echo 'SyntaxError: line 1' >&2; exit 1")),
        ("prints", "echo 'Error on line 1'".to_owned()),
        ("recovers", "echo 'Error on line 1' >&2; echo 'pushi 1 pop 1'".to_owned()),
        ("crashes", format!("{traceback}; echo 'KeyError: x' >&2; exit 1")),
        ("mumbles", "echo oops >&2; exit 2".to_owned()),
        ("dies", "echo 'line 1' >&2; kill -KILL $$".to_owned()),
        ("shrugs", "echo hm >&2".to_owned()),
    ];
    let folder = Folder::new();
    for (name, script) in compilers {
        folder.write(&format!("{name}.sh"), script);
        folder.write(&format!("{name}.out"), "");
        folder.write(&format!("{name}.exit"), "1");
    }
    assert_snapshot!(folder.transcript(&[
        "enkel test . --compiler 'sh {}'",
        "enkel test . --compiler 'sh {}' --refusal 'line [0-9]'",
        "enkel run refuses.sh --compiler 'sh {}' --error-format short",
        "enkel run crashes.sh --compiler 'sh {}' --error-format short",
        "enkel run prints.sh --compiler 'sh {}' --error-format short",
        "enkel run shrugs.sh --compiler 'sh {}' --error-format plain",
    ]));
}

#[test]
fn a_compiler_is_limited_in_memory_and_time() {
    let fills = "array a:50000000; var i;
        while 1 = 1 do begin a.i is 1; i is (i + 1024) % 50000000 end.";
    let folder = Folder::with("compiler.e0", fills);
    let run =
        |flag| folder.run(&format!("enkel run compiler.e0 --compiler 'enkel run {{}}' {flag}"));
    run("--compiler-memory 64").fails(1, "used more than 64 MiB of memory (--compiler-memory)");
    run("--compiler-timeout 0.2").fails(1, "took more than 0.2 s (--compiler-timeout)");
}

const PASCAL: &str = "\
var a: array[1..2] of integer; i: integer;
procedure show(n: integer);
  writeln(12 div n);
begin
  for i := 1 to 2 do
    show(a[i])
end.
";

const ON_EWVM: &str = "\
// @file sum.pas
// @var a[1..2] global 0
// @var i global 1
alloc 2 pushi 1 start
pushg 0 pushi 4 store 0 pushg 0 pushi 0 store 1 // @line 1
pushs \"// @line 99\" pop 1
// @proc main
// @line 5
again: pushg 1 pushi 2 infeq jz done
// @line 6
pushg 0 pushg 1 pushi 1 sub loadn pusha p1 call pop 1
// @line 5
pushg 1 pushi 1 add storeg 1 jump again
done: stop
// @line 3
// @proc show
// @var n local -1
p1: pushi 12 pushl -1 div writei writeln return
";

const ON_ENKEL: &str = "\
# @file sum.pas
# @var a[1..2] cell 0
# @var i global 1
# @proc show
# @var n local 0
p1: LDARG 0 # @line 2
ST 0
SET 12 # @line 3
LD 0
DIV
PRINT
RET
# @proc main
START: SET 4 # @line 1
SET 0
RSTORE
again: LOAD 1 # @line 5
SET 1
ADD
STORE 1
LOAD 1 # @line 6
SET 1
SUB
RLOAD
STARG 0
CALL p1
JMP again
";

#[test]
fn annotations_make_reports_and_the_debugger_speak_of_the_source() {
    let commands = "break show if i = 2\ncontinue\nprint a\nprint a[i]\nwatch i\nrc\nunwatch i\n\
        delete show\ncontinue\nwhy n\nwhere\n";
    let mut transcript = String::new();
    for (name, code) in [("sum.vm", ON_EWVM), ("sum.asm", ON_ENKEL)] {
        let folder = Folder::with(name, code);
        folder.write("sum.pas", PASCAL);
        let debug = format!("enkel debug {name} --batch --error-format short");
        transcript += &folder.run(&format!("enkel run {name} --error-format plain")).to_string();
        transcript += &folder.feed(&debug, commands).to_string();
        let observed = folder.run(&format!("enkel run {name} --trace --profile")).stderr;
        assert!(
            observed.contains("%  show\n") && observed.contains("6 | show(a[i])"),
            "{observed}"
        );
    }
    assert_snapshot!(transcript);
}

#[test]
fn lint_and_the_end_of_a_run_go_by_the_source_too() {
    let folder = Folder::with(
        "sum.vm",
        ON_EWVM.replace("call pop 1", "call").replace("pushi 0 store", "pushi 6 store"),
    );
    folder.write("sum.pas", PASCAL);
    let ran = folder
        .feed("enkel debug sum.vm --batch --lint", "watch a\ncontinue 2\nunwatch a\ncontinue");
    ran.fails(0, "this code comes from sum.pas:5: `for i := 1 to 2 do`");
    assert!(ran.stdout.contains("a has changed from [4, unset] to [4, 6] on line 1"), "{ran}");
    assert!(ran.stdout.ends_with("The program has finished.\nstep 60\n"), "{ran}");
}

#[test]
fn a_source_that_is_missing_gets_one_warning() {
    let ran = Folder::with("sum.vm", ON_EWVM).run("enkel run sum.vm --error-format short");
    assert_eq!(ran.stderr.matches("the source file `sum.pas` cannot be read").count(), 1, "{ran}");
    ran.fails(3, "sum.vm:18:");
}
