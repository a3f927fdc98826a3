//! Type inference: what each variable may hold, from all the values that flow into it.
//!
//! It takes no heed of the order of statements, and goes over the flows until nothing changes.

use super::builtins::{self, Builtin};
use super::names::{Flow, Names};
use super::tree::{Apply, Expression, ExpressionKind as E, Operator, Section, Type};
use super::{Dialect, Language};

/// A chain of flows that is longer than this is not followed.
const MOST_ROUNDS: usize = 30;

/// What is known of a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// What it is, or each of its cells. None if nothing has flowed in.
    pub holds: Option<Type>,
    /// Whether it is now one thing, and now another.
    pub is_mixed: bool,
    /// Whether it may be below 0, where Python's `//` and `%` are not those of enkel0.
    pub may_be_negative: bool,
    pub shape: Option<Shape>,
}

/// What is known of an array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Shape {
    /// None if it is not always the same, or is not known before the run.
    pub rows: Option<i32>,
    /// None unless it has two dimensions.
    pub columns: Option<i32>,
    pub is_offset: bool,
}

impl Shape {
    pub fn cells(self) -> Option<i32> {
        self.rows?.checked_mul(self.columns.unwrap_or(1))
    }
}

impl Facts {
    fn of(holds: Type) -> Facts {
        Facts { holds: Some(holds), ..Facts::default() }
    }

    fn number(may_be_negative: bool) -> Facts {
        Facts { may_be_negative, ..Facts::of(Type::Number) }
    }

    /// Whether it is a single value of this type.
    pub fn is(self, wanted: Type) -> bool {
        self.holds == Some(wanted) && self.shape.is_none()
    }

    /// One of its cells. Any name for the array may have changed that.
    fn cell(self) -> Facts {
        match self.is(Type::Text) {
            true => Facts::of(Type::Char),
            false => Facts { shape: None, may_be_negative: true, ..self },
        }
    }

    fn join(self, other: Facts) -> Facts {
        let differ = self.holds.zip(other.holds).is_some_and(|(one, other)| one != other);
        let shape = match (self.shape, other.shape) {
            (Some(one), Some(other)) if one != other => {
                Some(Shape { is_offset: one.is_offset || other.is_offset, ..Shape::default() })
            }
            (one, other) => one.or(other),
        };
        let is_text = [self, other].iter().any(|it| it.holds == Some(Type::Text));
        Facts {
            holds: if differ && is_text { Some(Type::Text) } else { self.holds.or(other.holds) },
            is_mixed: self.is_mixed || other.is_mixed || differ,
            may_be_negative: self.may_be_negative || other.may_be_negative,
            shape,
        }
    }
}

pub struct Types<'a> {
    pub names: &'a Names<'a>,
    pub dialect: Dialect,
    pub variables: Vec<Facts>,
    /// The value of each variable that only ever gets one, if that is known before the run.
    pub constants: Vec<Option<i32>>,
}

pub fn infer<'a>(names: &'a Names<'a>, dialect: Dialect) -> Types<'a> {
    let count = names.variables.len();
    let mut types = Types { names, dialect, variables: Vec::new(), constants: vec![None; count] };
    for &(number, flow) in &names.flows {
        let variable = &names.variables[number];
        if let (Flow::Value(value), [_], false) =
            (flow, &variable.writes[..], variable.is_parameter)
        {
            types.constants[number] = types.constant(value);
        }
    }
    types.variables = (0..count).map(|number| types.declared(number)).collect();
    let declared = types.variables.clone();
    for _ in 0..MOST_ROUNDS {
        let before = types.variables.clone();
        for &(number, flow) in &names.flows {
            let mut new = types.of_flow(flow);
            // What a declaration says stands: `char c = 65` is a char, and `a[9] = {0}` has 9 cells.
            if declared[number].holds.is_some() {
                (new.holds, new.is_mixed) = (None, new.is_mixed && new.is(Type::Text));
            }
            new.shape = new.shape.filter(|_| declared[number].shape.is_none());
            types.variables[number] = types.variables[number].join(new);
        }
        if types.variables == before {
            return types;
        }
    }
    let unknown = Facts { is_mixed: true, may_be_negative: true, ..Facts::of(Type::Text) };
    types.variables.fill(unknown);
    types
}

