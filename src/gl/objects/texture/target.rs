//! The kinds of texture, and the enums that name their images.

use tilegl_interface::{Dimensions, Sampler};
use tilegl_raster::Extent;

use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

pub const MAX_3D_SIZE: u32 = 2048;
pub const MAX_LAYERS: u32 = 2048;

/// In the enum's order: the target, its name, its proxy's, and the contexts that have it.
const NAMES: [(Target, u32, Option<u32>, Feature); Target::COUNT] = [
    (Target::One, GL_TEXTURE_1D, Some(GL_PROXY_TEXTURE_1D), Feature::Desktop),
    (Target::Two, GL_TEXTURE_2D, Some(GL_PROXY_TEXTURE_2D), Feature::Base),
    (Target::Three, GL_TEXTURE_3D, Some(GL_PROXY_TEXTURE_3D), Feature::Shaders),
    (Target::Cube, GL_TEXTURE_CUBE_MAP, Some(GL_PROXY_TEXTURE_CUBE_MAP), Feature::Base),
    (Target::Rectangle, GL_TEXTURE_RECTANGLE, Some(GL_PROXY_TEXTURE_RECTANGLE), Feature::Desktop),
    (Target::OneArray, GL_TEXTURE_1D_ARRAY, Some(GL_PROXY_TEXTURE_1D_ARRAY), Feature::Desktop),
    (Target::TwoArray, GL_TEXTURE_2D_ARRAY, Some(GL_PROXY_TEXTURE_2D_ARRAY), Feature::Shaders),
    (Target::CubeArray, GL_TEXTURE_CUBE_MAP_ARRAY, Some(GL_PROXY_TEXTURE_CUBE_MAP_ARRAY), Feature::Shaders),
    (Target::Buffer, GL_TEXTURE_BUFFER, None, Feature::Shaders),
    (Target::Multisample, GL_TEXTURE_2D_MULTISAMPLE, Some(GL_PROXY_TEXTURE_2D_MULTISAMPLE), Feature::Shaders),
    (
        Target::MultisampleArray,
        GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
        Some(GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY),
        Feature::Shaders,
    ),
    (Target::External, GL_TEXTURE_EXTERNAL_OES, None, Feature::Es2),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    One,
    Two,
    Three,
    Cube,
    Rectangle,
    OneArray,
    TwoArray,
    CubeArray,
    Buffer,
    Multisample,
    MultisampleArray,
    /// An EGL image that can only be read.
    External,
}

impl Target {
    pub const COUNT: usize = 12;

    pub fn all() -> [Target; Target::COUNT] {
        NAMES.map(|row| row.0)
    }

    pub fn from_gl(api: &Api, name: u32) -> GlResult<Target> {
        let row = NAMES.iter().find(|row| row.1 == name && api.has(row.3));
        row.map(|row| row.0).ok_or_else(|| GlError::bad_enum("target", name))
    }

    /// That of the target with this number.
    pub const fn feature(index: usize) -> Feature {
        NAMES[index].3
    }

    pub fn is_proxy_name(name: u32) -> bool {
        NAMES.iter().any(|row| row.2 == Some(name))
    }

    /// Whether it has images of its own, which commands fill and read.
    pub fn has_own_images(self) -> bool {
        !matches!(self, Target::Buffer | Target::External)
    }

    pub fn of_sampler(sampler: Sampler) -> Target {
        match (sampler.dimensions, sampler.arrayed) {
            (Dimensions::One, false) => Target::One,
            (Dimensions::One, true) => Target::OneArray,
            (Dimensions::Two, false) => Target::Two,
            (Dimensions::External, _) => Target::External,
            (Dimensions::Two, true) => Target::TwoArray,
            (Dimensions::Cube, false) => Target::Cube,
            (Dimensions::Cube, true) => Target::CubeArray,
            (Dimensions::Multisample, false) => Target::Multisample,
            (Dimensions::Multisample, true) => Target::MultisampleArray,
            (Dimensions::Three, _) => Target::Three,
            (Dimensions::Rectangle, _) => Target::Rectangle,
            (Dimensions::Buffer, _) => Target::Buffer,
        }
    }

    pub fn name(self) -> u32 {
        NAMES[self as usize].1
    }

    /// The axes that shrink from level to level.
    pub fn axes(self) -> usize {
        match self {
            Target::One | Target::OneArray | Target::Buffer => 1,
            Target::Three => 3,
            _ => 2,
        }
    }

