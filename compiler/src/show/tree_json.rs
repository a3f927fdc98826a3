//! The syntax tree as JSON, in the stable format of `docs/stages.md`.
//!
//! Our tree keeps a run of operators or of `else if`s as a list, and the format nests it. The text
//! is written straight from the list, so that a long run needs no deep recursion.

use std::fmt::{Arguments, Write};

use enkel_source::{Diagnostic, Position, Source};

use super::positions::Positions;
use super::{DEEPEST_INDENTED, parsed};
use crate::ast::{
    Block, Branch, Condition, ExpressionId, ExpressionKind, Name, Operation, Place, StatementId,
    StatementKind, Tree,
};
use crate::visit::with_stack;

/// The syntax tree of `source` as a JSON object, with a line for each declaration and statement.
///
/// # Errors
/// If `source` has syntax errors. Its names need not be declared.
pub fn tree_json(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let tree = parsed(source)?;
    let positions = Positions::new(source);
    let mut writer = Writer { tree: &tree, positions, text: String::new(), depth: 0 };
    with_stack(tree.nodes.depth, || writer.block(&tree.block));
    Ok(writer.text + "\n")
}

struct Writer<'a> {
    tree: &'a Tree,
    positions: Positions<'a>,
    text: String,
    /// How far a new line is indented.
    depth: usize,
}

