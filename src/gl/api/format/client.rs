//! The `format` and `type` of pixels in the caller's memory (GL 4.6 §8.4.4).

use tilegl_raster::Format;
use tilegl_raster::format::{Channel, Encoding};

use super::{Aspect, InternalFormat, es};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

/// The channels that an element goes to, as bits.
const R: u8 = 1;
const G: u8 = 2;
const B: u8 = 4;
const A: u8 = 8;
const L: u8 = R | G | B;

/// The name, that of the integer form, and the elements.
const COLOR_FORMATS: &[(u32, Option<u32>, &[u8])] = &[
    (GL_RGBA, Some(GL_RGBA_INTEGER), &[R, G, B, A]),
    (GL_BGRA, Some(GL_BGRA_INTEGER), &[B, G, R, A]),
    (GL_RGB, Some(GL_RGB_INTEGER), &[R, G, B]),
    (GL_BGR, Some(GL_BGR_INTEGER), &[B, G, R]),
    (GL_RG, Some(GL_RG_INTEGER), &[R, G]),
    (GL_RED, Some(GL_RED_INTEGER), &[R]),
    (GL_GREEN, Some(GL_GREEN_INTEGER), &[G]),
    (GL_BLUE, Some(GL_BLUE_INTEGER), &[B]),
    (GL_ALPHA, Some(GL_ALPHA_INTEGER), &[A]),
    (GL_ABGR_EXT, None, &[A, B, G, R]),
    (GL_LUMINANCE, Some(GL_LUMINANCE_INTEGER_EXT), &[L]),
    (GL_LUMINANCE_ALPHA, Some(GL_LUMINANCE_ALPHA_INTEGER_EXT), &[L, A]),
];

/// The name, the bytes and the encoding of colours.
const PLAIN_TYPES: &[(u32, u8, Encoding)] = &[
    (GL_UNSIGNED_BYTE, 1, Encoding::Unorm),
    (GL_BYTE, 1, Encoding::Snorm),
    (GL_UNSIGNED_SHORT, 2, Encoding::Unorm),
    (GL_SHORT, 2, Encoding::Snorm),
    (GL_UNSIGNED_INT, 4, Encoding::Unorm),
    (GL_INT, 4, Encoding::Snorm),
    (GL_HALF_FLOAT, 2, Encoding::Float),
    (GL_FLOAT, 4, Encoding::Float),
    (GL_BITMAP, 1, Encoding::Unorm),
];

/// The name, the bits of each element in order, whether the first is lowest, and the encoding.
const PACKED_TYPES: &[(u32, &[u8], bool, Encoding)] = &[
    (GL_UNSIGNED_BYTE_3_3_2, &[3, 3, 2], false, Encoding::Unorm),
    (GL_UNSIGNED_BYTE_2_3_3_REV, &[3, 3, 2], true, Encoding::Unorm),
    (GL_UNSIGNED_SHORT_5_6_5, &[5, 6, 5], false, Encoding::Unorm),
    (GL_UNSIGNED_SHORT_5_6_5_REV, &[5, 6, 5], true, Encoding::Unorm),
    (GL_UNSIGNED_SHORT_4_4_4_4, &[4; 4], false, Encoding::Unorm),
    (GL_UNSIGNED_SHORT_4_4_4_4_REV, &[4; 4], true, Encoding::Unorm),
    (GL_UNSIGNED_SHORT_5_5_5_1, &[5, 5, 5, 1], false, Encoding::Unorm),
    (GL_UNSIGNED_SHORT_1_5_5_5_REV, &[5, 5, 5, 1], true, Encoding::Unorm),
    (GL_UNSIGNED_INT_8_8_8_8, &[8; 4], false, Encoding::Unorm),
    (GL_UNSIGNED_INT_8_8_8_8_REV, &[8; 4], true, Encoding::Unorm),
    (GL_UNSIGNED_INT_10_10_10_2, &[10, 10, 10, 2], false, Encoding::Unorm),
    (GL_UNSIGNED_INT_2_10_10_10_REV, &[10, 10, 10, 2], true, Encoding::Unorm),
    (GL_UNSIGNED_INT_10F_11F_11F_REV, &[11, 11, 10], true, Encoding::Float),
    (GL_UNSIGNED_INT_5_9_9_9_REV, &[9; 3], true, Encoding::SharedExponent),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    Color,
    Integer,
    /// A colour index, which the pixel maps turn into a colour.
    Index,
    Depth,
    Stencil,
    DepthStencil,
}

