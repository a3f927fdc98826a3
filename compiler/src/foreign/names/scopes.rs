//! Scopes: declaring a name, and looking one up.

use std::collections::HashMap;

use enkel_source::words::{composed, slips_between};

use super::{Binder, Flow, MAIN, Procedure, Variable};
use crate::foreign::tree::{Declaration, Name, Passing, Routine, Section};
use crate::foreign::{Doubt, Language};
use crate::lexer::SPELLINGS;

/// In a scope with more names than this, an undeclared one is taken for a slip unseen.
const MOST_COMPARED: usize = 200;

#[derive(Default)]
pub struct Scope {
    variables: Table,
    procedures: Table,
}

/// For each name in small letters, its spellings and their numbers.
#[derive(Default)]
struct Table(HashMap<String, Vec<(String, usize)>>);

impl Table {
    fn insert(&mut self, name: &str, number: usize) {
        let name = composed(name);
        self.0.entry(name.to_lowercase()).or_default().push((name.into_owned(), number));
    }

    /// With `any_case`, also the one name that differs only in case.
    fn get(&self, name: &str, any_case: bool) -> Option<usize> {
        let name = composed(name);
        let alike = self.0.get(&name.to_lowercase())?;
        let only = alike.first().filter(|_| any_case && alike.len() == 1);
        alike.iter().find(|(spelling, _)| *spelling == name).or(only).map(|it| it.1)
    }
}

impl<'a> Binder<'a> {
    /// Searches from the innermost scope outward.
    fn look_up(&self, name: &str, table: fn(&Scope) -> &Table) -> Option<usize> {
        let search =
            |any_case| self.scopes.iter().rev().find_map(|it| table(it).get(name, any_case));
        match self.dialect.language {
            Some(Language::Pascal | Language::Pl0) if self.dialect.is_pure => search(true),
            Some(Language::Pascal | Language::Pl0) | None => search(false).or_else(|| search(true)),
            _ => search(false),
        }
    }

    pub(super) fn find_variable(&self, name: &Name) -> Option<usize> {
        self.look_up(&name.text, |scope| &scope.variables)
    }

    pub(super) fn find_procedure(&self, name: &Name) -> Option<usize> {
        self.look_up(&name.text, |scope| &scope.procedures)
    }

    pub(super) fn add_procedure(
        &mut self,
        spelling: String,
        routine: Option<&'a Routine>,
    ) -> usize {
        let number = self.names.procedures.len();
        let result = self.names.variables.len();
        self.names.variables.push(Variable {
            owner: number,
            returns: routine.and_then(|it| it.result),
            ..Variable::default()
        });
        self.names.procedures.push(Procedure { spelling, result, ..Procedure::default() });
        self.routines.push(routine);
        number
    }

    /// Declares `routine` and its parameters, which calls may meet before its body is read.
    pub(super) fn declare_procedure(&mut self, routine: &'a Routine) -> usize {
        let name = &routine.name;
        if self.scopes[self.floor].procedures.get(&name.text, false).is_some() {
            self.names.doubts.push(Doubt::mistake(name.span));
        }
        let is_free =
            !is_reserved(&name.text) && self.names.procedure_spellings.insert(name.text.clone());
        let spelling =
            if is_free { name.text.clone() } else { self.names.spellings.fresh(&name.text) };
        let number = self.add_procedure(spelling, Some(routine));
        self.scopes[self.floor].procedures.insert(&name.text, number);
        self.names.procedure_at.insert(name.span.start, number);
        for parameter in &routine.parameters {
            let variable = self.add_variable(&parameter.name, Some(parameter), number, false);
            self.names.variables[variable].is_parameter = true;
            self.names.procedures[number].parameters.push(variable);
        }
        number
    }

    /// Declares a name in the innermost scope.
    pub(super) fn declare(&mut self, declaration: &'a Declaration) -> usize {
        let (name, innermost) = (&declaration.name, self.scopes.len() - 1);
        let is_twice = self.scopes[innermost].variables.get(&name.text, false).is_some();
        if is_twice
            || declaration.passing != Passing::Copy
            || name.text == "rval" && !self.dialect.is_pure
        {
            self.names.doubts.push(Doubt::mistake(name.span));
        }
        // enkel0 has no block scopes, so one that hides another needs a name of its own.
        let hides = innermost > self.floor && self.find_variable(name).is_some();
        let variable = self.add_variable(name, Some(declaration), self.current, hides);
        self.names.procedures[self.current].locals.push(variable);
        self.make_visible(&name.text, variable, innermost);
        variable
    }

