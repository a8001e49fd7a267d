//! From the bytes of a file, as people save them, to its text.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use crate::prelude::*;

/// The most that a file may hold, before and after decompression.
const MAX_BYTES: usize = 1 << 30;
const CHUNK_BYTES: u64 = 1 << 20;

/// Reads to the end in chunks, so that an endless stream or a compression bomb meets a limit.
pub(crate) fn read_all(mut reader: impl Read, budget: &Budget) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while reader.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes).map_err(unreadable)? > 0 {
        admit(&bytes, budget)?;
    }
    Ok(bytes)
}

pub(crate) fn unreadable(error: std::io::Error) -> Error {
    Error::Malformed(format!("cannot read the file: {error}"))
}

fn admit(bytes: &[u8], budget: &Budget) -> Result {
    limit(bytes.len() <= MAX_BYTES, || "the file holds more than 1 GiB".into())?;
    budget.afford(bytes.len())?;
    budget.read_clock()
}

/// The text of a file, with one kind of line end. Plain UTF-8 is not copied.
pub(crate) fn decode<'a>(bytes: &'a [u8], budget: &Budget) -> Result<Cow<'a, str>> {
    admit(bytes, budget)?;
    let text = match bytes {
        [0x1f, 0x8b, ..] => characters(&read_all(MultiGzDecoder::new(bytes), budget)?)?.into_owned().into(),
        _ => characters(bytes)?,
    };
    Ok(if text.contains('\r') { unify_line_ends(&text).into() } else { text })
}

/// Each line end becomes `\n`. If they were of several kinds, two names that span lines could have become one, so
/// each becomes `\r\n`, which no name may hold.
fn unify_line_ends(text: &str) -> String {
    let unified = text.replace("\r\n", "\n").replace('\r', "\n");
    let is_one_kind = !text.contains('\n') || text.matches("\r\n").count() == unified.matches('\n').count();
    if is_one_kind { unified } else { unified.replace('\n', "\r\n") }
}

/// Every file that we read starts with an ASCII character, so a zero byte there gives UTF-16 away.
fn characters(bytes: &[u8]) -> Result<Cow<'_, str>> {
    match bytes {
        [0xff, 0xfe, rest @ ..] | rest @ [_, 0, ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, _, ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => Ok(match str::from_utf8(rest) {
            Ok(text) => text.into(),
            // Latin-1 throughout, since a mix of both encodings could make two names one.
            Err(_) => rest.iter().copied().map(char::from).collect(),
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>> {
    let (pairs, odd) = bytes.as_chunks();
    match char::decode_utf16(pairs.iter().copied().map(unit)).collect::<std::result::Result<String, _>>() {
        Ok(text) if odd.is_empty() && !text.contains('\0') => Ok(text.into()),
        _ => Err(Error::Malformed("the file is not text in UTF-8, Latin-1 or UTF-16".into())),
    }
}
