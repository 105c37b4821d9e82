//! A surface that a Wayland window shows.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use tilegl_raster::{Image, MAX_SIZE, Renderer};
use tilegl_system::lock;

use super::client::Display;
use super::link::Link;
use crate::gl::{Surface, SurfaceBuffers};
use crate::host::current;
use crate::window::canvas::{Canvas, SwapError};
use crate::window::capture;
use crate::window::config::Config;
use crate::window::transfer::{self, Layout};

/// More would fill the connection's buffer, and save the compositor little.
const MOST_RECTANGLES: usize = 64;

/// The rectangles that have changed, each a lower left corner and a size. With none, everything has.
pub type Damage<'a> = &'a [[i32; 4]];

pub struct Window {
    pub(in crate::window) canvas: Canvas,
    link: Mutex<Option<Link>>,
    /// A frame keeps the size that it began with.
    is_between_frames: AtomicBool,
    is_paced: AtomicBool,
}

/// From the top left, and cut to the surface.
fn in_buffer([x, y, width, height]: [i32; 4], size: [u32; 2]) -> [i32; 4] {
    let [left, right] = [x, x.saturating_add(width.max(0))].map(|x| x.clamp(0, size[0] as i32));
    let [bottom, top] = [y, y.saturating_add(height.max(0))].map(|y| y.clamp(0, size[1] as i32));
    [left, size[1] as i32 - top, right - left, top - bottom]
}

fn drawable_size(link: &Link) -> Option<[u32; 2]> {
    link.native.size().map(|size| size.map(|side| side.min(MAX_SIZE)))
}

impl Window {
    /// `native` is the program's `wl_egl_window *`. The config's colours must be in Wayland's order.
    pub(in crate::window) fn new(
        display: Display,
        native: usize,
        config: Config,
        is_opaque: bool,
    ) -> Result<Window, SwapError> {
        let link = Link::new(display, native, is_opaque || config.bits(3) == 0)?;
        let size = drawable_size(&link).ok_or(SwapError::WindowIsGone)?;
        let canvas = Canvas::new(Config { double_buffered: true, ..config }, size).ok_or(SwapError::OutOfMemory)?;
        Ok(Window { canvas, link: Mutex::new(Some(link)), is_between_frames: true.into(), is_paced: true.into() })
    }

    /// The program may close its display next, even though the surface is still current.
    pub fn close(&self) {
        lock(&self.link).take();
    }

    pub fn set_paced(&self, is_paced: bool) {
        self.is_paced.store(is_paced, Ordering::Relaxed);
    }

    /// The size that the next drawing will find. `None` if the window is gone.
    pub fn size(&self) -> Option<[u32; 2]> {
        let size = lock(&self.link).as_ref().and_then(drawable_size)?;
        Some(if self.is_between_frames.load(Ordering::Relaxed) { size } else { self.canvas.size() })
    }

    /// Takes that size, outside any GL command.
    pub fn update_size(&self) -> Option<[u32; 2]> {
        self.follow_size(|| _ = current::with(|context| context.complete_drawing()))
    }

    fn follow_size(&self, start_drawing: impl FnOnce()) -> Option<[u32; 2]> {
        let size = self.size()?;
        if size != self.canvas.size() {
            start_drawing();
            self.canvas.resize(size);
        }
        Some(self.canvas.size())
    }

    /// The frame is whole when this returns, as the program's own requests on the surface must come after its commit.
    pub fn swap(&self, damage: Damage) -> Result<(), SwapError> {
        let size = self.update_size().ok_or(SwapError::WindowIsGone)?;
        current::with(|context| context.complete_drawing());
        self.is_between_frames.store(true, Ordering::Relaxed);
        let (image, mut held) = (self.canvas.color(), lock(&self.link));
        let link = held.as_mut().ok_or(SwapError::WindowIsGone)?;
        let mut frame = link.take_frame(size)?;
        current::with(|context| transfer::read(context.renderer(), &image, Layout::of(&image), frame.pixels.bytes()));
        let damage = if damage.len() > MOST_RECTANGLES { &[] } else { damage };
        let damage: Vec<_> = damage.iter().map(|&rectangle| in_buffer(rectangle, size)).collect();
        link.show(frame, &damage, self.is_paced.load(Ordering::Relaxed))?;
        drop(held);
        self.canvas.note_shown();
        capture::presented(&image);
        Ok(())
    }
}

impl Surface for Window {
    fn buffers(&self) -> SurfaceBuffers {
        self.canvas.buffers()
    }

    fn front(&self) -> Option<Arc<Image>> {
        self.canvas.front()
    }

    fn will_draw(&self) {
        if self.is_between_frames.load(Ordering::Relaxed) {
            self.follow_size(|| ());
            self.is_between_frames.store(false, Ordering::Relaxed);
        }
    }

    fn refresh(&self, _corner: [u32; 2], renderer: &mut Renderer) {
        if self.is_between_frames.load(Ordering::Relaxed) {
            self.follow_size(|| renderer.flush());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_is_turned_over_and_cut_to_the_buffer() {
        assert_eq!(in_buffer([1, 2, 3, 4], [10, 20]), [1, 14, 3, 4]);
        assert_eq!(in_buffer([-5, 18, i32::MAX, i32::MAX], [10, 20]), [0, 0, 10, 2]);
        assert_eq!(in_buffer([4, 4, -1, -1], [10, 20]), [4, 16, 0, 0]);
    }
}
