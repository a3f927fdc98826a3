//! The shapes of the growth table: programs that each grow in one dimension.
//!
//! Each enkel0 source ends by using `x`, which the editor and the debugger then ask about.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;

pub struct Shape {
    pub name: &'static str,
    pub extension: &'static str,
    /// Of the larger program. The smaller one has a tenth of it.
    pub size: usize,
    /// Whether the compiler takes no larger size.
    pub is_at_limit: bool,
    /// Whether it runs too long for anything but the engines at full speed.
    pub is_hot: bool,
    /// What `enkel run` ends with.
    pub status: i32,
    pub text: fn(usize) -> String,
}

/// A shape at one size, as a file in a folder of its own.
pub struct Program<'a> {
    pub shape: &'a Shape,
    pub folder: PathBuf,
    pub file: String,
    pub text: String,
}

impl Program<'_> {
    pub fn write<'a>(folder: &Path, shape: &'a Shape, size: usize) -> Result<Program<'a>> {
        let (file, text) = (format!("program.{}", shape.extension), (shape.text)(size));
        fs::create_dir_all(folder)?;
        fs::write(folder.join(&file), &text)?;
        // No program prints this, so `enkel test` has a long difference to work out.
        fs::write(folder.join("program.out"), each(size, |i| format!("{}\n", size - i)))?;
        Ok(Program { shape, folder: folder.to_owned(), file, text })
    }
}

const fn shape(name: &'static str, extension: &'static str, text: fn(usize) -> String) -> Shape {
    Shape { name, extension, size: 20_000, is_at_limit: false, is_hot: false, status: 0, text }
}

impl Shape {
    /// For a shape of which each unit is much work.
    const fn fewer(self) -> Shape {
        Shape { size: 5000, ..self }
    }

    const fn nested(self) -> Shape {
        Shape { size: 990, is_at_limit: true, ..self }
    }

    const fn hot(self) -> Shape {
        Shape { size: 1000, is_hot: true, ..self }
    }

    const fn ending_with(self, status: i32) -> Shape {
        Shape { status, ..self }
    }
}

/// How often a nest stands in its program, since a single one is over too soon to be measured.
const NESTS: usize = 5;

