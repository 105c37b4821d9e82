//! The formats of OpenGL ES, which takes only some pixels for each (ES 3.2 tables 8.2, 8.9 and 8.10, and extensions).

use once_cell::sync::Lazy;
use tilegl_raster::format::Compression;

use super::{InternalFormat, Kind, is_legacy, table};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

/// An internal format, and one `format` of the pixels that it takes.
struct Row {
    feature: Feature,
    is_renderable: bool,
    name: u32,
    /// The sized format that it stands for with these types.
    effective: u32,
    format: u32,
    types: &'static [u32],
}

const DRAWN: bool = true;
const SAMPLED: bool = false;

macro_rules! rows {
    ($($feature:ident $use:ident $name:ident $(as $effective:ident)?: $format:ident $($ty:ident)|*;)*) => {
        const ROWS: &[Row] = &[$(Row {
            feature: Feature::$feature,
            is_renderable: $use,
            name: $name,
            effective: [$($effective,)? $name][0],
            format: $format,
            types: &[$($ty),*],
        }),*];
    };
}

// Where no type is given, an unsized name means its first row.
rows! {
    Es DRAWN GL_RGBA as GL_RGBA8: GL_RGBA GL_UNSIGNED_BYTE;
    Es DRAWN GL_RGBA as GL_RGBA4: GL_RGBA GL_UNSIGNED_SHORT_4_4_4_4;
    Es DRAWN GL_RGBA as GL_RGB5_A1: GL_RGBA GL_UNSIGNED_SHORT_5_5_5_1;
    Es2 DRAWN GL_RGBA as GL_RGBA8: GL_BGRA GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_RGBA as GL_RGB10_A2: GL_RGBA GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 DRAWN GL_RGBA as GL_RGBA16F: GL_RGBA GL_HALF_FLOAT_OES;
    Es2 SAMPLED GL_RGBA as GL_RGBA32F: GL_RGBA GL_FLOAT;
    Es DRAWN GL_RGB as GL_RGB8: GL_RGB GL_UNSIGNED_BYTE;
    Es DRAWN GL_RGB as GL_RGB565: GL_RGB GL_UNSIGNED_SHORT_5_6_5;
    Es2 DRAWN GL_RGB as GL_RGB8: GL_BGR GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_RGB as GL_RGB10: GL_RGB GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 DRAWN GL_RGB as GL_RGB16F: GL_RGB GL_HALF_FLOAT_OES;
    Es2 SAMPLED GL_RGB as GL_RGB32F: GL_RGB GL_FLOAT;
    Es2 DRAWN GL_RG as GL_RG8: GL_RG GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RG as GL_RG16F: GL_RG GL_HALF_FLOAT;
    Es2 DRAWN GL_RG as GL_RG32F: GL_RG GL_FLOAT;
    Es2 DRAWN GL_RED as GL_R8: GL_RED GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RED as GL_R16F: GL_RED GL_HALF_FLOAT;
    Es2 DRAWN GL_RED as GL_R32F: GL_RED GL_FLOAT;
    Es SAMPLED GL_LUMINANCE_ALPHA as GL_LUMINANCE8_ALPHA8: GL_LUMINANCE_ALPHA GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_LUMINANCE_ALPHA as GL_LUMINANCE_ALPHA16F_EXT: GL_LUMINANCE_ALPHA GL_HALF_FLOAT_OES;
    Es2 SAMPLED GL_LUMINANCE_ALPHA as GL_LUMINANCE_ALPHA32F_EXT: GL_LUMINANCE_ALPHA GL_FLOAT;
    Es SAMPLED GL_LUMINANCE as GL_LUMINANCE8: GL_LUMINANCE GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_LUMINANCE as GL_LUMINANCE16F_EXT: GL_LUMINANCE GL_HALF_FLOAT_OES;
    Es2 SAMPLED GL_LUMINANCE as GL_LUMINANCE32F_EXT: GL_LUMINANCE GL_FLOAT;
    Es SAMPLED GL_ALPHA as GL_ALPHA8: GL_ALPHA GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_ALPHA as GL_ALPHA16F_EXT: GL_ALPHA GL_HALF_FLOAT_OES;
    Es2 SAMPLED GL_ALPHA as GL_ALPHA32F_EXT: GL_ALPHA GL_FLOAT;
    Es2 DRAWN GL_SRGB_ALPHA as GL_SRGB8_ALPHA8: GL_SRGB_ALPHA GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_SRGB as GL_SRGB8: GL_SRGB GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_DEPTH_COMPONENT as GL_DEPTH_COMPONENT16: GL_DEPTH_COMPONENT GL_UNSIGNED_SHORT;
    Es2 DRAWN GL_DEPTH_COMPONENT as GL_DEPTH_COMPONENT24: GL_DEPTH_COMPONENT GL_UNSIGNED_INT;
    Es2 DRAWN GL_DEPTH_STENCIL as GL_DEPTH24_STENCIL8: GL_DEPTH_STENCIL GL_UNSIGNED_INT_24_8;

    Es DRAWN GL_RGBA8: GL_RGBA GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RGBA8: GL_BGRA GL_UNSIGNED_BYTE;
    Es DRAWN GL_BGRA: GL_BGRA GL_UNSIGNED_BYTE;
    Es DRAWN GL_BGRA8_EXT: GL_BGRA GL_UNSIGNED_BYTE;
    Es DRAWN GL_RGBA4: GL_RGBA GL_UNSIGNED_BYTE | GL_UNSIGNED_SHORT_4_4_4_4;
    Es DRAWN GL_RGB5_A1: GL_RGBA GL_UNSIGNED_BYTE | GL_UNSIGNED_SHORT_5_5_5_1;
    Es2 DRAWN GL_RGB5_A1: GL_RGBA GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 DRAWN GL_RGB10_A2: GL_RGBA GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 DRAWN GL_SRGB8_ALPHA8: GL_RGBA GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_SRGB8_ALPHA8: GL_BGRA GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_SRGB8_ALPHA8: GL_SRGB_ALPHA GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RGBA8_SNORM: GL_RGBA GL_BYTE;
    Es2 DRAWN GL_RGBA16: GL_RGBA GL_UNSIGNED_SHORT;
    Es2 DRAWN GL_RGBA16_SNORM: GL_RGBA GL_SHORT;
    Es2 DRAWN GL_RGBA16F: GL_RGBA GL_HALF_FLOAT | GL_FLOAT;
    Es2 DRAWN GL_RGBA32F: GL_RGBA GL_FLOAT;
    Es DRAWN GL_RGB8: GL_RGB GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RGB8: GL_RGB GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 DRAWN GL_RGB8: GL_BGR GL_UNSIGNED_BYTE;
    Es DRAWN GL_RGB565: GL_RGB GL_UNSIGNED_BYTE | GL_UNSIGNED_SHORT_5_6_5;
    Es2 DRAWN GL_RGB565: GL_RGB GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 SAMPLED GL_RGB10: GL_RGB GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 SAMPLED GL_SRGB8: GL_RGB GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_SRGB8: GL_BGR GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_SRGB8: GL_SRGB GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_RGB8_SNORM: GL_RGB GL_BYTE;
    Es2 SAMPLED GL_RGB16: GL_RGB GL_UNSIGNED_SHORT;
    Es2 SAMPLED GL_RGB16_SNORM: GL_RGB GL_SHORT;
    Es2 DRAWN GL_R11F_G11F_B10F: GL_RGB GL_UNSIGNED_INT_10F_11F_11F_REV | GL_HALF_FLOAT | GL_FLOAT;
    Es2 SAMPLED GL_RGB9_E5: GL_RGB GL_UNSIGNED_INT_5_9_9_9_REV | GL_HALF_FLOAT | GL_FLOAT;
    Es2 DRAWN GL_RGB16F: GL_RGB GL_HALF_FLOAT | GL_FLOAT;
    Es2 SAMPLED GL_RGB32F: GL_RGB GL_FLOAT;
    Es2 DRAWN GL_RG8: GL_RG GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_SRG8_EXT: GL_RG GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RG8_SNORM: GL_RG GL_BYTE;
    Es2 DRAWN GL_RG16: GL_RG GL_UNSIGNED_SHORT;
    Es2 DRAWN GL_RG16_SNORM: GL_RG GL_SHORT;
    Es2 DRAWN GL_RG16F: GL_RG GL_HALF_FLOAT | GL_FLOAT;
    Es2 DRAWN GL_RG32F: GL_RG GL_FLOAT;
    Es2 DRAWN GL_R8: GL_RED GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_SR8_EXT: GL_RED GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_R8_SNORM: GL_RED GL_BYTE;
    Es2 DRAWN GL_R16: GL_RED GL_UNSIGNED_SHORT;
    Es2 DRAWN GL_R16_SNORM: GL_RED GL_SHORT;
    Es2 DRAWN GL_R16F: GL_RED GL_HALF_FLOAT | GL_FLOAT;
    Es2 DRAWN GL_R32F: GL_RED GL_FLOAT;
    Es SAMPLED GL_LUMINANCE4_ALPHA4: GL_LUMINANCE_ALPHA GL_UNSIGNED_BYTE;
    Es SAMPLED GL_LUMINANCE8_ALPHA8: GL_LUMINANCE_ALPHA GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_LUMINANCE_ALPHA16F_EXT: GL_LUMINANCE_ALPHA GL_HALF_FLOAT | GL_FLOAT;
    Es2 SAMPLED GL_LUMINANCE_ALPHA32F_EXT: GL_LUMINANCE_ALPHA GL_FLOAT;
    Es SAMPLED GL_LUMINANCE8: GL_LUMINANCE GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_LUMINANCE16F_EXT: GL_LUMINANCE GL_HALF_FLOAT | GL_FLOAT;
    Es2 SAMPLED GL_LUMINANCE32F_EXT: GL_LUMINANCE GL_FLOAT;
    Es SAMPLED GL_ALPHA8: GL_ALPHA GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_ALPHA16F_EXT: GL_ALPHA GL_HALF_FLOAT | GL_FLOAT;
    Es2 SAMPLED GL_ALPHA32F_EXT: GL_ALPHA GL_FLOAT;

    Es2 DRAWN GL_RGB10_A2UI: GL_RGBA_INTEGER GL_UNSIGNED_INT_2_10_10_10_REV;
    Es2 DRAWN GL_RGBA8UI: GL_RGBA_INTEGER GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RGBA8I: GL_RGBA_INTEGER GL_BYTE;
    Es2 DRAWN GL_RGBA16UI: GL_RGBA_INTEGER GL_UNSIGNED_SHORT;
    Es2 DRAWN GL_RGBA16I: GL_RGBA_INTEGER GL_SHORT;
    Es2 DRAWN GL_RGBA32UI: GL_RGBA_INTEGER GL_UNSIGNED_INT;
    Es2 DRAWN GL_RGBA32I: GL_RGBA_INTEGER GL_INT;
    Es2 SAMPLED GL_RGB8UI: GL_RGB_INTEGER GL_UNSIGNED_BYTE;
    Es2 SAMPLED GL_RGB8I: GL_RGB_INTEGER GL_BYTE;
    Es2 SAMPLED GL_RGB16UI: GL_RGB_INTEGER GL_UNSIGNED_SHORT;
    Es2 SAMPLED GL_RGB16I: GL_RGB_INTEGER GL_SHORT;
    Es2 SAMPLED GL_RGB32UI: GL_RGB_INTEGER GL_UNSIGNED_INT;
    Es2 SAMPLED GL_RGB32I: GL_RGB_INTEGER GL_INT;
    Es2 DRAWN GL_RG8UI: GL_RG_INTEGER GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_RG8I: GL_RG_INTEGER GL_BYTE;
    Es2 DRAWN GL_RG16UI: GL_RG_INTEGER GL_UNSIGNED_SHORT;
    Es2 DRAWN GL_RG16I: GL_RG_INTEGER GL_SHORT;
    Es2 DRAWN GL_RG32UI: GL_RG_INTEGER GL_UNSIGNED_INT;
    Es2 DRAWN GL_RG32I: GL_RG_INTEGER GL_INT;
    Es2 DRAWN GL_R8UI: GL_RED_INTEGER GL_UNSIGNED_BYTE;
    Es2 DRAWN GL_R8I: GL_RED_INTEGER GL_BYTE;
    Es2 DRAWN GL_R16UI: GL_RED_INTEGER GL_UNSIGNED_SHORT;
    Es2 DRAWN GL_R16I: GL_RED_INTEGER GL_SHORT;
    Es2 DRAWN GL_R32UI: GL_RED_INTEGER GL_UNSIGNED_INT;
    Es2 DRAWN GL_R32I: GL_RED_INTEGER GL_INT;

    Es2 DRAWN GL_DEPTH_COMPONENT16: GL_DEPTH_COMPONENT GL_UNSIGNED_SHORT | GL_UNSIGNED_INT;
    Es2 DRAWN GL_DEPTH_COMPONENT24: GL_DEPTH_COMPONENT GL_UNSIGNED_INT;
    Es2 DRAWN GL_DEPTH_COMPONENT32F: GL_DEPTH_COMPONENT GL_FLOAT;
    Es2 DRAWN GL_DEPTH24_STENCIL8: GL_DEPTH_STENCIL GL_UNSIGNED_INT_24_8;
    Es2 DRAWN GL_DEPTH32F_STENCIL8: GL_DEPTH_STENCIL GL_FLOAT_32_UNSIGNED_INT_24_8_REV;
    Es2 DRAWN GL_STENCIL_INDEX8: GL_STENCIL_INDEX GL_UNSIGNED_BYTE;

    // ES 1.1 has these only in renderbuffers.
    Es1 DRAWN GL_DEPTH_COMPONENT16: GL_NONE;
    Es1 DRAWN GL_DEPTH_COMPONENT24: GL_NONE;
    Es1 DRAWN GL_DEPTH24_STENCIL8: GL_NONE;
    Es1 DRAWN GL_STENCIL_INDEX8: GL_NONE;
}

