//! From the bytes of a certificate to its `File`. No type of the grammar holds itself, so nesting is bounded.

use serde::de::{self, Deserialize, Deserializer};

use super::File;
use crate::prelude::*;
use crate::source;

const LATEST_VERSION: u64 = 2;
const NO_CERTIFICATE: &str = "this is not a certificate: give the problem first, and then its certificate";

pub(crate) fn load(bytes: &[u8], budget: &Budget) -> Result<File> {
    let text = source::decode(bytes, budget).map_err(|error| error.at("the certificate"))?;
    if text.trim_start().is_empty() {
        return Err(Error::Malformed("the certificate is empty".into()));
    }
    // An estimate: a bracket, a quote or a capital begins something of a few words, and a comma ends a number.
    let things = text.bytes().filter(|byte| matches!(byte, b'[' | b'(' | b'"' | b'A'..=b'Z')).count();
    let numbers = text.bytes().filter(|&byte| byte == b',').count();
    budget.reserve(things.saturating_mul(32).saturating_add(numbers.saturating_mul(4)))?;
    ron::from_str(&text).map_err(|error| match (error.code, error.span.start) {
        // Only `version` makes a message of its own.
        (ron::Error::Message(reason), _) => Error::Unsupported(reason),
        _ if !text.contains("digest") => Error::Malformed(NO_CERTIFICATE.into()),
        (cause, place) => Error::Malformed(show::clipped(&cause.to_string(), 400))
            .at(&format!("the certificate, line {}, column {}", place.line, place.col)),
    })
}

/// Writers put the version first, so another one is refused before the rest, which may have any shape, is read.
pub(super) fn version<'de, D: Deserializer<'de>>(field: D) -> std::result::Result<u64, D::Error> {
    let found = u64::deserialize(field)?;
    let reason = format!("the certificate has format version {found}, and this checker reads 1 to {LATEST_VERSION}");
    if (1..=LATEST_VERSION).contains(&found) { Ok(found) } else { Err(de::Error::custom(reason)) }
}
