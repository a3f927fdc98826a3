//! Random loops over arrays, in the shapes that the JIT's loop passes look for.
//!
//! Their ranges overlap at every short distance and touch both ends of array memory. Late in the
//! run, `over` becomes 1, which takes some of them one cell too far or makes a divisor 0.

use super::{COMPARISONS, Writer, literal};

/// The cells of `C`, which ends where array memory does.
const LAST_ARRAY: i32 = 3988;
/// How far from the counter an index may be.
const REACH: i32 = 6;

/// Where the cells of one loop lie. Its counter is `c`.
struct Window {
    /// Each is an array or a pointer, and what is added to the counter.
    rows: Vec<(&'static str, String)>,
    /// The values of the counter.
    first: i32,
    rounds: i32,
}

impl Writer {
    pub(super) fn array_loop(&mut self) -> String {
        let rounds = if self.one_in(6) { self.random.i32(1..10) } else { self.random.i32(12..80) };
        let first = self.choose(&[0, 0, 1, 5, -3]);
        let mut window = Window { rows: Vec::new(), first, rounds };
        let mut text = format!("p is C + {} + (i and 15);\n", self.random.i32(20..40));
        text += &format!("shift is i % {};\n", self.random.i32(1..=REACH));
        for _ in 0..self.random.u32(1..4) {
            let row = self.row(&window);
            window.rows.push(row);
        }
        let count = self.random.u32(1..3);
        let (body, cost) = self
            .costed(|writer| Vec::from_iter((0..count).map(|_| writer.work(&window))).join(";\n"));
        self.cost += (cost + 12) * rounds.cast_unsigned();
        let start = self.choose(&["", "best is 2147483647;", "best is -5;", "best is C.30;"]);
        let repeat = self.counted(&window, &body);
        // The next time round, the loop may overwrite what it got wrong.
        let stored = [(); 3].map(|()| self.fixed_cell(&window)).join(" + ");
        let results = format!("best + at + last + t + c + {stored}");
        format!("begin {text}{start}\n{repeat};\nsum is sum * 31 + {results} end")
    }

    fn row(&mut self, &Window { first, rounds, .. }: &Window) -> (&'static str, String) {
        let (array, start) = match self.random.u32(..8) {
            // `zero` points at the start of array memory.
            0 => ("zero", REACH + REACH),
            1 => ("B", REACH + 1),
            2 => ("C", LAST_ARRAY - rounds - REACH - REACH),
            3 | 4 => ("p", 0),
            _ => ("C", self.random.i32(20..60)),
        };
        let moved = self.choose(&["", "", " + shift", " - shift"]);
        (array, format!("{}{moved}", literal(start - first)))
    }

    /// The loop around `body`, upwards or downwards, with one of the ways to test its end.
    fn counted(&mut self, &Window { first, rounds, .. }: &Window, body: &str) -> String {
        let is_up = !self.one_in(3);
        let (from, to) =
            if is_up { (first, first + rounds - 1) } else { (first + rounds - 1, first) };
        let (sign, [before, until], [after, from_end]) =
            if is_up { ('+', ["<", "<="], [">", ">="]) } else { ('-', [">", ">="], ["<", "<="]) };
        let (from, mut to) = (literal(from), literal(to));
        if self.one_in(4) {
            to = format!("({to} {sign} over)");
        }
        let step = if self.one_in(12) { 2 } else { 1 };
        let round = format!("begin\n{body};\nc is c {sign} {step} end");
        let repeat = match self.random.u32(..7) {
            0 => format!("while c {before} {to} {sign} 1 do {round}"),
            1 => format!("while {to} {sign} 1 {after} c do {round}"),
            2 => format!("while {to} {from_end} c do {round}"),
            3 if step == 1 && !body.contains("c is") => {
                format!("while c # {to} {sign} 1 do {round}")
            }
            4 => format!("do {round} while c {until} {to}"),
            5 => format!("while stop = 0 do if c {after} {to} then stop is 1 else {round}"),
            _ => format!("while c {until} {to} do {round}"),
        };
        let repeat = repeat.replace("BREAK", &format!("{to} {sign} 1"));
        format!("c is {from}; stop is 0;\n{repeat}")
    }

    fn work(&mut self, window: &Window) -> String {
        self.cost += 10;
        let (cell, other, value) = (self.cell(window), self.cell(window), self.value(window, 2));
        let (test, seldom) = (self.test(window), format!("{other} % 61 = 7"));
        let (less, operator) =
            (self.choose(&COMPARISONS[2..]), self.choose(&["+", "-", "xor", "or", "and", "*"]));
        match self.random.u32(..26) {
            0..=2 => format!("{cell} is {value}"),
            3 => format!("{cell} is {cell} {operator} {value}"),
            4 => format!("best is best {operator} {value}"),
            5 => format!("if {test} then best is best {operator} {value} else at is at + 1"),
            6 => format!("if {cell} {less} best then best is {cell}"),
            7 => format!("if {cell} {less} best then begin best is {cell}; at is c end"),
            8 => format!(
                "begin call {}[best, {value}]; best is rval end",
                self.choose(&["min", "max"])
            ),
            9 => format!("if {test} then {cell} is {value}"),
            10 => format!(
                "if {test} then {cell} is {value} else {} is {other}",
                self.choose(&[&cell, &other])
            ),
            11 => format!(
                "if {cell} {less} {other} then begin t is {cell}; {cell} is {other}; {other} is t end"
            ),
            12 => format!("begin t is {value}; {cell} is t {operator} last; last is {other} end"),
            13 => format!("begin if {cell} {less} last then at is at + 1; last is {cell} end"),
            14 => format!("if {seldom} then begin at is c; c is BREAK end"),
            15 => format!("if {test} then if {seldom} then {cell} is at + 1"),
            16 => self.recurrence(window),
            17 => self.division(&cell, &value),
            18 => self.guarded_edge(window),
            19..=21 => self.edge(window),
            22 | 23 => self.two_stores(window),
            24 => {
                let fixed = self.fixed_cell(window);
                format!("{fixed} is {fixed} {operator} {cell}")
            }
            _ => format!(
                "begin if {test} then t is 1 else t is 0; if t = 1 then at is at + {value} end"
            ),
        }
    }