/// The types that only `glReadPixels` takes (EXT_read_format_bgra).
pub(super) const BGRA_READ_TYPES: [u32; 2] = [GL_UNSIGNED_SHORT_4_4_4_4_REV, GL_UNSIGNED_SHORT_1_5_5_5_REV];

/// One for each row, and then the compressed ones.
pub static FORMATS: Lazy<Vec<InternalFormat>> = Lazy::new(|| {
    let plain = ROWS.iter().map(|&Row { feature, is_renderable, name, effective, .. }| {
        let sized = table::FORMATS.iter().find(|format| format.name == effective).expect("the table has it");
        let kind = match () {
            _ if name != effective => Kind::Effective,
            _ if is_legacy(sized.base) => Kind::Sized,
            _ => sized.kind,
        };
        let suits_renderbuffers = is_renderable && name == effective;
        InternalFormat { name, kind, feature, is_renderable, suits_renderbuffers, ..*sized }
    });
    let compressed = table::FORMATS.iter().filter_map(|format| {
        let feature = match (format.compression?, format.stored.linear() == format.stored) {
            _ if is_legacy(format.base) => return None,
            _ if format.name == GL_ETC1_RGB8_OES => Feature::Es,
            (Compression::Dxt1 | Compression::Dxt1Alpha | Compression::Dxt3 | Compression::Dxt5, true) => Feature::Es,
            _ => Feature::Es2,
        };
        Some(InternalFormat { feature, ..*format })
    });
    plain.chain(compressed).collect()
});

