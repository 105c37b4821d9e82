//! Fallbacks for methods that are not written yet. A real method of the same name takes over by itself.

use tilegl_raster::state::Elements;
use tilegl_shader::stage::Dimensions;

use super::prelude::*;

pub struct AwaitedTexture {
    pub dimensions: Dimensions,
    pub base_format: u32,
    pub shadow: bool,
}

pub trait Awaited {
    fn check_draw(&mut self, mode: u32) -> GlResult {
        if mode <= GL_PATCHES { Ok(()) } else { Err(GlError::bad_enum("mode", mode)) }
    }
    fn draw_gathered(&mut self, _: &super::draw::Gathered, _: u32, _: Elements) -> GlResult {
        Err(error!(GL_INVALID_OPERATION, "drawing is not implemented"))
    }
    fn programmable_stages(&mut self) -> GlResult<super::stage::Stages> {
        Ok(Default::default())
    }
    fn fixed_texture(&self, _: usize) -> Option<AwaitedTexture> {
        None
    }
    fn clamps_fragment_color(&self) -> bool {
        true
    }
}

impl Awaited for Context {}
