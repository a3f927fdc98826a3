//! Lowering: each instruction becomes steps of the plan, with the routines that those call.

use std::collections::{BTreeSet, HashMap};

use enkel_bytecode::{Address, Instruction, Opcode, OperandKind, Procedure, Program, Trap};
use enkel_source::{Diagnostic, Span};

use super::outline::{Outline, Untranslatable};
use super::runtime::{RUNTIME, stand_in};
use super::text::{Piece, pieces};
use super::variables::{Numbering, global_names, local_names, safe_name};
use super::{Label, Routine, Step, Variable, opposite};
use crate::backends::{BackEnd, refusals};

/// Times a factor up to this, any 32-bit number gives a product that a double holds exactly.
const SMALL_FACTOR: u32 = 1 << 22;

/// The routines of `program` and of the runtime that it needs, and the names of their globals.
pub fn build(
    program: &Program,
    array_cells: u32,
    target: &BackEnd,
) -> Result<(Vec<Routine>, Vec<String>), Box<Diagnostic>> {
    let own = Part::new(program, 0, target.lacks)
        .map_err(|(address, deed)| refusals::untranslatable(program, address, deed, target))?;
    let runtime_base = program.code().len() as Address;
    let mut builder = Builder {
        runtime_base,
        array_cells,
        globals: Numbering::new(),
        wanted: BTreeSet::new(),
        is_main: false,
        locals: Numbering::new(),
        local_names: HashMap::new(),
        steps: Vec::new(),
        span: None,
    };
    let mut routines: Vec<_> =
        own.outline.routines.keys().map(|&entry| builder.routine(&own, entry)).collect();
    routines.sort_by_key(|routine| routine.entry != program.start());

    if !builder.wanted.is_empty() {
        let runtime = Part::new(&RUNTIME, runtime_base, &[]).expect("it is compiled code");
        let mut linked = BTreeSet::new();
        while let Some(&entry) = builder.wanted.difference(&linked).next() {
            linked.insert(entry);
            routines.push(builder.routine(&runtime, entry));
        }
    }
    Ok((routines, builder.globals.names))
}

/// The program, or the runtime.
struct Part<'a> {
    program: &'a Program,
    /// What is added to its addresses to keep them apart from the other part's.
    base: Address,
    /// The instructions that become calls of the runtime.
    replaced: &'static [Opcode],
    outline: Outline,
    global_names: HashMap<u32, String>,
}

impl<'a> Part<'a> {
    fn new(
        program: &'a Program,
        base: Address,
        replaced: &'static [Opcode],
    ) -> Result<Self, Untranslatable> {
        let debug = program.debug();
        let declared = debug.procedures.iter().flat_map(|procedure| &procedure.variables);
        let global_names = global_names(debug.globals.iter().chain(declared));
        Ok(Part { program, base, replaced, outline: Outline::of(program)?, global_names })
    }

    fn span_of(&self, address: Address) -> Option<Span> {
        self.program.debug().place_of(address).map(|(_, span)| span)
    }

    /// The bytes that `code` begins by writing, as pairs of `SET` and `EMIT` from one statement.
    fn constant_output(&self, code: &[(Address, Instruction)]) -> Vec<u8> {
        let first = code[0].0;
        let belongs = |at| {
            at == first || !self.outline.is_label(at) && self.span_of(at) == self.span_of(first)
        };
        let byte = |&[(set_at, set), (emit_at, emit)]: &[(Address, Instruction); 2]| {
            let is_pair = set.opcode == Opcode::Set && emit.opcode == Opcode::Emit;
            (is_pair && belongs(set_at) && !self.outline.is_label(emit_at))
                .then_some(set.operand as u8)
        };
        code.as_chunks().0.iter().map_while(byte).collect()
    }
}

