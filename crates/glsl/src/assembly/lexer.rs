//! The tokens of an assembly program, read on demand.

use std::fmt;

use super::{AssemblyError, Result};
use crate::error::{ensure, fail};
use crate::limits;
use crate::preprocess::{UTF16_REFUSAL, is_utf16};

#[derive(Clone, Copy)]
pub struct Tokens<'s> {
    text: &'s [u8],
    /// Where the last token that was taken starts.
    previous: usize,
    start: usize,
    end: usize,
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

fn run(bytes: &[u8], from: usize, belongs: impl Fn(u8) -> bool) -> usize {
    from + bytes[from..].iter().take_while(|&&byte| belongs(byte)).count()
}

fn number_length(bytes: &[u8]) -> usize {
    let digits = |from| run(bytes, from, |byte| byte.is_ascii_digit());
    let mut end = digits(0);
    if bytes[end..].starts_with(b".") && !bytes[end..].starts_with(b"..") {
        end = digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

impl<'s> Tokens<'s> {
    pub fn new(text: &'s [u8], header: &str) -> Result<Tokens<'s>> {
        let body = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
        let mut tokens = Tokens { text, previous: 0, start: 0, end: text.len() - body.len() + header.len() };
        ensure!(tokens, !is_utf16(text), "{UTF16_REFUSAL}");
        ensure!(tokens, body.starts_with(header.as_bytes()), "the program must start with `{header}`");
        ensure!(
            tokens,
            text.len() <= limits::SOURCE_BYTES,
            "the source size is past the limit of {} bytes",
            limits::SOURCE_BYTES
        );
        tokens.advance();
        Ok(tokens)
    }

    /// Empty at the end, and for a byte outside ASCII.
    pub fn peek(&self) -> &'s str {
        std::str::from_utf8(&self.text[self.start..self.end]).unwrap_or("")
    }

    /// The token after the next.
    pub fn peek_second(&self) -> &'s str {
        let mut ahead = *self;
        ahead.advance();
        ahead.peek()
    }

    pub fn advance(&mut self) -> &'s str {
        let token = self.peek();
        (self.previous, self.start) = (self.start, self.end);
        loop {
            self.start = run(self.text, self.start, |byte| byte.is_ascii_whitespace());
            if self.text.get(self.start) != Some(&b'#') {
                break;
            }
            self.start = run(self.text, self.start, |byte| !matches!(byte, b'\n' | b'\r'));
        }
        let rest = &self.text[self.start..];
        let length = match *rest {
            [] => 0,
            [b'1'..=b'3', b'D', ..] | [b'.', b'.', ..] => 2,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number_length(rest),
            [first, ..] if is_word_byte(first) => run(rest, 0, is_word_byte),
            _ => 1,
        };
        self.end = self.start + length;
        token
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.peek() == text && !self.advance().is_empty()
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        let found = self.advance();
        ensure!(self, found == text, "expected `{text}`, not `{}`", found.escape_debug());
        Ok(())
    }

    /// The word after a dot.
    pub fn member(&mut self) -> Result<&'s str> {
        self.expect(".").map(|()| self.advance())
    }

    /// Takes a dot and one of `words`, if they come next, and says which.
    pub fn optional_member(&mut self, words: &[&str]) -> Option<usize> {
        let position = words.iter().position(|&word| self.peek() == "." && self.peek_second() == word)?;
        self.member().ok().map(|_| position)
    }

    pub fn integer_below(&mut self, limit: u32) -> Result<u32> {
        let text = self.advance();
        let Ok(value) = text.parse::<u32>() else { fail!(self, "expected an integer, not `{}`", text.escape_debug()) };
        ensure!(self, value < limit, "{value} must be below the limit of {limit}");
        Ok(value)
    }

    pub fn subscript(&mut self, limit: u32) -> Result<u32> {
        self.expect("[")?;
        let index = self.integer_below(limit)?;
        self.expect("]").map(|()| index)
    }

    /// Zero if there is none.
    pub fn optional_subscript(&mut self, limit: u32) -> Result<u32> {
        if self.peek() == "[" { self.subscript(limit) } else { Ok(0) }
    }

    /// `[a]`, or if `may_be_many` then also `[a..b]`.
    pub fn range(&mut self, limit: u32, may_be_many: bool) -> Result<std::ops::RangeInclusive<u32>> {
        self.expect("[")?;
        let first = self.integer_below(limit)?;
        let last = if may_be_many && self.eat("..") { self.integer_below(limit)? } else { first };
        ensure!(self, first <= last, "the range is backwards");
        self.expect("]").map(|()| first..=last)
    }

    /// Whether a minus was among an optional sign.
    pub fn sign(&mut self) -> bool {
        !self.eat("+") && self.eat("-")
    }

    pub fn at_number(&self) -> bool {
        matches!(self.peek().as_bytes(), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
    }

    pub fn signed_number(&mut self) -> Result<f32> {
        let sign = if self.sign() { -1.0 } else { 1.0 };
        let (is_number, text) = (self.at_number(), self.advance());
        match text.parse::<f32>() {
            Ok(value) if is_number => Ok(sign * value),
            _ => fail!(self, "expected a number, not `{}`", text.escape_debug()),
        }
    }

    fn error_at(&self, position: usize, message: fmt::Arguments) -> AssemblyError {
        let before = &self.text[..self.previous];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let column = 1 + before.iter().rev().take_while(|&&byte| byte != b'\n').count();
        AssemblyError { position, message: format!("line {line}, column {column}: {message}") }
    }

    /// Placed at the last token taken.
    pub fn error(&self, message: fmt::Arguments) -> AssemblyError {
        self.error_at(self.previous, message)
    }

    pub fn whole_error(&self, message: fmt::Arguments) -> AssemblyError {
        self.error_at(self.text.len(), message)
    }
}
