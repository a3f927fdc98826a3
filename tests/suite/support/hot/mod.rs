//! Random source programs whose loops run long enough for the JIT to take over.
//!
//! They are rich in what it gets wrong most easily: numbers at the ends of the range, checks that
//! only a guard makes needless, code that never runs, calls of each kind, and a late fault.

mod array_loops;

use fastrand::Rng;

/// About how many instructions a program runs.
const STEPS: u32 = 1_500_000;
const NUMBERS: [i32; 22] = {
    let (low, high) = (i32::MIN, i32::MAX);
    [
        0,
        0,
        1,
        1,
        2,
        3,
        6,
        7,
        8,
        10,
        255,
        4095,
        4096,
        65536,
        46341,
        1 << 30,
        -1,
        -2,
        -7,
        low,
        low + 1,
        high,
    ]
};
const COMPARISONS: [&str; 6] = ["=", "#", "<", "<=", ">", ">="];
const ARRAYS: [(&str, u32); 3] = [("A", 8), ("B", 100), ("C", 3988)];
/// Variables that keep their first value, which the JIT may or may not find out.
const FIXED: [&str; 3] = ["k0", "k1", "zero"];

pub struct HotProgram {
    pub text: String,
    /// Often small, so that a recursion comes near its end.
    pub stack_cells: usize,
}

impl HotProgram {
    pub fn new(seed: u64) -> HotProgram {
        let mut random = Rng::with_seed(seed);
        let stack_cells = [random.usize(40..200), random.usize(200..5_000), 50_000, 1 << 22];
        let stack_cells = stack_cells[random.usize(..4)];
        let mut writer = Writer {
            random,
            readable: ["g0", "g1", "g2", "i", "rval"].into_iter().chain(FIXED).collect(),
            writable: vec!["g0", "g1", "g2"],
            counters: vec!["j0", "j1"],
            procedures: Vec::new(),
            cost: 0,
        };
        HotProgram { text: writer.program(stack_cells), stack_cells }
    }
}

struct Writer {
    random: Rng,
    readable: Vec<&'static str>,
    writable: Vec<&'static str>,
    /// Those that no loop around this place uses.
    counters: Vec<&'static str>,
    /// The names of those that may be called from here, and what a call costs.
    procedures: Vec<(String, u32)>,
    /// A guess at the steps that the code written so far takes.
    cost: u32,
}

impl Writer {
    fn program(&mut self, stack_cells: usize) -> String {
        let arrays = ARRAYS.map(|(name, size)| format!("{name}:{size}")).join(", ");
        let mut text = format!("array {arrays};\nvar g0, g1, g2, k0, k1, zero, i, j0, j1, sum,\n");
        text += "c, p, shift, over, stop, best, at, last, t;\n";
        for number in 0..self.random.u32(..4) {
            text += &self.procedure(format!("p{number}"));
        }
        let (body, cost) = self.costed(|writer| match writer.random.u32(..3) {
            0 => writer.statements(2),
            1 => [writer.array_loop(), writer.statement(1)].join(";\n"),
            _ => [writer.array_loop(), writer.array_loop()].join(";\n"),
        });
        let rounds = (STEPS / (cost + 70)).max(3) as i32;

        // The counter may start at one end of the range, stop at the other, or wrap on its way.
        let ends = [0, 0, -rounds / 2, i32::MIN, i32::MAX - rounds, i32::MAX - rounds / 2];
        let first = self.choose(&ends);
        let last = first.wrapping_add(rounds);
        let (from, to, step) = if self.one_in(4) { (last, first, -1) } else { (first, last, 1) };
        let test =
            if last < first || self.one_in(4) { "#" } else { ["<", ">"][usize::from(step < 0)] };
        let late = to.wrapping_sub(step * self.random.i32(1..3));

        let (declarations, fault) = self.late_fault(stack_cells, late);
        text += &declarations;
        text += "begin\n";
        for name in ["g0", "g1", "k0", "k1"] {
            text += &format!("{name} is {};\n", self.number());
        }
        // Small numbers, or any. Each round of the main loop renews a few.
        let noise = format!("(sum * 1103515245 + 12345) / {}", self.choose(&[1, 1 << 16, 1 << 24]));
        text += &format!(
            "while i < 4096 do begin sum is sum * 69069 + 1; zero.i is {noise}; i is i + 1 end;\n"
        );
        let over = if self.random.bool() {
            format!("if i = {} then over is 1", literal(late))
        } else {
            String::new()
        };
        let (from, to, step) = (literal(from), literal(to), literal(step));
        text + &format!(
            "i is {from};\nwhile i {test} {to} do begin\n{over};\n{body};\n\
             zero.(i * 7 and 255) is {noise};\n\
             sum is sum * 31 + g0 + g1 + g2 + rval;\nif i % 4096 = 0 then print sum;\n\
             {fault};\ni is i + {step}\nend;\n\
             i is 0;\nwhile i < 4096 do begin sum is sum * 31 + zero.i; i is i + 1 end;\n\
             print sum\nend."
        )
    }

