//! Guesses: warnings about a program that is legal, but looks as if it meant something else.
//!
//! They share one walk over the tree, since a pass each would slow the compiler down. It does not
//! need a flow graph: enkel0 has no `goto`, so the tree shows every path. No guess offers an edit.

mod addresses;
mod alternatives;
mod assignments;
mod bounds;
mod comments;
mod counters;
mod dangling_else;
mod endless;
mod overflow;
mod places;
mod reads;
mod results;
mod returns;
mod types;

use enkel_source::{Diagnostic, Span};

use self::addresses::Addresses;
use self::assignments::Assignments;
use self::counters::Loop;
use self::results::Results;
use super::constants::constant;
use super::indentation;
use crate::ast::{
    Block, Condition, ExpressionId, ExpressionKind, Operation, Place, Procedure, Statement,
    StatementId, StatementKind, Tree,
};
use crate::diagnose::report::Report;
use crate::resolver::{ProcedureId, Unit};
use crate::visit::{Visitor, with_stack};

/// Every guess about `unit`, in the order of the text. It must be free of errors.
pub fn guesses(unit: &Unit) -> Vec<Diagnostic> {
    let mut walk = Walk {
        unit,
        report: Report::new(&unit.source),
        assignments: Assignments::new(unit),
        addresses: Addresses::new(unit),
        results: Results::new(unit),
        main: unit.tree[unit.tree.block.body].span,
        procedure: None,
        next: None,
    };
    walk.program();
    let Walk { mut report, addresses, results, .. } = walk;
    addresses.check(&mut report);
    with_stack(unit.tree.nodes.depth, || results.check(&mut report));
    comments::check(unit, &mut report);
    report.finish()
}

struct Walk<'a> {
    unit: &'a Unit,
    report: Report,
    assignments: Assignments<'a>,
    addresses: Addresses<'a>,
    results: Results<'a>,
    /// The main statement.
    main: Span,
    /// The procedure whose body is being walked.
    procedure: Option<ProcedureId>,
    /// The statement after the one that is about to be visited, if they share a `begin`.
    next: Option<Span>,
}

impl Walk<'_> {
    fn sequence(&mut self, whole: &Statement, statements: &[StatementId]) {
        let is_main = whole.span == self.main;
        reads::find(statements, self.procedure, is_main, self.unit, &mut self.results.reads);
        let mut statements = self.tree().statements(statements).peekable();
        while let Some(statement) = statements.next() {
            self.next = statements.peek().map(|next| next.span);
            self.statement(statement);
        }
    }

    /// A statement that may not run, so what it assigns is not known after it.
    fn branch(&mut self, body: StatementId) {
        let mark = self.assignments.mark();
        self.statement(&self.unit.tree[body]);
        self.assignments.forget_since(mark);
    }

    fn repetition(&mut self, whole: &Statement, condition: &Condition, body: StatementId) {
        let next = self.next.take();
        let it = Loop::entered(whole, condition, &body, self.unit, &self.assignments);
        let outer = self.assignments.enter_loop(whole);
        self.condition(condition);
        self.branch(body);
        self.assignments.leave_loop(outer);

        let counter = it.counter(self.unit, &self.assignments);
        if let Some(warning) = endless::check(&it, counter.as_ref(), self.unit, &self.assignments) {
            // W0409 names the cause, if the rest of the body has been left outside.
            if !next.is_some_and(|next| indentation::misleads(whole, next, self.unit)) {
                self.report.add(warning);
            }
        } else if let Some(counter) = counter {
            bounds::check_loop(&it, &counter, self.unit, &self.assignments, &mut self.report);
        }
    }

    /// Visits `expression`, and gives its value if it holds only constants. Most are leaves, which
    /// are not worth a call.
    #[inline(always)]
    fn fold(&mut self, expression: ExpressionId) -> Option<i32> {
        match self.unit.tree[expression].kind {
            ExpressionKind::Number(number) => Some(number),
            ExpressionKind::Place(place) if place.index.is_none() => {
                self.addresses.mention(place);
                constant(place.name, self.unit)
            }
            _ => self.fold_parts(expression),
        }
    }

    fn fold_parts(&mut self, expression: ExpressionId) -> Option<i32> {
        let tree = self.tree();
        match tree[expression].kind {
            ExpressionKind::Char(byte) => Some(byte.into()),
            ExpressionKind::Parenthesised(inner) => self.fold(inner),
            ExpressionKind::Negate(operand) => self.fold(operand).map(i32::wrapping_neg),
            ExpressionKind::Chain { first, rest } => {
                let mut value = self.fold(first);
                for &Operation { operator, operand } in &tree[rest] {
                    value = value.zip(self.fold(operand)).and_then(|(left, right)| {
                        let span = tree[first].span.to(tree[operand].span);
                        overflow::apply(left, operator, right, span, &mut self.report)
                    });
                }
                value
            }
            _ => {
                expression.walk(self);
                None
            }
        }
    }
}

impl<'a> Visitor<'a> for Walk<'a> {
    fn tree(&self) -> &'a Tree {
        &self.unit.tree
    }

    fn block(&mut self, block: &Block) {
        for procedure in &block.procedures {
            self.procedure(procedure);
        }
        self.assignments.enter_body(block, self.procedure.is_none());
        self.branch(block.body);
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let outer = self.procedure.replace(self.unit.resolution.id_of(procedure));
        self.block(&procedure.block);
        self.procedure = outer;
    }

    fn statement(&mut self, statement: &Statement) {
        if let Some(procedure) = self.procedure {
            self.results.note(statement, procedure);
        }
        let tree = self.tree();
        match statement.kind {
            StatementKind::Assign { target, value } => {
                self.place(target);
                let constant = self.fold(value);
                self.addresses.assign(target, value);
                self.assignments.assign(target, value, constant);
            }
            StatementKind::Call { name, arguments } => {
                let arguments = &tree[arguments];
                arguments.iter().for_each(|&argument| self.expression(argument));
                self.addresses.call(name, arguments, &mut self.report);
                bounds::check_call(name, arguments, self.unit, &mut self.report);
                self.assignments.call(name);
            }
            StatementKind::Print(value) | StatementKind::Emit(value) => {
                self.fold(value);
                self.addresses.output(value);
            }
            StatementKind::Return(_) => {
                statement.walk(self);
                self.assignments.leave(statement);
            }
            StatementKind::Begin { statements, .. } => self.sequence(statement, &tree[statements]),
            StatementKind::If { branches, otherwise } => {
                self.next = None;
                for branch in &tree[branches] {
                    self.condition(&branch.condition);
                    self.branch(branch.body);
                }
                match otherwise {
                    Some(otherwise) => self.branch(otherwise),
                    None => {
                        dangling_else::check(tree.last_of(branches), self.unit, &mut self.report)
                    }
                }
            }
            StatementKind::While { condition, body }
            | StatementKind::DoWhile { body, condition } => {
                self.repetition(statement, &condition, body);
            }
            _ => statement.walk(self),
        }
    }

    fn condition(&mut self, condition: &Condition) {
        condition.walk(self);
        if let Some(comparison) = condition.comparison {
            alternatives::check(condition.left, comparison, self.unit, &mut self.report);
            self.addresses.compare(condition, comparison, &mut self.report);
        }
    }

    fn expression(&mut self, expression: ExpressionId) {
        self.fold(expression);
    }

    #[inline]
    fn place(&mut self, place: Place) {
        self.addresses.mention(place);
        place.walk(self);
    }
}
