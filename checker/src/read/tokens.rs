//! Tokens, and a cursor over them with one token of lookahead. Each language brings its own lexer.

use super::text::{File, Place, code};
use crate::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// `abc`, or a name in single quotes or bars.
    Name,
    /// TPTP's `Abc`.
    Variable,
    /// TPTP's `$abc`, or SMT-LIB's `:abc`.
    Keyword,
    /// `"abc"`.
    String,
    Number,
    Punctuation,
    End,
}

/// A token as it is written, quotes included.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub place: Place<'a>,
}

/// In a message, `{}` stands for the token.
impl Token<'_> {
    pub fn refuse<T>(self, message: &str) -> Result<T> {
        self.place.malformed(message.replace("{}", &code(self.text)))
    }

    pub fn require(self, holds: bool, message: &str) -> Result {
        if holds { Ok(()) } else { self.refuse(message) }
    }

    pub fn unsupported<T>(self, what: &str) -> Result<T> {
        Err(Error::Unsupported(self.place.diagnostic(&format!("{what} is not supported: {}", code(self.text)))))
    }
}

impl<'a> Place<'a> {
    pub fn rest(self) -> &'a str {
        &self.file.text[self.offset..]
    }

    pub fn after(self, bytes: usize) -> Place<'a> {
        Place { offset: self.offset + bytes, ..self }
    }

    pub fn token(self, kind: Kind, bytes: usize) -> Token<'a> {
        Token { kind, text: &self.rest()[..bytes], place: self }
    }

    /// Refuses the character here, which starts no token.
    pub fn stray<T>(self) -> Result<T> {
        self.token(Kind::Punctuation, self.rest().ceil_char_boundary(1)).refuse("unexpected character {}")
    }

    /// The next place that is neither white space nor in a comment from `mark` to the end of the line.
    pub fn skip_blanks(mut self, mark: u8) -> Place<'a> {
        loop {
            match self.file.text.as_bytes().get(self.offset) {
                Some(byte) if byte.is_ascii_whitespace() => self.offset += 1,
                Some(&byte) if byte == mark => self.offset += self.rest().find('\n').unwrap_or(self.rest().len()),
                _ => return self,
            }
        }
    }
}

/// Finds the first token at or after a place.
type Lexer = fn(Place<'_>) -> Result<Token<'_>>;

pub(super) struct Tokens<'a> {
    lexer: Lexer,
    pub next: Token<'a>,
}

impl<'a> Tokens<'a> {
    pub fn new(lexer: Lexer, file: &'a File) -> Result<Tokens<'a>> {
        Ok(Tokens { lexer, next: lexer(Place { file, offset: 0 })? })
    }

    pub fn advance(&mut self) -> Result<Token<'a>> {
        let following = (self.lexer)(self.next.place.after(self.next.text.len()))?;
        Ok(std::mem::replace(&mut self.next, following))
    }

    /// Consumes the next token if it is `text`.
    pub fn eat(&mut self, text: &str) -> Result<bool> {
        if self.next.text == text { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, text: &str) -> Result {
        if self.eat(text)? { Ok(()) } else { self.expected(&code(text)) }
    }

    /// Consumes `text` if it is due.
    pub fn expect_if(&mut self, is_due: bool, text: &str) -> Result {
        if is_due { self.expect(text) } else { Ok(()) }
    }

    /// Consumes a token of one of `kinds`, which a message calls `what`.
    pub fn take(&mut self, kinds: &[Kind], what: &str) -> Result<Token<'a>> {
        if kinds.contains(&self.next.kind) { self.advance() } else { self.expected(what) }
    }

    pub fn expected<T>(&self, what: &str) -> Result<T> {
        let (next, file) = (self.next, self.next.place.file);
        let end = Place { file, offset: file.text.trim_end().len() };
        match (next.kind, next.text) {
            // These marks belong to the parts of TPTP that are not read.
            (Kind::Punctuation, "@" | "^") => next.unsupported("higher-order logic"),
            (Kind::Punctuation, "!>" | "?*") => next.unsupported("polymorphism"),
            (Kind::Punctuation, "{" | "<" | "==") => next.unsupported("non-classical logic"),
            (Kind::Punctuation, "<<") => next.unsupported("a subtype"),
            (Kind::Punctuation, "-->") => next.unsupported("a sequent"),
            (Kind::End, _) => end.malformed(format!("expected {what}, but the file ends here")),
            _ => next.place.malformed(format!("expected {what}, found {}", code(next.text))),
        }
    }

    /// Skips so many tokens or lists, or fewer if the enclosing list ends first. Brackets must match, and a TPTP
    /// statement ends at its `.`, so no tool can find that the skipped text ends elsewhere.
    pub fn skip(&mut self, mut items: usize, budget: &Budget) -> Result {
        let mut closers = Vec::new();
        while items > 0 && (!closers.is_empty() || self.next.text != ")") {
            budget.afford(size_of_val(&closers[..]))?;
            match self.next.text {
                "(" => closers.push(")"),
                "[" => closers.push("]"),
                "{" => closers.push("}"),
                text if closers.last() == Some(&text) => _ = closers.pop(),
                // In SMT-LIB this is a name like any other.
                "." if self.next.kind == Kind::Name => {}
                "" | "." | ")" | "]" | "}" => return self.expected(&code(closers.last().unwrap_or(&")"))),
                _ => {}
            }
            items -= usize::from(closers.is_empty());
            self.advance()?;
        }
        Ok(())
    }
}
