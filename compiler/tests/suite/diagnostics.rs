//! Every message, as its reader sees it, and the program that its fix makes.

use enkel_compiler::analysis::Analysis;
use enkel_compiler::{Options, compile};
use enkel_source::{Diagnostic, Format, render};
use insta::assert_snapshot;

use crate::support::{codes, mended, source};

fn diagnostics(text: &str, options: &Options) -> Vec<Diagnostic> {
    compile(&source(text), options).diagnostics
}

/// Each program has one mistake. So it gets one message, and any fix leaves no error behind.
fn reports_with(options: &Options, programs: &[&str]) -> String {
    let report = |text: &&str| {
        let found = diagnostics(text, options);
        let mut report = render(&found, Format::Plain, false);
        assert_eq!(found.len(), 1, "{report}");
        if let Some(fixed) = mended(&found[0]) {
            let left = diagnostics(fixed.text(), options);
            assert!(!left.iter().any(Diagnostic::is_error), "{report}{left:?}");
            let label = if found[0].is_fix_sure { "fixed" } else { "maybe" };
            report += &format!("{label}: {}\n", fixed.text().replace('\n', "\n       "));
        }
        report
    };
    programs.iter().map(report).collect::<Vec<_>>().join("\n")
}

fn reports(programs: &[&str]) -> String {
    reports_with(&Options::default(), programs)
}

