//! The compiler that is written in enkel0.

use std::fs;
use std::sync::LazyLock;

use enkel_bytecode::{Program, assemble};
use enkel_source::Source;
use enkel_vm::Engine;

use crate::support::random::{RandomProgram, Settings, seeds};
use crate::support::{Behaviour, Folder, compiled, output_of, project_files, repository, run_on};

const TEXT: &str = include_str!("../../examples/bootstrap/compiler.e0");

static BUILT_BY_ENKELC: LazyLock<Program> = LazyLock::new(|| compiled(TEXT, |_| {}));

/// The assembly that `compiler` writes, or else its message.
fn translate(compiler: &Program, source: impl AsRef<[u8]>) -> Result<String, String> {
    let (Behaviour { output, status }, _) = run_on(Engine::Auto, compiler, source.as_ref());
    let output = String::from_utf8(output).unwrap();
    if status == 0 { Ok(output) } else { Err(output) }
}

fn assembled(assembly: &str) -> Program {
    assemble(&Source::new("test.asm", assembly)).unwrap()
}

fn behaviour(source: impl AsRef<[u8]>) -> Behaviour {
    let program = assembled(&translate(&BUILT_BY_ENKELC, source).unwrap());
    run_on(Engine::Interpreter, &program, b"").0
}

/// Asserts that `source` passes `--strict`, and prints the same whichever compiler it goes through.
#[track_caller]
fn agrees_with_enkelc(source: impl AsRef<[u8]>) {
    let ran = Folder::with("a.e0", &source).run("enkel run a.e0 --strict");
    assert_eq!(ran.status, 0, "{ran}");
    assert_eq!(behaviour(source), Behaviour { output: ran.stdout.into_bytes(), status: 0 });
}

#[test]
fn it_compiles_itself_to_a_fixed_point() {
    let first = translate(&BUILT_BY_ENKELC, TEXT).unwrap();
    let built_by_itself = assembled(&first);
    assert!(translate(&built_by_itself, TEXT).unwrap() == first);
    let refusal = translate(&built_by_itself, "print x.").unwrap_err();
    assert_eq!(refusal, "error on line 1: `x` is not declared\n");
}

#[test]
fn the_strict_examples_print_what_they_print_under_enkelc() {
    let examples = project_files(&repository().join("examples"), "e0");
    let texts = examples.iter().map(|path| fs::read_to_string(path).unwrap());
    let strict: Vec<_> = texts.filter(|text| text.contains("passes --strict")).collect();
    assert!(strict.len() >= 4);
    strict.iter().for_each(agrees_with_enkelc);
}

#[test]
fn random_strict_programs_do_what_they_should() {
    for seed in seeds(25) {
        let RandomProgram { text, expected, .. } = RandomProgram::new(seed, &Settings::strict());
        assert_eq!(behaviour(&text), expected, "seed {seed}:\n{text}");
    }
}

