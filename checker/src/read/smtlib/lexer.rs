//! The tokens of SMT-LIB. Text that is only skipped is lexed by the same rules, since other tools recover from a
//! malformed token in their own ways, and would then see other commands.

use crate::prelude::*;
use crate::read::{Kind, Place, Token, Tokens};

/// The first token at or after a place.
pub(in crate::read) fn token(place: Place) -> Result<Token> {
    let place = place.skip_blanks(b';');
    let rest = place.rest();
    let word = || 1 + rest.bytes().skip(1).take_while(|&byte| is_symbol_byte(byte)).count();
    let (kind, length) = match rest.bytes().next() {
        None => (Kind::End, 0),
        Some(b'(' | b')') => (Kind::Punctuation, 1),
        Some(b'|') => (Kind::Name, quoted(place, '|')?),
        Some(b'"') => (Kind::String, quoted(place, '"')?),
        Some(b':') => (Kind::Keyword, word()),
        Some(b'0'..=b'9') => (Kind::Number, word()),
        // To Z3, `#|` opens a comment.
        Some(b'#') if rest.starts_with("#x") || rest.starts_with("#b") => (Kind::Number, word()),
        Some(byte) if is_symbol_byte(byte) => (Kind::Name, word()),
        Some(_) => return place.stray(),
    };
    Ok(place.token(kind, length))
}

/// The length of a quoted token. In a string, `""` stands for one quote.
fn quoted(place: Place, quote: char) -> Result<usize> {
    let (rest, mut length) = (place.rest(), 0);
    while length == 0 || (quote == '"' && rest[length..].starts_with(quote)) {
        let Some(inner) = rest[length + 1..].find(quote) else { return place.malformed("this quote is never closed") };
        length += inner + 2;
    }
    // To Z3, `\|` does not end the name.
    if quote == '|' && rest[..length].contains('\\') {
        return place.malformed("a name in bars cannot hold a backslash");
    }
    Ok(length)
}

fn is_symbol_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte)
}

/// Consumes a symbol, and drops its bars, so that `|abc|` and `abc` are one name.
pub(super) fn symbol<'a>(tokens: &mut Tokens<'a>, what: &str) -> Result<Token<'a>> {
    if tokens.eat("_")? {
        return tokens.next.unsupported("an indexed identifier");
    }
    let token = tokens.take(&[Kind::Name], what)?;
    let Some(text) = token.text.strip_prefix('|').and_then(|text| text.strip_suffix('|')) else { return Ok(token) };
    token.require(!text.contains('\r'), "a name in bars cannot span lines if line ends are mixed")?;
    Ok(Token { text, ..token })
}

/// A name as SMT-LIB writes it.
pub(super) fn written(name: &str) -> String {
    let is_simple = name.bytes().all(is_symbol_byte) && name.starts_with(|c: char| !c.is_ascii_digit());
    if is_simple { name.into() } else { format!("|{name}|") }
}

/// Consumes a numeral, or nothing if the list ends here.
pub(super) fn numeral_or(tokens: &mut Tokens, default: u32) -> Result<u32> {
    match tokens.next.text.parse() {
        _ if tokens.next.text == ")" => Ok(default),
        Ok(number) if tokens.next.kind == Kind::Number => tokens.advance().map(|_| number),
        _ => tokens.expected("a numeral of at most 32 bits"),
    }
}

/// Refuses a name that the script has not declared: by its theory if it belongs to one.
pub(super) fn undeclared<'n, T>(kind: &str, name: Token, known: impl Iterator<Item = &'n str>) -> Result<T> {
    name.unsupported(match name.text {
        "Float16" | "Float32" | "Float64" | "Float128" | "RoundingMode" | "fp" => "the theory of floating point",
        "String" | "RegLan" | "Seq" => "the theory of strings",
        "BitVec" | "concat" | "extract" | "bvadd" | "bvand" | "bvor" | "bvnot" | "bvult" => "the theory of bit-vectors",
        "->" | "@" | "lambda" => "higher-order logic",
        _ => return name.place.unknown(kind, name.text, known),
    })
}
