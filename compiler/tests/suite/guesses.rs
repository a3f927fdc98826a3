//! The warnings that guess at what was meant: what earns each, and what only looks as if it did.

use enkel_compiler::analysis::Analysis;
use enkel_compiler::{Options, compile};
use enkel_source::{Diagnostic, Format, render};
use insta::assert_snapshot;

use crate::support::{codes, source};

/// The warnings of a program that compiles.
fn warnings(text: &str) -> Vec<Diagnostic> {
    let mut options = Options::default();
    options.guess = true;
    let compilation = compile(&source(text), &options);
    assert!(compilation.program.is_some(), "{text}\n{:?}", compilation.diagnostics);
    compilation.diagnostics
}

/// Each `shown` or `wrong` program gets `code` alone, and no `right` one any warning. Gives the
/// reports on those that are `shown`.
#[track_caller]
fn check(code: &str, shown: &[&str], wrong: &[&str], right: &[&str]) -> String {
    let codes = |text| Vec::from_iter(warnings(text).iter().map(|it| it.code));
    shown.iter().chain(wrong).for_each(|text| assert_eq!(codes(text), [code], "{text}"));
    right.iter().for_each(|text| assert_eq!(codes(text), [""; 0], "{text}"));
    Vec::from_iter(shown.iter().map(|text| render(&warnings(text), Format::Plain, false)))
        .join("\n")
}

#[test]
fn the_library_guesses_only_when_asked() {
    let text = "print 100000 * 100000.";
    assert_eq!(codes(text), [""; 0]);
    assert_eq!(Analysis::new(&source(text)).diagnostics(), []);
    assert_eq!(Analysis::new(&source(text)).with_guesses().diagnostics()[0].code, "W0411");
}

#[test]
fn constants_that_overflow() {
    let reports = check(
        "W0411",
        &["print 100000 * 100000."],
        &[
            "const day = 86400; print day * 365 * 1000 / 7 * 1000.",
            "print 2000000000 + 2000000000.",
            "var x; x is x + (-2000000000 - 2000000000).",
            "array a:2; a.(1024 * 1024 * 1024 * 4) is 1.",
        ],
        &["print 2147483647 + 1.", "print 65536 * 65536.", "print rval * 100000 * 100000."],
    );
    assert_snapshot!(reports);
}

