//! The window system's surfaces, as a context sees them.

use std::sync::Arc;

use tilegl_raster::{Image, Renderer};

use super::prelude::*;

/// A window, pixmap or offscreen surface.
pub trait Surface: Send + Sync {
    /// The images as they are now. They change when the surface is resized.
    fn buffers(&self) -> SurfaceBuffers;

    /// The front image, made now if a double-buffered surface has not needed one before. Ask again after each
    /// flush: that is how the surface knows that the image may have changed.
    fn front(&self) -> Option<Arc<Image>>;

    /// Looks for a new size. Programs call `glViewport` after a resize, so that is when this runs.
    /// `corner` is the viewport's upper right one.
    fn refresh(&self, _corner: [u32; 2]) {}

    /// Everything drawn so far is in the images. The surface shows the front one, if it has anywhere to show it.
    fn flushed(&self, _renderer: &mut Renderer) {}

    /// The same, when it is because the context lets go of the surface.
    fn released(&self, renderer: &mut Renderer) {
        self.flushed(renderer);
    }
}

/// Row 0 of each image is the bottom one.
#[derive(Clone)]
pub struct SurfaceBuffers {
    pub width: u32,
    pub height: u32,
    /// Present if the surface is double-buffered.
    pub back: Option<Arc<Image>>,
    pub depth: Option<Arc<Image>>,
    pub stencil: Option<Arc<Image>>,
    /// 1 without multisampling.
    pub samples: u32,
    pub has_accumulation: bool,
}

#[derive(Default)]
pub struct Surfaces {
    pub draw: Option<Arc<dyn Surface>>,
    pub read: Option<Arc<dyn Surface>>,
    ever_attached: bool,
}

impl Context {
    /// Sets the default framebuffer. Only the first surface sets the viewports and scissors (GL 4.6 §13.8.1).
    pub fn attach(&mut self, draw: Option<Arc<dyn Surface>>, read: Option<Arc<dyn Surface>>) {
        self.flush_vertices();
        if !self.options.release_without_flush {
            self.complete_drawing();
            self.surfaces.draw.iter().for_each(|surface| surface.released(&mut self.renderer));
        }
        if let Some(surface) = &draw
            && !std::mem::replace(&mut self.surfaces.ever_attached, true)
        {
            let SurfaceBuffers { width, height, .. } = surface.buffers();
            self.viewports.cover(width, height);
            self.scissors.cover(width, height);
        }
        (self.surfaces.draw, self.surfaces.read) = (draw, read);
        self.changes = Changes::ALL;
    }

    pub fn detach(&mut self) {
        self.attach(None, None);
    }

    /// Finishes all drawing. The window system calls it before it reads or swaps a surface's images.
    pub fn complete_drawing(&mut self) {
        self.flush_vertices();
        self.renderer.finish();
        self.changes = Changes::ALL;
    }

    #[doc(alias = "glFlush glFinish")]
    pub fn flush(&mut self) {
        self.complete_drawing();
        self.surfaces.draw.iter().for_each(|surface| surface.flushed(&mut self.renderer));
    }
}
