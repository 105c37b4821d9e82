//! Internal formats, and the formats and types of the caller's pixels.

pub mod class;
pub mod client;
mod es;
pub mod palette;
mod reading;
pub mod table;

use tilegl_raster::Format;
use tilegl_raster::format::{Compression, Encoding};

use super::Api;
use super::features::Feature;
use crate::gl::base::prelude::*;

/// A part of a pixel that has an image of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Color,
    Depth,
    Stencil,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InternalFormat {
    pub name: u32,
    pub base: u32,
    /// Of colour or depth, or of stencil if there is nothing else. A compressed image is also kept in this format.
    pub stored: Format,
    pub compression: Option<Compression>,
    kind: Kind,
    /// The sized format that OpenGL ES takes an unsized one for. Otherwise it is the name.
    effective: u32,
    feature: Feature,
    /// An image that has it can be attached to a framebuffer.
    is_renderable: bool,
    suits_renderbuffers: bool,
}

getters!(InternalFormat { is_renderable: bool, suits_renderbuffers: bool });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Unsized,
    /// Unsized in OpenGL ES, where the type of the pixels chooses the size.
    Effective,
    /// 1, 2, 3 or 4, which only `glTexImage` takes.
    Count,
    /// A request for compression that leaves the choice to us. We choose none.
    Generic,
    Sized,
    /// Sized, and stored just as a buffer texture lays it out.
    Exact,
}

fn is_legacy(base: u32) -> bool {
    matches!(base, GL_ALPHA | GL_LUMINANCE | GL_LUMINANCE_ALPHA | GL_INTENSITY)
}

fn is_etc(compression: Compression) -> bool {
    use Compression::{Eac, Etc2, Etc2Alpha, Etc2Punchthrough};
    matches!(compression, Etc2 | Etc2Punchthrough | Etc2Alpha | Eac { .. })
}

fn formats_of(api: &Api) -> impl Iterator<Item = &'static InternalFormat> {
    let all: &[InternalFormat] = if api.has(Feature::Es) { &es::FORMATS } else { &table::FORMATS };
    all.iter().filter(|format| api.has(format.feature))
}

impl InternalFormat {
    /// As desktop OpenGL has it.
    fn new(name: u32, kind: Kind, base: u32, stored: Format, compression: Option<Compression>) -> InternalFormat {
        let feature = match compression {
            _ if matches!(name, GL_BGRA | GL_BGRA8_EXT | GL_ETC1_RGB8_OES) => Feature::Es,
            _ if is_legacy(base) || kind == Kind::Count => Feature::LegacyFormats,
            Some(Compression::Bptc | Compression::BptcFloat { .. }) => Feature::Bptc,
            Some(compression) if is_etc(compression) => Feature::FromEs3,
            _ => Feature::Base,
        };
        let is_drawn = compression.is_none() && !matches!(name, GL_SR8_EXT | GL_SRG8_EXT);
        InternalFormat {
            name,
            base,
            stored,
            compression,
            kind,
            effective: name,
            feature,
            is_renderable: is_drawn && stored.encoding != Encoding::SharedExponent,
            // EXT_texture_shared_exponent lets a renderbuffer ask for its format too.
            suits_renderbuffers: is_drawn && !matches!(kind, Kind::Count | Kind::Generic),
        }
    }

