//! The host of a run on standard input and output. What the program has printed outlives a signal.

mod buffer;

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Duration;

use enkel_source::Diagnostic;
use enkel_vm::{Console, Host};

use self::buffer::Buffer;
use crate::report::Reporter;
use crate::signals::{self, Watch};

/// A [`Console`] whose own buffer is passed by, for one that a second thread can empty.
pub(crate) struct StandardConsole {
    /// It knows when to flush, and its flushes reach `output`.
    console: Console<'static>,
    output: Arc<Buffer>,
    is_terminal: bool,
    /// `None` if the system had no thread to spare. Nothing may be held back then.
    watch: Option<Watch>,
}

/// The forms in which the JIT can list its work on standard error.
#[derive(Clone, Copy)]
pub(crate) enum Listing {
    Native,
    Ssa,
}

impl StandardConsole {
    pub(crate) fn new(reporter: Reporter, listing: Option<Listing>) -> StandardConsole {
        let output = Arc::new(Buffer::new());
        let console = Console::new(io::stdin().lock(), Output(output.clone()))
            .on_warning(move |warning| reporter.report(&[warning]));
        let console = match listing {
            Some(Listing::Native) => console.listing_native_code(io::stderr()),
            Some(Listing::Ssa) => console.listing_ssa(io::stderr()),
            None => console,
        };
        let held_back = output.clone();
        let watch = signals::before_ending(move || drop(held_back.send())).ok();
        StandardConsole { console, output, is_terminal: io::stdout().is_terminal(), watch }
    }
}

impl Host for StandardConsole {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.push(bytes)?;
        if self.watch.is_none() || self.is_terminal && bytes.contains(&b'\n') {
            self.output.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }

    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        self.console.read_byte()
    }

    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>> {
        self.console.read_line(most)
    }

    fn now(&mut self) -> Duration {
        self.console.now()
    }

    fn random(&mut self) -> f64 {
        self.console.random()
    }

    fn sleep(&mut self, time: Duration) -> io::Result<()> {
        self.console.sleep(time)
    }

    fn warn(&mut self, warning: Diagnostic) {
        self.console.warn(warning);
    }

    fn native_listing(&mut self) -> Option<&mut dyn Write> {
        self.console.native_listing()
    }

    fn lists_ssa(&self) -> bool {
        self.console.lists_ssa()
    }
}

/// The buffer, as the writer that a [`Console`] asks for.
struct Output(Arc<Buffer>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.push(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
