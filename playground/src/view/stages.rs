//! The compiler's stages, as the rows of the panes beside the source.

use enkel_compiler::Part;
use enkel_compiler::analysis::{Analysis, SymbolKind};
use enkel_source::{Diagnostic, Span};
use enkel_vm::Machine;
use serde::Serialize;

use super::{Places, Problem, Range, tidy};
use crate::limits;

/// Every stage between the text and the machine.
#[derive(Default, Serialize)]
pub(crate) struct Stages {
    tokens: Vec<Token>,
    tree: Vec<Node>,
    code: Vec<CodeRow>,
    problems: Vec<Problem>,
}

#[derive(Serialize)]
struct Token {
    class: &'static str,
    /// What a name stands for, where that gets a colour of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    meaning: Option<&'static str>,
    range: Range,
}

#[derive(Serialize)]
struct Node {
    label: String,
    depth: usize,
    range: Range,
}

/// An instruction or, with no address, a heading.
#[derive(Default, Serialize)]
struct CodeRow {
    address: Option<usize>,
    text: String,
    note: String,
    range: Option<Range>,
    line: Option<usize>,
}

impl Stages {
    pub fn add_analysis(&mut self, analysis: &Analysis, places: &Places) {
        let meaning = |symbol: usize| match &analysis.symbols()[symbol] {
            symbol if symbol.is_procedure() => Some("procedure"),
            symbol => (symbol.kind == SymbolKind::Constant).then_some("constant"),
        };
        self.tokens.extend(analysis.tokens().iter().map(|token| Token {
            class: token.class.name(),
            meaning: token.symbol.and_then(meaning),
            range: places.range(token.span),
        }));
        self.tree.extend(analysis.tree().into_iter().map(|node| Node {
            label: tidy(&node.label),
            depth: node.depth,
            range: places.range(node.span),
        }));
    }

    /// Colours a program that is written in instructions, by where its loader found them.
    pub fn add_mnemonics(&mut self, machine: &dyn Machine, places: &Places) {
        self.tokens.extend(machine.addresses().into_iter().filter_map(|address| {
            let span = places.of_instruction(machine, address)?;
            let mnemonic = machine.instruction(address)?.mnemonic.to_ascii_lowercase();
            let written = places.source().slice(span).to_ascii_lowercase();
            let start = span.start as usize + written.find(&mnemonic)?;
            let range = places.range(Span::from(start..start + mnemonic.len()));
            Some(Token { class: "keyword", meaning: None, range })
        }));
    }

    /// Lists the machine's instructions, under the names of their procedures.
    pub fn add_code(&mut self, machine: &dyn Machine, places: &Places) {
        let mut procedure = None;
        for address in machine.addresses() {
            let Some(instruction) = machine.instruction(address) else { continue };
            let span = places.of_instruction(machine, address);
            if instruction.procedure != procedure {
                procedure = instruction.procedure;
                self.code.extend(procedure.iter().map(|name| CodeRow {
                    text: tidy(name),
                    note: if span.is_some() { "" } else { "library" }.to_owned(),
                    ..CodeRow::default()
                }));
            }
            let note = machine.operand_name(address).unwrap_or_default();
            self.code.push(CodeRow::new(Some(address), &instruction.text, note, span, places));
        }
    }

    /// Lists code for another machine as its back end has written it, labels and all.
    pub fn add_listing(&mut self, parts: &[Part], places: &Places) {
        let row = |it: &Part| CodeRow::new(it.address, &it.text, &it.note, it.span, places);
        self.code.extend(parts.iter().map(row));
    }

    /// Errors go ahead of warnings, since only the first few are shown.
    pub fn add_problems(&mut self, diagnostics: &[Diagnostic], places: &Places) {
        let errors = diagnostics.iter().filter(|it| it.is_error());
        let warnings = diagnostics.iter().filter(|it| !it.is_error());
        let shown = errors.chain(warnings).take(limits::DIAGNOSTICS);
        self.problems.splice(0..0, shown.map(|it| Problem::new(it, places)));
    }
}

impl CodeRow {
    fn new(
        address: Option<usize>,
        text: &str,
        note: &str,
        span: Option<Span>,
        places: &Places,
    ) -> CodeRow {
        CodeRow {
            address,
            text: tidy(text),
            note: tidy(note),
            range: span.map(|span| places.range(span)),
            line: span.map(|span| places.line(span)),
        }
    }
}
