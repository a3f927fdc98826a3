//! Definite assignment of the result: whether a procedure can end without having set `rval`.

use enkel_source::{Diagnostic, Span};

use super::counters::mirrored;
use super::places::{library_name, value_named};
use crate::ast::{
    Condition, ExpressionId, List, Name, Operator, Procedure, Statement, StatementId, StatementKind,
};
use crate::diagnose::warnings::constants::{constant, evaluate_chain, value_of};
use crate::resolver::{Unit, ValueId};

/// A longer procedure is not read again for each call, so that the time stays linear.
const LONGEST_RETRACED: usize = 400;

/// How a procedure can end with `rval` as it found it.
pub enum Way {
    /// At this `return`, which has no value.
    Return(Span),
    /// By reaching its end.
    End,
}

impl Way {
    /// The warning for `procedure`, which has a `result` on another path, and a `read` of it.
    pub fn warning(
        &self,
        procedure: &Procedure,
        result: Span,
        read: Span,
        unit: &Unit,
    ) -> Diagnostic {
        let name = unit.tree.spelling(procedure.name);
        let (span, label) = match self {
            Way::Return(span) => (*span, "this leaves without one"),
            Way::End => (procedure.name.span, "it can reach its end without one"),
        };
        Diagnostic::warning("W0421", format!("`{name}` does not always return a value"))
            .at(span)
            .with_label(label)
            .with_related(result, "it returns one here")
            .with_related(read, "this may then be an older result")
            .with_help("end every path through it with `return` and a value")
    }
}

/// One such way through `procedure`, if there is any.
pub fn way_without_result(procedure: &Procedure, unit: &Unit) -> Option<Way> {
    Paths { unit, known: Vec::new(), bare_return: None }.through(procedure.block.body)
}

/// Whether a call with these `arguments` is sure to go no such way. They tell only if all are
/// constants.
pub fn avoids_it(procedure: &Procedure, arguments: List<ExpressionId>, unit: &Unit) -> bool {
    let body = procedure.block.body;
    let parameters = procedure.parameters.iter().filter_map(|&name| value_named(name, unit));
    let values: Option<Vec<_>> =
        unit.tree[arguments].iter().map(|&it| value_of(it, unit)).collect();
    let known = parameters.zip(values.unwrap_or_default()).collect();
    procedure.heading.to(unit.tree[body].span).range().len() <= LONGEST_RETRACED
        && Paths { unit, known, bare_return: None }.through(body).is_none()
}

/// Whether `call` is of a library procedure that offers no result.
pub fn is_library_command(call: Name, unit: &Unit) -> bool {
    const COMMANDS: &[&str] =
        &["write", "puts", "nl", "seed", "fill", "copy", "reverse", "sort", "assert"];
    library_name(call, unit).is_some_and(|name| COMMANDS.contains(&name))
}

struct Paths<'a> {
    unit: &'a Unit,
    /// The parameters that still hold a constant argument.
    known: Vec<(ValueId, i32)>,
    bare_return: Option<Span>,
}

impl<'a> Paths<'a> {
    fn through(mut self, body: StatementId) -> Option<Way> {
        let reaches_end = self.passes_body(body);
        self.bare_return.map(Way::Return).or(reaches_end.then_some(Way::End))
    }

    /// Whether a run can get past `statement` with `rval` untouched, after failing these `cases`.
    fn passes(&mut self, statement: &Statement, cases: &mut Cases<'a>) -> bool {
        let tree = &self.unit.tree;
        match statement.kind {
            StatementKind::Return(value) => {
                self.bare_return = self.bare_return.or(value.is_none().then_some(statement.span));
                false
            }
            // `call assert[0]` is the way to say that a path is never taken.
            StatementKind::Call { name, .. } => {
                is_library_command(name, self.unit) && self.unit.tree.spelling(name) != "assert"
            }
            StatementKind::Assign { target, .. } => {
                let target = value_named(target.name, self.unit);
                self.known.retain(|&(parameter, _)| Some(parameter) != target);
                target != Some(ValueId::RVAL)
            }
            StatementKind::Begin { statements, .. } => {
                tree.statements(&tree[statements]).all(|it| self.passes(it, cases))
            }
            StatementKind::If { branches, otherwise } => {
                let mut passes = false;
                for branch in &tree[branches] {
                    match self.holds(branch.condition) {
                        Some(true) => return passes | self.passes_body(branch.body),
                        Some(false) => {}
                        None if self.passes_body(branch.body) => passes = true,
                        None => cases.add(branch.condition, self.unit),
                    }
                }
                passes
                    | match otherwise {
                        Some(otherwise) => self.passes(&tree[otherwise], cases),
                        None => !cases.look_complete(),
                    }
            }
            StatementKind::While { condition, body } => {
                self.known.clear();
                self.passes_body(body);
                self.holds(condition) != Some(true)
            }
            StatementKind::DoWhile { body, condition } => {
                self.known.clear();
                self.passes_body(body) && self.holds(condition) != Some(true)
            }
            _ => true,
        }
    }

    fn passes_body(&mut self, body: StatementId) -> bool {
        self.passes(&self.unit.tree[body], &mut Cases::default())
    }

    /// Whether `condition` holds, if the constants tell.
    fn holds(&self, Condition { left, comparison, .. }: Condition) -> Option<bool> {
        let name = |name| {
            let id = value_named(name, self.unit)?;
            let argument = self.known.iter().find(|&&(parameter, _)| parameter == id);
            argument.map(|&(_, value)| value).or_else(|| constant(name, self.unit))
        };
        evaluate_chain(left, comparison.as_slice(), &self.unit.tree, &name).map(|value| value != 0)
    }
}

/// A run of conditions about one subject, each of which leads to a result.
#[derive(Default)]
struct Cases<'a> {
    /// The two sides of the first, as they are written.
    sides: (&'a str, &'a str),
    count: usize,
    /// A bit for each comparison that they use.
    comparisons: u16,
    /// Whether the subject is compared with more than one thing.
    has_several_bounds: bool,
}

impl<'a> Cases<'a> {
    fn add(&mut self, condition: Condition, unit: &'a Unit) {
        let text = |side: ExpressionId| unit.source.slice(unit.tree[side].span);
        let left = text(condition.left);
        let (operator, right) = match condition.comparison {
            Some(it) => (it.operator, text(it.operand)),
            None => (Operator::NotEqual, "0"),
        };
        let (left, operator, right) = match (right, left) == self.sides {
            true => (right, mirrored(operator), left),
            false => (left, operator, right),
        };
        if left != self.sides.0 {
            *self = Cases { sides: (left, right), ..Cases::default() };
        }
        self.has_several_bounds |= right != self.sides.1;
        self.comparisons |= 1 << operator as u16;
        self.count += 1;
    }

    /// Only the author knows which values occur, so a table of them is trusted. Tests that all
    /// point one way are not, nor are `<` and `>` with nothing for the value between.
    fn look_complete(&self) -> bool {
        use Operator::{Equal, Greater, GreaterEqual, Less, LessEqual, NotEqual};
        let has = |any: [Operator; 2]| any.iter().any(|&it| self.comparisons & 1 << it as u16 != 0);
        let point_both_ways = has([Less, LessEqual]) && has([Greater, GreaterEqual]);
        let leave_no_gap = has([LessEqual, GreaterEqual]) || self.has_several_bounds;
        self.count > 1 && (has([Equal, NotEqual]) || (point_both_ways && leave_no_gap))
    }
}
