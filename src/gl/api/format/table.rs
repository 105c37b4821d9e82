//! Every internal format, and how it is stored. Formats with fewer than eight bits to a channel get eight.

use once_cell::sync::Lazy;
use tilegl_raster::Format;
use tilegl_raster::format::Compression::{self, *};
use tilegl_raster::format::Encoding::{self, *};

use super::InternalFormat;
use super::Kind::{self, *};
use crate::gl::base::prelude::*;

const FAMILY_MEMBERS: [(Encoding, u8); 8] =
    [(Float, 16), (Float, 32), (Sint, 8), (Sint, 16), (Sint, 32), (Uint, 8), (Uint, 16), (Uint, 32)];

const OTHERS: &[(u32, Kind, u32, Format)] = &[
    (1, Count, GL_LUMINANCE, stored(GL_LUMINANCE, Unorm, 8)),
    (2, Count, GL_LUMINANCE_ALPHA, stored(GL_LUMINANCE_ALPHA, Unorm, 8)),
    (3, Count, GL_RGB, stored(GL_RGB, Unorm, 8)),
    (4, Count, GL_RGBA, Format::RGBA8),
    (GL_BGRA, Sized, GL_RGBA, Format::RGBA8.with_red_and_blue_swapped()),
    (GL_BGRA8_EXT, Sized, GL_RGBA, Format::RGBA8.with_red_and_blue_swapped()),
    (GL_RGB5_A1, Sized, GL_RGBA, Format::RGBA8),
    (GL_RGB10, Sized, GL_RGB, Format::packed(Unorm, [10, 10, 10, 0])),
    (GL_RGB10_A2, Sized, GL_RGBA, Format::packed(Unorm, [10, 10, 10, 2])),
    (GL_RGB10_A2UI, Sized, GL_RGBA, Format::packed(Uint, [10, 10, 10, 2])),
    (GL_R11F_G11F_B10F, Sized, GL_RGB, Format::packed(Float, [11, 11, 10, 0])),
    (GL_RGB9_E5, Sized, GL_RGB, Format::packed(SharedExponent, [9, 9, 9, 0])),
    (GL_DEPTH_COMPONENT, Unsized, GL_DEPTH_COMPONENT, Format::DEPTH24),
    (GL_DEPTH_COMPONENT16, Sized, GL_DEPTH_COMPONENT, Format::DEPTH16),
    (GL_DEPTH_COMPONENT24, Sized, GL_DEPTH_COMPONENT, Format::DEPTH24),
    // A float holds no more than 24 bits of a fixed-point number.
    (GL_DEPTH_COMPONENT32, Sized, GL_DEPTH_COMPONENT, Format::DEPTH24),
    (GL_DEPTH_COMPONENT32F, Sized, GL_DEPTH_COMPONENT, Format::DEPTH32F),
    (GL_DEPTH_COMPONENT32F_NV, Sized, GL_DEPTH_COMPONENT, Format::DEPTH32F),
    (GL_DEPTH_STENCIL, Unsized, GL_DEPTH_STENCIL, Format::DEPTH24),
    (GL_DEPTH24_STENCIL8, Sized, GL_DEPTH_STENCIL, Format::DEPTH24),
    (GL_DEPTH32F_STENCIL8, Sized, GL_DEPTH_STENCIL, Format::DEPTH32F),
    (GL_DEPTH32F_STENCIL8_NV, Sized, GL_DEPTH_STENCIL, Format::DEPTH32F),
    (GL_STENCIL_INDEX, Unsized, GL_STENCIL_INDEX, Format::STENCIL8),
    (GL_STENCIL_INDEX1, Sized, GL_STENCIL_INDEX, Format::STENCIL8),
    (GL_STENCIL_INDEX4, Sized, GL_STENCIL_INDEX, Format::STENCIL8),
    (GL_STENCIL_INDEX8, Sized, GL_STENCIL_INDEX, Format::STENCIL8),
    (GL_STENCIL_INDEX16, Sized, GL_STENCIL_INDEX, Format::STENCIL8),
];