impl Writer<'_> {
    fn block(&mut self, block: &Block) {
        self.text += "{";
        self.depth += 1;
        self.key_on_new_line("constants");
        self.lines(&block.constants, |this, constant| {
            this.text += "{";
            this.name(constant.name);
            write!(this, r#", "value": {}}}"#, constant.value);
        });
        self.text += ",";
        self.key_on_new_line("arrays");
        self.lines(&block.arrays, |this, array| {
            this.text += "{";
            this.name(array.name);
            this.key("size").expression(array.size);
            this.text += "}";
        });
        self.text += ",";
        self.key_on_new_line("variables");
        self.lines(&block.variables, Self::declared_name);
        self.text += ",";
        self.key_on_new_line("procedures");
        self.lines(&block.procedures, |this, procedure| {
            this.text += "{";
            this.name(procedure.name);
            this.key("parameters").lines(&procedure.parameters, Self::declared_name);
            this.key("block").block(&procedure.block);
            this.text += "}";
        });
        self.text += ",";
        self.key_on_new_line("body");
        self.statement(block.body);
        self.depth -= 1;
        self.new_line();
        self.text += "}";
    }

    fn declared_name(&mut self, name: &Name) {
        self.text += "{";
        self.name(*name);
        self.text += "}";
    }

    fn statement(&mut self, statement: StatementId) {
        let tree = self.tree;
        match tree[statement].kind {
            StatementKind::Empty => _ = self.open("empty"),
            StatementKind::Assign { target, value } => {
                self.open("assign").key("target").place(target);
                self.key("value").expression(value);
            }
            StatementKind::Call { name, arguments } => {
                self.open("call").text += ", ";
                self.name(name);
                self.key("arguments").lines(&tree[arguments], |this, &it| this.expression(it));
            }
            StatementKind::Begin { statements, .. } => {
                self.open("begin").key("statements");
                self.lines(&tree[statements], |this, &it| this.statement(it));
            }
            StatementKind::If { branches, otherwise } => self.branches(&tree[branches], otherwise),
            StatementKind::While { condition, body } => {
                self.open("while").key("condition").condition(condition);
                self.inner_statement("body", body);
            }
            StatementKind::DoWhile { body, condition } => {
                self.open("do").inner_statement("body", body);
                self.key("condition").condition(condition);
            }
            StatementKind::Return(None) => self.open("return").key("value").text += "null",
            StatementKind::Return(Some(value)) => {
                self.open("return").key("value").expression(value);
            }
            StatementKind::Print(value) => self.open("print").key("value").expression(value),
            StatementKind::Emit(value) => self.open("emit").key("value").expression(value),
        }
        self.text += "}";
    }

    /// Each `if` is the `else` of the one before. The first is left open.
    fn branches(&mut self, branches: &[Branch], otherwise: Option<StatementId>) {
        self.depth += 1;
        for branch in branches {
            self.open("if").key("condition").condition(branch.condition);
            self.text += ",";
            self.key_on_new_line("then");
            self.statement(branch.body);
            self.text += ",";
            self.key_on_new_line("else");
        }
        match otherwise {
            Some(statement) => self.statement(statement),
            None => self.text += "null",
        }
        self.text += &"}".repeat(branches.len() - 1);
        self.depth -= 1;
    }

    fn inner_statement(&mut self, key: &str, statement: StatementId) {
        self.text += ",";
        self.depth += 1;
        self.key_on_new_line(key);
        self.statement(statement);
        self.depth -= 1;
    }

    fn condition(&mut self, condition: Condition) {
        self.chain(condition.left, condition.comparison.as_slice());
    }

    fn expression(&mut self, expression: ExpressionId) {
        let tree = self.tree;
        match tree[expression].kind {
            ExpressionKind::Number(value) => self.number(value),
            ExpressionKind::Char(byte) => self.number(i32::from(byte)),
            ExpressionKind::String(index) => {
                write!(self.open("string").key("bytes"), "{:?}}}", tree.strings[index as usize]);
            }
            ExpressionKind::Place(place) => self.place(place),
            ExpressionKind::Parenthesised(inner) => self.expression(inner),
            ExpressionKind::Negate(operand) => {
                self.open("negate").key("operand").expression(operand);
                self.text += "}";
            }
            ExpressionKind::Chain { first, rest } => self.chain(first, &tree[rest]),
            ExpressionKind::Missing => self.text += "null",
        }
    }

    fn number(&mut self, value: i32) {
        write!(self.open("number").key("value"), "{value}}}");
    }

    /// The last operator is the outermost node, so the nodes are opened from the right.
    fn chain(&mut self, first: ExpressionId, rest: &[Operation]) {
        for operation in rest.iter().rev() {
            write!(self.open("binary").key("operator"), r#""{}""#, operation.operator.spelling());
            self.key("left");
        }
        self.expression(first);
        for operation in rest {
            self.key("right").expression(operation.operand);
            self.text += "}";
        }
    }

    fn place(&mut self, place: Place) {
        self.open(if place.index.is_some() { "cell" } else { "name" }).text += ", ";
        self.name(place.name);
        if let Some(index) = place.index {
            self.key("index").expression(index);
        }
        self.text += "}";
    }

    /// The keys `name`, `line` and `column`. No name has a character that JSON must escape.
    fn name(&mut self, name: Name) {
        let spelling = self.tree.spelling(name);
        let Position { line, column } = self.positions.of(name.span);
        write!(self, r#""name": "{spelling}", "line": {line}, "column": {column}"#);
    }

    /// Begins a node.
    fn open(&mut self, kind: &str) -> &mut Self {
        write!(self, r#"{{"kind": "{kind}""#);
        self
    }

    /// Begins a further part of a node.
    fn key(&mut self, key: &str) -> &mut Self {
        write!(self, r#", "{key}": "#);
        self
    }

    fn key_on_new_line(&mut self, key: &str) {
        self.new_line();
        write!(self, r#""{key}": "#);
    }

    /// A list, with each item on a line of its own.
    fn lines<Item>(&mut self, items: &[Item], write_item: impl Fn(&mut Self, &Item)) {
        self.text += "[";
        for (index, item) in items.iter().enumerate() {
            self.text += if index == 0 { "" } else { "," };
            self.depth += 1;
            self.new_line();
            write_item(self, item);
            self.depth -= 1;
        }
        if !items.is_empty() {
            self.new_line();
        }
        self.text += "]";
    }

    fn new_line(&mut self) {
        self.text += "\n";
        self.text += &"  ".repeat(self.depth.min(DEEPEST_INDENTED));
    }

    /// What `write!` calls. Writing to a string cannot fail.
    fn write_fmt(&mut self, arguments: Arguments<'_>) {
        let _ = self.text.write_fmt(arguments);
    }
}
