//! One image of a texture or a renderbuffer.

use std::sync::Arc;

use tilegl_raster::format::{Block, Compression, Converter};
use tilegl_raster::{Extent, Format, Image, Plain, Rect, Renderer};

use super::Target;
use super::target::MAX_LAYERS;
use crate::gl::format::{Aspect, InternalFormat};
use crate::gl::pixel::zeroed;
use crate::gl::prelude::*;

/// What a command said about an image.
#[derive(Clone, Copy, PartialEq)]
pub struct Description {
    pub target: Target,
    pub format: &'static InternalFormat,
    /// With the border. An array's layers come straight after its other sizes.
    pub size: [u32; 3],
    pub border: u32,
    /// 0, 4 or 8.
    pub samples: u32,
    pub fixed_sample_locations: bool,
}

#[derive(Clone)]
pub struct Level {
    pub description: Description,
    /// The faces of a cube map that have one description share it.
    pub image: Arc<Image>,
    /// Beside depth.
    stencil: Option<Arc<Image>>,
    /// Of `image`. It is a cube map's face, or the slice that an EGL image was made from.
    pub(super) first_layer: u32,
    /// The slices that EGL images were made from. Each image and its siblings hold one of these.
    shared_slices: Vec<Arc<u32>>,
    /// It is one slice of another object's storage. In a texture it is then the only level.
    pub(super) is_borrowed: bool,
    /// The texels as they were given, if they are compressed.
    pub blocks: Vec<u8>,
}

/// A box of a level, as its image has it.
#[derive(Clone, Copy)]
pub struct Region {
    pub rect: Rect,
    pub first_layer: u32,
    pub layers: u32,
}