    /// The format, if the API has it.
    pub fn find(api: &Api, name: u32) -> Option<&'static InternalFormat> {
        formats_of(api).find(|format| format.name == name)
    }

    /// What an API calls an image of this format that another API may have made.
    pub fn in_terms_of(&self, api: &Api) -> Option<&'static InternalFormat> {
        let alike = || formats_of(api).filter(|it| (it.base, it.stored) == (self.base, self.stored));
        let named = |name| alike().find(|it| it.name == name);
        alike().find(|it| *it == self).or_else(|| named(self.name)).or_else(|| named(self.effective)).or(alike().next())
    }

    /// The same, if it also `suits` the command.
    pub fn parse(api: &Api, name: u32, suits: impl Fn(&InternalFormat) -> bool) -> GlResult<&'static InternalFormat> {
        InternalFormat::find(api, name)
            .filter(|format| suits(format))
            .ok_or_else(|| GlError::bad_enum("internalformat", name))
    }

    /// On the desktop, only those for general use. Most of its extensions ask that theirs be left out.
    pub fn listed_compressed(api: &Api) -> Vec<u32> {
        let s3tc =
            [GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT];
        let is_listed = |it: &&InternalFormat| match api.has(Feature::Es) {
            true => it.compression.is_some(),
            false => s3tc.contains(&it.name) || it.feature == Feature::FromEs3,
        };
        let paletted = palette::NAMES.filter(|_| api.has(Feature::Es1));
        formats_of(api).filter(is_listed).map(|format| format.name).chain(paletted).collect()
    }

    /// Whether a 3D texture can have it.
    pub fn suits_volumes(&self) -> bool {
        use Compression::{Astc, Bptc, BptcFloat};
        self.has(Aspect::Color) && matches!(self.compression, None | Some(Bptc | BptcFloat { .. } | Astc { .. }))
    }

    /// The width and height of a compressed block, or of a texel.
    pub fn block_size(&self) -> [u32; 2] {
        self.compression.map_or([1; 2], Compression::block_size)
    }

    /// Whether texels that are not blocks can be stored in it.
    pub fn takes_texels(&self) -> bool {
        self.compression.is_none_or(Compression::has_encoder)
    }

    /// The same for `glTexImage`. In OpenGL ES, only extensions bring formats that are compressed on their way in.
    pub fn takes_pixels(&self, api: &Api) -> bool {
        self.takes_texels() && (api.has(Feature::Desktop) || !self.compression.is_some_and(is_etc))
    }

    /// Whether `glGenerateMipmap` takes it.
    pub fn makes_mipmaps(&self, api: &Api) -> bool {
        let suits_es = self.has(Aspect::Color) && (self.is_renderable || !self.is_sized() || is_legacy(self.base));
        self.is_filterable() && self.takes_texels() && (suits_es || api.has(Feature::Desktop))
    }

    /// A depth texture of OES_depth_texture, which is luminance and is filtered without comparing.
    pub fn is_old_es_depth(&self) -> bool {
        self.kind == Kind::Effective && self.has(Aspect::Depth)
    }

    /// Whether it can be filtered, and so whether mipmaps can be made from it.
    pub fn is_filterable(&self) -> bool {
        !self.is_integer() && !self.has(Aspect::Stencil)
    }

    pub fn aspects(&self) -> &'static [Aspect] {
        match self.base {
            GL_DEPTH_COMPONENT => &[Aspect::Depth],
            GL_STENCIL_INDEX => &[Aspect::Stencil],
            GL_DEPTH_STENCIL => &[Aspect::Depth, Aspect::Stencil],
            _ => &[Aspect::Color],
        }
    }

    pub fn has(&self, aspect: Aspect) -> bool {
        self.aspects().contains(&aspect)
    }

    pub fn is_integer(&self) -> bool {
        self.has(Aspect::Color) && self.stored.is_integer()
    }

    pub fn is_sized(&self) -> bool {
        matches!(self.kind, Kind::Sized | Kind::Exact)
    }

    pub fn asks_for_compression(&self) -> bool {
        self.compression.is_some() || self.kind == Kind::Generic
    }

    pub fn is_count(&self) -> bool {
        self.kind == Kind::Count
    }

    pub fn suits_buffers(&self) -> bool {
        self.kind == Kind::Exact
    }

    /// Whether shaders can load and store its texels (GL 4.6 table 8.26).
    pub fn suits_image_units(&self) -> bool {
        self.image_class().is_some()
    }

    /// Whether a texture that has it can be bound to an image unit. One without a size counts as what we chose for it.
    pub fn can_be_image(&self) -> bool {
        self.suits_image_units()
            || (matches!(self.kind, Kind::Unsized | Kind::Effective) && matches!(self.name, GL_RED | GL_RG | GL_RGBA))
    }

    /// What queries call it.
    pub fn reported_name(&self) -> u32 {
        if self.kind == Kind::Generic { self.base } else { self.name }
    }

    /// The bits of a component, named by its base format: `GL_RED`, `GL_LUMINANCE`, `GL_DEPTH_COMPONENT` and so on.
    /// A compressed format gives those of a plain one of about its quality (GL 4.6 §8.11.3).
    pub fn bits(&self, component: u32) -> u8 {
        let most = match (self.compression, component) {
            (Some(Compression::Dxt1Alpha | Compression::Etc2Punchthrough), GL_ALPHA) => 1,
            (Some(Compression::Dxt1 | Compression::Dxt1Alpha | Compression::Dxt3 | Compression::Dxt5), _) => 4,
            (Some(Compression::Eac { .. }), _) => 11,
            _ => u8::MAX,
        };
        self.stored_bits(component).min(most)
    }

    fn stored_bits(&self, component: u32) -> u8 {
        let is_plain_color = self.has(Aspect::Color) && !is_legacy(self.base);
        match component {
            GL_RED | GL_GREEN | GL_BLUE if is_plain_color => self.stored.channels[(component - GL_RED) as usize].bits,
            GL_ALPHA if self.base != GL_INTENSITY => self.stored.channels[3].bits,
            GL_LUMINANCE if matches!(self.base, GL_LUMINANCE | GL_LUMINANCE_ALPHA) => self.stored.channels[0].bits,
            GL_INTENSITY if self.base == GL_INTENSITY => self.stored.channels[0].bits,
            GL_DEPTH_COMPONENT if self.has(Aspect::Depth) => channel_bits(self.stored, 0),
            GL_STENCIL_INDEX if self.has(Aspect::Stencil) => 8,
            _ => 0,
        }
    }
}

/// The precision of a channel, which for depth is less than its storage.
pub fn channel_bits(format: Format, index: usize) -> u8 {
    match format.encoding {
        Encoding::FixedDepth(bits) if index == 0 => bits,
        _ => format.channels[index].bits,
    }
}

/// The answer to `GL_TEXTURE_RED_TYPE` and its relatives.
pub fn component_type(format: Format) -> u32 {
    match format.encoding {
        Encoding::Unorm | Encoding::Srgb | Encoding::FixedDepth(_) => GL_UNSIGNED_NORMALIZED,
        Encoding::Snorm => GL_SIGNED_NORMALIZED,
        Encoding::Uint => GL_UNSIGNED_INT,
        Encoding::Sint => GL_INT,
        Encoding::Float | Encoding::SharedExponent => GL_FLOAT,
    }
}

pub fn is_fixed_point(format: Format) -> bool {
    matches!(component_type(format), GL_UNSIGNED_NORMALIZED | GL_SIGNED_NORMALIZED)
}
