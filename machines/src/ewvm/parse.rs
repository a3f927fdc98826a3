//! EWVM's parser: a [`Program`], or the reasons why the original would refuse it.
//!
//! Items need nothing between them, so there are no tokens: `pushi3writei` is two instructions.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use enkel_source::{Diagnostic, Source};

use super::instruction::{Instruction, Op, Operand, TABLE};
use super::lower::Lowered;
use super::value::Value;
use super::{Program, refusal};
use crate::javascript::{integer_length, leading_digits, units};
use crate::shared::MOST_ERRORS;

pub(super) const BLANKS: [char; 4] = [' ', '\t', '\r', '\n'];
const LONGEST_MNEMONIC: usize = "writechr".len();

static MNEMONICS: LazyLock<HashMap<&str, Op>> =
    LazyLock::new(|| TABLE.iter().map(|&(op, mnemonic, ..)| (mnemonic, op)).collect());

struct Parser<'a> {
    lowered: &'a Lowered,
    at: usize,
    /// The end of the latest run of letters and digits, kept so that a long one is read once.
    name_end: usize,
    program: Program,
    labels: HashMap<&'a str, usize>,
    /// Each instruction that takes a label, and where the label's name stands.
    uses: Vec<(usize, Range<usize>)>,
}

pub(super) fn parse(source: &Source) -> Result<Program, Vec<Diagnostic>> {
    let lowered = Lowered::new(source.text());
    let mut parser = Parser {
        lowered: &lowered,
        at: 0,
        name_end: 0,
        program: Program::empty(source),
        labels: HashMap::new(),
        uses: Vec::new(),
    };
    let mut errors = parser.items();
    if errors.is_empty() {
        errors = parser.resolve_labels();
    }
    if errors.is_empty() {
        let labels = parser.labels.into_iter().map(|(name, at)| (name.to_owned(), at)).collect();
        return Ok(Program { labels, ..parser.program });
    }
    Err(errors.into_iter().map(|error| error.in_source(source)).collect())
}

