//! A source map: the lines, procedures and variables of the text that some code was compiled from.

use std::ops::RangeInclusive;

use enkel_source::{Source, Span};

use crate::Machine;

/// The most elements of an array that its value shows.
const MOST_SHOWN: usize = 100;

/// A file, as an index into [`SourceMap::sources`], and some text in it.
pub type Place = (usize, Span);

/// Each list is in order of address, and each entry holds up to the next.
#[derive(Default)]
pub struct SourceMap {
    /// The files, the main one first. With none, the code's own text stands for the source.
    pub sources: Vec<Source>,
    /// The text that the code came from, if any.
    pub origins: Vec<(usize, Option<Place>)>,
    /// The procedure that it belongs to, if any.
    pub procedures: Vec<(usize, Option<String>)>,
    /// The variables, in the order of their declarations.
    pub variables: Vec<Variable>,
}

/// A name of the source, and where the machine keeps its value.
pub struct Variable {
    /// Its name in the source.
    pub name: String,
    /// Its name to the machine, such as `global 3`.
    pub place: String,
    /// The indexes, if it is an array.
    pub bounds: Option<RangeInclusive<i64>>,
    /// Its procedure, as an index into [`SourceMap::procedures`].
    pub owner: Option<usize>,
    /// The address of the first instruction after its declaration.
    pub address: usize,
}

impl SourceMap {
    pub(crate) fn place(&self, address: usize) -> Option<(Source, Span)> {
        let (source, span) = self.origins[last_up_to(&self.origins, address)?].1?;
        Some((self.sources.get(source)?.clone(), span))
    }

    /// The procedure at `address`, as an index into `procedures`, and its name.
    pub(crate) fn procedure(&self, address: usize) -> Option<(usize, &str)> {
        let index = last_up_to(&self.procedures, address)?;
        Some((index, self.procedures[index].1.as_deref()?))
    }

    /// The variables that the code at `address` can name: its procedure's, then the globals.
    pub(crate) fn visible(&self, address: usize) -> impl Iterator<Item = &Variable> {
        let owner = self.procedure(address).map(|(index, _)| index);
        let own = self.variables.iter().filter(move |it| owner.is_some() && it.owner == owner);
        own.chain(self.variables.iter().filter(|it| it.owner.is_none()))
    }

    /// The declaration that `name` means at `address`.
    pub(crate) fn find(&self, name: &str, address: usize) -> Option<&Variable> {
        let visible = self.visible(address).filter(|it| it.name == name);
        // A procedure's own comes first, and then the latest that the code has passed.
        let nearest = visible
            .max_by_key(|it| (it.owner.is_some(), (it.address <= address).then_some(it.address)));
        // A generator may give each procedure's variables cells of their own.
        let anywhere = || self.variables.iter().find(|it| it.name == name && !it.is_in_frame());
        nearest.or_else(anywhere)
    }

    /// The machine's name for `x`, `a[3]` or `a[i]`.
    pub(crate) fn translate(&self, name: &str, machine: &dyn Machine) -> Option<String> {
        let Some((array, index)) = name.strip_suffix(']').and_then(|it| it.split_once('[')) else {
            return Some(self.find(name, machine.address())?.place.clone());
        };
        let named = || machine.value(&self.find(index.trim(), machine.address())?.place);
        let index = index.trim().parse().ok().or_else(|| named()?.parse().ok())?;
        self.find(array, machine.address())?.element(index, machine)
    }
}

impl Variable {
    pub(crate) fn is_in_frame(&self) -> bool {
        self.place.starts_with("local ")
    }

    pub(crate) fn value(&self, machine: &dyn Machine) -> Option<String> {
        let Some(bounds) = self.bounds.clone() else { return machine.value(&self.place) };
        let element = |index| machine.value(&self.element(index, machine)?);
        let mut values = Vec::from_iter(bounds.map_while(element).take(MOST_SHOWN + 1));
        if values.len() > MOST_SHOWN {
            values[MOST_SHOWN] = "...".to_owned();
        }
        Some(format!("[{}]", values.join(", ")))
    }

    /// The machine's name for an element. They begin at `place`, or at the address that it holds.
    fn element(&self, index: i64, machine: &dyn Machine) -> Option<String> {
        let offset =
            index.checked_sub(*self.bounds.as_ref().filter(|it| it.contains(&index))?.start())?;
        let held = machine.value(&self.place).and_then(|it| Some(it.strip_prefix('&')?.to_owned()));
        moved(held.as_deref().unwrap_or(&self.place), offset)
    }
}

/// `place` with `offset` added to its last number: `heap[0][2]` from `heap[0][0]`.
fn moved(place: &str, offset: i64) -> Option<String> {
    let (start, closer) = place.split_at(place.rfind(|c: char| c.is_ascii_digit())? + 1);
    let opener = start.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
    let number: i64 = start[opener.len()..].parse().ok()?;
    Some(format!("{opener}{}{closer}", number.checked_add(offset)?))
}

fn last_up_to<T>(entries: &[(usize, T)], address: usize) -> Option<usize> {
    entries.partition_point(|&(first, _)| first <= address).checked_sub(1)
}
