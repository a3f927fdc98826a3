//! The answers about assembly, which stand on the assembler's [`Part`]s and on the lint.

mod completion;
mod hover;
mod outline;

use enkel_bytecode::lint::lint;
use enkel_bytecode::{Part, PartKind, Program, START, assemble, parts};
use enkel_source::words::composed;
use enkel_source::{Diagnostic, Source, Span};

use super::language::{Class, Colour, Completions, Description, Entry, Language, Name, Signature};

pub(super) struct Assembly {
    source: Source,
    parts: Vec<Part>,
    /// If the text has no errors.
    program: Option<Program>,
    diagnostics: Vec<Diagnostic>,
}

impl Assembly {
    pub(super) fn new(source: &Source) -> Assembly {
        let (diagnostics, program) = match assemble(source) {
            Ok(program) => (lint(&program), Some(program)),
            Err(errors) => (errors, None),
        };
        Assembly { source: source.clone(), parts: parts(source), program, diagnostics }
    }

    fn text(&self, part: &Part) -> &str {
        self.source.slice(part.span)
    }

    /// The part that the cursor is in, or touches. A label is taken with its colon.
    fn part_at(&self, offset: u32) -> Option<&Part> {
        let mut rest =
            self.parts[self.parts.partition_point(|part| part.span.end < offset)..].iter();
        let touched = rest.clone().take_while(|part| part.span.start <= offset);
        touched.filter(|part| part.kind != PartKind::Comment).last().or_else(|| {
            let colon = Span { start: offset, end: offset + 1 };
            rest.next()
                .filter(|part| part.span.start == colon.end && self.source.slice(colon) == ":")
        })
    }

    /// The definitions and the uses of the label `name`.
    fn mentions_of(&self, name: &str) -> impl Iterator<Item = &Part> {
        let name = composed(name);
        self.parts.iter().filter(move |part| is_label(part) && composed(self.text(part)) == name)
    }

    fn definition_of(&self, name: &str) -> Option<Span> {
        self.mentions_of(name).find(|part| part.kind == PartKind::Label).map(|part| part.span)
    }
}

impl Language for Assembly {
    fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn name_at(&self, offset: u32) -> Option<Name> {
        let part = self.part_at(offset).filter(|part| is_label(part))?;
        let name = self.text(part);
        Some(Name {
            span: part.span,
            definition: self.definition_of(name),
            in_library: None,
            mentions: self.mentions_of(name).map(|part| part.span).collect(),
            fixed_because: (name == START).then_some("is where the run begins"),
        })
    }

    fn check_renaming(&self, offset: u32, new: &str) -> Result<(), String> {
        let old = self.part_at(offset).map_or("", |part| self.text(part));
        // The assembler has to read it as a label in both places.
        let trial = Source::new("", format!("{new}: JMP {new}"));
        if parts(&trial).iter().filter(|it| is_label(it) && trial.slice(it.span) == new).count()
            != 2
        {
            return Err(format!("`{new}` is no label: any word but a number, without `:` or `#`"));
        }
        let is_defined = |name| self.definition_of(name).is_some();
        if composed(old) != composed(new) && is_defined(old) && is_defined(new) {
            return Err(format!("`{old}` would clash with another `{new}`"));
        }
        Ok(())
    }

    fn describe(&self, offset: u32) -> Option<(Span, Description)> {
        let part = self.part_at(offset)?;
        Some((part.span, hover::description(self, part)?))
    }

    fn signature(&self, _: u32) -> Option<Signature> {
        None
    }

    fn completions(&self, offset: u32) -> Completions {
        completion::complete(self, offset)
    }

    fn outline(&self) -> Vec<Entry<'_>> {
        outline::outline(self)
    }

    fn blocks(&self) -> Vec<Span> {
        let outline = self.outline();
        let entries = outline.iter().flat_map(|entry| entry.children.iter().chain([entry]));
        entries.map(|entry| entry.extent).collect()
    }

    fn colours(&self) -> Box<dyn Iterator<Item = Colour> + '_> {
        Box::new(self.parts.iter().filter_map(colour))
    }

    fn formatted(&self) -> Option<String> {
        None
    }
}

fn is_label(part: &Part) -> bool {
    matches!(part.kind, PartKind::Label | PartKind::LabelUse)
}

fn colour(part: &Part) -> Option<Colour> {
    let class = match part.kind {
        PartKind::Label | PartKind::LabelUse => Class::Function,
        PartKind::Mnemonic(_) => Class::Keyword,
        PartKind::Directive => Class::Directive,
        PartKind::Number => Class::Number,
        PartKind::Comment => Class::Comment,
        PartKind::Unknown => return None,
    };
    Some(Colour { is_declaration: part.kind == PartKind::Label, ..Colour::plain(part.span, class) })
}