    /// A statement that may go wrong once `i` is `late`, and the procedures that it needs.
    fn late_fault(&mut self, stack_cells: usize, late: i32) -> (String, String) {
        let (late, value) = (literal(late), self.expression(1));
        let fault = match self.random.u32(..8) {
            0 => format!("g0 is {value} / (i - {late})"),
            1 => format!("if i = {late} then C.(3988 + zero) is {value}"),
            2 => format!("if i = {late} then g0 is A.(zero - 1)"),
            3 => format!("call assert[i - {late}]"),
            4 | 5 => {
                // It ends near the end of the stack, on one side or the other, or in a fault.
                let depth = stack_cells.min(50_000) / self.random.usize(3..9);
                let bottom = self.choose(&["return 1", "return 1 / zero", "call deep[-1]"]);
                let [odd, even] = [(); 2].map(|()| {
                    let callee = self.choose(&["deep", "deep", "deeper"]);
                    let rest = self.choose(&["", "", "; return rval", "; return rval + n"]);
                    format!("begin call {callee}[n - 1]{rest} end")
                });
                let procedures = format!(
                    "procedure deep[n];\nif n = 0 then {bottom}\n\
                     else if n % 3 = 1 then {odd}\nelse {even};\n\
                     procedure deeper[n]; var m;\nbegin m is n; call deep[m] end;\n"
                );
                let shallow = if bottom == "return 1" { "else call deep[1]" } else { "" };
                return (procedures, format!("if i = {late} then call deep[{depth}] {shallow}"));
            }
            _ => String::new(),
        };
        (String::new(), fault)
    }

    /// Its first parameter says how deep it may still call itself.
    fn procedure(&mut self, name: String) -> String {
        let outer = (self.readable.clone(), self.writable.clone(), self.procedures.len());
        self.readable.extend(["n", "a", "v"]);
        self.writable.extend(["a", "v"]);
        let counters = std::mem::replace(&mut self.counters, vec!["m0"]);
        let mut text = format!("procedure {name}[n, a];\nvar v, m0;\n");
        if self.one_in(3) {
            let counters = std::mem::take(&mut self.counters);
            let (body, cost) = self.costed(|writer| writer.statement(1));
            text += &format!("procedure in_{name}[x, y];\nbegin {body}; v is v + x + y end;\n");
            self.procedures.push((format!("in_{name}"), cost + 15));
            self.counters = counters;
        }
        let (body, cost) = self.costed(|writer| {
            let (base, work) = (writer.expression(1), writer.statements(1));
            let (test, yes, no) = (writer.condition(), writer.ending(&name), writer.ending(&name));
            format!("if n <= 0 then return {base};\n{work};\nif {test} then {yes}\nelse {no}")
        });
        (self.readable, self.writable, self.counters) = (outer.0, outer.1, counters);
        self.procedures.truncate(outer.2);
        let calls = if body.contains(&format!("call {name}[")) { 3 } else { 1 };
        self.procedures.push((name, calls * (cost + 15)));
        text + &format!("begin\n{body}\nend;\n")
    }

    /// The end of a procedure: a tail call, a recursion, or neither.
    fn ending(&mut self, own: &str) -> String {
        let value = self.expression(1);
        match self.random.u32(..6) {
            0 | 1 => format!("call {own}[n - 1, {value}]"),
            2 => format!("begin call {own}[n - 1, {value}]; return rval + v end"),
            3 => self.call(),
            _ => format!("return {value}"),
        }
    }

    fn statements(&mut self, nesting: u32) -> String {
        let count = self.random.u32(1..3 + nesting);
        Vec::from_iter((0..count).map(|_| self.statement(nesting))).join(";\n")
    }

    fn statement(&mut self, nesting: u32) -> String {
        self.cost += 5;
        let target = self.writable[self.random.usize(..self.writable.len())];
        match self.random.u32(..12) {
            0 | 1 => self.call(),
            2 | 3 => self.guarded_division(target),
            4 => self.guarded_index(target),
            5 => self.never_run(target),
            6 if nesting > 0 && !self.counters.is_empty() => self.inner_loop(nesting - 1),
            7 if nesting > 0 => {
                let (test, yes) = (self.condition(), self.statements(nesting - 1));
                format!("if {test} then begin {yes} end else begin {} end", self.statement(0))
            }
            8 => format!("if {} then {target} is {}", self.condition(), self.expression(1)),
            9 => format!("{} is {}", self.element(), self.expression(2)),
            _ => format!("{target} is {}", self.expression(3)),
        }
    }

    fn call(&mut self) -> String {
        let argument = self.expression(1);
        let Some((name, cost)) = self.random.choice(&self.procedures).cloned() else {
            self.cost += 12;
            return format!("call max[{argument}, {}]", self.operand());
        };
        self.cost += cost;
        format!("call {name}[{} and 3, {argument}]", self.operand())
    }

