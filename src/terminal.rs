//! The real terminal, which a debugger's [`Screen`] has until the user leaves.
//!
//! The terminal is put back as it was after an error, a panic or a signal too.

use std::io;
use std::time::{Duration, Instant};

use enkel_debugger::Screen;
use ratatui::DefaultTerminal;
use ratatui::crossterm::cursor::Show;
use ratatui::crossterm::event::{self, Event};
use ratatui::crossterm::execute;

/// How long a motion runs before the screen is drawn and the keys are looked at again.
const TURN: Duration = Duration::from_millis(100);

pub(crate) fn show(mut screen: Screen) -> io::Result<()> {
    #[cfg(unix)]
    restore_on_signal()?;
    let result = ratatui::try_init().and_then(|mut terminal| attend(&mut screen, &mut terminal));
    restore();
    result
}

fn attend(screen: &mut Screen, terminal: &mut DefaultTerminal) -> io::Result<()> {
    while !screen.is_closed() {
        let start = Instant::now();
        while screen.work() && start.elapsed() < TURN {}
        let is_running = screen.work();
        let has_event = event::poll(Duration::ZERO)?;
        // Keys that were pasted or held down need not each be drawn.
        if is_running || !has_event {
            terminal.draw(|frame| screen.draw(frame))?;
        }
        if (has_event || !is_running)
            && let Event::Key(key) = event::read()?
        {
            screen.press(key);
        }
    }
    Ok(())
}

/// If this fails, the terminal is gone.
fn restore() {
    let _ = ratatui::try_restore();
    let _ = execute!(io::stdout(), Show);
}

#[cfg(unix)]
fn restore_on_signal() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        for signal in &mut signals {
            // Nothing may be drawn after this.
            let _stdout = io::stdout().lock();
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
