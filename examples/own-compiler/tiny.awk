# A compiler to EWVM for lines of `NAME = A`, `NAME = A - B` and `print A`.
# It has one bug, which docs/your-compiler.md finds.

function cell(name) {
    if (!(name in cells)) {
        cells[name] = count++
        print "// @var " name " global " cells[name]
    }
    return cells[name]
}

function push(word) {
    print (word ~ /^[0-9]+$/ ? "pushi " word : "pushg " cell(word))
}

BEGIN { print "pushn 10\nstart" }
NF == 0 { next }
{ print "// @line " NR }
$1 == "print" && NF == 2 { push($2); print "writei\nwriteln"; next }
$2 == "=" && NF == 3 { push($3); print "storeg " cell($1); next }
$2 == "=" && NF == 5 && $4 == "-" { push($5); push($3); print "sub\nstoreg " cell($1); next }
{ print "line " NR ": syntax error" > "/dev/stderr"; exit 1 }
