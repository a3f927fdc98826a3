//! Last words before Ctrl-C, SIGTERM or SIGHUP ends the process.
//!
//! A thread of its own waits for the signal, so a running program never has to look for one.

use std::io;
use std::sync::{Arc, Mutex, mpsc};
use std::thread;
use std::time::Duration;

/// How long the last words may take. A pipe that nobody reads would hold them up for ever.
const GRACE: Duration = Duration::from_secs(1);
const STACK_BYTES: usize = 128 << 10;

/// Held from a signal's arrival to the end of the process.
static ENDING: Mutex<()> = Mutex::new(());

/// Dropping this lets a signal that has arrived end the process, so that the status is the
/// signal's even if the program ends meanwhile, as it does when Ctrl-C breaks its pipe.
pub(crate) struct Watch {
    /// The signals that were blocked before.
    #[cfg(unix)]
    mask: nix::sys::signal::SigSet,
}

impl Drop for Watch {
    fn drop(&mut self) {
        #[cfg(unix)]
        let _ = self.mask.thread_set_mask();
        drop(ENDING.lock());
    }
}

/// Has `last_words` run when a signal arrives, which then does what it would have done anyway.
///
/// The signals are blocked and waited for. A handler would replace the action that the process was
/// started with, and `nohup` relies on that.
#[cfg(unix)]
pub(crate) fn before_ending(last_words: impl Fn() + Send + Sync + 'static) -> io::Result<Watch> {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal, raise};

    let signals = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP]);
    let mask = signals.thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
    let watch = Watch { mask };
    let last_words = Arc::new(last_words);
    spawn(move || {
        while let Ok(signal) = signals.wait() {
            let _ending = ENDING.lock();
            run_briefly(last_words.clone());
            let _ = mask.thread_set_mask();
            let _ = raise(signal);
            // Still here, so this signal is one to ignore.
            let _ = signals.thread_block();
        }
    })?;
    Ok(watch)
}

/// Has `last_words` run on Ctrl-C or Ctrl-Break, which then ends the process as usual.
#[cfg(windows)]
pub(crate) fn before_ending(last_words: impl Fn() + Send + Sync + 'static) -> io::Result<Watch> {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

    let last_words = Arc::new(last_words);
    let handler = move || {
        let _ending = ENDING.lock();
        run_briefly(last_words.clone());
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    };
    ctrlc::set_handler(handler).map_err(io::Error::other)?;
    Ok(Watch {})
}

/// Starts `work`, and waits for it no longer than [`GRACE`].
fn run_briefly(work: Arc<impl Fn() + Send + Sync + 'static>) {
    let (done, waiting) = mpsc::channel();
    let started = spawn(move || {
        work();
        let _ = done.send(());
    });
    if started.is_ok() {
        let _ = waiting.recv_timeout(GRACE);
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map(drop)
}
