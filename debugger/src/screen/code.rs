//! The rows of the source pane and of the bytecode pane.

use std::ops::Range;

use enkel_source::{Source, Span as Stretch, printable, shortened};
use ratatui::layout::Size;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use crate::{Debugger, lines};

/// The rows that stay in sight above and below a cursor.
const MARGIN: usize = 2;

/// Where the two panes are scrolled to. Their cursors follow the run, until the user moves them.
pub(super) struct Listing {
    addresses: Vec<usize>,
    line_count: usize,
    /// A line number.
    pub source_cursor: usize,
    source_top: usize,
    /// An index into `addresses`.
    bytecode_cursor: usize,
    bytecode_top: usize,
}

impl Listing {
    pub fn of(debugger: &Debugger) -> Listing {
        let machine = debugger.machine();
        let last_line = |source: &Source| source.line_of(source.text().trim_end().len() as u32);
        let mut listing = Listing {
            addresses: machine.addresses(),
            line_count: machine.source().map_or(1, last_line),
            source_cursor: 1,
            source_top: 0,
            bytecode_cursor: 0,
            bytecode_top: 0,
        };
        listing.follow(debugger);
        listing
    }

    pub fn follow(&mut self, debugger: &Debugger) {
        let next = debugger.machine().address();
        self.source_cursor = debugger.line().unwrap_or(self.source_cursor);
        self.line_count = self.line_count.max(self.source_cursor);
        self.bytecode_cursor = self.addresses.partition_point(|&address| address < next);
        self.move_in_bytecode(0);
    }

    pub fn move_in_source(&mut self, rows: isize) {
        self.source_cursor =
            self.source_cursor.saturating_add_signed(rows).clamp(1, self.line_count);
    }

    pub fn move_in_bytecode(&mut self, rows: isize) {
        let last = self.addresses.len().saturating_sub(1);
        self.bytecode_cursor = self.bytecode_cursor.saturating_add_signed(rows).min(last);
    }

    pub fn source(
        &mut self,
        debugger: &Debugger,
        size: Size,
        has_focus: bool,
    ) -> Vec<Line<'static>> {
        let Some(source) = debugger.machine().source() else {
            return vec![" This file has no source.".dim().into()];
        };
        let here = lines::own_place(debugger.machine(), debugger.machine().address());
        let digits = self.line_count.to_string().len();
        let room = usize::from(size.width).saturating_sub(digits + 3);
        let rows = scroll(&mut self.source_top, self.source_cursor - 1, self.line_count, size);
        let row = |line: usize| {
            let next = here.filter(|&(here, _)| here == line).map(|(_, stretch)| stretch);
            let has_breakpoint = debugger.breakpoints().contains(&line);
            let mut spans = vec![if has_breakpoint { "●".red() } else { " ".into() }];
            spans.extend(gutter(
                line,
                digits,
                next.is_some(),
                has_focus && line == self.source_cursor,
            ));
            spans.extend(source_text(
                source,
                source.line_span(line).unwrap_or_default(),
                next,
                room,
            ));
            Line::from(spans).style(if next.is_some() { NEXT } else { Style::new() })
        };
        rows.map(|index| row(index + 1)).collect()
    }

    /// The instructions of the present line stand out from the others.
    pub fn bytecode(
        &mut self,
        debugger: &Debugger,
        size: Size,
        has_focus: bool,
    ) -> Vec<Line<'static>> {
        let machine = debugger.machine();
        let line_of = |address| lines::place(machine, address).map(|(line, _)| line);
        let digits = self.addresses.last().map_or(1, |last| last.to_string().len());
        let rows = scroll(&mut self.bytecode_top, self.bytecode_cursor, self.addresses.len(), size);
        let row = |index: usize| {
            let address = self.addresses[index];
            let is_next = address == machine.address();
            let text = machine.instruction(address).map(|info| info.text).unwrap_or_default();
            let mut spans = vec![" ".into()];
            spans.extend(gutter(
                address,
                digits,
                is_next,
                has_focus && index == self.bytecode_cursor,
            ));
            spans.push(format!("{:<9}", printable(&shortened(&text, 200))).into());
            let name = machine.operand_name(address).map(|name| shortened(name, 40));
            spans.extend(name.map(|name| format!(" {}", printable(&name)).italic()));
            match Line::from(spans) {
                row if is_next => row.style(NEXT),
                row if line_of(address) == line_of(machine.address()) => row,
                row => row.dim(),
            }
        };
        rows.map(row).collect()
    }
}

const NEXT: Style = Style::new().bold().cyan();

/// The rows to show, of `count`. `top` moves no more than it must to keep `cursor` well in sight.
fn scroll(top: &mut usize, cursor: usize, count: usize, size: Size) -> Range<usize> {
    let height = usize::from(size.height);
    let margin = MARGIN.min(height.saturating_sub(1) / 2);
    if !(*top..*top + height).contains(&cursor) {
        *top = cursor.saturating_sub(height / 3);
    }
    *top =
        (*top).min(cursor.saturating_sub(margin)).max((cursor + margin + 1).saturating_sub(height));
    *top = (*top).min(count.saturating_sub(height));
    *top..count.min(*top + height)
}

fn gutter(number: usize, digits: usize, is_next: bool, has_cursor: bool) -> [Span<'static>; 2] {
    let number = match Span::from(format!("{number:>digits$}")) {
        number if has_cursor => number.reversed(),
        number if is_next => number,
        number => number.dim(),
    };
    [number, if is_next { "▶ " } else { "  " }.into()]
}

/// As much of `line` as fits in `room`. The part that is `next` to run is underlined, and in sight.
fn source_text(
    source: &Source,
    line: Stretch,
    next: Option<Stretch>,
    room: usize,
) -> Vec<Span<'static>> {
    let text = source.slice(line);
    let within = |offset: u32| text.floor_char_boundary(offset.saturating_sub(line.start) as usize);
    let marked = next.map_or(0..0, |next| within(next.start)..within(next.end.max(next.start)));
    let back = |characters| text[..marked.start].char_indices().nth_back(characters);
    let start = back(room.saturating_sub(4)).and(back(room / 2)).map_or(0, |(at, _)| at);
    let cut = |is_cut| Span::from(if is_cut { "…" } else { "" });
    let room = room.saturating_sub(cut(start > 0).width());
    let after = |characters| text[start..].char_indices().nth(characters);
    let end =
        after(room).and(after(room.saturating_sub(1))).map_or(text.len(), |(at, _)| start + at);
    let part = |range: Range<usize>| {
        Span::from(printable(&text[range.start.min(end)..range.end.min(end)]).into_owned())
    };
    let (before, rest) = (part(start..marked.start), part(marked.end..end));
    vec![cut(start > 0), before, part(marked).underlined(), rest, cut(end < text.len())]
}
