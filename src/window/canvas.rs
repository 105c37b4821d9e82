//! The images of a surface. By itself, a canvas is a surface that nothing shows.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use tilegl_device::Fence;
use tilegl_raster::{Extent, Format, Image, MAX_SIZE};

use super::config::Config;
use super::{capture, transfer};
use crate::gl::{Surface, SurfaceBuffers};
use crate::host::current;

pub struct Canvas {
    /// What it was made with. It may have gained depth, stencil or accumulation since.
    pub config: Config,
    /// The front and back buffers are one image, so a program may name either.
    aliased: bool,
    images: Mutex<Images>,
    front_used: AtomicBool,
    /// The ends of the last two frames, the older first.
    frame_ends: Mutex<[Fence; 2]>,
}

/// Why a frame was not shown.
#[derive(Clone, Copy)]
pub enum SwapError {
    WindowIsGone,
    OutOfMemory,
}

#[derive(Clone)]
struct Images {
    config: Config,
    buffers: SurfaceBuffers,
    front: Option<Arc<Image>>,
    /// The back image has been shown.
    is_shown: bool,
}

fn image(format: Format, [width, height]: [u32; 2], samples: u32) -> Option<Arc<Image>> {
    Image::new(format, Extent { width, height, layers: 1, samples }).map(Arc::new)
}

impl Images {
    fn all(&self) -> [Option<&Arc<Image>>; 4] {
        [&self.front, &self.buffers.back, &self.buffers.depth, &self.buffers.stencil].map(Option::as_ref)
    }

    fn new(config: Config, aliased: bool, size: [u32; 2]) -> Option<Images> {
        if size.iter().any(|&side| side > MAX_SIZE) {
            return None;
        }
        let optional = |format: Option<Format>| match format {
            Some(format) => image(format, size, config.samples).map(Some),
            None => Some(None),
        };
        let color = image(config.color, size, config.samples)?;
        let buffers = SurfaceBuffers {
            width: size[0],
            height: size[1],
            back: config.double_buffered.then(|| color.clone()),
            depth: optional(config.depth_format())?,
            stencil: optional((config.stencil_bits > 0).then_some(Format::STENCIL8))?,
            samples: config.samples,
            has_accumulation: config.accumulation,
        };
        Some(Images { config, buffers, front: (aliased || !config.double_buffered).then_some(color), is_shown: false })
    }
}

impl Canvas {
    /// `None` if it is too large.
    pub fn new(config: Config, size: [u32; 2]) -> Option<Canvas> {
        Canvas::build(config, false, size)
    }

    /// A canvas that is never swapped, and whose one colour image is both front and back.
    pub fn aliased(config: Config, size: [u32; 2]) -> Option<Canvas> {
        Canvas::build(Config { double_buffered: true, ..config }, true, size)
    }

    fn build(config: Config, aliased: bool, size: [u32; 2]) -> Option<Canvas> {
        let images = Mutex::new(Images::new(config, aliased, size)?);
        Some(Canvas { config, aliased, images, front_used: AtomicBool::new(false), frame_ends: Mutex::default() })
    }

    pub fn size(&self) -> [u32; 2] {
        let buffers = &self.images.lock().buffers;
        [buffers.width, buffers.height]
    }

    /// The contents are lost. Returns false, and changes nothing, if the size is too large.
    pub fn resize(&self, size: [u32; 2]) -> bool {
        let config = self.images.lock().config;
        size == self.size() || Images::new(config, self.aliased, size).map(|new| *self.images.lock() = new).is_some()
    }

    /// The same in the middle of a frame, whose drawing must have been started.
    pub fn resize_keeping_contents(&self, size: [u32; 2]) {
        let old = self.images.lock().clone();
        let Some(mut new) = Images::new(old.config, self.aliased, size) else { return };
        new.front =
            new.front.or_else(|| old.front.as_ref().and_then(|_| image(old.config.color, size, old.config.samples)));
        for (old, new) in old.all().into_iter().zip(new.all()) {
            old.zip(new).inspect(|(old, new)| transfer::carry_over(old, new));
        }
        *self.images.lock() = new;
    }

    /// Adds the depth, stencil and accumulation that `wanted` has and the canvas lacks. False if memory is short.
    pub fn provide_for(&self, wanted: Config) -> bool {
        let Images { config, buffers, .. } = &mut *self.images.lock();
        let (richer, size) = (config.with_buffers_of(wanted), [buffers.width, buffers.height]);
        let changes = [
            (&mut buffers.depth, richer.depth_format().filter(|_| richer.depth_bits != config.depth_bits)),
            (&mut buffers.stencil, (richer.stencil_bits != config.stencil_bits).then_some(Format::STENCIL8)),
        ];
        for (slot, format) in changes.into_iter().filter_map(|(slot, format)| Some((slot, format?))) {
            let Some(new) = image(format, size, richer.samples) else { return false };
            *slot = Some(new);
        }
        (*config, buffers.has_accumulation) = (richer, richer.accumulation);
        true
    }

    /// Starts the current context's drawing as a frame that nothing shows, and leaves at most two unfinished.
    pub fn end_frame(&self) {
        let end = current::with(|context| {
            context.complete_drawing();
            context.renderer().fence()
        });
        let mut ends = self.frame_ends.lock();
        let [oldest, last] = *ends;
        *ends = [last, end.unwrap_or_default()];
        drop(ends);
        oldest.wait();
        capture::presented(&self.color());
    }

    /// The image that frames are drawn in.
    pub fn color(&self) -> Arc<Image> {
        let images = self.images.lock();
        images.buffers.back.clone().or_else(|| images.front.clone()).expect("a canvas has a colour image")
    }

    pub fn existing_front(&self) -> Option<Arc<Image>> {
        self.images.lock().front.clone()
    }

    /// The front image. If it has to be made, `initialise` fills it.
    pub fn front_or_new(&self, initialise: impl FnOnce(&Arc<Image>)) -> Option<Arc<Image>> {
        self.front_used.store(true, Ordering::Relaxed);
        self.existing_front().or_else(|| {
            let front = image(self.config.color, self.size(), self.config.samples)?;
            initialise(&front);
            Some(self.images.lock().front.insert(front).clone())
        })
    }

    /// The front image, if a context may have drawn to it since the last call.
    pub fn take_changed_front(&self) -> Option<Arc<Image>> {
        self.front_used.swap(false, Ordering::Relaxed).then(|| self.existing_front()).flatten()
    }

    /// The window has been given the back image, so the front one is out of date.
    pub fn note_shown(&self) {
        let mut images = self.images.lock();
        (images.front, images.is_shown) = (None, true);
    }

    pub fn holds_last_frame(&self) -> bool {
        self.images.lock().is_shown
    }

    /// Exchanges the front and back images.
    pub fn swap(&self) {
        if self.config.double_buffered && self.front().is_some() {
            let Images { buffers, front, .. } = &mut *self.images.lock();
            std::mem::swap(&mut buffers.back, front);
        }
    }
}

impl Surface for Canvas {
    fn buffers(&self) -> SurfaceBuffers {
        self.images.lock().buffers.clone()
    }

    fn front(&self) -> Option<Arc<Image>> {
        self.front_or_new(|_| ())
    }

    fn holds_floats(&self) -> bool {
        self.config.holds_floats()
    }
}
