//! The program `trigsat-check`. It exits with 0 only if everything that it was given is verified.

mod cli {
    pub mod arguments;
    pub mod bundle;
    pub mod demands;
    pub mod folder;
    pub mod outcome;
    pub mod output;
}

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use cli::arguments::{self, Arguments};
use cli::outcome::Outcome;
use cli::{bundle, folder, output};

const BAD_USAGE: u8 = 2;

fn main() -> ExitCode {
    let result = match arguments::parse(std::env::args_os().skip(1)) {
        Ok(Arguments { text: Some(text), .. }) => print(text).map(|()| 0),
        Ok(arguments) => run(&arguments),
        Err(reason) => Err(format!("{reason}\nUsage: trigsat-check [OPTIONS] FILE CERT [FILE CERT]...; see --help")),
    };
    result.inspect_err(|reason| complain("error", reason)).unwrap_or(BAD_USAGE).into()
}

/// Checks every pair, whatever becomes of the others, and returns the exit code.
fn run(arguments: &Arguments) -> Result<u8, String> {
    let (mut outcomes, mut printed) = (Vec::new(), Ok(()));
    let mut tell = |outcome: Outcome| {
        if !arguments.json {
            printed = print(&output::text(&outcome)).and(printed.clone());
            outcome.failure.iter().for_each(|(_, reason)| complain("error", reason));
            outcome.warning().iter().for_each(|warning| complain("warning", warning));
        }
        outcomes.push(outcome);
    };
    for [problem, certificate] in arguments.files.as_chunks().0 {
        tell(Outcome::of(problem, certificate, &arguments.options, &arguments.demands));
    }
    arguments.folders.iter().for_each(|folder| folder::verify(folder, arguments, &mut tell));
    arguments.bundle.iter().for_each(|folder| bundle::verify(folder, arguments, &mut tell));
    printed?;
    let exit_code = outcomes.iter().filter_map(|outcome| Some(outcome.failure.as_ref()?.0)).min().unwrap_or(0);
    if arguments.json {
        print(&output::json(&outcomes, exit_code))?;
    }
    if let Some(path) = &arguments.junit {
        std::fs::write(path, output::junit(&outcomes)).map_err(|error| format!("cannot write {path:?}: {error}"))?;
    }
    Ok(exit_code)
}

/// A closed pipe is no error and ends nothing, so the exit code still speaks for every pair.
fn print(text: &str) -> Result<(), String> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write the results: {error}")),
        _ => Ok(()),
    }
}

fn complain(label: &str, reason: &str) {
    _ = writeln!(std::io::stderr(), "{label}: {}", reason.replace(|c: char| c.is_control() && c != '\n', " "));
}
