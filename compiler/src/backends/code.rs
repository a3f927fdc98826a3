//! The assembler that the back ends share: it gives labels addresses, and writes the listing.

use std::collections::HashMap;

use enkel_source::{Span, printable, shortened};

use super::plan::{Label, Plan, Routine};
use super::{Part, Translation};

/// Of a longer source line, a comment shows the two ends.
const LONGEST_QUOTE: usize = 120;

/// The code so far, made of one machine's `Instruction`s.
pub struct Code<Instruction> {
    lines: Vec<(Line<Instruction>, Option<Span>)>,
    /// The text in the program's own source that the next line comes from.
    span: Option<Span>,
    /// The number of the source line that was quoted last.
    quoted: Option<usize>,
}

enum Line<Instruction> {
    Heading(String),
    Quote(String),
    Label(Label),
    /// With a few words to stand beside it, which may be none.
    Instruction(Instruction, String),
}

/// How a machine's listing looks.
pub struct Style {
    /// What starts a comment.
    pub comment: &'static str,
    /// What stands before a label: nothing, if the machine has labels.
    pub before_label: &'static str,
    /// The column at which the words beside an instruction begin.
    pub note_column: usize,
    /// Writes the address that stands before an instruction.
    pub address: fn(usize) -> String,
}

impl<Instruction> Code<Instruction> {
    /// No code yet.
    pub fn new() -> Self {
        Code { lines: Vec::new(), span: None, quoted: None }
    }

    /// Starts a part of the listing.
    pub fn heading(&mut self, text: impl Into<String>) {
        (self.span, self.quoted) = (None, None);
        self.push(Line::Heading(text.into()));
    }

    /// Starts `routine`, with its heading and its label.
    pub fn enter(&mut self, routine: &Routine) {
        match routine.source.as_ref().filter(|_| !routine.is_own) {
            Some(file) => {
                let file = shortened(file.name(), LONGEST_QUOTE);
                self.heading(format!("{}, from {}", routine.name, printable(&file)));
            }
            None => self.heading(&routine.name),
        }
        self.label(Label::Entry(routine.entry));
    }

    /// Says where in `routine` the next instructions come from, and quotes the line if it is new.
    pub fn locate(&mut self, routine: &Routine, span: Option<Span>) {
        self.span = span.filter(|_| routine.is_own);
        let Some((source, span)) = routine.source.as_ref().zip(span) else { return };
        let number = source.line_of(span.start);
        if self.quoted.replace(number) != Some(number) {
            let line = source.slice(source.line_span(number).unwrap_or_default());
            // No line end of any kind gets through, so the comment cannot end early.
            let text = shortened(line, LONGEST_QUOTE);
            self.push(Line::Quote(format!("{number}: {}", printable(text.trim()))));
        }
    }

    /// Makes `label` stand for the next instruction.
    pub fn label(&mut self, label: Label) {
        self.push(Line::Label(label));
    }

    /// Adds an instruction, and the words to stand beside it.
    pub fn add(&mut self, instruction: Instruction, note: impl Into<String>) {
        self.push(Line::Instruction(instruction, note.into()));
    }

    /// Takes the last instruction back, if nothing has come after it and it is `unwanted`.
    pub fn take_back(&mut self, unwanted: impl Fn(&Instruction) -> bool) -> Option<Instruction> {
        let last =
            self.lines.pop_if(|(line, _)| matches!(line, Line::Instruction(it, _) if unwanted(it)));
        if let Some((Line::Instruction(instruction, _), _)) = last {
            Some(instruction)
        } else {
            None
        }
    }

    /// The instructions, in order.
    pub fn instructions(&mut self) -> impl Iterator<Item = &mut Instruction> {
        self.lines.iter_mut().filter_map(|(line, _)| match line {
            Line::Instruction(instruction, _) => Some(instruction),
            _ => None,
        })
    }

    /// The address of each label, given the `size` of each instruction.
    pub fn addresses(&self, size: impl Fn(&Instruction) -> usize) -> HashMap<Label, usize> {
        let (mut addresses, mut next) = (HashMap::new(), 0);
        for (line, _) in &self.lines {
            match line {
                Line::Label(label) => _ = addresses.insert(*label, next),
                Line::Instruction(instruction, _) => next += size(instruction),
                Line::Heading(_) | Line::Quote(_) => {}
            }
        }
        addresses
    }

    /// The listing, after `preface`. The file is left for the back end to fill in.
    ///
    /// `show` gives the text of an instruction, in pieces, each with the addresses that it takes.
    pub fn list(
        self,
        plan: &Plan,
        preface: String,
        style: &Style,
        mut show: impl FnMut(Instruction) -> Vec<(String, usize)>,
    ) -> Translation {
        let Style { comment, before_label, note_column, address } = style;
        let (mut listing, mut parts, mut next) = (preface, Vec::new(), 0);
        for (index, (line, span)) in self.lines.into_iter().enumerate() {
            listing += &match line {
                Line::Heading(text) => {
                    let gap = if index > 0 { "\n" } else { "" };
                    parts.push(Part { text: text.clone(), ..Part::default() });
                    format!("{gap}{comment} {text}\n")
                }
                Line::Quote(text) => format!("  {comment} {text}\n"),
                Line::Label(label) => {
                    let text = format!("{}:", plan.label_name(label));
                    parts.push(Part { text: text.clone(), ..Part::default() });
                    format!("{before_label}{text}\n")
                }
                Line::Instruction(instruction, mut note) => {
                    let pieces = show(instruction);
                    let texts: Vec<&str> = pieces.iter().map(|(text, _)| text.as_str()).collect();
                    let code = address(next) + &texts.join(" ");
                    let line = match note.as_str() {
                        "" => format!("  {code}\n"),
                        _ => format!("  {code:note_column$} {comment} {note}\n"),
                    };
                    for (text, size) in pieces {
                        let note = std::mem::take(&mut note);
                        parts.push(Part { address: Some(next), text, note, span });
                        next += size;
                    }
                    line
                }
            };
        }
        let source = plan.program.debug().sources.first().cloned();
        Translation { file: Vec::new(), listing, parts, source, warnings: Vec::new() }
    }

    fn push(&mut self, line: Line<Instruction>) {
        self.lines.push((line, self.span));
    }
}
