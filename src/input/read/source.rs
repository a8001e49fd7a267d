//! Files as people save them: gzip, UTF-16, Latin-1, a byte-order mark, any line ends.
//!
//! A regular file is decoded whole. A pipe is decoded as it arrives, so that each command can be answered in turn.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;

use super::{Diagnostic, ReadError};
use crate::logic::budget::Budget;

/// The most bytes that one problem may have, once unpacked.
pub(crate) const MAX_BYTES: usize = 1 << 30;
const CHUNK: usize = 1 << 20;
const PIPE_CHUNK: usize = 1 << 16;
const GZIP: &[u8] = b"\x1f\x8b";
const MARK: char = '\u{feff}';

/// An input language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// TPTP: cnf, fof and monomorphic tff.
    Tptp,
    /// SMT-LIB 2.6.
    Smt2,
}

impl Format {
    pub(crate) fn by_extension(file: &str) -> Option<Format> {
        Format::split_name(file).map(|(_, format)| format)
    }

    /// A file's name without its extension, and the language which that stands for, if it stands for one.
    pub(crate) fn split_name(file: &str) -> Option<(&str, Format)> {
        let (stem, extension) = match file.rsplit_once('.')? {
            (packed, "gz" | "GZ") => packed.rsplit_once('.')?,
            split => split,
        };
        match &*extension.to_ascii_lowercase() {
            "p" | "ax" | "tptp" => Some((stem, Format::Tptp)),
            "smt2" | "smt" => Some((stem, Format::Smt2)),
            _ => None,
        }
    }
}

/// The text of one file, with LF for each line end.
pub(crate) struct Source {
    /// For messages.
    pub name: String,
    pub path: Option<PathBuf>,
    text: String,
    /// The bytes that were read, unless they are the text itself.
    raw: Option<Vec<u8>>,
    pipe: Option<Pipe>,
    line_ends: LineEnds,
}

/// The kinds of line end that were read.
#[derive(Default)]
struct LineEnds {
    lf: bool,
    crlf: bool,
    cr: bool,
    /// Whether the last character was a CR, whose kind the next one tells.
    after_cr: bool,
}

struct Pipe {
    /// Gone once the input has ended.
    reader: Option<Box<dyn Read + Send>>,
    /// How many raw bytes the text stands for.
    decoded: usize,
    latin1: bool,
}

impl Source {
    /// Reads a regular file whole, and starts on any other. `-` is standard input.
    pub(crate) fn open(path: &Path, budget: &mut Budget) -> Result<Source, ReadError> {
        if path == Path::new("-") {
            return Ok(Source::pipe("stdin", Box::new(io::stdin())));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| unreadable(&name, &error))?;
        let metadata = file.metadata().map_err(|error| unreadable(&name, &error))?;
        let source = match metadata.len() as usize {
            _ if metadata.is_dir() => return Err(Diagnostic::new(&name, "this is a folder, not a file").into()),
            _ if !metadata.is_file() => Source::pipe(&name, Box::new(file)),
            size if size > MAX_BYTES => return Err(too_large(&name).into()),
            size => Source::decode(&name, read_all(&name, file, Vec::with_capacity(size + 1), budget)?, budget)?,
        };
        Ok(Source { path: Some(path.into()), ..source })
    }

    /// A source with no text yet; see [`Source::fill`].
    pub(crate) fn pipe(name: &str, reader: Box<dyn Read + Send>) -> Source {
        let pipe = Some(Pipe { reader: Some(reader), decoded: 0, latin1: false });
        Source {
            name: name.into(),
            path: None,
            text: String::new(),
            raw: Some(Vec::new()),
            pipe,
            line_ends: LineEnds::default(),
        }
    }

    /// A text that this program writes, piece by piece; see [`Source::rewrite_from`].
    pub(crate) fn growing(name: &str) -> Source {
        Source { raw: None, pipe: None, ..Source::pipe(name, Box::new(io::empty())) }
    }

    /// Replaces the end of a growing text, from this offset on.
    pub(crate) fn rewrite_from(&mut self, offset: usize, text: &str) {
        debug_assert!(self.raw.is_none() && !text.contains('\r'));
        self.text.replace_range(offset.., text);
    }

