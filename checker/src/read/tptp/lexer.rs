//! The tokens of TPTP. Text that is only skipped is lexed by the same rules, since other tools give a meaning of their
//! own to what is no token: to E, `#` starts a comment.

use std::borrow::Cow;

use crate::prelude::*;
use crate::read::{Kind, Place, Token};

const SHORT_MARKS: &[u8] = b"()[]{},.:&|~=!?*><@^+-";
/// A mark stands before those that it starts with.
const LONG_MARKS: [&str; 13] = ["<=>", "<~>", "-->", "=>", "<=", "!=", "~|", "~&", ":=", "==", "<<", "!>", "?*"];

/// The first token at or after a place.
pub(in crate::read) fn token(place: Place) -> Result<Token> {
    let mut place = place.skip_blanks(b'%');
    while let Some(comment) = place.rest().strip_prefix("/*") {
        if comment.starts_with('/') {
            return place.malformed("a comment cannot start with `/*/`, which E reads as a whole comment");
        }
        let Some(length) = comment.find("*/") else { return place.malformed("this comment never ends") };
        place = place.after(length + "/**/".len()).skip_blanks(b'%');
    }
    let bytes = place.rest().as_bytes();
    let word = |from| from + bytes[from..].iter().take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_').count();
    let (kind, length) = match bytes {
        [] => (Kind::End, 0),
        [b'a'..=b'z', ..] => (Kind::Name, word(1)),
        [b'A'..=b'Z', ..] => (Kind::Variable, word(1)),
        [b'$', b'$', ..] => (Kind::Keyword, word(2)),
        [b'$', ..] => (Kind::Keyword, word(1)),
        [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => (Kind::Number, number(bytes)),
        [b'`', b'A'..=b'Z', ..] => (Kind::Name, word(1)),
        [b'\'', b'\'', ..] => return place.malformed("a quoted name cannot be empty"),
        [b'\'', ..] => (Kind::Name, quoted(place)?),
        [b'"', ..] => (Kind::String, quoted(place)?),
        [first, ..] if SHORT_MARKS.contains(first) => {
            let long = LONG_MARKS.iter().find(|mark| bytes.starts_with(mark.as_bytes()));
            (Kind::Punctuation, long.map_or(1, |mark| mark.len()))
        }
        _ => return place.stray(),
    };
    Ok(place.token(kind, length))
}

/// The length of a number, such as `-1`, `1/2` or `1.5e-3`.
fn number(bytes: &[u8]) -> usize {
    let digits = |from| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut length = digits(1);
    if let [b'.' | b'/', b'0'..=b'9', ..] = bytes[length..] {
        length = digits(length + 1);
    }
    match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(length + 2),
        _ => length,
    }
}

/// The length of a quoted token. It ends on its line, and a backslash escapes only itself and the quote.
fn quoted(place: Place) -> Result<usize> {
    let bytes = place.rest().as_bytes();
    let mut length = 1;
    loop {
        match bytes[length..] {
            [] | [b'\n', ..] => return place.malformed("this quote is not closed on its line"),
            [b'\\', next, ..] if next == b'\\' || next == bytes[0] => length += 2,
            [b'\\', ..] => return place.after(length).malformed("only `\\` or the quote may follow `\\`"),
            // UTF-8 that was read as Latin-1. In an included file that is all UTF-8, it would be another name.
            [0xc3, 0x82..=0x9f, 0xc2, ..] | [0xc3, 0xa0..=0xb4, 0xc2, _, 0xc2, ..] => {
                return place.after(length).malformed("this is UTF-8 read as Latin-1; save the file in one encoding");
            }
            [next, ..] if next == bytes[0] => return Ok(length + 1),
            _ => length += 1,
        }
    }
}

/// A name without its quotes, so that `'abc'` and `abc` are one name, as are `'A'` and `` `A ``. An escape can be
/// written in just one way.
pub(super) fn bare(token: Token<'_>) -> &str {
    match token.text.as_bytes() {
        [b'\'' | b'"', ..] => &token.text[1..token.text.len() - 1],
        _ => token.text.trim_start_matches('`'),
    }
}

/// The same, with its escapes undone.
pub(super) fn unquoted(token: Token<'_>) -> Cow<'_, str> {
    if !token.text.contains('\\') {
        return bare(token).into();
    }
    Vec::from_iter(bare(token).split(r"\\").map(|piece| piece.replace('\\', ""))).join(r"\").into()
}
