//! Batch mode: commands, one a line, with their answers and the program's output as plain text.

use std::io::{self, BufRead, Read, Write};

use enkel_source::Diagnostic;

use crate::session::command::Command;
use crate::session::{Reply, Session, words};
use crate::{Debugger, Status};

/// No command is longer, so there is no need to keep more of a line.
const LONGEST_COMMAND: u64 = 4096;

/// Carries out `commands` up to their end or to `quit`. Gives the number of those that failed.
///
/// The program gets no input but what `debugger` has been given. Whatever a motion makes it write
/// goes to `output`, among the answers. `report` gets the mistakes in the commands, and the
/// program's faults and warnings.
///
/// # Errors
///
/// `commands` cannot be read, or `output` cannot be written.
pub fn run_batch(
    debugger: &mut Debugger,
    mut commands: impl BufRead,
    mut output: impl Write,
    mut report: impl FnMut(Diagnostic),
) -> io::Result<usize> {
    debugger.end_input();
    let mut session = Session::new(debugger);
    let mut failures = 0;
    for number in 1_u64.. {
        let Some(line) = read_line(&mut commands)? else { break };
        let Some(command) = Command::parse(&line).transpose() else { continue };
        let written = session.debugger.output().len();
        match command.and_then(|command| session.execute(command)) {
            Ok(Reply::Text(answer)) => writeln!(output, "{answer}")?,
            Ok(Reply::Moving) => travel(&mut session, written, &mut output, &mut report)?,
            Ok(Reply::Quit) => break,
            Err(mistake) => {
                failures += 1;
                report(mistake.with_note(format!("this is line {number} of the commands")));
            }
        }
        // Whoever sends the commands may be waiting for this answer.
        output.flush()?;
    }
    Ok(failures)
}

fn read_line(commands: &mut impl BufRead) -> io::Result<Option<String>> {
    let mut line = Vec::new();
    commands.by_ref().take(LONGEST_COMMAND).read_until(b'\n', &mut line)?;
    if line.len() as u64 == LONGEST_COMMAND && !line.ends_with(b"\n") {
        commands.skip_until(b'\n')?;
    }
    let text = || String::from_utf8_lossy(&line).trim_start_matches('\u{feff}').to_owned();
    Ok((!line.is_empty()).then(text))
}

/// Carries out the motion that began after `written` bytes of output, and says where it ends.
fn travel(
    session: &mut Session,
    written: usize,
    output: &mut impl Write,
    report: &mut impl FnMut(Diagnostic),
) -> io::Result<()> {
    let known_warnings = session.debugger.warnings().len();
    let (mut shown, mut is_moving) = (written, true);
    while is_moving {
        is_moving = session.work();
        let new = session.debugger.output().get(shown..).unwrap_or_default();
        output.write_all(new)?;
        shown += new.len();
    }
    let debugger = &*session.debugger;
    if shown > written && !debugger.output().ends_with(b"\n") {
        writeln!(output)?;
    }
    if let Some(reason) = session.reason() {
        writeln!(output, "{reason}")?;
    }
    writeln!(output, "{}", words::position(debugger))?;
    output.flush()?;
    debugger.warnings()[known_warnings..].iter().cloned().for_each(&mut *report);
    if let Status::Fault(fault) = debugger.status() {
        report(Diagnostic::clone(fault));
    }
    Ok(())
}
