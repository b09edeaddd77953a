//! The `monodrome` program.

fn main() -> std::process::ExitCode {
    monodrome::cli::main()
}
