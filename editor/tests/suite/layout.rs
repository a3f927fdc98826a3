//! Where the formatter puts lines and spaces.

use insta::assert_snapshot;

use crate::formatted;

#[test]
fn each_statement_gets_a_line_and_each_procedure_stands_apart() {
    assert_snapshot!(formatted(
        "const n=3,low=-1;array a:n;var i;procedure outer[x,y];procedure inner[];return;\
         begin call inner[];return x end;procedure other[];var z;z is 1;\
         begin while i<n do begin a.i is i;i is i+1 end;while i do i is i-1;\
         do i is i+1 while i<n;do begin i is i-1 end while(i)>0;begin emit'x' end end."
    ));
}

#[test]
fn an_else_stands_under_the_if_that_it_belongs_to() {
    assert_snapshot!(formatted(
        "begin if a then begin print 1 end else if b then print 2 else begin print 3 end;
         if a then if b then print 4 else print 5;
         if a then while b do begin print 6 end else print 7 end."
    ));
}

#[test]
fn operators_get_spaces_and_indexes_get_none() {
    assert_eq!(
        formatted("call p [ - a*- b , A . ( i+1 )-A . 0 , -( 1 )xor--2 , \"x  y\" ] ."),
        "call p[-a * -b, A.(i + 1) - A.0, -(1) xor - -2, \"x  y\"].\n"
    );
}

#[test]
fn an_empty_statement_shows_itself() {
    assert_snapshot!(formatted(
        "procedure p[];;begin while a do; if a then else print 1;; begin end; end."
    ));
    assert_eq!(formatted("procedure p[];return;."), "procedure p[];\n  return;\n\n.\n");
}

#[test]
fn the_dialect_is_kept() {
    let text = "{ braces }\narray A = 10, B:5;\nbegin\n  print (007);\nend.\n";
    assert_eq!(formatted(text), text);
}

#[test]
fn blank_lines_shrink_to_one_and_none_stays_within_a_statement() {
    assert_eq!(
        formatted("\n\nvar a;\n \n\t\n\nbegin a is\n\n1;\n\n\nprint a end.\n\n\n"),
        "var a;\n\nbegin\n  a is 1;\n\n  print a\nend.\n"
    );
}

#[test]
fn the_first_line_end_is_used_throughout() {
    for end in ["\n", "\r\n", "\r"] {
        let text = format!("// a{end}/* b\n c\r\n d */\rprint 1.");
        assert_eq!(formatted(&text), "// a\n/* b\n c\n d */\nprint 1.\n".replace('\n', end));
    }
}

#[test]
fn a_long_line_breaks_where_it_is_loosest() {
    let names: Vec<String> = (0..24).map(|number| format!("name{number}")).collect();
    let (list, sum) = (names.join(","), names.join("*2+"));
    assert_snapshot!(formatted(&format!(
        "var {list}; begin if {sum}>0 then call p[1,{sum},2]; print 3*({sum})-4 end."
    )));
}

#[test]
fn a_syntax_error_is_refused_but_an_unknown_name_is_not() {
    let format = |text| enkel_editor::format(&enkel_source::Source::new("test.e0", text));
    for text in ["print 1 +.", "print 1. {", "print \"a.", "x := 1.", "print 1. 2", ""] {
        assert!(format(text).unwrap_err()[0].code.starts_with("E01"), "{text}");
    }
    assert_eq!(format("print  nobody.").unwrap(), "print nobody.\n");
}
