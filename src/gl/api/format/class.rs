//! Which formats can stand for each other: in views, in copies and in image units (GL 4.6 tables 8.22, 8.27 and 18.4).

use tilegl_raster::format::{Compression, Encoding};

use super::table::ASTC_BLOCKS;
use super::{Aspect, InternalFormat, Kind, is_legacy};
use crate::gl::base::prelude::*;

/// Sized formats whose channels are stored with more bits than their names say, or which are in no class for all that.
const CLASSLESS: [u32; 12] = [
    GL_BGRA,
    GL_BGRA8_EXT,
    GL_R3_G3_B2,
    GL_RGB4,
    GL_RGB5,
    GL_RGB565,
    GL_RGB10,
    GL_RGB12,
    GL_RGBA2,
    GL_RGBA4,
    GL_RGB5_A1,
    GL_RGBA12,
];

const VIEW_CLASSES: [(u32, u32); 8] = [
    (8, GL_VIEW_CLASS_8_BITS),
    (16, GL_VIEW_CLASS_16_BITS),
    (24, GL_VIEW_CLASS_24_BITS),
    (32, GL_VIEW_CLASS_32_BITS),
    (48, GL_VIEW_CLASS_48_BITS),
    (64, GL_VIEW_CLASS_64_BITS),
    (96, GL_VIEW_CLASS_96_BITS),
    (128, GL_VIEW_CLASS_128_BITS),
];

/// The bits of each channel, and the class.
const IMAGE_CLASSES: [([u8; 4], u32); 11] = [
    ([32; 4], GL_IMAGE_CLASS_4_X_32),
    ([32, 32, 0, 0], GL_IMAGE_CLASS_2_X_32),
    ([32, 0, 0, 0], GL_IMAGE_CLASS_1_X_32),
    ([16; 4], GL_IMAGE_CLASS_4_X_16),
    ([16, 16, 0, 0], GL_IMAGE_CLASS_2_X_16),
    ([16, 0, 0, 0], GL_IMAGE_CLASS_1_X_16),
    ([8; 4], GL_IMAGE_CLASS_4_X_8),
    ([8, 8, 0, 0], GL_IMAGE_CLASS_2_X_8),
    ([8, 0, 0, 0], GL_IMAGE_CLASS_1_X_8),
    ([11, 11, 10, 0], GL_IMAGE_CLASS_11_11_10),
    ([10, 10, 10, 2], GL_IMAGE_CLASS_10_10_10_2),
];

impl InternalFormat {
    /// Of a texel of plain colour, if it is stored with the very bits that its name gives.
    fn exact_bits(&self) -> Option<u32> {
        let is_color = self.has(Aspect::Color) && !is_legacy(self.base) && self.compression.is_none();
        let bits = match self.stored.encoding {
            Encoding::SharedExponent => 32,
            _ => self.stored.channels.iter().map(|channel| u32::from(channel.bits)).sum(),
        };
        let has_size = self.is_sized() || self.kind == Kind::Effective;
        (is_color && has_size && !CLASSLESS.contains(&self.effective)).then_some(bits)
    }

    pub fn view_class(&self) -> Option<u32> {
        let Some(compression) = self.compression else {
            return VIEW_CLASSES.iter().find(|row| Some(row.0) == self.exact_bits()).map(|row| row.1);
        };
        Some(match compression {
            Compression::Latc { .. } => return None,
            _ if self.name == GL_ETC1_RGB8_OES => return None,
            Compression::Astc { size, .. } => {
                GL_VIEW_CLASS_ASTC_4X4_RGBA + ASTC_BLOCKS.iter().position(|&known| known == size)? as u32
            }
            Compression::Dxt1 => GL_VIEW_CLASS_S3TC_DXT1_RGB,
            Compression::Dxt1Alpha => GL_VIEW_CLASS_S3TC_DXT1_RGBA,
            Compression::Dxt3 => GL_VIEW_CLASS_S3TC_DXT3_RGBA,
            Compression::Dxt5 => GL_VIEW_CLASS_S3TC_DXT5_RGBA,
            Compression::Rgtc { channels: 1, .. } => GL_VIEW_CLASS_RGTC1_RED,
            Compression::Rgtc { .. } => GL_VIEW_CLASS_RGTC2_RG,
            Compression::Bptc => GL_VIEW_CLASS_BPTC_UNORM,
            Compression::BptcFloat { .. } => GL_VIEW_CLASS_BPTC_FLOAT,
            Compression::Etc2 => GL_VIEW_CLASS_ETC2_RGB,
            Compression::Etc2Punchthrough => GL_VIEW_CLASS_ETC2_RGBA,
            Compression::Etc2Alpha => GL_VIEW_CLASS_ETC2_EAC_RGBA,
            Compression::Eac { channels: 1, .. } => GL_VIEW_CLASS_EAC_R11,
            Compression::Eac { .. } => GL_VIEW_CLASS_EAC_RG11,
        })
    }

    pub fn image_class(&self) -> Option<u32> {
        let bits = self.stored.channels.map(|channel| channel.bits);
        self.exact_bits().filter(|_| self.is_sized() && self.stored.encoding != Encoding::Srgb)?;
        IMAGE_CLASSES.iter().find(|row| row.0 == bits).map(|row| row.1)
    }

    pub fn can_be_viewed_as(&self, other: &InternalFormat) -> bool {
        (self.effective, self.stored) == (other.effective, other.stored)
            || self.view_class().is_some_and(|class| other.view_class() == Some(class))
    }

    /// A compressed block may also be copied to a texel of its size, and back.
    pub fn can_be_copied_to(&self, other: &InternalFormat) -> bool {
        let block_bits = |format: &InternalFormat| format.compression.map(|it| 8 * it.block_bytes() as u32);
        let is_block_of = |a, b: &InternalFormat| block_bits(a).is_some_and(|bits| b.exact_bits() == Some(bits));
        // On the desktop, an unsized format is the sized one that it is stored as.
        let is_open = |it: &InternalFormat| (!it.is_sized() && it.kind != Kind::Effective) || it.name == GL_BGRA;
        let is_alike = (self.base, self.stored, self.compression) == (other.base, other.stored, other.compression)
            && (is_open(self) || is_open(other));
        is_alike || self.can_be_viewed_as(other) || is_block_of(self, other) || is_block_of(other, self)
    }
}
