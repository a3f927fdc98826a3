//! The syntax tree, read from the compiler's JSON, with a few nodes that enkel0 lacks.

use std::iter::once;

use serde::{Deserialize, Deserializer};

#[derive(Deserialize)]
pub struct Block {
    pub constants: Vec<Constant>,
    pub arrays: Vec<Array>,
    pub variables: Vec<Declared>,
    pub procedures: Vec<Procedure>,
    #[serde(deserialize_with = "list")]
    pub body: Vec<Statement>,
}

#[derive(Deserialize)]
pub struct Constant {
    pub name: String,
    pub value: i32,
}

#[derive(Deserialize)]
pub struct Array {
    pub name: String,
    pub size: Expression,
}

#[derive(Deserialize)]
pub struct Declared {
    pub name: String,
}

#[derive(Deserialize)]
pub struct Procedure {
    pub name: String,
    pub parameters: Vec<Declared>,
    pub block: Block,
}

#[derive(Clone, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Statement {
    Assign {
        target: Expression,
        value: Expression,
    },
    #[serde(deserialize_with = "call")]
    Call(Expression),
    If {
        condition: Expression,
        #[serde(deserialize_with = "list")]
        then: Vec<Statement>,
        #[serde(rename = "else", deserialize_with = "list")]
        otherwise: Vec<Statement>,
    },
    While {
        condition: Expression,
        #[serde(deserialize_with = "list")]
        body: Vec<Statement>,
    },
    Do {
        #[serde(deserialize_with = "list")]
        body: Vec<Statement>,
        condition: Expression,
    },
    Return {
        value: Option<Expression>,
    },
    Print {
        value: Expression,
    },
    Emit {
        value: Expression,
    },
    #[serde(skip)]
    For(CountedLoop),
}

/// `for (counter = first; counter comparison limit; counter += step) body`, where the body changes
/// none of these, and the counter's last value is not used.
#[derive(Clone)]
pub struct CountedLoop {
    pub counter: String,
    pub first: Expression,
    pub comparison: String,
    pub limit: Expression,
    pub step: Expression,
    pub body: Vec<Statement>,
}

#[derive(Clone, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Expression {
    Number { value: i32 },
    String { bytes: Vec<u8> },
    Name { name: String, line: usize },
    Cell { name: String, line: usize, index: Box<Expression> },
    Negate { operand: Box<Expression> },
    Binary { operator: String, left: Box<Expression>, right: Box<Expression> },
    Call { name: String, arguments: Vec<Expression> },
}

/// A statement as a list, without `begin`, empty statements, or anything after a `return`.
fn list<'de, D: Deserializer<'de>>(json: D) -> Result<Vec<Statement>, D::Error> {
    fn flatten(node: &serde_json::Value, list: &mut Vec<Statement>) -> serde_json::Result<()> {
        if let Some(statements) = node["statements"].as_array() {
            statements.iter().try_for_each(|statement| flatten(statement, list))?;
        } else if !node.is_null() && node["kind"] != "empty" && !always_returns(list) {
            list.push(Statement::deserialize(node)?);
        }
        Ok(())
    }
    let mut list = Vec::new();
    flatten(&Deserialize::deserialize(json)?, &mut list).map_err(serde::de::Error::custom)?;
    Ok(list)
}

fn call<'de, D: Deserializer<'de>>(json: D) -> Result<Expression, D::Error> {
    #[derive(Deserialize)]
    struct Call {
        name: String,
        arguments: Vec<Expression>,
    }
    Call::deserialize(json).map(|Call { name, arguments }| Expression::Call { name, arguments })
}

pub fn always_returns(list: &[Statement]) -> bool {
    match list.last() {
        Some(Statement::Return { .. }) => true,
        Some(Statement::If { then, otherwise, .. }) => {
            always_returns(then) && always_returns(otherwise)
        }
        _ => false,
    }
}

/// The statements of `list`, and all that are nested in them.
pub fn all_statements(list: &[Statement]) -> Vec<&Statement> {
    let with_nested = |statement| {
        let (_, lists) = Statement::parts(statement);
        once(statement).chain(lists.into_iter().flat_map(all_statements))
    };
    list.iter().flat_map(with_nested).collect()
}