struct Builder {
    runtime_base: Address,
    array_cells: u32,
    /// Each part's globals and arguments, by its base, whether it is an argument, and its index.
    globals: Numbering<(Address, bool, u32)>,
    /// The entries, within the runtime, of the routines that are called there.
    wanted: BTreeSet<Address>,
    /// This and the rest describe the routine that is being built.
    is_main: bool,
    locals: Numbering<u32>,
    local_names: HashMap<u32, String>,
    steps: Vec<(Step, Option<Span>)>,
    /// The text that the next step comes from.
    span: Option<Span>,
}

impl Builder {
    fn routine(&mut self, part: &Part, entry: Address) -> Routine {
        let debug = part.program.debug();
        let procedure = debug.procedure_at(entry).filter(|it| it.code.start == entry);
        self.local_names = procedure.map(|it| local_names(&it.variables)).unwrap_or_default();
        self.is_main = entry == part.program.start();

        let code = &part.outline.routines[&entry];
        if code[0].0 != entry {
            self.span = None;
            self.add(Step::Jump(Label::Place(part.base + entry)));
        }
        let mut done = 0;
        while done < code.len() {
            done += self.advance(part, &code[done..]);
        }
        if code[done - 1].1.opcode.falls_through() {
            self.add(Step::Fail("the program ran off the end of its code"));
        }

        let unnamed = if self.is_main { Procedure::MAIN } else { "procedure" };
        let source = procedure.map_or(0, |procedure| procedure.source);
        Routine {
            entry: part.base + entry,
            name: safe_name(procedure.map_or(unnamed, |procedure| &procedure.name)),
            source: debug.sources.get(source).cloned(),
            is_own: part.base == 0 && source == 0,
            locals: std::mem::replace(&mut self.locals, Numbering::new()).names,
            steps: std::mem::take(&mut self.steps),
        }
    }

    /// Adds the steps for the beginning of `code`, and says how many instructions that was.
    fn advance(&mut self, part: &Part, code: &[(Address, Instruction)]) -> usize {
        let (address, instruction) = code[0];
        self.span = part.span_of(address);
        if part.outline.is_label(address) {
            self.add(Step::Label(Label::Place(part.base + address)));
        }
        let bytes = part.constant_output(code);
        if !bytes.is_empty() {
            self.write(part, &bytes);
            return 2 * bytes.len();
        }
        self.instruction(part, instruction);
        if part.outline.is_unused(address) {
            self.add(Step::Drop);
        }
        1
    }

    fn instruction(&mut self, part: &Part, instruction: Instruction) {
        let Instruction { opcode, operand } = instruction;
        let target = operand.cast_unsigned();
        let step = match opcode {
            Opcode::Mul if self.has_small_factor() => Step::Binary(opcode),
            _ if part.replaced.contains(&opcode) => return self.call_runtime(opcode),
            Opcode::Nop => return,
            Opcode::Set => Step::Push(operand),
            Opcode::Ld | Opcode::Load | Opcode::Ldarg => {
                Step::Load(self.variable(part, instruction))
            }
            Opcode::St | Opcode::Store | Opcode::Starg => {
                Step::Store(self.variable(part, instruction))
            }
            Opcode::Umin => return self.negate(),
            Opcode::Check => Step::Check(operand.max(0)),
            Opcode::Rload | Opcode::Rstore => {
                self.add(Step::Check(self.array_cells.cast_signed()));
                if opcode == Opcode::Rload { Step::LoadCell } else { Step::StoreCell }
            }
            Opcode::Jmp => Step::Jump(Label::Place(part.base + target)),
            Opcode::Jpz => Step::JumpIfZero(Label::Place(part.base + target)),
            Opcode::Jpnz => {
                self.invert_condition();
                Step::JumpIfZero(Label::Place(part.base + target))
            }
            Opcode::Call => {
                self.wanted.extend((part.base != 0).then_some(target));
                Step::Call(Label::Entry(part.base + target))
            }
            Opcode::Ret if self.is_main => Step::Fail("RET with no call to return from"),
            Opcode::Ret => Step::Return,
            Opcode::Halt => Step::Halt,
            Opcode::Trap => Step::Fail(reason(operand)),
            Opcode::Print => {
                self.add(Step::WriteNumber);
                Step::NewLine
            }
            Opcode::Prnt => Step::WriteNumber,
            Opcode::Emit => Step::WriteChar,
            Opcode::Getc => Step::ReadChar,
            _ => Step::Binary(opcode),
        };
        self.add(step);
    }

