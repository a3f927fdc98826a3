//! The walk over the tree, which notes each read, write and call.

use super::scopes::Scope;
use super::{Binder, Flow, MAIN};
use crate::foreign::tree::{
    Apply, Body, Brackets, Declaration, Expression, ExpressionKind as E, Loop, LoopKind, Name,
    Passing, Statement, StatementKind,
};
use crate::foreign::{Doubt, Language};

/// The calls of other languages that assign to their arguments.
const ASSIGNING: [&str; 7] = ["?", "read", "readln", "readint", "scanf", "inc", "dec"];

impl<'a> Binder<'a> {
    /// Binds the names in one procedure, and then in those that it holds.
    pub(super) fn routine(
        &mut self,
        number: usize,
        parameters: &[Declaration],
        statements: &'a [Statement],
    ) {
        let outer = (self.current, self.floor);
        (self.current, self.floor) = (number, self.scopes.len());
        self.scopes.push(Scope::default());
        for (parameter, variable) in
            parameters.iter().zip(self.names.procedures[number].parameters.clone())
        {
            self.make_visible(&parameter.name.text, variable, self.floor);
        }
        let mut inner = Vec::new();
        self.declare_routines(statements, &mut inner);
        for statement in statements {
            if let StatementKind::Declare(declarations) = &statement.kind {
                declarations.iter().for_each(|it| _ = self.declare(it));
            }
        }
        statements.iter().for_each(|statement| self.statement(statement));
        for number in inner {
            if let Some(routine) = self.routines[number] {
                self.routine(number, &routine.parameters, &routine.statements);
            }
        }
        self.scopes.pop();
        (self.current, self.floor) = outer;
    }

    /// A routine may be called before it is declared, and may stand among the statements.
    fn declare_routines(&mut self, statements: &'a [Statement], found: &mut Vec<usize>) {
        for statement in statements {
            match &statement.kind {
                StatementKind::Routine(routine) => found.push(self.declare_procedure(routine)),
                StatementKind::Block(body) => self.declare_routines(&body.statements, found),
                _ => {}
            }
        }
    }

