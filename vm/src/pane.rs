//! Panes: the parts of a machine's state, as rows of text for a debugger to show.

use std::fmt::Display;

/// A part of a machine's state, for a debugger to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pane {
    /// Its heading.
    pub title: &'static str,
    /// Whether it is a stack. Its rows then run from the top down.
    pub is_stack: bool,
    /// Its content, cut to the number of rows that was asked for.
    pub rows: Vec<Row>,
    /// How many rows were cut.
    pub omitted: usize,
}

/// A named value in a [`Pane`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// The frame or block that it is part of. Neighbours in one group are bracketed together.
    pub group: Option<String>,
    /// Its name or index.
    pub name: String,
    /// Its value.
    pub value: String,
}

#[doc(hidden)]
impl Pane {
    /// A pane with the first `most` of `items`, of which only those shown are put into words.
    pub fn list<T>(
        title: &'static str,
        most: usize,
        items: impl IntoIterator<Item = T>,
        show: impl FnMut(T) -> Row,
    ) -> Pane {
        let mut items = items.into_iter();
        let rows = items.by_ref().take(most).map(show).collect();
        let omitted = match items.size_hint() {
            (least, Some(greatest)) if least == greatest => least,
            _ => items.count(),
        };
        Pane { title, is_stack: false, rows, omitted }
    }

    /// A pane with the top `most` entries of a stack, each shown from its index.
    pub fn stack(
        title: &'static str,
        most: usize,
        length: usize,
        show: impl FnMut(usize) -> Row,
    ) -> Pane {
        Pane { is_stack: true, ..Pane::list(title, most, (0..length).rev(), show) }
    }

    /// Says that the rows are some of `total`, where counting them one by one would be slow.
    pub fn out_of(self, total: usize) -> Pane {
        Pane { omitted: total - self.rows.len(), ..self }
    }
}

#[doc(hidden)]
impl Row {
    /// A row that belongs to no group.
    pub fn new(name: impl Display, value: impl Display) -> Row {
        Row { group: None, name: name.to_string(), value: value.to_string() }
    }

    /// The same row, as a part of `group`.
    pub fn in_group(self, group: impl Display) -> Row {
        Row { group: Some(group.to_string()), ..self }
    }
}
