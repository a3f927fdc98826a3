//! Directives: the lines that begin with `.`, which describe the program's [`Memory`].

use enkel_source::{Diagnostic, Span};

use crate::Memory;
use crate::word::Word;

/// The name of each directive, what follows it, and what that states.
pub const DIRECTIVES: [(&str, &str, &str); 5] = [
    (".globals", "number", "the number of globals"),
    (".arguments", "number", "the number of arguments"),
    (".array", "number", "the number of cells in array memory"),
    (".data", "address", "where the initial data begins in array memory"),
    (".cells", "number ...", "more cells of initial data"),
];

/// A number that a directive gave, and where.
type Stated = Option<(u32, Span)>;

#[derive(Default)]
pub(super) struct Directives {
    globals: Stated,
    arguments: Stated,
    array_cells: Stated,
    data_address: Stated,
    data: Vec<i32>,
    /// The last `.cells`.
    data_span: Option<Span>,
}

impl Directives {
    /// `( ".globals" | ".arguments" | ".array" | ".data" ) number | ".cells" { number }`
    pub(super) fn read(&mut self, name: Word, rest: Word) -> Result<(), Box<Diagnostic>> {
        let stated = match name.text.to_ascii_lowercase().as_str() {
            ".globals" => &mut self.globals,
            ".arguments" => &mut self.arguments,
            ".array" => &mut self.array_cells,
            ".data" => &mut self.data_address,
            ".cells" => return self.cells(name, rest),
            _ => {
                let [others @ .., last] = DIRECTIVES.map(|(name, ..)| format!("`{name}`"));
                let help = format!("they are {} and {last}", others.join(", "));
                let error = name.error("E0509", format!("{} is not a directive", name.quoted()));
                return Err(Box::new(error.with_help(help)));
            }
        };
        if let Some((_, first)) = *stated {
            let error = name.error("E0508", format!("{} is given twice", name.quoted()));
            return Err(Box::new(error.with_related(first, "first given here")));
        }
        let (number, limit) = (rest.number()?.cast_unsigned(), Memory::MAX_CELLS);
        if number > limit {
            let message = format!("{} must be from 0 to the limit of {limit}", name.quoted());
            return Err(rest.error("E0505", message));
        }
        *stated = Some((number, name.span()));
        Ok(())
    }

    fn cells(&mut self, name: Word, values: Word) -> Result<(), Box<Diagnostic>> {
        self.data_span = Some(name.span());
        for value in values.split(|c| c == ',' || c.is_whitespace()) {
            if !value.text.is_empty() {
                self.data.push(value.number()?);
            }
        }
        Ok(())
    }

    pub(super) fn into_memory(self, code: &[i32]) -> Result<Memory, Box<Diagnostic>> {
        let unstated = Memory::unstated(code);
        let or = |stated: Stated, default| stated.map_or(default, |(number, _)| number);
        let memory = Memory {
            globals: or(self.globals, unstated.globals),
            arguments: or(self.arguments, unstated.arguments),
            array_cells: or(self.array_cells, unstated.array_cells).max(Memory::MIN_ARRAY_CELLS),
            data_address: or(self.data_address, 0),
            data: self.data,
        };
        memory.check().map_err(|mut invalid| {
            invalid.diagnostic.span = self.data_span.or(self.data_address.map(|(_, span)| span));
            invalid.diagnostic
        })?;
        Ok(memory)
    }
}
