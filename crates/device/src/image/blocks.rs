//! Compressed images. They are stored decoded, for sampling, with the compressed blocks beside that.

use super::{Image, Region, Rows, Texels};
use crate::Rect;
use crate::format::{Compression, Converter};

/// The bytes of a block's decoded texels.
const LARGEST_BLOCK: usize = 12 * 12 * 4;

impl Image {
    pub fn compression(&self) -> Option<Compression> {
        self.compression
    }

    /// Where the compressed form of the block that holds a pixel is.
    pub(super) fn compressed_offset(&self, [x, y, layer]: [u32; 3]) -> Option<usize> {
        let (compression, width, height) = (self.compression?, self.extent.width, self.extent.height);
        let [across, up] = compression.block_size();
        let before = [[width, height, layer], [width, y - y % up, 1], [x - x % across, 1, 1]]
            .map(|size| compression.bytes_of(size));
        let start = self.memory.len() - compression.bytes_of([width, height, self.extent.layers]);
        Some(start + before.iter().sum::<usize>())
    }
}

impl Texels<'_> {
    /// The compressed blocks of so many layers from `first`, or nothing if the image has none.
    pub fn compressed(&self, first: u32, layers: u32) -> &[u8] {
        let [start, end] = [first, first + layers].map(|layer| self.compressed_offset([0, 0, layer]).unwrap_or(0));
        &self.all_bytes()[start..end]
    }
}

impl Image {
    /// Puts the compressed blocks of `rect` in a layer, which come row by row, into its own `memory`.
    pub(super) fn store_blocks(&self, memory: &mut [u8], rect: Rect, layer: u32, bytes: &[u8]) {
        let Some(compression) = self.compression.filter(|_| !rect.is_empty()) else { return };
        let len = compression.bytes_of([rect.width() as u32, 1, 1]);
        for (y, row) in (rect.bottom..rect.top).step_by(compression.block_size()[1] as usize).zip(bytes.chunks(len)) {
            let start = self.compressed_offset([rect.left as u32, y as u32, layer]).expect("the image is compressed");
            memory[start..][..len].copy_from_slice(row);
        }
    }
}

impl Region<'_> {
    /// Makes the texels of `band` from the compressed blocks of `whole`, which is as wide and may have more rows.
    pub fn decode(&mut self, band: Rect, whole: Rect, bytes: &[u8]) {
        let (Some(compression), format) = (self.image().compression, self.image().format.linear()) else { return };
        let ([across, up], how) = (
            compression.block_size().map(|side| side as usize),
            Converter::new(compression.block_format(), format, None),
        );
        let (count, line) = (whole.width().div_ceil(across), across * usize::from(how.from.bytes));
        let (stride, mut block) = (count * across * usize::from(format.bytes), [0; LARGEST_BLOCK]);
        let (mut texels, mut stored) = (vec![0; up * count * line], vec![0; up * stride]);
        for (bottom, blocks) in
            (whole.bottom..band.top).step_by(up).zip(bytes.chunks(count * compression.block_bytes()))
        {
            let rect = Rect { bottom, top: bottom + up as i32, ..whole }.intersect(band);
            if rect.is_empty() {
                continue;
            }
            for (index, bytes) in blocks.chunks(compression.block_bytes()).enumerate() {
                compression.decode(bytes, &mut block[..up * line]);
                for (row, from) in block[..up * line].chunks(line).enumerate() {
                    texels[(row * count + index) * line..][..line].copy_from_slice(from);
                }
            }
            how.convert(&texels, &mut stored);
            let rows = Rows { rect, layer: self.layer(), sample: 0, stride, flipped: false };
            self.write(rows, &stored[(rect.bottom - bottom) as usize * stride..]);
        }
    }

    /// Compresses what was just written to `rect`, and makes the texels match. What has an encoder has 4×4 blocks.
    pub fn compress(&mut self, rect: Rect) {
        let (Some(compression), format) = (self.image().compression, self.image().format.linear()) else { return };
        let (how, width) = (Converter::new(format, compression.block_format(), None), rect.width());
        let (bytes, stride, mut block) =
            (usize::from(how.to.bytes), width * usize::from(format.bytes), [0; LARGEST_BLOCK]);
        let mut blocks = vec![0; rect.blocks_across() * compression.block_bytes()];
        let (mut stored, mut texels) = (vec![0; 4 * stride], vec![0; 4 * width * bytes]);
        for rect in rect.bands(4) {
            self.read(Rows { rect, layer: self.layer(), sample: 0, stride, flipped: false }, &mut stored);
            how.convert(&stored, &mut texels);
            for (index, out) in blocks.chunks_mut(compression.block_bytes()).enumerate() {
                for (at, texel) in block[..16 * bytes].chunks_mut(bytes).enumerate() {
                    let nearest = (at / 4).min(rect.height() - 1) * width + (4 * index + at % 4).min(width - 1);
                    texel.copy_from_slice(&texels[nearest * bytes..][..bytes]);
                }
                compression.encode(&block[..16 * bytes], out);
            }
            let start = [rect.left as u32, rect.bottom as u32];
            self.compressed_mut(start, rect.blocks_across()).expect("it has an encoder").copy_from_slice(&blocks);
            self.decode(rect, rect, &blocks);
        }
    }
}
