//! Pixels in the one layout that textures and render targets share.
//!
//! An image is rows of 4×4 blocks, and a block is contiguous, so it is one vector. Inside a block come its samples, in
//! each sample the words of the texel, and in each word the sixteen pixels row by row. A texel of one or two bytes
//! takes just that much.

mod blocks;
pub mod compact;
mod derived;
mod dormant;
mod fill;
mod rows;
mod texels;
mod view;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

pub use compact::sample_positions;
pub use derived::Freshness;
pub use rows::Rows;
pub use texels::{Parts, Region, Texels, TexelsMut};
pub use view::ImageView;

use crate::format::Compression;
use crate::{Access, Format, Memory, Rect, Resource, Usage};

/// The side of a tile, in pixels.
pub const TILE_SIZE: u32 = 64;
/// A tile's state when nothing is known about its pixels.
const UNKNOWN: u64 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub width: u32,
    pub height: u32,
    /// Slices, array layers or cube faces.
    pub layers: u32,
    /// 1, 2, 4 or 8.
    pub samples: u32,
}

impl Extent {
    pub fn flat(width: u32, height: u32) -> Extent {
        Extent { width, height, layers: 1, samples: 1 }
    }
}

/// Storage for texels, and all that is derived from them.
#[derive(Debug)]
pub struct Image {
    format: Format,
    extent: Extent,
    /// If the texels were given compressed, those bytes come last in the memory, to be handed back.
    compression: Option<Compression>,
    row_pitch: usize,
    layer_pitch: usize,
    memory: Memory,
    /// For each tile, the texel that fills it, if one is known to. Clearing to that again costs nothing.
    tiles: Box<[AtomicU64]>,
    /// For each tile of an image with marks, whether one of them may say that a block is compact.
    may_be_compact: Box<[AtomicBool]>,
    derived: derived::Derived,
    /// A large compressed image may be without its texels between jobs.
    dormancy: Option<Box<dormant::Dormancy>>,
}

impl Resource for Image {
    fn usage(&self) -> &Usage {
        self.memory.usage()
    }

    fn bytes_held(&self) -> usize {
        self.memory.len() + size_of::<Image>()
    }

    fn will_change(&self) {
        self.derived.outdate();
    }

    fn will_be_read(&self, is_job: bool) -> bool {
        if is_job {
            self.count_reader();
        }
        self.is_dormant()
    }

    fn wake(self: Arc<Self>, access: &Access) {
        self.wake_for_reading(access);
    }
}

impl Image {
    /// All zeros, or `None` if it is too large.
    pub fn new(format: Format, extent: Extent) -> Option<Image> {
        Image::with_compression(format, extent, None)
    }

    pub fn with_compression(format: Format, extent: Extent, compression: Option<Compression>) -> Option<Image> {
        let Extent { width, height, layers, .. } = extent;
        let [row_pitch, layer_pitch, len] = Image::layout(format, extent)?;
        let blocks = compression.map_or(0, |compression| compression.bytes_of([width, height, layers]));
        let memory = Memory::new(len + blocks)?;
        let tile_count = width.div_ceil(TILE_SIZE) * height.div_ceil(TILE_SIZE) * layers;
        let tiles = (0..tile_count).map(|_| AtomicU64::new(UNKNOWN)).collect();
        let marked_tiles = if Image::has_marks(format, extent.samples) { tile_count } else { 0 };
        let (may_be_compact, derived) = ((0..marked_tiles).map(|_| true.into()).collect(), Default::default());
        let dormancy = compression.and_then(|_| dormant::Dormancy::new(len, layers));
        Some(Image {
            format,
            extent,
            compression,
            row_pitch,
            layer_pitch,
            memory,
            tiles,
            may_be_compact,
            derived,
            dormancy,
        })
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
    pub fn has_marks(format: Format, samples: u32) -> bool {
        samples > 1 && format.bytes >= 4
    }

    /// They come after the last layer.
    #[inline]
    fn marks_start(&self) -> Option<usize> {
        Image::has_marks(self.format, self.extent.samples).then(|| self.layer_pitch * self.extent.layers as usize)
    }

    #[inline]
    pub fn format(&self) -> Format {
        self.format
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        self.extent
    }

    pub fn rect(&self) -> Rect {
        Rect::of_size(self.extent.width, self.extent.height)
    }

    /// For generated code, in a job that lists the image.
    #[inline]
    pub fn address(&self) -> usize {
        self.memory.address()
    }

    /// A hint that the bytes at `offset` will be used soon.
    #[inline]
    pub fn prefetch(&self, offset: usize) {
        crate::prefetch::<u8>(self.memory.raw().as_ptr(), offset);
    }

    /// The bytes from one row of blocks to the next.
    #[inline]
    pub fn row_pitch(&self) -> usize {
        self.row_pitch
    }

    pub fn layer_pitch(&self) -> usize {
        self.layer_pitch
    }

    /// The bytes of a block with all its samples.
    #[inline]
    pub fn block_bytes(&self) -> usize {
        16 * usize::from(self.format.bytes) * self.extent.samples as usize
    }

    /// Where the block that holds a pixel starts.
    #[inline]
    pub fn block_offset(&self, x: u32, y: u32, layer: u32) -> usize {
        layer as usize * self.layer_pitch + (y / 4) as usize * self.row_pitch + (x / 4) as usize * self.block_bytes()
    }

    #[inline]
    fn tile_index(&self, x: u32, y: u32, layer: u32) -> usize {
        let (across, up) = (self.extent.width.div_ceil(TILE_SIZE), self.extent.height.div_ceil(TILE_SIZE));
        ((layer * up + y / TILE_SIZE) * across + x / TILE_SIZE) as usize
    }

    #[inline]
    fn tile(&self, x: u32, y: u32, layer: u32) -> &AtomicU64 {
        &self.tiles[self.tile_index(x, y, layer)]
    }

    fn forget_contents(&self, rect: Rect, layer: u32) {
        let tile_starts =
            |from: i32, to: i32| (from as u32 / TILE_SIZE * TILE_SIZE..to as u32).step_by(TILE_SIZE as usize);
        for y in tile_starts(rect.bottom, rect.top).filter(|_| !rect.is_empty()) {
            tile_starts(rect.left, rect.right).for_each(|x| self.tile(x, y, layer).store(UNKNOWN, Ordering::Relaxed));
        }
    }

    /// The texel that fills the tile around a pixel, if one is known to. Only texels of up to four bytes are tracked.
    #[inline]
    pub fn uniform_texel(&self, x: u32, y: u32, layer: u32) -> Option<u32> {
        self.tile(x, y, layer).load(Ordering::Relaxed).checked_sub(1).map(|texel| texel as u32)
    }
}
