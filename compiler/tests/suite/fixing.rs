//! `enkel fix`: what it makes of a program prints what its author meant, or it makes nothing.

use std::time::{Duration, Instant};

use enkel_compiler::analysis::Analysis;
use enkel_compiler::{Options, compile, fix};
use enkel_source::{Diagnostic, Format, render};
use insta::assert_snapshot;
use proptest::prelude::*;

use crate::support::{codes, examples, mended, output, source};

fn fixed(text: &str) -> String {
    let fixed = fix(&source(text));
    let errors = render(&fixed.remaining, Format::Plain, false);
    assert!(!fixed.remaining.iter().any(Diagnostic::is_error), "{text}\n{errors}");
    fixed.text
}

/// Each program prints the lines after it, here joined by spaces: once it is fixed, and also once
/// each help in turn is followed.
fn mean(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert!(codes(text).iter().any(|code| code.starts_with('E')), "{text} compiles");
        let new = fixed(text);
        assert_eq!(output(&new), *expected, "{text}\nbecame\n{new}");
        let mut helped = source(text);
        while let Some(error) =
            compile(&helped, &Options::default()).diagnostics.iter().find(|it| it.is_error())
        {
            helped = mended(error).unwrap_or_else(|| panic!("{text}\nhas no help for {error:?}"));
        }
        assert_eq!(output(helped.text()), *expected, "{text}\nwas helped to\n{}", helped.text());
    }
}

#[test]
fn a_result_is_saved_before_other_values_are_written() {
    let new = fixed("x = -3\nprint(x, abs(x))");
    assert_eq!((output(&new).as_str(), codes(&new)), ("-3 3", Vec::new()));
}

#[test]
fn operators_keep_their_precedence() {
    mean(&[
        ("var x; begin x is 2; x *= 3 + 4; x -= 5 - 1; print x end.", "10"),
        ("print -6 & 3.", "2"),
        ("print 1 | 2 + 4 << 1.", "13"),
        ("print -2 ** 2 + 2 ** 3 ** 2.", "508"),
        ("var i; begin print i++ + 10; print ++i end.", "10 2"),
        ("array a:3, b:3; begin b[1] = 2; a[b[1]] += 7; print a[2] end.", "7"),
        ("var a, b; begin a, b = 1, 2; a, b = b, a + b; print a * 10 + b end.", "23"),
        ("var a; begin a = 3; print a > 2 ? 1 : 1 / 0 end.", "1"),
    ]);
}

#[test]
fn division_rounds_as_in_the_language_of_its_author() {
    mean(&[
        ("print(-7 // 2, -7 % 3, 7 % -3, int(-7 / 2))", "-4 2 -2 -3"),
        ("array a:2;\nbegin\n  n = 8\n  n = n // len(a)\n  print n\nend.", "4"),
        ("begin writeln(-7 div 2, ' ', -7 mod 3) end.", "-3 -1"),
        ("int main() { printf(\"%d %d\", -7 / 2, -7 % 3); }", "-3 -1"),
        ("var a;\nbegin\n  a is 17 // 5;\n  print a // a comment\nend.", "3"),
    ]);
}

#[test]
fn conditions_stop_early_and_keep_their_else() {
    mean(&[
        ("var x; if x > 1 and x < 9 then print \"in\" else print \"out\".", "out"),
        ("var x; if x != 0 && 1 / x > 0 then print 1 else print 2.", "2"),
        ("var x; if x == 0 || 1 / x > 0 then print 1.", "1"),
        ("if 1 && 2 then print 1 else print 2.", "1"),
        ("var x; begin x is 5; if 1 < x < 3 then print 1 else print 2 end.", "2"),
        ("var x; if not (x < 1 and x > -1) or x = 3 then print 1 else print 2.", "2"),
        ("int main() { if (0) { if (1) puts(\"a\"); } else puts(\"b\"); }", "b"),
        ("if 0:\n  if 1:\n    print(1)\nelse:\n  print(2)\n", "2"),
        ("if 1 = 1 then if 1 < 2 && 2 < 1 then print 1 else print 2.", "2"),
        ("var n; begin n := 6; case n of 1, 2: print 1; 5..7: print 2 else print 3 end end.", "2"),
    ]);
}

#[test]
fn calls_happen_in_order_and_no_result_is_lost() {
    let bump = "var n; procedure bump[]; begin n is n + 1; return n end;";
    mean(&[
        (&format!("{bump} print bump() * 10 + bump()."), "12"),
        (&format!("{bump} print n + bump() + n."), "2"),
        (&format!("{bump} while bump() < 3 do print n."), "1 2"),
        (&format!("{bump} begin if n > 0 && bump() then print 9; print n end."), "0"),
        (&format!("{bump} begin call bump[]; print rval * 10 + bump() end."), "12"),
        ("def f(n):\n  return 1 if n < 2 else f(n - 1) + f(n - 2)\nprint(f(6))", "13"),
        (
            "var x, y; procedure swap(var a, b: integer); var t; begin t := a; a := b; b := t end;
             begin x := 1; swap(x, y); print x * 10 + y end.",
            "1",
        ),
        (
            "function f(n: integer): integer; begin f := n; if n > 1 then exit; f := 7 end;
             begin writeln(f(1), f(2)) end.",
            "72",
        ),
    ]);
}

