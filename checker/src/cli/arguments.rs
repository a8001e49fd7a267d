//! The command line. It uses no parsing crate, since every dependency of the checker is trusted.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use trigsat_check::{Language, Options};

use super::demands::Demands;
use super::outcome::require;

const VERSION: &str = concat!("trigsat-check ", env!("CARGO_PKG_VERSION"), "\n");

#[derive(Default)]
pub struct Arguments {
    /// The help or the version, to print in place of any check.
    pub text: Option<&'static str>,
    /// Problems and their certificates, in turn.
    pub files: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
    pub bundle: Option<PathBuf>,
    /// The folder of the problems that the bundle was made from.
    pub against: Option<PathBuf>,
    pub demands: Demands,
    pub json: bool,
    pub junit: Option<PathBuf>,
    pub options: Options,
}

pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Arguments, String> {
    let mut arguments = Arguments::default();
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        match &*text {
            "-h" | "--help" => return Ok(Arguments { text: Some(include_str!("help.txt")), ..arguments }),
            "-V" | "--version" => return Ok(Arguments { text: Some(VERSION), ..arguments }),
            "--allow-unknown" => arguments.demands.allow_unknown = true,
            "--strict" => arguments.demands.strict = true,
            "--json" => arguments.json = true,
            "--" => arguments.files.extend(words.by_ref().map(PathBuf::from)),
            path if path == "-" || !path.starts_with('-') => arguments.files.push(word.into()),
            option => match option.split_once('=') {
                Some((option, value)) => arguments.set(option, value.into())?,
                None => arguments.set(option, words.next().unwrap_or_default())?,
            },
        }
    }
    let Arguments { files, folders, bundle, against, options, .. } = &mut arguments;
    require(bundle.is_none() || files.is_empty() && options.language.is_none(), "--bundle takes no files or --format")?;
    require(bundle.is_some() || against.is_none(), "--against needs --bundle")?;
    // A folder stands in the place of a pair, so one in the place of a certificate is left to fail as a file.
    let has_work = bundle.is_some() || !files.is_empty();
    for path in std::mem::take(files) {
        let is_folder = files.len() % 2 == 0 && path.as_os_str() != "-" && path.is_dir();
        if is_folder { folders.push(path) } else { files.push(path) }
    }
    require(has_work && files.len() % 2 == 0, "give each problem followed by its certificate, or a folder")?;
    let piped = files.iter().filter(|path| path.as_os_str() == "-").count();
    require(piped <= 1, "only one file can come from standard input")?;
    Ok(arguments)
}

impl Arguments {
    fn set(&mut self, option: &str, value: OsString) -> Result<(), String> {
        let text = &*value.to_string_lossy();
        let needs = |what: &str| format!("{option} needs {what}, not {text:?}");
        let is_expectation = text == "status" || text.split(',').all(|word| word == "sat" || word == "unsat");
        // A second expectation must not silently replace the first.
        require(option != "--expect" || self.demands.expect.is_none(), "--expect holds for all pairs; give it once")?;
        match option {
            "--expect" if is_expectation => self.demands.expect = Some(text.into()),
            "--expect" => return Err(needs("sat or unsat for each query, joined by commas, or status")),
            "--bundle" if text.is_empty() || self.bundle.is_some() => return Err(needs("one folder")),
            "--bundle" => self.bundle = Some(value.into()),
            "--against" if text.is_empty() || self.against.is_some() => return Err(needs("one folder")),
            "--against" => self.against = Some(value.into()),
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
