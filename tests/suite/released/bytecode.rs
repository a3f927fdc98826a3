//! What `enkel-bytecode` has released.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;

use enkel_bytecode::{
    Address, ArrayAccess, DebugInfo, Instruction, Invalid, Location, Memory, Opcode, OperandKind,
    Procedure, Program, Storage, Trap, Variable, assemble, disassemble, flow_graph, is_bin,
    read_bin, read_classic, write_bin, write_classic,
};
use enkel_source::{Diagnostic, Source, Span};

fn _array_access() {
    implements!(ArrayAccess: Copy + Debug + Eq + Send + Sync);
    let _ = |address: Address, array: u32| ArrayAccess { address, array };
}

fn _debug_info() {
    implements!(DebugInfo: Clone + Debug + Default + Eq + Send + Sync);
    let _ = |sources: Vec<Source>,
             locations: Vec<Location>,
             procedures: Vec<Procedure>,
             globals: Vec<Variable>,
             accesses: Vec<ArrayAccess>| DebugInfo {
        sources,
        locations,
        procedures,
        globals,
        accesses,
    };
    let _: fn(&DebugInfo, Address) -> Option<&Procedure> = DebugInfo::procedure_at;
    let _: fn(&DebugInfo, Address) -> Option<(&Source, Span)> = DebugInfo::place_of;
    let _: fn(&DebugInfo, Address) -> Option<(&str, Range<u32>)> = DebugInfo::array_at;
}

fn _instruction() {
    implements!(Instruction: Copy + Debug + Display + Eq + Send + Sync);
    let _ = |opcode: Opcode, operand: i32| Instruction { opcode, operand };
}

fn _invalid() {
    implements!(Invalid: Clone + Debug + Send + Sync);
    let _: fn(Invalid) -> Option<Address> = |it| it.address;
    let _: fn(Invalid) -> Box<Diagnostic> = |it| it.diagnostic;
}

fn _location() {
    implements!(Location: Copy + Debug + Eq + Send + Sync);
    let _ = |address: Address, span: Span| Location { address, span };
}

fn _memory() {
    implements!(Memory: Clone + Debug + Eq + Send + Sync);
    let _ = |globals: u32, arguments: u32, array_cells: u32, data_address: u32, data: Vec<i32>| {
        Memory { globals, arguments, array_cells, data_address, data }
    };
    let _: u32 = Memory::MAX_CELLS;
    let _: u32 = Memory::MIN_ARRAY_CELLS;
}

fn _opcode() {
    implements!(Opcode: Copy + Debug + Hash + Ord + Send + Sync);
    let _ = |(Opcode::Add
             | Opcode::And
             | Opcode::Call
             | Opcode::Div
             | Opcode::Emit
             | Opcode::Eq
             | Opcode::Gt
             | Opcode::Gq
             | Opcode::Halt
             | Opcode::Jmp
             | Opcode::Jpnz
             | Opcode::Jpz
             | Opcode::Ld
             | Opcode::Ldarg
             | Opcode::Load
             | Opcode::Lt
             | Opcode::Lq
             | Opcode::Mod
             | Opcode::Mul
             | Opcode::Neq
             | Opcode::Nop
             | Opcode::Or
             | Opcode::Print
             | Opcode::Prnt
             | Opcode::Ret
             | Opcode::Rload
             | Opcode::Rstore
             | Opcode::Set
             | Opcode::St
             | Opcode::Starg
             | Opcode::Store
             | Opcode::Sub
             | Opcode::Umin
             | Opcode::Xor
             | Opcode::Getc
             | Opcode::Check
             | Opcode::Trap): Opcode| ();
    fn _all() -> impl Iterator<Item = Opcode> {
        Opcode::all()
    }
    let _: fn(i32) -> Option<Opcode> = Opcode::from_number;
    let _: fn(Opcode) -> &'static str = Opcode::mnemonic;
    let _: fn(Opcode) -> OperandKind = Opcode::operand;
    let _: fn(Opcode) -> u32 = Opcode::width;
    let _: fn(Opcode) -> usize = Opcode::pops;
    let _: fn(Opcode) -> usize = Opcode::pushes;
    let _: fn(Opcode) -> &'static str = Opcode::description;
    let _: fn(Opcode) -> bool = Opcode::falls_through;
    let _: fn(Opcode) -> bool = Opcode::is_jump;
    let _: fn(Opcode, i32, i32) -> Option<i32> = Opcode::apply;
}

