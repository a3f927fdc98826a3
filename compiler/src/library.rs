//! The standard library, as trees that the generator translates when a program calls into them.
//!
//! Its files are read when a program first calls something that it does not declare.

use std::collections::HashMap;
use std::sync::LazyLock;

use enkel_bytecode::Opcode;
use enkel_source::{Source, Span};

use crate::ast::{Procedure, Tree};
use crate::lexer::lex;
use crate::parser::{SyntaxErrors, parse};
use crate::resolver::{Meaning, ProcedureId, Unit, resolve};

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

/// The same for a file of the library, which may call all that the library has.
pub fn find(name: &str) -> Option<(Meaning, usize)> {
    LIBRARY.entries.get(name).map(|entry| (entry.meaning, entry.parameters))
}

/// The procedures that programs may call, each with the tree that it is part of.
pub fn offered() -> impl Iterator<Item = (&'static Tree, &'static Procedure)> {
    let mut offered = Vec::new();
    for Unit { tree, .. } in &LIBRARY.files {
        for procedure in &tree.block.procedures {
            if find_offered(tree.spelling(procedure.name)).is_some() {
                offered.push((tree, procedure));
            }
        }
    }
    offered.into_iter()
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
            let (tokens, lexical_errors) = lex(&source);
            assert!(lexical_errors.is_empty(), "{name} is faulty: {lexical_errors:?}");
            let (tree, syntax_errors) = parse(tokens);
            if let Some(SyntaxErrors { tokens, failures }) = syntax_errors {
                let line = source.line_of(tokens[failures[0].at].span.start);
                panic!("{name}:{line} lacks {:?}", failures[0].expected);
            }
            for (id, procedure) in (0..).zip(tree.procedures()) {
                let entry = Entry {
                    meaning: Meaning::Library(number, ProcedureId(id)),
                    parameters: procedure.parameters.len(),
                    offered: has_doc_comment(procedure, &tree, &source),
                };
                entries.insert(tree.spelling(procedure.name).to_owned(), entry);
            }
            parsed.push((source, tree));
        }

        // The files call each other, so none is resolved until all are parsed.
        let find = |name: &str| entries.get(name).map(|entry| (entry.meaning, entry.parameters));
        let mut files = Vec::new();
        for (source, tree) in parsed {
            let (resolution, errors) = resolve(&tree, &find);
            assert!(errors.is_empty(), "{} misuses a name: {errors:?}", source.name());
            files.push(Unit { source, tree, resolution });
        }
        Library { files, entries }
    }
}

/// Whether a `///` comment stands right above `procedure`.
fn has_doc_comment(procedure: &Procedure, tree: &Tree, source: &Source) -> bool {
    let start = procedure.heading.start;
    let Some(&comment) = tree.comments.iter().rfind(|comment| comment.end <= start) else {
        return false;
    };
    let between = source.slice(Span { start: comment.end, end: start });
    source.slice(comment).starts_with("///") && between.trim().is_empty()
}