/// Every node of every expression in `list`.
pub fn all_nodes(list: &[Statement]) -> Vec<&Expression> {
    let expressions = all_statements(list).into_iter().flat_map(|statement| statement.parts().0);
    expressions.flat_map(Expression::nodes).collect()
}

impl Statement {
    /// Its own expressions, and the lists of statements within it.
    pub fn parts(&self) -> (Vec<&Expression>, Vec<&[Statement]>) {
        match self {
            Self::Assign { target, value } => (vec![target, value], vec![]),
            Self::Call(value) | Self::Print { value } | Self::Emit { value } => {
                (vec![value], vec![])
            }
            Self::Return { value } => (value.iter().collect(), vec![]),
            Self::If { condition, then, otherwise } => (vec![condition], vec![then, otherwise]),
            Self::While { condition, body } | Self::Do { body, condition } => {
                (vec![condition], vec![body])
            }
            Self::For(it) => (vec![&it.first, &it.limit, &it.step], vec![&it.body]),
        }
    }

    pub fn parts_mut(&mut self) -> (Vec<&mut Expression>, Vec<&mut Vec<Statement>>) {
        match self {
            Self::Assign { target, value } => (vec![target, value], vec![]),
            Self::Call(value) | Self::Print { value } | Self::Emit { value } => {
                (vec![value], vec![])
            }
            Self::Return { value } => (value.iter_mut().collect(), vec![]),
            Self::If { condition, then, otherwise } => (vec![condition], vec![then, otherwise]),
            Self::While { condition, body } | Self::Do { body, condition } => {
                (vec![condition], vec![body])
            }
            Self::For(it) => (vec![&mut it.first, &mut it.limit, &mut it.step], vec![&mut it.body]),
        }
    }

    /// The variable that it assigns to, if it is no cell.
    pub fn assigned(&self) -> Option<&str> {
        match self {
            Self::Assign { target, .. } => target.as_name(),
            Self::For(counted) => Some(&counted.counter),
            _ => None,
        }
    }

    /// The expressions of its own that it evaluates.
    pub fn operands(&self) -> Vec<&Expression> {
        match self {
            Self::Assign { target: Expression::Name { .. }, value } => vec![value],
            Self::Assign { target: Expression::Cell { index, .. }, value } => vec![index, value],
            _ => self.parts().0,
        }
    }
}

impl Expression {
    pub fn name(name: &str) -> Self {
        Self::Name { name: name.to_owned(), line: 0 }
    }

    pub fn as_name(&self) -> Option<&str> {
        if let Self::Name { name, .. } = self { Some(name) } else { None }
    }

    /// The variables, constants and whole arrays in it, as often as they occur.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.nodes().into_iter().filter_map(Self::as_name)
    }

    /// Itself and all that is within it.
    pub fn nodes(&self) -> Vec<&Self> {
        let parts: Vec<&Self> = match self {
            Self::Number { .. } | Self::String { .. } | Self::Name { .. } => vec![],
            Self::Cell { index: part, .. } | Self::Negate { operand: part } => vec![part],
            Self::Binary { left, right, .. } => vec![left, right],
            Self::Call { arguments, .. } => arguments.iter().collect(),
        };
        once(self).chain(parts.into_iter().flat_map(Self::nodes)).collect()
    }

    /// Lets `change` at each node, from the leaves up.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        match self {
            Self::Number { .. } | Self::String { .. } | Self::Name { .. } => {}
            Self::Cell { index: part, .. } | Self::Negate { operand: part } => part.rewrite(change),
            Self::Binary { left, right, .. } => {
                left.rewrite(change);
                right.rewrite(change);
            }
            Self::Call { arguments, .. } => arguments.iter_mut().for_each(|it| it.rewrite(change)),
        }
        change(self);
    }
}

/// Lets `change` at every node of every expression in `list`.
pub fn rewrite_all(list: &mut [Statement], change: &mut impl FnMut(&mut Expression)) {
    for statement in list {
        let (expressions, lists) = statement.parts_mut();
        expressions.into_iter().for_each(|expression| expression.rewrite(change));
        lists.into_iter().for_each(|list| rewrite_all(list, change));
    }
}
