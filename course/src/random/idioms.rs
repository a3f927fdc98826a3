//! Idioms: statements that stress what is new in a chapter, and that chance alone seldom writes.

use super::declarations::{Generator, Role, SHORTEST};
use super::expressions::EDGES;
use super::settings::{
    ARITHMETIC, ARRAYS, DATA_FLOW, DECISIONS, ERRORS, LOCAL_OPTIMISATION, LOOPS, PROCEDURES,
};
use super::tree::Expression::{self, Cell, Name, Negate};
use super::tree::Statement::{self, Assign, AssignCell, Begin, DoWhile, If, Print, While};
use super::tree::{ADDING, COMPARING, MULTIPLYING, RVAL, SymbolId, binary, number, when};

fn getc() -> Statement {
    Statement::CallLibrary("getc", Vec::new())
}

impl Generator<'_> {
    /// Now and then, an idiom of the program's chapter.
    pub fn idiom(&mut self, nesting: u8) -> Option<Statement> {
        let chapter = self.settings.chapter?;
        if !self.one_in(if chapter >= LOCAL_OPTIMISATION { 2 } else { 4 }) {
            return None;
        }
        match chapter {
            ARITHMETIC => Some(Print(self.chain())),
            DECISIONS if nesting > 0 => Some(self.nested_choice(nesting - 1)),
            LOOPS if nesting > 0 => Some(self.bare_loop()),
            ARRAYS if self.one_in(2) => self.cell_assignment(),
            ARRAYS => self.alias(),
            PROCEDURES..=ERRORS => Some(Begin(vec![self.call()?, Print(Name(RVAL))])),
            DATA_FLOW if nesting > 0 && !self.one_in(4) => self.data_flow_idiom(),
            LOCAL_OPTIMISATION.. => self.local_idiom(),
            _ => None,
        }
    }

    /// Gives a variable its first value, which an optimiser may or may not be able to know.
    pub fn first_value(&mut self, variable: SymbolId) -> Vec<Statement> {
        if self.settings.input && !self.one_in(3) {
            let signed = binary(Name(RVAL), "-", number(self.pick(&[48, 80, 127])));
            return vec![getc(), Assign(variable, signed)];
        }
        vec![Assign(variable, number(self.value()))]
    }

    /// Small numbers and any operators, with no parentheses: all hangs on precedence.
    fn chain(&mut self) -> Expression {
        let mut sum = self.product();
        if self.one_in(3) {
            sum = Negate(Box::new(sum));
        }
        for _ in 0..self.rng.u8(0..4) {
            sum = binary(sum, self.pick(&ADDING), self.product());
        }
        sum
    }

    fn product(&mut self) -> Expression {
        let mut product = number(self.rng.i32(0..100));
        for _ in 0..self.rng.u8(0..3) {
            product = binary(product, self.pick(&MULTIPLYING), number(self.rng.i32(1..12)));
        }
        product
    }

    /// The dangling `else`, or an `else if`.
    fn nested_choice(&mut self, nesting: u8) -> Statement {
        let inner = Box::new(self.choice(nesting));
        match self.rng.u8(0..3) {
            0 => If(self.condition(), inner, None),
            1 => If(self.condition(), inner, Some(Box::new(self.statement(0)))),
            _ => If(self.condition(), Box::new(self.statement(0)), Some(inner)),
        }
    }

    /// Loops with no `begin`, where `while` and `do` follow each other.
    fn bare_loop(&mut self) -> Statement {
        let counter = self.variable(self.unique_name("i"), Role::ReadOnly);
        let mut repeat = Assign(counter, binary(Name(counter), "+", number(self.rng.i32(1..4))));
        // An outer loop with a higher bound would never end once the inner one stopped counting.
        let mut bound = self.rng.i32(0..9);
        for _ in 0..self.rng.u8(1..=3) {
            let (test, body) = (binary(Name(counter), "<", number(bound)), Box::new(repeat));
            repeat = if self.one_in(2) { While(test, body) } else { DoWhile(body, test) };
            bound -= self.rng.i32(0..=bound);
        }
        Begin(vec![repeat, Print(Name(counter))])
    }

    /// Reads a cell before and after a store through a pointer, which may be for the same cell.
    fn alias(&mut self) -> Option<Statement> {
        let (array, pointer) = (self.name_with(&[Role::Array])?, self.name_with(&[Role::Pointer])?);
        let (index, offset) = (self.rng.i32(1..SHORTEST), self.rng.i32(0..=1));
        let cell = Cell(array, Box::new(number(index)));
        Some(Begin(vec![
            Assign(pointer, binary(Name(array), "+", number(offset))),
            Print(cell.clone()),
            AssignCell(pointer, number(index - offset), self.expression(1)),
            Print(cell),
            Assign(pointer, Name(array)),
        ]))
    }

    /// Something for constant folding, a peephole or jump threading to get wrong.
    fn local_idiom(&mut self) -> Option<Statement> {
        let x = self.name_with(&[Role::Number])?;
        Some(match self.rng.u8(0..12) {
            0..=2 => Print(self.foldable()),
            3..=6 => Print(self.nearly_an_identity(x)),
            7 => {
                let test = binary(self.edge(), self.pick(&COMPARING), self.edge());
                If(test, Box::new(self.statement(0)), Some(Box::new(self.statement(0))))
            }
            // A division that must be neither folded nor run.
            8 => when(binary(Name(x), "#", Name(x)), Print(binary(self.edge(), "/", number(0)))),
            // A store and a load with a label between them.
            9 => Begin(vec![when(self.condition(), Assign(x, self.edge())), Print(Name(x))]),
            10 => Begin(self.first_value(x)),
            _ => Begin(vec![getc(), getc(), Print(Name(RVAL))]),
        })
    }

    fn edge(&mut self) -> Expression {
        number(if self.one_in(2) { self.pick(&EDGES) } else { self.rng.i32(-9..10) })
    }

    fn foldable(&mut self) -> Expression {
        let result = match self.rng.u8(0..8) {
            0 => Negate(Box::new(self.edge())),
            1 => binary(number(i32::MIN), self.pick(&["/", "%", "*"]), number(-1)),
            2..=4 => {
                binary(self.edge(), self.pick(&["/", "%"]), number(self.pick(&[-7, -2, 2, 5])))
            }
            _ => binary(self.edge(), self.pick(&["+", "-", "*", "*", "and", "xor"]), self.edge()),
        };
        // A division shows whether the result was wrapped before it was used.
        if self.one_in(3) { binary(result, "/", number(3)) } else { result }
    }

    /// An algebraic identity, or something that only looks like one.
    fn nearly_an_identity(&mut self, x: SymbolId) -> Expression {
        let operator = self.pick(&["+", "-", "*", "and", "or", "xor"]);
        let unit = number(self.pick(&[0, 0, 1, 1, -1, 2]));
        let power = number(self.pick(&[1, -1, 2, 4, 8, 65_536]));
        match self.rng.u8(0..8) {
            0 => binary(Name(x), operator, unit),
            1 | 2 => binary(unit, operator, Name(x)),
            3 => binary(Name(x), operator, Name(x)),
            4 => binary(Name(x), self.pick(&["/", "%"]), power),
            5 => binary(
                binary(Name(x), self.pick(&["*", "/"]), power.clone()),
                self.pick(&["*", "/"]),
                power,
            ),
            6 => {
                binary(binary(Name(x), self.pick(&["+", "-"]), self.edge()), operator, self.edge())
            }
            _ => Negate(Box::new(binary(Negate(Box::new(Name(x))), operator, unit))),
        }
    }

    /// A fact for data-flow analysis to find, and then something that may end it.
    fn data_flow_idiom(&mut self) -> Option<Statement> {
        let (x, y) = (self.name_with(&[Role::Number])?, self.name_with(&[Role::Number])?);
        let of_y = binary(Name(y), self.pick(&["+", "-", "*", "xor"]), self.expression(1));
        let show = Print(Name(x));
        Some(Begin(match self.rng.u8(0..9) {
            // A constant, a copy and a common subexpression.
            0 => vec![Assign(x, self.edge()), self.disturbance(x), show],
            1 => vec![Assign(x, Name(y)), self.disturbance(y), show],
            2 => vec![Assign(x, of_y.clone()), self.disturbance(y), Print(of_y), show],
            // A store that is dead, or nearly.
            3 => vec![Assign(x, of_y), self.disturbance(x), Assign(x, self.edge())],
            // A store that only the next round reads.
            4 => {
                let first = Assign(x, self.edge());
                vec![
                    first,
                    self.counted_loop(|_| vec![show, Assign(x, of_y)]),
                    Assign(x, number(0)),
                ]
            }
            // Code that is invariant, or nearly, in a loop that may never run.
            5 => vec![self.counted_loop(|this| vec![Assign(x, of_y), this.disturbance(y)]), show],
            6 => {
                let divide = Assign(x, binary(self.edge(), self.pick(&["/", "%"]), Name(y)));
                let guarded = when(binary(Name(y), "#", number(0)), divide);
                let nought_or_one = Assign(y, binary(Name(y), "and", number(1)));
                vec![nought_or_one, self.counted_loop(|_| vec![guarded]), show]
            }
            7 => {
                let (array, index) = self.cell(0)?;
                let cell = Cell(array, Box::new(index.clone()));
                let step = AssignCell(array, index, binary(cell.clone(), "+", number(1)));
                vec![self.counted_loop(|_| vec![Print(cell), step])]
            }
            _ => vec![self.alias()?],
        }))
    }

    /// A statement that may change or read `variable`, perhaps on some paths only.
    fn disturbance(&mut self, variable: SymbolId) -> Statement {
        let change = Assign(variable, binary(Name(variable), "+", number(self.rng.i32(1..9))));
        match self.rng.u8(0..7) {
            0 => change,
            1 => when(self.condition(), change),
            2 => when(self.condition(), Print(Name(variable))),
            3 => self.counted_loop(|_| vec![change]),
            4 => getc(),
            _ => self.call().unwrap_or(change),
        }
    }
}
