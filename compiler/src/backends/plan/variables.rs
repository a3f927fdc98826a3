//! The plan's variables: each gets the next number when it is first met, and a name.

use std::collections::HashMap;
use std::hash::Hash;

use enkel_bytecode::{Storage, Variable};
use enkel_source::{printable, shortened};

const LONGEST_NAME: usize = 40;

/// Numbers variables from 0, so that those which are never used take no room.
pub struct Numbering<Key> {
    numbers: HashMap<Key, usize>,
    /// The name of each number.
    pub names: Vec<String>,
}

impl<Key: Hash + Eq> Numbering<Key> {
    /// No variables yet.
    pub fn new() -> Self {
        Numbering { numbers: HashMap::new(), names: Vec::new() }
    }

    /// The number of `key`. If it is new, it is given the `name`.
    pub fn number(&mut self, key: Key, name: impl FnOnce() -> String) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.names.push(name());
            self.names.len() - 1
        })
    }
}

/// The names of the globals among `variables`, by their index in the bytecode.
pub fn global_names<'a>(variables: impl Iterator<Item = &'a Variable>) -> HashMap<u32, String> {
    let name = |variable: &Variable| match variable.storage {
        Storage::Global(global) | Storage::Captured { global, .. } => {
            Some((global, safe_name(&variable.name)))
        }
        _ => None,
    };
    variables.filter_map(name).collect()
}

/// The names of the locals among `variables`, by their index in the bytecode.
pub fn local_names(variables: &[Variable]) -> HashMap<u32, String> {
    let name = |variable: &Variable| match variable.storage {
        Storage::Local(local) => Some((local, safe_name(&variable.name))),
        Storage::Captured { saved_in, .. } => {
            Some((saved_in, format!("the earlier {}", safe_name(&variable.name))))
        }
        _ => None,
    };
    variables.iter().filter_map(name).collect()
}

/// `name`, fit for a comment. From a `.bin` file, it may be anything.
pub fn safe_name(name: &str) -> String {
    printable(&shortened(name, LONGEST_NAME)).into_owned()
}