/// The registry lacks it.
const COMPRESSED_LUMINANCE_ALPHA_3DC_ATI: u32 = 0x8837;

/// The width and height of ASTC's blocks, in the order of its formats and of its view classes.
#[rustfmt::skip]
pub(super) const ASTC_BLOCKS: [[u8; 2]; 14] = [
    [4, 4], [5, 4], [5, 5], [6, 5], [6, 6], [8, 5], [8, 6], [8, 8], [10, 5], [10, 6], [10, 8], [10, 10], [12, 10], [12, 12],
];

const COMPRESSED: &[(u32, u32, Encoding, Compression)] = &[
    (GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_RGB, Unorm, Dxt1),
    (GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, GL_RGBA, Unorm, Dxt1Alpha),
    (GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_RGBA, Unorm, Dxt3),
    (GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, GL_RGBA, Unorm, Dxt5),
    (GL_COMPRESSED_SRGB_S3TC_DXT1_EXT, GL_RGB, Srgb, Dxt1),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, GL_RGBA, Srgb, Dxt1Alpha),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, GL_RGBA, Srgb, Dxt3),
    (GL_COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, GL_RGBA, Srgb, Dxt5),
    (GL_COMPRESSED_RED_RGTC1, GL_RED, Unorm, Rgtc { channels: 1, signed: false }),
    (GL_COMPRESSED_SIGNED_RED_RGTC1, GL_RED, Snorm, Rgtc { channels: 1, signed: true }),
    (GL_COMPRESSED_RG_RGTC2, GL_RG, Unorm, Rgtc { channels: 2, signed: false }),
    (GL_COMPRESSED_SIGNED_RG_RGTC2, GL_RG, Snorm, Rgtc { channels: 2, signed: true }),
    (GL_COMPRESSED_RGBA_BPTC_UNORM, GL_RGBA, Unorm, Bptc),
    (GL_COMPRESSED_SRGB_ALPHA_BPTC_UNORM, GL_RGBA, Srgb, Bptc),
    (GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, GL_RGB, Float, BptcFloat { signed: true }),
    (GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, GL_RGB, Float, BptcFloat { signed: false }),
    (GL_COMPRESSED_LUMINANCE_LATC1_EXT, GL_LUMINANCE, Unorm, Latc { channels: 1, signed: false }),
    (GL_COMPRESSED_SIGNED_LUMINANCE_LATC1_EXT, GL_LUMINANCE, Snorm, Latc { channels: 1, signed: true }),
    (GL_COMPRESSED_LUMINANCE_ALPHA_LATC2_EXT, GL_LUMINANCE_ALPHA, Unorm, Latc { channels: 2, signed: false }),
    (GL_COMPRESSED_SIGNED_LUMINANCE_ALPHA_LATC2_EXT, GL_LUMINANCE_ALPHA, Snorm, Latc { channels: 2, signed: true }),
    (COMPRESSED_LUMINANCE_ALPHA_3DC_ATI, GL_LUMINANCE_ALPHA, Unorm, Latc { channels: 2, signed: false }),
    // Every ETC1 block means the same in ETC2.
    (GL_ETC1_RGB8_OES, GL_RGB, Unorm, Etc2),
    (GL_COMPRESSED_RGB8_ETC2, GL_RGB, Unorm, Etc2),
    (GL_COMPRESSED_SRGB8_ETC2, GL_RGB, Srgb, Etc2),
    (GL_COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, GL_RGBA, Unorm, Etc2Punchthrough),
    (GL_COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, GL_RGBA, Srgb, Etc2Punchthrough),
    (GL_COMPRESSED_RGBA8_ETC2_EAC, GL_RGBA, Unorm, Etc2Alpha),
    (GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, GL_RGBA, Srgb, Etc2Alpha),
    (GL_COMPRESSED_R11_EAC, GL_RED, Unorm, Eac { channels: 1, signed: false }),
    (GL_COMPRESSED_SIGNED_R11_EAC, GL_RED, Snorm, Eac { channels: 1, signed: true }),
    (GL_COMPRESSED_RG11_EAC, GL_RG, Unorm, Eac { channels: 2, signed: false }),
    (GL_COMPRESSED_SIGNED_RG11_EAC, GL_RG, Snorm, Eac { channels: 2, signed: true }),
];

