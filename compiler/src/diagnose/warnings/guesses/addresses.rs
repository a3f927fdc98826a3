//! Type confusion: an address that is written or compared as if it were the text or the cells
//! behind it, and a variable that is used as if it had cells of its own.

use enkel_bytecode::Storage;
use enkel_source::{Diagnostic, Span};

use super::places::{library_name, value_named};
use super::types::{NOTHING, Origin, STRING, Types};
use crate::ast::{Condition, ExpressionId, ExpressionKind, Name, Operation, Operator, Place, Tree};
use crate::diagnose::report::Report;
use crate::resolver::{Meaning, Unit, ValueId};

/// The uses that can be judged only when the types are known.
pub struct Addresses<'a> {
    unit: &'a Unit,
    types: Types,
    /// For each procedure, its first parameter. The others have the numbers after it.
    parameters: Vec<ValueId>,
    uses: Vec<Uses>,
    outputs: Vec<(Origin, Span)>,
    comparisons: Vec<([Origin; 2], Span)>,
}

/// What the program does with one value.
#[derive(Clone, Copy, Default)]
struct Uses {
    /// The first place where it stands for an address.
    as_address: Option<Span>,
    /// How often an array's name stands with no index, other than to be written.
    bare: u32,
    /// Whether an array's cells are written out anywhere.
    is_shown: bool,
}

impl<'a> Addresses<'a> {
    /// No use has been seen yet.
    pub fn new(unit: &'a Unit) -> Self {
        let (values, mut types) = (&unit.resolution.values, Types::new(unit));
        let mut parameters = vec![ValueId::RVAL; unit.resolution.procedures.len()];
        for (index, value) in values.iter().enumerate().rev() {
            let Some(owner) = value.owner else { continue };
            parameters[owner.0 as usize] = ValueId(index as u32);
            // Nothing tells what would be passed.
            if !unit.resolution[owner].is_called {
                types.give(ValueId(index as u32), Origin::Number);
            }
        }
        types.give(ValueId::RVAL, Origin::Number);
        let uses = vec![Uses::default(); values.len()];
        Addresses { unit, types, parameters, uses, outputs: Vec::new(), comparisons: Vec::new() }
    }

    /// Notes any place that is read or written.
    #[inline]
    pub fn mention(&mut self, place: Place) {
        let Some(id) = value_named(place.name, self.unit) else { return };
        let uses = &mut self.uses[id.0 as usize];
        match place.index {
            Some(_) => uses.as_address = uses.as_address.or(Some(self.unit.tree.span_of(place))),
            None => uses.bare += 1,
        }
    }

    /// Notes `target is value`.
    #[inline]
    pub fn assign(&mut self, target: Place, value: ExpressionId) {
        if let Some(id) = value_named(target.name, self.unit)
            && (target.index.is_none() || self.is_array(id))
        {
            self.types.give(id, Origin::of(value, self.unit));
        }
    }

    /// Notes a call, and warns if it gives `puts` a number.
    pub fn call(&mut self, name: Name, arguments: &[ExpressionId], report: &mut Report) {
        if let Meaning::Procedure(callee) = self.unit.resolution.meaning(name) {
            for (parameter, &argument) in (self.parameters[callee.0 as usize].0..).zip(arguments) {
                self.types.give(ValueId(parameter), Origin::of(argument, self.unit));
            }
            return;
        }
        let name = library_name(name, self.unit).unwrap_or_default();
        let addresses = match name {
            "write" => {
                return self.number_output(arguments[0], Origin::of(arguments[0], self.unit));
            }
            "puts" | "strlen" | "readline" | "fill" | "sum" | "reverse" | "sort" | "search" => 1,
            "copy" | "strcmp" => 2,
            _ => 0,
        };
        for &argument in &arguments[..addresses] {
            match Origin::of(argument, self.unit) {
                Origin::Variable(id) => {
                    self.uses[id.0 as usize]
                        .as_address
                        .get_or_insert(self.unit.tree[argument].span);
                }
                Origin::Array(id) if name == "puts" => self.uses[id.0 as usize].is_shown = true,
                _ if name == "puts" => check_text(argument, &self.unit.tree, report),
                _ => {}
            }
        }
    }

    /// Notes `print value` or `emit value`, which write a string in quotes as text.
    pub fn output(&mut self, value: ExpressionId) {
        match Origin::of(value, self.unit) {
            Origin::String => {}
            origin => self.number_output(value, origin),
        }
    }

    /// `value` has been mentioned already.
    fn number_output(&mut self, value: ExpressionId, origin: Origin) {
        match origin {
            Origin::Number => return,
            Origin::Array(id) => self.uses[id.0 as usize].bare -= 1,
            Origin::Cell(id) => self.uses[id.0 as usize].is_shown = true,
            Origin::String | Origin::Variable(_) => {}
        }
        self.outputs.push((origin, self.unit.tree[value].span));
    }

