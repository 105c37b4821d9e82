//! Text to tokens.

use crate::error::{Location, Result, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Punctuation,
    /// A character that is an error if it gets past the preprocessor.
    Stray,
    /// With its quotes or brackets.
    Path,
    Newline,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'s> {
    pub text: &'s str,
    pub at: Location,
    pub kind: Kind,
    pub after_space: bool,
    /// The name of a macro, met inside that macro's own expansion.
    pub frozen: bool,
}

pub struct Lexer<'s> {
    text: &'s str,
    position: usize,
    line_start: usize,
    pub source: u32,
    pub line: u32,
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn number_length(bytes: &[u8]) -> usize {
    let is_hex = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let continues = |index: usize| match bytes[index] {
        b'+' | b'-' => !is_hex && matches!(bytes[index - 1], b'e' | b'E'),
        byte => byte == b'.' || is_word_byte(byte),
    };
    (1..bytes.len()).find(|&index| !continues(index)).unwrap_or(bytes.len())
}

fn measure(bytes: &[u8]) -> (Kind, usize) {
    match *bytes {
        [] => (Kind::End, 0),
        [b'\n', ..] => (Kind::Newline, 1),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number_length(bytes)),
        [first, ..] if is_word_byte(first) => (Kind::Word, bytes.iter().take_while(|&&b| is_word_byte(b)).count()),
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => (Kind::Punctuation, 3),
        [first, b'=', ..] if b"<>=!+-*/%&|^".contains(&first) => (Kind::Punctuation, 2),
        [first, second, ..] if first == second && b"<>+-&|^#".contains(&first) => (Kind::Punctuation, 2),
        [first, ..] if b"(),;.=*+-{}[]<>/!?:%&|^~#".contains(&first) => (Kind::Punctuation, 1),
        _ => (Kind::Stray, 1),
    }
}

/// The kind of token that the whole of `text` is, if it is one.
pub fn classify(text: &str) -> Option<Kind> {
    let (kind, length) = measure(text.as_bytes());
    (length == text.len()).then_some(kind)
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str) -> Lexer<'s> {
        Lexer { text, position: 0, line_start: 0, source: 0, line: 1 }
    }

    fn location(&self) -> Location {
        Location { source: self.source, line: self.line, column: (self.position - self.line_start + 1) as u32 }
    }

    fn start_line(&mut self, start: usize) {
        self.line = self.line.wrapping_add(1);
        self.line_start = start;
    }

    fn skip_space(&mut self) -> Result<()> {
        loop {
            let rest = &self.text[self.position..];
            self.position += match rest.as_bytes() {
                [b' ' | b'\t' | 0x0b | 0x0c, ..] => 1,
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => {
                    let Some(length) = rest[2..].find("*/") else { fail!(self.location(), "unterminated comment") };
                    for (offset, _) in rest[..length + 2].match_indices('\n') {
                        self.start_line(self.position + offset + 1);
                    }
                    length + 4
                }
                _ => return Ok(()),
            };
        }
    }

    /// For a directive that may go on with a path between `open` and `close`.
    pub fn next_path(&mut self, open: char, close: char) -> Result<Option<Token<'s>>> {
        let rest = self.text[self.position..].trim_start_matches([' ', '\t']);
        let Some(inside) = rest.strip_prefix(open) else { return Ok(None) };
        let Some(length) = inside.find([close, '\n']).filter(|&end| inside[end..].starts_with(close)) else {
            fail!(self.location(), "the path has no closing `{close}`")
        };
        let at = self.location();
        self.position = self.text.len() - rest.len() + length + 2;
        Ok(Some(Token { text: &rest[..length + 2], at, kind: Kind::Path, after_space: true, frozen: false }))
    }

    pub fn next_token(&mut self) -> Result<Token<'s>> {
        let before = self.position;
        self.skip_space()?;
        let (start, at) = (self.position, self.location());
        let (kind, length) = measure(&self.text.as_bytes()[start..]);
        self.position += length;
        if kind == Kind::Newline {
            self.start_line(self.position);
        }
        Ok(Token { text: &self.text[start..self.position], at, kind, after_space: start > before, frozen: false })
    }
}

/// A decimal, octal or hexadecimal number with no suffix.
pub fn parse_integer(text: &str) -> Option<u64> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    u64::from_str_radix(digits, radix).ok()
}