#[test]
fn a_dangling_else() {
    let reports = check(
        "W0412",
        &["if rval > 0 then\n  if rval > 9 then print 1\nelse print 2."],
        &[
            "if rval > 0 then if rval > 9 then print 1 // big\r\nelse print 2.",
            "if rval then\n\twhile rval do\n\t\tif rval then return\nelse if rval then print 2.",
            "if rval then print 0\nelse if rval then\n  if rval then print 1\nelse\n  print 2.",
        ],
        &[
            "if rval then\n  if rval then print 1\n  else print 2.",
            "if rval then\nif rval then print 1\nelse print 2.",
            "if rval then if rval then print 1 else print 2.",
            "if rval then\n  if rval then print 1\n  else print 2\nelse print 3.",
            "if rval then begin\n  if rval then print 1\nend\nelse print 2.",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn endless_loops() {
    let reports = check(
        "W0413",
        &[
            "var i; while i < 3 do print 1.",
            "var i; while i < 3 do begin print i; i is i - 1 end.",
            "var i; while i # 5 do i is i + 2.",
        ],
        &[
            "var i, j; while i < 3 do j is j + 1.",
            "var i; do call write[i] while i < 3.",
            "var i; procedure p[]; print i; while i < 3 do call p[].",
            "procedure p[n]; while n > 0 do call p[n - 1]; call p[3].",
            "array a:3; var i; while a.i = 0 do print i.",
            "array a:3; var i; while i < 3 do a.i is 1.",
            "var n; begin call readint[]; n is rval; while 0 < n do n is n + 1 end.",
        ],
        &[
            "while 1 do print 1.",
            "var debug; while debug do print 1.",
            "var i; do print 1 while i > 0.",
            "var i; while i < 3 do if rval then return.",
            "var i; procedure p[]; i is i + 1; while i < 3 do call p[].",
            "var i; procedure p[]; while i < 3 do call q[]; procedure q[]; i is 3; call p[].",
            "procedure p[]; var i; procedure q[]; i is 3; while i < 3 do call q[]; call p[].",
            "do call getc[] while rval >= 0.",
            "array a:3; while a.0 = 0 do call readline[a, 3].",
            "var i, n; begin n is 9; while i < n do begin i is i - 1; n is n - 2 end end.",
            "var i; while i < 9 do begin i is i + 2; i is i - 1 end.",
            "var i; begin i is 2147483640; while i > 0 do i is i + 1 end.",
            "var i; while i # 6 do i is i + 2.",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn a_loop_whose_step_was_left_outside_gets_one_warning() {
    check(
        "W0409",
        &[],
        &["var i;\nbegin\n  while i < 3 do\n    print i;\n    i is i + 1\nend."],
        &[],
    );
    check("W0406", &[], &["var i; begin while i < 3 do; i is i + 1 end."], &[]);
}

#[test]
fn going_outside_an_array() {
    let program = |statements: &str| {
        format!("array a:3; var i, n; procedure p[]; n is 2; begin call p[]; {statements} end.")
    };
    let wrong = [
        "i is 1; while i < 4 do begin print a.i; i is i + 1 end",
        "i is 0; while i < 3 do begin i is i + 1; print a.i end",
        "i is 0; while 3 > i do begin if a.i > a.(i + 1) then print i; i is i + 1 end",
        "i is 0; while i < n do begin print a.(i - 1); i is i + 1 end",
        "n is 3; i is n; while i > 0 do begin print a.i; i is i - 1 end",
        "n is 3; i is 0; do begin print a.i; i is 1 + i end while i <= n",
        "i is 1; while i <= 4 do begin print a.i; i is i + 2 end",
        "i is 0; while i <= 3 do begin if a.i = 7 then return; i is i + 1 end",
    ];
    let right = [
        "i is 1; while i <= 3 do begin print a.(i - 1); i is i + 1 end",
        "i is 3; while i > 0 do begin i is i - 1; print a.i end",
        "i is 0; while i <= 3 do begin if i < 3 then print a.i; i is i + 1 end",
        "i is 0; while i <= 3 do begin if i = 3 then return; print a.i; i is i + 1 end",
        "i is 0; while i < 99 do begin if a.i = 0 then return; i is i + 1 end",
        "i is 0; while i <= 3 do begin print a.i; i is i + 2 end",
        "i is 3; while i < 3 do begin print a.i; i is i + 1 end",
        "n is 3; call p[]; i is 0; while i <= n do begin print a.i; i is i + 1 end",
        "if i then n is 3; i is 0; while i <= n do begin print a.i; i is i + 1 end",
        "call fill[a, 3, i]",
    ];
    let reports = check(
        "W0414",
        &[
            "array a:3, b:3; var i; while i <= 3 do begin a.i is 1; i is i + 1 end.",
            "array a:9, b:3; call copy[a, b, 9].",
        ],
        &wrong.map(program).each_ref().map(String::as_str),
        &right.map(program).each_ref().map(String::as_str),
    );
    assert_snapshot!(reports);
}

#[test]
fn a_comment_that_was_left_open() {
    let reports = check(
        "W0415",
        &["begin\n  { one\n  print 1;\n  { two }\n  print 2\nend."],
        &[
            "begin /* one\r\nprint 1;\r\n/* two */ print 2 end.",
            "begin print 0; { one */ print 1; { two } print 2 end.",
            "begin\n  /* one * /\n  if rval then\n    /* two */\n    print 2\nend.",
        ],
        &[
            "/* a /* b */ print 1.",
            "/* print 0;\nprint 2; */ print 1.",
            "{ a comment opens\nwith a { and may be long } print 1.",
            "// { one\nprint 1. // { two }",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn bits_that_were_meant_as_a_choice() {
    let reports = check(
        "W0416",
        &["if rval = 1 or 2 then print 1.", "if rval # 'a' and 'b' then print 1."],
        &[
            "const saturday = 6, sunday = 7; if rval = saturday or sunday then print 1.",
            "var found; if rval > 0 and found then print 1.",
            "if 1 or 2 or 3 = rval then print 1.",
        ],
        &[
            "if rval = (1 or 2) then print 1.",
            "const read = 1, write = 2; if rval = read or write then print 1.",
            "if rval and 1 = 1 then print 1.",
            "if 1 or 2 = 3 then print 1.",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn writing_an_address() {
    let reports = check(
        "W0417",
        &["var s; begin s is \"Ada\"; print s end.", "array a:3; begin a.0 is 5; print a end."],
        &[
            "call write[\"Hi\"].",
            "var s, t; begin s is \"Ada\"; t is s; emit (t) end.",
            "procedure greet[name]; print name; call greet[\"Ada\"].",
            "procedure word[]; return \"yes\"; begin call word[]; print rval end.",
            "array names:2; begin names.0 is \"Ada\"; print names.0 end.",
            "array line:9; begin call readline[line, 9]; call write[line] end.",
        ],
        &[
            "array a:3, b:3; print b.",
            "array a:3; begin a.0 is 5; print a.0; print a end.",
            "var s; begin s is \"Ada\"; call puts[s]; emit s.0; print s.1 end.",
            "var s; begin s is \"Ada\"; s is 7; print s end.",
            "array a:2; begin a.0 is \"Ada\"; call fill[a, 2, 0]; print a.0 end.",
            "procedure write[s]; call puts[s]; call write[\"Hi\"].",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn comparing_addresses() {
    let reports = check(
        "W0418",
        &["var s; if s = \"yes\" then print 1.", "array a:3, b:3; if a = b then print 1."],
        &[
            "begin call getc[]; if rval # \"y\" then print 1 end.",
            "array line:9; var s; begin s is \"no\"; if line = s then print 1 end.",
            "procedure same[s, t]; if s = t then print 1; call same[\"a\", \"a\"].",
        ],
        &[
            "array a:3, b:3; var p; begin p is a; if p = a then p is b end.",
            "array a:3, b:3; if a < b then print 1.",
            "var s; begin s is \"yes\"; if s.0 = 'y' then print 1; if s # 0 then print 2 end.",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn what_is_no_address() {
    let reports = check(
        "W0419",
        &["var a; begin a.2 is 3; print a.2 end.", "call puts['a']."],
        &[
            "var name; call readline[name, 40].",
            "var a; procedure clear[p]; p.0 is 0; call clear[a].",
            "call puts[42].",
        ],
        &[
            "array a:3; var p; begin p is a; p.0 is 1 end.",
            "var heap; begin heap is 100; heap.0 is 1 end.",
            "array a:3; var p; procedure q[]; print p.0; begin p is a.0; call q[] end.",
            "array a:3; procedure q[p]; p.0 is 1; procedure r[p]; call q[p]; call r[a].",
            "const base = 8; print base.0 + rval.0.",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn a_result_that_is_lost() {
    let reports = check(
        "W0420",
        &["procedure sq[n]; return n * n;\nbegin call sq[3]; call sq[4]; print rval + rval end."],
        &[
            "var a, b; begin call readint[]; call readint[]; a is rval; b is rval end.",
            "begin call abs[1]; call isqrt[4]; emit \"max: \"; call max[rval, rval] end.",
            "begin call abs[1]; call abs[2]; if rval > rval then print 1 end.",
        ],
        &[
            "begin call abs[3]; print rval * rval end.",
            "begin call abs[3]; call abs[rval]; print rval * rval end.",
            "begin call getc[]; call getc[]; if rval > 0 then print rval end.",
            "begin call nl[]; call readint[]; print rval * rval end.",
            "procedure p[]; begin print 1; return 1 end;
             begin call p[]; call abs[2]; print rval * rval end.",
        ],
    );
    assert_snapshot!(reports);
}

#[test]
fn a_result_on_some_paths() {
    let program = |body: &str| {
        format!("procedure p[a, b]; {body}; begin call getc[]; call p[rval, 2]; print rval end.")
    };
    let wrong = [
        "begin if a > b then return a; if b > a then return b end",
        "if a >= 90 then return 1 else if a >= 80 then return 2",
        "if a then return 1 else call puts[\"none\"]",
        "while a < b do begin if a % 7 = 0 then return a; a is a + 1 end",
    ];
    let right = [
        "if a > b then return a else return b",
        "begin if a > b then return a; if b >= a then return b end",
        "if a = 1 then return 10 else if a = 2 then return 20",
        "begin if a = 0 then return 1; if a > 0 then return 2 end",
        "if a then return 1 else call abs[b]",
        "begin rval is 0; if a then return 1 end",
        "begin if a then return 1; call assert[0] end",
        "while 1 do begin if a > b then return a; a is a + 1 end",
    ];
    let shown = [
        "procedure big[a, b];\n  if a > b then return a;\n\
         begin call big[9, 1]; call big[1, 2]; print rval end.",
        "procedure fact[n];\n  begin\n    if n < 2 then return;\n    call fact[n - 1];\n    \
         return n * rval\n  end;\ncall fact[5].",
    ];
    check(
        "W0421",
        &[],
        &["procedure sum[n]; if n > 0 then begin call sum[n - 1]; return rval + n end;
           begin call sum[3]; print rval; call sum[4]; print rval end."],
        &[
            "procedure p[n]; if n then return n; begin call getc[]; call p[rval] end.",
            "procedure p[n]; if n then return n; begin call p[1]; call p[2]; print rval end.",
            "procedure p[n]; if n then return n; begin rval is 7; call p[0]; print rval end.",
        ],
    );
    let reports = check(
        "W0421",
        &shown,
        &wrong.map(program).each_ref().map(String::as_str),
        &right.map(program).each_ref().map(String::as_str),
    );
    assert_snapshot!(reports);
}
