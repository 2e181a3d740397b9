//! The `spanwright` command.

fn main() -> std::process::ExitCode {
    spanwright::cli::run(std::env::args_os()).into()
}
