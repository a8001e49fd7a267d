//! The command line. It uses no parsing crate, since every dependency of the checker is trusted.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use trigsat_check::{Language, Options};

const VERSION: &str = concat!("trigsat-check ", env!("CARGO_PKG_VERSION"), "\n");

pub enum Request {
    Print(&'static str),
    Check(Arguments),
}

#[derive(Default)]
pub struct Arguments {
    /// Problems and their certificates, in turn.
    pub files: Vec<PathBuf>,
    pub bundle: Option<PathBuf>,
    /// The answers, joined by commas.
    pub expect: Option<String>,
    pub allow_unknown: bool,
    pub json: bool,
    pub junit: Option<PathBuf>,
    pub options: Options,
}

pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let mut arguments = Arguments::default();
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        match &*text {
            "-h" | "--help" => return Ok(Request::Print(include_str!("help.txt"))),
            "-V" | "--version" => return Ok(Request::Print(VERSION)),
            "--allow-unknown" => arguments.allow_unknown = true,
            "--json" => arguments.json = true,
            "--" => arguments.files.extend(words.by_ref().map(PathBuf::from)),
            path if path == "-" || !path.starts_with('-') => arguments.files.push(word.into()),
            option => match option.split_once('=') {
                Some((option, value)) => arguments.set(option, value.into())?,
                None => arguments.set(option, words.next().unwrap_or_default())?,
            },
        }
    }
    let is_for_pairs =
        !arguments.files.is_empty() || arguments.expect.is_some() || arguments.options.language.is_some();
    if arguments.bundle.is_some() && is_for_pairs {
        return Err("--bundle takes no files, --expect or --format".into());
    }
    if arguments.files.is_empty() && arguments.bundle.is_none() || arguments.files.len() % 2 == 1 {
        return Err("give each problem followed by its certificate".into());
    }
    if arguments.files.iter().filter(|path| path.as_os_str() == "-").count() > 1 {
        return Err("only one file can come from standard input".into());
    }
    Ok(Request::Check(arguments))
}

impl Arguments {
    fn set(&mut self, option: &str, value: OsString) -> Result<(), String> {
        let text = &*value.to_string_lossy();
        let needs = |what: &str| format!("{option} needs {what}, not {text:?}");
        match option {
            // A second expectation must not silently replace the first.
            "--expect" if self.expect.is_some() => return Err("--expect holds for all pairs; give it once".into()),
            "--expect" if text.split(',').all(|word| word == "sat" || word == "unsat") => {
                self.expect = Some(text.into())
            }
            "--expect" => return Err(needs("sat or unsat for each query, joined by commas")),
            "--bundle" if text.is_empty() || self.bundle.is_some() => return Err(needs("one folder")),
            "--bundle" => self.bundle = Some(value.into()),
            "--junit" if text.is_empty() || text.starts_with('-') => return Err(needs("a file name")),
            "--junit" => self.junit = Some(value.into()),
            "--timeout" => {
                let timeout = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                self.options.timeout = Some(timeout.ok_or_else(|| needs("a number of seconds"))?);
            }
            "--memory" => self.options.memory_mib = text.parse().map_err(|_| needs("a whole number of MiB"))?,
            "--format" if text == "tptp" => self.options.language = Some(Language::Tptp),
            "--format" if text == "smt2" => self.options.language = Some(Language::SmtLib),
            "--format" => return Err(needs("tptp or smt2")),
            _ => return Err(format!("unknown option {option:?}")),
        }
        Ok(())
    }
}
