//! The cost of one run of a command: its processor time and its peak memory.
//!
//! GNU `time` gives the memory, but counts time only in hundredths. Bash counts thousandths.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::Result;

/// A run is cut off after this much processor time.
const MOST_SECONDS: u32 = 10;
/// The status that it then has, from SIGKILL.
const KILLED: i32 = 128 + 9;

#[derive(Clone, Copy)]
pub struct Cost {
    /// In the program and in the kernel. Unlike the clock's, they leave out other processes' turns.
    pub seconds: f64,
    pub megabytes: f64,
    pub status: i32,
}

impl Cost {
    pub fn is_cut_off(&self) -> bool {
        self.status == KILLED
    }

    pub fn least(self, other: Cost) -> Cost {
        let (seconds, megabytes) =
            (self.seconds.min(other.seconds), self.megabytes.min(other.megabytes));
        Cost { seconds, megabytes, ..self }
    }
}

/// A silent command that runs `program` in `folder`, and leaves its cost there for [`wait_for`].
pub fn metered(program: &str, folder: &Path) -> Command {
    let script = format!(
        "ulimit -t {MOST_SECONDS}; TIMEFORMAT='%3U %3S'
        {{ time command time -f %M -o kibibytes \"$@\" 2> /dev/null; }} 2> seconds"
    );
    let mut command = Command::new("bash");
    command.args(["-c", &script, "bash", program]).current_dir(folder).env("LC_ALL", "C");
    command.stdin(Stdio::null()).stdout(Stdio::null());
    command
}

pub fn wait_for(mut child: Child, folder: &Path) -> Result<Cost> {
    let status = child.wait()?.code().ok_or("bash was killed")?;
    let seconds = fs::read_to_string(folder.join("seconds"))?;
    let seconds = seconds.split_whitespace().map(|part| Ok(part.parse::<f64>()?));
    // A remark on the status may come first.
    let kibibytes = fs::read_to_string(folder.join("kibibytes"))?;
    let kibibytes: f64 = kibibytes.lines().last().unwrap_or_default().parse()?;
    let seconds = seconds.sum::<Result<f64>>()?.max(0.001);
    Ok(Cost { seconds, megabytes: kibibytes * 1024.0 / 1e6, status })
}
