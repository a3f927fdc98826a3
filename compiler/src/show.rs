//! Source goes in; its tokens or its syntax tree come out as text for people to read.

use std::fmt::{Display, Write};

use enkel_source::{Diagnostic, Position, Source, Span, printable};

use crate::ast::{
    Block, Condition, Expression, ExpressionKind, Operation, Place, Procedure, Statement,
    StatementKind, Tree,
};
use crate::lexer::{self, Token, TokenKind};
use crate::parser;
use crate::report::Report;
use crate::visit::{Visitor, descend};

/// The tokens and comments of `source`, one to a line: line and column, kind, and text.
///
/// # Errors
/// If some of the text is no token of enkel0. The tokens need not make a program.
pub fn show_tokens(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let mut report = Report::new(source);
    let lexed = lexer::lex(source, &mut report);
    if report.has_errors() || lexed.tokens.iter().any(|token| token.kind == TokenKind::Foreign) {
        parser::parse(source, lexed, &mut report);
        return Err(report.finish());
    }
    let mut tokens = lexed.tokens;
    tokens.pop();
    let comment = |&span| Token { kind: TokenKind::Comment, value: 0, span };
    tokens.extend(lexed.comments.iter().map(comment));
    tokens.sort_by_key(|token| token.span);

    let mut text = String::new();
    let (mut offset, mut position) = (0, Position { line: 1, column: 1 });
    for Token { kind, span, .. } in tokens {
        // Counting from the start of the line each time would be slow on a very long line.
        if source.line_of(span.start) == position.line {
            position.column +=
                source.slice(Span { start: offset, end: span.start }).chars().count();
        } else {
            position = source.position(span.start);
        }
        offset = span.start;
        let place = format!("{}:{}", position.line, position.column);
        let spelling = source.slice(span).replace("\r\n", " ").replace(['\r', '\n'], " ");
        let _ = writeln!(text, "{place:<8} {:<8} {}", category(kind), printable(&spelling));
    }
    Ok(text)
}

fn category(kind: TokenKind) -> &'static str {
    match kind {
        TokenKind::Name => "name",
        TokenKind::Number => "number",
        TokenKind::Char => "char",
        TokenKind::String => "string",
        TokenKind::Comment => "comment",
        _ if kind.is_keyword() => "keyword",
        _ => "symbol",
    }
}

/// The syntax tree of `source`, a node to a line, with the parts of each indented under it.
///
/// # Errors
/// If `source` has syntax errors. Its names need not be declared.
pub fn show_tree(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let mut report = Report::new(source);
    let tree = parser::parse(source, lexer::lex(source, &mut report), &mut report);
    if report.has_errors() {
        return Err(report.finish());
    }
    let mut printer = TreePrinter { source, tree: &tree, text: String::new(), depth: 0 };
    printer.node("program", |printer| printer.block(&tree.block));
    Ok(printer.text)
}

struct TreePrinter<'a> {
    source: &'a Source,
    tree: &'a Tree,
    text: String,
    depth: usize,
}

impl TreePrinter<'_> {
    fn leaf(&mut self, label: impl Display) {
        let _ = writeln!(self.text, "{:indent$}{label}", "", indent = 2 * self.depth);
    }

    fn node(&mut self, label: impl Display, parts: impl FnOnce(&mut Self)) {
        self.leaf(label);
        self.depth += 1;
        descend(|| parts(self));
        self.depth -= 1;
    }

    /// One operator stands over its two operands. A longer run stays flat, as it is in the tree.
    fn operations(&mut self, first: &Expression, rest: &[Operation]) {
        if let [Operation { operator, operand }] = rest {
            return self.node(operator.spelling(), |printer| {
                printer.expression(first);
                printer.expression(operand);
            });
        }
        self.node("from left to right", |printer| {
            printer.expression(first);
            for Operation { operator, operand } in rest {
                printer.node(operator.spelling(), |printer| printer.expression(operand));
            }
        });
    }
}

impl Visitor for TreePrinter<'_> {
    fn block(&mut self, block: &Block) {
        let tree = self.tree;
        for constant in &block.constants {
            let value = printable(self.source.slice(constant.value_span));
            self.leaf(format_args!("const {} = {value}", tree.spelling(constant.name)));
        }
        for array in &block.arrays {
            let size = self.source.slice(array.size.span);
            self.leaf(format_args!("array {} = {size}", tree.spelling(array.name)));
        }
        for &variable in &block.variables {
            self.leaf(format_args!("var {}", tree.spelling(variable)));
        }
        block.walk(self);
    }

    fn procedure(&mut self, Procedure { name, parameters, block, .. }: &Procedure) {
        let parameters: Vec<&str> = parameters.iter().map(|&it| self.tree.spelling(it)).collect();
        let label = format!("procedure {}[{}]", self.tree.spelling(*name), parameters.join(", "));
        self.node(label, |printer| printer.block(block));
    }

    fn statement(&mut self, statement: &Statement) {
        let label = match &statement.kind {
            StatementKind::Empty => "empty statement",
            StatementKind::Assign { .. } => "assign",
            StatementKind::Call { name, .. } => &format!("call {}", self.tree.spelling(*name)),
            StatementKind::Begin { .. } => "begin",
            StatementKind::If { branches, otherwise } => {
                for (number, branch) in branches.iter().enumerate() {
                    self.node(if number == 0 { "if" } else { "else if" }, |printer| {
                        printer.condition(&branch.condition);
                        printer.statement(&branch.body);
                    });
                }
                return otherwise.iter().for_each(|it| self.node("else", |p| p.statement(it)));
            }
            StatementKind::While { .. } => "while",
            StatementKind::DoWhile { .. } => "do while",
            StatementKind::Return(_) => "return",
            StatementKind::Print(_) => "print",
            StatementKind::Emit(_) => "emit",
        };
        self.node(label, |printer| statement.walk(printer));
    }

    fn condition(&mut self, Condition { left, comparison, .. }: &Condition) {
        match comparison {
            Some(_) => self.operations(left, comparison.as_slice()),
            None => self.expression(left),
        }
    }

    fn expression(&mut self, expression: &Expression) {
        let text = || printable(self.source.slice(expression.span));
        match &expression.kind {
            ExpressionKind::Number(value) => self.leaf(format_args!("number {value}")),
            ExpressionKind::Char(_) => self.leaf(format!("char {}", text())),
            ExpressionKind::String(_) => self.leaf(format!("string {}", text())),
            ExpressionKind::Negate(_) => self.node("negate", |printer| expression.walk(printer)),
            ExpressionKind::Chain { first, rest } => self.operations(first, rest),
            _ => expression.walk(self),
        }
    }

    fn place(&mut self, place: &Place) {
        let kind = if place.index.is_some() { "cell of" } else { "name" };
        let label = format!("{kind} {}", self.tree.spelling(place.name));
        self.node(label, |printer| place.walk(printer));
    }
}
