//! Which samples of a tile a primitive covers, as a list of blocks with masks.

use fearless_simd::prelude::*;
use fearless_simd::{Simd, i32x16};

use crate::routines::fragment::{SmallCoverage, TileEdge, block_of_bit, entry_header, entry_words};

/// A list is drawn once it has this many words.
pub const WAITING_WORDS: usize = 512;
/// The primitive after that can add both halves of every block of the tile, with eight samples.
pub const MOST_WORDS: usize = WAITING_WORDS + 513 * entry_words(8);
/// Up to this many blocks in a row, testing each costs less than finding out which to skip.
const FEW_BLOCKS: u8 = 3;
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

/// A list that is being filled. With `HALVES`, each is for half of a block.
pub struct Entries<'a, const SAMPLES: usize, const HALVES: bool> {
    pub words: &'a mut [u64; MOST_WORDS],
    pub len: usize,
    pub takes_rows: bool,
}

impl<const SAMPLES: usize, const HALVES: bool> Entries<'_, SAMPLES, HALVES> {
    /// Writing every entry and keeping some avoids a branch that would be mispredicted.
    #[inline(always)]
    fn push(&mut self, header: u64, masks: [u16; SAMPLES]) {
        for half in 0..1 + u64::from(HALVES) {
            let (entry, mut any) = (&mut self.words[self.len..self.len + entry_words(SAMPLES)], 0);
            entry.fill(0);
            entry[0] = header + entry_header(0, [0, 2 * half], 0);
            for (sample, &mask) in masks.iter().enumerate() {
                let mask = if HALVES { u64::from(mask) >> (8 * half) & 0xff } else { mask.into() };
                let field = if SAMPLES == 1 { 3 } else { 4 + sample };
                entry[field / 4] |= mask << (16 * (field % 4));
                any |= mask;
            }
            self.len += usize::from(any != 0) * entry_words(SAMPLES);
        }
    }
}

/// Lists the blocks of the small primitive in `lane`. `start` is the header of its span's first block.
#[inline(always)]
pub fn cover_small<const SAMPLES: usize, const HALVES: bool>(
    small: &SmallCoverage,
    lane: usize,
    start: u64,
    out: &mut Entries<SAMPLES, HALVES>,
) {
    const BLOCKS: [(u32, [u8; 2]); 64] = {
        let (mut blocks, mut bit) = ([(0, [0; 2]); 64], 0);
        while bit < 64 {
            let [column, row] = block_of_bit(bit);
            blocks[bit] = (entry_header(0, [4 * column as u64, 4 * row as u64], 0) as u32, [column as u8, row as u8]);
            bit += 1;
        }
        blocks
    };
    let mut bits = u64::from(small.blocks[0][lane]) | u64::from(small.blocks[1][lane]) << 32;
    while bits != 0 {
        let (header, block) = BLOCKS[bits.trailing_zeros() as usize];
        let mut masks = [0; SAMPLES];
        for (sample, mask) in masks.iter_mut().enumerate() {
            *mask = small.mask(lane, sample, [block[0].into(), block[1].into()]);
        }
        out.push(start + u64::from(header), masks);
        bits &= bits - 1;
    }
}

/// A value of each edge at sixteen places.
#[derive(Clone, Copy)]
struct Values<S: Simd, const EDGES: usize>([i32x16<S>; EDGES]);

impl<S: Simd, const EDGES: usize> Values<S, EDGES> {
    #[inline(always)]
    fn plus(mut self, amounts: [i32; EDGES]) -> Self {
        for (values, amount) in self.0.iter_mut().zip(amounts) {
            *values += amount;
        }
        self
    }

    /// A bit for each place that is inside every edge.
    #[inline(always)]
    fn inside(self) -> u16 {
        let mut signs = self.0[0];
        for &values in &self.0[1..] {
            signs |= values;
        }
        signs.simd_ge(0).to_bitmask() as u16
    }
}

/// The coverage of a block at each sample, from the values at its first.
#[inline(always)]
fn test<S: Simd, const EDGES: usize, const SAMPLES: usize>(
    values: Values<S, EDGES>,
    to_samples: &[[i32; EDGES]; SAMPLES],
    in_span: u16,
) -> [u16; SAMPLES] {
    let mut masks = [in_span & values.inside(); SAMPLES];
    for sample in 1..SAMPLES {
        masks[sample] = in_span & values.plus(to_samples[sample]).inside();
    }
    masks
}

