//! Textures that are given storage and no texels.

use super::Texture;
use super::description::Description;
use super::level::Level;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::{Buffer, name_of};
use crate::gl::objects::cell::Object;

pub const MAX_BUFFER_TEXELS: usize = 1 << 27;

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
        self.immutable_levels = Some(count);
        Ok(())
    }

    pub fn set_buffer(&mut self, buffer: Option<Object<Buffer>>, format: &'static InternalFormat) {
        (self.buffer, self.buffer_format) = (buffer, Some(format));
        self.view.borrow_mut().clear();
    }

    pub fn buffer_name(&self) -> u32 {
        name_of(&self.buffer)
    }

    pub fn buffer_format_name(&self, api: &Api) -> u32 {
        self.buffer_format
            .map_or(if api.has(Feature::LegacyFormats) { GL_LUMINANCE8 } else { GL_R8 }, |format| format.name)
    }
}
