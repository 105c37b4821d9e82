//! Textures that are given storage and no texels.

use std::ops::Range;
use std::sync::Arc;

use tilegl_raster::Memory;

use super::Texture;
use super::description::Description;
use super::level::Level;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::{BufferRange, name_of};
use crate::gl::objects::cell::Watch;

pub const MAX_BUFFER_TEXELS: usize = 1 << 27;
pub const BUFFER_ALIGNMENT: usize = 16;

impl Texture {
    /// Makes it immutable, with `count` levels of which the first has this description.
    pub fn set_storage(&mut self, description: Description, count: usize) -> GlResult {
        require!(self.name != 0, GL_INVALID_OPERATION, "a default texture cannot be made immutable");
        self.require_mutable()?;
        description.check_limits(0)?;
        let images = (0..count).map(|level| Level::new(description.shrunk(level))).collect::<GlResult<Vec<_>>>()?;
        self.levels.clear();
        for (level, image) in images.into_iter().enumerate() {
            for face in 0..self.target.faces() {
                self.set_level(level, face, image.clone());
            }
        }
        (self.immutable_levels, self.origin.levels) = (Some(count), count);
        Ok(())
    }

    pub fn set_buffer(&mut self, texels: BufferRange, format: &'static InternalFormat) {
        (self.texels, self.buffer_format) = (texels, Some(format));
        self.view.borrow_mut().clear();
    }

    /// The memory of its buffer, and the part that holds its texels.
    pub(super) fn buffer_texels(&self, watch: &mut Watch) -> Option<(Arc<Memory>, Range<usize>)> {
        let buffer = watch.read(self.texels.buffer.as_ref()?);
        let (range, most) =
            (self.texels.within(&buffer), MAX_BUFFER_TEXELS * usize::from(self.buffer_format?.stored.bytes));
        Some((buffer.memory().clone(), range.start..range.end.min(range.start + most)))
    }

    pub fn buffer_name(&self) -> u32 {
        name_of(&self.texels.buffer)
    }

    /// The offset and the size that it was given in its buffer.
    pub fn buffer_span(&self) -> [usize; 2] {
        let BufferRange { buffer, offset, size } = &self.texels;
        buffer.as_ref().map_or([0; 2], |buffer| [*offset, if *size == 0 { buffer.borrow().size() } else { *size }])
    }

    pub fn buffer_format_name(&self, api: &Api) -> u32 {
        self.buffer_format
            .map_or(if api.has(Feature::LegacyFormats) { GL_LUMINANCE8 } else { GL_R8 }, |format| format.name)
    }
}
