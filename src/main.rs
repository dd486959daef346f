//! Arguments in, exit code out.

fn main() -> std::process::ExitCode {
    borel::run_command_line()
}
