//! Name resolution, by the rules of all the languages: block scopes, names that ignore case, and
//! variables that an assignment declares.

mod scopes;
mod walk;

use std::collections::{HashMap, HashSet};

use enkel_source::Span;

use super::scanner::{Kind, Token};
use super::tree::{Declaration, Expression, Name, Range, Routine, Statement, Type};
use super::{Dialect, Doubt};

/// The number of the main program among the procedures.
pub const MAIN: usize = 0;

/// What the names of a file stand for. Variables and procedures go by their numbers.
#[derive(Default)]
pub struct Names<'a> {
    pub variables: Vec<Variable<'a>>,
    pub procedures: Vec<Procedure>,
    /// Each value that goes into a variable.
    pub flows: Vec<(usize, Flow<'a>)>,
    pub spellings: Spellings,
    /// The names that procedures have in enkel0, where no two may share one.
    pub procedure_spellings: HashSet<String>,
    pub doubts: Vec<Doubt>,
    /// The variable, and the procedure, whose name starts at an offset.
    variable_at: HashMap<u32, usize>,
    procedure_at: HashMap<u32, usize>,
    /// Where the program's own procedures are called, in order.
    calls: Vec<u32>,
}

#[derive(Default)]
pub struct Variable<'a> {
    /// Its name in enkel0.
    pub spelling: String,
    /// Where it first stands.
    pub span: Span,
    /// The procedure that it belongs to.
    pub owner: usize,
    /// None if it is a function's result, or if an assignment declares it.
    pub declaration: Option<&'a Declaration>,
    pub is_parameter: bool,
    /// What the heading says, if it is a function's result.
    pub returns: Option<Type>,
    /// Whether a new array is assigned to it.
    pub gets_array: bool,
    /// Where it is assigned to, in order.
    pub writes: Vec<u32>,
    /// Whether a call, or a part of an expression, may change it.
    pub is_volatile: bool,
    /// The procedures that read it.
    pub readers: HashSet<usize>,
    /// Whether it is read anywhere but in a `for` loop that counts with it.
    pub is_read_outside_loop: bool,
}

#[derive(Default)]
pub struct Procedure {
    /// Its name in enkel0.
    pub spelling: String,
    pub parameters: Vec<usize>,
    /// What it declares, in order.
    pub locals: Vec<usize>,
    /// The variable that stands for what it returns.
    pub result: usize,
    pub callees: Vec<usize>,
    /// The variables of others that it names.
    pub outer: HashSet<usize>,
}

/// Where a variable gets a value from.
#[derive(Clone, Copy)]
pub enum Flow<'a> {
    Value(&'a Expression),
    /// One of its cells gets this.
    Cell(&'a Expression),
    /// It gets each cell of this in turn.
    Item(&'a Expression),
    Count(&'a Range),
    /// Any number, such as one that is read.
    Any,
}

/// Finds the meaning of each name in `program`.
pub fn bind<'a>(program: &'a [Statement], tokens: &[Token], dialect: Dialect) -> Names<'a> {
    let words = tokens.iter().filter(|token| token.kind == Kind::Word);
    let taken = words.map(|word| word.text.to_lowercase()).collect();
    let spellings = Spellings { taken, counts: HashMap::new() };
    let mut binder =
        Binder { names: Names { spellings, ..Names::default() }, dialect, ..Binder::default() };
    binder.add_procedure(String::new(), None);
    binder.routine(MAIN, &[], program);
    binder.doubt_unread();
    let mut names = binder.names;
    names.calls.sort_unstable();
    names.variables.iter_mut().for_each(|variable| variable.writes.sort_unstable());
    names
}

impl Names<'_> {
    pub fn variable(&self, name: &Name) -> Option<usize> {
        self.variable_at.get(&name.span.start).copied()
    }

    /// The variable that `expression` is, if it is a bare name.
    pub fn variable_in(&self, expression: &Expression) -> Option<usize> {
        self.variable(expression.bare().name()?)
    }

    pub fn procedure(&self, name: &Name) -> Option<usize> {
        self.procedure_at.get(&name.span.start).copied()
    }

    /// Whether one of the program's own procedures is called in `span`.
    pub fn has_call(&self, span: Span) -> bool {
        any_within(&self.calls, span)
    }

    /// Whether running the text in `span` may change `variable`.
    pub fn may_change(&self, variable: usize, span: Span) -> bool {
        let variable = &self.variables[variable];
        any_within(&variable.writes, span) || variable.is_volatile && self.has_call(span)
    }
}

fn any_within(offsets: &[u32], span: Span) -> bool {
    let first = offsets.partition_point(|&offset| offset < span.start);
    offsets.get(first).is_some_and(|&offset| offset < span.end)
}

/// Makes up names that the file does not have.
#[derive(Clone, Default)]
pub struct Spellings {
    /// In small letters.
    taken: HashSet<String>,
    /// The latest number that was put after each hint.
    counts: HashMap<String, usize>,
}

impl Spellings {
    /// `hint`, or else `hint2`, `hint3` and so on.
    pub fn fresh(&mut self, hint: &str) -> String {
        let count = self.counts.entry(hint.to_owned()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { hint.to_owned() } else { format!("{hint}{count}") };
            if self.taken.insert(name.to_lowercase()) {
                return name;
            }
        }
    }
}

#[derive(Default)]
struct Binder<'a> {
    names: Names<'a>,
    dialect: Dialect,
    /// The open scopes, the innermost last.
    scopes: Vec<scopes::Scope>,
    /// The procedure at hand, and the index of its own scope.
    current: usize,
    floor: usize,
    /// The routine of each procedure but the main program.
    routines: Vec<Option<&'a Routine>>,
    /// The names that each procedure declares in enkel0, and whether each is a plain variable.
    local_spellings: HashMap<(usize, String), bool>,
    /// The counters of the open `for` loops.
    counters: Vec<usize>,
}
