//! The layout of the screen, on a frame of any size.
//!
//! ```text
//! the file, the step and the line
//! ┌ Source ─────────────┬ Stack ───┐    A wide terminal has the bytecode beside
//! ├ Bytecode ┬ Output ──┼ Globals ─┤    the source, and the output below both.
//! └──────────┴──────────┴──────────┘
//! the next instruction · an answer or a prompt · the keys
//! ```

use enkel_source::{Diagnostic, printable, shortened};
use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size, Spacing};
use ratatui::style::{Color, Stylize};
use ratatui::symbols::merge::MergeStrategy;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Paragraph};

use super::output::Page;
use super::{Focus, MOST_ANSWER_LINES, Mode, Screen, keys};
use crate::Status;
use crate::session::words;

const SMALLEST: Size = Size::new(48, 14);
/// From this many columns on, the bytecode stands beside the source.
const WIDE: u16 = 120;
/// Neighbours share a border.
const SHARED: Spacing = Spacing::Overlap(1);

impl Screen<'_> {
    /// Draws the whole screen.
    pub fn draw(&mut self, frame: &mut Frame) {
        let area = frame.area();
        if self.mode == Mode::Running {
            self.listing.follow(self.session.debugger);
        }
        if area.width < SMALLEST.width || area.height < SMALLEST.height {
            let Size { width, height } = SMALLEST;
            let plea = format!("The debugger needs {width} columns and {height} rows. Esc leaves.");
            frame.render_widget(Paragraph::new(wrapped(&plea, area.width)), area);
        } else if let Mode::Reading(first) = self.mode {
            self.draw_long_answer(frame, first);
        } else {
            self.draw_everything(frame);
        }
        if !self.has_colours {
            frame.buffer_mut().content.iter_mut().for_each(|cell| cell.fg = Color::Reset);
        }
    }

    fn draw_everything(&mut self, frame: &mut Frame) {
        let Rect { width, height, .. } = frame.area();
        let mut message = self.message(width);
        message.truncate(MOST_ANSWER_LINES.min(usize::from(height) / 4));
        // The panes keep their size when the mode changes.
        let key_rows = key_lines(Mode::Stopped, Focus::Source, width).len() as u16;
        let rows =
            [Length(1), Fill(1), Length(1), Length(message.len().max(1) as u16), Length(key_rows)];
        let [heading, body, account, answer, foot] = Layout::vertical(rows).areas(frame.area());

        frame.render_widget(self.heading(width), heading);
        self.draw_panes(frame, body);
        if let Some(next) = words::account(self.debugger()) {
            frame.render_widget(Line::from(vec!["Next ".bold().cyan(), next.into()]), account);
        }
        if let (Mode::TypingCommand | Mode::TypingInput, [prompt]) = (self.mode, &message[..]) {
            frame.set_cursor_position((prompt.width() as u16, answer.y));
        }
        frame.render_widget(Paragraph::new(message), answer);
        frame.render_widget(Paragraph::new(key_lines(self.mode, self.focus, width)), foot);
    }

    fn draw_panes(&mut self, frame: &mut Frame, area: Rect) {
        let across =
            |area, right| Layout::horizontal([Fill(1), Length(right)]).spacing(SHARED).areas(area);
        let down =
            |area, lower| Layout::vertical([Fill(1), Length(lower)]).spacing(SHARED).areas(area);
        let [left, state] = across(area, (area.width / 3).min(44));
        let [source, bytecode, output] = if area.width >= WIDE {
            let [upper, output] = down(left, area.height / 3);
            let [source, bytecode] = across(upper, 33);
            [source, bytecode, output]
        } else {
            let [source, lower] = down(left, area.height * 2 / 5 + 1);
            let [bytecode, output] = across(lower, lower.width / 2 + 2);
            [source, bytecode, output]
        };

        let Screen { session, listing, panes, focus, .. } = self;
        let debugger = &*session.debugger;
        let inside = |area: Rect| Block::bordered().inner(area).as_size();
        let has_focus = *focus == Focus::Source;
        draw_pane(
            frame,
            source,
            "Source",
            has_focus,
            listing.source(debugger, inside(source), has_focus),
        );
        let has_focus = *focus == Focus::Bytecode;
        let rows = listing.bytecode(debugger, inside(bytecode), has_focus);
        draw_pane(frame, bytecode, "Bytecode", has_focus, rows);

        // One column is kept for the cursor at the end of a line.
        self.output_width = usize::from(inside(output).width).saturating_sub(1);
        let (cursor, written) =
            ((*focus == Focus::Output).then_some(self.output_cursor), debugger.output());
        let page = match cursor {
            Some(cursor) => Page::around(debugger.furthest_output(), cursor, self.output_width),
            None => Page::around(written, written.len(), self.output_width),
        };
        let rows = page.rows(inside(output).height.into(), cursor, written.len());
        draw_pane(frame, output, "Output", cursor.is_some(), rows);

        panes.update(debugger, inside(state).width.into());
        let room = usize::from(state.height).saturating_sub(panes.count() + 1);
        let focused = if let Focus::State(index) = *focus { Some(index) } else { None };
        let mut y = state.y;
        for (index, (view, height)) in panes.arrange(room, focused).into_iter().enumerate() {
            let rows = view.lines.iter().skip(view.top).take(height).cloned().collect();
            let above = if view.top > 0 { " ↑" } else { "" };
            let below = if view.top + height < view.lines.len() { " ↓" } else { "" };
            let area = Rect { y, height: height as u16 + 2, ..state };
            if area.bottom() <= state.bottom() {
                let title = format!("{}{above}{below}", view.title);
                draw_pane(frame, area, &title, focused == Some(index), rows);
            }
            y = area.bottom() - 1;
        }
    }

    fn draw_long_answer(&mut self, frame: &mut Frame, first: usize) {
        let [body, foot] = Layout::vertical([Fill(1), Length(1)]).areas(frame.area());
        let lines = self.message(body.width);
        let first = first.min(lines.len().saturating_sub(body.height.into()));
        self.mode = Mode::Reading(first);
        frame.render_widget(Paragraph::new(lines[first..].to_vec()), body);
        frame.render_widget(Paragraph::new(key_lines(self.mode, self.focus, foot.width)), foot);
    }

    fn heading(&self, width: u16) -> Paragraph<'static> {
        let debugger = self.debugger();
        let machine = debugger.machine();
        let mut place = format!("step {}", debugger.step());
        match debugger.last_step() {
            Some(last) => place += &format!(" of {last}"),
            None if debugger.step() < debugger.furthest_step() => {
                place += &format!(" of {}+", debugger.furthest_step());
            }
            None => {}
        }
        place.extend(debugger.line().map(|line| format!(" · line {line}")));
        let procedure = machine.instruction(machine.address()).and_then(|next| next.procedure);
        place.extend(procedure.map(|name| format!(" · in {}", shortened(&name, 24))));
        let room = usize::from(width).saturating_sub(place.chars().count() + 5).max(8);
        let text = format!(" {} · {place}", shortened(&self.title, room));
        Paragraph::new(printable(&text).into_owned()).reversed()
    }

    /// The prompt, the latest answer, or else why the debugger has stopped.
    fn message(&self, width: u16) -> Vec<Line<'static>> {
        match (self.mode, &self.answer, self.debugger().status()) {
            (Mode::TypingCommand, ..) => vec![prompt(":", &self.typed, width)],
            (Mode::TypingInput, ..) => vec![prompt("The program reads: ", &self.typed, width)],
            (_, Some(Ok(answer)), _) => wrapped(answer, width),
            (_, Some(Err(error)), _) | (_, None, Status::Fault(error)) => error_lines(error, width),
            (_, None, _) => wrapped(&self.session.reason().unwrap_or_default(), width),
        }
    }
}

