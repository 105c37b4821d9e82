//! The glyphs of a server's font, as bitmaps.

use super::connection::{Connection, Cookie};
use super::protocol::{half, word};

const GC_FOREGROUND: u32 = 1 << 2;
const GC_FONT: u32 = 1 << 14;

/// The arguments of `glBitmap`. Rows are padded to four bytes and go upwards, with the leftmost pixel in the low bit.
#[derive(Default)]
pub struct Glyph {
    pub size: [u32; 2],
    pub origin: [i32; 2],
    pub advance: i32,
    pub bits: Vec<u8>,
}

/// The left and right bearings, the width, the ascent and the descent, from the reply to `QueryFont`.
fn metrics(font: &[u8], character: u32) -> Option<[i32; 5]> {
    let (columns, rows) = (u32::from(half(font, 40))..=half(font, 42).into(), u32::from(font[49])..=font[50].into());
    let (row, column) = if *rows.end() == 0 { (0, character) } else { (character >> 8, character & 0xff) };
    if !rows.contains(&row) || !columns.contains(&column) {
        return None;
    }
    let index = (row - rows.start()) * (columns.end() - columns.start() + 1) + column - columns.start();
    // A font whose glyphs are all alike gives only its bounds.
    let at = if word(font, 56) == 0 { 24 } else { 60 + 8 * usize::from(half(font, 46)) + 12 * index as usize };
    let entry = font.get(at..at + 10)?;
    Some([0, 2, 4, 6, 8].map(|at| (half(entry, at) as i16).into()))
}

/// `None` if there is no such font. A character that it lacks gets an empty glyph.
pub fn glyphs(connection: &Connection, font: u32, characters: std::ops::Range<u32>) -> Option<Vec<Glyph>> {
    let (info, root) = (connection.query_font(font)?, connection.screens[0].root);
    let draw = |character: u32| {
        let [left, right, advance, ascent, descent] = metrics(&info, character).unwrap_or_default();
        let size = [right - left, ascent + descent].map(|side| side.max(0) as u32);
        let glyph = Glyph { size, origin: [-left, descent], advance, bits: Vec::new() };
        if size.contains(&0) {
            return (Glyph { size: [0; 2], ..glyph }, None);
        }
        let pixmap = connection.create_pixmap(root, 1, size);
        let [paper, ink] = [0, 1].map(|color| connection.create_gc(pixmap, GC_FOREGROUND | GC_FONT, &[color, font]));
        connection.fill(pixmap, paper, size);
        connection.draw_character(pixmap, ink, [-left, ascent], character as u16);
        let image = connection.get_image(pixmap, size);
        [paper, ink].into_iter().for_each(|gc| connection.free_gc(gc));
        connection.free_pixmap(pixmap);
        (glyph, Some(image))
    };
    // Every request is sent before the first reply is read.
    let drawn: Vec<_> = characters.map(draw).collect();
    let collect = |(glyph, image): (Glyph, Option<Cookie>)| {
        let Some(image) = image else { return Some(glyph) };
        let bits = connection.image_rules.plain_bitmap(&image.reply()?[32..], glyph.size);
        Some(Glyph { bits, ..glyph })
    };
    drawn.into_iter().map(collect).collect()
}
