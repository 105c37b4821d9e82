//! What small primitives cover, with a lane for each primitive and a bit for each pixel of a row.
//!
//! Where an edge crosses a row comes from one multiplication by a reciprocal. That is exact here: the value is an integer
//! plus a half, so the quotient is at least `0.5 / LONGEST_SLOPE` from a whole pixel, and rounding moves it by less.

use std::mem::offset_of;

use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Bool, Handle, Int, Scalar, Width};

use super::prepare::MOST_SAMPLES;

/// The pixels each way that a small primitive's span may have, from the start of its first block.
const WINDOW: i32 = 32;
const LONGEST_SLOPE: i32 = 1 << 14;
const NIBBLES: u32 = 0x0f0f_0f0f;

/// Four words for a row of blocks: its lower and upper halves, each for the even and the odd columns. A byte is half a block.
type RowOfBlocks = [[[u8; 4]; MAX_LANES]; 4];

#[derive(Default)]
#[repr(C)]
pub struct SmallCoverage {
    /// For each lane, a bit for each block that has anything. See [`block_of_bit`].
    pub blocks: [[u32; MAX_LANES]; 2],
    /// Not zero if the primitive is small.
    pub is_small: [u32; MAX_LANES],
    masks: [[RowOfBlocks; 8]; MOST_SAMPLES],
}

/// The column and the row, from the span's first block.
pub const fn block_of_bit(bit: usize) -> [usize; 2] {
    [bit / 4 % 8, bit % 4 + bit / 32 % 2 * 4]
}

impl SmallCoverage {
    #[inline(always)]
    pub fn mask(&self, lane: usize, sample: usize, [column, row]: [usize; 2]) -> u16 {
        let half = |half: usize| self.masks[sample][row % 8][2 * half + column % 2][lane % MAX_LANES][column / 2 % 4];
        u16::from_le_bytes([half(0), half(1)])
    }
}

type AtSample<'a, 'b> = &'a dyn Fn(usize, Scalar<'b>) -> Int<'b>;

/// Fills in these lanes of the [`SmallCoverage`] at `out`. At a sample, `start` gives an edge's first value, and `allowed` a
/// bit for each pixel along an axis that may be covered.
pub fn build<'b>(
    out: Scalar<'b>,
    span: Int<'b>,
    has_no_other_edges: Bool<'b>,
    slopes: &[[Int<'b>; 2]],
    (samples, start, allowed): (u32, AtSample<'_, 'b>, AtSample<'_, 'b>),
) {
    let b = span.builder();
    let [(columns, width), (rows, height)] = [0, 8].map(|shift| {
        let first = (span >> shift) & 0x3f;
        let size = ((span >> (shift + 16)) & 0x3f) - (first & !3) + 1;
        ((b.int(-1) << (first & 3)) & !(b.int(-1) << size), size)
    });
    let steepest = slopes.as_flattened().iter().fold(b.int(0), |most, &slope| most.max(slope).max(-slope));
    let is_small = has_no_other_edges & width.max(height).le(WINDOW) & steepest.lt(LONGEST_SLOPE);
    out.store(Width::Word, offset_of!(SmallCoverage, is_small), is_small.to_int());
    let blocks = [(); 2].map(|()| b.var(b.int(0)));
    b.count(b.scalar(0), b.scalar(samples as i32), 1, |sample| {
        let values: Vec<_> = (0..slopes.len()).map(|edge| b.var(start(edge, sample).to_float() + 0.5)).collect();
        let (columns, own_rows) = (columns & allowed(0, sample), allowed(1, sample));
        let (rows_left, row) = (b.var(is_small.select(rows, 0)), b.var(b.int(0)));
        let next = b.var(out + sample * size_of::<[RowOfBlocks; 8]>() as i32);
        b.repeat(|done| {
            b.break_if(!rows_left.get().ne(0).any(), done);
            let bits = [31, 30, 29, 28].map(|to_sign| {
                let own = if own_rows.constant().is_some() { own_rows } else { own_rows >> (row.get() << 2) };
                let in_span = columns & ((rows_left.get() & own) << to_sign).shr_signed(31);
                (0..slopes.len()).fold(in_span, |inside, edge| {
                    let (value, [across, up]) = (values[edge].get(), slopes[edge]);
                    // A level edge is crossed far to one side.
                    let per_unit = across.eq(0).select(b.float(-256.0), -1.0 / across.to_float());
                    values[edge].set(value + up.to_float());
                    inside & ((b.int(-1) << value.fma(per_unit, 1.0).to_int().max(0)) ^ across.shr_signed(31))
                })
            });
            for (half, &[lower, upper]) in bits.as_chunks().0.iter().enumerate() {
                let even = (lower & NIBBLES) | ((upper & NIBBLES) << 4);
                for (parity, word) in [even, ((lower >> 4) & NIBBLES) | (upper & !NIBBLES)].into_iter().enumerate() {
                    next.get().store(Width::Word, offset_of!(SmallCoverage, masks) + 64 * (2 * half + parity), word);
                }
            }
            let any = bits[0] | bits[1] | bits[2] | bits[3];
            let pairs = any | (any >> 1);
            let found = ((pairs | (pairs >> 2)) & 0x1111_1111) << (row.get() & 3);
            blocks[0].set(blocks[0].get() | row.get().lt(4).select(found, 0));
            blocks[1].set(blocks[1].get() | row.get().gt(3).select(found, 0));
            rows_left.set(rows_left.get() >> 4);
            row.set(row.get() + 1);
            next.set(next.get() + size_of::<RowOfBlocks>() as i32);
        });
    });
    for (index, blocks) in blocks.into_iter().enumerate() {
        out.store(Width::Word, offset_of!(SmallCoverage, blocks) + 64 * index, blocks.get());
    }
}
