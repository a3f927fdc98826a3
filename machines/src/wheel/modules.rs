//! What `mod` runs: the standard, math and bit modules. The string module is in `strings.rs`.

use std::time::Duration;

use enkel_vm::{Host, Stop};

use super::command::{RANGE_INDEX, RANGE_SIZE, RETURN};
use super::console::Printed;
use super::fault::Fault;
use super::memory::{Memory, as_index};
use super::run::State;
use super::strings;
use crate::javascript::int32;

/// A procedure's result, if it has one. One that a module does not know does nothing.
pub(super) type Returned<E = Fault> = Result<Option<f64>, E>;

/// Each module's number and name, and the names of its procedures in the order of their numbers.
#[rustfmt::skip]
const MODULES: [(usize, &str, &[&str]); 4] = [
    (0, "standard", &[
        "range check", "print number", "print string", "set format", "end format",
        "clear console", "sleep", "stop", "stop", "time",
    ]),
    (1, "math", &[
        "round", "floor", "ceil", "abs", "-abs", "random", "sin", "cos", "tan", "asin", "acos",
        "atan", "remainder", "exp", "sqrt", "log", "pow", "odd", "even",
    ]),
    (10, "string", &[
        "allocate local", "allocate global", "release", "from number", "to number", "index of",
        "substring", "length", "equal", "upper case", "lower case", "get unit", "set unit",
    ]),
    (11, "bit", &["or", "and", "to bit", "not", "shift left", "shift right"]),
];

/// What `mod id, procedure` runs, if it is known.
pub(super) fn describe(id: f64, procedure: f64) -> Option<String> {
    let (_, module, names) = MODULES.iter().find(|module| as_index(id) == Some(module.0))?;
    Some(format!("run the {module} module's `{}`", names.get(as_index(procedure)?)?))
}

impl State {
    pub fn run_module(&mut self, id: f64, procedure: f64, host: &mut dyn Host) -> Result<(), Stop> {
        let procedure = as_index(procedure).unwrap_or(usize::MAX);
        let result = match as_index(id) {
            Some(0) => self.standard(procedure, host)?,
            Some(1) => math(&self.memory, procedure, host)?,
            Some(10) => strings::run(&mut self.memory, procedure)?,
            Some(11) => bit(&self.memory, procedure)?,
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
                if index < 0.0 || index >= size {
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

fn math(memory: &Memory, procedure: usize, host: &mut dyn Host) -> Returned {
    let unary = |function: fn(f64) -> f64| memory.arguments().map(|[x]| Some(function(x)));
    match procedure {
        0 => unary(round),
        1 => unary(f64::floor),
        2 => unary(f64::ceil),
        3 => unary(f64::abs),
        4 => unary(|x| -x.abs()),
        5 => binary(memory, |low, high| low + ((high + 1.0 - low) * host.random()).floor()),
        6 => unary(libm::sin),
        7 => unary(libm::cos),
        8 => unary(libm::tan),
        9 => unary(libm::asin),
        10 => unary(libm::acos),
        11 => unary(libm::atan),
        12 => binary(memory, |x, y| x - (x / y).floor() * y),
        13 => unary(libm::exp),
        14 => unary(f64::sqrt),
        15 => unary(libm::log),
        16 => binary(memory, power),
        17 => unary(|x| (int32(x) & 1).into()),
        18 => unary(|x| (!int32(x) & 1).into()),
        19 | 20 => Err(Fault::InverseKinematics),
        _ => Ok(None),
    }
}

fn bit(memory: &Memory, procedure: usize) -> Returned {
    let bitwise = |op: fn(i32, i32) -> i32| binary(memory, |x, y| op(int32(x), int32(y)).into());
    match procedure {
        0 => bitwise(|x, y| x | y),
        1 => bitwise(|x, y| x & y),
        2 => memory.arguments().map(|[x]| Some((x != 0.0).into())),
        3 => memory.arguments().map(|[x]| Some((x == 0.0).into())),
        4 => bitwise(|x, y| x << (y & 31)),
        5 => bitwise(|x, y| x >> (y & 31)),
        _ => Ok(None),
    }
}

fn binary(memory: &Memory, function: impl FnOnce(f64, f64) -> f64) -> Returned {
    memory.arguments().map(|[x, y]| Some(function(x, y)))
}

/// Halves go up. `floor(x + 0.5)` would be wrong where the sum is itself rounded.
fn round(x: f64) -> f64 {
    (x.floor() + f64::from(x - x.floor() >= 0.5)).copysign(x)
}

/// JavaScript has NaN where C has 1.
fn power(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() { f64::NAN } else { base.powf(exponent) }
}