fn _operand_kind() {
    implements!(OperandKind: Copy + Debug + Eq + Send + Sync);
    let _ = |(OperandKind::None
             | OperandKind::Number
             | OperandKind::Address
             | OperandKind::Local
             | OperandKind::Argument
             | OperandKind::Global): OperandKind| ();
}

fn _procedure() {
    implements!(Procedure: Clone + Debug + Eq + Send + Sync);
    let _ = |name: String,
             code: Range<Address>,
             source: usize,
             parent: Option<usize>,
             parameters: usize,
             variables: Vec<Variable>| Procedure {
        name,
        code,
        source,
        parent,
        parameters,
        variables,
    };
    let _: &str = Procedure::MAIN;
}

fn _program() {
    implements!(Program: Clone + Debug + Eq + Send + Sync);
    let _: fn(Vec<i32>, Address, Memory, DebugInfo) -> Result<Program, Invalid> = Program::new;
    let _: fn(&Program) -> &[i32] = Program::code;
    let _: fn(&Program) -> Address = Program::start;
    let _: fn(&Program) -> &Memory = Program::memory;
    let _: fn(&Program) -> &DebugInfo = Program::debug;
    let _: fn(&Program, Address) -> Option<Instruction> = Program::instruction;
    fn _instructions(it: &Program) -> impl Iterator<Item = (Address, Instruction)> + '_ {
        Program::instructions(it)
    }
}

fn _storage() {
    implements!(Storage: Copy + Debug + Eq + Send + Sync);
    let _ = |(Storage::Constant(..)
             | Storage::Global(..)
             | Storage::Local(..)
             | Storage::Captured { .. }
             | Storage::Array { .. }): Storage| ();
    let _: fn(i32) -> Storage = Storage::Constant;
    let _: fn(u32) -> Storage = Storage::Global;
    let _: fn(u32) -> Storage = Storage::Local;
    let _ = |global: u32, saved_in: u32| Storage::Captured { global, saved_in };
    let _ = |address: u32, length: u32| Storage::Array { address, length };
}

fn _trap() {
    implements!(Trap: Copy + Debug + Eq + Send + Sync);
    let _ = |it: Trap| matches!(it, Trap::AssertionFailed | Trap::NoNumber | Trap::NumberTooLarge);
    let _: fn(i32) -> Option<Trap> = Trap::from_number;
}

fn _variable() {
    implements!(Variable: Clone + Debug + Eq + Send + Sync);
    let _ = |name: String, storage: Storage| Variable { name, storage };
}

fn _top_level() {
    let _: fn(Address) -> u32 = |it| it;
    let _: fn(&Source) -> Result<Program, Vec<Diagnostic>> = assemble;
    let _: fn(&Program) -> String = disassemble;
    let _: fn(&Program) -> String = flow_graph;
    let _: fn(&[u8]) -> bool = is_bin;
    let _: fn(&str, &[u8]) -> Result<Program, Box<Diagnostic>> = read_bin;
    let _: fn(&Source) -> Result<Program, Box<Diagnostic>> = read_classic;
    let _: fn(&Program) -> Vec<u8> = write_bin;
    let _: fn(&Program) -> Result<String, Box<Diagnostic>> = write_classic;
}

fn _for_the_original_tools() {
    use enkel_bytecode::{classic_warnings, write_classic_assembly};
    let _: fn(&Program) -> Vec<Diagnostic> = classic_warnings;
    let _: fn(&Program) -> Result<String, Box<Diagnostic>> = write_classic_assembly;
}

fn _end_of_input() {
    let _ = |it: Trap| matches!(it, Trap::EndOfInput);
}
