//! However the debugger gets to step N, it shows what a fresh run of N steps would.

use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::time::Duration;

use enkel_debugger::{Debugger, Motion, Options, Status, Stride};
use enkel_source::Diagnostic;
use enkel_vm::{Budget, Console, Host, Machine, Pane};
use fastrand::Rng;

use crate::support::{debugger, machine};

const TICK: Duration = Duration::from_millis(3);
const STRIDES: [Stride; 5] =
    [Stride::Instruction, Stride::Line, Stride::Over, Stride::Out, Stride::Continue];

thread_local!(static CLOCK: Cell<Duration> = const { Cell::new(Duration::ZERO) });

/// Never shows a time twice, so a replay that asks it again goes astray.
fn restless_clock() -> Duration {
    CLOCK.set(CLOCK.get() + TICK);
    CLOCK.get()
}

/// The world of a fresh run, which shares no code with the debugger's.
struct World<'a> {
    input: &'a [u8],
    output: Vec<u8>,
    time: Duration,
    chance: Rng,
}

impl Host for World<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn read_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.input.split_off_first().copied())
    }

    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.input.by_ref().take(most as u64).read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn now(&mut self) -> Duration {
        self.time += TICK;
        self.time
    }

    fn random(&mut self) -> f64 {
        self.chance.f64()
    }

    fn sleep(&mut self, time: Duration) -> io::Result<()> {
        self.time += time;
        Ok(())
    }

    fn warn(&mut self, _: Diagnostic) {}
}

fn state(machine: &dyn Machine) -> (u64, usize, Vec<usize>, Vec<Pane>) {
    (machine.steps(), machine.address(), machine.callers().collect(), machine.panes(9000))
}

fn any_motion(chance: &mut Rng, debugger: &Debugger) -> Motion {
    let stride = STRIDES[chance.usize(..STRIDES.len())];
    match chance.u8(..6) {
        0 => Motion::Forward(stride),
        1 => Motion::Backward(stride),
        2 => Motion::ToOutput(chance.usize(..=debugger.furthest_output().len())),
        _ => Motion::ToStep(chance.u64(..debugger.furthest_step() + 3000)),
    }
}

/// Moves at random, in slices, with input that comes late and with interruptions.
fn wander(name: &str, text: &str, watched: &str) {
    let input: String = (0..60).map(|number| format!("{}\n", number * 37 % 101)).collect();
    for (seed, checkpoint_bytes) in [(1, 1 << 26), (2, 1 << 17), (3, 1 << 12)] {
        CLOCK.set(Duration::ZERO);
        let mut options = Options::default();
        (options.seed, options.checkpoint_bytes) = (seed, checkpoint_bytes);
        options.clock = restless_clock;
        let mut debugger = Debugger::new(machine(name, text), options);
        let (mut chance, mut untyped) = (Rng::with_seed(seed), input.as_bytes().chunks(5));
        for round in 0..50 {
            match round {
                25 => assert!(debugger.add_breakpoint(chance.usize(1..=2)).is_some()),
                35 => assert!(debugger.add_watchpoint(watched)),
                _ => {}
            }
            let motion = any_motion(&mut chance, &debugger);
            debugger.start(motion);
            loop {
                match debugger.resume(chance.u64(1..4000)) {
                    Status::Running if chance.u8(..20) == 0 => debugger.interrupt(),
                    Status::Running => {}
                    Status::NeedsInput => debugger.give_input(untyped.next().unwrap()),
                    _ => break,
                }
            }
            if let (Motion::ToStep(step), false) =
                (motion, *debugger.status() == Status::Interrupted)
            {
                assert_eq!(debugger.step(), step.min(debugger.last_step().unwrap_or(step)));
            }

            let (input, chance) = (input.as_bytes(), Rng::with_seed(seed));
            let mut world = World { input, output: Vec::new(), time: Duration::ZERO, chance };
            let mut fresh = machine(name, text);
            fresh.advance(&mut world, debugger.step());
            let context = format!("seed {seed}, round {round}, {motion:?}");
            assert!(state(debugger.machine()) == state(fresh.as_ref()), "{context}");
            assert_eq!(debugger.output(), world.output, "{context}");
            assert_eq!(debugger.input().0.len(), input.len() - world.input.len(), "{context}");
            assert!(debugger.checkpoint_bytes() <= checkpoint_bytes);
        }
        assert!(debugger.furthest_step() > 5000, "too short a run to need checkpoints");
    }
}

