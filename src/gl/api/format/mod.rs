//! Internal formats, and the formats and types of the caller's pixels.

pub mod class;
pub mod client;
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

#[derive(Debug, PartialEq)]
pub struct InternalFormat {
    pub name: u32,
    pub base: u32,
    /// Of colour or depth, or of stencil if there is nothing else. A compressed image is also kept in this format.
    pub stored: Format,
    pub compression: Option<Compression>,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Unsized,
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

impl InternalFormat {
    /// The format, if the API has it.
    pub fn find(api: &Api, name: u32) -> Option<&'static InternalFormat> {
        table::FORMATS.iter().find(|format| format.name == name && api.has(format.feature()))
    }

    /// The same, if it also `suits` the command.
    pub fn parse(api: &Api, name: u32, suits: impl Fn(&InternalFormat) -> bool) -> GlResult<&'static InternalFormat> {
        InternalFormat::find(api, name)
            .filter(|format| suits(format))
            .ok_or_else(|| GlError::bad_enum("internalformat", name))
    }

    fn feature(&self) -> Feature {
        match self.compression {
            Some(Compression::Bptc | Compression::BptcFloat { .. }) => Feature::Bptc,
            Some(
                Compression::Etc2 | Compression::Etc2Punchthrough | Compression::Etc2Alpha | Compression::Eac { .. },
            ) => Feature::FromEs3,
            _ if is_legacy(self.base) || self.is_count() => Feature::LegacyFormats,
            _ => Feature::Base,
        }
    }

    /// The compressed formats for general use. Most specifications ask that theirs be left out.
    pub fn listed_compressed(api: &Api) -> Vec<u32> {
        let s3tc =
            [GL_COMPRESSED_RGB_S3TC_DXT1_EXT, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT];
        let etc = table::FORMATS.iter().filter(|it| it.feature() == Feature::FromEs3 && api.has(Feature::FromEs3));
        s3tc.into_iter().chain(etc.map(|format| format.name)).collect()
    }

    /// Whether a 3D texture can have it.
    pub fn suits_volumes(&self) -> bool {
        self.has(Aspect::Color) && (self.compression.is_none() || self.feature() == Feature::Bptc)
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
        self.suits_image_units() || (self.kind == Kind::Unsized && matches!(self.name, GL_RED | GL_RG | GL_RGBA))
    }

    /// Whether an image that has it can be attached to a framebuffer.
    pub fn is_renderable(&self) -> bool {
        self.compression.is_none() && self.stored.encoding != Encoding::SharedExponent
    }

    /// EXT_texture_shared_exponent lets a renderbuffer ask for its format too.
    pub fn suits_renderbuffers(&self) -> bool {
        self.compression.is_none() && !matches!(self.kind, Kind::Count | Kind::Generic)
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
