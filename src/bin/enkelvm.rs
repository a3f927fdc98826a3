//! The `enkelvm` command.

fn main() -> std::process::ExitCode {
    enkel::enkelvm()
}
