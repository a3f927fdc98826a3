//! The [`Host`] of a debugged program. It records what passes, and gives the same answers again.

use std::io;
use std::time::Duration;

use enkel_source::Diagnostic;
use enkel_vm::Host;

use crate::Options;

/// All that the run has exchanged with the world, up to its furthest step.
pub(crate) struct Tape {
    pub input: Vec<u8>,
    pub input_has_ended: bool,
    pub output: Vec<u8>,
    /// A write that would make the output longer than this is refused.
    pub fence: usize,
    pub warnings: Vec<Diagnostic>,
    /// Each time that the clock has shown, with the number of readings up to its last.
    times: Vec<(u64, Duration)>,
    clock: fn() -> Duration,
    pub cursor: Cursor,
}

/// How far along the tape the present step is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    pub input: usize,
    pub output: usize,
    pub warnings: usize,
    clock_readings: u64,
    /// Nobody wants to wait in a debugger, so sleeping only puts the clock forward.
    slept: Duration,
    /// The generator's state stands for all the random numbers to come.
    seed: u64,
}

impl Tape {
    pub fn new(options: &Options) -> Tape {
        Tape {
            input: Vec::new(),
            input_has_ended: false,
            output: Vec::new(),
            fence: options.output_bytes,
            warnings: Vec::new(),
            times: Vec::new(),
            clock: options.clock,
            cursor: Cursor { seed: options.seed, ..Cursor::default() },
        }
    }

    /// Takes the input up to and with the next LF, but at most `most` bytes.
    fn read(&mut self, most: usize) -> io::Result<&[u8]> {
        let unread = &self.input[self.cursor.input..];
        let offered = &unread[..most.min(unread.len())];
        let length = match offered.iter().position(|&byte| byte == b'\n') {
            Some(at) => at + 1,
            None if offered.len() == most || self.input_has_ended => offered.len(),
            None => return Err(io::ErrorKind::WouldBlock.into()),
        };
        self.cursor.input += length;
        Ok(&offered[..length])
    }

    /// Whole milliseconds keep the record short, however often the program looks.
    fn record_time(&mut self, readings: u64) -> Duration {
        let now = Duration::from_millis((self.clock)().as_millis() as u64);
        self.times.pop_if(|&mut (_, time)| time == now);
        self.times.push((readings, now));
        now
    }
}

impl Host for Tape {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let end = self.cursor.output + bytes.len();
        if end > self.fence {
            return Err(io::ErrorKind::StorageFull.into());
        }
        if let Some(new) = bytes.get(self.output.len() - self.cursor.output..) {
            self.output.extend_from_slice(new);
        }
        self.cursor.output = end;
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.read(1)?.first().copied())
    }

    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>> {
        Ok(self.read(most)?.to_vec())
    }

    fn now(&mut self) -> Duration {
        self.cursor.clock_readings += 1;
        let readings = self.cursor.clock_readings;
        let recorded = self.times.get(self.times.partition_point(|&(last, _)| last < readings));
        let time = recorded.map(|&(_, time)| time).unwrap_or_else(|| self.record_time(readings));
        time.saturating_add(self.cursor.slept)
    }

    fn random(&mut self) -> f64 {
        let mut generator = fastrand::Rng::with_seed(self.cursor.seed);
        let number = generator.f64();
        self.cursor.seed = generator.get_seed();
        number
    }

    fn sleep(&mut self, time: Duration) -> io::Result<()> {
        self.cursor.slept = self.cursor.slept.saturating_add(time);
        Ok(())
    }

    fn warn(&mut self, warning: Diagnostic) {
        if self.cursor.warnings == self.warnings.len() {
            self.warnings.push(warning);
        }
        self.cursor.warnings += 1;
    }
}