#[test]
fn loops_keep_their_bounds() {
    mean(&[
        ("for i in range(3):\n  print(i)\nprint(i)", "0 1 2 2"),
        ("for i in range(6, 0, -3):\n  i = i * 2\n  print(i)", "12 6"),
        ("var i, n; begin n := 2; for i := 1 to n do begin n := 9; print i end end.", "1 2"),
        ("var i; for i := 2 downto 1 do print i.", "2 1"),
        ("var i; begin for (i = 0; i < 9; i++) if (i == 2) break; print i end.", "2"),
        ("for (int i = 0; i < 4; i++) { if (i % 2) continue; print i; }", "0 2"),
        ("var i; repeat i := i + 1; print i until i = 2.", "1 2"),
        ("var a: array[1..2] of integer; begin a[2] := 5; print a[2] end.", "5"),
        ("a = [4, 5]\nfor x in a:\n  print(x)\nprint(a[-1], len(a))", "4 5 5 2"),
    ]);
}

#[test]
fn names_keep_their_scopes() {
    mean(&[
        ("n = 1\ndef f():\n  n = 2\n  return n\nprint(f(), n)", "2 1"),
        ("n = 1\ndef f():\n  global n\n  n = 2\nf()\nprint(n)", "2"),
        ("int main() { int n = 1; { int n = 2; n++; } printf(\"%d\", n); }", "1"),
        (
            "int n = 7; int f() { return n; } int main() { int n = 1; printf(\"%d\", f() + n); }",
            "8",
        ),
        ("program p; var Total: integer; begin TOTAL := 2; writeln(total) end.", "2"),
        ("int f() { int a[2] = {0}; a[1]++; return a[1]; } int main() { f(); print(f()); }", "1"),
    ]);
}

#[test]
fn output_has_the_spaces_and_line_ends_of_its_language() {
    mean(&[
        ("print('a', 1, end='')\nprint(f'{2:3}' + '-' * 2, 1 < 2)", "a 1  2-- True"),
        ("begin write('a', 1); write(2:3); writeln; writeln('it''s') end.", "a1  2 it's"),
        ("System.out.println(1 + 2 + \"=\" + 1 + 2);", "3=12"),
        ("int main() { char c = 'a'; printf(\"%c%d%%\\n\", c + 1, c); }", "b97%"),
        ("begin writeln(\"Hi\") end.", "Hi"),
    ]);
}

#[test]
fn pl0_programs_are_converted_whole() {
    let program = "\
        const Max = 3;
        var print, is, return, rval;
        procedure a; var x;
          procedure inner; begin x := x + 1; ! X end;
          begin x := 10; call INNER end;
        procedure b; var x;
          procedure inner; begin x := -x * 2; if odd x + 1 then ! x end;
          begin x := +5; call inner end;
        procedure write; ! max;
        begin
          print := 1; is := 2; return := 3; rval := 4;
          call a; call b; call write;
          while print # max do print := print + 1; (* to 3 *)
          ! print + is + return + rval; ! -3 / 2
        end.";
    mean(&[(program, "11 -10 3 12 -1"), (&program.to_uppercase(), "11 -10 3 12 -1")]);
    mean(&[("var x; begin x := 1; write x; write(x, x + 1) end.", "1 1 2")]);
    assert_eq!(codes(program), ["E0132"]);
    assert_eq!(
        fixed("VAR x; BEGIN ?x; !x END."),
        "var x; begin call readint[]; x is rval; print x end."
    );
}

#[test]
fn what_could_mean_two_things_is_not_made_to_compile() {
    for text in [
        "print(7 / 2)\nx = 1\n",
        "var x: integer; begin x := 7; writeln(x / 2) end.",
        "var x; begin x := 7; print x ^ 2 end.",
        "var x; begin x := 7\n  print x // 2\nend.",
        "var i;\nbegin\n  while i < 3 do\n    print i;\n    i := i + 1\nend.",
        "var i;\nif i == 0 then\n  if i == 1 then print 1\nelse print 2.",
        "var i;\nbegin\n  while i < 3 { step }\n  print i\nend.",
        "var i; begin call max[1, 2]; i is abs(3); print rval end.",
        "var a, b; begin a := 1; print a, b end.",
        "var i; begin i++; emit i end.",
        "var n; begin call read[n]; n := n + 1; call write[n] end.",
        "var total; begin total := 1; totl := 2; print total end.",
        "const n = 1; begin n := 2; print n end.",
        "var n; procedure p(var a: integer); begin a := 1; print n end; p(n).",
        "int f() { static int n = 0; return ++n; } int main() { f(); printf(\"%d\", f()); }",
        "int main() { long n = 1; printf(\"%d\", n); }",
        "int main() { if (1 & 2 == 0) puts(\"a\"); }",
        "int main() { switch (1) { case 1: puts(\"a\"); case 2: puts(\"b\"); } }",
        "a = [1]\nb = a\na = [2]\nprint(b[0])",
        "s = input()\nprint(s)",
        "s = 'ab'\nif s == 'ab':\n  print(1)",
        "x = 0 or 5\nprint(x)",
        "var a, b; begin a++; if a and b then print 1 end.",
        "var a, b; begin a := 1; if a or b = 0 then print 1 end.",
        "var n; print(\"%d \", n).",
        "print (1 + 2 * 3.",
    ] {
        let fixed = fix(&source(text));
        assert!(fixed.remaining.iter().any(Diagnostic::is_error), "{text}\nbecame\n{}", fixed.text);
        let again = fix(&source(&fixed.text));
        assert!(again.mended.is_empty(), "{text}\nbecame at last\n{}", again.text);
    }
}

