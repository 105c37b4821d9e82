//! Compressed images. They are stored decoded, for sampling, with the compressed blocks beside that.

use super::{Image, Region, Rows, Texels};
use crate::Rect;
use crate::format::{Compression, Converter};

/// The bytes of sixteen decoded texels.
const LARGEST_BLOCK: usize = 128;

impl Image {
    pub fn compression(&self) -> Option<Compression> {
        self.compression
    }

    /// Where the compressed form of the block that holds a pixel is.
    pub(super) fn compressed_offset(&self, [x, y, layer]: [u32; 3]) -> Option<usize> {
        let (compression, width, height) = (self.compression?, self.extent.width, self.extent.height);
        let before =
            [[width, height, layer], [width, y & !3, 1], [x & !3, 1, 1]].map(|size| compression.bytes_of(size));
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

impl Region<'_> {
    /// Takes new compressed blocks for `rect`, row by row, and decodes them.
    pub fn set_compressed(&mut self, rect: Rect, mut bytes: &[u8]) {
        self.rewrite_compressed(rect, |_, _, _, blocks| {
            blocks.copy_from_slice(bytes.split_off(..blocks.len()).expect("there are blocks for all of it"));
        });
    }

    /// Compresses what was just written to `rect`, and makes the texels match the result.
    pub fn compress(&mut self, rect: Rect) {
        let (format, mut stored, mut texels) = (self.image().format.linear(), Vec::new(), Vec::new());
        self.rewrite_compressed(rect, |region, compression, rows, blocks| {
            let (width, height) = (rows.rect.width(), rows.rect.height());
            stored.resize(rows.stride * height, 0);
            region.read(rows, &mut stored);
            let how = Converter::new(format, compression.block_format(), None);
            let (bytes, mut block) = (usize::from(how.to.bytes), [0; LARGEST_BLOCK]);
            texels.resize(width * height * bytes, 0);
            how.convert(&stored, &mut texels);
            for (index, out) in blocks.chunks_mut(compression.block_bytes()).enumerate() {
                for (at, texel) in block[..16 * bytes].chunks_mut(bytes).enumerate() {
                    let nearest = (at / 4).min(height - 1) * width + (4 * index + at % 4).min(width - 1);
                    texel.copy_from_slice(&texels[nearest * bytes..][..bytes]);
                }
                compression.encode(&block[..16 * bytes], out);
            }
        });
    }

    /// Has `make` fill each row of blocks, and then stores and decodes it.
    fn rewrite_compressed(&mut self, rect: Rect, mut make: impl FnMut(&Region, Compression, Rows, &mut [u8])) {
        let (Some(compression), format) = (self.image().compression, self.image().format.linear()) else { return };
        let (count, bytes) = (rect.blocks_across(), usize::from(format.bytes));
        let (mut stored, how) = (vec![0; 16 * count * bytes], Converter::new(compression.block_format(), format, None));
        let (four, mut block) = (4 * usize::from(how.from.bytes), [0; LARGEST_BLOCK]);
        let (mut blocks, mut texels) = (vec![0; count * compression.block_bytes()], vec![0; 4 * count * four]);
        for rect in rect.bands(4) {
            let rows = Rows { rect, layer: self.layer(), sample: 0, stride: rect.width() * bytes, flipped: false };
            make(self, compression, rows, &mut blocks);
            let start = [rect.left as u32, rect.bottom as u32];
            self.compressed_mut(start, count).expect("the image is compressed").copy_from_slice(&blocks);
            for (index, bytes) in blocks.chunks(compression.block_bytes()).enumerate() {
                compression.decode(bytes, &mut block[..4 * four]);
                for (row, from) in block[..4 * four].chunks(four).enumerate() {
                    texels[(row * count + index) * four..][..four].copy_from_slice(from);
                }
            }
            how.convert(&texels, &mut stored);
            self.write(Rows { stride: 4 * count * bytes, ..rows }, &stored);
        }
    }
}
