//! What a command said about an image of a texture or a renderbuffer, and the rules for it.

use tilegl_raster::{Extent, Image, Rect};

use super::target::{ImageTarget, MAX_LAYERS, Target};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;

/// What a command said about an image.
#[derive(Clone, Copy, PartialEq)]
pub struct Description {
    pub target: Target,
    pub format: &'static InternalFormat,
    /// With the border. An array's layers come straight after its other sizes.
    pub size: [u32; 3],
    pub border: u32,
    /// 0, 2, 4 or 8.
    pub samples: u32,
    pub fixed_sample_locations: bool,
}

/// A box of a level, as its image has it.
#[derive(Clone, Copy)]
pub struct Region {
    pub rect: Rect,
    pub first_layer: u32,
    pub layers: u32,
}

/// The samples that an image gets when it asks for at least `wanted`.
pub const fn rounded_samples(wanted: u32) -> u32 {
    wanted.next_multiple_of(if wanted <= 2 { 2 } else { 4 })
}

/// One image of a texture.
#[derive(Clone, Copy)]
pub struct Place {
    pub image: ImageTarget,
    pub level: usize,
    /// It is all six faces of a cube map, as layers.
    pub has_all_faces: bool,
}

impl Place {
    pub fn new(api: &Api, target: u32, level: i32, dimensions: Option<usize>, allows_proxy: bool) -> GlResult<Place> {
        let image = ImageTarget::with_texels(api, target, dimensions, allows_proxy)?;
        Ok(Place { image, level: image.target.checked_level(level)?, has_all_faces: false })
    }

    /// What a command that takes a texture's name means by a level.
    pub fn whole(target: Target, level: i32) -> GlResult<Place> {
        let image = ImageTarget { target, face: 0, is_proxy: false };
        Ok(Place { image, level: target.checked_level(level)?, has_all_faces: target == Target::Cube })
    }

    pub fn faces(self) -> std::ops::Range<usize> {
        if self.has_all_faces { 0..6 } else { self.image.face..self.image.face + 1 }
    }
}

impl Description {
    pub fn new(target: Target, format: &'static InternalFormat, size: [u32; 3]) -> Description {
        Description { target, format, size, border: 0, samples: 0, fixed_sample_locations: true }
    }

    pub fn extent(&self) -> Extent {
        self.target.extent(self.size, self.samples)
    }

    pub fn is_empty(&self) -> bool {
        (0..3).any(|axis| self.size[axis] <= 2 * self.target.frame(self.border, axis))
    }

    pub fn shrunk(&self, steps: usize) -> Description {
        Description { size: self.target.shrunk(self.size, self.border, steps), ..*self }
    }

    /// The rules that hold for a proxy too.
    pub fn check(&self) -> GlResult {
        let Description { target, format, size: [width, height, depth], border, .. } = *self;
        let is_cube = matches!(target, Target::Cube | Target::CubeArray);
        require!(!is_cube || width == height, GL_INVALID_VALUE, "the faces of a cube map must be square");
        require!(target != Target::CubeArray || depth % 6 == 0, GL_INVALID_VALUE, "depth must be a multiple of 6");
        let has_room = self.size[..target.axes()].iter().all(|&side| side >= 2 * border);
        require!(has_room, GL_INVALID_VALUE, "the image is smaller than its border");
        let is_flat = target != Target::Three;
        require!(
            is_flat || format.suits_volumes(),
            GL_INVALID_OPERATION,
            "a 3D texture cannot be {}",
            Named(format.name)
        );
        if format.compression.is_some() {
            let code = if target.dimensions() == 3 { GL_INVALID_OPERATION } else { GL_INVALID_ENUM };
            require!(target.axes() > 1 && target.has_mipmaps(), code, "this target cannot be compressed");
            require!(border == 0, GL_INVALID_OPERATION, "a compressed image cannot have a border");
        }
        Ok(())
    }

    /// The rules that a proxy is asked about.
    pub fn check_limits(&self, level: usize) -> GlResult {
        for (axis, &side) in self.size.iter().enumerate() {
            let is_layers = axis >= self.target.axes();
            let limit = if is_layers { MAX_LAYERS } else { (self.target.max_size() >> level) + 2 * self.border };
            require!(side <= limit, GL_INVALID_VALUE, "a size is {side}, and the limit is {limit}");
        }
        if Image::fits(self.format.stored, self.extent()) { Ok(()) } else { Err(GlError::out_of_memory()) }
    }

    /// The bytes of a box of this size, if the format is compressed.
    pub fn compressed_len(&self, size: [u32; 3]) -> usize {
        self.format.compression.map_or(0, |compression| compression.bytes_of(size))
    }

    pub fn whole(&self) -> Region {
        self.region_at([0; 3], self.size)
    }

    /// `offsets` start at minus the border.
    pub fn any_region(&self, offsets: &[i32], size: [u32; 3]) -> GlResult<Region> {
        let mut start = [0; 3];
        for (axis, &offset) in offsets.iter().enumerate() {
            let first = i64::from(offset) + i64::from(self.target.frame(self.border, axis));
            let inside = first >= 0 && first + i64::from(size[axis]) <= self.size[axis].into();
            require!(inside, GL_INVALID_VALUE, "the region is not inside the image");
            start[axis] = first as u32;
        }
        Ok(self.region_at(start, size))
    }

    /// The same, where a compressed image must be taken in whole blocks. `code` is the error if it is not.
    pub fn region(&self, offsets: &[i32], size: [u32; 3], code: u32) -> GlResult<Region> {
        let region @ Region { rect, .. } = self.any_region(offsets, size)?;
        let is_aligned = |axis: usize, start: i32, end: i32| {
            let side = self.format.block_size()[axis] as i32;
            start % side == 0 && (end % side == 0 || end as u32 == self.size[axis])
        };
        let is_whole_blocks = is_aligned(0, rect.left, rect.right) && is_aligned(1, rect.bottom, rect.top);
        require!(is_whole_blocks, code, "the region cuts through compressed blocks");
        Ok(region)
    }

    fn region_at(&self, [x, y, z]: [u32; 3], [width, height, depth]: [u32; 3]) -> Region {
        let (y, height, first_layer, layers) =
            if self.target == Target::OneArray { (0, 1, y, height) } else { (y, height, z, depth) };
        let rect = Rect { left: x as i32, bottom: y as i32, right: (x + width) as i32, top: (y + height) as i32 };
        Region { rect, first_layer, layers }
    }

    /// For a command that gives an image its sides and a border.
    pub fn parse(
        api: &Api,
        target: Target,
        format: &'static InternalFormat,
        sides: &[i32],
        border: i32,
    ) -> GlResult<Description> {
        let widest = i32::from(api.has(Feature::Borders) && target != Target::Rectangle);
        require!((0..=widest).contains(&border), GL_INVALID_VALUE, "border cannot be {border}");
        let description =
            Description { border: border as u32, ..Description::new(target, format, checked_size(sides)?) };
        description.check().map(|()| description)
    }
}