pub static FORMATS: Lazy<Vec<InternalFormat>> = Lazy::new(|| {
    let members = FAMILIES.iter().flat_map(|&(base, names)| {
        // Three channels are padded to four, unless each is a whole word.
        let kind = move |bits| if base == GL_RGB && bits < 32 { Sized } else { Exact };
        names
            .into_iter()
            .zip(FAMILY_MEMBERS)
            .map(move |(name, (encoding, bits))| (name, kind(bits), base, encoding, bits))
    });
    let uniform = UNIFORM_CHANNELS.iter().copied().chain(members);
    let plain = uniform
        .map(|(name, kind, base, encoding, bits)| (name, kind, base, stored(base, encoding, bits)))
        .chain(OTHERS.iter().copied())
        .map(|(name, kind, base, stored)| InternalFormat::new(name, kind, base, stored, None));
    let astc = [(GL_COMPRESSED_RGBA_ASTC_4X4, Unorm), (GL_COMPRESSED_SRGB8_ALPHA8_ASTC_4X4, Srgb)]
        .into_iter()
        .flat_map(|(first, encoding)| {
            let row = move |(name, size)| (name, GL_RGBA, encoding, Astc { size, srgb: encoding == Srgb });
            (first..).zip(ASTC_BLOCKS).map(row)
        });
    let compressed = COMPRESSED.iter().copied().chain(astc).map(|(name, base, encoding, compression)| {
        let stored = stored(base, encoding, compression.block_format().channels[0].bits);
        InternalFormat::new(name, Sized, base, stored, Some(compression))
    });
    plain.chain(compressed).collect()
});

macro_rules! uniform_channels {
    ($($base:ident $encoding:ident $bits:literal: $($kind:ident $name:ident),*;)*) => {
        const UNIFORM_CHANNELS: &[(u32, Kind, u32, Encoding, u8)] = &[$($(($name, $kind, $base, $encoding, $bits),)*)*];
    };
}

