//! The `enkel` command.

fn main() -> std::process::ExitCode {
    enkel::enkel()
}