    fn variable(&mut self, part: &Part, instruction: Instruction) -> Variable {
        let index = instruction.operand.cast_unsigned();
        let name = |names: &HashMap<u32, String>, kind: &str| {
            names.get(&index).cloned().unwrap_or_else(|| format!("{kind} {index}"))
        };
        match instruction.opcode.operand() {
            OperandKind::Argument => self.argument(part.base, index),
            OperandKind::Local => {
                Variable::Local(self.locals.number(index, || name(&self.local_names, "local")))
            }
            _ => self.global(part.base, index, || name(&part.global_names, "global")),
        }
    }

    fn global(&mut self, base: Address, index: u32, name: impl FnOnce() -> String) -> Variable {
        Variable::Global(self.globals.number((base, false, index), || owned_by(base, name())))
    }

    fn argument(&mut self, base: Address, index: u32) -> Variable {
        let name = || owned_by(base, format!("argument {index}"));
        Variable::Global(self.globals.number((base, true, index), name))
    }

    /// Does the work of `opcode` with a call, which takes and leaves the same values.
    fn call_runtime(&mut self, opcode: Opcode) {
        let entry = stand_in(opcode);
        for index in (0..opcode.pops() as u32).rev() {
            let argument = self.argument(self.runtime_base, index);
            self.add(Step::Store(argument));
        }
        self.wanted.insert(entry);
        self.add(Step::Call(Label::Entry(self.runtime_base + entry)));
        if opcode.pushes() == 1 {
            let rval = self.global(self.runtime_base, 0, || "rval".to_owned());
            self.add(Step::Load(rval));
        }
    }

    fn has_small_factor(&self) -> bool {
        match self.steps[..] {
            [.., (Step::Push(factor), _)] | [.., (Step::Push(factor), _), (Step::Load(_), _)] => {
                factor.unsigned_abs() <= SMALL_FACTOR
            }
            _ => false,
        }
    }

    fn negate(&mut self) {
        if let Some((Step::Push(number), _)) = self.steps.last_mut() {
            *number = number.wrapping_neg();
        } else {
            self.add(Step::Push(-1));
            self.add(Step::Binary(Opcode::Mul));
        }
    }

    fn invert_condition(&mut self) {
        if let Some((Step::Binary(comparison), _)) = self.steps.last_mut()
            && let Some(opposite) = opposite(*comparison)
        {
            *comparison = opposite;
        } else {
            self.add(Step::Push(0));
            self.add(Step::Binary(Opcode::Eq));
        }
    }

    fn write(&mut self, part: &Part, bytes: &[u8]) {
        for piece in pieces(bytes) {
            match piece {
                Piece::Text(text) => self.add(Step::WriteText(text)),
                Piece::Byte(b'\n') => self.add(Step::NewLine),
                Piece::Byte(byte) => {
                    self.add(Step::Push(byte.into()));
                    if byte.is_ascii() {
                        self.add(Step::WriteChar);
                    } else {
                        self.instruction(part, Instruction { opcode: Opcode::Emit, operand: 0 });
                    }
                }
            }
        }
    }

    fn add(&mut self, step: Step) {
        self.steps.push((step, self.span));
    }
}

fn owned_by(base: Address, name: String) -> String {
    if base == 0 { name } else { format!("runtime {name}") }
}

fn reason(trap: i32) -> &'static str {
    match Trap::from_number(trap) {
        Some(Trap::AssertionFailed) => "an assertion failed",
        Some(Trap::NoNumber | Trap::EndOfInput) => "there is no number to read",
        Some(Trap::NumberTooLarge) => "the number in the input does not fit in 32 bits",
        _ => "the program stopped itself with a trap",
    }
}
