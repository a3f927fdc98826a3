//! The growth table: what ten times the input costs each command, in time and in memory.
//!
//! Each of the [`shapes`] grows one dimension of a program, and goes through all the [`tasks`] that
//! take its language. `ENKEL_CELLS=labels` measures only the cells with that in their name, and
//! `ENKEL_SCALE=5` makes the programs five times as large.

mod clients;
mod cost;
mod shapes;
mod tasks;

use std::env;
use std::path::Path;

use self::cost::Cost;
use self::shapes::{Program, Shape};
use self::tasks::Task;
use crate::Result;
use crate::measure::is_installed;

/// How many times the time and the memory ten times the input may take.
const MOST_GROWTH: f64 = 13.0;
/// How often a cell is measured before it counts as being over that.
const ATTEMPTS: usize = 3;

/// One task on one shape.
struct Cell {
    task: &'static str,
    small: Cost,
    large: Cost,
}

pub fn run(scratch: &Path) -> Result<()> {
    if !is_installed("bash") || !is_installed("time") {
        return Ok(());
    }
    let wanted = env::var("ENKEL_CELLS").unwrap_or_default();
    let scale = env::var("ENKEL_SCALE").map_or(Ok(1), |scale| scale.parse())?;
    let (mut compared, mut refused, mut excesses) = (0, 0, Vec::new());

    println!("The most that ten times the input costs any command, in times what it did before.\n");
    print_row(["what grows", "to", "time", "in", "memory", "in"]);
    print_row(["---", "--:", "--:", "---", "--:", "---"]);
    for shape in shapes::ALL {
        let tasks: Vec<&Task> = (tasks::ALL.iter())
            .filter(|task| {
                task.takes(shape) && format!("{}: {}", shape.name, task.name).contains(&wanted)
            })
            .collect();
        if tasks.is_empty() {
            continue;
        }
        let size = if shape.is_at_limit { shape.size } else { shape.size * scale };
        let mut cells = Vec::new();
        for task in tasks {
            match measure(scratch, shape, task.size_for(shape, size), task)? {
                Some(cell) => cells.push(cell),
                None => refused += 1,
            }
        }
        compared += cells.len();
        print_worst(shape, size, &cells);
        let over = cells.iter().filter(|cell| cell.is_over());
        excesses.extend(over.map(|cell| format!("- {}: {}", shape.name, cell.describe())));
    }
    println!("\n{refused} cells are left out, since only their smaller program is within a limit.");
    println!("{} of {compared} cells are over {MOST_GROWTH} times.\n", excesses.len());
    excesses.iter().for_each(|excess| println!("{excess}"));
    Ok(())
}

/// `None` if the task refuses only the larger program, so that the two runs do different work.
fn measure(scratch: &Path, shape: &Shape, size: usize, task: &Task) -> Result<Option<Cell>> {
    let small = Program::write(&scratch.join("small"), shape, size / 10)?;
    let large = Program::write(&scratch.join("large"), shape, size)?;
    let mut cell = Cell { task: task.name, small: task.run(&small)?, large: task.run(&large)? };
    if cell.large.is_cut_off() {
        return Ok(Some(cell));
    }
    if cell.small.status != cell.large.status {
        return Ok(None);
    }
    // Other load on the computer only ever adds time, so the least is nearest to the truth.
    for _ in 1..ATTEMPTS {
        if cell.is_over() && cell.large.seconds < 1.0 {
            cell.small = cell.small.least(task.run(&small)?);
            cell.large = cell.large.least(task.run(&large)?);
        }
    }
    Ok(Some(cell))
}

impl Cell {
    fn time(&self) -> f64 {
        self.large.seconds / self.small.seconds
    }

    fn memory(&self) -> f64 {
        self.large.megabytes / self.small.megabytes
    }

    fn is_over(&self) -> bool {
        self.large.is_cut_off() || self.time().max(self.memory()) > MOST_GROWTH
    }

    fn describe(&self) -> String {
        let Cell { task, large, .. } = self;
        let ending = if large.is_cut_off() { ", and was cut off" } else { "" };
        let time = format!("{:.1} times the time ({:.0} ms)", self.time(), large.seconds * 1e3);
        let memory = format!("{:.1} times the memory ({:.0} MB)", self.memory(), large.megabytes);
        format!("`{task}` takes {time} and {memory}{ending}")
    }
}

fn print_worst(shape: &Shape, size: usize, cells: &[Cell]) {
    let worst = |growth: fn(&Cell) -> f64| {
        let cell = cells.iter().max_by(|one, other| growth(one).total_cmp(&growth(other)));
        cell.map(|cell| (format!("{:.1}", growth(cell)), cell.task)).unwrap_or_default()
    };
    let ((time, slowest), (memory, largest)) = (worst(Cell::time), worst(Cell::memory));
    print_row([shape.name, &size.to_string(), &time, slowest, &memory, largest]);
}

fn print_row([shape, size, time, slowest, memory, largest]: [&str; 6]) {
    println!(
        "| {shape:<22} | {size:>6} | {time:>5} | {slowest:<24} | {memory:>6} | {largest:<24} |"
    );
}
