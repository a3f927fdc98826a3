//! The standard library as the compiler sees it: a name goes in, a procedure comes out.
//!
//! Its files are read when a program first calls something that it does not declare.

use std::collections::HashMap;
use std::sync::LazyLock;

use enkel_bytecode::Opcode;
use enkel_source::Source;

use crate::ast::{Doubts, Procedure, Tree};
use crate::report::Report;
use crate::resolver::{Meaning, ProcedureId};
use crate::{Unit, lexer, parser, resolver};

/// The instructions that library files call like procedures, with their numbers of arguments.
const INSTRUCTIONS: [(Opcode, usize); 3] =
    [(Opcode::Getc, 0), (Opcode::Prnt, 1), (Opcode::Trap, 1)];

static LIBRARY: LazyLock<Library> = LazyLock::new(Library::read);

struct Library {
    files: Vec<Unit>,
    entries: HashMap<String, Entry>,
}

/// Something that can be called.
struct Entry {
    meaning: Meaning,
    parameters: usize,
    /// Whether programs may call it, and not just the library itself.
    offered: bool,
}

/// The library procedure that a program gets by this name, and its number of parameters.
pub fn find_offered(name: &str) -> Option<(Meaning, usize)> {
    let entry = LIBRARY.entries.get(name).filter(|entry| entry.offered)?;
    Some((entry.meaning, entry.parameters))
}

/// The procedures that programs may call, each with the tree that it is part of.
pub fn offered() -> impl Iterator<Item = (&'static Tree, &'static Procedure)> {
    let trees = LIBRARY.files.iter().map(|file| &file.tree);
    trees
        .flat_map(|tree| tree.block.procedures.iter().map(move |procedure| (tree, procedure)))
        .filter(|(tree, procedure)| find_offered(tree.spelling(procedure.name)).is_some())
}

/// The library's file with this number.
pub fn file(number: u8) -> &'static Unit {
    &LIBRARY.files[usize::from(number)]
}

impl Library {
    fn read() -> Library {
        let mut entries = HashMap::new();
        for (opcode, parameters) in INSTRUCTIONS {
            let entry = Entry { meaning: Meaning::Instruction(opcode), parameters, offered: false };
            entries.insert(opcode.mnemonic().to_owned(), entry);
        }
        let mut parsed = Vec::new();
        for (number, &(name, text)) in (0..).zip(enkel_stdlib::FILES) {
            let source = Source::new(name, text);
            let mut report = Report::new(&source);
            let lexed = lexer::lex(&source, &mut report);
            let syntax = parser::parse(&lexed.tokens, 0);
            if let Some(failure) = syntax.failures.first() {
                let line = source.line_of(lexed.tokens[failure.at].span.start);
                panic!("the library is faulty: {name}:{line} lacks {:?}", failure.expected);
            }
            let tree = syntax.into_tree(lexed, Doubts::default());
            for (id, procedure) in (0..).zip(tree.procedures()) {
                let entry = Entry {
                    meaning: Meaning::Library(number, ProcedureId(id)),
                    parameters: procedure.parameters.len(),
                    offered: has_doc_comment(procedure, &tree, &source),
                };
                entries.insert(tree.spelling(procedure.name).to_owned(), entry);
            }
            parsed.push((source, tree, report));
        }
        let find = |name: &str| entries.get(name).map(|entry| (entry.meaning, entry.parameters));
        let resolve = |(source, tree, mut report): (Source, Tree, Report)| {
            let resolution = resolver::resolve(&tree, &find, &mut report);
            assert!(!report.has_errors(), "the library is faulty: {:?}", report.finish());
            Unit { source, tree, resolution }
        };
        Library { files: parsed.into_iter().map(resolve).collect(), entries }
    }
}

/// Whether a `///` comment stands right above `procedure`.
fn has_doc_comment(procedure: &Procedure, tree: &Tree, source: &Source) -> bool {
    let start = procedure.heading.start;
    tree.comments.iter().rfind(|comment| comment.end <= start).is_some_and(|&comment| {
        let between = &source.text()[comment.end as usize..start as usize];
        source.slice(comment).starts_with("///") && between.trim().is_empty()
    })
}