uniform_channels! {
    GL_RGBA Unorm 8: Unsized GL_RGBA, Exact GL_RGBA8, Sized GL_RGBA2, Sized GL_RGBA4, Generic GL_COMPRESSED_RGBA;
    GL_RGB Unorm 8: Unsized GL_RGB, Sized GL_RGB8, Sized GL_R3_G3_B2, Sized GL_RGB4, Sized GL_RGB5, Sized GL_RGB565,
        Generic GL_COMPRESSED_RGB;
    GL_RG Unorm 8: Unsized GL_RG, Exact GL_RG8, Generic GL_COMPRESSED_RG;
    GL_RED Unorm 8: Unsized GL_RED, Exact GL_R8, Generic GL_COMPRESSED_RED;
    GL_ALPHA Unorm 8: Unsized GL_ALPHA, Exact GL_ALPHA8, Sized GL_ALPHA4, Generic GL_COMPRESSED_ALPHA;
    GL_LUMINANCE Unorm 8: Unsized GL_LUMINANCE, Exact GL_LUMINANCE8, Sized GL_LUMINANCE4,
        Generic GL_COMPRESSED_LUMINANCE;
    GL_INTENSITY Unorm 8: Unsized GL_INTENSITY, Exact GL_INTENSITY8, Sized GL_INTENSITY4,
        Generic GL_COMPRESSED_INTENSITY;
    GL_LUMINANCE_ALPHA Unorm 8: Unsized GL_LUMINANCE_ALPHA, Exact GL_LUMINANCE8_ALPHA8,
        Generic GL_COMPRESSED_LUMINANCE_ALPHA;
    GL_LUMINANCE_ALPHA Unorm 8: Sized GL_LUMINANCE4_ALPHA4, Sized GL_LUMINANCE6_ALPHA2;
    GL_RGBA Unorm 16: Exact GL_RGBA16, Sized GL_RGBA12;
    GL_RGB Unorm 16: Sized GL_RGB16, Sized GL_RGB12;
    GL_RG Unorm 16: Exact GL_RG16;
    GL_RED Unorm 16: Exact GL_R16;
    GL_ALPHA Unorm 16: Exact GL_ALPHA16, Sized GL_ALPHA12;
    GL_LUMINANCE Unorm 16: Exact GL_LUMINANCE16, Sized GL_LUMINANCE12;
    GL_INTENSITY Unorm 16: Exact GL_INTENSITY16, Sized GL_INTENSITY12;
    GL_LUMINANCE_ALPHA Unorm 16: Exact GL_LUMINANCE16_ALPHA16, Sized GL_LUMINANCE12_ALPHA4,
        Sized GL_LUMINANCE12_ALPHA12;
    GL_RGBA Srgb 8: Unsized GL_SRGB_ALPHA, Sized GL_SRGB8_ALPHA8, Generic GL_COMPRESSED_SRGB_ALPHA;
    GL_RGB Srgb 8: Unsized GL_SRGB, Sized GL_SRGB8, Generic GL_COMPRESSED_SRGB;
    GL_RG Srgb 8: Sized GL_SRG8_EXT;
    GL_RED Srgb 8: Sized GL_SR8_EXT;
    GL_LUMINANCE Srgb 8: Unsized GL_SLUMINANCE, Sized GL_SLUMINANCE8, Generic GL_COMPRESSED_SLUMINANCE;
    GL_LUMINANCE_ALPHA Srgb 8: Unsized GL_SLUMINANCE_ALPHA, Sized GL_SLUMINANCE8_ALPHA8;
    GL_LUMINANCE_ALPHA Srgb 8: Generic GL_COMPRESSED_SLUMINANCE_ALPHA;
    GL_RED Snorm 8: Unsized GL_RED_SNORM, Sized GL_R8_SNORM;
    GL_RED Snorm 16: Sized GL_R16_SNORM;
    GL_RG Snorm 8: Unsized GL_RG_SNORM, Sized GL_RG8_SNORM;
    GL_RG Snorm 16: Sized GL_RG16_SNORM;
    GL_RGB Snorm 8: Unsized GL_RGB_SNORM, Sized GL_RGB8_SNORM;
    GL_RGB Snorm 16: Sized GL_RGB16_SNORM;
    GL_RGBA Snorm 8: Unsized GL_RGBA_SNORM, Sized GL_RGBA8_SNORM;
    GL_RGBA Snorm 16: Sized GL_RGBA16_SNORM;
    GL_ALPHA Snorm 8: Unsized GL_ALPHA_SNORM, Sized GL_ALPHA8_SNORM;
    GL_ALPHA Snorm 16: Sized GL_ALPHA16_SNORM;
    GL_LUMINANCE Snorm 8: Unsized GL_LUMINANCE_SNORM, Sized GL_LUMINANCE8_SNORM;
    GL_LUMINANCE Snorm 16: Sized GL_LUMINANCE16_SNORM;
    GL_LUMINANCE_ALPHA Snorm 8: Unsized GL_LUMINANCE_ALPHA_SNORM, Sized GL_LUMINANCE8_ALPHA8_SNORM;
    GL_LUMINANCE_ALPHA Snorm 16: Sized GL_LUMINANCE16_ALPHA16_SNORM;
    GL_INTENSITY Snorm 8: Unsized GL_INTENSITY_SNORM, Sized GL_INTENSITY8_SNORM;
    GL_INTENSITY Snorm 16: Sized GL_INTENSITY16_SNORM;
}

