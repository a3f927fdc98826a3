//! Small programs for each guest machine, and what their author sees.

mod abstractvm;
mod encodings;
mod ewvm;
mod lscvm;
mod panes;
mod properties;
mod web_page;
mod wheel;

use enkel_machines::{Guest, Loaded};
use enkel_source::{Format, render};
use enkel_vm::{Console, Limits, Machine, Outcome, run};

/// No test needs more steps, so a wrong jump cannot hang one.
const MOST_STEPS: u64 = 5_000_000;

/// Loads `program` from a file with this extension, into a machine of 1 MiB.
fn load(extension: &str, program: impl AsRef<[u8]>) -> Loaded {
    let name = format!("test.{extension}");
    let mut limits = Limits::default();
    limits.memory_bytes = 1 << 20;
    (Guest::for_file(&name).unwrap().load)(&name, program.as_ref(), limits)
}

/// The output of a whole run, and then its diagnostics.
fn transcript(loaded: Loaded, input: &[u8], format: Format) -> String {
    let mut machine = match loaded {
        Ok(machine) => machine,
        Err(refusal) => return render(&refusal, format, false),
    };
    let (mut output, mut reports) = (Vec::new(), Vec::new());
    let mut console = Console::new(input, &mut output).on_warning(|warning| reports.push(warning));
    let outcome = run(machine.as_mut(), &mut console, Some(MOST_STEPS));
    drop(console);
    match outcome {
        Outcome::Finished => {}
        Outcome::Fault(report) | Outcome::OutOfSteps(report) => reports.push(*report),
        Outcome::Io(error) => panic!("{error}"),
    }
    String::from_utf8(output).unwrap() + &render(&reports, format, false)
}

/// What a program with no input prints, and then a line for each diagnostic.
fn seen(extension: &str, program: impl AsRef<[u8]>) -> String {
    transcript(load(extension, program), b"", Format::Short)
}

/// Checks what each program prints.
#[track_caller]
fn check(extension: &str, cases: &[(impl AsRef<str>, &str)]) {
    for (program, expected) in cases {
        assert_eq!(seen(extension, program.as_ref()), *expected, "{}", program.as_ref());
    }
}

/// The full reports on each program, for a snapshot.
fn reports(extension: &str, programs: &[impl AsRef<[u8]>]) -> String {
    let report = |program| transcript(load(extension, program), b"", Format::Plain);
    programs.iter().map(report).collect::<Vec<_>>().join("\n")
}

/// Every pane as text, in at most `most` rows.
fn state(machine: &dyn Machine, most: usize) -> String {
    let mut text = String::new();
    for pane in machine.panes(most) {
        text += &format!("{}\n", pane.title);
        for row in pane.rows {
            let group = row.group.map(|group| format!("  ({group})")).unwrap_or_default();
            text += &format!("  {} = {}{group}\n", row.name, row.value);
        }
        if pane.omitted > 0 {
            text += &format!("  and {} more\n", pane.omitted);
        }
    }
    text
}
