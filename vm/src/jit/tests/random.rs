//! Random assembly that is rich in the shapes which the JIT looks for.

use fastrand::Rng;

const PROCEDURES: u32 = 4;
const GLOBALS: u32 = 5;
/// Loops count in the locals above these.
const LOCALS: u32 = 4;
const NUMBERS: [i32; 14] = [0, 1, 1, 2, 2, 3, 4, 7, 10, 255, -1, -5, i32::MAX, i32::MIN];
const COMPARISONS: [&str; 6] = ["EQ", "NEQ", "LT", "LQ", "GT", "GQ"];

/// Code such as a compiler writes.
pub fn orderly(seed: u64) -> String {
    let mut writer =
        Writer { random: Rng::with_seed(seed), lines: Vec::new(), labels: 0, own: None };
    writer.program();
    writer.lines.join("\n")
}

/// The same with a few lines added or removed: stray values, wild jumps, missing arguments.
pub fn unruly(seed: u64) -> String {
    let mut random = Rng::with_seed(!seed);
    let mut lines: Vec<String> = orderly(seed).lines().skip(1).map(str::to_owned).collect();
    let labels: Vec<String> =
        lines.iter().filter_map(|it| Some(it.strip_suffix(':')?.into())).collect();
    let plain =
        ["SET 1", "LD 1", "LDARG 0", "STARG 1", "ST 0", "ADD", "PRINT", "RET", "HALT", "NOP"];
    for _ in 0..random.u32(1..5) {
        let place = random.usize(..lines.len() - 1);
        let label = &labels[random.usize(..labels.len())];
        match random.u32(..6) {
            0 if !lines[place].ends_with(':') => drop(lines.remove(place)),
            1 => lines.insert(place, format!("{} {label}", ["JMP", "CALL"][random.usize(..2)])),
            2 => lines.insert(place, format!("LOAD 1\nJPZ {label}")),
            _ => lines.insert(place, plain[random.usize(..plain.len())].to_owned()),
        }
    }
    format!("{MEMORY}\n{}", lines.join("\n"))
}

const MEMORY: &str = ".array 4096";

struct Writer {
    random: Rng,
    lines: Vec<String>,
    labels: u32,
    /// The procedure that is being written. Procedure `n` has `n + 1` parameters, and the first
    /// is the depth to which it may still call.
    own: Option<u32>,
}

impl Writer {
    fn program(&mut self) {
        self.line(MEMORY);
        self.line("START:");
        self.repeat(0, |writer| writer.statements(1));
        (0..GLOBALS).for_each(|global| self.line(format!("LOAD {global}\nPRINT")));
        self.line("HALT");
        for procedure in 0..PROCEDURES {
            self.own = Some(procedure);
            self.line(format!("P{procedure}:"));
            (0..=procedure).for_each(|index| self.line(format!("LDARG {index}\nST {index}")));
            let deeper = self.label();
            self.line(format!("LD 0\nSET 1\nLT\nJPZ {deeper}"));
            self.ending(false);
            self.line(format!("{deeper}:"));
            self.statements(2);
            self.ending(true);
        }
    }

    fn ending(&mut self, may_call: bool) {
        match self.random.u32(..5) {
            0 | 1 if may_call => self.call(),
            2 if may_call => {
                self.call();
                self.expression(1);
                self.line("LOAD 0\nADD\nSTORE 0");
            }
            3 => {}
            _ => {
                self.expression(2);
                self.line("STORE 0");
            }
        }
        self.line("RET");
    }

    fn statements(&mut self, nesting: u32) {
        (0..self.random.u32(1..5)).for_each(|_| self.statement(nesting));
    }

    fn statement(&mut self, nesting: u32) {
        match self.random.u32(..12) {
            0 | 1 => self.call(),
            2 => {
                self.expression(2);
                self.line("PRINT");
            }
            3 if nesting < 4 => self.repeat(nesting, |writer| writer.statements(nesting + 1)),
            4 if nesting < 4 => self.branch(|writer| writer.statements(nesting + 1)),
            5 | 6 => self.branch(|writer| writer.assignment(1)),
            7 if self.own.is_some() => self.branch(|writer| writer.ending(true)),
            _ => self.assignment(3),
        }
    }

