//! The check of `--strict`: an error for each use of an extension, with the spelling that the
//! published language and its original compiler accept.

use std::collections::HashSet;
use std::iter::once;

use enkel_bytecode::Storage;
use enkel_source::{Diagnostic, Span, shortened};

use crate::ast::{
    Block, Condition, Expression, ExpressionId, ExpressionKind, Name, Place, Statement,
    StatementKind, Tree,
};
use crate::diagnose::report::Report;
use crate::lexer::Symbol;
use crate::resolver::{Meaning, Unit};
use crate::visit::Visitor;

/// A longer fix is not kept, since nested ones would hold the same text many times over.
const LONGEST_FIX: usize = 10_000;

/// Refuses every extension in `unit`.
pub fn check(unit: &Unit, report: &mut Report) {
    let mut strict = Strict { unit, report, library_calls: HashSet::new() };
    strict.comments();
    strict.program();
}

struct Strict<'a> {
    unit: &'a Unit,
    report: &'a mut Report,
    /// Each is refused only once.
    library_calls: HashSet<Symbol>,
}

fn refusal(code: &'static str, what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(code, format!("`--strict` does not allow {what}")).at(span)
}

impl<'a> Strict<'a> {
    fn text(&self, span: Span) -> &'a str {
        self.unit.source.slice(span)
    }

    /// Refuses the text at `span`, which can simply be written as `spelling`.
    fn respell(&mut self, code: &'static str, what: &str, span: Span, spelling: String) {
        let help = format!("write `{}`", shortened(&spelling, 80));
        let error = refusal(code, what, span).with_help(help);
        self.report.add(if spelling.len() <= LONGEST_FIX {
            error.with_fix(span, spelling)
        } else {
            error
        });
    }

    fn comments(&mut self) {
        for &comment in &self.unit.tree.comments {
            if let Some(inside) =
                self.text(comment).strip_prefix('{').and_then(|it| it.strip_suffix('}'))
            {
                let error = refusal("E0301", "comments in braces", comment)
                    .with_help("write `/* like this */`, or `// to the end of the line`");
                self.report
                    .add(error.with_fix(comment, format!("/*{}*/", inside.replace("*/", "* /"))));
            }
        }
    }

    /// A `;` separates statements, so one with nothing after it makes an empty statement.
    fn spare_semicolon(&mut self, empty: &Statement) {
        let semicolon = Span { start: empty.span.end - 1, ..empty.span };
        let error = refusal("E0302", "a `;` with no statement after it", semicolon);
        self.report.add(error.with_help("remove it").with_fix(semicolon, " "));
    }

    /// A name is refused where it is declared, and not again at each use.
    fn declared_names(&mut self, block: &Block) {
        let constants = block.constants.iter().map(|constant| &constant.name);
        let arrays = block.arrays.iter().map(|array| &array.name);
        let headings = block.procedures.iter().flat_map(|it| once(&it.name).chain(&it.parameters));
        for name in constants.chain(arrays).chain(&block.variables).chain(headings) {
            if self.text(name.span).starts_with('_') {
                let error = refusal("E0312", "a name that starts with `_`", name.span);
                self.report.add(error.with_help("start it with a letter, here and at each use"));
            }
        }
    }

    /// Where the published grammar has a factor, not an expression.
    fn operand(&mut self, value: ExpressionId, place: &str) {
        let Expression { kind, span } = self.unit.tree[value];
        if matches!(kind, ExpressionKind::Chain { .. } | ExpressionKind::Negate(_)) {
            let what = format!("a calculation without parentheses {place}");
            self.respell("E0304", &what, span, format!("({})", self.text(span)));
        }
        self.expression(value);
    }

    fn output(&mut self, statement: &Statement, value: ExpressionId, ending: &[u8], place: &str) {
        let ExpressionKind::String(string) = self.unit.tree.without_parentheses(value).kind else {
            return self.operand(value, place);
        };
        let bytes = self.unit.tree.strings[string as usize].iter().chain(ending);
        let emits: Vec<String> = bytes.map(|byte| format!("emit {byte}")).collect();
        let spelling = match &emits[..] {
            [] => "rval is rval".to_owned(),
            [only] => only.clone(),
            _ => format!("begin {} end", emits.join("; ")),
        };
        self.respell("E0308", "strings", statement.span, spelling);
    }

    fn call(&mut self, name: Name) {
        if matches!(self.unit.resolution.meaning(name), Meaning::Library(..))
            && self.library_calls.insert(name.symbol)
        {
            let help =
                format!("declare a procedure `{}` in the program", self.unit.tree.spelling(name));
            self.report.add(refusal("E0311", "calls to the library", name.span).with_help(help));
        }
    }

    /// Only a whole expression may open with a minus sign, and `operand` is part of one.
    fn unsigned(&mut self, operand: ExpressionId) {
        let tree = &self.unit.tree;
        let first = match tree[operand].kind {
            ExpressionKind::Chain { first, .. } => &tree[first],
            _ => &tree[operand],
        };
        if let ExpressionKind::Negate(_) = first.kind {
            let spelling = format!("({})", self.text(first.span));
            self.respell("E0306", "a minus sign right after an operator", first.span, spelling);
        }
    }
}