#[derive(Clone, Copy, Debug)]
pub struct ClientFormat {
    pub contents: Contents,
    /// Of the first aspect. For a bitmap, of a byte that each bit is widened to.
    codec: Format,
    /// The bytes of the type, which swapping and alignment go by.
    pub element: usize,
    pub is_bitmap: bool,
    /// The format and the type.
    names: [u32; 2],
}

getters!(ClientFormat { names: [u32; 2] });

fn one_channel(bytes: u8, encoding: Encoding, offset: u8, bits: u8) -> Format {
    let none = Channel::default();
    Format { bytes, encoding, channels: [Channel { offset, bits }, none, none, none] }
}

fn contents_of(format: u32) -> Option<(Contents, &'static [u8])> {
    let contents = match format {
        GL_COLOR_INDEX => Contents::Index,
        GL_DEPTH_COMPONENT => Contents::Depth,
        GL_STENCIL_INDEX => Contents::Stencil,
        GL_DEPTH_STENCIL => Contents::DepthStencil,
        _ => {
            let &(name, _, elements) = COLOR_FORMATS.iter().find(|row| row.0 == format || row.1 == Some(format))?;
            return Some((if name == format { Contents::Color } else { Contents::Integer }, elements));
        }
    };
    Some((contents, &[R]))
}

impl ClientFormat {
    pub fn parse(api: &Api, format: u32, ty: u32) -> GlResult<ClientFormat> {
        if api.has(Feature::Es) {
            return ClientFormat::parse_es(api, [format, ty]);
        }
        let has_indices = format == GL_COLOR_INDEX || ty == GL_BITMAP;
        require!(!has_indices || api.has(Feature::ColorIndices), GL_INVALID_ENUM, "a core context has no indices");
        ClientFormat::new(format, ty)
    }

    fn parse_es(api: &Api, names: [u32; 2]) -> GlResult<ClientFormat> {
        es::require_known(api, names)?;
        let parsed = match names {
            [GL_RGB, ty @ GL_UNSIGNED_INT_2_10_10_10_REV] => ClientFormat::new(GL_RGBA, ty).map(|mut opaque| {
                opaque.codec.channels[3] = Channel::default();
                opaque
            }),
            [GL_DEPTH_COMPONENT, ty @ GL_UNSIGNED_INT_24_8] => {
                ClientFormat::new(GL_DEPTH_STENCIL, ty).map(|both| ClientFormat { contents: Contents::Depth, ..both })
            }
            [GL_SRGB, ty] => ClientFormat::new(GL_RGB, ty),
            [GL_SRGB_ALPHA, ty] => ClientFormat::new(GL_RGBA, ty),
            [format, ty] => ClientFormat::new(format, es::plain_type(ty)),
        };
        parsed
            .map(|parsed| ClientFormat { names, ..parsed })
            .map_err(|why| GlError::new(GL_INVALID_OPERATION, why.reason()))
    }

    pub const BITMAP: ClientFormat = ClientFormat {
        contents: Contents::Index,
        codec: Format::STENCIL8,
        element: 1,
        is_bitmap: true,
        names: [GL_COLOR_INDEX, GL_BITMAP],
    };

    pub const BYTE: ClientFormat = ClientFormat { is_bitmap: false, ..ClientFormat::BITMAP };

    /// With a byte for each bit of a bitmap.
    pub fn widened(self) -> ClientFormat {
        ClientFormat { is_bitmap: false, ..self }
    }

