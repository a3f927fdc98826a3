//! Stack unwinding: when a run ends in native code, its open calls become the interpreter's frames.
//!
//! Native code keeps no frames on the machine's stack. It only counts the cells that they would
//! take. From the [`Trail`] of sites, this writes the links that the interpreter would have
//! written, so the place, the fault and the chain of calls are the same on every engine.
//!
//! A tail call is a jump, and leaves no native frame to add to the trail. So it notes its site in
//! the first free cell of the frame that it restarts, and [`NO_TAIL_CALL`] ends those notes.

use enkel_bytecode::Opcode;

use super::graph::{FrameId, NO_TAIL_CALL, Site, SiteId};
use super::native::{Reason, Trail};
use crate::fault::Fault;
use crate::interpreter::{Failure, Interpreter};
use crate::state::{Registers, State};

pub(super) fn finish(
    trail: Trail,
    sites: &[Site],
    interpreter: &mut Interpreter,
) -> Result<(), Failure> {
    let Interpreter { program, state, .. } = interpreter;
    let mut unwinder = Unwinder { sites, state };
    let Some((&innermost, callers)) = trail.sites.split_first() else {
        unreachable!("the region itself is on the trail")
    };
    for &caller in callers.iter().rev() {
        unwinder.reach(caller, None);
        unwinder.call(caller);
    }
    unwinder.reach(innermost, None);

    let value = match trail.reason {
        Reason::Interpreted { ending, pc, registers } => {
            unwinder.call(innermost);
            // The interpreter has opened the frames above that one itself.
            state.registers =
                Registers { depth: state.registers.depth + registers.depth, ..registers };
            state.pc = pc;
            return ending;
        }
        Reason::Instruction { value } => value,
        Reason::Io(error) => return Err(error.into()),
        Reason::OutOfSteps { unpaid } => {
            // The steps that were left would have taken the interpreter this much further.
            for _ in 0..unpaid {
                state.pc += program.instruction(state.pc).map_or(0, |at| at.opcode.width());
            }
            return Ok(());
        }
    };
    let instruction = program.instruction(state.pc).ok_or(Fault::EndOfCode)?;
    Err(Failure::Fault(match instruction.opcode {
        Opcode::Halt => {
            state.halted = true;
            return Ok(());
        }
        Opcode::Div | Opcode::Mod => Fault::DivisionByZero { dividend: value },
        Opcode::Rload | Opcode::Rstore => Fault::OutsideMemory { address: value },
        Opcode::Check => Fault::OutsideArray { index: value, length: instruction.operand },
        Opcode::Trap => Fault::Trap { number: instruction.operand },
        _ => Fault::StackOverflow,
    }))
}

struct Unwinder<'a> {
    sites: &'a [Site],
    state: &'a mut State,
}

impl Unwinder<'_> {
    /// Opens the frames of the inlined calls and the tail calls that led to a site. It begins at
    /// the entry of the site's function, or else in the frame `from`.
    fn reach(&mut self, id: SiteId, from: Option<FrameId>) {
        let site = self.sites[id as usize];
        if from != Some(site.frame) {
            if let Some(caller) = site.caller {
                self.reach(caller, from);
                self.call(caller);
            }
            while let Some(tail_call) = self.next_tail_call(site) {
                self.reach(tail_call, Some(site.frame));
                self.call(tail_call);
            }
        }
        self.state.pc = site.address;
    }

    fn next_tail_call(&self, site: Site) -> Option<SiteId> {
        let note = || self.state.cells[self.state.registers.sp].cast_unsigned();
        site.frame_repeats.then(note).filter(|&note| note != NO_TAIL_CALL)
    }

    /// Opens the frame of the call at a site. Nobody will look at its locals.
    fn call(&mut self, id: SiteId) {
        let Site { address, operands, callee_frame, .. } = self.sites[id as usize];
        let State { registers, cells, .. } = self.state;
        registers.sp += operands as usize;
        registers.link(cells, registers.sp + callee_frame as usize, address + Opcode::Call.width());
    }
}