    pub fn is_array(self) -> bool {
        matches!(self, Target::OneArray | Target::TwoArray | Target::CubeArray | Target::MultisampleArray)
    }

    pub fn is_multisample(self) -> bool {
        matches!(self, Target::Multisample | Target::MultisampleArray)
    }

    /// The sizes that its commands take.
    pub fn dimensions(self) -> usize {
        self.axes() + usize::from(self.is_array())
    }

    pub fn faces(self) -> usize {
        if self == Target::Cube { 6 } else { 1 }
    }

    pub fn has_mipmaps(self) -> bool {
        !self.is_multisample() && !matches!(self, Target::Rectangle | Target::Buffer | Target::External)
    }

    pub fn max_size(self) -> u32 {
        if self == Target::Three { MAX_3D_SIZE } else { limits::MAX_SIZE }
    }

    pub fn level_count(self) -> usize {
        if self.has_mipmaps() { self.max_size().ilog2() as usize + 1 } else { 1 }
    }

    pub fn checked_level(self, level: i32) -> GlResult<usize> {
        below("level", non_negative("level", level)? as u32, self.level_count())
    }

    /// The width of a border along `axis`.
    pub fn frame(self, border: u32, axis: usize) -> u32 {
        if axis < self.axes() { border } else { 0 }
    }

    /// The size `steps` levels further on.
    pub fn shrunk(self, size: [u32; 3], border: u32, steps: usize) -> [u32; 3] {
        let shrink = |side: u32| ((side - 2 * border) >> steps).max(1) + 2 * border;
        std::array::from_fn(|axis| if axis < self.axes() { shrink(size[axis]) } else { size[axis] })
    }

    /// The levels that follow one of this size, down to a single texel.
    pub fn halvings(self, size: [u32; 3], border: u32) -> usize {
        let longest = size[..self.axes()].iter().map(|side| side - 2 * border).fold(1, u32::max);
        if self.has_mipmaps() { longest.ilog2() as usize } else { 0 }
    }

    pub fn extent(self, [width, height, depth]: [u32; 3], samples: u32) -> Extent {
        let (height, layers) = match self {
            Target::OneArray => (1, height),
            Target::Cube => (height, 6),
            _ => (height, depth),
        };
        Extent { width, height, layers, samples: samples.max(1) }
    }
}

/// What the `target` of a command on one image names.
#[derive(Clone, Copy)]
pub struct ImageTarget {
    pub target: Target,
    pub face: usize,
    pub is_proxy: bool,
}

impl ImageTarget {
    /// A face stands for a cube map, and `GL_TEXTURE_CUBE_MAP` for nothing.
    pub fn from_gl(api: &Api, name: u32) -> GlResult<ImageTarget> {
        match name {
            GL_TEXTURE_CUBE_MAP_POSITIVE_X..=GL_TEXTURE_CUBE_MAP_NEGATIVE_Z => {
                let face = (name - GL_TEXTURE_CUBE_MAP_POSITIVE_X) as usize;
                Ok(ImageTarget { target: Target::Cube, face, is_proxy: false })
            }
            GL_TEXTURE_CUBE_MAP => Err(GlError::bad_enum("target", name)),
            _ => ImageTarget::whole(api, name),
        }
    }

    /// A texture or its proxy, with all its faces.
    pub fn whole(api: &Api, name: u32) -> GlResult<ImageTarget> {
        match NAMES.iter().find(|row| row.2 == Some(name) && api.has(Feature::Desktop)) {
            Some(row) => Ok(ImageTarget { target: row.0, face: 0, is_proxy: true }),
            None => Ok(ImageTarget { target: Target::from_gl(api, name)?, face: 0, is_proxy: false }),
        }
    }

    /// For a command that takes texels, in so many dimensions if that is given.
    pub fn with_texels(api: &Api, name: u32, dimensions: Option<usize>, allows_proxy: bool) -> GlResult<ImageTarget> {
        let image = ImageTarget::from_gl(api, name)?;
        let suits = dimensions.is_none_or(|dimensions| dimensions == image.target.dimensions())
            && image.target.has_own_images()
            && !image.target.is_multisample()
            && (allows_proxy || !image.is_proxy);
        if suits { Ok(image) } else { Err(GlError::bad_enum("target", name)) }
    }
}