#[rustfmt::skip]
pub const ALL: &[Shape] = &[
    shape("statements", "e0", |n| program("", &"x is x + 1;\n".repeat(n))),
    shape("one long line", "e0", |n| program("", &"x is x + 1; print x; ".repeat(n))),
    shape("terms", "e0", |n| program("", &format!("x is 1{};", " + x - 2 * 3".repeat(n)))),
    shape("comments", "e0", |n| {
        let comments = "// One of many.\n".repeat(n);
        format!("{comments}var {}x; print x.", each(n, |i| format!("v{i}, ")))
    }).fewer(),
    shape("strings", "e0", |n| program("", &each(n, |i| format!("print \"line {i}\";\n")))).fewer(),
    shape("constants", "e0", |n| {
        let constants = format!("const {};", list(n, |i| format!("c{i} = {i}")));
        constants + &program("", &each(n, |i| format!("x is c{i};\n")))
    }),
    shape("variables", "e0", |n| format!("var x, {};\nbegin\n{}print x end.", names(n), uses(n))),
    shape("locals", "e0", |n| {
        let procedure = format!("procedure p[]; var {};\nbegin\n{}end;", names(n), uses(n));
        program(&procedure, "call p[];")
    }),
    shape("captured variables", "e0", |n| {
        let inner = format!("procedure q[]; begin\n{}end;", uses(n));
        program(&format!("procedure p[]; var {};\n{inner} call q[];", names(n)), "call p[];")
    }).fewer(),
    shape("parameters", "e0", |n| {
        let procedure = format!("procedure p[{}];\nbegin\n{}end;", names(n), uses(n));
        program(&procedure, &format!("call p[{}];", list(n, |_| "x".to_owned())))
    }).fewer(),
    shape("arrays", "e0", |n| {
        let arrays = format!("array {};", list(n, |i| format!("a{i}:2")));
        arrays + &program("", &each(n, |i| format!("a{i}.x is a{}.1;\n", i / 2)))
    }).fewer(),
    shape("procedures", "e0", |n| {
        let procedures = each(n, |i| format!("procedure p{i}[a]; return (a + {i});\n"));
        program(&procedures, &each(n, |i| format!("call p{i}[x]; x is rval;\n")))
    }).fewer(),
    shape("chain of calls", "e0", |n| {
        let link = |i| format!("procedure p{}[]; begin call p{i}[]; x is rval end;\n", i + 1);
        let first = "procedure p0[]; return 1;\n".to_owned();
        program(&(first + &each(n, link)), &format!("call p{n}[];"))
    }).fewer(),
    shape("open calls", "e0", |n| {
        let body = "begin if n > 0 then call p[(n - 1)]; print 1 / n end;";
        program(&format!("procedure p[n];\n{body}"), &format!("call p[{n}];"))
    }).ending_with(3),
    shape("branches", "e0", |n| program("", &each(n, |i| format!("if x = {i} then x is x + 1;\n")))).fewer(),
    shape("else ifs", "e0", |n| {
        program("", &(each(n, |i| format!("if x > {i} then print {i} else\n")) + "x is 1;"))
    }).fewer(),
    shape("loops", "e0", |n| program("", &each(n, |i| format!("while x < {i} do x is x + 1;\n")))).fewer(),
    shape("dead code", "e0", |n| {
        program("", &"if 1 > 2 then x is 1 else if 0 then x is x * 1;\n".repeat(n))
    }).fewer(),
    shape("nested statements", "e0", |n| {
        let opener = |i: usize| ["if x >= 0 then\n", "begin\n", "while x < 1 do\n"][i % 3].to_owned();
        let nest = format!("{}x is 1{};\n", each(n, opener), " end".repeat((n + 1) / 3));
        program("", &nest.repeat(NESTS))
    }).nested(),
    shape("nested parentheses", "e0", |n| {
        let nest = |leaf| format!("x is {}{leaf}{};\n", "(1 + ".repeat(n), ")".repeat(n));
        program("", &(nest("x") + &nest("1")).repeat(NESTS))
    }).nested(),
    shape("nested procedures", "e0", |n| {
        let nest = |nest| {
            let headings = each(n, |i| format!("procedure p{nest}_{i}[]; var v{i};\n"));
            let body = |i| format!("begin v{i} is v0 + x; call p{nest}_{}[] end;\n", i + 1);
            format!("{headings}x is 1;\n{}", each(n - 1, |i| body(n - 2 - i)))
        };
        program(&each(NESTS, nest), &each(NESTS, |nest| format!("call p{nest}_0[];")))
    }).nested(),
    shape("warnings", "e0", |n| {
        program(&each(n, |i| format!("procedure p{i}[]; var v; begin return 1; x is 1 / 0 end;\n")), "")
    }).fewer(),
    shape("syntax errors", "e0", |n| program("", &"x := 1;\nprint x\n".repeat(n))).fewer().ending_with(1),
    shape("errors in one line", "e0", |n| program("", &"x = (1; ".repeat(n))).fewer().ending_with(1),
    shape("unknown names", "e0", |n| {
        let misspelt = each(n, |i| format!("w{i} is 1; call p{i}[];\n"));
        format!("var x, {};\nbegin\n{misspelt}print x end.", names(n))
    }).fewer().ending_with(1),
    shape("repeated names", "e0", |n| program(&"procedure p[a, a]; x is 1;\n".repeat(n), ""))
        .fewer().ending_with(1),
    shape("missing names", "e0", |n| {
        let unknown = each(n, |i| format!("w{i} is 1;\n"));
        program(&each(n, |i| format!("procedure p{i}[]; var 1; x is 1;\n")), &unknown)
    }).fewer().ending_with(1),
    shape("stray characters", "e0", |n| program("", &"x is 'ab' + $1; x += “a”;\n".repeat(n)))
        .fewer().ending_with(1),
    shape("wrong calls", "e0", |n| {
        program(&format!("procedure p[{}]; x is 1;", names(n)), &"call p[];\n".repeat(n))
    }).fewer().ending_with(1),
    shape("warnings in one line", "e0", |n| program("", &"if x > 0 then { x is 1; }; ".repeat(n))).fewer(),
    shape("a long name", "e0", |n| {
        let procedure = format!("procedure {}[]; begin\n{}end;", "p".repeat(10 * n), "x is 1;\n".repeat(n));
        program(&procedure, &format!("call {}[];", "p".repeat(10 * n)))
    }).fewer(),
    shape("hot loops", "e0", |n| program("", &"x is 0; while x < 100000 do x is x + 1;\n".repeat(n))).hot(),

    shape("labels", "asm", |n| {
        format!("START:\n{}L{n}: HALT", each(n, |i| format!("L{i}: SET 0\nJPZ L{}\n", i + 1)))
    }).fewer(),
    shape("backward jumps", "asm", |n| {
        format!("L0: HALT\n{}START: JMP L{n}", each(n, |i| format!("L{}: JMP L{i}\n", i + 1)))
    }),
    shape("labels of one place", "asm", |n| {
        let (jumps, labels) = (each(n, |i| format!("JMP L{i}\n")), each(n, |i| format!("L{i}:\n")));
        format!("START: {jumps}{labels}HALT")
    }),
    shape("routines", "asm", |n| {
        let calls = each(n, |i| format!("CALL R{i}\n"));
        format!("{}START: {calls}HALT", each(n, |i| format!("R{i}: LD 0\nSTORE {i}\nRET\n")))
    }).fewer(),
    shape("operands", "asm", |n| format!("START: {}{}HALT", "SET 1\n".repeat(n), "PRINT\n".repeat(n))),
    shape("unknown labels", "asm", |n| each(n, |i| format!("L{i}: JMP M{i}\nLOD 1\n"))).ending_with(1),
    shape("classic words", "b", |n| format!("0,{}8", "27,7,22,".repeat(n))),

    shape("EWVM labels", "vm", |n| {
        let jumps = each(n, |i| format!("l{i}: pushi 0 jz l{}\n", i + 1));
        format!("start\n{jumps}l{n}: stop")
    }),
    shape("EWVM procedures", "vm", |n| {
        let calls = each(n, |i| format!("pusha p{i} call\n"));
        format!("start\n{calls}stop\n{}", each(n, |i| format!("p{i}: return\n")))
    }),
    shape("EWVM heap", "vm", |n| {
        format!("start\n{}stop", each(n, |i| format!("alloc 2 pushs \"{i}\"\n")))
    }),
    shape("EWVM errors", "vm", |n| each(n, |i| format!("l{i}: jump m{i}\n"))).ending_with(1),
    shape("AbstractVM values", "avm", |n| "push int32(1)\n".repeat(n) + "dump\nexit\n"),
    shape("AbstractVM errors", "avm", |n| "psh int32(1)\n".repeat(n)).ending_with(1),
    shape("LSCVM instructions", "lsc", |n| "hcAI".repeat(n)),
    shape("Wheel commands", "wvm", |n| "add [10], 1\n".repeat(n)).fewer(),
    shape("Wheel errors", "wvm", |n| "ad [10], 1\n".repeat(n)).ending_with(1),
];

fn program(procedures: &str, statements: &str) -> String {
    format!("var x;\n{procedures}\nbegin\n{statements}\nprint x end.\n")
}

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn list(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(",\n")
}

fn names(count: usize) -> String {
    list(count, |i| format!("v{i}"))
}

/// A statement for each of the [`names`].
fn uses(count: usize) -> String {
    each(count, |i| format!("v{i} is v{} + 1;\n", i / 2))
}