    /// Notes a comparison, and warns if one side is a string in quotes.
    pub fn compare(&mut self, condition: &Condition, comparison: Operation, report: &mut Report) {
        let sides = [condition.left, comparison.operand].map(|it| Origin::of(it, self.unit));
        if sides.contains(&Origin::String) {
            report.add(compares_addresses(condition.span, true));
        } else if matches!(comparison.operator, Operator::Equal | Operator::NotEqual)
            && !sides.contains(&Origin::Number)
        {
            self.comparisons.push((sides, condition.span));
        }
    }

    /// Gives the warnings that had to wait for the whole program.
    pub fn check(mut self, report: &mut Report) {
        // Whoever has an array's address can put anything in it.
        for id in (0..self.uses.len() as u32).map(ValueId) {
            let is_followed =
                self.uses[id.0 as usize].bare == 0 && self.types.of(Origin::Cell(id)) != NOTHING;
            if !is_followed && self.is_array(id) {
                self.types.give(id, Origin::Number);
            }
        }
        self.types.solve();
        self.check_outputs(report);
        self.check_comparisons(report);
        self.check_variables(report);
    }

    fn check_outputs(&self, report: &mut Report) {
        for &(origin, span) in &self.outputs {
            if self.types.of(origin) == STRING {
                report.add(writes_address_of_string(span));
            } else if let Origin::Array(id) = origin {
                // An array with nothing in it, or one that is shown properly too, is no slip.
                let Uses { as_address, bare, is_shown } = self.uses[id.0 as usize];
                if (as_address.is_some() || bare > 0) && !is_shown {
                    report.add(writes_address_of_array(span));
                }
            }
        }
    }

    fn check_comparisons(&self, report: &mut Report) {
        let is_string = |side: &Origin| self.types.of(*side) == STRING;
        for (sides, span) in &self.comparisons {
            if sides.iter().all(|side| is_string(side) || matches!(side, Origin::Array(_))) {
                report.add(compares_addresses(*span, sides.iter().any(is_string)));
            }
        }
    }

    fn check_variables(&self, report: &mut Report) {
        for (id, uses) in (0..).map(ValueId).zip(&self.uses) {
            let Some(span) = uses.as_address else { continue };
            let value = &self.unit.resolution[id];
            if self.types.of(Origin::Variable(id)) != NOTHING
                || matches!(value.storage, Storage::Constant(_))
            {
                continue;
            }
            let name = self.unit.tree.spelling(value.name);
            let warning = Diagnostic::warning("W0419", format!("`{name}` has no cells of its own"))
                .at(span)
                .with_label("this uses the cells from address 0, whoever owns them")
                .with_related(value.name.span, "this is never given the address of an array")
                .with_help("only a name that is declared after `array`, with a size, gets cells");
            report.add(warning);
        }
    }

    fn is_array(&self, id: ValueId) -> bool {
        matches!(self.unit.resolution[id].storage, Storage::Array { .. })
    }
}

/// Warns if `argument`, which `puts` takes for an address, is a plain number or char.
fn check_text(argument: ExpressionId, tree: &Tree, report: &mut Report) {
    let help = match tree.without_parentheses(argument).kind {
        ExpressionKind::Number(_) => "the library's `write` writes a number",
        ExpressionKind::Char(_) => "`emit` writes one char; a string has double quotes",
        _ => return,
    };
    let warning = Diagnostic::warning("W0419", "this is not a string")
        .at(tree[argument].span)
        .with_label("`puts` takes this for an address, and writes whatever is there")
        .with_help(help);
    report.add(warning);
}

/// The warning for the value at `span`, which is written as a number.
pub fn writes_address_of_string(span: Span) -> Diagnostic {
    Diagnostic::warning("W0417", "this writes the address of a string, not its text")
        .at(span)
        .with_help("pass it to the library's `puts`, which writes the text; `nl` ends the line")
}

fn writes_address_of_array(span: Span) -> Diagnostic {
    Diagnostic::warning("W0417", "this writes the address of an array, not its cells")
        .at(span)
        .with_help("write each cell, in a loop; if they hold text, use the library's `puts`")
}

fn compares_addresses(span: Span, is_text: bool) -> Diagnostic {
    let (content, help) = match is_text {
        true => {
            ("text", "the library's `strcmp` gives 0 for equal text; one char has single quotes")
        }
        false => {
            ("cells", "compare each cell, in a loop; if they hold text, use the library's `strcmp`")
        }
    };
    let message = format!("this compares addresses, not the {content} behind them");
    Diagnostic::warning("W0418", message).at(span).with_help(help)
}