/// The samples that an image gets when it asks for at least `wanted`.
pub fn rounded_samples(wanted: u32) -> u32 {
    wanted.next_multiple_of(4)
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
        require!(is_flat || format.has(Aspect::Color), GL_INVALID_OPERATION, "a 3D texture cannot hold depth");
        if format.compression.is_some() {
            let code = if target.dimensions() == 3 { GL_INVALID_OPERATION } else { GL_INVALID_ENUM };
            require!(target.axes() == 2 && target.has_mipmaps(), code, "this target cannot be compressed");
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
    pub fn compressed_len(&self, [width, height, depth]: [u32; 3]) -> usize {
        let blocks = (width.div_ceil(4) as usize * height.div_ceil(4) as usize).saturating_mul(depth as usize);
        blocks.saturating_mul(self.format.compression.map_or(0, Compression::block_bytes))
    }

    pub fn whole(&self) -> Region {
        self.region_at([0; 3], self.size)
    }

    /// `offsets` start at minus the border. A compressed image changes only in whole blocks.
    pub fn region(&self, offsets: &[i32], size: [u32; 3]) -> GlResult<Region> {
        let mut start = [0; 3];
        for (axis, &offset) in offsets.iter().enumerate() {
            let first = i64::from(offset) + i64::from(self.target.frame(self.border, axis));
            let inside = first >= 0 && first + i64::from(size[axis]) <= self.size[axis].into();
            require!(inside, GL_INVALID_VALUE, "the region is not inside the image");
            start[axis] = first as u32;
        }
        let is_aligned = |axis: usize| {
            start[axis] % 4 == 0 && (size[axis].is_multiple_of(4) || start[axis] + size[axis] == self.size[axis])
        };
        let is_whole_blocks = self.format.compression.is_none() || (is_aligned(0) && is_aligned(1));
        require!(is_whole_blocks, GL_INVALID_OPERATION, "the region cuts through compressed blocks");
        Ok(self.region_at(start, size))
    }

    fn region_at(&self, [x, y, z]: [u32; 3], [width, height, depth]: [u32; 3]) -> Region {
        let (y, height, first_layer, layers) =
            if self.target == Target::OneArray { (0, 1, y, height) } else { (y, height, z, depth) };
        let rect = Rect { left: x as i32, bottom: y as i32, right: (x + width) as i32, top: (y + height) as i32 };
        Region { rect, first_layer, layers }
    }
}

impl Level {
    pub fn new(description: Description) -> GlResult<Level> {
        let allocate =
            |format| Image::new(format, description.extent()).map(Arc::new).ok_or_else(GlError::out_of_memory);
        let stencil = (description.format.base == GL_DEPTH_STENCIL).then(|| allocate(Format::STENCIL8)).transpose()?;
        let blocks = zeroed(description.compressed_len(description.size))?;
        let image = allocate(description.format.stored)?;
        Ok(Level { description, image, stencil, first_layer: 0, shared_slices: Vec::new(), is_borrowed: false, blocks })
    }

    pub fn on_face(self, face: usize) -> Level {
        Level { first_layer: face as u32, ..self }
    }

    /// One slice as a 2D level on the same storage, unless that slice has a sibling already.
    pub(super) fn share_slice(&mut self, slice: u32) -> Option<Level> {
        let (token, [width, height, _]) = (Arc::new(self.first_layer + slice), self.description.size);
        if self.shared_slices.iter().any(|known| *known == token && Arc::strong_count(known) > 1) {
            return None;
        }
        self.shared_slices.retain(|known| *known != token);
        self.shared_slices.push(token.clone());
        Some(Level {
            description: Description { target: Target::Two, size: [width, height, 1], ..self.description },
            image: self.image.clone(),
            stencil: self.stencil.clone(),
            first_layer: *token,
            shared_slices: vec![token],
            is_borrowed: true,
            blocks: Vec::new(),
        })
    }

    /// Whether another object may have the same storage.
    pub fn is_shared(&self) -> bool {
        !self.shared_slices.is_empty()
    }

    pub fn is_idle(&self, renderer: &Renderer) -> bool {
        [&self.image].into_iter().chain(&self.stencil).all(|image| !renderer.is_using(image.memory()))
    }

    /// From `layer` on, if the format has the aspect. The sRGB curve is in its format.
    pub fn plane(&self, aspect: Aspect, layer: u32) -> Option<tilegl_raster::Target> {
        let image = self.stencil.as_ref().filter(|_| aspect == Aspect::Stencil).unwrap_or(&self.image);
        self.description.format.has(aspect).then(|| tilegl_raster::Target {
            image: image.clone(),
            first_layer: self.first_layer + layer,
            format: image.format(),
        })
    }

    /// Takes new blocks for `region`, and decodes them into the image.
    pub fn set_blocks(&mut self, renderer: &mut Renderer, region: Region, bytes: &[u8]) {
        let mut rest = bytes;
        self.rewrite_blocks(renderer, region, |_, _, _, blocks| {
            let (row, later) = rest.split_at(blocks.len());
            blocks.copy_from_slice(row);
            rest = later;
        });
    }

    /// If the format is compressed, makes blocks from what was just written to `region`, and the image match them.
    pub fn compress(&mut self, renderer: &mut Renderer, region: Region) {
        let Some(compression) = self.description.format.compression else { return };
        self.rewrite_blocks(renderer, region, |renderer, plane, rect, blocks| {
            let (width, height) = ((rect.right - rect.left) as usize, (rect.top - rect.bottom) as usize);
            let mut texels = vec![[0; 4]; width * height];
            let how = Converter::new(plane.format.linear(), compression.block_format(), None);
            renderer.download(plane, rect, Plain::rows(4 * width), texels.as_flattened_mut(), how);
            for (index, out) in blocks.chunks_mut(compression.block_bytes()).enumerate() {
                let texel = |at: usize| texels[(at / 4).min(height - 1) * width + (4 * index + at % 4).min(width - 1)];
                compression.encode(&std::array::from_fn(texel), out);
            }
        });
    }

    /// Lets `rewrite` change each row of blocks, and decodes it.
    fn rewrite_blocks(
        &mut self,
        renderer: &mut Renderer,
        region: Region,
        mut rewrite: impl FnMut(&mut Renderer, &tilegl_raster::Target, Rect, &mut [u8]),
    ) {
        let (description, [width, height, _]) = (self.description, self.description.size);
        let Some(compression) = description.format.compression.filter(|_| !region.rect.is_empty()) else { return };
        let Rect { left, bottom, right, top } = region.rect;
        let count = (right as usize).div_ceil(4) - left as usize / 4;
        let mut texels = vec![[[0; 4]; 4]; 4 * count];
        for layer in region.first_layer..region.first_layer + region.layers {
            let Some(plane) = self.plane(Aspect::Color, layer) else { return };
            let how = Converter::new(compression.block_format(), plane.format.linear(), None);
            for y in (bottom..top).step_by(4) {
                let before = [[width, height, layer], [width, y as u32, 1], [left as u32, 1, 1]];
                let start: usize = before.into_iter().map(|size| description.compressed_len(size)).sum();
                let blocks = &mut self.blocks[start..start + count * compression.block_bytes()];
                let rect = Rect { left, right, bottom: y, top: top.min(y + 4) };
                rewrite(renderer, &plane, rect, blocks);
                for (index, bytes) in blocks.chunks(compression.block_bytes()).enumerate() {
                    let block: Block = compression.decode(bytes);
                    block.as_chunks().0.iter().enumerate().for_each(|(row, &four)| texels[row * count + index] = four);
                }
                renderer.upload(&plane, rect, 1, Plain::rows(16 * count), texels.as_flattened().as_flattened(), how);
            }
        }
    }
}
