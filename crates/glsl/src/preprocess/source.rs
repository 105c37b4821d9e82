//! Bytes as people save them, to plain ASCII with one kind of line end.

use std::cell::OnceCell;

use tilegl_system::room;

use crate::error::{Location, Result, ensure};
use crate::limits;

/// Stands for each byte outside ASCII. Those may appear in comments and in skipped text.
pub const FOREIGN: u8 = 0x7f;

pub const UTF16_REFUSAL: &str = "the source is encoded as UTF-16: save it as UTF-8 or ASCII";

pub fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..])
}

pub fn decode(bytes: &[u8]) -> Result<String> {
    let start = Location { source: 0, line: 1, column: 1 };
    let limit = limits::SOURCE_BYTES;
    ensure!(start, bytes.len() <= limit, "the source size is past the limit of {limit} bytes");
    ensure!(start, !is_utf16(bytes), "{UTF16_REFUSAL}");

    room::require(bytes.len());
    let mut text = String::with_capacity(bytes.len() + 1);
    // Joined lines are made up for afterwards, so that later lines keep their numbers.
    let mut joined = 0;
    let mut rest = bytes;
    loop {
        rest = match rest {
            [] => return Ok(text + "\n"),
            // Each of a shader's strings may bring its own byte-order mark and terminator.
            [0xef, 0xbb, 0xbf, rest @ ..] | [0, rest @ ..] => rest,
            [b'\\', b'\r', b'\n', rest @ ..] | [b'\\', b'\r' | b'\n', rest @ ..] => {
                joined += 1;
                rest
            }
            [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
                text.extend(std::iter::repeat_n('\n', 1 + std::mem::take(&mut joined)));
                rest
            }
            [byte, rest @ ..] => {
                text.push(char::from(FOREIGN.min(*byte)));
                rest
            }
        };
    }
}

/// Holds the text of tokens that the preprocessor makes, for as long as the source lives.
#[derive(Default)]
pub struct Arena(OnceCell<Box<(String, Arena)>>);

impl Arena {
    /// Stores text in an empty arena, and gives the empty arena that follows it.
    pub fn keep(&self, text: String) -> (&str, &Arena) {
        let (text, next) = &**self.0.get_or_init(|| Box::new((text, Arena::default())));
        (text, next)
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut link) = next {
            next = link.1.0.take();
        }
    }
}
