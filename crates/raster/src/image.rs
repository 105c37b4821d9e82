//! Pixels in the one layout that textures and render targets share.
//!
//! An image is rows of 4×4 blocks, and a block is contiguous, so it is one vector. Inside a block come its samples, in
//! each sample the words of the texel, and in each word the sixteen pixels row by row. A texel of one or two bytes
//! takes just that much.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::{Format, Memory, Rect, compact};

pub(crate) const TILE_SIZE: u32 = 64;
/// A tile's state when nothing is known about its pixels.
const UNKNOWN: u64 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub width: u32,
    pub height: u32,
    /// Slices, array layers or cube faces.
    pub layers: u32,
    /// 1, 4 or 8.
    pub samples: u32,
}

impl Extent {
    pub fn flat(width: u32, height: u32) -> Extent {
        Extent { width, height, layers: 1, samples: 1 }
    }
}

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

#[derive(Debug)]
pub struct Image {
    format: Format,
    extent: Extent,
    row_pitch: usize,
    layer_pitch: usize,
    memory: Memory,
    /// For each tile, the texel that fills it, if one is known to. Clearing to that again costs nothing.
    tiles: Box<[AtomicU64]>,
    /// Some block may have a mark that says that it is compact.
    pub(crate) may_be_compact: AtomicBool,
}

impl Image {
    /// All zeros, or `None` if it is too large.
    pub fn new(format: Format, extent: Extent) -> Option<Image> {
        let Extent { width, height, layers, .. } = extent;
        let [row_pitch, layer_pitch, len] = Image::layout(format, extent)?;
        let memory = Memory::new(len)?;
        let tile_count = width.div_ceil(TILE_SIZE) * height.div_ceil(TILE_SIZE) * layers;
        let tiles = (0..tile_count).map(|_| AtomicU64::new(UNKNOWN)).collect();
        Some(Image { format, extent, row_pitch, layer_pitch, memory, tiles, may_be_compact: true.into() })
    }

    /// Whether `new` would ask the system for the memory at all.
    pub fn fits(format: Format, extent: Extent) -> bool {
        Image::layout(format, extent).is_some()
    }

    /// The bytes of a row of blocks, of a layer, and of everything.
    fn layout(format: Format, Extent { width, height, layers, samples }: Extent) -> Option<[usize; 3]> {
        let row_bytes = width.div_ceil(4) as usize * 16 * usize::from(format.bytes) * samples as usize;
        // Rows a multiple of a page apart would all compete for the same cache sets.
        let row_pitch = row_bytes + if row_bytes.is_multiple_of(4096) && height > 4 { 320 } else { 0 };
        let layer_pitch = row_pitch.checked_mul(height.div_ceil(4) as usize)?;
        let blocks = width.div_ceil(4) as usize * height.div_ceil(4) as usize;
        let marks = if Image::has_marks(format, samples) { blocks * compact::BLOCK_BYTES } else { 0 };
        let len = (layer_pitch + marks).checked_mul(layers as usize).filter(|&len| len <= Memory::MAX_LEN)?;
        Some([row_pitch, layer_pitch, len])
    }

    /// Smaller texels have too little to save.
    pub(crate) fn has_marks(format: Format, samples: u32) -> bool {
        samples > 1 && format.bytes >= 4
    }