    fn body(&mut self, body: &'a Body) {
        self.scopes.push(Scope::default());
        body.statements.iter().for_each(|statement| self.statement(statement));
        self.scopes.pop();
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::Declare(declarations) => {
                declarations.iter().for_each(|it| self.declaration(it))
            }
            StatementKind::Global(names) => {
                for name in names {
                    let found = self.find_variable(name);
                    let variable = found.unwrap_or_else(|| self.declare_unasked(name, MAIN));
                    self.mention(name, variable);
                }
            }
            StatementKind::Block(body) => self.body(body),
            StatementKind::Assign { targets, values } => {
                values.iter().for_each(|value| self.read(value));
                for (index, target) in targets.iter().enumerate() {
                    let value = values.get(index).filter(|_| values.len() == targets.len());
                    self.write(target, value.map_or(Flow::Any, Flow::Value));
                }
            }
            StatementKind::Evaluate(value) => match value.name() {
                Some(name) => _ = self.call(name),
                None => self.read(value),
            },
            StatementKind::If { condition, then, otherwise, .. } => {
                self.read(condition);
                self.body(then);
                otherwise.iter().for_each(|(_, body)| self.body(body));
            }
            StatementKind::Loop(it) => self.any_loop(it),
            StatementKind::Return(Some(value)) => {
                self.read(value);
                let result = self.names.procedures[self.current].result;
                self.names.flows.push((result, Flow::Value(value)));
            }
            _ => {}
        }
    }

    fn declaration(&mut self, declaration: &'a Declaration) {
        declaration.sizes.iter().chain(&declaration.value).for_each(|it| self.read(it));
        let hoisted = self.names.variable(&declaration.name);
        let variable = hoisted.unwrap_or_else(|| self.declare(declaration));
        if let Some(value) = &declaration.value {
            self.note_write(&declaration.name, variable, Flow::Value(value));
        }
    }

    fn any_loop(&mut self, it: &'a Loop) {
        self.scopes.push(Scope::default());
        let open_counters = self.counters.len();
        match &it.kind {
            LoopKind::While { start, condition, step } => {
                start.iter().for_each(|statement| self.statement(statement));
                self.read(condition);
                step.iter().for_each(|statement| self.statement(statement));
            }
            LoopKind::Count { counter, range } => {
                self.read(&range.from);
                self.read(&range.to);
                self.loop_variable(counter, Flow::Count(range));
            }
            LoopKind::Each { item, list } => {
                self.read(list);
                self.loop_variable(item, Flow::Item(list));
            }
            LoopKind::TestLast { .. } => {}
        }
        self.body(&it.body);
        if let LoopKind::TestLast { condition, .. } = &it.kind {
            self.read(condition);
        }
        self.counters.truncate(open_counters);
        self.scopes.pop();
    }

    fn loop_variable(&mut self, counter: &'a Declaration, flow: Flow<'a>) {
        let is_declared = counter.holds.is_some();
        let variable =
            if is_declared { self.declare(counter) } else { self.assigned(&counter.name) };
        if self.names.variables[variable].owner != self.current && self.dialect.is(Language::Python)
        {
            let reason = "this may count with the outer variable, or make a local one";
            self.names.doubts.push(Doubt::about(counter.name.span, reason));
        }
        self.note_write(&counter.name, variable, flow);
        self.counters.push(variable);
    }

    fn mention(&mut self, name: &Name, variable: usize) {
        self.names.variable_at.insert(name.span.start, variable);
        if self.names.variables[variable].owner != self.current {
            self.names.procedures[self.current].outer.insert(variable);
        }
    }

    fn note_write(&mut self, name: &Name, number: usize, flow: Flow<'a>) {
        self.mention(name, number);
        let variable = &mut self.names.variables[number];
        variable.writes.push(name.span.start);
        variable.gets_array |= matches!(flow, Flow::Value(value) if value.is_array());
        variable.is_volatile |= variable.owner != self.current;
        self.names.flows.push((number, flow));
    }

    /// Notes that `target` is assigned to, and gives the variable if it is a plain one.
    fn write(&mut self, target: &'a Expression, flow: Flow<'a>) -> Option<usize> {
        match &target.kind {
            E::Name(name) if name.text == "rval" && !self.dialect.is_pure => None,
            E::Name(name) => {
                let variable = self.result_named(name).unwrap_or_else(|| self.assigned(name));
                self.note_write(name, variable, flow);
                Some(variable)
            }
            E::Address(inner) | E::Pointee(inner) => self.write(inner, flow),
            _ => {
                self.read(target);
                let mut array = target;
                while let Some(&first) = array.parts().first() {
                    array = first;
                }
                let flow = if let Flow::Value(value) = flow { Flow::Cell(value) } else { flow };
                self.names.flows.extend(self.names.variable_in(array).map(|array| (array, flow)));
                None
            }
        }
    }

    /// In Pascal, a function sets its result by assigning to its own name, or to `Result`.
    fn result_named(&mut self, name: &Name) -> Option<usize> {
        let routine = self.routines[self.current].filter(|it| !it.is_def)?;
        let is_result = routine.result.is_some()
            && self.dialect.is_like_pascal()
            && name.text.eq_ignore_ascii_case("result");
        let is_own_name = self.find_procedure(name) == Some(self.current);
        if !is_result && !is_own_name || self.find_variable(name).is_some() {
            return None;
        }
        let result = self.names.procedures[self.current].result;
        if self.names.variables[result].spelling.is_empty() {
            self.names.variables[result].spelling = self.names.spellings.fresh("result");
            self.names.procedures[self.current].locals.push(result);
        }
        Some(result)
    }

    fn read(&mut self, expression: &'a Expression) {
        match &expression.kind {
            E::Name(name) => match self.find_variable(name).or_else(|| self.result_named(name)) {
                Some(number) => {
                    self.mention(name, number);
                    let variable = &mut self.names.variables[number];
                    variable.readers.insert(self.current);
                    variable.is_read_outside_loop |= !self.counters.contains(&number);
                }
                None => _ = self.call(name),
            },
            E::Store(target, value) => {
                self.read(value);
                if let Some(variable) = self.write(target, Flow::Value(value)) {
                    self.names.variables[variable].is_volatile = true;
                }
            }
            E::Apply(apply) => self.apply(apply),
            _ => expression.parts().into_iter().for_each(|part| self.read(part)),
        }
    }

    fn call(&mut self, name: &Name) -> Option<usize> {
        let callee = self.find_procedure(name)?;
        self.names.procedure_at.insert(name.span.start, callee);
        self.names.procedures[self.current].callees.push(callee);
        self.names.calls.push(name.span.start);
        Some(callee)
    }

    fn apply(&mut self, apply: &'a Apply) {
        let Apply { callee, arguments, brackets, has_call } = apply;
        let name = callee.name();
        // Variables and procedures have separate name spaces, so `sum[i]` and `sum(a)` may differ.
        let is_variable = name.is_some_and(|name| self.find_variable(name).is_some());
        let is_cell = is_variable && *brackets == Brackets::Square && !has_call;
        let is_command = *brackets == Brackets::None && !has_call;
        let procedure = name.filter(|_| !is_cell && !is_command).and_then(|name| self.call(name));
        if procedure.is_none() && !has_call && !is_command {
            self.read(callee);
        }
        let is_assigning = procedure.is_none()
            && !is_cell
            && name.is_some_and(|name| ASSIGNING.contains(&&*name.text.to_lowercase()));
        for (index, argument) in arguments.iter().enumerate() {
            let parameter =
                procedure.and_then(|it| self.names.procedures[it].parameters.get(index));
            let parameter = parameter.copied();
            self.names.flows.extend(parameter.map(|it| (it, Flow::Value(argument))));
            let declaration = parameter.and_then(|it| self.names.variables[it].declaration);
            let is_shared = declaration.is_some_and(|it| it.passing != Passing::Copy);
            let is_amount = index > 0
                && name.is_some_and(|it| matches!(&*it.text.to_lowercase(), "inc" | "dec"));
            if is_assigning && !is_amount {
                self.write(argument, Flow::Any);
            } else if is_shared && let Some(variable) = self.write(argument, Flow::Any) {
                self.names.variables[variable].is_volatile = true;
            }
            self.read(argument);
        }
    }
}