    fn new(format: u32, ty: u32) -> GlResult<ClientFormat> {
        let (contents, elements) = contents_of(format).ok_or_else(|| GlError::bad_enum("format", format))?;
        let clash = |code| error!(code, "type {} does not go with format {}", Named(ty), Named(format));
        let mut fields = [Channel::default(); 4];
        let (element, bytes, encoding) = if let Some(&(_, size, encoding)) = PLAIN_TYPES.iter().find(|row| row.0 == ty)
        {
            let is_index = matches!(contents, Contents::Index | Contents::Stencil);
            if contents == Contents::DepthStencil || (ty == GL_BITMAP && !is_index) {
                return Err(clash(GL_INVALID_ENUM));
            }
            fields = [0, 1, 2, 3].map(|index| Channel { offset: 8 * size * index, bits: 8 * size });
            (size, size * elements.len() as u8, encoding)
        } else if let Some(&(_, widths, reversed, encoding)) = PACKED_TYPES.iter().find(|row| row.0 == ty) {
            let is_rgb = format == GL_RGB || (format == GL_RGB_INTEGER && encoding == Encoding::Unorm);
            if widths.len() != elements.len() || (widths.len() == 3 && !is_rgb) {
                return Err(clash(if contents == Contents::DepthStencil {
                    GL_INVALID_ENUM
                } else {
                    GL_INVALID_OPERATION
                }));
            }
            let size = widths.iter().sum::<u8>().div_ceil(8);
            for (index, (field, &bits)) in fields.iter_mut().zip(widths).enumerate() {
                let before: u8 = widths[..index].iter().sum();
                *field = Channel { offset: if reversed { before } else { 8 * size - before - bits }, bits };
            }
            (size, size, encoding)
        } else {
            let codec = match ty {
                GL_UNSIGNED_INT_24_8 => one_channel(4, Encoding::Unorm, 8, 24),
                GL_FLOAT_32_UNSIGNED_INT_24_8_REV => one_channel(8, Encoding::Float, 0, 32),
                _ => return Err(GlError::bad_enum("type", ty)),
            };
            let packed = ClientFormat { contents, codec, element: 4, is_bitmap: false, names: [format, ty] };
            return if contents == Contents::DepthStencil { Ok(packed) } else { Err(clash(GL_INVALID_OPERATION)) };
        };
        let encoding = match (contents, encoding) {
            (Contents::Color | Contents::Depth, _) => encoding,
            (_, Encoding::Unorm) => Encoding::Uint,
            (_, Encoding::Snorm) => Encoding::Sint,
            (Contents::Integer, _) => return Err(clash(GL_INVALID_ENUM)),
            _ => encoding,
        };
        let channels = [R, G, B, A].map(|channel| {
            elements.iter().position(|element| element & channel != 0).map_or(Channel::default(), |index| fields[index])
        });
        let codec = Format { bytes, encoding, channels };
        Ok(ClientFormat { contents, codec, element: element.into(), is_bitmap: ty == GL_BITMAP, names: [format, ty] })
    }

    pub fn bytes(self) -> usize {
        self.codec.bytes.into()
    }

    pub fn is_luminance(self) -> bool {
        self.codec.owner(1) == Some(0)
    }

