//! Tests of the file formats.

mod assembly;
mod bin_file;
mod classic;
mod flow;
mod properties;

use enkel_bytecode::{
    ArrayAccess, DebugInfo, Location, Procedure, Program, Storage, Variable, assemble,
};
use enkel_source::{Diagnostic, Format, Source, Span, render};

fn assembled(text: &str) -> Program {
    assemble(&Source::new("a.asm", text)).unwrap()
}

fn shown(errors: &[Diagnostic]) -> String {
    render(errors, Format::Plain, false)
}

/// A program with every kind of debug information, as if a compiler had made it.
fn sample() -> Program {
    let text = "const k = -2; array A = 3; var n;\nprocedure p[x]; while x do x is A.0;\ncall p[n]. { \"a\" & \\ }";
    let code = assembled(
        ".globals 3\n.arguments 1\n.array 4096\n.data 3\n.cells 104 -1 0
         p: LDARG 0\nST 0\ntop: LD 0\nJPZ out\nSET 0\nRLOAD\nST 0\nJMP top\nout: RET
         START: LOAD 1\nSTARG 0\nCALL p\nHALT",
    );
    let variable = |name: &str, storage| Variable { name: name.to_owned(), storage };
    let procedure = |name: &str, code, parent, variables: Vec<_>| Procedure {
        name: name.to_owned(),
        code,
        source: 0,
        parent,
        parameters: variables.len().min(1),
        variables,
    };
    let captured = Storage::Captured { global: 2, saved_in: 1 };
    let debug = DebugInfo {
        sources: vec![Source::new("sample.e0", text), Source::new("stdlib/empty.e0", ".")],
        locations: [(0, 44..45), (8, 66..69), (13, 50..55), (16, 71..80)]
            .map(|(address, range)| Location { address, span: Span::from(range) })
            .into(),
        procedures: vec![
            procedure(
                "p",
                0..16,
                Some(1),
                vec![variable("x", Storage::Local(0)), variable("y", captured)],
            ),
            procedure(Procedure::MAIN, 16..23, None, Vec::new()),
        ],
        globals: vec![
            variable("k", Storage::Constant(-2)),
            variable("A", Storage::Array { address: 0, length: 3 }),
            variable("n", Storage::Global(1)),
        ],
        accesses: vec![ArrayAccess { address: 10, array: 0 }],
    };
    with_debug(&code, debug)
}

fn with_debug(program: &Program, debug: DebugInfo) -> Program {
    Program::new(program.code().to_vec(), program.start(), program.memory().clone(), debug).unwrap()
}
