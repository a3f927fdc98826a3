//! The `enkelc` command.

fn main() -> std::process::ExitCode {
    enkel::enkelc()
}
