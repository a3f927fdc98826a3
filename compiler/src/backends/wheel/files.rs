//! Wheel's two files: the image and its listing.

use super::command::Command;
use crate::backends::Translation;
use crate::backends::code::{Code, Style};
use crate::backends::plan::Plan;

const STYLE: Style =
    Style { comment: ";", before_label: "; ", note_column: 38, address: |at| format!("{at:04}  ") };

/// What both files say before their commands.
pub struct Header<'a> {
    /// How far the stack may grow.
    pub heap: usize,
    /// The string table.
    pub strings: &'a [String],
    /// The cells that do not start as 0, after the address of the first.
    pub constants: (usize, &'a [i32]),
    /// Where the stack begins.
    pub stack: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Image,
    Listing,
}

/// Writes `code` in both forms.
pub fn write(mut code: Code<Command>, header: &Header, plan: &Plan) -> Translation {
    let addresses = code.addresses(|_| 1);
    let address_of = |label| addresses[&label];

    // The original ends each line of an image with a lone CR.
    let mut image = header.text(Form::Image).replace('\n', "\r");
    image += &format!("#COMMANDS\r{}\r", code.instructions().count());
    image.extend(code.instructions().map(|command| command.encode(address_of) + "\r"));

    let translation = code.list(plan, header.text(Form::Listing) + "#CODE\n", &STYLE, |command| {
        vec![(command.show(address_of), 1)]
    });
    Translation { file: image.into_bytes(), ..translation }
}

impl Header<'_> {
    fn text(&self, form: Form) -> String {
        let (indent, quote) = if form == Form::Listing { ("    ", "\"") } else { ("", "") };
        let mut strings = vec!["64,64".to_owned(), self.strings.len().to_string()];
        strings.extend(self.strings.iter().map(|string| format!("{quote}{string}{quote}")));
        let sections = [
            ("VERSION", vec!["1".to_owned()]),
            ("NAME", vec!["enkel".to_owned()]),
            ("LAYERS", vec!["0".to_owned()]),
            ("HEAP", vec![self.heap.to_string()]),
            ("STRINGS", strings),
            ("CONSTANTS", self.constants(form)),
            ("REG_CODE", vec!["0".to_owned()]),
            ("REG_STACK", vec![self.stack.to_string()]),
        ];
        let mut text = "Wheel VM Program\n".to_owned();
        for (name, lines) in sections {
            text.extend(["#", name, "\n"]);
            text.extend(lines.iter().flat_map(|line| [indent, line, "\n"]));
        }
        text
    }

    fn constants(&self, form: Form) -> Vec<String> {
        let (address, cells) = self.constants;
        let mut data: String = cells.iter().map(|cell| format!("{cell},")).collect();
        data.pop();
        match form {
            _ if cells.is_empty() => vec!["0".to_owned()],
            Form::Image => vec!["1".to_owned(), address.to_string(), cells.len().to_string(), data],
            Form::Listing => {
                vec!["1".to_owned(), format!("offset: {address:04}"), format!("data:   [{data}]")]
            }
        }
    }
}
