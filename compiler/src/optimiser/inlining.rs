//! Inlining: a call of a small procedure becomes a copy of its code.
//!
//! ```text
//! procedure square[n];
//!   return n * n;
//! call square[x + 1]         =>     t is x + 1; rval is t * t
//! ```
//!
//! A fault's report lists the open calls, so only a procedure that cannot fault is inlined.

use std::collections::{BTreeMap, HashMap};

use enkel_bytecode::Instruction;
use enkel_bytecode::Opcode::{Jmp, Ldarg, Ret, St, Starg};
use enkel_bytecode::flow::{Analysis, Liveness, Var};

use super::context::{Context, Temporary};
use super::edits::at_span;
use super::expressions::{may_fault, ops};
use super::flow::{analysable, facts};
use crate::code::{Item, Op, RoutineId};

/// The most items in a procedure that is inlined.
const LARGEST_CALLEE: usize = 40;
/// A routine of this many items is not made larger.
const LARGEST_CALLER: usize = 1_000;

/// A procedure that can be inlined.
#[derive(Clone)]
pub struct Callee {
    /// Its code, but for the prologue: the caller puts each argument straight into its parameter.
    body: Vec<Op>,
    /// The arguments that the prologue took.
    parameters: Vec<u32>,
    /// The other locals that it expects to start as 0.
    zeroed: Vec<Var>,
}

impl Callee {
    /// `None` if the procedure is large, may fault, or would take more steps as a copy.
    pub fn of(code: &[Item], context: &Context) -> Option<Callee> {
        if code.len() > LARGEST_CALLEE || (0..code.len()).any(|place| may_fault(code, place)) {
            return None;
        }
        let routine = analysable(code, context)?;
        let mut liveness = Liveness(&routine);
        let (entry, mut live) = facts(&routine, &mut liveness).into_iter().next()?;
        liveness.transfer(entry, &mut live);
        let zeroed: Vec<Var> = live.into_iter().filter(|it| !it.is_global()).collect();

        let parameters: Vec<u32> = code.chunks(2).map_while(argument_taken).collect();
        let prologue = 2 * parameters.len();
        let body: Vec<Op> = ops(&code[prologue..]).collect();
        // The `CALL` goes. A `RET` becomes a jump, unless it is at the end.
        let returns_early = body[..body.len() - 1].contains(&Op::plain(Ret));
        let saved = prologue + 1 + usize::from(!returns_early);
        (2 * zeroed.len() <= saved).then_some(Callee { body, parameters, zeroed })
    }
}

/// The argument that `pair` copies into the local with the same number, if it does.
fn argument_taken(pair: &[Item]) -> Option<u32> {
    let operand = pair[0].op.instruction().operand;
    let copy = [Ldarg, St].map(|opcode| Op::Plain(Instruction { opcode, operand }));
    ops(pair).eq(copy).then_some(operand.cast_unsigned())
}

/// Replaces each call of a [`Callee`] by a copy.
pub fn inline_calls(code: &[Item], context: &mut Context) -> Vec<Item> {
    let mut rewritten: Vec<Item> = Vec::with_capacity(code.len());
    // Where the arguments for the next call are stored.
    let mut arguments = Vec::new();
    for (place, &item) in code.iter().enumerate() {
        let Op::Call(RoutineId(callee)) = item.op else {
            arguments.extend((item.op.instruction().opcode == Starg).then_some(rewritten.len()));
            rewritten.push(item);
            continue;
        };
        let arguments = std::mem::take(&mut arguments);
        let has_room = rewritten.len() + code.len() - place < LARGEST_CALLER;
        let Some(callee) = context.inlinable[callee as usize].clone().filter(|_| has_room) else {
            rewritten.push(item);
            continue;
        };
        let mut copy = Copy { context, variables: BTreeMap::new(), arguments: Vec::new() };
        for (number, store) in (0..).zip(arguments) {
            rewritten[store].op = copy.argument(number, &callee).store();
        }
        // The callee's text may be in another file, so its copy counts as part of the call.
        rewritten.extend(at_span(item.span, copy.code(&callee)));
    }
    rewritten
}

/// One copy of a callee, in which temporaries stand for its arguments and its own variables.
struct Copy<'a> {
    context: &'a mut Context,
    variables: BTreeMap<Var, Temporary>,
    arguments: Vec<Temporary>,
}

impl Copy<'_> {
    fn argument(&mut self, number: u32, callee: &Callee) -> Temporary {
        let temporary = match callee.parameters.contains(&number) {
            true => self.variable(Var::Local(number)),
            false => self.context.new_temporary(),
        };
        self.arguments.push(temporary);
        temporary
    }

    fn variable(&mut self, variable: Var) -> Temporary {
        *self.variables.entry(variable).or_insert_with(|| self.context.new_temporary())
    }

    fn code(&mut self, callee: &Callee) -> Vec<Op> {
        let mut code = Vec::new();
        for &local in &callee.zeroed {
            code.extend([Op::set(0), self.variable(local).store()]);
        }
        let (end, mut labels) = (self.context.new_label(), HashMap::new());
        for &op in &callee.body {
            let mut own = |label| *labels.entry(label).or_insert_with(|| self.context.new_label());
            code.push(match op {
                Op::Label(label) => Op::Label(own(label)),
                Op::Jump(opcode, label) => Op::Jump(opcode, own(label)),
                Op::Plain(Instruction { opcode: Ret, .. }) => Op::Jump(Jmp, end),
                _ => self.renamed(op),
            });
        }
        code.pop_if(|last| *last == Op::Jump(Jmp, end));
        code.push(Op::Label(end));
        code
    }

    fn renamed(&mut self, op: Op) -> Op {
        let instruction = op.instruction();
        let is_own = |it: &Var| !it.is_global() || self.context.is_temporary(*it);
        if let Some(read) = Var::read_by(instruction).filter(is_own) {
            self.variable(read).load()
        } else if let Some(written) = Var::written_by(instruction).filter(is_own) {
            self.variable(written).store()
        } else if instruction.opcode == Ldarg {
            self.arguments[instruction.operand as usize].load()
        } else {
            op
        }
    }
}