const PYTHON: &str = "\
# Counts primes.
def is_prime(n):  # by trial
    for d in range(2, n):
        if n % d == 0:
            return False  # a factor
    return True

count = 0  # so far
for n in range(2, 20):
    # Most are not.
    if not is_prime(n):
        continue
    count += 1
print('primes:', count)
# The end.
";

const C: &str = "\
#include <stdio.h>
int squares[3] = {0, 1}; /* the table */

// Sums it.
int main(void) {
    int sum = 0; // so far
    for (int i = 0; i < 3 && squares[i] >= 0; i++) {
        sum += squares[i]; /* one more */
    }
    printf(\"sum: %d\\n\", /* at last */ sum);
    return 0;
}
";

const PASCAL: &str = "\
program Count; { counts down }
var i: integer; (* the counter *)
begin
  for I := 3 downto 1 do
    write(i, ' '); // on one line
  writeln
end.
";

#[test]
fn comments_layout_and_line_ends_are_kept() {
    let programs = [PYTHON, C, PASCAL];
    assert_snapshot!(programs.map(fixed).join("\n"));
    for (text, line_end) in programs.iter().flat_map(|text| [(text, "\r\n"), (text, "\r")]) {
        assert_eq!(fixed(&text.replace('\n', line_end)), fixed(text).replace('\n', line_end));
    }
}

#[test]
fn a_whole_file_in_another_language_gets_one_message() {
    let message = |text: &str| {
        assert_eq!(codes(text), ["E0132"]);
        render(&compile(&source(text), &Options::default()).diagnostics, Format::Plain, false)
    };
    let unconvertible = "x = 1\nprint(x / 2)\n";
    assert_snapshot!(
        [PYTHON, C, PASCAL, "public class Demo {\n}", unconvertible].map(message).join("\n")
    );
    let help = compile(&source(unconvertible), &Options::default()).diagnostics[0].help.clone();
    assert_eq!(output(help.unwrap().split_once('\n').unwrap().1), "1 4 9");
}

#[test]
fn one_habit_in_a_right_program_is_all_that_changes() {
    let mut restored = 0;
    for example in examples() {
        assert!(fix(&example).mended.is_empty());
        let text = example.text();
        let tokens = Analysis::new(&example).tokens().to_vec();
        let Some(is) = tokens.iter().find(|token| example.slice(token.span) == "is") else {
            continue;
        };
        let mut wrong = text.to_owned();
        wrong.replace_range(is.span.range(), ":=");
        let new = fix(&source(&wrong)).text;
        assert!(new == text || new == wrong, "{new}");
        restored += usize::from(new == text);
    }
    assert!(restored > examples().len() / 2, "{restored}");
}

#[test]
fn thousands_of_mistakes_are_answered_and_mended_in_good_time() {
    let lines = "  x := x + 1\n  if (x > 1 && x < 9) x += 2;\n".repeat(1000);
    for (last, is_mended) in [("print x", true), ("print @", false)] {
        let (text, start) = (format!("var x;\nbegin\n{lines}  {last}\nend."), Instant::now());
        assert!(codes(&text).len() > 1000);
        assert_eq!(!fix(&source(&text)).remaining.iter().any(Diagnostic::is_error), is_mended);
        assert!(start.elapsed() < Duration::from_secs(120), "{last}");
    }
}

/// Pieces of all the languages.
const PIECES: &str = "var x;|int x = 1;|x|x|a[x]|f(x)|def f(x):|procedure f;|if|if x:|if (x)|then|\
    else|else:|while x do|for x in range(3):|for (;;)|repeat|until|do|begin|end|{|}|(|)|;|;|.|,|:=|=|\
    ==|+=|++|&&|//|#|'|'a'|\"é\"|f\"{x}\"|1|[1]|print|print(x)|writeln|break|return|case x of|1:|\
    (* c *)|/* c */|é|\n|\n|\n  |\n    ";

proptest! {
    #![proptest_config(crate::support::seeded())]

    #[test]
    fn any_pieces_give_a_text_with_just_the_errors_that_are_reported(
        pieces in prop::collection::vec(prop::sample::select(PIECES.split('|').collect::<Vec<_>>()), 0..12),
    ) {
        let fixed = fix(&source(&pieces.join(" ")));
        let remaining: Vec<_> = fixed.remaining.iter().map(|it| it.code).collect();
        prop_assert_eq!(codes(&fixed.text), remaining);
    }
}
