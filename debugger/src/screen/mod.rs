//! The debugger's terminal front end.
//!
//! Nothing here touches a real terminal: the caller reads the keys and owns the frame.

mod code;
mod draw;
mod keys;
mod output;
mod panes;

use enkel_source::Diagnostic;

use crate::session::command::Command;
use crate::session::{Reply, Session};
use crate::{Debugger, Status};
use code::Listing;
use panes::Panes;

/// A debugger's panes, cursors and prompt.
///
/// The caller's loop is: [`draw`](Screen::draw), [`press`](Screen::press) any key that has come,
/// and [`work`](Screen::work) while there is any, until the user [has left](Screen::is_closed).
pub struct Screen<'a> {
    session: Session<'a>,
    title: String,
    has_colours: bool,
    listing: Listing,
    panes: Panes,
    focus: Focus,
    mode: Mode,
    /// What has been typed at a prompt.
    typed: String,
    /// The answer to the latest command. Without one, the reason for stopping is shown.
    answer: Option<Result<String, Box<Diagnostic>>>,
    /// The offset in the output that its cursor is on.
    output_cursor: usize,
    /// The columns of the output pane, as last drawn.
    output_width: usize,
}

/// The pane that the arrow keys work in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Focus {
    Source,
    Bytecode,
    Output,
    /// One of the machine's own.
    State(usize),
}

/// What the keys mean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Stopped,
    Running,
    TypingCommand,
    TypingInput,
    /// A long text covers the panes, from this line on.
    Reading(usize),
    Closed,
}

/// A longer answer gets the whole screen.
const MOST_ANSWER_LINES: usize = 6;

impl<'a> Screen<'a> {
    /// A screen for `debugger`, under the heading `title`. Without colours it loses no meaning.
    pub fn new(debugger: &'a mut Debugger, title: &str, has_colours: bool) -> Screen<'a> {
        Screen {
            title: title.to_owned(),
            has_colours,
            listing: Listing::of(debugger),
            panes: Panes::of(debugger),
            session: Session::new(debugger),
            focus: Focus::Source,
            mode: Mode::Stopped,
            typed: String::new(),
            answer: None,
            output_cursor: 0,
            output_width: 1,
        }
    }

    /// Does a short slice of the motion that is under way, if any. Says whether there is more.
    pub fn work(&mut self) -> bool {
        if self.mode == Mode::Running && !self.session.work() {
            self.stop();
        }
        self.mode == Mode::Running
    }

    /// Whether the user has left.
    pub fn is_closed(&self) -> bool {
        self.mode == Mode::Closed
    }

    fn debugger(&self) -> &Debugger {
        self.session.debugger
    }

    fn execute(&mut self, command: Command) {
        if let Command::Move(..) = command {
            self.panes.remember(self.session.debugger);
        }
        match self.session.execute(command) {
            Ok(Reply::Text(text)) => self.show(text),
            Ok(Reply::Moving) => (self.mode, self.answer) = (Mode::Running, None),
            Ok(Reply::Quit) => self.mode = Mode::Closed,
            Err(mistake) => self.answer = Some(Err(mistake)),
        }
    }

    fn show(&mut self, answer: String) {
        if answer.lines().count() > MOST_ANSWER_LINES {
            self.mode = Mode::Reading(0);
        }
        self.answer = Some(Ok(answer));
    }

    /// Brings every pane back to where the run now stands.
    fn stop(&mut self) {
        let needs_input = *self.debugger().status() == Status::NeedsInput;
        self.mode = if needs_input { Mode::TypingInput } else { Mode::Stopped };
        self.listing.follow(self.session.debugger);
        self.panes.follow();
    }

    fn interrupt(&mut self) {
        self.session.debugger.interrupt();
        self.stop();
    }
}
