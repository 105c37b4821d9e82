//! Which samples of a tile a primitive covers, as a list of blocks with masks.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, i32x16};

use crate::record::Edge;

/// The most words that one primitive adds: every block of the tile, with eight samples.
pub const MOST_WORDS: usize = 257 * 9;
/// Up to this many blocks, testing each costs less than finding out which to skip.
const FEW_BLOCKS: usize = 12;
const COLUMN: [i32; 16] = [0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3];
const ROW: [i32; 16] = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3];
const BLOCK_START: [i32; 16] = [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60];
/// By a bit for each row of a block, the pixels in those rows.
const ROW_MASKS: [u16; 16] = {
    let (mut masks, mut rows) = ([0; 16], 0u16);
    while rows < 16 {
        masks[rows as usize] = ((rows & 1) | (rows & 2) << 3 | (rows & 4) << 6 | (rows & 8) << 9) * 15;
        rows += 1;
    }
    masks
};

/// An edge within one tile, in whole pixels. The sign of each value is exact.
#[derive(Clone, Copy)]
struct TileEdge<S: Simd, const SAMPLES: usize> {
    a: i32,
    b: i32,
    /// At the tile's first pixel, for each sample.
    start: [i32; SAMPLES],
    /// From the first pixel of a block to each of the others.
    steps: i32x16<S>,
}

/// A bit for each of the tile's 64 columns or rows from `first` to `last`.
#[inline(always)]
fn range_bits(first: u8, last: u8) -> u64 {
    (u64::MAX << (first & 63)) & (u64::MAX >> (63 - (last & 63)))
}

#[inline(always)]
fn not_negative<S: Simd>(values: i32x16<S>) -> u16 {
    values.simd_ge(0).to_bitmask() as u16
}

/// Writes the covered blocks of `span` to the front of `out`, and returns how many words that took.
///
/// `samples` are the sub-pixel positions of the first pixel's samples.
#[inline(always)]
pub fn cover<S: Simd, const EDGES: usize, const SAMPLES: usize>(
    simd: S,
    edges: [Edge; EDGES],
    samples: &[[i32; 2]; SAMPLES],
    span: [u8; 4],
    out: &mut [u16; MOST_WORDS],
) -> usize {
    let zero = i32x16::splat(simd, 0);
    let mut tile_edges = [TileEdge { a: 0, b: 0, start: [0; SAMPLES], steps: zero }; EDGES];
    for (tile_edge, edge) in tile_edges.iter_mut().zip(edges) {
        (tile_edge.a, tile_edge.b) = (edge.a, edge.b);
        tile_edge.steps = i32x16::load_array(simd, COLUMN) * edge.a + i32x16::load_array(simd, ROW) * edge.b;
        for (start, &[x, y]) in tile_edge.start.iter_mut().zip(samples) {
            // A tile changes the value by less than the limit, so a clamped one keeps its sign throughout.
            *start = (edge.at(x, y) >> 8).clamp(-(1 << 30), 1 << 30) as i32;
        }
    }
    let mut blocks = Blocks {
        simd,
        edges: tile_edges,
        columns: range_bits(span[0], span[2]),
        rows: range_bits(span[1], span[3]),
        out,
        len: 0,
    };
    let [left, bottom, right, top] = [span[0] / 4, span[1] / 4, span[2] / 4, span[3] / 4].map(usize::from);
    if right - left < 2 && top - bottom < 2 {
        // No branch here depends on the primitive, so none is mispredicted.
        for (column, row) in [(left, bottom), (left + 1, bottom), (left, bottom + 1), (left + 1, bottom + 1)] {
            blocks.test(column, row);
        }
    } else if (right - left + 1) * (top - bottom + 1) <= FEW_BLOCKS {
        let (mut column, mut row) = (left, bottom);
        while row <= top {
            blocks.test(column, row);
            row += usize::from(column == right);
            column = std::hint::select_unpredictable(column == right, left, column + 1);
        }
    } else {
        for row in bottom..top + 1 {
            blocks.scan(row, range_bits(left as u8, right as u8) as u16);
        }
    }
    blocks.len
}

struct Blocks<'a, S: Simd, const EDGES: usize, const SAMPLES: usize> {
    simd: S,
    edges: [TileEdge<S, SAMPLES>; EDGES],
    columns: u64,
    rows: u64,
    out: &'a mut [u16; MOST_WORDS],
    len: usize,
}

impl<S: Simd, const EDGES: usize, const SAMPLES: usize> Blocks<'_, S, EDGES, SAMPLES> {
    /// A block may be one past the tile's last, and then has nothing in the span.
    #[inline(always)]
    fn in_span(&self, column: usize, row: usize) -> u16 {
        let nibble = |bits: u64, block: usize| (bits >> (2 * block) >> (2 * block)) as usize & 15;
        (nibble(self.columns, column) as u16 * 0x1111) & ROW_MASKS[nibble(self.rows, row)]
    }

    #[inline(always)]
    fn push(&mut self, column: usize, row: usize, masks: [u16; SAMPLES]) {
        let words = &mut self.out[self.len..self.len + 1 + SAMPLES];
        words[0] = (row << 8 | column) as u16;
        words[1..].copy_from_slice(&masks);
        self.len += usize::from(masks.iter().fold(0, |any, mask| any | mask) != 0) * (1 + SAMPLES);
    }

    #[inline(always)]
    fn test(&mut self, column: usize, row: usize) {
        let mut masks = [self.in_span(column, row); SAMPLES];
        for (sample, mask) in masks.iter_mut().enumerate() {
            let mut signs = i32x16::splat(self.simd, 0);
            for edge in &self.edges {
                signs |= edge.steps
                    + edge.start[sample].wrapping_add(edge.a * 4 * column as i32).wrapping_add(edge.b * 4 * row as i32);
            }
            *mask &= not_negative(signs);
        }
        self.push(column, row, masks);
    }

    /// Takes a whole row of blocks at once, to skip those outside an edge and not test those inside them all.
    #[inline(always)]
    fn scan(&mut self, row: usize, columns: u16) {
        let (mut best, mut worst) = (i32x16::splat(self.simd, 0), i32x16::splat(self.simd, 0));
        for edge in &self.edges {
            let at_blocks = i32x16::load_array(self.simd, BLOCK_START) * edge.a + edge.b * 4 * row as i32;
            let (lowest, highest) =
                edge.start.iter().fold((i32::MAX, i32::MIN), |(low, high), &start| (low.min(start), high.max(start)));
            best |= at_blocks + (highest + 3 * (edge.a.max(0) + edge.b.max(0)));
            worst |= at_blocks + (lowest + 3 * (edge.a.min(0) + edge.b.min(0)));
        }
        let (mut touched, inside) = (not_negative(best) & columns, not_negative(worst));
        if inside == u16::MAX && self.columns == u64::MAX && self.in_span(0, row) == u16::MAX {
            let words = &mut self.out[self.len..self.len + 16 * (1 + SAMPLES)];
            for (index, word) in words.iter_mut().enumerate() {
                *word = if index % (1 + SAMPLES) == 0 { (row << 8 | (index / (1 + SAMPLES))) as u16 } else { u16::MAX };
            }
            self.len += words.len();
            return;
        }
        while touched != 0 {
            let column = touched.trailing_zeros() as usize;
            touched &= touched - 1;
            if SAMPLES > 1 && inside >> column & 1 != 0 {
                self.push(column, row, [self.in_span(column, row); SAMPLES])
            } else {
                self.test(column, row)
            }
        }
    }
}
