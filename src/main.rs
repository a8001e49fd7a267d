//! The program `trigsat`. Its command line is part of the library, so that the stages can stay private.

fn main() -> std::process::ExitCode {
    trigsat::cli::main()
}
