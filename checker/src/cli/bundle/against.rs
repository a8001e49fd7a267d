//! `--against`: the problems of a bundle are those of a folder outside it, as they are now.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use trigsat_check::Options;

use super::manifest::Row;
use super::sha256;
use crate::cli::folder;
use crate::cli::outcome::{self, Failure, require};

pub struct Sources {
    /// The folder that the rows' names start from.
    root: PathBuf,
    /// The problems under the folder that the user gave, by name.
    problems: BTreeMap<String, PathBuf>,
}

impl Sources {
    /// `trigsat batch proofs` names a row `proofs/a.p`, so the names may start above the folder.
    pub fn find(folder: &Path, rows: &[Row]) -> Result<Sources, Failure> {
        let folder = std::path::absolute(folder).map_err(|error| (2, format!("cannot find {folder:?}: {error}")))?;
        let problems: Vec<PathBuf> = folder::walk(&folder)?.into_iter().filter(|path| !path.is_dir()).collect();
        let named_from = |root: &Path| {
            let named = problems.iter().map(|path| (name(path.strip_prefix(root).unwrap_or(path)), path.clone()));
            Sources { root: root.into(), problems: named.collect() }
        };
        let matches = |sources: &Sources| rows.iter().filter(|row| sources.problems.contains_key(&row.name)).count();
        let nearest_best = folder.ancestors().map(named_from).min_by_key(|sources| std::cmp::Reverse(matches(sources)));
        Ok(nearest_best.unwrap_or_else(|| named_from(&folder)))
    }

    /// Each part of a name is the entry of just that name, or else the one that is written so.
    fn path(&self, written: &str) -> PathBuf {
        written.split('/').fold(self.root.clone(), |folder, part| {
            let entries = (!folder.join(part).exists()).then(|| folder.read_dir().ok()).flatten();
            let meant = entries.into_iter().flatten().flatten().find(|entry| name(entry.file_name().as_ref()) == part);
            meant.map_or(folder.join(part), |entry| entry.path())
        })
    }

    /// The row's files must have been verified, so that their paths are plain.
    pub fn compare(&self, row: &Row) -> Result<(), Failure> {
        let copies = || row.files.iter().filter_map(|(path, digest)| Some((path.strip_prefix("problems/")?, digest)));
        let has_copy = copies().any(|(name, _)| name == row.name);
        require(has_copy, (1, format!("the bundle has no copy of {:?}", row.name)))?;
        for (path, digest) in copies().map(|(name, digest)| (self.path(name), digest)) {
            let is_same = path.is_file() && sha256(&outcome::read(&path, outcome::MAX_BYTES)?) == *digest;
            require(is_same, (1, format!("{path:?} has changed since the bundle was made, or is gone")))?;
        }
        Ok(())
    }

    /// Outside the bundle an include may lead to another file, under `$TPTP` or newly beside the problem.
    pub fn check(&self, row: &Row, certificate: &Path, options: &Options) -> Result<(), Failure> {
        let inputs = row.files.iter().filter(|(path, _)| path.starts_with("problems/") || path.starts_with("library/"));
        if inputs.count() > 1 {
            outcome::check_files(&self.path(&row.name), certificate, options)?;
        }
        Ok(())
    }

    /// Each problem needs a row of its own. To be among the files of another row would say nothing about it.
    pub fn require_no_others(&self, rows: &[Row]) -> Result<(), Failure> {
        let other = self.problems.iter().find(|(name, _)| rows.binary_search_by(|row| row.name.cmp(name)).is_err());
        other.map_or(Ok(()), |(_, path)| Err((1, format!("{path:?} is not in the bundle"))))
    }
}

/// A path as a row names it. A byte that is not UTF-8 is written as `%E9`.
fn name(path: &Path) -> String {
    let mut name = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        name += &chunk.valid().replace(std::path::MAIN_SEPARATOR, "/");
        name.extend(chunk.invalid().iter().map(|byte| format!("%{byte:02X}")));
    }
    name
}