/// Lists the covered blocks of `span`, of any primitive. `start` is the header of the first.
#[inline(always)]
pub fn cover<S: Simd, const EDGES: usize, const SAMPLES: usize, const HALVES: bool>(
    simd: S,
    edges: [TileEdge<i32, SAMPLES>; EDGES],
    [left, bottom, right, top]: [u8; 4],
    start: u64,
    out: &mut Entries<SAMPLES, HALVES>,
) {
    let mut first = Values([i32x16::splat(simd, 0); EDGES]);
    let (mut rightwards, mut upwards, mut to_samples) = ([0; EDGES], [0; EDGES], [[0; EDGES]; SAMPLES]);
    for (index, &TileEdge { slopes: [a, b], starts }) in edges.iter().enumerate() {
        first.0[index] = i32x16::load_array(simd, COLUMN) * a + i32x16::load_array(simd, ROW) * b + starts[0];
        (rightwards[index], upwards[index]) = (a.wrapping_mul(4), b.wrapping_mul(4));
        for sample in 1..SAMPLES {
            to_samples[sample][index] = starts[sample].wrapping_sub(starts[0]);
        }
    }
    // From here on, places are counted from the first block of the span.
    let (x, y) = (left & 60, bottom & 60);
    let bits = |first: u8, last: u8| (u64::MAX << (first & 3)) & (u64::MAX >> (63 - (last & 63)));
    let (columns, rows) = (bits(left, right - x), bits(bottom, top - y));
    let in_columns = |block: u8| (columns >> (4 * block) & 15) as u16 * 0x1111;
    let in_rows = |block: u8| ROW_MASKS[(rows >> (4 * block) & 15) as usize];
    let header = |column: u8, row: u8| start + entry_header(0, [4 * u64::from(column), 4 * u64::from(row)], 0);
    let (across, up) = ((right - x) / 4 % 16 + 1, (top - y) / 4 % 16 + 1);

    if across <= FEW_BLOCKS {
        for row in 0..up {
            let mut values = first;
            for column in 0..across {
                out.push(header(column, row), test(values, &to_samples, in_columns(column) & in_rows(row)));
                values = values.plus(rightwards);
            }
            first = first.plus(upwards);
        }
    } else {
        // A whole row of blocks at once, to skip those outside an edge and not test those inside them all.
        let (mut best, mut to_worst, mut to_row) = (first, [0; EDGES], [0i32; EDGES]);
        for (index, &TileEdge { slopes: [a, b], starts }) in edges.iter().enumerate() {
            let (lowest, highest) =
                starts.iter().fold((i32::MAX, i32::MIN), |(low, high), &at| (low.min(at), high.max(at)));
            best.0[index] = i32x16::load_array(simd, BLOCK_START) * a + highest + 3 * (a.max(0) + b.max(0));
            to_worst[index] = lowest.wrapping_sub(highest).wrapping_sub(3 * (a.abs() + b.abs()));
        }
        let whole_columns = (u16::MAX << u8::from(left > x)) & !((u32::MAX << ((right - x + 1) / 4)) as u16);
        for row in 0..up {
            let mut touched = best.inside() & (u16::MAX >> (16 - across));
            // The primitive is convex, so these are neighbours.
            let whole = best.plus(to_worst).inside() & whole_columns;
            if whole.count_ones() >= 2 && in_rows(row) == u16::MAX && out.takes_rows {
                let length = entry_header(0, [0, 0], whole.count_ones().into());
                out.push(header(whole.trailing_zeros() as u8, row) + length, [u16::MAX; SAMPLES]);
                touched &= !whole;
            }
            while touched != 0 {
                let (column, mut to_block) = (touched.trailing_zeros() as u8, to_row);
                for (sum, step) in to_block.iter_mut().zip(rightwards) {
                    *sum = sum.wrapping_add(step.wrapping_mul(column.into()));
                }
                out.push(
                    header(column, row),
                    test(first.plus(to_block), &to_samples, in_columns(column) & in_rows(row)),
                );
                touched &= touched - 1;
            }
            best = best.plus(upwards);
            to_row.iter_mut().zip(upwards).for_each(|(sum, step)| *sum = sum.wrapping_add(step));
        }
    }
}
