//! A student's compiler, as the course sees it: texts go in, and code or refusals come out.

use std::ops::ControlFlow;

/// The name that every program goes by, which tells nothing about it.
pub const FILE: &str = "program.e0";

/// The compiler under test.
pub trait Student {
    /// Why it cannot be run at all.
    type Error;

    /// Compiles `texts`, perhaps several at a time, and gives the results to `take` in order,
    /// until that has seen enough.
    fn compile_each(
        &self,
        texts: &[&str],
        take: &mut dyn FnMut(Compiled) -> ControlFlow<()>,
    ) -> Result<(), Self::Error>;
}

/// What came of one compilation.
pub struct Compiled {
    /// How the compiler ended.
    pub ending: Ending,
    /// The start of its standard error.
    pub messages: String,
}

/// How a compiler ended.
pub enum Ending {
    /// It succeeded, and wrote this.
    Wrote(Vec<u8>),
    /// It refused the program as the contract asks.
    Refused {
        /// The line that it named.
        line: usize,
    },
    /// It failed in any other way. The words follow "the compiler".
    Crashed(String),
    /// It met a limit on time, memory or output. The words follow "the compiler".
    Stopped(String),
}

/// The `N` of the first line of `messages` that starts with `line N:` or with `program.e0:N:`.
pub fn refused_line(messages: &str) -> Option<usize> {
    messages.lines().find_map(|message| {
        let after_file = || message.strip_prefix(FILE)?.strip_prefix(':');
        let (digits, _) = message.strip_prefix("line ").or_else(after_file)?.split_once(':')?;
        digits.parse().ok()
    })
}