impl<'a> Parser<'a> {
    /// `{ comment | label ":" | instruction }`. After a mistake, reading goes on at the next line.
    fn items(&mut self) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        while !self.skip_blanks().is_empty() && errors.len() < MOST_ERRORS {
            let start = self.at;
            if self.rest().starts_with("//") {
                self.comment();
            } else if !self.label_definition()
                && let Err(op) = self.instruction()
            {
                let previous = self.program.code.last().map(|instruction| instruction.op);
                errors.push(refusal::explain(self.lowered, start, op, previous));
                self.skip_line();
            }
        }
        errors
    }

    /// `"//"` up to an LF. An editor may show a line end before that.
    fn comment(&mut self) {
        let start = self.at;
        self.skip_line();
        if let Some(length) = self.lowered.text[start..self.at].trim_end().find('\r') {
            let warning = Diagnostic::warning("W1122", "a lone CR does not end this comment")
                .with_help("save the file with LF or CRLF line ends");
            self.warn(warning, start..start + length);
        }
    }

    fn label_definition(&mut self) -> bool {
        if self.at >= self.name_end {
            self.name_end = self.at + name_length(self.rest());
        }
        let length = self.name_end - self.at;
        let found = length > 0 && self.rest()[length..].starts_with(':');
        if found {
            let name = self.take(length);
            self.labels.insert(name, self.program.code.len());
            self.at += 1;
        }
        found
    }

    /// The longest mnemonic that begins here, and its operand. The error is the mnemonic, if any.
    fn instruction(&mut self) -> Result<(), Option<Op>> {
        let (start, rest) = (self.at, self.rest());
        let longest = LONGEST_MNEMONIC.min(self.name_end - start);
        let &op = (1..=longest).rev().find_map(|end| MNEMONICS.get(&rest[..end])).ok_or(None)?;
        self.at += op.mnemonic().len();
        let after_mnemonic = self.at;
        let Some(operand) = self.operand(op.operand()) else {
            self.at = after_mnemonic;
            return Err(Some(op));
        };
        self.program.code.push(Instruction { op, operand });
        self.program.spans.push(self.lowered.span(start..self.at));
        Ok(())
    }

    fn operand(&mut self, kind: Operand) -> Option<i64> {
        match kind {
            Operand::None => Some(0),
            // Half the range is far beyond any stack, and leaves room to add `fp`.
            Operand::Integer => Some((self.integer()? as i64).clamp(i64::MIN / 2, i64::MAX / 2)),
            Operand::Whole => self.integer().map(|number| self.keep(number)),
            Operand::Real => self.real().map(|number| self.keep(number)),
            Operand::Bounds => {
                let low = self.integer()?;
                self.skip_blanks().strip_prefix(',')?;
                self.at += 1;
                let high = self.integer()?;
                let first = self.keep(low);
                self.keep(high);
                Some(first)
            }
            Operand::String => {
                let (text, _) = self.skip_blanks().strip_prefix('"')?.split_once('"')?;
                self.at += text.len() + 2;
                self.program.strings.push(units(&text.replace("\\n", "\n")).into());
                Some(self.program.strings.len() as i64 - 1)
            }
            Operand::Label => {
                let length = name_length(self.skip_blanks());
                (length > 0).then_some(())?;
                self.uses.push((self.program.code.len(), self.at..self.at + length));
                self.at += length;
                Some(0)
            }
        }
    }

    /// `["+" | "-"] digits`
    fn integer(&mut self) -> Option<f64> {
        let length = integer_length(self.skip_blanks())?;
        self.take(length).parse().ok()
    }

    /// `integer ["." digits | "e" integer]`
    fn real(&mut self) -> Option<f64> {
        let text = self.skip_blanks();
        let whole = integer_length(text)?;
        let more = match text[whole..].split_at_checked(1) {
            Some((".", rest)) => leading_digits(rest, 10).len(),
            Some(("e", rest)) => integer_length(rest).unwrap_or(0),
            _ => 0,
        };
        if more == 0 {
            self.check_point(whole);
        }
        self.take(if more > 0 { whole + 1 + more } else { whole }).parse().ok()
    }

    /// After the `whole` part of a real, the web page takes any character for a point.
    fn check_point(&mut self, whole: usize) {
        let mut rest = self.rest()[whole..].chars();
        let is_crlf = rest.next() == Some('\r') && rest.as_str().starts_with('\n');
        if !leading_digits(&rest.as_str()[usize::from(is_crlf)..], 10).is_empty() {
            let message = "EWVM's web page would read the digits after this number as its fraction";
            let warning = Diagnostic::warning("W1123", message)
                .with_help("begin the label with a letter, or give the number a fraction: `2.0`");
            self.warn(warning, self.at..self.at + whole);
        }
    }

    /// Only the first warning with each code is kept.
    fn warn(&mut self, warning: Diagnostic, text: Range<usize>) {
        if self.program.warnings.iter().all(|earlier| earlier.code != warning.code) {
            let warning = warning.in_source(&self.program.source).at(self.lowered.span(text));
            self.program.warnings.push(warning);
        }
    }

    fn resolve_labels(&mut self) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for (user, name) in &self.uses {
            match self.labels.get(&self.lowered.text[name.clone()]) {
                Some(&address) => self.program.code[*user].operand = address as i64,
                None if errors.len() == MOST_ERRORS => break,
                None => {
                    // Only the first errors are shown, and each suggestion searches every label.
                    let known = self.labels.keys().copied().take_while(|_| errors.len() < 50);
                    errors.push(refusal::undefined_label(self.lowered, name.clone(), known));
                }
            }
        }
        errors
    }

    /// Adds `number` to the program's numbers, and gives its index.
    fn keep(&mut self, number: f64) -> i64 {
        self.program.numbers.push(Value::number(number));
        self.program.numbers.len() as i64 - 1
    }

    fn rest(&self) -> &'a str {
        &self.lowered.text[self.at..]
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        taken
    }

    /// Skips blanks, and gives what is left.
    fn skip_blanks(&mut self) -> &'a str {
        self.at = self.lowered.text.len() - self.rest().trim_start_matches(BLANKS).len();
        self.rest()
    }

    fn skip_line(&mut self) {
        self.at += self.rest().find('\n').unwrap_or(self.rest().len());
    }
}

/// The length of the `[a-z0-9]*` that `text` begins with.
fn name_length(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_alphanumeric).count()
}
