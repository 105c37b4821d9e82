//! What the read buffer can be turned into: pixels in memory, or a texture (ES 3.2 §8.6 and §16.1.2).

use tilegl_raster::Format;
use tilegl_raster::format::Encoding;

use super::client::ClientFormat;
use super::{Aspect, InternalFormat, component_type, es};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

/// The pair that loses nothing and has all four channels.
fn widest_pair(stored: Format) -> [u32; 2] {
    let bits = stored.channels.iter().map(|channel| channel.bits).max();
    match (stored.linear().encoding, bits) {
        (Encoding::Uint, _) => [GL_RGBA_INTEGER, GL_UNSIGNED_INT],
        (Encoding::Sint, _) => [GL_RGBA_INTEGER, GL_INT],
        (Encoding::Unorm, Some(8)) if stored.channels[0].offset == 16 => [GL_BGRA, GL_UNSIGNED_BYTE],
        (Encoding::Unorm, Some(8)) => [GL_RGBA, GL_UNSIGNED_BYTE],
        (Encoding::Unorm, _) => [GL_RGBA, GL_UNSIGNED_SHORT],
        _ => [GL_RGBA, GL_FLOAT],
    }
}

impl InternalFormat {
    /// What a surface's colours count as.
    pub fn of_surface(stored: Format) -> InternalFormat {
        let base = if stored.channels[3].bits > 0 { GL_RGBA } else { GL_RGB };
        InternalFormat::new(base, super::Kind::Unsized, base, stored, None)
    }

    /// The bits that its name gives each channel, which may be fewer than are stored.
    fn named_bits(&self) -> [u8; 4] {
        match self.effective {
            GL_RGB565 => [5, 6, 5, 0],
            GL_RGBA4 => [4; 4],
            GL_RGB5_A1 => [5, 5, 5, 1],
            _ => self.stored.channels.map(|channel| channel.bits),
        }
    }

    /// Whether OpenGL ES can resolve samples from one to the other.
    pub fn is_laid_out_like(&self, other: &InternalFormat) -> bool {
        (self.named_bits(), component_type(self.stored)) == (other.named_bits(), component_type(other.stored))
    }

    /// `GL_IMPLEMENTATION_COLOR_READ_FORMAT` and its type.
    pub fn preferred_read_pair(&self, api: &Api) -> [u32; 2] {
        match self.named_bits() {
            _ if api.has(Feature::Desktop) => widest_pair(self.stored),
            [5, 6, 5, 0] => [GL_RGB, GL_UNSIGNED_SHORT_5_6_5],
            [8, 8, 8, _] if self.stored.linear().encoding == Encoding::Unorm => widest_pair(self.stored),
            [..8, ..] => [GL_RGBA, GL_UNSIGNED_BYTE],
            [10, 10, 10, 0] => [GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV],
            _ => ClientFormat::natural_for(self),
        }
    }

    /// OpenGL ES reads a colour buffer in few ways.
    pub fn require_readable_as(&self, api: &Api, pixels: ClientFormat) -> GlResult {
        let ([format, ty], bits) = (pixels.names(), self.named_bits()[0]);
        let pair = [format, es::plain_type(ty)];
        let is_offered = match (pair, self.stored.linear().encoding) {
            _ if pair == self.preferred_read_pair(api) => true,
            ([GL_RGBA | GL_BGRA, GL_UNSIGNED_BYTE], Encoding::Unorm) => true,
            ([GL_BGRA, ty], Encoding::Unorm) => es::BGRA_READ_TYPES.contains(&ty),
            ([GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV], Encoding::Unorm) => bits == 10,
            ([GL_RGBA, GL_UNSIGNED_SHORT], Encoding::Unorm) | ([GL_RGBA, GL_SHORT], Encoding::Snorm) => bits == 16,
            ([GL_RGBA, GL_BYTE], Encoding::Snorm) => bits == 8,
            (_, Encoding::Float | Encoding::Uint | Encoding::Sint) => pair == widest_pair(self.stored),
            _ => false,
        };
        let [format, ty] = pair.map(Named);
        require!(is_offered, GL_INVALID_OPERATION, "a {} buffer cannot be read as {format}, {ty}", Named(self.name));
        Ok(())
    }

    /// OpenGL ES may drop channels in a copy to a texture, and converts nothing else.
    pub fn require_copyable_from(&self, source: &InternalFormat) -> GlResult {
        let kind = |it: &InternalFormat| (component_type(it.stored), it.stored.encoding == Encoding::Srgb);
        let has_channels = || self.stored.stored_channels().all(|(index, _)| source.stored.channels[index].bits > 0);
        let is_plain =
            self.has(Aspect::Color) && self.compression.is_none() && self.stored.encoding != Encoding::SharedExponent;
        require!(
            is_plain && kind(self) == kind(source) && has_channels(),
            GL_INVALID_OPERATION,
            "a {} buffer cannot be copied to a {} texture",
            Named(source.name),
            Named(self.name)
        );
        Ok(())
    }

    /// What `glCopyTexImage` makes in OpenGL ES when it is asked for this format. Channels keep their sizes.
    pub fn for_copy_of(&self, api: &Api, source: &InternalFormat) -> GlResult<&'static InternalFormat> {
        let sizes = |format: &'static InternalFormat| {
            format
                .stored
                .stored_channels()
                .map(move |(index, _)| (format.named_bits()[index], source.named_bits()[index]))
        };
        let needs_size = source.named_bits()[0] > 8;
        let candidates = || {
            let named = es::FORMATS.iter().filter(|format| format.name == self.name && api.has(format.feature));
            named.filter(|format| format.require_copyable_from(source).is_ok() && (self.is_sized() || !needs_size))
        };
        let may_widen = !self.is_sized() || self.name == GL_BGRA;
        let wider = || candidates().find(|format| may_widen && sizes(format).all(|(own, given)| own >= given));
        candidates().find(|format| sizes(format).all(|(own, given)| own == given)).or_else(wider).ok_or_else(|| {
            error!(GL_INVALID_OPERATION, "a {} buffer does not match {}", Named(source.name), Named(self.name))
        })
    }
}

impl ClientFormat {
    /// The types that NV_read_depth and its kin let OpenGL ES read depth and stencil as.
    pub fn require_readable_plane(self, api: &Api, stored: Format) -> GlResult {
        let is_offered = match self.names() {
            _ if api.has(Feature::Desktop) => true,
            [GL_STENCIL_INDEX, ty] => ty == GL_UNSIGNED_BYTE,
            // Of depth with stencil, the depth decides.
            _ if stored == Format::STENCIL8 => true,
            [_, GL_FLOAT | GL_FLOAT_32_UNSIGNED_INT_24_8_REV] => stored == Format::DEPTH32F,
            [_, GL_UNSIGNED_SHORT | GL_UNSIGNED_INT | GL_UNSIGNED_INT_24_8] => stored != Format::DEPTH32F,
            _ => false,
        };
        require!(is_offered, GL_INVALID_OPERATION, "this buffer cannot be read as {}", Named(self.names()[1]));
        Ok(())
    }
}
