//! Lookups without gathers, when a whole vector's texels lie in two by two blocks.
//!
//! That holds wherever a picture is drawn at its own size or larger, as in post-processing and in video.

use smallvec::{SmallVec, smallvec};
use tilegl_shader::{Handle, Int, Scalar};

use super::filter::Taps;
use super::level::LevelView;
use super::{Lookup, Wrap};

impl<'b> Lookup<'b> {
    /// It pays when a block is one register. With eight lanes, it also takes bytes and the four `taps` of a filter.
    pub(super) fn tries_window(&self, taps: usize) -> bool {
        (self.place.has_whole_blocks || (self.place.has_half_blocks && self.format.bytes == 1 && taps == 4))
            && !self.key.one_row
            && self.axes() == 2
            && self.key.samples == 1
            && !self.sampler.arrayed
            && !self.is_cube()
    }

    /// For one texel a miss costs as much as a hit saves, so it is tried only on what is seldom drawn small.
    pub(super) fn is_like_a_screen(&self) -> bool {
        !self.key.many_levels && matches!(self.key.modes.wrap[0], Wrap::Edge | Wrap::Border | Wrap::HalfBorder)
    }

    /// The stored texels at each of the columns in `indices`, row by row. `gathered` builds the same for any lanes.
    pub(super) fn window_or(
        &self,
        level: LevelView<'b>,
        indices: [&[Int<'b>]; 2],
        gathered: impl FnOnce() -> Taps<'b>,
    ) -> Taps<'b> {
        // What concerns one axis is outside the branch, where lookups in the same row or column can share it.
        let [columns, rows] = [0, 1].map(|axis| {
            // Sixteen lanes hold four blocks of bytes.
            let is_long = axis == 0 && self.format.bytes == 1 && self.place.has_whole_blocks;
            Side::new(level, axis, indices[axis], if is_long { 16 } else { 8 })
        });
        let places = || rows.within.iter().flat_map(|&y| columns.within.iter().map(move |&x| (x, y)));
        let read = |(x, y): (Int<'b>, Int<'b>)| {
            if self.place.has_half_blocks {
                let pick = |row| (level.address() + row + columns.blocks[0]).read_lanes(0).permute((x & 4) | (y & 3));
                return smallvec![y.gt(3).select(pick(rows.blocks[1]), pick(rows.blocks[0])) >> ((x & 3) << 3)];
            } else if self.format.bytes < 4 {
                let (index, shift) = match self.format.bytes {
                    1 => ((x & 12) | (y & 3), (x & 3) << 3),
                    _ => (((x & 4) << 1) | ((x >> 1) & 1) | ((y & 3) << 1), (x & 1) << 4),
                };
                let [lower, upper] = rows.blocks.map(|row| level.address() + row + columns.blocks[0]);
                return smallvec![lower.read_tables(upper, index | ((y & 4) << 2), 0) >> shift];
            }
            let index = ((x & 3) | ((x & 4) << 2)) | ((y & 3) << 2);
            let word = |word: usize| {
                let [lower, upper] = rows.blocks.map(|row| {
                    let [left, right] = columns.blocks.map(|column| level.address() + row + column);
                    left.read_tables(right, index, 64 * word)
                });
                y.gt(3).select(upper, lower)
            };
            (0..self.format.words()).map(word).collect()
        };
        let fits = (columns.outside | rows.outside).eq(0);
        self.either_taps(fits, places().count(), || places().map(read).collect(), gathered)
    }
}

/// The window along one axis.
struct Side<'b> {
    /// The part of each block's address that this axis decides.
    blocks: [Scalar<'b>; 2],
    /// The indices, from the start of the first block.
    within: SmallVec<[Int<'b>; 2]>,
    /// A bit for each lane that wants a texel in neither block.
    outside: Scalar<'b>,
}

impl<'b> Side<'b> {
    fn new(level: LevelView<'b>, axis: usize, indices: &[Int<'b>], len: u32) -> Side<'b> {
        // The first and the last lane of a block of pixels are at opposite corners.
        let b = indices[0].builder();
        let origin = (indices[0].min(indices[0].permute(b.int(15))) & !3).permute(b.int(0));
        let within: SmallVec<[Int; 2]> = indices.iter().map(|&index| index - origin).collect();
        let starts = [origin, (origin + 4).umin(level.last(axis) & !3)];
        Side {
            blocks: starts.map(|start| level.offset(axis, start).first_lane()),
            outside: (within.iter().fold(b.int(0), |any, &index| any | index) >> len.ilog2()).gt(0).bits(),
            within,
        }
    }
}