macro_rules! families {
    ($($base:ident: $($name:ident),*;)*) => {
        /// For each base format, its names for the `FAMILY_MEMBERS`.
        const FAMILIES: &[(u32, [u32; 8])] = &[$(($base, [$($name),*]),)*];
    };
}

families! {
    GL_RED: GL_R16F, GL_R32F, GL_R8I, GL_R16I, GL_R32I, GL_R8UI, GL_R16UI, GL_R32UI;
    GL_RG: GL_RG16F, GL_RG32F, GL_RG8I, GL_RG16I, GL_RG32I, GL_RG8UI, GL_RG16UI, GL_RG32UI;
    GL_RGB: GL_RGB16F, GL_RGB32F, GL_RGB8I, GL_RGB16I, GL_RGB32I, GL_RGB8UI, GL_RGB16UI, GL_RGB32UI;
    GL_RGBA: GL_RGBA16F, GL_RGBA32F, GL_RGBA8I, GL_RGBA16I, GL_RGBA32I, GL_RGBA8UI, GL_RGBA16UI, GL_RGBA32UI;
    GL_ALPHA: GL_ALPHA16F_ARB, GL_ALPHA32F_ARB, GL_ALPHA8I_EXT, GL_ALPHA16I_EXT, GL_ALPHA32I_EXT, GL_ALPHA8UI_EXT,
        GL_ALPHA16UI_EXT, GL_ALPHA32UI_EXT;
    GL_LUMINANCE: GL_LUMINANCE16F_ARB, GL_LUMINANCE32F_ARB, GL_LUMINANCE8I_EXT, GL_LUMINANCE16I_EXT,
        GL_LUMINANCE32I_EXT, GL_LUMINANCE8UI_EXT, GL_LUMINANCE16UI_EXT, GL_LUMINANCE32UI_EXT;
    GL_LUMINANCE_ALPHA: GL_LUMINANCE_ALPHA16F_ARB, GL_LUMINANCE_ALPHA32F_ARB, GL_LUMINANCE_ALPHA8I_EXT,
        GL_LUMINANCE_ALPHA16I_EXT, GL_LUMINANCE_ALPHA32I_EXT, GL_LUMINANCE_ALPHA8UI_EXT, GL_LUMINANCE_ALPHA16UI_EXT,
        GL_LUMINANCE_ALPHA32UI_EXT;
    GL_INTENSITY: GL_INTENSITY16F_ARB, GL_INTENSITY32F_ARB, GL_INTENSITY8I_EXT, GL_INTENSITY16I_EXT,
        GL_INTENSITY32I_EXT, GL_INTENSITY8UI_EXT, GL_INTENSITY16UI_EXT, GL_INTENSITY32UI_EXT;
}

const fn stored(base: u32, encoding: Encoding, bits: u8) -> Format {
    let mut format = Format::packed(
        encoding,
        match base {
            GL_RGBA => [bits; 4],
            GL_RGB => [bits, bits, bits, 0],
            GL_RG => [bits, bits, 0, 0],
            GL_ALPHA => [0, 0, 0, bits],
            GL_LUMINANCE_ALPHA => [bits, 0, 0, bits],
            _ => [bits, 0, 0, 0],
        },
    );
    let [red, _, _, alpha] = format.channels;
    match base {
        GL_LUMINANCE | GL_LUMINANCE_ALPHA => format.channels = [red, red, red, alpha],
        GL_INTENSITY => format.channels = [red; 4],
        _ => {}
    }
    format
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_has_two_rows() {
        let mut names: Vec<u32> = FORMATS.iter().map(|format| format.name).collect();
        names.sort_unstable();
        names.dedup();
        assert_eq!(names.len(), FORMATS.len());
    }

    #[test]
    fn buffer_formats_have_no_padding() {
        for format in FORMATS.iter().filter(|format| format.suits_buffers()) {
            let bits: u32 = format.stored.stored_channels().map(|(_, channel)| u32::from(channel.bits)).sum();
            assert_eq!(bits, 8 * u32::from(format.stored.bytes), "{}", Named(format.name));
        }
    }
}
