//! A buffer for standard output that one thread fills, and that any thread can send on.
//!
//! A lock around each `print` would cost about as much as the `print`. So the bytes are kept in
//! atomic words, whose loads and stores are plain moves, and only sending takes a lock.

use std::io::{self, Write};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

const CAPACITY: usize = 64 << 10;
const WORD: usize = size_of::<u64>();

pub(super) struct Buffer {
    /// The bytes, from the lowest bits up, and zeros in the rest of the last word.
    words: Box<[AtomicU64; CAPACITY / WORD + 1]>,
    /// How many bytes there are. It grows only once they are in `words`.
    filled: AtomicUsize,
    /// How many of them have gone to standard output.
    sent: Mutex<usize>,
}

impl Buffer {
    pub(super) fn new() -> Buffer {
        let words = Box::new([const { AtomicU64::new(0) }; _]);
        Buffer { words, filled: AtomicUsize::new(0), sent: Mutex::new(0) }
    }

    /// Adds `bytes`. Only for the thread that fills the buffer.
    #[inline]
    pub(super) fn push(&self, bytes: &[u8]) -> io::Result<()> {
        if bytes.len() > WORD || self.is_full() {
            return self.push_in_parts(bytes);
        }
        self.append(bytes);
        Ok(())
    }

    #[inline(never)]
    fn push_in_parts(&self, bytes: &[u8]) -> io::Result<()> {
        for part in bytes.chunks(WORD) {
            if self.is_full() {
                self.flush()?;
            }
            self.append(part);
        }
        Ok(())
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.filled.load(Relaxed) >= CAPACITY
    }

    /// Adds at most eight bytes, which may reach from the last word into the next.
    #[inline]
    fn append(&self, bytes: &[u8]) {
        let filled = self.filled.load(Relaxed);
        let both = u128::from(packed(bytes)) << (filled % WORD * 8);
        let (last, next) = (&self.words[filled / WORD], &self.words[filled / WORD + 1]);
        last.store(last.load(Relaxed) | both as u64, Relaxed);
        next.store((both >> 64) as u64, Relaxed);
        self.filled.store(filled + bytes.len(), Release);
    }

    /// Sends all, and makes room for more. Only for the thread that fills the buffer.
    pub(super) fn flush(&self) -> io::Result<()> {
        let mut sent = self.send()?;
        self.filled.store(0, Relaxed);
        self.words[0].store(0, Relaxed);
        *sent = 0;
        Ok(())
    }

    /// Sends what has not been sent, and gives the count, still locked.
    pub(super) fn send(&self) -> io::Result<MutexGuard<'_, usize>> {
        let mut sent = self.sent.lock().unwrap_or_else(PoisonError::into_inner);
        let filled = self.filled.load(Acquire);
        let words = self.words[..filled.div_ceil(WORD)].iter();
        let bytes: Vec<_> = words.map(|word| word.load(Relaxed).to_le_bytes()).collect();
        let mut stdout = io::stdout().lock();
        stdout.write_all(&bytes.as_flattened()[*sent..filled])?;
        *sent = filled;
        stdout.flush()?;
        Ok(sent)
    }
}

/// At most eight bytes as one word.
#[inline]
fn packed(bytes: &[u8]) -> u64 {
    let half = |half| u64::from(u32::from_le_bytes(half));
    match *bytes {
        [byte] => byte.into(),
        // Two halves, which may overlap, are quicker than a loop.
        _ if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) => {
            half(first) | half(last) << ((bytes.len() - 4) * 8)
        }
        _ => bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}
