//! Addresses in one level, and the loop that makes the level the same in every lane.

use std::mem::offset_of;

use smallvec::SmallVec;
use tilegl_interface::Dimensions;
use tilegl_shader::{Float, Int, Scalar, Var};

use super::pairs::{FRAME, PairTables};
use super::view::{Descriptor, Level};
use super::{Lookup, Words};

#[derive(Clone, Copy)]
pub(super) struct LevelView<'b> {
    entry: Scalar<'b>,
    /// The descriptor, and a level for each lane.
    paired: Option<(Scalar<'b>, Int<'b>)>,
    texel_bytes: u32,
    samples: u32,
    /// Texels lie side by side, and not in blocks.
    is_buffer: bool,
}

impl<'b> LevelView<'b> {
    /// The same texture with a level for each lane, which can be read only from the copy in pairs. It must be the base level,
    /// and have the same layers as the others.
    pub fn paired(self, descriptor: Scalar<'b>, level: Int<'b>) -> LevelView<'b> {
        LevelView { paired: (level.constant() != Some(0)).then_some((descriptor, level)), ..self }
    }

    pub fn is_paired(self) -> bool {
        self.paired.is_some()
    }

    /// `None` if the entry has it.
    fn shrunk_size(self, axis: usize) -> Option<Int<'b>> {
        let (_, level) = self.paired.filter(|_| axis < 2)?;
        Some((self.entry.read_int(offset_of!(Level, size) + 4 * axis) >> level).max(1))
    }

    pub fn size(self, axis: usize) -> Int<'b> {
        self.shrunk_size(axis).unwrap_or_else(|| self.entry.read_int(offset_of!(Level, size) + 4 * axis))
    }

    pub fn last(self, axis: usize) -> Int<'b> {
        self.shrunk_size(axis).map_or_else(|| self.entry.read_int(offset_of!(Level, last) + 4 * axis), |size| size - 1)
    }

    pub fn float_size(self, axis: usize) -> Float<'b> {
        let known = || self.entry.read_float(offset_of!(Level, float_size) + 4 * axis);
        self.shrunk_size(axis).map_or_else(known, Int::to_float)
    }

    /// The part of a texel's address that one of its indices decides. The index must be in range.
    pub fn offset(self, axis: usize, index: Int<'b>) -> Int<'b> {
        let unit = self.texel_bytes.min(4);
        match axis {
            0 if self.is_buffer => index * self.texel_bytes,
            0 => (index & !3) * (4 * self.texel_bytes * self.samples) + (index & 3) * unit,
            1 => (index >> 2) * self.entry.read_int(offset_of!(Level, row_pitch)) + (index & 3) * (4 * unit),
            _ => index * self.entry.read_int(offset_of!(Level, layer_pitch)),
        }
    }

    /// A texel of one or two bytes comes with its neighbours above it.
    pub fn read(self, offset: Int<'b>) -> Words<'b> {
        let stride = if self.is_buffer { 4 } else { 64 };
        (0..self.texel_bytes.div_ceil(4) as usize).map(|word| self.address().gather(offset, word * stride)).collect()
    }

    pub fn address(self) -> Scalar<'b> {
        self.entry.read_address(offset_of!(Level, address))
    }

    /// In the copy in pairs: the cell of texel (0, 0, 0), and the cells in a row and in a layer.
    pub fn cells(self) -> [Int<'b>; 3] {
        let Some((descriptor, level)) = self.paired else {
            return [0, 4, 8].map(|word| self.entry.read_int(offset_of!(Level, cells) + word));
        };
        let [pitch, rows] = [0, 1].map(|axis| self.size(axis) + FRAME[axis]);
        [
            descriptor.read_table(level, offset_of!(Descriptor, pairs) + offset_of!(PairTables, origin)),
            pitch,
            pitch * rows,
        ]
    }
}

impl<'b> Lookup<'b> {
    fn level(&self, index: Scalar<'b>) -> LevelView<'b> {
        LevelView {
            entry: self.descriptor + (index << size_of::<Level>().ilog2()) + offset_of!(Descriptor, levels) as i32,
            paired: None,
            texel_bytes: self.format.bytes.into(),
            samples: self.key.samples.into(),
            is_buffer: self.sampler.dimensions == Dimensions::Buffer,
        }
    }

    pub(super) fn base_level(&self) -> LevelView<'b> {
        self.level(self.b.scalar(0))
    }

    pub(super) fn last_level(&self) -> Int<'b> {
        if self.key.many_levels { self.descriptor.read_int(offset_of!(Descriptor, last_level)) } else { self.b.int(0) }
    }

    /// What `read` gives, in `len` words, at each of a lane's `levels`. They must exist, in every lane.
    ///
    /// It reads once for each distinct level that any lane wants, and neighbouring pixels seldom want many.
    pub(super) fn at_levels<const N: usize>(
        &self,
        levels: [Int<'b>; N],
        len: usize,
        read: impl FnOnce(LevelView<'b>) -> Words<'b>,
    ) -> [Words<'b>; N] {
        let b = self.b;
        if !self.key.many_levels || levels.iter().all(|level| level.constant() == Some(0)) {
            let words = read(self.base_level());
            return std::array::from_fn(|_| words.clone());
        }
        let results: [SmallVec<[Var<Int>; 4]>; N] =
            std::array::from_fn(|_| (0..len).map(|_| b.var(b.int(0))).collect());
        let active = b.active().bits();
        let pending = levels.map(|_| b.var(active));
        b.repeat(|done| {
            let waiting = pending.map(Var::get);
            let mut wanted = levels[N - 1];
            for index in (0..N - 1).rev() {
                wanted = waiting[index].to_mask().select(levels[index], wanted);
            }
            let any = waiting.into_iter().fold(b.scalar(0), |any, lanes| any | lanes);
            let level = wanted.pick_lane(any.trailing_zeros());
            let words = read(self.level(level));
            let mut left = b.scalar(0);
            for index in 0..N {
                let served = levels[index].eq(level.splat());
                for (result, &word) in results[index].iter().zip(&words) {
                    result.set(served.select(word, result.get()));
                }
                let still_waiting = waiting[index] - (waiting[index] & served.bits());
                pending[index].set(still_waiting);
                left = left | still_waiting;
            }
            b.break_if(left.eq(0), done);
        });
        results.map(|words| words.into_iter().map(Var::get).collect())
    }
}
