//! The gaps that the syntax tree decides, such as the line before a statement.

use enkel_compiler::analysis::{Node, NodeKind, TokenClass};

use super::GapKind::{BlankLine, Breakable, Line, Nothing, Space};
use super::{Code, Gap, line_ends};

/// For each token, its gap if the tree decides it.
pub(super) fn find(code: &Code, skeleton: &[Node]) -> Vec<Option<Gap>> {
    let mut structure =
        Structure { code, gaps: vec![None; code.tokens.len()], after_bodies: Vec::new() };
    structure.set(code.tokens.len() - 1, Nothing.at(0));
    let mut parents = vec![Parent { kind: NodeKind::Program, level: 0, last_part: None }];
    for node in &skeleton[1..] {
        parents.truncate(node.depth);
        let parent = &mut parents[node.depth - 1];
        let gap = parent.gap_before(node.kind);
        parent.last_part = Some(node.kind);
        structure.node(node, gap);
        parents.push(Parent { kind: node.kind, level: gap.level, last_part: None });
    }
    structure.join_to_ends();
    structure.gaps
}

/// A node whose parts are being laid out.
struct Parent {
    kind: NodeKind,
    level: u16,
    last_part: Option<NodeKind>,
}

impl Parent {
    fn gap_before(&self, part: NodeKind) -> Gap {
        let is_beside_procedure =
            self.last_part.is_some_and(|last| [last, part].contains(&NodeKind::Procedure));
        let line = if is_beside_procedure { BlankLine } else { Line };
        match (self.kind, part) {
            (NodeKind::Program, _) => line.at(0),
            (NodeKind::Procedure | NodeKind::Begin, _) => line.at(self.level + 1),
            // `then begin`, `else begin` and `do begin`
            (_, NodeKind::Begin) => Space.at(self.level),
            _ => line.at(self.level + 1),
        }
    }
}

struct Structure<'a> {
    code: &'a Code<'a>,
    gaps: Vec<Option<Gap>>,
    /// Each `else`, and each `while` that closes a `do`.
    after_bodies: Vec<usize>,
}

impl Structure<'_> {
    fn set(&mut self, index: usize, gap: Gap) {
        self.gaps[index] = Some(gap);
    }

    fn node(&mut self, node: &Node, gap: Gap) {
        let code = self.code;
        let (first, after) = (code.index_at(node.span.start), code.index_at(node.span.end));
        match node.kind {
            NodeKind::Declaration if code.text(first - 1) == "," => {}
            NodeKind::Declaration => self.declarations(first - 1, gap),
            NodeKind::Begin => {
                self.set(first, gap);
                self.set(after - 1, Line.at(gap.level));
            }
            NodeKind::Else => self.after_body(first, gap.level),
            NodeKind::ElseIf => {
                self.after_body(first, gap.level);
                self.set(first + 1, Space.at(gap.level));
            }
            NodeKind::DoWhile => {
                self.set(first, gap);
                if let Some(keyword) = (first..after).rfind(|&it| code.text(it) == "while") {
                    self.after_body(keyword, gap.level);
                }
            }
            // A `;` takes the line of the empty statement before it, where it cannot be overlooked.
            _ if first == after && code.tokens[first].class != TokenClass::Sign => {}
            _ => self.set(first, gap),
        }
    }

    /// `end else` and `end while` share a line if they belong to one statement.
    fn join_to_ends(&mut self) {
        for &keyword in &self.after_bodies {
            if let [Some(end), Some(gap)] = &mut self.gaps[keyword - 1..=keyword]
                && self.code.text(keyword - 1) == "end"
                && end.level == gap.level
            {
                gap.kind = Space;
            }
        }
    }

    fn after_body(&mut self, keyword: usize, level: u16) {
        self.set(keyword, Line.at(level));
        self.after_bodies.push(keyword);
    }

    /// The list after `const`, `array` or `var`. It stands beside its keyword if all of it fits.
    fn declarations(&mut self, keyword: usize, gap: Gap) {
        let code = self.code;
        let length = (keyword..).take_while(|&it| code.text(it) != ";").count();
        let keeps_lines = self.is_annotated(keyword, keyword + length);
        self.set(keyword, gap);
        for index in keyword + 1..keyword + length {
            let is_first = index == keyword + 1;
            let kind = match (code.text(index - 1), code.text(index)) {
                _ if is_first && keeps_lines && code.comments_before(index).is_empty() => Line,
                _ if is_first => Breakable(0),
                (",", _) if keeps_lines && self.line_ends_before(index) > 0 => Line,
                (",", _) => Breakable(1),
                (_, "=") => Space,
                _ => continue,
            };
            self.set(index, kind.at(gap.level + 1));
        }
    }

    /// Whether a list has several lines, and comments or blank lines. Such a list keeps its
    /// author's lines, since they say which names a comment is about.
    fn is_annotated(&self, keyword: usize, semicolon: usize) -> bool {
        let code = self.code;
        let last = code.tokens[semicolon].span;
        let is_beside_last = |span| code.line_ends_between(last, span) == 0;
        let has_note_before = |index| {
            !code.comments_before(index).is_empty()
                || (code.text(index - 1) == "," && self.line_ends_before(index) > 1)
        };
        line_ends(code.source.slice(code.tokens[keyword].span.to(last))) > 0
            && ((keyword + 1..=semicolon).any(has_note_before)
                || code
                    .comments_before(semicolon + 1)
                    .first()
                    .is_some_and(|it| is_beside_last(it.span)))
    }

    fn line_ends_before(&self, index: usize) -> usize {
        self.code.line_ends_between(self.code.tokens[index - 1].span, self.code.tokens[index].span)
    }
}
