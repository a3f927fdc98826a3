//! Where the formatter puts comments.

use insta::assert_snapshot;

use crate::formatted;

#[test]
fn a_comment_stays_above_beside_or_within_its_code() {
    assert_snapshot!(formatted(
        "// The file.

        var x;
        // About p.
        procedure p[ /*in*/ a /*too*/ ]; { beside the heading }
        begin // beside begin
        // above x
        x is /* within */ a +   // after the plus
        1;
        if x then // before begin
        begin print 1
        // last in the body
        end
        // about the else
        else print 2
        end;
        call p[1]. // the end

        // after the end"
    ));
}

#[test]
fn comments_in_the_margin_line_up_and_may_go_on_below() {
    assert_snapshot!(formatted(
        "begin
a is 1; // one
größe is 22;     // two,
                 // and more about two
// about c
c is 3; { three }
d is 4;
e is 5;     // a run of its own
end."
    ));
}

#[test]
fn a_list_with_comments_keeps_its_lines_and_any_other_is_joined() {
    assert_snapshot!(formatted(
        "const a = 1,\nb = 2;\narray p:1,\nq:2; // only q\nvar x, y, // where\nv,\n\nw;\nprint 1."
    ));
}

#[test]
fn a_comment_of_several_lines_moves_as_a_whole() {
    assert_eq!(
        formatted("begin\n\t/*\n\t * a\n\n\t */\n\tprint 1 end."),
        "begin\n  /*\n   * a\n\n   */\n  print 1\nend.\n"
    );
    assert_eq!(
        formatted("begin\n    { a\nb }\nprint 1 end."),
        "begin\n  { a\nb }\n  print 1\nend.\n"
    );
}