impl<'a> Visitor<'a> for Strict<'a> {
    fn tree(&self) -> &'a Tree {
        &self.unit.tree
    }

    fn block(&mut self, block: &Block) {
        self.declared_names(block);
        for constant in &block.constants {
            let (span, value) = (constant.value_span, constant.value);
            if self.text(span).starts_with('\'') {
                self.respell("E0307", "chars", span, value.to_string());
            } else if self.text(span).starts_with('-') {
                let help = format!("use a variable, or write `({value})` where it is needed");
                self.report.add(refusal("E0309", "negative constants", span).with_help(help));
            }
        }
        for array in &block.arrays {
            if let ExpressionKind::Place(Place { name, .. }) = self.unit.tree[array.size].kind
                && let Some(Storage::Constant(size)) = self.unit.resolution.storage(name)
            {
                self.respell("E0310", "a constant as an array's size", name.span, size.to_string());
            }
        }
        block.walk(self);
    }

    fn statement(&mut self, statement: &Statement) {
        let tree = self.tree();
        match statement.kind {
            StatementKind::Empty => {
                let error = refusal("E0302", "an empty statement", statement.span);
                self.report
                    .add(error.with_help("give one that changes nothing, such as `rval is rval`"));
            }
            StatementKind::Begin { statements, .. } => {
                for (index, inner) in tree.statements(&tree[statements]).enumerate() {
                    match inner.kind {
                        StatementKind::Empty if index > 0 => self.spare_semicolon(inner),
                        _ => self.statement(inner),
                    }
                }
            }
            StatementKind::Call { name, arguments } => {
                self.call(name);
                tree[arguments]
                    .iter()
                    .for_each(|&argument| self.operand(argument, "as an argument"));
            }
            StatementKind::Return(Some(value)) => self.operand(value, "after `return`"),
            StatementKind::Print(value) => self.output(statement, value, b"\n", "after `print`"),
            StatementKind::Emit(value) => self.output(statement, value, b"", "after `emit`"),
            StatementKind::Assign { .. }
            | StatementKind::If { .. }
            | StatementKind::While { .. }
            | StatementKind::DoWhile { .. }
            | StatementKind::Return(None) => statement.walk(self),
        }
    }

    fn condition(&mut self, condition: &Condition) {
        if condition.comparison.is_none() {
            let spelling = format!("{} # 0", self.text(condition.span));
            self.respell("E0303", "a condition without a comparison", condition.span, spelling);
        }
        condition.walk(self);
    }

    fn expression(&mut self, expression: ExpressionId) {
        let Expression { kind, span } = self.unit.tree[expression];
        match kind {
            ExpressionKind::Char(byte) => self.respell("E0307", "chars", span, byte.to_string()),
            ExpressionKind::String(_) => {
                let help =
                    "store the bytes in an array, a cell for each and then 0, and use its name";
                self.report.add(refusal("E0308", "strings", span).with_help(help));
            }
            ExpressionKind::Negate(operand) => self.unsigned(operand),
            ExpressionKind::Chain { rest, .. } => {
                self.unit.tree[rest].iter().for_each(|it| self.unsigned(it.operand))
            }
            _ => {}
        }
        expression.walk(self);
    }

    fn place(&mut self, place: Place) {
        let tree = self.tree();
        if let Some(index) = place.index.map(|index| &tree[index])
            && let ExpressionKind::Parenthesised(inner) = index.kind
        {
            let (name, value) = (tree.spelling(place.name), self.text(tree[inner].span));
            let spare = if name == "j" { "k" } else { "j" };
            let help = format!(
                "use a variable: `{spare} is {}`, and then `{name}.{spare}`",
                shortened(value, 60)
            );
            self.report
                .add(refusal("E0305", "a calculation as an index", index.span).with_help(help));
        }
        place.walk(self);
    }
}
