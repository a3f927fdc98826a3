//! Key bindings, for each mode of the screen.

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::{Focus, Mode, Screen, output};
use crate::breakpoint::Site;
use crate::session::command::{self, Command};
use crate::{Motion, Stride};

/// The keys that make a stride: a small letter forward, and its capital backward.
const STRIDE_KEYS: [(char, Stride); 4] =
    [('s', Stride::Line), ('n', Stride::Over), ('o', Stride::Out), ('c', Stride::Continue)];

/// The keys that open the prompt, and what they type there.
const PROMPT_KEYS: [(char, &str); 6] =
    [(':', ""), ('g', "goto "), ('p', "print "), ('w', "watch "), ('u', "unwatch "), ('y', "why ")];

const HELP: &str = "\
Forward   Backward
Enter, →  Backspace, ←      one instruction
s         S                 one line, into calls
n         N                 one line, over calls
o         O                 out of the present call
c         C                 to a breakpoint or a watchpoint
End       Home              to the end, or the start, of the run

↑ ↓ PgUp PgDn               move the cursor, or scroll the pane
Tab, Shift-Tab              choose the pane; in the output, Enter goes to the
                            step that wrote the character under the cursor
b                           set or remove a breakpoint on the cursor's line
g  p  w  u                  goto, print, watch, unwatch
y                           why; in the output, for the cursor's character
:                           type any of the commands below
Esc                         interrupt a run; otherwise leave, as q does

▶ is next to run   ● has a breakpoint   * has changed in the last motion";

/// The rows that PgUp and PgDn move.
const PAGE: isize = 10;

/// A key as the screen tells keys apart.
#[derive(Clone, Copy)]
enum Key {
    Plain(KeyCode),
    Control(char),
}

impl Screen<'_> {
    /// Takes a key. A motion that it begins is left to [`work`](Screen::work).
    pub fn press(&mut self, event: KeyEvent) {
        // AltGr comes as Control with Alt on Windows, and types a plain character.
        let is_control = event.modifiers - KeyModifiers::SHIFT == KeyModifiers::CONTROL;
        let key = match event.code {
            _ if event.kind == KeyEventKind::Release => return,
            // A pasted or piped line ends so.
            KeyCode::Char('j' | 'm') if is_control => Key::Plain(KeyCode::Enter),
            KeyCode::Char('h') if is_control => Key::Plain(KeyCode::Backspace),
            KeyCode::Char(letter) if is_control => Key::Control(letter),
            code => Key::Plain(code),
        };
        match (self.mode, key) {
            (Mode::Stopped, Key::Plain(code)) => self.press_when_stopped(code),
            (Mode::Stopped, Key::Control('c' | 'd'))
            | (Mode::Running, Key::Plain(KeyCode::Char('q'))) => self.mode = Mode::Closed,
            (Mode::Running, Key::Plain(KeyCode::Esc | KeyCode::Char(' ')) | Key::Control('c')) => {
                self.interrupt();
            }
            (Mode::TypingCommand | Mode::TypingInput, _) => self.press_at_prompt(key),
            (Mode::Reading(first), _) => self.press_when_reading(first, key),
            _ => {}
        }
    }

    fn press_when_stopped(&mut self, code: KeyCode) {
        use KeyCode::*;
        if let Some(rows) = rows_moved_by(code) {
            return self.scroll(rows);
        }
        match (code, self.focus == Focus::Output && !self.debugger().furthest_output().is_empty()) {
            (Enter, true) => self.make(Motion::ToOutput(self.output_cursor)),
            (Char('y'), true) => match self.session.why_output(self.output_cursor) {
                Ok(answer) => self.show(answer),
                Err(mistake) => self.answer = Some(Err(mistake)),
            },
            (Left, true) => self.move_in_output(0, -1),
            (Right, true) => self.move_in_output(0, 1),
            (Enter | Right, _) => self.make(Motion::Forward(Stride::Instruction)),
            (Backspace | Left, _) => self.make(Motion::Backward(Stride::Instruction)),
            (Home, _) => self.make(Motion::ToStep(0)),
            (End, _) => self.make(Motion::ToStep(u64::MAX)),
            (Tab, _) => self.move_focus(1),
            (BackTab, _) => self.move_focus(-1),
            (Char('b'), _) => self.toggle_breakpoint(),
            (Char('?' | 'h') | F(1), _) => self.show(format!("{HELP}\n\n{}", command::help())),
            (Esc | Char('q'), _) => self.mode = Mode::Closed,
            (Char(letter), _) => self.press_letter(letter),
            _ => {}
        }
    }

    fn press_letter(&mut self, letter: char) {
        let small = letter.to_ascii_lowercase();
        if let Some(&(_, stride)) = STRIDE_KEYS.iter().find(|&&(key, _)| key == small) {
            self.make(if letter == small {
                Motion::Forward(stride)
            } else {
                Motion::Backward(stride)
            });
        } else if let Some(&(_, start)) = PROMPT_KEYS.iter().find(|&&(key, _)| key == letter) {
            (self.mode, self.typed) = (Mode::TypingCommand, start.to_owned());
        }
    }

    fn press_at_prompt(&mut self, key: Key) {
        let is_input = self.mode == Mode::TypingInput;
        match key {
            Key::Plain(KeyCode::Char(character)) => self.typed.push(character),
            Key::Plain(KeyCode::Tab) if is_input => self.typed.push('\t'),
            Key::Plain(KeyCode::Backspace) => drop(self.typed.pop()),
            Key::Control('u') => self.typed.clear(),
            Key::Plain(KeyCode::Enter) if is_input => {
                self.typed.push('\n');
                self.give_input();
            }
            Key::Control('d') if is_input => {
                self.give_input();
                self.session.debugger.end_input();
            }
            Key::Plain(KeyCode::Enter) => {
                self.mode = Mode::Stopped;
                match Command::parse(&std::mem::take(&mut self.typed)) {
                    Ok(command) => command.into_iter().for_each(|command| self.execute(command)),
                    Err(mistake) => self.answer = Some(Err(mistake)),
                }
            }
            Key::Plain(KeyCode::Esc) | Key::Control('c') => {
                self.typed.clear();
                self.interrupt();
            }
            _ => {}
        }
    }

    fn press_when_reading(&mut self, first: usize, key: Key) {
        match key {
            Key::Plain(code) if let Some(rows) = rows_moved_by(code) => {
                self.mode = Mode::Reading(first.saturating_add_signed(rows));
            }
            _ => (self.mode, self.answer) = (Mode::Stopped, None),
        }
    }

    fn make(&mut self, motion: Motion) {
        self.execute(Command::Move(motion, 1));
    }

    fn give_input(&mut self) {
        self.session.debugger.give_input(std::mem::take(&mut self.typed).as_bytes());
        self.mode = Mode::Running;
    }

    fn toggle_breakpoint(&mut self) {
        let line = self.listing.source_cursor;
        match self.session.execute(Command::Delete(Site::Line(line))) {
            Ok(_) => self.answer = None,
            Err(_) => self.execute(Command::Break(Site::Line(line), None)),
        }
    }

    fn move_focus(&mut self, by: isize) {
        let state = (0..self.panes.count()).map(Focus::State);
        let order: Vec<_> =
            [Focus::Source, Focus::Bytecode, Focus::Output].into_iter().chain(state).collect();
        let at = order.iter().position(|&focus| focus == self.focus).unwrap_or(0);
        self.focus = order[(at + order.len()).saturating_add_signed(by) % order.len()];
        self.answer = None;
        if self.focus == Focus::Output {
            self.output_cursor = self.debugger().output().len().saturating_sub(1);
            self.move_in_output(0, 0);
        }
    }

    fn scroll(&mut self, rows: isize) {
        match self.focus {
            Focus::Source => self.listing.move_in_source(rows),
            Focus::Bytecode => self.listing.move_in_bytecode(rows),
            Focus::Output => self.move_in_output(rows, 0),
            Focus::State(pane) => self.panes.scroll(pane, rows),
        }
    }

    fn move_in_output(&mut self, rows: isize, characters: isize) {
        let output = self.debugger().furthest_output();
        let page = output::Page::around(output, self.output_cursor, self.output_width);
        self.output_cursor = page.moved(self.output_cursor, rows, characters);
        self.answer = self.session.writer_of(self.output_cursor).map(Ok);
    }
}