    /// They come after the last layer.
    #[inline]
    pub(crate) fn marks_start(&self) -> Option<usize> {
        Image::has_marks(self.format, self.extent.samples).then(|| self.layer_pitch * self.extent.layers as usize)
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn extent(&self) -> Extent {
        self.extent
    }

    pub fn rect(&self) -> Rect {
        Rect::of_size(self.extent.width, self.extent.height)
    }

    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// The bytes from one row of blocks to the next.
    pub fn row_pitch(&self) -> usize {
        self.row_pitch
    }

    pub fn layer_pitch(&self) -> usize {
        self.layer_pitch
    }

    /// The bytes of a block with all its samples.
    pub fn block_bytes(&self) -> usize {
        16 * usize::from(self.format.bytes) * self.extent.samples as usize
    }

    /// Where the block that holds a pixel starts.
    #[inline]
    pub fn block_offset(&self, x: u32, y: u32, layer: u32) -> usize {
        layer as usize * self.layer_pitch + (y / 4) as usize * self.row_pitch + (x / 4) as usize * self.block_bytes()
    }

    fn tile(&self, x: u32, y: u32, layer: u32) -> &AtomicU64 {
        let (across, up) = (self.extent.width.div_ceil(TILE_SIZE), self.extent.height.div_ceil(TILE_SIZE));
        &self.tiles[((layer * up + y / TILE_SIZE) * across + x / TILE_SIZE) as usize]
    }

    /// Must come with any write that goes straight to the memory.
    pub fn forget_contents(&self, rect: Rect, layer: u32) {
        let tile_starts =
            |from: i32, to: i32| (from as u32 / TILE_SIZE * TILE_SIZE..to as u32).step_by(TILE_SIZE as usize);
        for y in tile_starts(rect.bottom, rect.top).filter(|_| !rect.is_empty()) {
            tile_starts(rect.left, rect.right).for_each(|x| self.tile(x, y, layer).store(UNKNOWN, Ordering::Relaxed));
        }
    }

    /// The texel that fills the tile around a pixel, if one is known to. Only texels of up to four bytes are tracked.
    pub fn uniform_texel(&self, x: u32, y: u32, layer: u32) -> Option<u32> {
        self.tile(x, y, layer).load(Ordering::Relaxed).checked_sub(1).map(|texel| texel as u32)
    }

    /// Sets the bits in `mask` of every sample in `rect`, which must lie in one tile. With `compactly`, a whole tile is left
    /// compact if it can be.
    #[inline(always)]
    pub(crate) fn fill(&self, rect: Rect, layer: u32, [texel, mask]: [[u32; 4]; 2], compactly: bool) {
        let [left, bottom, right, top] = [rect.left, rect.bottom, rect.right, rect.top].map(|side| side as u32);
        if self.format.bytes <= 4 && self.uniform_texel(left, bottom, layer) == Some(texel[0]) {
            return;
        }
        let whole_texel = mask[..self.format.words()].iter().all(|&mask| mask == u32::MAX);
        let spans_tile =
            |start: u32, end: u32, size: u32| start.is_multiple_of(TILE_SIZE) && end == (start + TILE_SIZE).min(size);
        let is_whole =
            whole_texel && spans_tile(left, right, self.extent.width) && spans_tile(bottom, top, self.extent.height);
        let state = if is_whole && self.format.bytes <= 4 { u64::from(texel[0]) + 1 } else { UNKNOWN };
        self.tile(left, bottom, layer).store(state, Ordering::Relaxed);
        let is_compact = compactly && self.marks_start().is_some();
        if !is_whole {
            return self.fill_part(rect, layer, texel, mask.map(|mask| if whole_texel { u32::MAX } else { mask }));
        }
        self.set_marks(rect, layer, is_compact);
        let (first, pattern) = (self.block_offset(left, bottom, layer), self.block_pattern(texel));
        let row_bytes = (right - left).div_ceil(4) as usize * self.block_bytes();
        let rows = |offset: usize| {
            (0..(top - bottom).div_ceil(4) as usize).map(move |row| first + offset + row * self.row_pitch)
        };
        if self.format.bytes < 4 {
            return rows(0)
                .for_each(|start| self.memory.edit(start..start + row_bytes, |row| repeat(row, &pattern[..16])));
        }
        // Column by column, the processor sees a stream in each row, and fetches for all of them at once.
        let samples = if is_compact { 1 } else { self.extent.samples as usize };
        for block in (0..row_bytes).step_by(self.block_bytes()) {
            for (line, value) in pattern.as_chunks::<64>().0[..self.format.words()]
                .iter()
                .cycle()
                .take(samples * self.format.words())
                .enumerate()
            {
                for start in rows(block + 64 * line) {
                    self.memory.edit(start..start + 64, |stored| stored.copy_from_slice(value));
                }
            }
        }
    }

    fn fill_part(&self, rect: Rect, layer: u32, texel: [u32; 4], mask: [u32; 4]) {
        let [left, bottom, right, top] = [rect.left, rect.bottom, rect.right, rect.top].map(|side| side as u32);
        self.spread_part(rect, layer);
        // The padding of the last blocks is nobody's, and taking it in keeps them whole.
        let padded = |end: u32, size: u32| if end == size { end.next_multiple_of(4) } else { end };
        let (right_padded, top_padded) = (padded(right, self.extent.width), padded(top, self.extent.height));
        let pattern = self.block_pattern(texel);
        for y in (bottom / 4 * 4..top).step_by(4) {
            let whole_rows = mask == [u32::MAX; 4] && y >= bottom && y + 4 <= top_padded;
            let whole = if whole_rows { left.next_multiple_of(4)..right_padded / 4 * 4 } else { 0..0 };
            if !whole.is_empty() {
                let range = self.block_offset(whole.start, y, layer)..self.block_offset(whole.end, y, layer);
                self.memory.edit(range, |blocks| repeat(blocks, &pattern[..16 * usize::from(self.format.bytes)]));
            }
            for x in (left / 4 * 4..right).step_by(4).filter(|x| !whole.contains(x)) {
                self.fill_part_of_block([x, y, layer], rect, texel, mask);
            }
        }
    }

    /// One sample of a block that holds `texel` everywhere.
    fn block_pattern(&self, texel: [u32; 4]) -> [u8; 256] {
        let words = match self.format.bytes {
            1 => [(texel[0] & 0xff) * 0x0101_0101; 4],
            2 => [(texel[0] & 0xffff) * 0x1_0001; 4],
            _ => texel,
        };
        bytemuck::cast(words.map(|word| [word; 16]))
    }

    fn fill_part_of_block(&self, [x, y, layer]: [u32; 3], rect: Rect, texel: [u32; 4], mask: [u32; 4]) {
        let (start, unit) = (self.block_offset(x, y, layer), usize::from(self.format.bytes).min(4));
        self.memory.edit(start..start + self.block_bytes(), |block| {
            for (index, stored) in block.chunks_exact_mut(unit).enumerate() {
                let (x, y, word) = (
                    (x as usize + index % 4) as i32,
                    (y as usize + index / 4 % 4) as i32,
                    index / 16 % self.format.words(),
                );
                if (rect.left..rect.right).contains(&x) && (rect.bottom..rect.top).contains(&y) {
                    for (byte, (new, mask)) in
                        stored.iter_mut().zip(texel[word].to_le_bytes().into_iter().zip(mask[word].to_le_bytes()))
                    {
                        *byte = *byte & !mask | new & mask;
                    }
                }
            }
        });
    }
}

#[inline(always)]
fn repeat(bytes: &mut [u8], pattern: &[u8]) {
    match (<[u8; 16]>::try_from(pattern), <[u8; 64]>::try_from(pattern)) {
        (Ok(row), _) => bytes.as_chunks_mut().0.fill(row),
        (_, Ok(line)) => bytes.as_chunks_mut().0.fill(line),
        _ => bytes.chunks_exact_mut(pattern.len()).for_each(|chunk| chunk.copy_from_slice(pattern)),
    }
}
