//! A surface that an X window or pixmap shows.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use tilegl_device::waiting::aside;
use tilegl_raster::{Image, MAX_SIZE, Renderer};

use super::connection::Connection;
use super::frames::Frames;
use super::protocol::Geometry;
use crate::gl::{Surface, SurfaceBuffers};
use crate::host::current;
use crate::host::fork::Process;
use crate::window::canvas::{Canvas, SwapError};
use crate::window::capture;
use crate::window::config::Config;
use crate::window::transfer::{self, size_of_image};

const REMEMBERED_CORNERS: usize = 64;

pub struct Drawable {
    pub(in crate::window) connection: Arc<Connection>,
    pub id: u32,
    depth: u8,
    is_window: bool,
    pub(in crate::window) canvas: Canvas,
    frames: Frames,
    creator: Process,
    /// Nothing was drawn since the last frame was shown, so the next drawing starts by looking for a new size.
    is_between_frames: AtomicBool,
    is_lost: AtomicBool,
    /// The viewports that were set since the last resize. Setting one again does not suggest another.
    corners: Mutex<Vec<[u32; 2]>>,
}

impl Geometry {
    /// Whether an image in the config's format can be put in the drawable.
    pub(in crate::window) fn suits(self, config: Config) -> bool {
        let colors = config.without_alpha().color_bits();
        [colors, config.color_bits()].contains(&self.depth.into()) || (self.depth == 32 && colors == 24)
    }

    fn drawable_size(self) -> [u32; 2] {
        self.size.map(|side| side.min(MAX_SIZE))
    }
}

impl Drawable {
    /// `None` if there is not enough memory. A pixmap has one image, whatever its config says.
    pub(in crate::window) fn new(
        connection: &Arc<Connection>,
        id: u32,
        geometry: Geometry,
        config: Config,
        is_window: bool,
    ) -> Option<Drawable> {
        let new_canvas = if config.double_buffered && !is_window { Canvas::aliased } else { Canvas::new };
        Some(Drawable {
            canvas: new_canvas(config, geometry.drawable_size())?,
            connection: connection.clone(),
            id,
            depth: geometry.depth,
            is_window,
            frames: Frames::new(connection, id, geometry.depth)?,
            creator: Process::current(),
            is_between_frames: true.into(),
            is_lost: false.into(),
            corners: Mutex::default(),
        })
    }

    /// `None` if the drawable is gone.
    pub fn native_size(&self) -> Option<[u32; 2]> {
        let geometry = aside(|| self.connection.geometry(self.id));
        self.is_lost.store(geometry.is_none(), Ordering::Relaxed);
        geometry.map(Geometry::drawable_size)
    }

    /// Takes the window's size and returns it, outside any GL command. The drawable must not be current on another thread.
    pub fn update_size(&self) -> Option<[u32; 2]> {
        self.follow_size(|| _ = current::with(|context| context.complete_drawing()))
    }

    /// The size that the next drawing will find. `is_current` says whether this thread draws to it.
    pub fn reported_size(&self, is_current: bool) -> Option<[u32; 2]> {
        if is_current { self.update_size() } else { self.native_size() }
    }

    fn follow_size(&self, start_drawing: impl FnOnce()) -> Option<[u32; 2]> {
        let size = self.native_size()?;
        if size != self.canvas.size() {
            start_drawing();
            if self.has_hidden_back() && self.is_between_frames.load(Ordering::Relaxed) {
                self.canvas.resize(size);
            } else {
                self.canvas.resize_keeping_contents(size);
            }
            self.corners.lock().clear();
        }
        Some(self.canvas.size())
    }

    fn has_hidden_back(&self) -> bool {
        self.is_window && self.canvas.config.double_buffered
    }

    /// Takes in what X has drawn.
    pub fn load_front(&self) {
        let Some(front) = self.canvas.front() else { return };
        self.canvas.take_changed_front();
        if let Some(mut reply) = self.connection.get_image(self.id, size_of_image(&front)).reply() {
            self.load(&front, &mut reply[32..], self.depth == 24);
        }
    }

    /// `pixels` are laid out as the server has them.
    fn load(&self, image: &Arc<Image>, pixels: &mut [u8], is_opaque: bool) {
        let (width, alpha) = (image.extent().width, image.format().channels[3]);
        let layout = self.frames.format.layout(width);
        self.frames.format.reorder(pixels, width);
        if is_opaque && alpha.bits == 8 && layout.pixel_bytes == 4 {
            pixels.iter_mut().skip(usize::from(alpha.offset / 8)).step_by(4).for_each(|alpha| *alpha = u8::MAX);
        }
        transfer::write(image, layout, pixels);
    }

    /// Starts to show the back buffer, after the current context's drawing. With no back buffer it is a flush.
    pub fn swap(&self) -> Result<(), SwapError> {
        // With no drawing, nothing else has asked whether the window is still there.
        if self.is_window && self.is_between_frames.load(Ordering::Relaxed) {
            self.native_size();
        }
        if self.has_hidden_back() {
            let back = self.canvas.color();
            self.show(&back)?;
            self.canvas.note_shown();
            self.is_between_frames.store(true, Ordering::Relaxed);
            capture::presented(&back);
        } else {
            current::with(|context| context.flush());
        }
        if self.is_lost.load(Ordering::Relaxed) { Err(SwapError::WindowIsGone) } else { Ok(()) }
    }

    /// Starts to show an image of the drawable's format, outside any GL command.
    pub(in crate::window) fn show(&self, image: &Arc<Image>) -> Result<(), SwapError> {
        let is_shown = current::with(|context| {
            context.complete_drawing();
            self.frames.show(image, context.renderer())
        });
        let is_shown = is_shown.unwrap_or_else(|| self.frames.show(image, &mut transfer::spare_renderer()));
        is_shown.then_some(()).ok_or(SwapError::OutOfMemory)
    }
}

impl Surface for Drawable {
    fn buffers(&self) -> SurfaceBuffers {
        self.canvas.buffers()
    }

    fn front(&self) -> Option<Arc<Image>> {
        self.canvas.front_or_new(|front| {
            if let Some(mut pixels) = self.frames.last_pixels(size_of_image(front)) {
                self.load(front, &mut pixels, false);
            }
        })
    }

    fn will_draw(&self) {
        if !self.is_window {
            self.canvas.front();
        } else if self.is_between_frames.load(Ordering::Relaxed) {
            self.follow_size(|| ());
            self.is_between_frames.store(false, Ordering::Relaxed);
        }
    }

    fn refresh(&self, corner: [u32; 2], renderer: &mut Renderer) {
        let mut corners = self.corners.lock();
        if !self.is_window || corner == self.canvas.size() || corners.contains(&corner) {
            return;
        }
        corners.truncate(REMEMBERED_CORNERS - 1);
        corners.insert(0, corner);
        drop(corners);
        self.follow_size(|| renderer.flush());
    }

    fn flushed(&self, renderer: &mut Renderer) {
        let Some(front) = self.canvas.take_changed_front() else { return };
        self.frames.show(&front, renderer);
        // A double-buffered window may be in the middle of a frame.
        if !self.has_hidden_back() {
            self.is_between_frames.store(true, Ordering::Relaxed);
            capture::presented(&front);
        }
    }

    /// A forked child that only lets go of what it inherited must not speak on its parent's connection.
    fn released(&self, renderer: &mut Renderer) {
        if self.creator.is_current() {
            self.flushed(renderer);
        }
    }

    fn finish(&self) {
        self.frames.finish();
    }
}