    pub fn aspects(self) -> &'static [Aspect] {
        match self.contents {
            Contents::Color | Contents::Integer | Contents::Index => &[Aspect::Color],
            Contents::Depth => &[Aspect::Depth],
            Contents::Stencil => &[Aspect::Stencil],
            Contents::DepthStencil => &[Aspect::Depth, Aspect::Stencil],
        }
    }

    pub fn codec(self, aspect: Aspect) -> Format {
        match (self.contents, aspect) {
            (Contents::DepthStencil, Aspect::Stencil) => {
                one_channel(self.codec.bytes, Encoding::Uint, 8 * self.codec.bytes - 32, 8)
            }
            _ => self.codec,
        }
    }

    /// The format and type that lose nothing of an internal format.
    pub fn natural_for(internal: &InternalFormat) -> [u32; 2] {
        let Format { encoding, channels, .. } = internal.stored;
        let base = if internal.base == GL_INTENSITY { GL_RED } else { internal.base };
        let integer = COLOR_FORMATS.iter().find(|row| row.0 == base && internal.is_integer()).and_then(|row| row.1);
        let bits = channels.iter().map(|channel| channel.bits).max().unwrap_or(8);
        let plain = |wanted| {
            let row = PLAIN_TYPES.iter().find(|row| 8 * row.1 == bits.next_power_of_two() && row.2 == wanted);
            row.map_or(GL_FLOAT, |row| row.0)
        };
        let ty = match (encoding, bits) {
            (Encoding::Float, _) if base == GL_DEPTH_STENCIL => GL_FLOAT_32_UNSIGNED_INT_24_8_REV,
            _ if base == GL_DEPTH_STENCIL => GL_UNSIGNED_INT_24_8,
            (_, 10) if base == GL_RGBA => GL_UNSIGNED_INT_2_10_10_10_REV,
            (Encoding::Float, 11) => GL_UNSIGNED_INT_10F_11F_11F_REV,
            (Encoding::SharedExponent, _) => GL_UNSIGNED_INT_5_9_9_9_REV,
            (Encoding::FixedDepth(16), _) => GL_UNSIGNED_SHORT,
            (Encoding::Float, _) => plain(Encoding::Float),
            (Encoding::Snorm | Encoding::Sint, _) => plain(Encoding::Snorm),
            _ => plain(Encoding::Unorm),
        };
        [integer.unwrap_or(base), ty]
    }

    /// The format of a new image that asks for `internal` and is given these pixels.
    pub fn stored_as(self, api: &Api, internal: &'static InternalFormat) -> GlResult<&'static InternalFormat> {
        require!(internal.takes_pixels(api), GL_INVALID_OPERATION, "{} takes only blocks", Named(internal.name));
        if api.has(Feature::Desktop) || internal.compression.is_some() {
            return self.require_match(internal).map(|()| internal);
        }
        es::taking(api, internal.name, self.names).ok_or_else(|| {
            let [format, ty] = self.names.map(Named);
            error!(GL_INVALID_OPERATION, "{} does not take pixels of {format}, {ty}", Named(internal.name))
        })
    }

    /// For pixels that go into an image that exists.
    pub fn require_storable(self, api: &Api, internal: &'static InternalFormat) -> GlResult {
        let suits_es = api.has(Feature::Es) && es::taking(api, internal.effective, self.names).is_some();
        if suits_es { Ok(()) } else { self.stored_as(api, internal).map(drop) }
    }

    /// Pixels and a texture must both be colours, both integers, both have depth, or both be stencil alone.
    pub fn require_match(self, internal: &InternalFormat) -> GlResult {
        let matches = match self.contents {
            Contents::Color | Contents::Index => internal.has(Aspect::Color) && !internal.is_integer(),
            Contents::Integer => internal.is_integer(),
            Contents::Depth | Contents::DepthStencil => internal.has(Aspect::Depth),
            Contents::Stencil => internal.base == GL_STENCIL_INDEX,
        };
        require!(matches, GL_INVALID_OPERATION, "the pixels' format does not go with {}", Named(internal.name));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(format: u32, ty: u32, word: u32) -> [f32; 4] {
        ClientFormat::new(format, ty).unwrap().codec.decode([word, 0, 0, 0]).map(f32::from_bits)
    }

    #[test]
    fn packed_types_put_the_first_element_where_their_names_say() {
        assert_eq!(decoded(GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 0xf800), [1.0, 0.0, 0.0, 1.0]);
        assert_eq!(decoded(GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 0x001f), [0.0, 0.0, 1.0, 0.0]);
        assert_eq!(decoded(GL_LUMINANCE_ALPHA, GL_UNSIGNED_BYTE, 0x00ff), [1.0, 1.0, 1.0, 0.0]);
    }

    #[test]
    fn bad_pairs_get_their_own_errors() {
        let code = |format, ty| ClientFormat::new(format, ty).unwrap_err().code();
        assert_eq!(code(GL_RGBA, GL_UNSIGNED_SHORT_5_6_5), GL_INVALID_OPERATION);
        assert_eq!(code(GL_RGBA, GL_BITMAP), GL_INVALID_ENUM);
        assert_eq!(code(GL_DEPTH_STENCIL, GL_FLOAT), GL_INVALID_ENUM);
        assert_eq!(code(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT_24_8), GL_INVALID_OPERATION);
    }
}
