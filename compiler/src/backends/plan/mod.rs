//! The plan: the back ends' intermediate representation, which is routines of simple steps.
//!
//! Steps work on a stack, as bytecode does. The stack is empty at every label, jump and return,
//! arguments are globals like any other, and no operator is left that the target lacks.

mod builder;
mod outline;
mod runtime;
mod text;
mod variables;

use std::collections::HashMap;

use enkel_bytecode::{Address, Memory, Opcode, Program};
use enkel_source::{Diagnostic, Source, Span};

use super::{BackEnd, refusals};

/// With many more, the files would outgrow what the machines load.
const MOST_INSTRUCTIONS: usize = 1 << 21;

/// A whole program.
pub struct Plan<'a> {
    /// The bytecode that it was made from.
    pub program: &'a Program,
    /// The main statement, the procedures, and then the routines from `runtime.e0`.
    pub routines: Vec<Routine>,
    /// The name of each global.
    pub globals: Vec<String>,
    /// The size of array memory; 0 if the program needs none.
    pub array_cells: u32,
    /// The index into `routines` for each entry.
    indexes: HashMap<Address, usize>,
}

/// A procedure, or the main statement.
pub struct Routine {
    /// Its address in the bytecode.
    pub entry: Address,
    /// Its name, safe to print.
    pub name: String,
    /// The file that the spans point into.
    pub source: Option<Source>,
    /// Whether that is the program's own file.
    pub is_own: bool,
    /// The name of each local.
    pub locals: Vec<String>,
    /// What it does, and the text that each step came from.
    pub steps: Vec<(Step, Option<Span>)>,
}

/// One thing to do. Stack pictures have the top on the right.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// `-> number`
    Push(i32),
    /// `-> value`
    Load(Variable),
    /// `value ->`
    Store(Variable),
    /// `value ->`
    Drop,
    /// `a b -> result`, for an operator or a comparison. A product is below 2^53 if it has to be.
    Binary(Opcode),
    /// `index -> index`; a fault unless `0 <= index <` this length.
    Check(i32),
    /// `address -> value`, for an address within array memory.
    LoadCell,
    /// `value address ->`
    StoreCell,
    /// Marks the next step.
    Label(Label),
    /// Goes to the label.
    Jump(Label),
    /// `value ->`
    JumpIfZero(Label),
    /// Calls the routine with this label. Its locals start as 0.
    Call(Label),
    /// Goes back to the caller.
    Return,
    /// Ends the program.
    Halt,
    /// A fault, for this reason.
    Fail(&'static str),
    /// `number ->`
    WriteNumber,
    /// `character ->`, which is a byte or a UTF-16 unit, whichever the machine writes.
    WriteChar,
    /// Writes text that any machine's string literal can hold as it is.
    WriteText(String),
    /// Ends the line.
    NewLine,
    /// `-> character`
    ReadChar,
}

/// An index into [`Plan::globals`] or [`Routine::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// One for the whole run.
    Global(usize),
    /// One for each call.
    Local(usize),
}

/// A place in the code. Most are known by their address in the bytecode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// The start of a routine.
    Entry(Address),
    /// The end of the routine that has this entry.
    Exit(Address),
    /// Where a jump goes.
    Place(Address),
    /// A place in a back end's own code. Its name has only lower-case letters.
    Support(&'static str),
}

impl<'a> Plan<'a> {
    /// Plans `program` for one machine, unless that cannot run it.
    pub(super) fn new(program: &'a Program, target: &BackEnd) -> Result<Self, Box<Diagnostic>> {
        let length = program.instructions().count();
        if length > MOST_INSTRUCTIONS {
            return Err(refusals::too_long(program, length, MOST_INSTRUCTIONS));
        }
        let mut opcodes = program.instructions().map(|(address, it)| (address, it.opcode));
        if !target.reads_input
            && let Some((address, _)) = opcodes.find(|&(_, opcode)| opcode == Opcode::Getc)
        {
            return Err(refusals::no_input(program, address, target));
        }
        let array_cells = array_cells(program);
        let (routines, globals) = builder::build(program, array_cells, target)?;
        let indexes = routines.iter().enumerate().map(|(index, it)| (it.entry, index)).collect();
        Ok(Plan { program, routines, globals, array_cells, indexes })
    }

    /// Every step of every routine.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.routines.iter().flat_map(|routine| &routine.steps).map(|(step, _)| step)
    }

    /// Where in array memory the strings begin, and their cells.
    pub fn strings(&self) -> (u32, &[i32]) {
        let Memory { data_address, data, .. } = self.program.memory();
        if self.array_cells == 0 || data.is_empty() { (0, &[]) } else { (*data_address, data) }
    }

    /// What the source calls `variable`, when `routine` uses it.
    pub fn variable_name<'b>(&'b self, variable: Variable, routine: &'b Routine) -> &'b str {
        match variable {
            Variable::Global(index) => &self.globals[index],
            Variable::Local(index) => &routine.locals[index],
        }
    }

    /// A name that no other label has, in lower-case letters and digits: all that EWVM allows.
    pub fn label_name(&self, label: Label) -> String {
        match label {
            Label::Entry(entry) => {
                let name = &self.routines[self.indexes[&entry]].name;
                let letters = name.chars().take_while(|&c| c != ' ');
                let stem: String = letters.filter(char::is_ascii_alphabetic).collect();
                match stem.to_ascii_lowercase().as_str() {
                    "" | "at" | "exit" => format!("procedure{entry}"),
                    stem => format!("{stem}{entry}"),
                }
            }
            Label::Exit(entry) => format!("exit{entry}"),
            Label::Place(address) => format!("at{address}"),
            Label::Support(name) => name.to_owned(),
        }
    }
}

impl Routine {
    /// The locals that might be read before they are set, and so must start as 0.
    pub fn locals_to_clear(&self) -> impl Iterator<Item = usize> {
        let mut is_set_first = vec![None; self.locals.len()];
        for (step, _) in &self.steps {
            match *step {
                Step::Load(Variable::Local(local)) => is_set_first[local].get_or_insert(false),
                Step::Store(Variable::Local(local)) => is_set_first[local].get_or_insert(true),
                Step::Jump(_) | Step::JumpIfZero(_) => break,
                _ => continue,
            };
        }
        (0..self.locals.len()).filter(move |&local| is_set_first[local] != Some(true))
    }
}

/// The comparison that is true exactly when `opcode` is false, if that is a comparison.
pub fn opposite(opcode: Opcode) -> Option<Opcode> {
    Some(match opcode {
        Opcode::Eq => Opcode::Neq,
        Opcode::Neq => Opcode::Eq,
        Opcode::Lt => Opcode::Gq,
        Opcode::Gq => Opcode::Lt,
        Opcode::Gt => Opcode::Lq,
        Opcode::Lq => Opcode::Gt,
        _ => return None,
    })
}

/// Code that states no size gets the original machine's, and a program with no arrays gets none.
fn array_cells(program: &Program) -> u32 {
    let memory = program.memory();
    let is_unstated =
        memory.array_cells == Memory::MAX_CELLS && program.debug().procedures.is_empty();
    let cells = if is_unstated {
        Memory::MIN_ARRAY_CELLS.max(memory.data_address + memory.data.len() as u32)
    } else {
        memory.array_cells
    };
    let mut opcodes = program.instructions().map(|(_, instruction)| instruction.opcode);
    let is_used = opcodes.any(|opcode| matches!(opcode, Opcode::Rload | Opcode::Rstore));
    if is_used || cells > Memory::MIN_ARRAY_CELLS { cells } else { 0 }
}
