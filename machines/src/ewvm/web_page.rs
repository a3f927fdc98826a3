//! The original EWVM is a web page, with two caps and a few quirks. enkel has none of them, but a
//! student who has to hand in a program that runs there is warned, once for each.

use enkel_source::Diagnostic;
use enkel_vm::Host;

use super::Program;
use super::instruction::{Instruction, Op};
use super::memory::Memory;
use super::value::Value;
use crate::javascript::parse_float;

/// The page gives up when its count gets here, so a run must be shorter.
const STEP_CAP: u64 = 10_000;
const LONGEST_STRING: usize = 100;

#[derive(Clone)]
pub(super) struct WebPage {
    /// The number of steps that the page would allow; `None` after the warning.
    last_step: Option<u64>,
    /// A bit for each [`Quirk`] that has had its warning.
    warned: u16,
    pub has_output: bool,
}

/// What the page does otherwise than enkel, or than its users expect.
#[derive(Clone, Copy)]
enum Quirk {
    LongString,
    EqualStrings,
    Free,
    FirstDigit,
    NotANumber,
    Unchecked,
}

impl WebPage {
    pub fn new() -> WebPage {
        WebPage { last_step: Some(STEP_CAP - 1), warned: 0, has_output: false }
    }

    /// How many more steps the page would take, after `steps`.
    pub fn steps_left(&self, steps: u64) -> u64 {
        self.last_step.map_or(u64::MAX, |last| last - steps)
    }

    /// The page counts from 0 again after each line of input.
    pub fn count_afresh(&mut self, steps: u64) {
        self.last_step = self.last_step.map(|_| steps + STEP_CAP - 1);
    }

    pub fn warn_of_steps(&mut self, program: &Program, pc: usize, host: &mut dyn Host) {
        self.last_step = None;
        let message = "EWVM's web page would stop this run here, at 10,000 steps";
        let warning = Diagnostic::warning("W1120", message).with_note(NO_LIMIT);
        host.warn(warning.in_source(&program.source).at(program.spans[pc]));
    }

    pub fn check_string(&mut self, new: &[u16], program: &Program, pc: usize, host: &mut dyn Host) {
        if new.len() > LONGEST_STRING && self.is_new(Quirk::LongString) {
            let label = format!("this makes a string of {}", new.len());
            let warning = describe(Quirk::LongString).with_label(label);
            host.warn(warning.in_source(&program.source).at(program.spans[pc]));
        }
    }

    /// Looks at the instruction that is about to run.
    #[inline]
    pub fn check(&mut self, memory: &Memory, program: &Program, pc: usize, host: &mut dyn Host) {
        if let Some(quirk) = quirk(program.code[pc], memory)
            && self.is_new(quirk)
        {
            host.warn(describe(quirk).in_source(&program.source).at(program.spans[pc]));
        }
    }

    /// Adds to `fault` how the page would show it.
    pub fn compare(&self, fault: Diagnostic) -> Diagnostic {
        if fault.code == "E1117" {
            fault.with_note("EWVM's web page would wait for a line")
        } else if self.has_output {
            fault.with_note("on EWVM's web page, an error wipes out the output before it")
        } else {
            fault
        }
    }

    fn is_new(&mut self, quirk: Quirk) -> bool {
        let before = self.warned;
        self.warned |= 1 << quirk as u16;
        self.warned != before
    }
}

#[inline]
fn quirk(Instruction { op, operand }: Instruction, memory: &Memory) -> Option<Quirk> {
    use Value::{HeapAddress, Integer};
    let is_before_block = |address: super::value::HeapAddress, distance: f64| {
        (f64::from(address.offset()) + distance < 0.0).then_some(Quirk::Unchecked)
    };
    match (op, &memory.stack[memory.fp..]) {
        (Op::Equal, [.., Value::String(a), Value::String(b)]) if a != b => {
            Some(Quirk::EqualStrings)
        }
        (Op::Free, [.., HeapAddress(_)]) => Some(Quirk::Free),
        (Op::Ftoi, [.., top]) => match top.as_number()?.abs() {
            size if !size.is_finite() => Some(Quirk::NotANumber),
            size => (size != 0.0 && !(1e-6..1e21).contains(&size)).then_some(Quirk::FirstDigit),
        },
        (Op::Mod, [.., Integer(_), divisor]) if divisor.is_zero() => Some(Quirk::NotANumber),
        (Op::Atof, &[.., Value::String(text)]) if parse_float(memory.string(text)).is_none() => {
            Some(Quirk::NotANumber)
        }
        (Op::Pushst, _) if operand < 0 => Some(Quirk::Unchecked),
        (Op::Load, &[.., HeapAddress(address)]) | (Op::Store, &[.., HeapAddress(address), _]) => {
            is_before_block(address, operand as f64)
        }
        (Op::Loadn, &[.., HeapAddress(address), Integer(distance)])
        | (Op::Storen, &[.., HeapAddress(address), Integer(distance), _]) => {
            is_before_block(address, distance.get())
        }
        (Op::Padd | Op::Loadn | Op::Dupn | Op::Copyn | Op::Popn | Op::Allocn, [.., count])
        | (Op::Storen, [.., count, _]) => count.as_integer().is_none().then_some(Quirk::Unchecked),
        _ => None,
    }
}

const NO_LIMIT: &str = "enkel has no such limit, and goes on";

#[cold]
fn describe(quirk: Quirk) -> Diagnostic {
    let would = |what: &str| Diagnostic::warning("W1123", format!("EWVM's web page would {what}"));
    match quirk {
        Quirk::LongString => {
            let message = "EWVM's web page would cut this string to 100 characters";
            Diagnostic::warning("W1121", message).with_note(NO_LIMIT)
        }
        Quirk::EqualStrings => {
            let message = "`equal` compares the identity of two strings, and not their text";
            Diagnostic::warning("W1124", message)
                .with_label("this gives 0, whatever they hold")
                .with_help("compare their `strlen`, and then each `charat`")
        }
        Quirk::Free => would("fail here, as it does at every `free`")
            .with_help("leave the block where it is, or remove the last one with `popst`"),
        Quirk::FirstDigit => would("give only the first digit of this number")
            .with_note("it does that below 0.000001 and from 1e21 on; enkel cuts the fraction off"),
        Quirk::NotANumber => would("push NaN here, and go on").with_note("enkel stops instead"),
        Quirk::Unchecked => would("not check this count or offset, and may go on with garbage")
            .with_note("enkel stops instead"),
    }
}