impl Types<'_> {
    fn declared(&self, number: usize) -> Facts {
        let variable = &self.names.variables[number];
        let Some(it) = variable.declaration else {
            return Facts { holds: variable.returns, ..Facts::default() };
        };
        let is_array = !it.sizes.is_empty() && !variable.is_parameter;
        let shape = is_array.then(|| Shape { is_offset: it.is_offset, ..self.shape(&it.sizes) });
        Facts { holds: it.holds, shape, ..Facts::default() }
    }

    fn shape(&self, sizes: &[Expression]) -> Shape {
        let sizes: Option<Vec<i32>> = sizes.iter().map(|size| self.constant(size)).collect();
        match sizes.as_deref() {
            Some(&[rows]) => Shape { rows: Some(rows), ..Shape::default() },
            Some(&[rows, columns]) => {
                Shape { rows: Some(rows), columns: Some(columns), is_offset: false }
            }
            _ => Shape::default(),
        }
    }

    fn of_flow(&self, flow: Flow) -> Facts {
        match flow {
            Flow::Value(value) => self.of(value),
            Flow::Cell(value) => Facts { shape: None, ..self.of(value) },
            Flow::Item(list) => self.of(list).cell(),
            Flow::Count(range) => {
                let (from, to) = (self.of(&range.from), self.of(&range.to));
                Facts {
                    may_be_negative: if range.step > 0 { from } else { to }.may_be_negative,
                    ..from
                }
            }
            Flow::Any => Facts { may_be_negative: true, ..Facts::default() },
        }
    }

    pub fn of(&self, expression: &Expression) -> Facts {
        let all = |values: &[Expression]| {
            values.iter().map(|it| self.of(it)).fold(Facts::default(), Facts::join)
        };
        match &expression.kind {
            E::Number(value) => Facts::number(*value < 0),
            E::Truth(_) | E::Not(_) => Facts::of(Type::Truth),
            E::Char(_) => Facts::of(Type::Char),
            E::Text(_) | E::Format(_) => Facts::of(Type::Text),
            E::Name(name) => match (self.names.variable(name), self.names.procedure(name)) {
                (Some(variable), _) => self.variables[variable],
                (_, Some(procedure)) => self.variables[self.names.procedures[procedure].result],
                _ => Facts::number(true),
            },
            E::Parenthesised(inner) | E::Store(inner, _) | E::Padded(inner, _) => self.of(inner),
            E::Address(inner) | E::Pointee(inner) | E::Named(_, inner) => self.of(inner),
            E::Dot(array, _) if builtins::of(expression, self.names).is_none() => {
                self.of(array).cell()
            }
            E::Dot(..) | E::Negate(_) => Facts::number(true),
            E::Apply(apply) => self.of_apply(apply),
            E::Binary(operator, left, right) => {
                self.of_operation(*operator, self.of(left), self.of(right))
            }
            E::Choice(parts) => all(&parts[1..]),
            E::List(values) => {
                let (cells, rows) = (all(values), i32::try_from(values.len()).ok());
                let columns = cells.shape.map(|row| row.rows.filter(|_| row.columns.is_none()));
                let rows = rows.filter(|_| columns != Some(None));
                Facts {
                    shape: Some(Shape { rows, columns: columns.flatten(), is_offset: false }),
                    ..cells
                }
            }
            E::Filled { value, sizes } => {
                let cells = self.of(value);
                // In Python, all the rows of `[[0] * 3] * 3` are one.
                let shape =
                    if cells.shape.is_some() { Shape::default() } else { self.shape(sizes) };
                Facts { shape: Some(shape), ..cells }
            }
        }
    }

    fn of_apply(&self, apply: &Apply) -> Facts {
        if apply.callee.name().is_some_and(|name| self.names.procedure(name).is_some()) {
            return self.of(&apply.callee);
        }
        let arguments = || apply.arguments.iter().map(|it| self.of(it));
        match builtins::called(apply, self.names) {
            None => self.of(&apply.callee).cell(),
            Some(Builtin::Chr) => Facts::of(Type::Char),
            Some(Builtin::Odd) => Facts::of(Type::Truth),
            Some(Builtin::Str) => Facts::of(Type::Text),
            Some(Builtin::Length | Builtin::Ord | Builtin::Library("abs" | "gcd")) => {
                Facts::number(false)
            }
            Some(Builtin::Step(_)) => {
                Facts { may_be_negative: true, ..arguments().next().unwrap_or_default() }
            }
            Some(Builtin::Library("min" | "max")) if apply.arguments.len() > 1 => {
                arguments().fold(Facts::default(), Facts::join)
            }
            Some(_) => Facts::number(true),
        }
    }

    fn of_operation(&self, operator: Operator, left: Facts, right: Facts) -> Facts {
        use Operator::*;
        let either = |wanted| left.is(wanted) || right.is(wanted);
        match operator {
            _ if operator.is_comparison() => Facts::of(Type::Truth),
            AndThen | OrElse => Facts::of(Type::Truth),
            And | Or | BitAnd | BitOr | BitXor if either(Type::Truth) => Facts::of(Type::Truth),
            // No value has flowed into one side yet.
            And | Or | BitAnd | BitOr | BitXor if left.holds.and(right.holds).is_none() => {
                Facts { holds: None, ..left.join(right) }
            }
            _ if either(Type::Text) => Facts { is_mixed: true, ..Facts::of(Type::Text) },
            Subtract => Facts::number(true),
            Remainder if self.dialect.is(Language::Python) => Facts::number(right.may_be_negative),
            _ => Facts::number(left.may_be_negative || right.may_be_negative),
        }
    }

    /// The value of `expression`, if it is known before the run.
    pub fn constant(&self, expression: &Expression) -> Option<i32> {
        match &expression.bare().kind {
            E::Number(value) => Some(*value),
            E::Truth(value) => Some(i32::from(*value)),
            E::Char(byte) => Some(i32::from(*byte)),
            E::Name(name) => self.constants[self.names.variable(name)?],
            E::Negate(operand) => self.constant(operand)?.checked_neg(),
            E::Binary(operator, left, right) => {
                let (left, right) = (self.constant(left)?, self.constant(right)?);
                match operator {
                    Operator::Add => left.checked_add(right),
                    Operator::Subtract => left.checked_sub(right),
                    Operator::Multiply => left.checked_mul(right),
                    // Where nothing is left over, all the languages agree.
                    Operator::Divide | Operator::WholeDivide | Operator::FloorDivide => {
                        left.checked_div(right).filter(|_| left % right == 0)
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The list in which enkel0 declares `variable`.
    pub fn section(&self, variable: usize) -> Section {
        let it = &self.names.variables[variable];
        match it.declaration {
            _ if it.gets_array => Section::Arrays,
            Some(it) if !it.sizes.is_empty() => Section::Arrays,
            Some(it) if it.section == Section::Constants && self.constants[variable].is_none() => {
                Section::Variables
            }
            Some(it) => it.section,
            None => Section::Variables,
        }
    }
}
