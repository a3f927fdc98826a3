//! The border between Rust and generated code: the way in, the calls back, and the stack.
//!
//! Every native function returns a flag that says whether the run has stopped. One that stops,
//! or whose callee has, adds its site to the [`Trail`] and returns at once.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::{io, ptr};

use cranelift_jit::JITModule;
use enkel_bytecode::{Address, Opcode};

use super::graph::SiteId;
use crate::Host;
use crate::cells::has_room;
use crate::fault::Fault;
use crate::interpreter::{Failure, Interpreter, read, write};
use crate::state::{LINK_CELLS, Registers};

/// A compiled region. It takes the interpreter's frame and stack pointers, and gives the address
/// at which the interpreter goes on, or [`STOPPED`].
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub code: *const u8,
    /// The cells of the machine's stack that have to be free.
    pub stack_cells: usize,
}

pub(super) const STOPPED: i32 = -1;
/// What [`read_byte`] gives in place of a byte if reading has failed.
pub(super) const READ_FAILED: i32 = -2;

/// Why native code stopped.
pub(super) enum Reason {
    /// The instruction at the first site ends the run; `value` is the one that it choked on.
    Instruction {
        value: i32,
    },
    /// The step limit comes this many instructions after the first site.
    OutOfSteps {
        unpaid: u32,
    },
    /// The call at the first site was left to the interpreter, and the run ended within it.
    Interpreted {
        ending: Result<(), Failure>,
        pc: Address,
        /// The depth counts from that call.
        registers: Registers,
    },
    Io(io::Error),
}

/// How native code stopped.
pub(super) struct Trail {
    pub reason: Reason,
    /// Where each native function stood, innermost first.
    pub sites: Vec<SiteId>,
}

/// What generated code shares with Rust. Its address is built into the code.
#[derive(Default)]
pub(super) struct Link {
    /// The steps that are left, if there is a limit. Negative once they have run out.
    pub steps_left: Cell<i64>,
    /// The address of array memory.
    arrays: Cell<usize>,
    /// The [`Session`], while native code runs.
    session: Cell<*mut ()>,
}

pub(super) const ARRAYS_OFFSET: i32 = std::mem::offset_of!(Link, arrays) as i32;

/// One visit to native code.
struct Session<'a> {
    interpreter: &'a mut Interpreter,
    host: &'a mut dyn Host,
    trail: Trail,
}

/// Generated code, and the [`Link`] that it knows.
pub(super) struct Native {
    pub link: Box<Link>,
    /// `None` only while it is being dropped.
    module: Option<JITModule>,
}

impl Native {
    pub fn new(module: JITModule) -> Native {
        Native { link: Box::default(), module: Some(module) }
    }

    pub fn module(&mut self) -> &mut JITModule {
        self.module.as_mut().expect("the module is there until the drop")
    }

    /// Runs a region of this module, compiled for `interpreter`, but not past step number `end`.
    /// Does nothing if the machine's stack is nearly full.
    pub fn enter(
        &self,
        entry: Entry,
        interpreter: &mut Interpreter,
        host: &mut dyn Host,
        end: u64,
    ) -> Option<Trail> {
        let state = &mut interpreter.state;
        let (registers, steps) = (state.registers, state.steps);
        if registers.sp + entry.stack_cells >= state.cells.len() {
            return None;
        }
        let allowed = i64::try_from(end - steps).unwrap_or(i64::MAX);
        self.link.steps_left.set(allowed);
        // The code knows both memories by their bare addresses.
        self.link.arrays.set(state.arrays.as_mut_ptr().expose_provenance());
        state.cells.as_mut_ptr().expose_provenance();
        let frame = state.cells.as_mut_ptr().wrapping_add(registers.fp);
        let trail = Trail { reason: Reason::Instruction { value: 0 }, sites: Vec::new() };
        let mut session = Session { interpreter, host, trail };
        self.link.session.set(ptr::from_mut(&mut session).cast());

        // SAFETY: `entry` is a finished function of this signature, and `self` keeps it mapped.
        // It touches only `link` and the two memories, which have been taken whole, and so never
        // move: globals at indexes checked when the program was loaded, array cells behind a
        // bounds check or a proof of one, the locals that the region names, for which its frame has room, and the
        // base of a frame that has passed the test for room. Every function that calls another
        // first checks that the native stack has room.
        let resume = unsafe {
            type Region = extern "C" fn(*mut i32, u32) -> i32;
            std::mem::transmute::<*const u8, Region>(entry.code)(frame, registers.sp as u32)
        };

        let (mut trail, left) = (session.trail, self.link.steps_left.get());
        let state = &mut interpreter.state;
        state.registers = registers;
        state.steps = steps + (allowed - left.max(0)).cast_unsigned();
        if resume != STOPPED {
            state.pc = resume.cast_unsigned();
            return None;
        }
        if let (..0, Reason::Instruction { value }) = (left, &trail.reason) {
            trail.reason = Reason::OutOfSteps { unpaid: value.cast_unsigned() };
        }
        Some(trail)
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: the code runs only within `enter`, which borrows `self`.
            unsafe { module.free_memory() };
        }
    }
}