    fn guarded_division(&mut self, target: &str) -> String {
        let (divisor, value) = (self.writable[0], self.expression(1));
        let guard = self.choose(&["> 0", "> 0", "# 0", "< 0", ">= 1", "< -1", "= -1"]);
        let (dividend, sign) = (self.expression(1), self.choose(&["/", "%"]));
        format!(
            "begin {divisor} is {value};\n\
             if {divisor} {guard} then {target} is {target} + {dividend} {sign} {divisor} end"
        )
    }

    fn guarded_index(&mut self, target: &str) -> String {
        let ((array, size), index) = (self.choose(&ARRAYS), self.variable());
        // Now and then, the guard is off by one.
        let (least, below) = (-i32::from(self.one_in(20)), size + u32::from(self.one_in(20)));
        let access = match self.random.bool() {
            true => format!("{target} is {target} + {array}.{index}"),
            false => format!("{array}.{index} is {}", self.expression(1)),
        };
        format!("begin if {index} >= {least} then if {index} < {below} then {access} end")
    }

    fn never_run(&mut self, target: &str) -> String {
        let (x, fixed) = (self.variable(), self.choose(&FIXED));
        let tests = [
            "zero > 0".to_owned(),
            "0".to_owned(),
            format!("{x} # {x}"),
            format!("{x} > 2147483647"),
            format!("{x} and 7 > 7"),
            format!("{x} * zero < 0"),
            format!("{x} > 5 then if {x} < 3"),
            format!("{fixed} - {fixed} >= 1"),
        ];
        let faults = [format!("{x} / zero"), format!("{x} % 0"), "C.(zero - 200)".to_owned()];
        format!("begin if {} then {target} is {} end", self.choose(&tests), self.choose(&faults))
    }

    fn inner_loop(&mut self, nesting: u32) -> String {
        let counter = self.counters.pop().unwrap();
        let rounds = self.random.i32(1..12);
        let first = self.choose(&[0, 0, -3, i32::MIN, i32::MAX - rounds]);
        let (first, last) = (literal(first), literal(first + rounds));
        self.readable.extend([counter; 3]);
        let (body, cost) = self.costed(|writer| writer.statements(nesting));
        self.readable.truncate(self.readable.len() - 3);
        self.counters.push(counter);
        self.cost += (cost + 8) * rounds.cast_unsigned();
        let round = |step| format!("begin {body}; {counter} is {counter} {step} 1 end");
        let (start, repeat) = match self.random.u32(..3) {
            0 => (&first, format!("while {counter} < {last} do {}", round('+'))),
            1 => (&first, format!("do {} while {counter} # {last}", round('+'))),
            _ => (&last, format!("while {counter} > {first} do {}", round('-'))),
        };
        format!("begin {counter} is {start};\n{repeat} end")
    }

    fn condition(&mut self) -> String {
        format!("{} {} {}", self.expression(1), self.choose(&COMPARISONS), self.operand())
    }

    fn expression(&mut self, depth: u32) -> String {
        if depth == 0 || self.one_in(5) {
            return self.operand();
        }
        let left = self.expression(depth - 1);
        match self.random.u32(..10) {
            0 => format!("({left} + {})", self.element()),
            1 => format!("(-{left})"),
            2 | 3 => {
                let divisor = Some(self.choose(&NUMBERS)).filter(|&it| it != 0).unwrap_or(4);
                format!("({left} {} {})", self.choose(&["/", "%"]), literal(divisor))
            }
            _ => {
                let operator = self.choose(&["+", "+", "-", "*", "and", "and", "or", "xor"]);
                format!("({left} {operator} {})", self.expression(depth - 1))
            }
        }
    }

    /// An array cell whose index is within bounds by the way in which it is worked out.
    fn element(&mut self) -> String {
        let ((array, size), x) = (self.choose(&ARRAYS), self.operand());
        match self.random.u32(..3) {
            0 => format!("{array}.({x} and 7)"),
            1 => format!("{array}.(({x} and 2147483647) % {size})"),
            _ => format!("{array}.({x} % {half} + {half})", half = size / 2),
        }
    }

    fn operand(&mut self) -> String {
        self.cost += 2;
        if self.one_in(3) { self.number() } else { self.variable().to_owned() }
    }

    fn variable(&mut self) -> &'static str {
        self.readable[self.random.usize(..self.readable.len())]
    }

    fn number(&mut self) -> String {
        literal(self.choose(&NUMBERS))
    }

    /// Gives the cost of some code apart, and does not count it.
    fn costed(&mut self, write: impl FnOnce(&mut Writer) -> String) -> (String, u32) {
        let before = std::mem::take(&mut self.cost);
        let text = write(self);
        (text, std::mem::replace(&mut self.cost, before))
    }

    fn choose<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.random.u32(..times) == 0
    }
}

fn literal(number: i32) -> String {
    match number {
        i32::MIN => "(-2147483647 - 1)".to_owned(),
        _ if number < 0 => format!("({number})"),
        _ => number.to_string(),
    }
}
