//! From the bytes of a certificate to its `File`. No type of the grammar holds itself, so nesting is bounded.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};

use super::File;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::{show, source};

const VERSION: u64 = 1;

pub(crate) fn load(bytes: &[u8], budget: &Budget) -> Result<File> {
    let text = source::decode(bytes, budget).map_err(|error| match error {
        Error::Malformed(reason) => Error::Malformed(format!("the certificate: {reason}")),
        other => other,
    })?;
    match version(&text) {
        Some(VERSION) => {}
        Some(other) => {
            let reason =
                format!("the certificate has format version {other}, and this checker reads version {VERSION}");
            return Err(Error::Unsupported(reason));
        }
        None if text.trim().is_empty() => return Err(Error::Malformed("the certificate is empty".into())),
        None => return Err(Error::Malformed("not a certificate: it does not begin with `(version: NUMBER`".into())),
    }
    budget.reserve(text.bytes().map(bytes_once_parsed).sum())?;
    ron::from_str(&text).map_err(|error| {
        let place = error.span.start;
        let cause = show::clipped(&error.code.to_string(), 400);
        Error::Malformed(format!("the certificate, line {}, column {}: {cause}", place.line, place.col))
    })
}

/// An estimate: a bracket, a quote or a capital begins something that takes a few words, and a comma ends a number.
fn bytes_once_parsed(byte: u8) -> usize {
    match byte {
        b'[' | b'(' | b'"' | b'A'..=b'Z' => 32,
        b',' => 4,
        _ => 0,
    }
}

/// Reads the first field alone, since the rest of another version may have any shape.
fn version(text: &str) -> Option<u64> {
    #[derive(Deserialize)]
    #[serde(field_identifier, rename_all = "lowercase")]
    enum FirstField {
        Version,
    }

    struct Header<'a>(&'a mut Option<u64>);

    impl<'de> Visitor<'de> for Header<'_> {
        type Value = ();

        fn expecting(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            Ok(())
        }

        fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> std::result::Result<(), A::Error> {
            *self.0 = fields.next_entry::<FirstField, u64>()?.map(|(_, version)| version);
            Ok(())
        }
    }

    let mut version = None;
    // The parser complains about the fields that were left unread.
    let _ = ron::Deserializer::from_str(text).ok()?.deserialize_struct("File", &[], Header(&mut version));
    version
}