fn with_session<T>(link: &Link, action: impl FnOnce(&mut Session) -> T) -> T {
    // SAFETY: only generated code leads here. That runs within `enter`, which has pointed `link`
    // at a session that it leaves alone until the code returns.
    action(unsafe { &mut *link.session.get().cast::<Session>() })
}

/// Carries out `EMIT`, `PRINT` or `PRNT`, and gives 1 if that has failed.
pub(super) fn writer(opcode: Opcode) -> extern "C" fn(&Link, i32) -> i32 {
    fn attempt(link: &Link, opcode: Opcode, value: i32) -> i32 {
        with_session(link, |session| {
            let failure = write(session.host, opcode, value).err();
            failure.map_or(0, |error| {
                session.trail.reason = Reason::Io(error);
                1
            })
        })
    }
    extern "C" fn emit(link: &Link, value: i32) -> i32 {
        attempt(link, Opcode::Emit, value)
    }
    extern "C" fn print(link: &Link, value: i32) -> i32 {
        attempt(link, Opcode::Print, value)
    }
    extern "C" fn prnt(link: &Link, value: i32) -> i32 {
        attempt(link, Opcode::Prnt, value)
    }
    match opcode {
        Opcode::Emit => emit,
        Opcode::Print => print,
        _ => prnt,
    }
}

/// Carries out `GETC`.
pub(super) extern "C" fn read_byte(link: &Link) -> i32 {
    with_session(link, |session| {
        read(session.host, &mut session.interpreter.state).unwrap_or_else(|error| {
            session.trail.reason = Reason::Io(error);
            READ_FAILED
        })
    })
}

/// Interprets a call of the procedure at `entry`, with the frame's operands from `base` up. Gives
/// 1 if the run has stopped.
pub(super) extern "C" fn interpret(link: &Link, entry: Address, base: u32) -> i32 {
    with_session(link, |Session { interpreter, host, trail }| {
        let (locals, state) = (interpreter.frame_sizes.locals(entry), &mut interpreter.state);
        let sp = base as usize - LINK_CELLS - locals;
        state.registers = Registers { fp: sp, sp, depth: 0 };
        if state.call(locals, 0).is_err() {
            return 1;
        }
        // With no call open, the procedure's own `RET` is a fault, and so hands back to us.
        (state.pc, state.steps, state.registers.depth) = (entry, 0, 0);
        let allowed = link.steps_left.get().cast_unsigned();
        let ending = interpreter.run_to(*host, allowed);

        let state = &interpreter.state;
        let has_returned = matches!(ending, Err(Failure::Fault(Fault::NoCallOpen)));
        link.steps_left.set((allowed - state.steps - u64::from(has_returned)).cast_signed());
        if !has_returned {
            trail.reason = Reason::Interpreted { ending, pc: state.pc, registers: state.registers };
        }
        i32::from(!has_returned)
    })
}

/// Adds a function that is stopping to the trail. One that was left to the interpreter adds nothing.
pub(super) extern "C" fn leave_trail(link: &Link, site: SiteId, value: i32) {
    with_session(link, |Session { trail, .. }| {
        if let (Reason::Instruction { .. }, []) = (&trail.reason, &trail.sites[..]) {
            trail.reason = Reason::Instruction { value };
        }
        trail.sites.push(site);
    });
}

/// The stack on which native code runs. Calls that go deeper than it allows are interpreted.
#[derive(Clone, Copy)]
pub(super) struct NativeStack {
    /// The stack is full once its pointer is below this address.
    pub limit: usize,
}

impl NativeStack {
    /// Enough for most native code to go as deep as the machine's own stack allows.
    const BYTES_PER_CELL: usize = 24;
    /// Lies beyond the limit, for Cranelift, the interpreter, the host, and the largest frame.
    const RESERVE: usize = 8 << 20;
    /// What Rust has in use when it enters native code, and a little more.
    const HEADROOM: usize = 8 << 10;

    /// Runs `action` on a new stack, if there is room for one.
    pub fn enter<T>(stack_cells: usize, action: impl FnOnce(NativeStack) -> T) -> Option<T> {
        let wanted = stack_cells.saturating_mul(Self::BYTES_PER_CELL);
        // `stacker` would panic if the system refused. As much again is left for the trail.
        let mut sizes = (0..8).map(|quarterings| (wanted >> (2 * quarterings)) + Self::HEADROOM);
        let usable = sizes.find(|&size| has_room(size.saturating_mul(2) + Self::RESERVE))?;
        stacker::grow(usable + Self::RESERVE, || {
            let marker = 0_u8;
            let here = ptr::from_ref(std::hint::black_box(&marker)).addr();
            let left = stacker::remaining_stack().filter(|&left| left > usable + Self::RESERVE / 2);
            left.map(|_| action(NativeStack { limit: here - usable }))
        })
    }
}
