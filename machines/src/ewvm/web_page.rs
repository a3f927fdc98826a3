//! The original EWVM is a web page with two caps. They are lifted here, but a student who has to
//! hand in a program that runs there is warned, once for each.

use enkel_source::Diagnostic;
use enkel_vm::Host;

use super::Program;

const MOST_STEPS: u64 = 10_000;
const LONGEST_STRING: usize = 100;

#[derive(Clone)]
pub(super) struct WebPage {
    /// The number of steps after which the page would give up; `None` after the warning.
    last_step: Option<u64>,
    warned_of_string: bool,
}

impl WebPage {
    pub fn new() -> WebPage {
        WebPage { last_step: Some(MOST_STEPS), warned_of_string: false }
    }

    /// How many more steps the page would take, after `steps`.
    pub fn steps_left(&self, steps: u64) -> u64 {
        self.last_step.map_or(u64::MAX, |last| last - steps)
    }

    /// The page counts from 0 again after each line of input.
    pub fn count_afresh(&mut self, steps: u64) {
        self.last_step = self.last_step.map(|_| steps + MOST_STEPS);
    }

    pub fn warn_of_steps(&mut self, program: &Program, pc: usize, host: &mut dyn Host) {
        self.last_step = None;
        let message = "EWVM's web page would stop this run here, after 10,000 steps";
        warn(Diagnostic::warning("W1120", message), program, pc, host);
    }

    pub fn check_string(&mut self, new: &[u16], program: &Program, pc: usize, host: &mut dyn Host) {
        if new.len() > LONGEST_STRING && !self.warned_of_string {
            self.warned_of_string = true;
            let message = "EWVM's web page would cut this string to 100 characters";
            let warning = Diagnostic::warning("W1121", message)
                .with_label(format!("this makes a string of {}", new.len()));
            warn(warning, program, pc, host);
        }
    }
}

fn warn(warning: Diagnostic, program: &Program, pc: usize, host: &mut dyn Host) {
    let warning = warning.with_note("enkel has no such limit, and goes on");
    host.warn(warning.in_source(&program.source).at(program.spans[pc]));
}
