//! The border between Rust and generated code: the way in, the calls back, and the stack.
//!
//! Every native function returns a flag that says whether the run has stopped. One that stops,
//! or whose callee has, adds its site to the [`Trail`] and returns at once.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::{io, ptr};

use cranelift_jit::JITModule;
use enkel_bytecode::Opcode;

use super::graph::SiteId;
use crate::Host;
use crate::interpreter::{read, write};
use crate::state::State;

/// A compiled region. It takes the interpreter's frame pointer, and gives the address at which
/// the interpreter goes on, or [`STOPPED`].
#[derive(Clone, Copy)]
pub(super) struct Entry(pub *const u8);

pub(super) const STOPPED: i32 = -1;
/// What [`read_byte`] gives in place of a byte if reading has failed.
pub(super) const READ_FAILED: i32 = -2;

/// Why native code stopped.
pub(super) enum Reason {
    /// The instruction at the first site ends the run; `value` is the one that it choked on.
    Instruction {
        value: i32,
    },
    /// The limit of `steps` comes this many instructions after the first site.
    OutOfSteps {
        unpaid: u32,
        steps: u64,
    },
    Io(io::Error),
}

/// How native code stopped.
pub(super) struct Trail {
    pub reason: Reason,
    /// Where each native function stood, innermost first.
    pub sites: Vec<SiteId>,
    /// The tail calls that those functions had made.
    pub folded: u64,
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

    /// Runs a region of this module, compiled for `state`, but not past step number `end`.
    pub fn enter(
        &self,
        entry: Entry,
        state: &mut State,
        host: &mut dyn Host,
        end: u64,
    ) -> Option<Trail> {
        let trail =
            Trail { reason: Reason::Instruction { value: 0 }, sites: Vec::new(), folded: 0 };
        let mut session = Session { host, trail };
        let allowed = i64::try_from(end - state.steps).unwrap_or(i64::MAX);
        self.link.steps_left.set(allowed);
        self.link.session.set(ptr::from_mut(&mut session).cast());
        // The code knows both memories by their bare addresses.
        self.link.arrays.set(state.arrays.as_mut_ptr().expose_provenance());
        state.cells.as_mut_ptr().expose_provenance();
        let frame = state.cells.as_mut_ptr().wrapping_add(state.registers.fp);

        // SAFETY: `entry` is a finished function of this signature, and `self` keeps it mapped.
        // It touches only `link` and the two memories, which never move and are borrowed here:
        // globals at indexes checked when the program was loaded, array cells behind a bounds
        // check, and the locals that the region names, for which its frame has room. Every
        // function that calls another first checks that the native stack has room.
        let resume = unsafe {
            std::mem::transmute::<*const u8, extern "C" fn(*mut i32) -> i32>(entry.0)(frame)
        };

        let (mut trail, left) = (session.trail, self.link.steps_left.get());
        if resume != STOPPED {
            state.pc = resume.cast_unsigned();
            state.steps += (allowed - left).cast_unsigned();
            return None;
        }
        if let (..0, Reason::Instruction { value }) = (left, &trail.reason) {
            trail.reason = Reason::OutOfSteps { unpaid: value.cast_unsigned(), steps: end };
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
        read(session.host).unwrap_or_else(|error| {
            session.trail.reason = Reason::Io(error);
            READ_FAILED
        })
    })
}

/// Adds a function that is stopping to the trail. A function that found the stack full has not
/// begun, and adds nothing.
pub(super) extern "C" fn leave_trail(link: &Link, site: SiteId, value: i32, folded: u32) {
    with_session(link, |Session { trail, .. }| {
        if let (Reason::Instruction { .. }, []) = (&trail.reason, &trail.sites[..]) {
            trail.reason = Reason::Instruction { value };
        }
        trail.sites.push(site);
        trail.folded += u64::from(folded);
    });
}

/// The stack on which native code runs, in proportion to the machine's own.
#[derive(Clone, Copy)]
pub(super) struct NativeStack {
    /// The stack is full once its pointer is below this address.
    pub limit: usize,
}

impl NativeStack {
    /// Enough for native code to go about as deep as the interpreter, or deeper.
    const BYTES_PER_CELL: usize = 24;
    /// Lies beyond the limit, for Cranelift, the host, and the largest possible frame.
    const RESERVE: usize = 16 << 20;
    /// What Rust has in use when it enters native code, and a little more.
    const HEADROOM: usize = 8 << 10;

    /// Runs `action` on a new stack, if there is room for one.
    pub fn enter<T>(stack_cells: usize, action: impl FnOnce(NativeStack) -> T) -> Option<T> {
        let usable = stack_cells.checked_mul(Self::BYTES_PER_CELL)? + Self::HEADROOM;
        // `stacker` would panic if the system refused.
        let mut trial = Vec::<u8>::new();
        trial.try_reserve_exact(usable + 2 * Self::RESERVE).ok()?;
        drop(std::hint::black_box(trial));
        stacker::grow(usable + Self::RESERVE, || {
            let marker = 0_u8;
            let here = ptr::from_ref(std::hint::black_box(&marker)).addr();
            let left = stacker::remaining_stack().filter(|&left| left > usable + Self::RESERVE / 2);
            left.map(|_| action(NativeStack { limit: here - usable }))
        })
    }
}
