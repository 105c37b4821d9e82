//! What the window system and the shims do with a context, beside calling its commands.

use std::sync::Arc;

use tilegl_raster::Renderer;

use super::Context;
use crate::gl::base::prelude::*;
use crate::gl::objects::framebuffer::Side;
use crate::gl::objects::surface::{Surface, SurfaceBuffers};
use crate::gl::objects::texture::sibling::EglImages;

impl Context {
    /// Sets the default framebuffer. Only the first surface sets the viewports and scissors (GL 4.6 §13.8.1).
    pub fn attach(&mut self, draw: Option<Arc<dyn Surface>>, read: Option<Arc<dyn Surface>>) {
        self.flush_vertices();
        if !self.options.release_without_flush {
            self.complete_drawing();
            self.state.surfaces.get(Side::Draw).iter().for_each(|surface| surface.released(&mut self.renderer));
        }
        self.state.surfaces.set_linear(self.options.linear_surfaces);
        if self.state.surfaces.attach(draw.clone(), read)
            && let Some(surface) = draw
        {
            let SurfaceBuffers { width, height, .. } = surface.buffers();
            self.state.viewports.cover(width, height);
            self.state.scissors.cover(width, height);
        }
    }

    pub fn detach(&mut self) {
        self.attach(None, None);
    }

    /// Starts all drawing, so that whatever then reads a surface's images waits for it.
    pub fn complete_drawing(&mut self) {
        self.flush_vertices();
        self.renderer.flush();
        self.state.surfaces.let_go();
    }

    #[doc(alias = "glFinish")]
    pub fn finish(&mut self) {
        self.flush_vertices();
        self.renderer.finish();
        self.flush();
        self.state.surface(Side::Draw).inspect(|surface| surface.finish());
    }

    #[doc(alias = "glFlush")]
    pub fn flush(&mut self) {
        self.complete_drawing();
        self.state.surfaces.get(Side::Draw).iter().for_each(|surface| surface.flushed(&mut self.renderer));
    }

    /// Gives up all that is kept only for speed.
    pub fn free_spare_memory(&mut self) {
        self.complete_drawing();
        self.renderer.free_spare_memory();
        self.drawing.forget_snapshot();
        self.legacy.free_spare_memory();
    }

    #[doc(alias = "glGetError")]
    pub fn get_error(&mut self) -> u32 {
        std::mem::take(&mut self.error)
    }

    /// Sets the error flag, unless an earlier error holds it.
    pub fn raise(&mut self, error: &GlError) {
        if self.error == GL_NO_ERROR {
            self.error = error.code();
        }
    }

    /// Raises the error and explains it.
    pub fn report(&mut self, command: &str, error: &GlError) {
        self.raise(error);
        self.announce(
            GL_DEBUG_TYPE_ERROR,
            error.code(),
            format_args!("{} in {command}: {}", Named(error.code()), error.reason()),
        );
    }

    pub fn renderer(&mut self) -> &mut Renderer {
        &mut self.renderer
    }

    pub fn set_egl_images(&mut self, images: EglImages) {
        self.egl_images = images;
    }

    pub fn has_debug_output(&self) -> bool {
        self.state.enabled.has(GL_DEBUG_OUTPUT)
    }
}
