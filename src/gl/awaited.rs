//! Fallbacks for methods that are not written yet. A real method of the same name takes over by itself.

use tilegl_raster::state::Elements;

use super::prelude::*;

pub trait Awaited {
    fn check_draw(&mut self, mode: u32) -> GlResult {
        if mode <= GL_PATCHES { Ok(()) } else { Err(GlError::bad_enum("mode", mode)) }
    }
    fn draw_gathered(&mut self, _: &super::draw::Gathered, _: u32, _: Elements) -> GlResult {
        Err(error!(GL_INVALID_OPERATION, "drawing is not implemented"))
    }
}

impl Awaited for Context {}