    /// A whole file, from its bytes.
    pub(crate) fn decode(name: &str, bytes: Vec<u8>, budget: &mut Budget) -> Result<Source, ReadError> {
        let source = |text, raw, line_ends| Source { name: name.into(), path: None, text, raw, pipe: None, line_ends };
        let plain = !needs_whole(&bytes) && !bytes.starts_with("\u{feff}".as_bytes()) && !bytes.contains(&b'\r');
        let bytes = match if plain { String::from_utf8(bytes).map_err(|error| error.into_bytes()) } else { Err(bytes) }
        {
            Ok(text) => return Ok(source(text, None, LineEnds::default())),
            Err(bytes) => bytes,
        };
        let packed = bytes.starts_with(GZIP).then(|| MultiGzDecoder::new(&bytes[..]));
        let unpacked = packed.map(|reader| read_all(name, reader, Vec::new(), budget)).transpose()?;
        let characters = characters(name, unpacked.as_deref().unwrap_or(&bytes))?;
        let (mut text, mut line_ends) = (String::with_capacity(characters.len()), LineEnds::default());
        line_ends.append(&mut text, &characters);
        line_ends.cr |= line_ends.after_cr;
        Ok(source(text, Some(bytes), line_ends))
    }

    /// All the text so far. Offsets into it stay valid.
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// The bytes that were read so far.
    pub(crate) fn bytes(&self) -> &[u8] {
        self.raw.as_deref().unwrap_or(self.text.as_bytes())
    }

    /// Whether the line ends so far were of several kinds. Then two names that span lines may have become one.
    pub(crate) fn mixes_line_ends(&self) -> bool {
        let LineEnds { lf, crlf, cr, .. } = self.line_ends;
        u8::from(lf) + u8::from(crlf) + u8::from(cr) > 1
    }

    pub(crate) fn is_pipe(&self) -> bool {
        self.pipe.is_some()
    }

    /// Waits until the text has grown. Gives `false` at the end of the input, and so always for a regular file.
    pub(crate) fn fill(&mut self, budget: &mut Budget) -> Result<bool, ReadError> {
        let length = self.text.len();
        while self.text.len() == length {
            let (Some(pipe), Some(raw)) = (&mut self.pipe, &mut self.raw) else { return Ok(false) };
            let Some(mut reader) = pipe.reader.take() else { return Ok(false) };
            if read_some(&self.name, &mut reader, raw, PIPE_CHUNK, budget)? {
                if raw.len() > 1 && needs_whole(raw) {
                    let bytes = read_all(&self.name, reader, std::mem::take(raw), budget)?;
                    let whole = Source::decode(&self.name, bytes, budget)?;
                    (self.text, self.raw, self.line_ends) = (whole.text, whole.raw, whole.line_ends);
                    continue;
                }
                pipe.reader = Some(reader);
            }
            let characters = pipe.decode(&self.name, raw, &self.text)?;
            self.line_ends.append(&mut self.text, &characters);
        }
        Ok(true)
    }

    /// Reads the rest of a pipe.
    pub(crate) fn finish(&mut self, budget: &mut Budget) -> Result<(), ReadError> {
        let (Some(pipe), Some(raw)) = (&mut self.pipe, &mut self.raw) else { return Ok(()) };
        let Some(reader) = pipe.reader.take() else { return Ok(()) };
        let whole = Source::decode(&self.name, read_all(&self.name, reader, std::mem::take(raw), budget)?, budget)?;
        (self.text, self.raw, self.line_ends) = (whole.text, whole.raw, whole.line_ends);
        Ok(())
    }

    /// The language, by the first character that is not blank. Only if that fits neither does the extension count.
    pub(crate) fn detect(&mut self, budget: &mut Budget) -> Result<Format, ReadError> {
        let mut blank = 0;
        loop {
            match self.text[blank..].trim_start().chars().next() {
                Some('(' | ';') => return Ok(Format::Smt2),
                Some('%' | '/') => return Ok(Format::Tptp),
                None => blank = self.text.len(),
                Some(_) => break,
            }
            if !self.fill(budget)? {
                break;
            }
        }
        let keyword = ["cnf", "fof", "tff", "include"].iter().any(|word| self.text.trim_start().starts_with(word));
        Ok(Format::by_extension(&self.name).filter(|_| !keyword).unwrap_or(Format::Tptp))
    }

    /// A message about the place at a byte offset of the text.
    pub(crate) fn error(&self, offset: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(&self.name, message).at(&self.text, offset)
    }