    pub(super) fn make_visible(&mut self, name: &str, variable: usize, scope: usize) {
        self.scopes[scope].variables.insert(name, variable);
    }

    fn add_variable(
        &mut self,
        name: &Name,
        declaration: Option<&'a Declaration>,
        owner: usize,
        hides: bool,
    ) -> usize {
        // Plain variables of blocks that do not overlap can share their name and their place.
        let is_plain = declaration.is_some_and(|it| {
            it.section == Section::Variables
                && (it.holds.is_some() || it.value.is_some())
                && it.sizes.is_empty()
                && !it.value.as_ref().is_some_and(|it| it.is_array())
        });
        let earlier = self.local_spellings.get(&(owner, name.text.clone()));
        let clashes = earlier.is_some_and(|&was_plain| !(was_plain && is_plain));
        let spelling = match hides || clashes || is_reserved(&name.text) {
            true => self.names.spellings.fresh(&name.text),
            false => name.text.clone(),
        };
        self.local_spellings.insert((owner, spelling.clone()), is_plain);
        let number = self.names.variables.len();
        let variable =
            Variable { spelling, span: name.span, owner, declaration, ..Variable::default() };
        self.names.variables.push(variable);
        self.names.variable_at.insert(name.span.start, number);
        number
    }

    /// The variable that an assignment to `name` sets. As in Python, that may declare it.
    pub(super) fn assigned(&mut self, name: &Name) -> usize {
        let Some(found) = self.find_variable(name) else {
            return self.declare_unasked(name, self.current);
        };
        let variable = &self.names.variables[found];
        let is_known_here = variable.owner == self.current
            || self.names.procedures[self.current].outer.contains(&found);
        if is_known_here {
            found
        } else if variable.declaration.is_none() && self.dialect.is(Language::Python) {
            self.declare_unasked(name, self.current)
        } else {
            if variable.declaration.is_none() || self.is_in_def() {
                let reason = "this may set the outer variable, or make a local one";
                self.names.doubts.push(Doubt::about(name.span, reason));
            }
            found
        }
    }

    fn is_in_def(&self) -> bool {
        self.routines[self.current].is_some_and(|routine| routine.is_def)
    }

    /// Declares a variable of `owner`, which is the procedure at hand or the main program.
    pub(super) fn declare_unasked(&mut self, name: &Name, owner: usize) -> usize {
        let is_in_main =
            owner != MAIN && self.local_spellings.contains_key(&(MAIN, name.text.clone()));
        let may_be_main_s = is_in_main && !self.dialect.is(Language::Python);
        if may_be_main_s || !self.dialect.is_purely(Language::Python) && self.may_be_slip(name) {
            self.names.doubts.push(Doubt::mistake(name.span));
        }
        let variable = self.add_variable(name, None, owner, false);
        self.names.procedures[owner].locals.push(variable);
        self.make_visible(&name.text, variable, if owner == MAIN { 0 } else { self.floor });
        variable
    }

    /// Whether `name` is spelt much like one that is declared.
    fn may_be_slip(&self, name: &Name) -> bool {
        let is_near = |(spelling, number): &(String, usize)| {
            let is_declared = self.names.variables[*number].declaration.is_some();
            let is_telling = spelling.len().max(name.text.len()) > 3;
            is_declared && is_telling && slips_between(&name.text, spelling).is_some()
        };
        self.scopes.iter().any(|Scope { variables: Table(table), .. }| {
            table.len() > MOST_COMPARED || table.values().flatten().any(is_near)
        })
    }

    /// An undeclared variable that nothing reads is more likely a slip for another.
    pub(super) fn doubt_unread(&mut self) {
        let counts = |flow: &Flow| matches!(flow, Flow::Count(_) | Flow::Item(_));
        for (number, flow) in &self.names.flows {
            let variable = &self.names.variables[*number];
            let is_result = self.names.procedures[variable.owner].result == *number;
            let is_unread = variable.declaration.is_none() && variable.readers.is_empty();
            if is_unread && !is_result && !counts(flow) && !self.dialect.is_purely(Language::Python)
            {
                self.names.doubts.push(Doubt::mistake(variable.span));
            }
        }
    }
}

fn is_reserved(name: &str) -> bool {
    name == "rval" || SPELLINGS.iter().any(|(_, keyword)| *keyword == name)
}