    /// A cell that follows from its neighbour, or one that every round adds to.
    fn recurrence(&mut self, window: &Window) -> String {
        let ((array, start), value) = (self.choose(&window.rows), self.value(window, 1));
        let [here, there] = match self.random.u32(..3) {
            0 => [0; 2].map(|_| format!("{array}.({start} + {})", literal(window.first + 2))),
            side => ["", ["+ 1", "- 1"][side as usize - 1]]
                .map(|it| format!("{array}.({start} + c {it})")),
        };
        match self.random.bool() {
            true => format!("{here} is {there} + {value}"),
            false => {
                format!("if {there} > {value} then {here} is {there} - 1 else {here} is {value}")
            }
        }
    }

    /// A quotient and a remainder by something that the loop knows in advance.
    fn division(&mut self, cell: &str, value: &str) -> String {
        self.cost += 10;
        let divisors = [
            "(c + 4)",
            "(2 * c + 7)",
            "(k0 or 1)",
            "(i or 1)",
            "(1 - over)",
            "(2147483647 - (i and 255) * 65536)",
        ];
        let divisor = self.choose(&divisors);
        format!("begin t is {value}; {cell} is t % {divisor}; at is at + t / {divisor} end")
    }

    /// Two cells, the outer of which reaches an end of array memory, or with `over` goes past it.
    fn edge(&mut self, &Window { first, rounds, .. }: &Window) -> String {
        let (low, high) = (literal(first), literal(LAST_ARRAY - first - rounds));
        let inward = self.random.i32(1..4);
        let mut cells = match self.random.bool() {
            true => [0, inward].map(|it| format!("C.({high} + c + over - {it})")),
            false => [0, inward].map(|it| format!("zero.(c - {low} - over + {it})")),
        };
        self.random.shuffle(&mut cells);
        let [one, other] = cells;
        match self.random.bool() {
            true => format!("at is at + {one} - {other}"),
            false => format!("{one} is {other} + c"),
        }
    }

    /// A cell that goes past an end of array memory, behind a test that keeps it within.
    fn guarded_edge(&mut self, &Window { first, rounds, .. }: &Window) -> String {
        let (above, below) = (literal(LAST_ARRAY - first - rounds + 3), literal(first + 2));
        let (cell, guard) = match self.random.bool() {
            true => (format!("C.({above} + c)"), format!("{above} + c < {LAST_ARRAY} + over")),
            false => (format!("zero.(c - {below})"), format!("c - {below} >= 0 - over")),
        };
        match self.random.bool() {
            true => format!("if {guard} then {cell} is c"),
            false => format!("if {guard} then at is at + {cell}"),
        }
    }

    fn two_stores(&mut self, window: &Window) -> String {
        let ((array, start), apart) =
            (self.choose(&window.rows), self.choose(&["3", "4", "shift"]));
        let mut stores = [
            format!("{array}.({start} + c) is c"),
            format!("{array}.({start} + c + {apart}) is i - c"),
        ];
        self.random.shuffle(&mut stores);
        format!("begin {} end", stores.join("; "))
    }

    /// The same cell in each round, which the loop may pass on its way.
    fn fixed_cell(&mut self, window: &Window) -> String {
        let (array, start) = self.choose(&window.rows);
        let place = window.first + self.random.i32(0..window.rounds);
        format!("{array}.({start} + {})", literal(place))
    }

    fn test(&mut self, window: &Window) -> String {
        match self.random.bool() {
            true => format!("{} and {}", self.cell(window), self.choose(&[1, 3, 8])),
            false => format!(
                "{} {} {}",
                self.cell(window),
                self.choose(&COMPARISONS),
                self.value(window, 1)
            ),
        }
    }

    fn value(&mut self, window: &Window, depth: u32) -> String {
        self.cost += 3;
        match self.random.u32(..if depth == 0 { 8 } else { 16 }) {
            0 => "c".to_owned(),
            1 => self.operand(),
            2 => self.fixed_cell(window),
            3 if self.one_in(3) => {
                format!("C.(2000 + c * {})", self.choose(&["3", "(-2)", "shift", "17"]))
            }
            3..=7 => self.cell(window),
            8 | 9 => {
                let divisor = self.choose(&[1, 2, 3, 7, 10, 16, 1_000_003, 1 << 30, i32::MAX]);
                format!(
                    "({} {} {divisor})",
                    self.value(window, depth - 1),
                    self.choose(&["/", "%"])
                )
            }
            _ => {
                let operator = self.choose(&["+", "+", "-", "*", "and", "or", "xor"]);
                format!(
                    "({} {operator} {})",
                    self.value(window, depth - 1),
                    self.value(window, depth - 1)
                )
            }
        }
    }

    fn cell(&mut self, window: &Window) -> String {
        self.cost += 6;
        let (array, start) = self.choose(&window.rows);
        let distance = if self.one_in(3) { self.random.i32(-REACH + 1..REACH) } else { 0 };
        format!("{array}.({start} + c + {})", literal(distance))
    }
}
