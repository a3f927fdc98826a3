//! The source of a generated tree, with no more parentheses than it needs.

use super::tree::{ADDING, BlockId, COMPARING, Expression, Kind, MULTIPLYING, Program, RVAL};
use super::tree::{MAIN, Statement, SymbolId};

pub fn of(program: &Program, strict: bool) -> String {
    Writer { program, strict }.block(MAIN) + ".\n"
}

struct Writer<'a> {
    program: &'a Program,
    strict: bool,
}

fn indented(text: &str) -> String {
    format!("\n  {}", text.replace('\n', "\n  "))
}

fn join<T>(items: &[T], separator: &str, write: impl Fn(&T) -> String) -> String {
    items.iter().map(write).collect::<Vec<_>>().join(separator)
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(char::escape_debug).collect()
}

fn negated(text: &str) -> String {
    if text.starts_with('-') { format!("- {text}") } else { format!("-{text}") }
}

/// Whether an `else` after `statement` would go to an `if` inside it.
fn takes_else(statement: &Statement) -> bool {
    match statement {
        Statement::If(_, _, None) => true,
        Statement::If(_, _, Some(last)) | Statement::While(_, last) => takes_else(last),
        _ => false,
    }
}

impl Writer<'_> {
    fn name(&self, symbol: SymbolId) -> &str {
        &self.program.symbols[symbol].name
    }

    fn declarations(&self, symbols: &[SymbolId]) -> String {
        join(symbols, ", ", |&symbol| {
            let name = self.name(symbol);
            let sign = if symbol.is_multiple_of(2) { ":" } else { " = " };
            match self.program.symbols[symbol].kind {
                Kind::Constant(value) => format!("{name} = {value}"),
                Kind::Array { length_name: Some(length), .. } => {
                    format!("{name}{sign}{}", self.name(length))
                }
                Kind::Array { length, .. } => format!("{name}{sign}{length}"),
                Kind::Variable { .. } => name.to_owned(),
            }
        })
    }

    fn block(&self, block: BlockId) -> String {
        let block = &self.program.blocks[block];
        let variables = &block.variables[block.parameters..];
        let variables = variables.strip_prefix(&[RVAL]).unwrap_or(variables);
        let mut text = String::new();
        for (keyword, symbols) in
            [("const", &block.constants[..]), ("array", &block.arrays), ("var", variables)]
        {
            if !symbols.is_empty() {
                text += &format!("{keyword} {};\n", self.declarations(symbols));
            }
        }
        for &inner in &block.procedures {
            let procedure = &self.program.blocks[inner];
            let parameters = self.declarations(&procedure.variables[..procedure.parameters]);
            text += &format!(
                "procedure {}[{parameters}];{};\n",
                procedure.name,
                indented(&self.block(inner))
            );
        }
        match &block.body[..] {
            [only] if self.strict => text + &self.statement(only),
            body => text + &self.sequence(body),
        }
    }

    fn sequence(&self, statements: &[Statement]) -> String {
        format!("begin{}\nend", indented(&join(statements, ";\n", |one| self.statement(one))))
    }

    fn statement(&self, statement: &Statement) -> String {
        let call = |name: &str, arguments: &[Expression]| {
            format!("call {name}[{}]", join(arguments, ", ", |one| self.operand(one)))
        };
        match statement {
            Statement::Empty => String::new(),
            Statement::Assign(target, value) => {
                format!("{} is {}", self.name(*target), self.expression(value))
            }
            Statement::AssignCell(base, index, value) => {
                format!("{} is {}", self.cell(*base, index), self.expression(value))
            }
            Statement::Call(callee, arguments) => {
                call(&self.program.blocks[*callee].name, arguments)
            }
            Statement::CallLibrary(name, arguments) => call(name, arguments),
            Statement::Begin(statements) => self.sequence(statements),
            Statement::If(test, then, None) => {
                format!("if {} then {}", self.expression(test), self.statement(then))
            }
            Statement::If(test, then, Some(otherwise)) => {
                let then = if takes_else(then) {
                    self.sequence(std::slice::from_ref(then))
                } else {
                    self.statement(then)
                };
                format!(
                    "if {} then {then}\nelse {}",
                    self.expression(test),
                    self.statement(otherwise)
                )
            }
            Statement::While(test, body) => {
                format!("while {} do {}", self.expression(test), self.statement(body))
            }
            Statement::DoWhile(body, test) => {
                format!("do {} while {}", self.statement(body), self.expression(test))
            }
            Statement::Return(None) => "return".to_owned(),
            Statement::Return(Some(value)) => format!("return {}", self.operand(value)),
            Statement::Print(value) => format!("print {}", self.operand(value)),
            Statement::Emit(value) => format!("emit {}", self.operand(value)),
        }
    }

    /// An expression in a place where `--strict` takes only a factor.
    fn operand(&self, value: &Expression) -> String {
        if self.strict { self.factor(value, true) } else { self.expression(value) }
    }

    fn expression(&self, value: &Expression) -> String {
        match value {
            Expression::Binary(left, operator, right) if COMPARING.contains(operator) => {
                format!("{} {operator} {}", self.expression(left), self.expression(right))
            }
            Expression::Binary(left, operator, right) if ADDING.contains(operator) => {
                format!("{} {operator} {}", self.expression(left), self.term(right, false))
            }
            Expression::Negate(term) => negated(&self.term(term, false)),
            _ => self.term(value, true),
        }
    }

    /// `leads` says that it opens an expression, where a minus sign would cover the whole term.
    fn term(&self, value: &Expression, leads: bool) -> String {
        match value {
            Expression::Binary(left, operator, right) if MULTIPLYING.contains(operator) => {
                format!("{} {operator} {}", self.term(left, leads), self.factor(right, false))
            }
            _ => self.factor(value, leads),
        }
    }

    fn factor(&self, value: &Expression, leads: bool) -> String {
        match value {
            Expression::Number(number) => number.to_string(),
            Expression::Char(byte) => format!("'{}'", escaped(&char::from(*byte).to_string())),
            Expression::String(index) => format!("\"{}\"", escaped(&self.program.strings[*index])),
            Expression::Name(symbol) => self.name(*symbol).to_owned(),
            Expression::Cell(base, index) => self.cell(*base, index),
            Expression::Negate(factor) if !leads && !self.strict => {
                negated(&self.factor(factor, false))
            }
            _ => format!("({})", self.expression(value)),
        }
    }

    fn cell(&self, base: SymbolId, index: &Expression) -> String {
        match index {
            Expression::Number(_) | Expression::Name(_) => {
                format!("{}.{}", self.name(base), self.expression(index))
            }
            _ => format!("{}.({})", self.name(base), self.expression(index)),
        }
    }
}
