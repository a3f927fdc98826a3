//! What `mod` runs: the standard, math and bit modules. The string module is in `strings.rs`.

use std::time::Duration;

use enkel_vm::{Host, Stop};

use super::command::{RANGE_INDEX, RANGE_SIZE, RETURN};
use super::console::Printed;
use super::fault::Fault;
use super::memory::as_index;
use super::run::State;
use super::strings;
use crate::javascript::{exact_int32, int32};

/// A procedure's result, if it has one. One that a module does not know does nothing.
pub(super) type Returned<E = Fault> = Result<Option<f64>, E>;

pub(super) const STANDARD: usize = 0;
const MATH: usize = 1;
const STRING: usize = 10;
pub(super) const BIT: usize = 11;

/// Each module's number and name, and the names of its procedures in the order of their numbers.
#[rustfmt::skip]
const MODULES: [(usize, &str, &[&str]); 4] = [
    (STANDARD, "standard", &[
        "range check", "print number", "print string", "set format", "end format",
        "clear console", "sleep", "stop", "stop", "time",
    ]),
    (MATH, "math", &[
        "round", "floor", "ceil", "abs", "-abs", "random", "sin", "cos", "tan", "asin", "acos",
        "atan", "remainder", "exp", "sqrt", "log", "pow", "odd", "even",
    ]),
    (STRING, "string", &[
        "allocate local", "allocate global", "release", "from number", "to number", "index of",
        "substring", "length", "equal", "upper case", "lower case", "get unit", "set unit",
    ]),
    (BIT, "bit", &["or", "and", "to bit", "not", "shift left", "shift right"]),
];

/// What `mod id, procedure` runs, if it is known.
pub(super) fn describe(id: f64, procedure: f64) -> Option<String> {
    let (_, module, names) = MODULES.iter().find(|module| as_index(id) == Some(module.0))?;
    Some(format!("run the {module} module's `{}`", names.get(as_index(procedure)?)?))
}

impl State {
    pub fn run_module(&mut self, id: f64, procedure: f64, host: &mut dyn Host) -> Result<(), Stop> {
        let procedure = as_index(procedure).unwrap_or(usize::MAX);
        let module = as_index(id).unwrap_or(usize::MAX);
        let memory = &mut self.memory;
        let result = match (module, procedure) {
            (STANDARD, _) => self.standard(procedure, host)?,
            (STRING, _) => strings::run(memory, procedure)?,
            (MATH, 5) => {
                let [low, high] = memory.arguments()?;
                Some(low + ((high + 1.0 - low) * host.random()).floor())
            }
            (MATH, 19 | 20) => return Err(Fault::InverseKinematics.into()),
            (MATH | BIT, _) => match function(module, procedure) {
                Some((1, function)) => Some(memory.arguments().map(|[x]| function(x, 0.0))?),
                Some((_, function)) => Some(memory.arguments().map(|[x, y]| function(x, y))?),
                None => None,
            },
            _ => return Err(Fault::NoModule(id).into()),
        };
        if let Some(result) = result {
            self.memory.cells[RETURN] = result;
            self.keep_return = true;
        }
        Ok(())
    }

    fn standard(&mut self, procedure: usize, host: &mut dyn Host) -> Returned<Stop> {
        let State { memory, console, .. } = self;
        let first = || memory.arguments().map(|[first]| first);
        match procedure {
            0 => {
                let (index, size) = (memory.cells[RANGE_INDEX], memory.cells[RANGE_SIZE]);
                if is_out_of_range(index, size) {
                    return Err(Fault::OutOfRange { index, size }.into());
                }
            }
            1 => console.print(Printed::Number(first()?), memory, host)?,
            2 => console.print(Printed::String(memory.string(first()?)?), memory, host)?,
            3 => *console = memory.string(first()?)?.into(),
            4 => *console = Default::default(),
            6 => {
                let seconds = first()?.max(0.0) / 1000.0;
                host.sleep(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))?;
            }
            7 | 8 => self.stopped = true,
            9 => return Ok(Some(host.now().as_millis() as f64)),
            _ => {}
        }
        Ok(None)
    }
}

/// A procedure whose result follows from its first two arguments.
pub(super) type Function = fn(f64, f64) -> f64;

/// Those of the math and bit modules, with how many arguments each reads.
pub(super) fn function(id: usize, procedure: usize) -> Option<(usize, Function)> {
    Some(match (id, procedure) {
        (MATH, 0) => (1, |x, _| round(x)),
        (MATH, 1) => (1, |x, _| x.floor()),
        (MATH, 2) => (1, |x, _| x.ceil()),
        (MATH, 3) => (1, |x, _| x.abs()),
        (MATH, 4) => (1, |x, _| -x.abs()),
        (MATH, 6) => (1, |x, _| libm::sin(x)),
        (MATH, 7) => (1, |x, _| libm::cos(x)),
        (MATH, 8) => (1, |x, _| libm::tan(x)),
        (MATH, 9) => (1, |x, _| libm::asin(x)),
        (MATH, 10) => (1, |x, _| libm::acos(x)),
        (MATH, 11) => (1, |x, _| libm::atan(x)),
        (MATH, 12) => (2, |x, y| x - (x / y).floor() * y),
        (MATH, 13) => (1, |x, _| exp(x)),
        (MATH, 14) => (1, |x, _| x.sqrt()),
        (MATH, 15) => (1, |x, _| libm::log(x)),
        (MATH, 16) => (2, power),
        (MATH, 17) => (1, |x, _| (int32(x) & 1).into()),
        (MATH, 18) => (1, |x, _| (!int32(x) & 1).into()),
        (BIT, 0) => (2, bit_or),
        (BIT, 1) => (2, |x, y| (int32(x) & int32(y)).into()),
        (BIT, 2) => (1, |x, _| (x != 0.0).into()),
        (BIT, 3) => (1, |x, _| (x == 0.0).into()),
        (BIT, 4) => (2, |x, y| (int32(x) << (int32(y) & 31)).into()),
        (BIT, 5) => (2, |x, y| (int32(x) >> (int32(y) & 31)).into()),
        _ => return None,
    })
}

#[inline(always)]
pub(super) fn bit_or(x: f64, y: f64) -> f64 {
    // Mostly there is nothing to cut off, and then no one need wait for two conversions.
    if y == 0.0 && exact_int32(x).is_some() { x } else { (int32(x) | int32(y)).into() }
}

#[inline(always)]
pub(super) fn is_out_of_range(index: f64, size: f64) -> bool {
    index < 0.0 || index >= size
}

/// Halves go up. `floor(x + 0.5)` would be wrong where the sum is itself rounded.
fn round(x: f64) -> f64 {
    (x.floor() + f64::from(x - x.floor() >= 0.5)).copysign(x)
}

/// The usual algorithm misses e by one in the last digit, so JavaScript makes a special case of it.
fn exp(x: f64) -> f64 {
    if x == 1.0 { std::f64::consts::E } else { libm::exp(x) }
}

/// JavaScript has NaN where C has 1. The last digit of `powf` would depend on the system.
fn power(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { libm::pow(base, exponent) }
}