#[test]
fn enkel0_with_input_arrays_recursion_and_a_fault() {
    wander("busy.e0", include_str!("programs/busy.e0"), "cells");
}

#[test]
fn ewvm_with_input_and_both_heaps() {
    wander("busy.vm", include_str!("programs/busy.vm"), "heap[0][1]");
}

#[test]
fn abstractvm_with_instructions_that_write_many_lines() {
    let round =
        |n| format!("push int32({n})\npush float(0.5)\nmul\nadd\npush int8(1)\ndump\npop\n");
    let text = format!("push double(0)\n{}exit\n", (0..800).map(round).collect::<String>());
    wander("busy.avm", &text, "stack[0]");
}

#[test]
fn lscvm_with_its_heap() {
    // Counts down from 729, and prints and stores each number.
    wander("busy.lsc", "jjMjM\naFIaFaFKbSaFgZaefMSG\n", "heap[700]");
}

#[test]
fn wheel_with_time_and_random_numbers() {
    wander("busy.wvm", include_str!("programs/busy.wvm"), "[14]");
}

#[test]
fn an_array_that_is_filled_alike_is_saved_in_less_than_its_size() {
    let mut machine = machine("fill.e0", "array a:1000000; call fill[a, 1000000, 7].");
    let budget = Budget::new(1 << 20);
    let _first = machine.checkpoint(&budget).unwrap();
    machine.advance(&mut Console::new(io::empty(), io::sink()), u64::MAX);
    assert!(machine.checkpoint(&budget).is_some());
}

#[test]
fn filling_an_array_costs_a_few_bytes_for_each_write() {
    let text = "array a:400000; begin call fill[a, 400000, 7]; call fill[a, 399990, 0] end.";
    let mut debugger = debugger("fill.e0", text);
    debugger.perform(Motion::ToStep(u64::MAX));
    assert!(debugger.checkpoint_bytes() < 800_000 * 16, "{}", debugger.checkpoint_bytes());
    let cells =
        |debugger: &Debugger| ["a.70", "a.399995"].map(|it| debugger.machine().value(it).unwrap());
    assert_eq!(cells(&debugger), ["0", "7"]);
    debugger.perform(Motion::ToStep(debugger.step() / 4));
    assert_eq!(cells(&debugger), ["7", "0"]);
}

#[test]
fn a_large_array_costs_only_the_cells_that_change() {
    let text = "array big:60000000; var i;
        while i < 20000 do begin big.(i % 50 * 1000000) is i; i is i + 1 end.";
    let mut debugger = debugger("big.e0", text);
    assert_eq!(debugger.perform(Motion::Forward(Stride::Continue)), &Status::Finished);
    assert!(debugger.checkpoint_bytes() < 4 << 20, "{}", debugger.checkpoint_bytes());
    assert_eq!(debugger.machine().value("big.49000000").as_deref(), Some("19999"));
    debugger.perform(Motion::ToStep(1));
    assert_eq!(debugger.machine().value("big.49000000").as_deref(), Some("0"));
}

#[test]
fn scattered_writes_to_a_large_array_are_undone_and_redone() {
    let text = "array a:300000; var i, x, sum;
        while i < 200000 do begin
          x is x * 69069 + 1;
          sum is sum * 3 + a.(x / 256 and 262143);
          a.(x / 256 and 262143) is i;
          i is i + 1
        end.";
    let mut debugger = debugger("scattered.e0", text);
    debugger.perform(Motion::ToStep(u64::MAX));
    // The sum depends on every cell that has been read.
    let (last, sum) = (debugger.step(), debugger.machine().value("sum"));
    let mut chance = Rng::with_seed(1);
    for _ in 0..6 {
        for _ in 0..3 {
            debugger.perform(Motion::ToStep(chance.u64(..last)));
        }
        // Unlike a jump, this runs all the way.
        debugger.perform(Motion::Forward(Stride::Continue));
        assert_eq!(debugger.machine().value("sum"), sum);
    }
}