    fn assignment(&mut self, depth: u32) {
        self.expression(depth);
        let line = match self.random.u32(..4) {
            0 => format!("ST {}", self.random.u32(1..LOCALS)),
            1 => {
                self.address();
                "RSTORE".to_owned()
            }
            _ => format!("STORE {}", self.random.u32(..GLOBALS)),
        };
        self.line(line);
    }

    fn call(&mut self) {
        let callee = self.own.filter(|_| self.random.bool());
        let callee = callee.unwrap_or_else(|| self.random.u32(..PROCEDURES));
        self.line(if self.own.is_some() { "LD 0\nSET 1\nSUB\nSTARG 0" } else { "SET 3\nSTARG 0" });
        for index in 1..=callee {
            self.expression(1);
            self.line(format!("STARG {index}"));
        }
        self.line(format!("CALL P{callee}"));
    }

    fn branch(&mut self, mut side: impl FnMut(&mut Writer)) {
        let (otherwise, end) = (self.label(), self.label());
        let depth = self.random.u32(..3);
        self.expression(depth);
        self.operand();
        self.one_of(&COMPARISONS);
        self.line(format!("JPZ {otherwise}"));
        side(self);
        if self.random.bool() {
            self.line(format!("JMP {end}\n{otherwise}:"));
            side(self);
        } else {
            self.line(format!("{otherwise}:"));
        }
        self.line(format!("{end}:"));
    }

    fn repeat(&mut self, nesting: u32, body: impl FnOnce(&mut Writer)) {
        let (top, end, counter) = (self.label(), self.label(), LOCALS + nesting);
        let rounds = if nesting == 0 { 12 } else { self.random.u32(..4) };
        self.line(format!(
            "SET 0\nST {counter}\n{top}:\nLD {counter}\nSET {rounds}\nLT\nJPZ {end}"
        ));
        body(self);
        self.line(format!("LD {counter}\nSET 1\nADD\nST {counter}\nJMP {top}\n{end}:"));
    }

    fn expression(&mut self, depth: u32) {
        match self.random.u32(..12) {
            _ if depth == 0 => self.operand(),
            0..3 => self.operand(),
            3 | 4 => {
                self.address();
                self.line("RLOAD");
            }
            5 | 6 => {
                self.expression(depth - 1);
                match self.random.u32(..12) {
                    0 => self.operand(),
                    _ => self.one_of(&[
                        "SET 2", "SET 2", "SET 8", "SET 3", "SET 10", "SET -1", "SET -7",
                    ]),
                }
                self.one_of(&["DIV", "MOD"]);
            }
            7 => {
                self.expression(depth - 1);
                self.one_of(&["UMIN", "UMIN", "GETC\nADD", "SET 0\nEQ"]);
            }
            _ => {
                self.expression(depth - 1);
                self.expression(depth - 1);
                self.one_of(&["ADD", "ADD", "SUB", "MUL", "AND", "OR", "XOR"]);
            }
        }
    }

    /// Mostly one within array memory.
    fn address(&mut self) {
        if self.random.u32(..4) == 0 {
            // A loop's counter, which the last offset takes just past the end of memory.
            let counter = LOCALS + self.random.u32(..3);
            self.line(format!("LD {counter}"));
            return self.one_of(&[
                "SET 0\nADD",
                "SET 9\nMUL",
                "SET 4083\nADD",
                "SET 4084\nADD",
                "SET 4085\nADD",
            ]);
        }
        self.operand();
        match self.random.u32(..40) {
            0 => {}
            1 => self.line("CHECK 300"),
            _ => self.line("SET 7\nAND"),
        }
        self.one_of(&["SET 0\nADD", "SET 4\nADD", "SET 4088\nADD"]);
    }

    fn operand(&mut self) {
        let line = match self.random.u32(..3) {
            0 => format!("SET {}", NUMBERS[self.random.usize(..NUMBERS.len())]),
            1 => format!("LD {}", self.random.u32(..LOCALS + 3)),
            _ => format!("LOAD {}", self.random.u32(..GLOBALS)),
        };
        self.line(line);
    }

    fn one_of(&mut self, lines: &[&str]) {
        let line = lines[self.random.usize(..lines.len())];
        self.line(line);
    }

    fn label(&mut self) -> String {
        self.labels += 1;
        format!("L{}", self.labels)
    }

    fn line(&mut self, line: impl Into<String>) {
        self.lines.push(line.into());
    }
}
