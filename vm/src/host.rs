//! A machine's whole contact with the world: input, output, time and chance.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::time::{Duration, SystemTime};

use enkel_source::{Diagnostic, Unmarked};

/// The world outside a machine. A debugger supplies one that records and replays.
///
/// A read that fails with [`io::ErrorKind::WouldBlock`] has taken no input.
pub trait Host {
    /// Takes output.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Passes on any output that has been held back.
    fn flush(&mut self) -> io::Result<()>;

    /// The next byte of input; `None` at its end.
    fn read_byte(&mut self) -> io::Result<Option<u8>>;

    /// The input up to and with the next LF, but at most `most` bytes. Empty at its end.
    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>>;

    /// The time since the start of 1970.
    fn now(&mut self) -> Duration;

    /// A random number from 0 up to, but not including, 1.
    fn random(&mut self) -> f64;

    /// Waits.
    fn sleep(&mut self, time: Duration) -> io::Result<()>;

    /// Takes a warning about the run.
    fn warn(&mut self, warning: Diagnostic);

    /// Where the JIT lists the native code that it makes, if anywhere.
    fn native_listing(&mut self) -> Option<&mut dyn Write> {
        None
    }

    /// Whether that listing is to show the code's SSA form instead.
    #[doc(hidden)]
    fn lists_ssa(&self) -> bool {
        false
    }
}

/// The [`Host`] of an ordinary run: a reader, a writer and the real clock.
///
/// Output is buffered, and flushed before the machine has to wait for anything. Input loses an
/// opening byte-order mark, and is turned into UTF-8 if the mark is that of UTF-16.
pub struct Console<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    output: BufWriter<Box<dyn Write + 'a>>,
    flush_lines: bool,
    on_warning: Box<dyn FnMut(Diagnostic) + 'a>,
    native_listing: Option<Box<dyn Write + 'a>>,
    lists_ssa: bool,
}

impl<'a> Console<'a> {
    /// A console over these streams, which drops warnings.
    pub fn new(input: impl Read + 'a, output: impl Write + 'a) -> Console<'a> {
        Console {
            input: BufReader::new(Box::new(Unmarked::new(input))),
            output: BufWriter::with_capacity(64 * 1024, Box::new(output)),
            flush_lines: false,
            on_warning: Box::new(drop),
            native_listing: None,
            lists_ssa: false,
        }
    }

    /// Sets whether each line is flushed as it ends, as a person at a terminal expects.
    #[must_use]
    pub fn flushing_lines(self, flush_lines: bool) -> Console<'a> {
        Console { flush_lines, ..self }
    }

    /// Sets what becomes of warnings.
    #[must_use]
    pub fn on_warning(self, handle: impl FnMut(Diagnostic) + 'a) -> Console<'a> {
        Console { on_warning: Box::new(handle), ..self }
    }

    /// Sets where the JIT lists its native code. The listing is for people, and has no fixed form.
    #[must_use]
    pub fn listing_native_code(self, listing: impl Write + 'a) -> Console<'a> {
        Console { native_listing: Some(Box::new(listing)), ..self }
    }

    /// Sets where the JIT lists the SSA form of that code, in its place.
    #[doc(hidden)]
    #[must_use]
    pub fn listing_ssa(self, listing: impl Write + 'a) -> Console<'a> {
        Console { lists_ssa: true, ..self.listing_native_code(listing) }
    }
}

impl Host for Console<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes)?;
        if self.flush_lines && bytes.contains(&b'\n') {
            self.output.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        // Only a read that may wait needs the prompt shown; a filter would crawl otherwise.
        if self.input.buffer().is_empty() {
            self.output.flush()?;
        }
        self.input.by_ref().bytes().next().transpose()
    }

    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>> {
        if !self.input.buffer().contains(&b'\n') {
            self.output.flush()?;
        }
        let mut line = Vec::new();
        self.input.by_ref().take(most as u64).read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn now(&mut self) -> Duration {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
    }

    fn random(&mut self) -> f64 {
        fastrand::f64()
    }

    fn sleep(&mut self, time: Duration) -> io::Result<()> {
        self.output.flush()?;
        std::thread::sleep(time);
        Ok(())
    }

    fn warn(&mut self, warning: Diagnostic) {
        // Should this fail, the next write will say so.
        let _ = self.output.flush();
        (self.on_warning)(warning);
    }

    fn native_listing(&mut self) -> Option<&mut dyn Write> {
        let listing = self.native_listing.as_mut()?;
        // Earlier output comes first. Should this fail, the next write will say so.
        let _ = self.output.flush();
        Some(listing)
    }

    fn lists_ssa(&self) -> bool {
        self.lists_ssa
    }
}
