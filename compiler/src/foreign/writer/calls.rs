//! Calls. Each becomes a statement of its own, and its value is `rval`.

use enkel_source::Span;

use super::Writer;
use super::values::Code;
use crate::foreign::builtins::{self, Builtin};
use crate::foreign::tree::{
    Apply, Brackets, Expression, ExpressionKind as E, Operator, Passing, Type,
};
use crate::foreign::{Doubt, Language, Result};
use crate::library;

/// A call in any spelling, be it only a bare name.
pub struct Call<'e> {
    pub callee: &'e Expression,
    pub arguments: Vec<&'e Expression>,
    pub brackets: Brackets,
    pub has_call: bool,
    pub builtin: Option<Builtin>,
    pub span: Span,
}

impl Writer<'_> {
    pub(super) fn as_call<'e>(&self, whole: &'e Expression) -> Call<'e> {
        let (builtin, span) = (builtins::of(whole, self.names), whole.span);
        let E::Apply(apply) = &whole.kind else {
            return Call {
                callee: whole,
                arguments: Vec::new(),
                brackets: Brackets::None,
                has_call: false,
                builtin,
                span,
            };
        };
        let Apply { callee, arguments, brackets, has_call } = &**apply;
        let builtin = builtins::called(apply, self.names);
        Call {
            callee,
            arguments: arguments.iter().collect(),
            brackets: *brackets,
            has_call: *has_call,
            builtin,
            span,
        }
    }

    pub(super) fn call_statement(&mut self, whole: &Expression) -> Result<()> {
        use Builtin::*;
        let call = self.as_call(whole);
        if self.own_call(&call)? {
            self.rval.is_fresh = true;
            return Ok(());
        }
        match (call.builtin.ok_or(Doubt::mistake(call.span))?, &call.arguments[..]) {
            // With `call`, these are the library's, and have too few or too many arguments.
            (Puts, _) | (Write, []) if call.has_call => return Err(Doubt::mistake(call.span)),
            (builtin @ (Print | Emit | WriteLine | Write | Printf | Puts), _) => {
                self.output(&call, builtin)?
            }
            (builtin @ (Read | Scanf), _) => self.input(&call, builtin)?,
            (Increase(sign), [target, amount @ ..]) if amount.len() <= 1 => {
                let amount =
                    amount.first().map_or(Expression::number(1, call.span), |&it| it.clone());
                let operator = if sign > 0 { Operator::Add } else { Operator::Subtract };
                let value = self.value(&Expression::binary(operator, (*target).clone(), amount))?;
                let place = self.place(target)?;
                self.line(format!("{place} is {}", value.text));
            }
            (Exit, [] | [_]) if self.dialect.is(Language::Pascal) => {
                self.return_statement(call.arguments.first().copied())?
            }
            (Nothing, []) => {}
            (Library(_) | Input, _) => {
                self.call_for_value(whole)?;
                self.rval.is_fresh = true;
            }
            _ => return Err(Doubt::mistake(call.span)),
        }
        Ok(())
    }

    /// Writes `call` if it is to a procedure of the program, or is spelt as one to the library.
    pub(super) fn own_call(&mut self, call: &Call) -> Result<bool> {
        let Some(name) = call.callee.name() else { return Ok(false) };
        if let Some(number) = self.names.procedure(name) {
            self.procedure_call(number, call)?;
            return Ok(true);
        }
        let takes = library::find_offered(&name.text).map(|(_, parameters)| parameters);
        let is_enkel0 =
            call.has_call || call.brackets == Brackets::Square || call.builtin.is_none();
        // C's `puts` ends the line, and the library's `write` would print a text's address.
        let differs = matches!(call.builtin, Some(Builtin::Write))
            && call.arguments.iter().any(|it| self.types.of(it).is(Type::Text));
        let has_offset =
            |it: &&Expression| self.types.of(it).shape.is_some_and(|shape| shape.is_offset);
        if !is_enkel0 || differs || takes != Some(call.arguments.len()) || self.dialect.is_pure {
            return Ok(false);
        } else if call.arguments.iter().any(has_offset) {
            return Err(Doubt::about(call.span, "the library takes an array to begin at index 0"));
        }
        let arguments: Vec<String> =
            self.values(&call.arguments)?.into_iter().map(|it| it.text).collect();
        self.line(format!("call {}[{}]", name.text, arguments.join(", ")));
        Ok(true)
    }

    /// An argument that is passed by reference goes in and out through a global variable.
    fn procedure_call(&mut self, number: usize, call: &Call) -> Result<()> {
        let procedure = &self.names.procedures[number];
        if procedure.parameters.len() != call.arguments.len() {
            return Err(Doubt::mistake(call.span));
        }
        let (mut copied, mut shared) = (Vec::new(), Vec::new());
        for (&parameter, &argument) in procedure.parameters.iter().zip(&call.arguments) {
            let Some(global) = self.shared_as(parameter).map(str::to_owned) else {
                let is_var = self.names.variables[parameter]
                    .declaration
                    .is_some_and(|it| it.passing == Passing::Var && !it.sizes.is_empty());
                if self.dialect.is_purely(Language::Pascal)
                    && self.types.of(argument).shape.is_some()
                    && !is_var
                {
                    return Err(Doubt::about(
                        argument.span,
                        "enkel0 would share this array, and not copy it",
                    ));
                }
                copied.push(argument);
                continue;
            };
            let argument = if let E::Address(inner) = &argument.kind { inner } else { argument };
            // That is the same only if the procedure can reach the variable in no other way.
            let is_alone = |it: &usize| {
                procedure.callees.is_empty()
                    && !procedure.outer.contains(it)
                    && shared.iter().all(|(other, _, _)| other != it)
            };
            let variable = self.names.variable_in(argument).filter(is_alone);
            let variable = variable.ok_or(Doubt::about(
                argument.span,
                "enkel0 passes a copy, never the variable itself",
            ))?;
            shared.push((variable, self.place(argument)?, global));
        }
        let arguments: Vec<String> = self.values(&copied)?.into_iter().map(|it| it.text).collect();
        self.lines.extend(shared.iter().map(|(_, place, global)| format!("{global} is {place}")));
        self.line(format!("call {}[{}]", procedure.spelling, arguments.join(", ")));
        self.lines.extend(shared.iter().map(|(_, place, global)| format!("{place} is {global}")));
        let is_renamed = call
            .callee
            .name()
            .is_some_and(|name| !name.text.eq_ignore_ascii_case(&procedure.spelling));
        self.ties += shared.len() + usize::from(is_renamed);
        Ok(())
    }

    /// Makes up a global variable for each parameter that stands for one variable of its caller.
    pub(super) fn share_parameters(&mut self) {
        for (number, variable) in self.names.variables.iter().enumerate() {
            let is_reference = variable.declaration.is_some_and(|it| it.passing != Passing::Copy);
            if is_reference && self.types.variables[number].shape.is_none() {
                self.shared.push((number, self.spellings.fresh(&variable.spelling)));
            }
        }
    }

    pub(super) fn shared_as(&self, parameter: usize) -> Option<&str> {
        let index = self.shared.binary_search_by_key(&parameter, |it| it.0).ok()?;
        Some(&self.shared[index].1)
    }

    pub(super) fn library_result(
        &mut self,
        name: &str,
        arguments: &[String],
        span: Span,
    ) -> Result<Code> {
        if library::find_offered(name).map(|it| it.1) != Some(arguments.len()) {
            return Err(Doubt::mistake(span));
        }
        let name = self.library(name, span)?;
        Ok(self.result_of(&name, arguments))
    }

    /// `name`, unless a procedure of the program hides the library's.
    pub(super) fn library(&self, name: &str, span: Span) -> Result<String> {
        match self.names.procedure_spellings.contains(name) {
            true => Err(Doubt::about(
                span,
                "this needs a library procedure that one of the program's hides",
            )),
            false => Ok(name.to_owned()),
        }
    }

    pub(super) fn result_of(&mut self, name: &str, arguments: &[String]) -> Code {
        self.line(format!("call {name}[{}]", arguments.join(", ")));
        self.added_call()
    }

    pub(super) fn added_call(&mut self) -> Code {
        (self.rval.is_fresh, self.rval.is_overwritten) = (false, true);
        Code::factor("rval")
    }
}
