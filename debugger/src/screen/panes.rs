//! The rows of a machine's panes, with what the last motion changed marked.

use std::collections::HashMap;

use enkel_source::{printable, shortened};
use enkel_vm::{Pane, Row};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use crate::Debugger;

/// The most rows of a pane that can be scrolled through. `print` and `watch` reach the others.
const MOST_ROWS: usize = 4096;
/// The bytes of input that are shown on each side of the next one to be read.
const INPUT_SHOWN: usize = 200;

/// A row's pane, group and name.
type RowKey = (&'static str, Option<String>, String);

pub(super) struct Panes {
    /// The values before the last motion.
    before: HashMap<RowKey, String>,
    views: Vec<View>,
    /// Whether the panes are yet to scroll to what the last motion changed.
    is_following: bool,
}

/// A pane that is ready to draw.
#[derive(Default)]
pub(super) struct View {
    pub title: &'static str,
    pub lines: Vec<Line<'static>>,
    /// The first line that is shown.
    pub top: usize,
    first_change: Option<usize>,
    is_stack: bool,
}

impl Panes {
    pub fn of(debugger: &Debugger) -> Panes {
        let mut panes = Panes { before: HashMap::new(), views: Vec::new(), is_following: false };
        panes.remember(debugger);
        panes.update(debugger, 0);
        panes
    }

    pub fn count(&self) -> usize {
        self.views.len()
    }

    /// Takes the present values as those to compare with.
    pub fn remember(&mut self, debugger: &Debugger) {
        let values = debugger.machine().panes(MOST_ROWS).into_iter().flat_map(
            |Pane { title, rows, .. }| {
                rows.into_iter().map(move |row| ((title, row.group, row.name), row.value))
            },
        );
        self.before = values.collect();
    }

    pub fn follow(&mut self) {
        self.is_following = true;
    }

    pub fn scroll(&mut self, pane: usize, rows: isize) {
        if let Some(view) = self.views.get_mut(pane) {
            view.top = view.top.saturating_add_signed(rows);
        }
    }

    /// Words the present state, for panes of `width` columns.
    pub fn update(&mut self, debugger: &Debugger, width: usize) {
        let own =
            debugger.machine().panes(MOST_ROWS).into_iter().map(|pane| self.view(&pane, width));
        let mut views: Vec<_> =
            own.chain(watches(debugger, width)).chain(input(debugger, width)).collect();
        views.iter_mut().zip(&self.views).for_each(|(new, old)| new.top = old.top);
        self.views = views;
    }

    /// Shares out `room` rows, and gives each pane with its number of them.
    ///
    /// The first pane is the machine's stack. It gets what is over, so the others stay in place as
    /// it grows and shrinks. The pane that has the focus gets a larger share.
    pub fn arrange(&mut self, mut room: usize, focus: Option<usize>) -> Vec<(&View, usize)> {
        let mut heights = vec![0; self.views.len()];
        while room > 0 && !self.views.is_empty() {
            for (index, view) in self.views.iter().enumerate() {
                let share = if focus == Some(index) { 6 } else { 1 + usize::from(index == 0) };
                let wanted = if index == 0 { share } else { view.lines.len() - heights[index] };
                let given = share.min(wanted).min(room);
                (heights[index], room) = (heights[index] + given, room - given);
            }
        }
        let is_following = std::mem::take(&mut self.is_following);
        for (view, &height) in self.views.iter_mut().zip(&heights) {
            match view.first_change {
                _ if !is_following => {}
                Some(change) if !(view.top..view.top + height).contains(&change) => {
                    view.top = if change < height { 0 } else { change - height / 2 };
                }
                None if view.is_stack => view.top = 0,
                _ => {}
            }
            view.top = view.top.min(view.lines.len().saturating_sub(height));
        }
        self.views.iter().zip(heights).collect()
    }

    fn view(&self, pane: &Pane, width: usize) -> View {
        let mut view = View { title: pane.title, is_stack: pane.is_stack, ..View::default() };
        for rows in pane.rows.chunk_by(|one, next| one.group == next.group) {
            if let Some(group) = &rows[0].group {
                view.lines.push(Line::from(vec!["╭ ".dim(), clean(group, width).bold()]));
            }
            for (index, Row { group, name, value }) in rows.iter().enumerate() {
                let bracket = match group {
                    Some(_) if index + 1 == rows.len() => "╰ ",
                    Some(_) => "│ ",
                    None => " ",
                };
                let key = (pane.title, group.clone(), name.clone());
                let has_changed = self.before.get(&key) != Some(value);
                if has_changed {
                    view.first_change.get_or_insert(view.lines.len());
                }
                view.lines.push(named_value(bracket, name, value, has_changed, width));
            }
        }
        if pane.omitted > 0 {
            view.lines.push(format!(" … {} more", pane.omitted).dim().into());
        }
        view
    }
}

fn watches(debugger: &Debugger, width: usize) -> Option<View> {
    let line = |name| {
        let value = debugger.machine().value(name).unwrap_or_else(|| "not here".to_owned());
        named_value(" ", name, &value, false, width)
    };
    let lines: Vec<_> = debugger.watchpoints().map(line).collect();
    (!lines.is_empty()).then(|| View { title: "Watched", lines, ..View::default() })
}

/// The end of what has been read, faintly, and then what is yet to be read.
fn input(debugger: &Debugger, width: usize) -> Option<View> {
    let (read, unread) = debugger.input();
    let text = |bytes| printable(&String::from_utf8_lossy(bytes)).into_owned();
    let past = text(&read[read.len().saturating_sub(INPUT_SHOWN)..]);
    let past = &past[past.char_indices().nth_back(width / 3).map_or(0, |(at, _)| at)..];
    let future = text(&unread[..unread.len().min(INPUT_SHOWN)]);
    let line = Line::from(vec![format!(" {past}").dim(), "▶".cyan(), future.into()]);
    (read.len() + unread.len() > 0).then(|| View {
        title: "Input",
        lines: vec![line],
        ..View::default()
    })
}

/// The name on the left and the value on the right. If they do not both fit, the name gives way.
fn named_value(
    bracket: &'static str,
    name: &str,
    value: &str,
    has_changed: bool,
    width: usize,
) -> Line<'static> {
    let room = width.saturating_sub(bracket.chars().count() + 2);
    let value = clean(value, room.saturating_sub(name.chars().count().min(room / 2)));
    let name = clean(name, room.saturating_sub(value.width()));
    let gap = Span::from(" ".repeat(1 + room.saturating_sub(name.width() + value.width())));
    let line = Line::from(vec![
        bracket.dim(),
        name,
        gap,
        value,
        if has_changed { "*" } else { "" }.into(),
    ]);
    if has_changed { line.bold().yellow() } else { line }
}

fn clean(text: &str, most: usize) -> Span<'static> {
    printable(&shortened(text, most)).into_owned().into()
}
