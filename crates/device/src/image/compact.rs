//! Multisampled blocks that one primitive covers, held in the memory of one sample.
//!
//! Each half of a block has a [`Mark`]. Unless that says [`SPREAD`], only the first sample is stored. A colour is the same
//! in the others. A depth is that of the pixel's centre, and the mark has the slopes that lead to the samples. Spreading a
//! block changes none of its values, so whatever cannot work with marks spreads the image first.

use std::sync::atomic::Ordering;

use super::{Image, Region, TILE_SIZE, TexelsMut};
use crate::Rect;

/// The bits of two floats. New memory is compact, with slopes of zero.
pub type Mark = [u32; 2];
/// In a mark's first word. As a float it is a NaN, which no slope of a compact block is.
pub const SPREAD: u32 = u32::MAX;
pub const BLOCK_BYTES: usize = 2 * size_of::<Mark>();

/// In sixteenths of a pixel, from its lower left corner. They are the standard patterns of Vulkan and Direct3D.
pub fn sample_positions(samples: u32) -> &'static [[u8; 2]] {
    match samples {
        ..=1 => &[[8, 8]],
        2 => &[[12, 12], [4, 4]],
        3..=4 => &[[6, 2], [14, 6], [2, 10], [10, 14]],
        _ => &[[9, 5], [7, 11], [13, 9], [5, 3], [3, 13], [1, 7], [11, 15], [15, 1]],
    }
}

impl TexelsMut<'_> {
    /// Stores every sample of every pixel.
    pub fn spread_samples(&mut self) {
        let (across, up) = (self.extent.width.div_ceil(TILE_SIZE), self.extent.height.div_ceil(TILE_SIZE));
        for tile in 0..self.may_be_compact.len() as u32 {
            if self.may_be_compact[tile as usize].load(Ordering::Relaxed) {
                self.may_be_compact[tile as usize].store(false, Ordering::Relaxed);
                let ([left, bottom], side) =
                    ([tile % across, tile / across % up].map(|it| (it * TILE_SIZE) as i32), TILE_SIZE as i32);
                let rect = Rect { left, bottom, right: left + side, top: bottom + side }.intersect(self.rect());
                self.layer(tile / (across * up)).spread(rect);
            }
        }
    }
}

impl Region<'_> {
    /// Must come before anything that may leave a block compact, in the tile around a pixel.
    #[inline]
    pub fn allow_compact(&mut self, x: u32, y: u32) {
        if self.image().can_be_compact() {
            self.image().may_be_compact[self.image().tile_index(x, y, self.layer())].store(true, Ordering::Relaxed);
        }
    }

    /// For the blocks that `rect` touches.
    #[inline]
    pub(super) fn set_marks(&mut self, rect: Rect, is_compact: bool) {
        for y in (rect.bottom as u32 & !3..rect.top as u32).step_by(4) {
            let Some(marks) = self.marks_mut([rect.left as u32, y], rect.blocks_across()) else { return };
            marks.fill(if is_compact { 0 } else { u8::MAX });
        }
    }

    /// Stores every sample of the blocks that `rect` touches.
    pub fn spread(&mut self, rect: Rect) {
        let (columns, rows) = (rect.left as u32 & !3..rect.right as u32, rect.bottom as u32 & !3..rect.top as u32);
        for place in rows.step_by(4).flat_map(|y| columns.clone().step_by(4).map(move |x| [x, y])) {
            let Some(&[marks]) = self.marks(place, 1) else { return };
            for (half, mark) in marks.into_iter().enumerate().filter(|(_, mark)| mark[0] != SPREAD) {
                self.image().spread_half(bytemuck::cast_slice_mut(self.blocks_mut(place, 1)), half, mark);
            }
        }
        self.set_marks(rect, false);
    }
}

impl Image {
    /// Where the marks of the block that holds a pixel are, if the image has any.
    #[inline]
    pub fn marks_offset(&self, x: u32, y: u32, layer: u32) -> Option<usize> {
        let rows = layer as usize * self.extent().height.div_ceil(4) as usize + y as usize / 4;
        Some(self.marks_start()? + rows * self.marks_pitch() + x as usize / 4 * BLOCK_BYTES)
    }

    pub fn marks_pitch(&self) -> usize {
        self.extent().width.div_ceil(4) as usize * BLOCK_BYTES
    }

    /// Whether any of its blocks can be compact.
    pub fn can_be_compact(&self) -> bool {
        self.marks_start().is_some()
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
    pub fn compact_sample(&self, stored: [u32; 8], mark: Mark, sample: usize) -> [u32; 8] {
        if mark == [0; 2] {
            return stored;
        }
        let [x, y] =
            sample_positions(self.extent().samples)[sample].map(|sixteenths| f32::from(sixteenths) / 16.0 - 0.5);
        let rise = f32::from_bits(mark[0]) * x + f32::from_bits(mark[1]) * y;
        stored.map(|centre| (f32::from_bits(centre) + rise).to_bits())
    }
}