fn rows_moved_by(code: KeyCode) -> Option<isize> {
    match code {
        KeyCode::Up | KeyCode::Char('k') => Some(-1),
        KeyCode::Down | KeyCode::Char('j') => Some(1),
        KeyCode::PageUp => Some(-PAGE),
        KeyCode::PageDown => Some(PAGE),
        _ => None,
    }
}

/// The keys to show at the foot of the screen, each with its effect, the most needed first.
pub(super) fn hints(mode: Mode, focus: Focus) -> &'static [(&'static str, &'static str)] {
    match (mode, focus) {
        (Mode::Running, _) => &[("Esc", "interrupt"), ("q", "leave")],
        (Mode::TypingCommand, _) => &[("Enter", "do it"), ("Esc", "cancel")],
        (Mode::TypingInput, _) => {
            &[("Enter", "give this line"), ("Ctrl-D", "end the input"), ("Esc", "not now")]
        }
        (Mode::Reading(_), _) => &[("↑↓", "scroll"), ("Esc", "back to the panes")],
        (_, Focus::Output) => &[
            ("←↑↓→", "choose a character"),
            ("Enter", "go to the step that wrote it"),
            ("y", "why"),
            ("Tab", "next pane"),
            ("?", "help"),
            ("Esc", "leave"),
        ],
        _ => &[
            ("Enter", "instruction"),
            ("s", "line"),
            ("n", "over"),
            ("o", "out"),
            ("c", "continue"),
            ("← S N O C", "backwards"),
            ("↑↓", "move"),
            ("b", "break"),
            ("w", "watch"),
            ("p", "print"),
            ("y", "why"),
            ("g", "goto"),
            ("Tab", "pane"),
            ("?", "help"),
            ("Esc", "leave"),
        ],
    }
}
