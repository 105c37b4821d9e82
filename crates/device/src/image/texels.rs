//! A job's loan of an image, and how several threads share one that is written.

use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Image;
use super::compact::{BLOCK_BYTES, Mark};
use crate::{Access, Bytes, BytesMut, Rect};

/// An image that is lent for reading.
pub struct Texels<'a> {
    image: &'a Image,
    bytes: Bytes<'a>,
}

/// An image that is lent for writing.
pub struct TexelsMut<'a> {
    image: &'a Image,
    _loan: BytesMut<'a>,
}

/// A rectangle of whole blocks in one layer, which nothing else is using.
pub struct Region<'a> {
    image: &'a Image,
    /// In blocks.
    bounds: [u32; 4],
    layer: u32,
    _exclusive: PhantomData<&'a mut [u8]>,
}

/// Hands out an image as a grid of regions, each at most once.
pub struct Parts<'a> {
    image: &'a Image,
    size: [u32; 2],
    /// How many there are across and up.
    counts: [u32; 2],
    /// A bit for each.
    taken: Box<[AtomicU64]>,
    _exclusive: PhantomData<&'a mut [u8]>,
}

impl Access<'_> {
    pub fn texels<'b>(&'b self, image: &'b Image) -> Texels<'b> {
        if image.is_dormant() {
            image.keep_awake(self);
        }
        Texels { image, bytes: self.bytes(&image.memory) }
    }

    pub fn texels_mut<'b>(&'b self, image: &'b Image) -> TexelsMut<'b> {
        image.keep_awake(self);
        TexelsMut { image, _loan: self.bytes_mut(&image.memory) }
    }
}

impl Image {
    /// One layer of an image that is not shared yet.
    pub fn layer_mut(&mut self, layer: u32) -> Region<'_> {
        // SAFETY: the image is borrowed for as long as the region lives.
        unsafe { Region::new(self, [0; 2], [u32::MAX; 2], layer) }
    }
}

impl Texels<'_> {
    /// `count` blocks in a row, from the one that holds a pixel of a layer.
    #[inline]
    pub fn blocks(&self, [x, y, layer]: [u32; 3], count: usize) -> &[u8] {
        &self.bytes[self.block_offset(x, y, layer)..][..count * self.block_bytes()]
    }

    /// The marks of the same, if the image has any.
    #[inline]
    pub fn marks(&self, [x, y, layer]: [u32; 3], count: usize) -> Option<&[[Mark; 2]]> {
        Some(bytemuck::cast_slice(&self.bytes[self.marks_offset(x, y, layer)?..][..count * BLOCK_BYTES]))
    }

    pub fn layer_bytes(&self, layer: u32) -> &[u8] {
        &self.bytes[self.block_offset(0, 0, layer)..][..self.layer_pitch()]
    }

    pub(super) fn all_bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl TexelsMut<'_> {
    pub fn layer(&mut self, layer: u32) -> Region<'_> {
        // SAFETY: the loan is borrowed for as long as the region lives.
        unsafe { Region::new(self.image, [0; 2], [u32::MAX; 2], layer) }
    }

    /// Must come before generated code writes texels wherever it likes.
    pub fn open_to_stores(&mut self) {
        self.spread_samples();
        (0..self.extent.layers).for_each(|layer| self.forget_contents(self.rect(), layer));
    }

    /// `size` is in pixels, and must be whole blocks.
    pub fn parts(&mut self, size: [u32; 2]) -> Parts<'_> {
        // SAFETY: the loan is borrowed for as long as the parts live.
        unsafe { Parts::new(self.image, size) }
    }
}

impl<'a> Parts<'a> {
    /// # Safety
    /// While it lives, nothing else may use the image's texels.
    pub(super) unsafe fn new(image: &'a Image, size: [u32; 2]) -> Parts<'a> {
        assert!(size.iter().all(|side| side.is_multiple_of(4)));
        let extent = image.extent;
        let counts = [extent.width.div_ceil(size[0]), extent.height.div_ceil(size[1])];
        let total = counts[0] as usize * counts[1] as usize * extent.layers as usize;
        let taken = (0..total.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
        Parts { image, size, counts, taken, _exclusive: PhantomData }
    }

    pub fn image(&self) -> &Image {
        self.image
    }

    /// The part that holds a pixel of a layer, unless it was taken before.
    #[inline]
    pub fn take(&self, [x, y, layer]: [u32; 3]) -> Option<Region<'_>> {
        let ([column, row], [across, up]) = ([x / self.size[0], y / self.size[1]], self.counts);
        assert!(column < across && row < up && layer < self.image.extent.layers);
        let index = (layer as usize * up as usize + row as usize) * across as usize + column as usize;
        let is_free = self.taken[index / 64].fetch_or(1 << (index % 64), Ordering::Relaxed) >> (index % 64) & 1 == 0;
        // SAFETY: nothing else uses the texels, parts do not overlap, and only one thread finds the bit clear.
        is_free
            .then(|| unsafe { Region::new(self.image, [column * self.size[0], row * self.size[1]], self.size, layer) })
    }
}

impl<'a> Region<'a> {
    /// # Safety
    /// While it lives, nothing else may use the blocks in this box, their marks, or their compressed form.
    #[inline]
    unsafe fn new(image: &'a Image, [x, y]: [u32; 2], [width, height]: [u32; 2], layer: u32) -> Region<'a> {
        assert!(layer < image.extent.layers);
        let ends = [x.saturating_add(width).min(image.extent.width), y.saturating_add(height).min(image.extent.height)];
        let bounds = [x / 4, y / 4, ends[0].div_ceil(4), ends[1].div_ceil(4)];
        Region { image, bounds, layer, _exclusive: PhantomData }
    }

    #[inline]
    pub fn image(&self) -> &'a Image {
        self.image
    }

