//! How a shader names an image, and what it can do with one.
//!
//! An access is invalid if its unit has no usable image, or if a coordinate or the sample is outside it. An invalid load or
//! atomic answers zeros, but for the 1 of an alpha that a usable image lacks. An invalid store or atomic changes nothing. Only
//! live lanes write, as for [`crate::Memory`].

use crate::{Atomic, Coherence, Dimensions, TexelType};

/// What a shader declares about one of its images.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Image {
    pub shape: ImageShape,
    /// It may be `None` if the shader uses no atomics. Texels are converted by the format of the image
    /// unit. GL leaves the result undefined where that differs from this one.
    pub format: Option<ImageFormat>,
    pub coherence: Coherence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImageShape {
    pub dimensions: Dimensions,
    pub arrayed: bool,
    pub texel: TexelType,
}

impl ImageShape {
    /// With the layer. A cube's third coordinate is its face, plus six times its layer if it is arrayed.
    pub fn coordinates(self) -> usize {
        self.dimensions.coordinates() + usize::from(self.arrayed && self.dimensions != Dimensions::Cube)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ImageFormat {
    /// Red first.
    pub channels: Channels,
    pub encoding: Encoding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Channels {
    /// One, two or four channels, of 8, 16 or 32 bits each.
    Even {
        count: u8,
        bits: u8,
    },
    Rg11B10,
    Rgb10A2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Float,
    Unorm,
    Snorm,
    Int,
    Uint,
}

impl ImageFormat {
    /// Only these take atomics.
    pub fn is_one_word(self) -> bool {
        self.channels == Channels::Even { count: 1, bits: 32 }
    }

    pub fn texel(self) -> TexelType {
        match self.encoding {
            Encoding::Float | Encoding::Unorm | Encoding::Snorm => TexelType::Float,
            Encoding::Int => TexelType::Int,
            Encoding::Uint => TexelType::Uint,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ImageRequest<V> {
    /// One of [`crate::Shader::images`].
    pub image: u32,
    pub op: ImageOp<V>,
    /// Signed integers. Those past [`ImageShape::coordinates`] are zero.
    pub coordinates: [V; 3],
    /// Zero unless the image is multisampled.
    pub sample: V,
}

#[derive(Clone, Copy, Debug)]
pub enum ImageOp<V> {
    /// Four words of the image's texel type. Channels that the format lacks are 0, 0, 0 and 1.
    Load,
    Store([V; 4]),
    /// On a texel of one 32-bit channel. Only `Exchange` and `FloatAdd` are asked of floats.
    Atomic(Atomic<V>),
    /// Three words: the size along each axis, which are two for a cube, and then any number of layers, or of whole cubes.
    /// Zeros if the unit has no usable image.
    Size,
    Samples,
}

impl<V: Copy> ImageRequest<V> {
    pub(crate) fn map<W>(&self, mut map: impl FnMut(V) -> W) -> ImageRequest<W> {
        let op = match self.op {
            ImageOp::Load => ImageOp::Load,
            ImageOp::Store(texel) => ImageOp::Store(texel.map(&mut map)),
            ImageOp::Atomic(atomic) => ImageOp::Atomic(atomic.map(&mut map)),
            ImageOp::Size => ImageOp::Size,
            ImageOp::Samples => ImageOp::Samples,
        };
        ImageRequest { image: self.image, op, coordinates: self.coordinates.map(&mut map), sample: map(self.sample) }
    }
}
