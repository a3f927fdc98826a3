//! Times `enkelc` against `luac5.4`, on large programs that each consist of one kind of thing.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::measure::{ENKELC, command, heading, is_installed, medians, row};

const ROUNDS: usize = 9;

/// A program in which one piece of text is repeated, with its number in place of each `@`.
struct Shape {
    name: &'static str,
    count: usize,
    /// In enkel0: a declaration, and a statement.
    ours: [String; 2],
    /// The same in Lua.
    theirs: [String; 2],
}

fn shapes() -> Vec<Shape> {
    let declaring = |name, count, ours: [&str; 2], theirs: [&str; 2]| Shape {
        name,
        count,
        ours: ours.map(String::from),
        theirs: theirs.map(String::from),
    };
    let shape =
        |name, count, ours: &str, theirs: &str| declaring(name, count, ["", ours], ["", theirs]);
    let nest = |open: &str, inner: &str, close: &str| open.repeat(50) + inner + &close.repeat(50);
    let (terms, parentheses) = (" + x * y - 3".repeat(50), nest("(x + ", "y", ")"));
    let comment = "A sentence of about the length that a comment usually has.";
    let (spare, text) = (nest("(", "y", ")"), comment.repeat(7));
    vec![
        shape("statements", 200_000, "x is x + 1;", "x = x + 1"),
        shape("copies", 200_000, "x is y;", "x = y"),
        shape("numbers", 200_000, "x is @;", "x = @"),
        shape("formulas", 100_000, "x is (x * 31 + y) % 1009;", "x = (x * 31 + y) % 1009"),
        shape("long formulas", 4000, &format!("x is y{terms};"), &format!("x = y{terms}")),
        shape("parentheses", 4000, &format!("x is {parentheses};"), &format!("x = {parentheses}")),
        shape("spare parentheses", 8000, &format!("x is {spare};"), &format!("x = {spare}")),
        shape("empty statements", 20_000, &";".repeat(40), &";".repeat(40)),
        shape("cells", 100_000, "A.x is A.(y + 1);", "A[x] = A[y + 1]"),
        shape("conditions", 100_000, "if x < @ then x is y;", "if x < @ then x = y end"),
        shape("loops", 100_000, "while x < y do x is x + 1;", "while x < y do x = x + 1 end"),
        shape(
            "else-if chains",
            2000,
            &nest("if x = @ then y is x else\n", "y is 1;", ""),
            &nest("if x == @ then y = x\nelse", " y = 1 end", ""),
        ),
        shape(
            "nesting",
            2000,
            &nest("if x < y then begin\n", "x is y\n", "end;\n"),
            &nest("if x < y then\n", "x = y\n", "end\n"),
        ),
        shape("calls", 100_000, "call f[x, @];", "f(x, @)"),
        shape("results", 100_000, "call f[x, y]; x is rval;", "x = f(x, y)"),
        shape("output", 200_000, "print x;", "print(x)"),
        shape("strings", 50_000, "print \"This is line @.\";", "print(\"This is line @.\")"),
        shape("long strings", 5000, &format!("print \"{text}\";"), &format!("print(\"{text}\")")),
        shape("comments", 200_000, &format!("// {comment}"), &format!("-- {comment}")),
        declaring("globals", 100_000, [", v@", "x is v@;"], ["v@ = 0", "x = v@"]),
        declaring(
            "procedures",
            50_000,
            ["procedure p@[a]; return a + 1;", "call p@[x];"],
            ["function p@(a) return a + 1 end", "p@(x)"],
        ),
        declaring(
            "locals",
            20_000,
            ["procedure p@[]; var a, b, c, d; return a + b + c + d;", "call p@[];"],
            ["function p@() local a, b, c, d = 0, 0, 0, 0 return a + b + c + d end", "p@()"],
        ),
    ]
}

impl Shape {
    fn repeated(&self, piece: &str) -> String {
        let count = if piece.is_empty() { 0 } else { self.count };
        (0..count).map(|number| piece.replace('@', &number.to_string()) + "\n").collect()
    }

    fn in_enkel0(&self) -> String {
        let [declared, statements] = self.ours.each_ref().map(|piece| self.repeated(piece));
        let (variables, procedures) =
            if declared.starts_with(',') { (&*declared, "") } else { ("", &*declared) };
        format!(
            "array A:9;\nvar x, y{variables};\nprocedure f[a, b]; return a + b;\n{procedures}\
             begin\n{statements}call f[x, A.y]\nend.\n"
        )
    }

    fn in_lua(&self) -> String {
        let [declared, statements] = self.theirs.each_ref().map(|piece| self.repeated(piece));
        format!(
            "local A, x, y = {{}}, 0, 0\nlocal function f(a, b) return a + b end\n\
             {declared}{statements}f(x, A[y])\n"
        )
    }
}

pub fn run(scratch: &Path) -> Result<()> {
    if !is_installed("luac5.4") {
        return Ok(());
    }
    println!("enkelc's time as a ratio to luac5.4's; medians of {ROUNDS} runs.\n");
    heading(&["shape", "luac5.4, ms", "enkelc"]);
    let folder = std::env::var_os("ENKEL_TWINS").map_or(scratch.to_owned(), Into::into);
    fs::create_dir_all(&folder)?;
    for shape in shapes() {
        let [source, twin] = ["e0", "lua"].map(|it| folder.join(shape.name).with_extension(it));
        fs::write(&source, shape.in_enkel0())?;
        fs::write(&twin, shape.in_lua())?;
        let mut enkelc = command(ENKELC, &source, &["-o"]);
        enkelc.arg(scratch.join("shape.bin"));
        let mut luac = command("luac5.4", Path::new("-o"), &[]);
        luac.arg(scratch.join("shape.luac")).arg(&twin);
        let times = medians(scratch, &mut [enkelc, luac], ROUNDS)?;
        let (milliseconds, ratio) = (times[1] * 1e3, times[0] / times[1]);
        row(&[shape.name.to_owned(), format!("{milliseconds:.0}"), format!("{ratio:.2}")]);
    }
    Ok(())
}
