//! The trail that stopping native code has left goes in; out come the same place, fault and chain
//! of calls that the interpreter would have given.

use enkel_bytecode::Opcode;

use super::graph::{Site, SiteId};
use super::native::{Reason, Trail};
use crate::fault::Fault;
use crate::interpreter::{Failure, Interpreter};
use crate::vm::NativeCalls;

pub(super) fn finish(
    trail: Trail,
    sites: &[Site],
    interpreter: &mut Interpreter,
    calls: &mut NativeCalls,
) -> Result<(), Failure> {
    let inlined = |&site: &SiteId| {
        std::iter::successors(Some(sites[site as usize]), |site| Some(sites[site.caller? as usize]))
    };
    let mut chain = trail.sites.iter().flat_map(inlined).map(|site| site.address);
    let Interpreter { program, state, .. } = interpreter;
    state.pc = chain.next().unwrap_or(state.pc);
    *calls = NativeCalls { callers: chain.collect(), folded: trail.folded };

    let value = match trail.reason {
        Reason::Io(error) => return Err(error.into()),
        Reason::OutOfSteps { unpaid, steps } => {
            // The steps that were left would have taken the interpreter this much further.
            for _ in 0..unpaid {
                state.pc += program.instruction(state.pc).map_or(0, |at| at.opcode.width());
            }
            state.steps = steps;
            return Ok(());
        }
        Reason::Instruction { value } => value,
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