    /// The error for a file with no formula or command.
    pub(crate) fn empty(&self) -> Diagnostic {
        let but = if self.text.trim().is_empty() { "" } else { " except for comments" };
        Diagnostic::new(&self.name, format!("the file is empty{but}"))
    }
}

impl Pipe {
    /// What the new bytes add to the text, except for a character that has not fully arrived.
    fn decode(&mut self, name: &str, raw: &[u8], text: &str) -> Result<String, Diagnostic> {
        let open = self.reader.is_some();
        if open && raw.len() < 2 {
            return Ok(String::new());
        }
        let mut new = &raw[self.decoded..];
        match std::str::from_utf8(new) {
            Err(error) if !self.latin1 && open && error.error_len().is_none() => new = &new[..error.valid_up_to()],
            Err(_) if !self.latin1 && !text.is_ascii() => {
                return Err(Diagnostic::new(name, "the input starts in UTF-8 and goes on in another encoding"));
            }
            other => self.latin1 |= other.is_err(),
        }
        let characters = if self.latin1 { latin1(new) } else { String::from_utf8_lossy(new).into_owned() };
        let is_first = self.decoded == 0;
        self.decoded += new.len();
        Ok(characters.strip_prefix(MARK).filter(|_| is_first).unwrap_or(&characters).into())
    }
}

impl LineEnds {
    /// Appends with LF for CRLF and CR.
    fn append(&mut self, text: &mut String, new: &str) {
        for piece in new.split_inclusive('\r') {
            let after_pair = piece.strip_prefix('\n').filter(|_| self.after_cr);
            self.crlf |= after_pair.is_some();
            self.cr |= self.after_cr && after_pair.is_none();
            let rest = after_pair.unwrap_or(piece);
            self.lf |= rest.contains('\n');
            self.after_cr = rest.ends_with('\r');
            text.extend([rest.trim_end_matches('\r'), if self.after_cr { "\n" } else { "" }]);
        }
    }
}

/// Whether the first bytes show gzip or UTF-16.
fn needs_whole(bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP) || utf16_unit(bytes).is_some()
}

/// Both languages start with an ASCII character, so a zero byte shows the byte order where there is no mark.
fn utf16_unit(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// The text after the byte-order mark, if there is one.
fn characters(name: &str, bytes: &[u8]) -> Result<String, Diagnostic> {
    let Some(unit) = utf16_unit(bytes) else {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        return Ok(std::str::from_utf8(bytes).map_or_else(|_| latin1(bytes), String::from));
    };
    let (pairs, odd) = bytes.as_chunks();
    let mut units = pairs.iter().copied().map(unit).peekable();
    units.next_if_eq(&(MARK as u16));
    let text = char::decode_utf16(units).collect::<Result<String, _>>().ok();
    let whole = text.filter(|text| odd.is_empty() && !text.contains('\0'));
    whole.ok_or_else(|| Diagnostic::new(name, "the file is damaged UTF-16"))
}

fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn read_all(name: &str, mut reader: impl Read, mut bytes: Vec<u8>, budget: &mut Budget) -> Result<Vec<u8>, ReadError> {
    loop {
        let count = reader.by_ref().take(CHUNK as u64).read_to_end(&mut bytes);
        if !account(name, count, &bytes, budget)? {
            return Ok(bytes);
        }
    }
}

/// Appends what one call of `read` gives, and says whether that was anything.
fn read_some(
    name: &str,
    reader: &mut impl Read,
    bytes: &mut Vec<u8>,
    most: usize,
    budget: &mut Budget,
) -> Result<bool, ReadError> {
    let length = bytes.len();
    bytes.resize(length + most, 0);
    let count = loop {
        match reader.read(&mut bytes[length..]) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            other => break other,
        }
    };
    bytes.truncate(length + count.as_ref().map_or(0, |&count| count));
    account(name, count, bytes, budget)
}

fn account(name: &str, count: io::Result<usize>, bytes: &[u8], budget: &mut Budget) -> Result<bool, ReadError> {
    let count = count.map_err(|error| unreadable(name, &error))?;
    if bytes.len() > MAX_BYTES {
        return Err(too_large(name).into());
    }
    budget.spend(count as u64 / 8)?;
    Ok(count > 0)
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    let cause = error.to_string();
    Diagnostic::new(name, format!("cannot read the file: {}", cause.split(" (os error").next().unwrap_or(&cause)))
}

fn too_large(name: &str) -> Diagnostic {
    Diagnostic::new(name, "the input is over the limit of 1 GiB")
}