/// OES_texture_half_float has a number of its own for the type.
pub(super) fn plain_type(ty: u32) -> u32 {
    if ty == GL_HALF_FLOAT_OES { GL_HALF_FLOAT } else { ty }
}

pub(super) fn require_known(api: &Api, [format, ty]: [u32; 2]) -> GlResult {
    let rows = || ROWS.iter().filter(|row| api.has(row.feature) && !row.types.is_empty());
    require!(rows().any(|row| row.format == format), GL_INVALID_ENUM, "format cannot be {}", Named(format));
    let is_known = rows().any(|row| row.types.contains(&ty)) || BGRA_READ_TYPES.contains(&ty);
    require!(is_known, GL_INVALID_ENUM, "type cannot be {}", Named(ty));
    Ok(())
}

/// What the internal format `name` comes to with such pixels, if it takes them.
pub(super) fn taking(api: &Api, name: u32, [format, ty]: [u32; 2]) -> Option<&'static InternalFormat> {
    let has_type = |row: &Row| row.types.contains(&ty) || row.types.contains(&plain_type(ty));
    let takes = |row: &Row| (row.name, row.format) == (name, format) && has_type(row) && api.has(row.feature);
    ROWS.iter().position(takes).map(|index| &FORMATS[index])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gl::api::Profile;
    use crate::gl::api::format::client::ClientFormat;

    #[test]
    fn every_row_names_pixels_that_suit_its_storage() {
        for (row, internal) in ROWS.iter().zip(FORMATS.iter()) {
            for &ty in row.types {
                let pixels = ClientFormat::parse(Api::of(Profile::Es), row.format, ty).unwrap();
                assert!(pixels.require_match(internal).is_ok(), "{} with {}", Named(row.name), Named(ty));
            }
        }
    }

    #[test]
    fn the_type_decides_what_an_unsized_format_is() {
        let effective = |profile, ty| taking(Api::of(profile), GL_RGBA, [GL_RGBA, ty]).map(|format| format.effective);
        assert_eq!(effective(Profile::Es, GL_HALF_FLOAT_OES), Some(GL_RGBA16F));
        assert_eq!(effective(Profile::Es, GL_HALF_FLOAT), None);
        assert_eq!(effective(Profile::Es1, GL_UNSIGNED_SHORT_4_4_4_4), Some(GL_RGBA4));
        assert_eq!(effective(Profile::Es1, GL_HALF_FLOAT_OES), None);
        assert_eq!(effective(Profile::Es, GL_SHORT), None);
    }
}
