//! The size of a framebuffer that has no attachments (GL 4.6 §9.2.1).

use tilegl_raster::Extent;

use super::Framebuffer;
use crate::gl::base::prelude::*;
use crate::gl::objects::texture::description::rounded_samples;
use crate::gl::objects::texture::target::MAX_LAYERS;

/// The most that the width, the height, the layers and the samples may be.
pub const MOST: [u32; 4] = [limits::MAX_SIZE, limits::MAX_SIZE, MAX_LAYERS, limits::SAMPLES as u32];

/// Those four and whether sample locations are fixed, in the order of their enums.
#[derive(Default)]
pub struct Defaults([u32; 5]);

impl Defaults {
    pub fn extent(&self) -> Option<Extent> {
        let [width, height, layers, samples, _] = self.0;
        (width > 0 && height > 0).then(|| Extent {
            width,
            height,
            layers: layers.max(1),
            samples: rounded_samples(samples).max(1),
        })
    }
}

impl Framebuffer {
    fn default_index(&self, pname: u32) -> GlResult<usize> {
        let is_known = (GL_FRAMEBUFFER_DEFAULT_WIDTH..=GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS).contains(&pname);
        require!(is_known, GL_INVALID_ENUM, "pname cannot be {}", Named(pname));
        require!(self.name != 0, GL_INVALID_OPERATION, "the default framebuffer has no {}", Named(pname));
        Ok((pname - GL_FRAMEBUFFER_DEFAULT_WIDTH) as usize)
    }

    pub fn set_parameter(&mut self, pname: u32, value: i32) -> GlResult {
        let index = self.default_index(pname)?;
        self.defaults.0[index] = match MOST.get(index) {
            Some(&most) => below("param", non_negative("param", value)? as u32, most as usize + 1)? as u32,
            None => (value != 0).into(),
        };
        Ok(())
    }

    pub fn parameter(&self, pname: u32) -> GlResult<u32> {
        self.default_index(pname).map(|index| self.defaults.0[index])
    }
}