fn draw_pane(frame: &mut Frame, area: Rect, title: &str, has_focus: bool, rows: Vec<Line>) {
    let title =
        if has_focus { format!("[{title}]").bold().cyan() } else { format!(" {title} ").bold() };
    let block = Block::bordered().merge_borders(MergeStrategy::Exact).title(title);
    frame.render_widget(Paragraph::new(rows).block(block), area);
}

/// `label`, and as much of the end of `typed` as leaves room for the cursor.
fn prompt(label: &'static str, typed: &str, width: u16) -> Line<'static> {
    let typed = printable(typed);
    let room = usize::from(width).saturating_sub(label.len() + 1);
    let tails = typed.char_indices().rev().map(|(at, _)| &typed[at..]);
    let tail = tails.take_while(|&tail| Span::from(tail).width() <= room).last().unwrap_or("");
    Line::from(vec![label.bold().yellow(), tail.to_owned().into()])
}

fn error_lines(error: &Diagnostic, width: u16) -> Vec<Line<'static>> {
    let label = error.label.as_ref().map(|label| format!(" ({label})")).unwrap_or_default();
    let headline = format!("Error {}: {}{label}", error.code, error.message);
    let mut lines: Vec<_> =
        wrapped(&headline, width).into_iter().map(|line| line.bold().red()).collect();
    lines.extend(error.help.iter().flat_map(|help| wrapped(&format!("Help: {help}"), width)));
    lines
}

/// Breaks the lines of `text` at spaces, or wherever it must.
fn wrapped(text: &str, width: u16) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for line in text.lines() {
        let line = printable(&shortened(line, 2000)).into_owned();
        let parts = textwrap::wrap(&line, usize::from(width.max(1)));
        lines.extend(parts.into_iter().map(|part| Line::from(part.into_owned())));
    }
    lines
}

fn key_lines(mode: Mode, focus: Focus, width: u16) -> Vec<Line<'static>> {
    let (mut lines, mut line) = (Vec::new(), Line::default());
    for &(key, effect) in keys::hints(mode, focus) {
        if line.width() + key.chars().count() + 1 + effect.len() > width.into() {
            lines.push(std::mem::take(&mut line));
        }
        line.extend([key.bold(), format!(" {effect}  ").dim()]);
    }
    lines.push(line);
    lines
}
