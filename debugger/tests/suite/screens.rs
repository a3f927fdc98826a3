//! Keys, and what the screen shows after them.

use enkel_debugger::Screen;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::{Color, Modifier};

use crate::support::{SQUARES, debugger};

const STANDARD: (u16, u16) = (80, 24);
const ENDLESS: &str = "var n;\nwhile 1 = 1 do\n  n is n + 1.";
const ECHO: &str = "begin\n  call readint[];\n  print rval;\n  call readint[];\n  print rval\nend.";

fn key(character: char) -> KeyEvent {
    KeyEvent::from(match character {
        '\n' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '⎋' => KeyCode::Esc,
        '←' => KeyCode::Left,
        '→' => KeyCode::Right,
        '↑' => KeyCode::Up,
        '↓' => KeyCode::Down,
        '⇥' => KeyCode::End,
        '␄' => return KeyEvent::new(KeyCode::Char('d'), KeyModifiers::CONTROL),
        _ => KeyCode::Char(character),
    })
}

fn draw(screen: &mut Screen, (width, height): (u16, u16)) -> TestBackend {
    let mut terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
    terminal.draw(|frame| screen.draw(frame)).unwrap();
    terminal.backend().clone()
}

/// Each key gets the time for a short run.
fn press(screen: &mut Screen, character: char, size: (u16, u16)) -> TestBackend {
    screen.press(key(character));
    (0..30).take_while(|_| screen.work()).for_each(drop);
    draw(screen, size)
}

fn after(name: &str, text: &str, keys: &str, size: (u16, u16)) -> TestBackend {
    let mut debugger = debugger(name, text);
    let mut screen = Screen::new(&mut debugger, name, true);
    let first = draw(&mut screen, size);
    keys.chars().fold(first, |_, character| press(&mut screen, character, size))
}

fn cells_with(buffer: &Buffer, wanted: impl Fn(Color, Modifier) -> bool) -> String {
    let cells = buffer.content.iter().filter(|cell| wanted(cell.fg, cell.modifier));
    cells.map(|cell| cell.symbol().trim()).collect()
}

#[test]
fn at_the_start() {
    insta::assert_snapshot!(after("a.e0", SQUARES, "", STANDARD));
}

#[test]
fn at_a_breakpoint_in_a_recursion() {
    insta::assert_snapshot!(after("a.e0", SQUARES, "↑↑↑↑bcc\n", STANDARD));
}

#[test]
fn on_a_wide_terminal_after_running_back_to_a_watchpoint() {
    insta::assert_snapshot!(after("a.e0", SQUARES, "⇥wsquares\nC", (130, 30)));
}

#[test]
fn in_the_output() {
    insta::assert_snapshot!(after("a.e0", SQUARES, "⇥\t\t←←←", STANDARD));
    assert!(after("a.e0", SQUARES, "⇥\t\t←←←\n", STANDARD).to_string().contains("line 16"));
}

#[test]
fn at_a_read() {
    insta::assert_snapshot!(after("a.e0", ECHO, "c12\n34", STANDARD));
}

#[test]
fn input_is_not_asked_for_twice() {
    let screen = after("a.e0", ECHO, "c12\n34␄Cc", STANDARD).to_string();
    assert!(screen.contains("│34 ") && screen.contains("has finished"), "{screen}");
}

#[test]
fn at_a_fault() {
    insta::assert_snapshot!(after("a.e0", "var zero;\nprint 7 / zero.", "c", STANDARD));
}

#[test]
fn with_help() {
    insta::assert_snapshot!(after("a.e0", SQUARES, "?", (80, 40)));
}

#[test]
fn on_each_guest_machine() {
    let guests = [
        ("a.vm", include_str!("programs/busy.vm"), "chello\n⎋"),
        ("a.avm", "push int8(7)\npush float(0.5)\nmul\nexit\n", "\n\n"),
        ("a.lsc", "jjMaFbKcA", "\n\n\n\n\n\n\n"),
        ("a.wvm", include_str!("programs/busy.wvm"), "\n\n\n"),
    ];
    let screens = guests.map(|(name, text, keys)| after(name, text, keys, STANDARD).to_string());
    insta::assert_snapshot!(screens.join("\n"));
}

#[test]
fn control_characters_are_shown_and_not_obeyed() {
    let text =
        "begin // \u{202e}\t\u{1b}[2J\nemit 27; emit \"[31m\"; emit 9; emit 13; emit 255 end.";
    insta::assert_snapshot!(after("\u{1b}[H.e0", text, "c", STANDARD));
}

#[test]
fn escape_interrupts_an_endless_loop_and_then_leaves() {
    let mut debugger = debugger("a.e0", ENDLESS);
    let mut screen = Screen::new(&mut debugger, "a.e0", true);
    assert!(press(&mut screen, 'c', STANDARD).to_string().contains("Esc interrupt"));
    assert!(press(&mut screen, '⎋', STANDARD).to_string().contains("Interrupted."));
    assert!(!screen.work() && !screen.is_closed());
    screen.press(key('⎋'));
    assert!(screen.is_closed());
}

#[test]
fn the_next_instruction_is_underlined_and_a_change_is_highlighted() {
    let screen = after("a.e0", "var a, b;\nbegin\nb is 5;\nprint b\nend.", "s", STANDARD);
    assert_eq!(
        cells_with(screen.buffer(), |_, style| style.contains(Modifier::UNDERLINED)),
        "printb"
    );
    assert_eq!(cells_with(screen.buffer(), |colour, _| colour == Color::Yellow), "b5*");
}

#[test]
fn any_keys_at_any_size_leave_only_printable_cells() {
    let keys: Vec<char> = "\n\n\t\t←→↑↓⇥␄sSnNoOcCbgpw?:1é⎋".chars().collect();
    let mut chance = fastrand::Rng::with_seed(1);
    let programs = [("a.e0", SQUARES), ("a.e0", ECHO), ("a.vm", ""), ("a.lsc", "jP\u{1b}\rjjMI語")];
    for (name, text) in programs {
        let mut debugger = debugger(name, text);
        for _ in 0..4 {
            let mut screen = Screen::new(&mut debugger, name, false);
            for _ in 0..60 {
                let size = (chance.u16(0..140), chance.u16(0..32));
                let shown = press(&mut screen, keys[chance.usize(..keys.len())], size);
                assert!(!cells_with(shown.buffer(), |_, _| true).contains(char::is_control));
                assert_eq!(cells_with(shown.buffer(), |colour, _| colour != Color::Reset), "");
            }
        }
    }
}