#[test]
fn it_takes_files_as_editors_save_them() {
    let text = "var år,\u{a0}µ;\r\nbegin // first\r år is 2;\tµ is 3; print (år * µ) end.";
    let marked = format!("\u{feff}{}", text.replace('µ', "𝑥数"));
    agrees_with_enkelc(&marked);
    for text in [text, &marked] {
        agrees_with_enkelc(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        agrees_with_enkelc(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    // In Windows-1252, `é»` looks like the start of a character in UTF-8.
    agrees_with_enkelc(b"var c\x9cur; // \xabcaf\xe9\xbb\nprint c\x9cur.");
    agrees_with_enkelc(text.chars().map(|letter| letter as u8).collect::<Vec<_>>());
}

#[test]
fn names_of_the_library_and_of_the_assembler_are_free() {
    agrees_with_enkelc(
        "var START, L1; procedure START[]; call getc[1, 2]; procedure getc[rval, L1]; return (rval - L1);
         begin call START[]; /**/ /* * / **/ L1 is rval; print L1 end.",
    );
}

#[test]
fn it_takes_long_programs_and_deep_nesting() {
    let chain: String = (0..2_500).map(|n| format!("if x = {n} then print {n} else ")).collect();
    agrees_with_enkelc(format!("var x; begin x is 2499; {chain} print 0 end."));
    agrees_with_enkelc(format!("print {}1{}.", "(".repeat(990), ")".repeat(990)));
}

#[test]
fn it_takes_the_extensions_too() {
    let text = r#"const low = -2, n = 3; array A:n; var s; { a comment }
        procedure p[]; array B = 2; B.(A.0 + 1) is 'x';
        begin s is "å\0b\n"; call p[]; emit A.4; print s.3 * -low; if s.0 then emit "é\t\""; print ""; end."#;
    assert_eq!(behaviour(text).output, output_of(text, "").as_bytes());
}

#[test]
fn it_takes_strings_in_parentheses_and_names_that_start_with_an_underscore() {
    let text = r#"var _, _a; begin _ is 1; _a is 2; print (("a")); emit ("b"); print ("c") * 0 + _;
        print (("d") * 0 + _a) end."#;
    assert_eq!(behaviour(text).output, b"a\nb1\n2\n");
}

#[test]
fn it_reports_the_first_error_with_its_line() {
    let deep = format!("print {}1.", "(".repeat(3_000));
    let wrong = [
        "",
        "print 1",
        "print 1.\nprint 2",
        "print 3.14.",
        "print\n2147483648.",
        "print 1 ? 2.",
        "print 2 × 3.",
        "print\n/* 1\n.",
        "print \"open\n.",
        "print \"\\q\".",
        "print 'ab'.",
        "print (1 +\n).",
        "var a;\r\nbegin\r\n  a is 1\r\n  a is 2\r\nend.",
        "begin\r  print 1;\r  then\rend.",
        "begin\n  print 1\n.",
        "var a;\na = 1.",
        "if 1 < 2\nprint 1.",
        "var a, b,\n  a;\nprint a.",
        "var rval;\nprint 1.",
        "var if;\nprint 1.",
        "const c = 1;\nc is 2.",
        "array A:3;\nA is 2.",
        "array A:0;\nprint 1.",
        "array A:67108864,\n  B:1;\nprint 1.",
        "procedure p[a];\n  var a;\n  print a;\ncall p[1].",
        "procedure p[a]; print a;\nprint a.",
        "procedure p[]; print 1;\nprocedure p[]; print 2;\ncall p[].",
        "procedure p[];\n  procedure q[]; print 1;\n  call q[];\ncall p[].",
        "procedure p[];\n  call q[1];\nprocedure q[a, b]; print $;\ncall p[].",
        "begin\n  call räkna[];\n  print 99999999999\nend.",
        &deep,
    ];
    let report = |source: &str| {
        let message = translate(&BUILT_BY_ENKELC, source).unwrap_err();
        format!("{:?}\n    {message}", source.chars().take(80).collect::<String>())
    };
    insta::assert_snapshot!(wrong.map(report).concat());
}

#[test]
fn a_full_table_is_named() {
    let shrink = |size: &str| {
        let (before, after) = TEXT.split_once(&format!("{size} = ")).unwrap();
        format!("{before}{size} = 100{}", after.trim_start_matches(char::is_numeric))
    };
    let names: String = (0..100).map(|n| format!("v{n}, ")).collect();
    let source = format!("var {names} last; print \"{}\".", "x".repeat(60));
    for (size, what) in [
        ("mostText", "letters in its names"),
        ("mostNames", "names"),
        ("mostTokens", "tokens"),
        ("mostInstructions", "instructions"),
    ] {
        let compiler = compiled(&shrink(size), |options| options.check_bounds = true);
        let message = translate(&compiler, &source).unwrap_err();
        assert!(message.contains(&format!("has more {what} than")), "{message}");
    }
}
