//! The window system's surfaces, as a context sees them.

use std::sync::Arc;

use tilegl_raster::{Image, Renderer};

/// A window, pixmap or offscreen surface.
pub trait Surface: Send + Sync {
    /// The images as they are now. They change when the surface is resized.
    fn buffers(&self) -> SurfaceBuffers;

    /// The front image, made now if a double-buffered surface has not needed one before. Ask again after each
    /// flush: that is how the surface knows that the image may have changed.
    fn front(&self) -> Option<Arc<Image>>;

    fn holds_floats(&self) -> bool {
        false
    }

    /// Its images are about to be drawn to. A window looks for a new size when this begins a frame.
    fn will_draw(&self) {}

    /// Looks for a new size, since programs set a viewport after a resize. `corner` is the viewport's upper right one.
    fn refresh(&self, _corner: [u32; 2], _renderer: &mut Renderer) {}

    /// All drawing so far has been started. The surface starts to show the front one, if it has anywhere to show it.
    fn flushed(&self, _renderer: &mut Renderer) {}

    /// The same, when it is because the context lets go of the surface.
    fn released(&self, renderer: &mut Renderer) {
        self.flushed(renderer);
    }

    /// Returns when all that it has started to show can be seen.
    fn finish(&self) {}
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
