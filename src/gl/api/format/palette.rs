//! Textures of indices into a palette (OES_compressed_paletted_texture). They are expanded as they are uploaded.

use super::client::ClientFormat;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

pub const NAMES: std::ops::RangeInclusive<u32> = GL_PALETTE4_RGB8_OES..=GL_PALETTE8_RGB5_A1_OES;

/// The format and type of an entry, in the order of the names for each size of index.
const ENTRIES: [[u32; 2]; 5] = [
    [GL_RGB, GL_UNSIGNED_BYTE],
    [GL_RGBA, GL_UNSIGNED_BYTE],
    [GL_RGB, GL_UNSIGNED_SHORT_5_6_5],
    [GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4],
    [GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1],
];

#[derive(Clone, Copy)]
pub struct Palette {
    pub entry: ClientFormat,
    index_bits: usize,
}

impl Palette {
    pub fn find(api: &Api, name: u32) -> Option<Palette> {
        let place = (api.has(Feature::Es1) && NAMES.contains(&name)).then(|| (name - NAMES.start()) as usize)?;
        let [format, ty] = ENTRIES[place % ENTRIES.len()];
        Some(Palette { entry: ClientFormat::parse(api, format, ty).ok()?, index_bits: 4 << (place / ENTRIES.len()) })
    }

    /// Of the palette, which comes before every level.
    pub fn table_bytes(self) -> usize {
        self.entry.bytes() << self.index_bits
    }

    pub fn index_bytes(self, [width, height, _]: [u32; 3]) -> usize {
        (width as usize * height as usize * self.index_bits).div_ceil(8)
    }

    /// Fills `pixels` with entries. The first of two indices in a byte is the high one.
    pub fn expand(self, table: &[u8], indices: &[u8], pixels: &mut [u8]) {
        let bytes = self.entry.bytes();
        for (at, pixel) in pixels.chunks_exact_mut(bytes).enumerate() {
            let index = if self.index_bits == 8 { indices[at] } else { indices[at / 2] >> (4 - at % 2 * 4) & 15 };
            pixel.copy_from_slice(&table[usize::from(index) * bytes..][..bytes]);
        }
    }
}
