//! Renderbuffer objects (GL 4.6 §9.2.4).

use super::texture::description::{Description, rounded_samples};
use super::texture::level::Level;
use super::texture::sibling::SourceError;
use super::texture::target::Target;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;

pub struct Renderbuffer {
    name: u32,
    storage: Option<Level>,
}

getters!(Renderbuffer { name: u32 });

impl Renderbuffer {
    pub fn new(name: u32) -> Renderbuffer {
        Renderbuffer { name, storage: None }
    }

    pub fn level(&self) -> Option<&Level> {
        self.storage.as_ref()
    }

    pub fn lend(&mut self) -> Result<Level, SourceError> {
        self.storage.as_mut().ok_or(SourceError::Unsuitable)?.lend(0)
    }

    pub fn adopt(&mut self, image: Level) -> GlResult {
        let format = image.description().format;
        require!(format.is_renderable(), GL_INVALID_OPERATION, "{} cannot be drawn to", Named(format.name));
        self.storage = Some(image);
        Ok(())
    }

    pub fn set_storage(&mut self, format: &'static InternalFormat, samples: i32, sides: &[i32]) -> GlResult {
        let (samples, size) = (non_negative("samples", samples)?, checked_size(sides)?);
        // ARB_internalformat_query makes this the error for a count past the format's own limit.
        require!(
            samples <= limits::SAMPLES,
            GL_INVALID_OPERATION,
            "samples is {samples}, and the limit is {}",
            limits::SAMPLES
        );
        let description =
            Description { samples: rounded_samples(samples as u32), ..Description::new(Target::Two, format, size) };
        description.check_limits(0)?;
        let storage = &mut self.storage;
        if storage.as_ref().is_none_or(|known| known.description() != description || known.is_shared()) {
            *storage = Some(Level::new(description)?);
        }
        Ok(())
    }

    pub fn parameter(&self, api: &Api, pname: u32) -> GlResult<i32> {
        let first_format = if api.has(Feature::Es) { GL_RGBA4 } else { GL_RGBA };
        let description = self.storage.as_ref().map(|level| level.description());
        let bits = |component| description.map(|known| known.format.bits(component).into());
        let value = match pname {
            GL_RENDERBUFFER_WIDTH => description.map(|known| known.size[0]),
            GL_RENDERBUFFER_HEIGHT => description.map(|known| known.size[1]),
            GL_RENDERBUFFER_SAMPLES if api.has(Feature::Shaders) => description.map(|known| known.samples),
            GL_RENDERBUFFER_INTERNAL_FORMAT => Some(description.map_or(first_format, |known| known.format.name)),
            GL_RENDERBUFFER_RED_SIZE..=GL_RENDERBUFFER_ALPHA_SIZE => bits(GL_RED + pname - GL_RENDERBUFFER_RED_SIZE),
            GL_RENDERBUFFER_DEPTH_SIZE => bits(GL_DEPTH_COMPONENT),
            GL_RENDERBUFFER_STENCIL_SIZE => bits(GL_STENCIL_INDEX),
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        Ok(value.unwrap_or(0) as i32)
    }
}
