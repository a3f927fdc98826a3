//! The code generator: the textbook translation of a tree for a stack machine.
//!
//! An expression leaves one value on the stack, and a statement leaves none.

mod expressions;
mod routines;
mod statements;

use enkel_bytecode::{Instruction, Memory, Opcode, Storage, Variable};
use enkel_source::Span;

use self::routines::LibraryFile;
use crate::ast::Name;
use crate::code::{Code, Item, Label, Op, RoutineId};
use crate::resolver::{ProcedureId, Unit};
use crate::visit::with_stack;

/// The global that `return` sets.
const RVAL: u32 = 0;

/// Translates `program`, which must be free of errors, and the library procedures that it needs.
pub fn generate(program: &Unit, check_bounds: bool) -> Code {
    let mut generator = Generator::new(program, check_bounds);
    with_stack(program.tree.nodes.depth, || {
        for procedure in &program.tree.block.procedures {
            generator.procedure_and_nested(procedure);
        }
        generator.main_statement();
        generator.imported_procedures();
    });

    let mut code = generator.code;
    let cells_used = code.memory.data_address + code.memory.data.len() as u32;
    code.memory.array_cells = cells_used.max(Memory::MIN_ARRAY_CELLS);
    code
}

struct Generator<'a> {
    check_bounds: bool,
    /// The finished routines, and what they share.
    code: Code,
    /// The library procedures that are called, in the order of their first calls.
    imports: Vec<(LibraryFile, ProcedureId)>,
    /// The file that is being translated.
    unit: &'a Unit,
    /// Which file of the library that is, if it is one.
    library_file: Option<LibraryFile>,
    /// The current routine so far.
    items: Vec<Item>,
    label_count: u32,
    /// The text that the next instruction comes from.
    span: Span,
    /// How a `return` leaves the current routine.
    leave: Op,
}

impl<'a> Generator<'a> {
    fn new(unit: &'a Unit, check_bounds: bool) -> Self {
        let procedure_count = unit.resolution.procedures.len();
        let code = Code {
            routines: Vec::new(),
            main: RoutineId(procedure_count as u32),
            memory: Memory {
                globals: unit.resolution.globals,
                arguments: 0,
                array_cells: 0,
                data_address: unit.resolution.array_cells,
                data: Vec::new(),
            },
            sources: vec![unit.source.clone()],
            globals: vec![Variable { name: "rval".to_owned(), storage: Storage::Global(RVAL) }],
        };
        Generator {
            check_bounds,
            code,
            imports: Vec::new(),
            unit,
            library_file: None,
            items: Vec::new(),
            label_count: 0,
            span: Span::default(),
            leave: Op::plain(Opcode::Ret),
        }
    }

    /// Where the value of `name` is kept. Each file counts its globals from 1, so those of a
    /// library file are moved up, past the others. All files share `rval`.
    fn storage(&self, name: Name) -> Storage {
        let mut storage = self.unit.resolution.storage(name).expect("the resolver found each name");
        if let Some(file) = self.library_file
            && let Storage::Global(global) | Storage::Captured { global, .. } = &mut storage
            && *global != RVAL
        {
            *global += file.globals_before;
        }
        storage
    }

    /// Pushes the value of `name`.
    fn load(&mut self, name: Name) {
        match self.storage(name) {
            Storage::Constant(value) => self.set(value),
            Storage::Array { address, .. } => self.emit_with(Opcode::Set, address),
            Storage::Local(local) => self.emit_with(Opcode::Ld, local),
            Storage::Global(global) | Storage::Captured { global, .. } => {
                self.emit_with(Opcode::Load, global);
            }
        }
    }

    /// Pops into the variable `name`.
    fn store(&mut self, name: Name) {
        match self.storage(name) {
            Storage::Local(local) => self.emit_with(Opcode::St, local),
            Storage::Global(global) | Storage::Captured { global, .. } => {
                self.emit_with(Opcode::Store, global);
            }
            Storage::Constant(_) | Storage::Array { .. } => unreachable!("the resolver refuses it"),
        }
    }

    fn set(&mut self, value: i32) {
        self.push(Op::set(value));
    }

    fn emit(&mut self, opcode: Opcode) {
        self.push(Op::plain(opcode));
    }

    fn emit_with(&mut self, opcode: Opcode, operand: u32) {
        self.push(Op::Plain(Instruction { opcode, operand: operand.cast_signed() }));
    }

    fn jump(&mut self, opcode: Opcode, label: Label) {
        self.push(Op::Jump(opcode, label));
    }

    fn new_label(&mut self) -> Label {
        self.label_count += 1;
        Label(self.label_count - 1)
    }

    /// Makes `label` stand for the next instruction.
    fn mark(&mut self, label: Label) {
        self.push(Op::Label(label));
    }

    fn push(&mut self, op: Op) {
        self.push_from(self.span, op);
    }

    /// Adds an instruction with a place of its own, so that a fault in it can be shown exactly.
    fn push_from(&mut self, span: Span, op: Op) {
        self.items.push(Item { op, span });
    }
}
