//! The assembler's symbol table: the address of each label.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;

use enkel_source::words::{composed, nearest};
use enkel_source::{Diagnostic, Span};

use crate::Address;
use crate::word::Word;

/// The label at which execution begins.
pub const START: &str = "START";

#[derive(Default)]
pub(super) struct Labels<'a> {
    defined: HashMap<Cow<'a, str>, (Address, Span)>,
}

impl<'a> Labels<'a> {
    pub(super) fn define(&mut self, name: Word<'a>, at: Address) -> Result<(), Box<Diagnostic>> {
        if name.text.is_empty() {
            let error = name.error("E0507", "there is no label before this `:`".to_owned());
            return Err(Box::new(error.with_help("`NAME:` defines a label, and `:NAME` uses it")));
        }
        match self.defined.entry(composed(name.text)) {
            Entry::Vacant(vacant) => {
                vacant.insert((at, name.span()));
                Ok(())
            }
            Entry::Occupied(first) => {
                let message = format!("the label {} is defined twice", name.quoted());
                let error = name.error("E0508", message).with_label("defined again");
                Err(Box::new(error.with_related(first.get().1, "first defined here")))
            }
        }
    }

    pub(super) fn address_of(&self, name: &str) -> Option<Address> {
        self.defined.get(composed(name).as_ref()).map(|&(address, _)| address)
    }

    pub(super) fn into_addresses(self) -> HashMap<String, Address> {
        self.defined.into_iter().map(|(name, (address, _))| (name.into_owned(), address)).collect()
    }

    /// The address of `START`, and where it is defined.
    pub(super) fn start(&self) -> Result<(Address, Span), Box<Diagnostic>> {
        self.defined.get(START).copied().ok_or_else(|| {
            let mut error = Diagnostic::error("E0507", "there is no label `START`")
                .with_help("put `START:`, in capitals, before the first instruction to run");
            error.span = self.nearest(START).map(|near| self.defined[near].1);
            Box::new(error)
        })
    }

    pub(super) fn unknown(&self, name: Word, suggest: bool) -> Box<Diagnostic> {
        let mut error = name.error("E0507", format!("there is no label {}", name.quoted()));
        if suggest {
            error.help = self.nearest(name.text).map(|near| format!("did you mean `{near}`?"));
        }
        error
    }

    fn nearest(&self, name: &str) -> Option<&str> {
        nearest(name, self.defined.keys().map(Cow::as_ref))
    }
}