    #[inline]
    pub fn layer(&self) -> u32 {
        self.layer
    }

    /// Must come before a write to `rect` by generated code or through [`Region::blocks_mut`].
    pub fn forget_contents(&mut self, rect: Rect) {
        self.image.forget_contents(rect, self.layer);
    }

    /// The bytes at `offset` that belong to `count` blocks in a row from a pixel, each with `len` of them.
    #[inline(always)]
    fn raw(&self, [x, y]: [u32; 2], count: usize, offset: usize, len: usize) -> *mut [u8] {
        let [left, bottom, right, top] = self.bounds;
        assert!(
            (left..right).contains(&(x / 4)) && count <= (right - x / 4) as usize && (bottom..top).contains(&(y / 4))
        );
        std::ptr::slice_from_raw_parts_mut(
            self.image.memory.raw().cast::<u8>().as_ptr().wrapping_add(offset),
            count * len,
        )
    }

    #[inline(always)]
    fn raw_blocks(&self, [x, y]: [u32; 2], count: usize) -> *mut [u8] {
        self.raw([x, y], count, self.image.block_offset(x, y, self.layer), self.image.block_bytes())
    }

    #[inline(always)]
    fn raw_marks(&self, [x, y]: [u32; 2], count: usize) -> Option<*mut [u8]> {
        Some(self.raw([x, y], count, self.image.marks_offset(x, y, self.layer)?, BLOCK_BYTES))
    }

    /// `count` blocks in a row, from the one that holds a pixel.
    #[inline(always)]
    pub fn blocks(&self, start: [u32; 2], count: usize) -> &[u8] {
        // SAFETY: the blocks were checked to be the region's own.
        unsafe { &*self.raw_blocks(start, count) }
    }

    #[inline(always)]
    pub fn blocks_mut(&mut self, start: [u32; 2], count: usize) -> &mut [u8] {
        // SAFETY: as for `blocks`.
        unsafe { &mut *self.raw_blocks(start, count) }
    }

    /// Each row of the blocks that `rect` touches.
    #[inline(always)]
    pub(super) fn rows_of_blocks(&mut self, rect: Rect) -> impl Iterator<Item = &mut [u8]> {
        // SAFETY: as for `blocks`, and each row comes once.
        let row = move |y: i32| unsafe { &mut *self.raw_blocks([rect.left as u32, y as u32], rect.blocks_across()) };
        (rect.bottom & !3..rect.top).step_by(4).map(row)
    }

    /// The marks of such blocks, if the image has any.
    #[inline(always)]
    pub fn marks(&self, start: [u32; 2], count: usize) -> Option<&[[Mark; 2]]> {
        // SAFETY: as for `blocks`.
        self.raw_marks(start, count).map(|marks| bytemuck::cast_slice(unsafe { &*marks }))
    }

    #[inline(always)]
    pub(super) fn marks_mut(&mut self, start: [u32; 2], count: usize) -> Option<&mut [u8]> {
        // SAFETY: as for `blocks`.
        self.raw_marks(start, count).map(|marks| unsafe { &mut *marks })
    }

    /// Their compressed form, if the image has one whose blocks are the same.
    pub(super) fn compressed_mut(&mut self, [x, y]: [u32; 2], count: usize) -> Option<&mut [u8]> {
        let len = self.image.compression.filter(|compression| compression.block_size() == [4; 2])?.block_bytes();
        let offset = self.image.compressed_offset([x, y, self.layer])?;
        // SAFETY: as for `blocks`.
        Some(unsafe { &mut *self.raw([x, y], count, offset, len) })
    }
}

impl Deref for Texels<'_> {
    type Target = Image;

    #[inline]
    fn deref(&self) -> &Image {
        self.image
    }
}

impl Deref for TexelsMut<'_> {
    type Target = Image;

    fn deref(&self) -> &Image {
        self.image
    }
}
