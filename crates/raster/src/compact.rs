//! Multisampled blocks that one primitive covers, held in the memory of one sample.
//!
//! Each half of a block has a [`Mark`]. Unless that says [`SPREAD`], only the first sample is stored. A colour is the same
//! in the others. A depth is that of the pixel's centre, and the mark has the slopes that lead to the samples. Spreading a
//! block changes none of its values, so whatever cannot work with marks spreads the image first.

use std::sync::atomic::Ordering;

use crate::state::sample_positions;
use crate::{Image, Rect};

/// The bits of two floats. New memory is compact, with slopes of zero.
pub type Mark = [u32; 2];
/// In a mark's first word. As a float it is a NaN, which no slope of a compact block is.
pub const SPREAD: u32 = u32::MAX;
pub const BLOCK_BYTES: usize = 2 * size_of::<Mark>();

impl Image {
    /// Where the marks of the block that holds a pixel are, if the image has any.
    #[inline]
    pub(crate) fn marks_offset(&self, x: u32, y: u32, layer: u32) -> Option<usize> {
        let rows = layer as usize * self.extent().height.div_ceil(4) as usize + y as usize / 4;
        Some(self.marks_start()? + rows * self.marks_pitch() + x as usize / 4 * BLOCK_BYTES)
    }

    pub(crate) fn marks_pitch(&self) -> usize {
        self.extent().width.div_ceil(4) as usize * BLOCK_BYTES
    }

    /// Those of `count` blocks in a row.
    #[inline]
    pub(crate) fn marks(&self, [x, y, layer]: [u32; 3], count: usize) -> Option<&[[Mark; 2]]> {
        Some(bytemuck::cast_slice(&self.memory().bytes()[self.marks_offset(x, y, layer)?..][..count * BLOCK_BYTES]))
    }

    /// For the blocks that `rect` touches.
    #[inline]
    pub(crate) fn set_marks(&self, rect: Rect, layer: u32, is_compact: bool) {
        let len = ((rect.right + 3) / 4 - rect.left / 4) as usize * BLOCK_BYTES;
        for y in (rect.bottom as u32 & !3..rect.top as u32).step_by(4) {
            let Some(start) = self.marks_offset(rect.left as u32, y, layer) else { return };
            self.memory().edit(start..start + len, |marks| marks.fill(if is_compact { 0 } else { u8::MAX }));
        }
    }

    /// Stores every sample of every pixel. Pending work must not use the image.
    pub fn spread_samples(&self) {
        if self.marks_start().is_some() && self.may_be_compact.swap(false, Ordering::Relaxed) {
            (0..self.extent().layers).for_each(|layer| self.spread_part(self.rect(), layer));
        }
    }

    pub(crate) fn spread_part(&self, rect: Rect, layer: u32) {
        let (columns, rows) = (rect.left as u32 & !3..rect.right as u32, rect.bottom as u32 & !3..rect.top as u32);
        for (x, y) in rows.step_by(4).flat_map(|y| columns.clone().step_by(4).map(move |x| (x, y))) {
            let Some(&[marks]) = self.marks([x, y, layer], 1) else { return };
            let start = self.block_offset(x, y, layer);
            for (half, mark) in marks.into_iter().enumerate().filter(|(_, mark)| mark[0] != SPREAD) {
                self.memory().edit(start..start + self.block_bytes(), |block| {
                    self.spread_half(bytemuck::cast_slice_mut(block), half, mark);
                });
            }
        }
        self.set_marks(rect, layer, false);
    }

    fn spread_half(&self, block: &mut [[[u32; 8]; 2]], half: usize, mark: Mark) {
        let words = self.format().words();
        for word in 0..words {
            let stored = block[word][half];
            for sample in 0..self.extent().samples as usize {
                block[sample * words + word][half] = self.compact_sample(stored, mark, sample);
            }
        }
    }

    /// One sample of half a block. Generated code does the same, bit for bit.
    #[inline(always)]
    pub(crate) fn compact_sample(&self, stored: [u32; 8], mark: Mark, sample: usize) -> [u32; 8] {
        if mark == [0; 2] {
            return stored;
        }
        let [x, y] =
            sample_positions(self.extent().samples)[sample].map(|sixteenths| f32::from(sixteenths) / 16.0 - 0.5);
        let rise = f32::from_bits(mark[0]) * x + f32::from_bits(mark[1]) * y;
        stored.map(|centre| (f32::from_bits(centre) + rise).to_bits())
    }
}
