//! Between an image's blocks and plain rows of the same texels.

use std::ops::Range;

use super::{Image, Region, Texels};
use crate::Rect;

/// A rectangle of one sample of one layer, as plain rows of texels somewhere else.
#[derive(Clone, Copy, Debug)]
pub struct Rows {
    /// It must be inside the image.
    pub rect: Rect,
    pub layer: u32,
    pub sample: u32,
    /// The bytes from one row to the next.
    pub stride: usize,
    /// The top row comes first.
    pub flipped: bool,
}

/// One row of a rectangle, and where the image has it.
struct Row {
    /// Its first pixel, and the blocks that it touches.
    start: [u32; 2],
    blocks: usize,
    /// In the plain rows.
    plain: Range<usize>,
    /// Of the row's first word, in a block.
    offset: usize,
}

/// The same for every row of a rectangle.
#[derive(Clone, Copy)]
struct Columns {
    block_bytes: usize,
    /// The columns of the first block that are left of the rectangle.
    skipped: usize,
    words: usize,
}

impl Texels<'_> {
    /// A multisampled image must have been spread.
    pub fn read(&self, rows: Rows, out: &mut [u8]) {
        self.read_with(rows, out, |[x, y], blocks| self.blocks([x, y, rows.layer], blocks));
    }
}

impl Region<'_> {
    /// A multisampled image must have been spread.
    pub fn read(&self, rows: Rows, out: &mut [u8]) {
        assert_eq!(rows.layer, self.layer());
        self.image().read_with(rows, out, |start, blocks| self.blocks(start, blocks));
    }

    /// A multisampled image must have been spread.
    pub fn write(&mut self, rows: Rows, texels: &[u8]) {
        assert_eq!(rows.layer, self.layer());
        self.forget_contents(rows.rect);
        let (image, columns) = (self.image(), self.image().columns(rows));
        for Row { start, blocks, plain, offset } in image.each_row(rows) {
            let stored = self.blocks_mut(start, blocks);
            match image.format().bytes {
                1 => columns.write::<1>(stored, offset, &texels[plain]),
                2 => columns.write::<2>(stored, offset, &texels[plain]),
                _ => columns.write::<4>(stored, offset, &texels[plain]),
            }
        }
    }
}

impl Image {
    fn read_with<'a>(&self, rows: Rows, out: &mut [u8], stored: impl Fn([u32; 2], usize) -> &'a [u8]) {
        let columns = self.columns(rows);
        for Row { start, blocks, plain, offset } in self.each_row(rows) {
            let (stored, plain) = (stored(start, blocks), &mut out[plain]);
            match self.format().bytes {
                1 => columns.read::<1>(stored, offset, plain),
                2 => columns.read::<2>(stored, offset, plain),
                _ => columns.read::<4>(stored, offset, plain),
            }
        }
    }

    fn columns(&self, rows: Rows) -> Columns {
        Columns { block_bytes: self.block_bytes(), skipped: rows.rect.left as usize % 4, words: self.format().words() }
    }

    fn each_row(&self, rows: Rows) -> impl Iterator<Item = Row> {
        let (Rows { rect, layer, sample, stride, flipped }, extent) = (rows, self.extent());
        assert!(
            rect.is_empty()
                || (rect.intersect(self.rect()) == rect && layer < extent.layers && sample < extent.samples)
        );
        let bytes = usize::from(self.format().bytes);
        (rect.bottom..rect.top).filter(move |_| !rect.is_empty()).map(move |y| {
            let start = if flipped { rect.top - 1 - y } else { y - rect.bottom } as usize * stride;
            Row {
                start: [rect.left as u32, y as u32],
                blocks: rect.blocks_across(),
                plain: start..start + rect.width() * bytes,
                offset: sample as usize * 16 * bytes + y as usize % 4 * 4 * bytes.min(4),
            }
        })
    }
}

impl Columns {
    /// The units of a row of `len` that come before its first whole block, and those that are in whole blocks.
    fn split(self, len: usize) -> (usize, usize) {
        let head = ((4 - self.skipped) % 4).min(len);
        (head, (len - head) / 4 * 4)
    }

    /// Where a unit of a plain row is among the row's blocks, from the row's offset.
    fn place<const UNIT: usize>(self, column: usize, word: usize) -> usize {
        (column + self.skipped) / 4 * self.block_bytes + (column + self.skipped) % 4 * UNIT + 64 * word
    }

    fn read<const UNIT: usize>(self, stored: &[u8], offset: usize, plain: &mut [u8]) {
        let units = plain.as_chunks_mut::<UNIT>().0;
        let unit = |column, word| stored[offset + self.place::<UNIT>(column, word)..].as_chunks().0[0];
        if self.words > 1 {
            for (column, texel) in units.chunks_exact_mut(self.words).enumerate() {
                texel.iter_mut().enumerate().for_each(|(word, out)| *out = unit(column, word));
            }
            return;
        }
        let (head, whole) = self.split(units.len());
        (0..head).chain(head + whole..units.len()).for_each(|column| units[column] = unit(column, 0));
        let blocks = stored.chunks_exact(self.block_bytes).skip(usize::from(head > 0));
        for (four, block) in units[head..].as_chunks_mut::<4>().0.iter_mut().zip(blocks) {
            four.as_flattened_mut().copy_from_slice(&block[offset..offset + 4 * UNIT]);
        }
    }

    fn write<const UNIT: usize>(self, stored: &mut [u8], offset: usize, plain: &[u8]) {
        let units = plain.as_chunks::<UNIT>().0;
        let mut set =
            |column, word, unit| stored[offset + self.place::<UNIT>(column, word)..].as_chunks_mut().0[0] = unit;
        if self.words > 1 {
            for (column, texel) in units.chunks_exact(self.words).enumerate() {
                texel.iter().enumerate().for_each(|(word, &unit)| set(column, word, unit));
            }
            return;
        }
        let (head, whole) = self.split(units.len());
        (0..head).chain(head + whole..units.len()).for_each(|column| set(column, 0, units[column]));
        let blocks = stored.chunks_exact_mut(self.block_bytes).skip(usize::from(head > 0));
        for (four, block) in units[head..].as_chunks::<4>().0.iter().zip(blocks) {
            block[offset..offset + 4 * UNIT].copy_from_slice(four.as_flattened());
        }
    }
}
