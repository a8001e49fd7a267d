//! Writes files whole or not at all: under a temporary name, which Ctrl-C removes, and then by renaming.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::read::Diagnostic;

/// The temporary files that exist now.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Refuses a destination that is bound to fail or would replace an input, before any time is spent on a search.
pub(super) fn check_destination(path: &Path, inputs: &[&Path]) -> Result<(), Diagnostic> {
    let is_input = |target: PathBuf| inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target));
    let flaw = match () {
        () if path == Path::new("-") => "name a file, such as /dev/stdout",
        () if path.is_dir() => "it is a folder",
        () if !folder(path).is_dir() => "its folder does not exist",
        () if path.is_file() && path.canonicalize().is_ok_and(is_input) => "it is an input of this command",
        () => return Ok(()),
    };
    Err(unwritable(path, flaw))
}

pub(super) fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Diagnostic> {
    let write = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let written = if path.exists() && !path.is_file() || path.starts_with("/dev/fd") || path == Path::new("/dev/stdout")
    {
        // A device or a pipe must not be replaced.
        File::options().append(true).open(path).and_then(|file| write(&file))
    } else {
        replace(&path.canonicalize().unwrap_or(path.into()), write)
    };
    written.map_err(|error| unwritable(path, &error.kind().to_string()))
}

fn replace(path: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let temporary = create(folder(path))?;
    let name = temporary.path().to_path_buf();
    let written = write(temporary.as_file());
    let mut unfinished = unfinished();
    unfinished.retain(|other| *other != name);
    match written {
        Ok(()) => temporary.persist(path).map(drop).map_err(|failure| failure.error),
        Err(error) => temporary.close().and(Err(error)),
    }
}

fn create(folder: &Path) -> io::Result<NamedTempFile> {
    #[cfg(unix)]
    watch_signals();
    let mut unfinished = unfinished();
    // Made as any other file is, so that it gets the usual permissions.
    let temporary = tempfile::Builder::new().prefix(".trigsat").make_in(folder, |path| File::create_new(path))?;
    unfinished.push(temporary.path().into());
    Ok(temporary)
}

/// Removes the unfinished files, and lets no other be made or renamed before `end` has ended the process.
pub(super) fn abandon(end: impl FnOnce()) {
    let unfinished = unfinished();
    unfinished.iter().for_each(|path| _ = fs::remove_file(path));
    end();
}

/// Until the first file is written, signals keep their usual effect and cost nothing.
#[cfg(unix)]
fn watch_signals() {
    use signal_hook::consts::{SIGINT, SIGTERM};

    static WATCHING: std::sync::Once = std::sync::Once::new();
    WATCHING.call_once(|| {
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
        std::thread::spawn(move || {
            signals
                .forever()
                .for_each(|signal| abandon(|| _ = signal_hook::low_level::emulate_default_handler(signal)));
        });
    });
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn unwritable(path: &Path, cause: &str) -> Diagnostic {
    Diagnostic::new(&path.display().to_string(), format!("cannot write the file: {cause}"))
}