#[test]
fn literals_and_comments() {
    let reports = reports(&[
        "begin print 1 /* one\nend.",
        "print 3.14.",
        "print 0xff.",
        "print 2147483648.",
        "begin\n  call puts[\"hello];\n  print 1\nend.",
        "print 'hello'.",
        r#"print "C:\data"."#,
        "print “hello”.",
        "print 3 − 1.",
        "begin print 1； print 2 end.",
        "print 1 @.",
        "# it's a greeting\nprint 1.",
        "(* greets *) print 1.",
        "-- greets\nprint 1.",
        "/* a /* b */ c */\nprint 1.",
        "{ a { b } c }\nprint 1.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn missing_words() {
    let reports = reports(&[
        "var a;\nbegin\n  a is 1\n\n  print a\nend.",
        "var a\nprint a.",
        "procedure p[]\n  print 1;\ncall p[].",
        "procedure p[];\n  begin print 1 end\ncall p[].",
        "var a;\nbegin\n  if a then return\n  a is 1\nend.",
        "print 1",
        "begin print 1 end;",
        "print (1 + 2.",
        "begin call max[1, 2; print rval end.",
        "begin print 1 + ; print 2 end.",
        "var a;\nbegin\n  a is\n  a is 2\nend.",
        "var a b; a is b.",
        "var a, ; print a.",
        "var a; a is 2 a.",
        "var a; a 2.",
        "if 1 < 2 print 1.",
        "while 1 < 0 print 1.",
        "var a; begin a < 2 then print a end.",
        "var a; begin a + 1; print a end.",
        "const n; print n.",
        "array A; print A.0.",
        "array A:2; begin A. is 1 end.",
        "begin if 1 then begin print (1",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn begin_and_end() {
    let reports = reports(&[
        "var i;\nbegin\n  while i < 3 do begin\n    print i;\n    i is i + 1;\n  print 0\nend.",
        "var i;\nbegin\n  if i = 0 then begin\n    print i\nend.",
        "procedure p[];\n  begin\n    print 1;\n\nbegin\n  call p[]\nend.",
        "begin print 1.",
        "var i;\nbegin\n  while i < 3 do\n    print i;\n    i is i + 1\n  end;\n  print 0\nend.",
        "var a;\na is 1;\nprint a.",
        "procedure p[];\n  print 1;\n  print 2;\ncall p[].",
        "if 1 then print 1 end.",
        "var x; begin do x is x + 1; print x while x < 3 end.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn loops_that_test_last() {
    let reports = reports(&[
        "var x; begin do begin x is x + 1 end; while x < 3; print x end.",
        "var x; do x is x + 1 until x = 3.",
        "var x; begin do x is x + 1 end.",
        "var x; do while x < 3 begin x is x + 1 end.",
        "var x; begin do x is x + 1 while x < 3 do; print x end.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn the_cause_is_named_for_what_it_is() {
    let reports = reports(&[
        "import math\nprint 1.",
        "#include <stdio.h>\nprint 1.",
        "int twice(int n) { return 2 * n; }\nprint 1.",
        "var a; a is [3, 1].",
        "var x; if ODD(x) then print x.",
        "var a[10], i; print i.",
        "var a: array[0..4] of integer; print a.4.",
        "var n; n is int(input(\"n? \")).",
        "var n; print f\"n is {n}\".",
        "var d; d is True.",
        "array a:3; begin call len[a]; print rval end.",
        "var a;\nbegin\n  a is 17 // 5;\n  print a\nend.",
        "procedure main[];\n  begin print 7 end;",
    ]);
    assert_snapshot!(reports);
    assert_eq!(codes("var\n  a: integer;\n  b: integer;\nprint a + b."), ["E0130"; 2]);
    assert_eq!(codes("int i;\nint j;\nprint i + j."), ["E0126"; 2]);
    assert_eq!(codes("var x;\nx is 1;\nx += 1\nprint x."), ["E0112", "E0120", "E0110"]);
    let text =
        "procedure p[];\nbegin\n  if 1 then\n  begin\n    print 1;\nend;\nbegin\n  call p[]\nend";
    assert_eq!(
        diagnostics(text, &Options::default())[0].message,
        "the `begin` on line 4 has no `end`"
    );
}

#[test]
fn misplaced_and_misspelt_words() {
    let reports = reports(&[
        "var i; whlie i < 3 do i is i + 1.",
        "if 1 thn print 1.",
        "BEGIN PRINT 1 END.",
        "if 1 then then print 1.",
        "var a; begin is a 1 end.",
        "if 1 do print 1.",
        "begin print 1, print 2 end.",
        "const a = 1; b = 2; print a + b.",
        "print (1 + 2)).",
        "if 1 then print 1 else print 2 else print 3.",
        "print 1. print 2.",
        "procedure p[];\n  begin print 1 end.\ncall p[].",
        "var end; begin end is 1; print end end.",
        "call print[1].",
        "begin print 1 @ 2 : 3; print 4 end.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn operators_of_other_languages() {
    let reports = reports(&[
        "var x; x := 1.",
        "var x; x=1.",
        "var x; x <- 1.",
        "var x; begin x++; print x end.",
        "var x; x -= x + 1.",
        "const n := 1; print n.",
        "if 1 is 1 then print 1.",
        "if 1 == 1 then print 1.",
        "if 1 != 2 then print 1.",
        "if 1 <> 2 then print 1.",
        "if 1 && 2 then print 1.",
        "print 7 mod 2.",
        "print 2 ** 8.",
        "var done; while not done do done is 1.",
        "var a, b; if a < b and b < 9 then print 1.",
        "var a, b; if a < b && b < 9 then print 1 else print 2.",
        "var a, b; if (a < b) or (b < 9) then print 1.",
        "var a; while 0 < a and a < 9 do a is 0.",
        "var a; if 0 < a < 9 then print 1.",
        "var a; if(a < 9) then print 1.",
        "var a; a is a < 9.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn calls_and_cells_of_other_languages() {
    let reports = reports(&[
        "procedure f[x]; print x; f(1).",
        "procedure f[x]; print x; f[1].",
        "begin nl; print 1 end.",
        "call abs(1).",
        "call nl.",
        "procedure f(x); print x; call f[1].",
        "var x; begin x is 1 + abs[x]; print x end.",
        "print max(1, 2).",
        "var x; x is call abs[x].",
        "var x; while abs(x) > 0 do x is 0.",
        "array A:9; var i; A[i] is 1.",
        "array A:9; var i; print A[i + 1].",
        "array A:9; print A[1][2].",
        "array A:9; var i; begin A.i+1 is 2; print i end.",
        "array A:9; var i; A.i - 1 is A.i.",
        "array A:9, B:9; var i; begin i is A.B.i; print i end.",
        "array A:9, B:9; print A.B.(1 + 2).",
        "array A:9, B:9; A.B.0 is 1.",
        "array A:9; var i, j; A.i.j is 1.",
        "array A:9; var i; A.[i] is 2.",
        "array A:9; var i; print A.[i + 1].",
        "var x, y; x + 1 is y.",
        "var y;\nbegin\n  5 is y\nend.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn statements_of_other_languages() {
    let reports = reports(&[
        "begin if 1 then print 1; else print 2 end.",
        "if 1 then print 1; else print 2.",
        "var n; for n := 2 to 9 do print n.",
        "var i; begin for (i = 0; i < 9; i++) { print i; } print 0 end.",
        "var i; repeat i is i + 1; print i until i = 3.",
        "while 1 do begin print 1; break end.",
        "if 1 then print 1 elif 2 then print 2.",
        "if 1 then print 1 endif.",
        "writeln(1).",
        "print 1, 2.",
        "var n; begin write n; print n end.",
        "var n; printf(\"%d\", n).",
        "var n; begin read n; print n end.",
        "var n; begin scanf(\"%d\", &n); print n end.",
        "var n; n is input().",
        "var n;\nif n then\n  print 1\nelse:\n  print 2.",
        "var n; if n is not 1 then print n.",
        "begin\n  if 1 then\n    print 1\n  end if;\n  print 2\nend.",
        "begin\n  while 0 do begin\n    print 1\n  end while;\n  print 2\nend.",
        "var i;\nbegin\n  while i < 3 {\n    i is i + 1;\n  }\n  print i\nend.",
        "var i; while i < 3 { if i = 0 { print i; } i is i + 1; }.",
        "procedure p[] { print 1; }\ncall p[].",
        "var n; begin ? n; print n end.",
        "var n; begin n is 2; ! n * n end.",
        "var n; n is read.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn choices_of_other_languages() {
    let reports = reports(&[
        "var n; begin switch (n) { case 1: print 1; break; default: print 0; } print n end.",
        "var n; begin case n of 1: print 1; 2: begin print 2 end end; print n end.",
        "var a, b; a is a < b ? a : b.",
        "var a; print a ? 1 : 2.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn declarations_of_other_languages() {
    let reports = reports(&[
        "var x;\nconst n = 1;\nx is n.",
        "var x;\nvar y;\nx is y.",
        "procedure p[]; print x;\nvar x;\ncall p[].",
        "procedure p[];\n  begin\n    var x;\n    print x\n  end;\ncall p[].",
        "begin\n  call p[]\nend;\nprocedure p[]; print 1;\n.",
        "begin\n  procedure p[];\n    print 1;\n  call p[]\nend.",
        "program hello; print 1.",
        "function f[]; print 1; call f[].",
        "var x, y: integer; x is y.",
        "var x = 1; print x.",
        "begin int x = 1; print x end.",
        "array A[10]; print A.0.",
        "array A = {1, 2, 3}; print A.0.",
        "array A:3 = [1, 2, 3]; print A.0.",
        "procedure main[];\nbegin\n  print 1\nend.",
        "const n = 2, m = n * 2; print m.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn names() {
    let reports = reports(&[
        "var total; begin total is 1; print totl end.",
        "var totl; begin total is 1; print total end.",
        "var total; print Total.",
        "begin\n  n is 1;\n  n is n + n\nend.",
        "var a; a is width.",
        "print A.0.",
        "procedure p[]; var n; n is 1;\nbegin call p[]; print n end.",
        "procedure f[]; return 1; print f.",
        "while true do print 1.",
        "procedure greet[]; print 1; call gret[].",
        "call readInt[].",
        "call sqrt[4].",
        "call launch[].",
        "var x; call x[].",
        "var a,\n  a;\nprint a.",
        "procedure p[]; ;\nprocedure p[n]; ;\ncall p[1].",
        "var rval; print rval.",
        "const n = 1; n is 2.",
        "array A:2; A is 2.",
        "procedure add[a, b]; return a + b;\ncall add[1].",
        "call max[1].",
        "var n; call readint[n].",
        "procedure outer[];\n  procedure inner[]; ;\n  ;\ncall inner[].",
        "var n; procedure p[]; array A:n; ; call p[].",
        "array A:0; .",
        "array A:2000000000; .",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn warnings() {
    let reports = reports(&[
        "var a, b; print a.",
        "var a;\nprint 1.",
        "procedure again[]; call again[]; print 1.",
        "begin return; print 1; print 2 end.",
        "begin if rval then return else return; print 1 end.",
        "begin while 1 do print 1; print 2 end.",
        "const n = 3; array A:n; A.n is 1.",
        "array A:3; print A.(-1).",
        "const none = 0; print 1 % none.",
        "begin if 1 < 2 then; print 1 end.",
        "while rval do.",
        "procedure show[n]; print n;\nbegin call show[1]; print rval + rval end.",
        "begin call nl[]; if rval then print 1 end.",
        "var i; while i < 3 do { i is i + 1 }.",
        "procedure p[]; { print 1 }; call p[].",
        "{ print 1 }.",
        "var i;\nbegin\n  while i < 3 do\n    print i;\n    i is i + 1\nend.",
        "begin\r\tif rval then print 1\r\telse\r\t\tprint 2;\r\t\tprint 3\rend.",
        "print \"sum: \" + 7.",
    ]);
    assert_snapshot!(reports);
}

#[test]
fn what_only_looks_suspicious_gets_no_warning() {
    for text in [
        "const spare = 1; procedure p[unused]; begin end; call p[1].",
        "const debug = 0; begin if debug then return; print 1 end.",
        "begin while rval do return; print 1; return; end.",
        "array A:3; var p; print A.2 + p.9.",
        "procedure a[]; call b[]; procedure b[]; return 1; begin call a[]; print rval end.",
        "procedure p[]; rval is 1; begin call p[]; print rval end.",
        "begin call getc[]; if rval then call nl[]; print rval end.",
        "begin call nl[]; rval is 1; print rval end.",
        "if rval then { the usual case } print 1.",
        "begin\nif rval then\nprint 1;\nprint 2\nend.",
        "begin\n  if rval then\n    print 1;\n\nend.",
        "call puts[\"hello\" + 1].",
    ] {
        assert_eq!(codes(text), [""; 0], "{text}");
    }
}

#[test]
fn strict() {
    let mut options = Options::default();
    options.strict = true;
    let reports = reports_with(
        &options,
        &[
            "{ one } print 1.",
            "begin print 1; end.",
            "procedure p[]; ; call p[].",
            "if rval then print 1.",
            "print 1 + 2.",
            "procedure p[n]; return n; call p[-1].",
            "array A:3; print A.(1 + 1).",
            "rval is 2 * -3.",
            "rval is 2 + -3 * 4.",
            "emit 'A'.",
            "const a = 'A'; emit a.",
            "print \"Hi\".",
            "rval is \"Hi\".",
            "const low = -1; print low.",
            "const n = 3; array A:n; print A.0.",
            "begin call nl[]; call nl[] end.",
            "print (\"Hi\").",
            "procedure p[_n]; print _n; call p[1].",
            "procedure _p[]; print 1; call _p[].",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn separate_mistakes_get_a_message_each() {
    let text = "var a;\nbegin\n  a := 1;\n  print a\n  print b;\n  call abs[1, 2]\nend.";
    assert_eq!(codes(text), ["E0120", "E0110", "E0201", "E0205"]);
    assert_eq!(codes(&text.replace('\n', " ")), codes(text));
    assert_eq!(codes("if (rval == 1) { print 1; }."), ["E0129", "E0121", "E0127"]);
    assert_eq!(codes("begin print 1 print 2 print 3 end"), ["E0110", "E0110", "E0118"]);
}

#[test]
fn a_file_that_does_not_parse_still_has_its_names() {
    let text =
        "var a;\nprocedure p[n];\n  begin\n    a is n +;\n\nprocedure q[];\n  print a;\ncall q[";
    let analysis = Analysis::new(&source(text));
    let uses = |name| analysis.symbols().iter().find(|it| it.name == name).unwrap().uses.len();
    assert_eq!(["a", "n", "p", "q"].map(uses), [2, 1, 0, 1]);
}
