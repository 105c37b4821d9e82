//! A surface that an X window or pixmap shows.

use std::sync::Arc;

use parking_lot::Mutex;
use tilegl_raster::{Image, MAX_SIZE, Renderer};

use super::library::{Connection, Cookie};
use super::protocol::Geometry;
use super::shared_memory::Mapping;
use crate::gl::require_room;
use crate::gl::{Surface, SurfaceBuffers};
use crate::host::current;
use crate::window::canvas::Canvas;
use crate::window::capture;
use crate::window::config::Config;
use crate::window::transfer::{self, Layout};

const GC_GRAPHICS_EXPOSURES: u32 = 1 << 16;
const REMEMBERED_CORNERS: usize = 64;

pub struct Drawable {
    connection: Arc<Connection>,
    pub id: u32,
    gc: u32,
    depth: u8,
    pub(in crate::window) canvas: Canvas,
    /// The frame that was last shown.
    frame: Mutex<Option<Frame>>,
    /// The viewports that were set since the last resize. Setting one again does not suggest another.
    corners: Mutex<Vec<[u32; 2]>>,
}

struct Frame {
    size: [u32; 2],
    storage: Storage,
}

enum Storage {
    Shared(Mapping, u32, Arc<Connection>),
    Private(Vec<u8>),
}

impl Storage {
    fn new(connection: &Arc<Connection>, len: usize) -> Option<Storage> {
        let shared = connection.shared_memory().and_then(|_| Mapping::new(len)).and_then(|(mapping, file)| {
            Some(Storage::Shared(mapping, connection.attach_segment(file)?, connection.clone()))
        });
        shared.or_else(|| require_room(len, 1).ok().map(|()| Storage::Private(vec![0; len])))
    }

    fn bytes(&mut self) -> &mut [u8] {
        match self {
            Storage::Shared(mapping, ..) => mapping.bytes(),
            Storage::Private(bytes) => bytes,
        }
    }
}

impl Drop for Storage {
    fn drop(&mut self) {
        if let Storage::Shared(_, segment, connection) = self {
            connection.detach_segment(*segment);
        }
    }
}

fn size_of(image: &Image) -> [u32; 2] {
    [image.extent().width, image.extent().height]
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
    /// `None` if there is not enough memory.
    pub(in crate::window) fn new(
        connection: &Arc<Connection>,
        id: u32,
        geometry: Geometry,
        config: Config,
    ) -> Option<Drawable> {
        Some(Drawable {
            canvas: Canvas::new(config, geometry.drawable_size())?,
            connection: connection.clone(),
            id,
            gc: connection.create_gc(id, GC_GRAPHICS_EXPOSURES, &[0]),
            depth: geometry.depth,
            frame: Mutex::default(),
            corners: Mutex::default(),
        })
    }

    pub fn geometry(&self) -> Option<Geometry> {
        self.connection.geometry(self.id)
    }

    /// Asks the server for the size. Returns whether the drawable still exists.
    pub fn update_size(&self) -> bool {
        self.geometry().map(|geometry| self.resize(geometry)).is_some()
    }

    fn resize(&self, geometry: Geometry) {
        if geometry.drawable_size() != self.canvas.size() {
            self.canvas.resize(geometry.drawable_size());
            self.corners.lock().clear();
        }
    }

    /// Takes in what X has drawn.
    pub fn load_front(&self) {
        let Some(front) = self.canvas.front() else { return };
        self.canvas.take_changed_front();
        if let Some(reply) = self.connection.get_image(self.id, size_of(&front)).reply() {
            let mut pixels = reply;
            let alpha = front.format().channels[3];
            if self.depth == 24 && alpha.bits == 8 {
                pixels.iter_mut().skip(usize::from(alpha.offset / 8)).step_by(4).for_each(|alpha| *alpha = u8::MAX);
            }
            transfer::write(&front, Layout::of(&front), &pixels[32..]);
        }
    }

    /// Shows the back buffer, if there is one. The current context's drawing is finished first.
    pub fn swap(&self) {
        if !self.canvas.config.double_buffered {
            current::with(|context| context.flush());
            return;
        }
        // The answer arrives while the frame is rendered, and also says that the server is done with the last one.
        let mut geometry = Some(self.connection.ask_geometry(self.id));
        self.connection.flush();
        let back = self.canvas.color();
        let shown = current::with(|context| {
            context.complete_drawing();
            self.show(&back, geometry.take(), context.renderer())
        });
        let geometry = shown.unwrap_or_else(|| self.show(&back, geometry, &mut transfer::spare_renderer()));
        self.canvas.discard_front();
        geometry.into_iter().for_each(|geometry| self.resize(geometry));
        capture::presented(&back);
    }

    /// Shows an image of the drawable's format.
    pub(in crate::window) fn copy_from(&self, image: &Arc<Image>) {
        self.show(image, None, &mut transfer::spare_renderer());
    }

    fn show(&self, image: &Arc<Image>, geometry: Option<Cookie>, renderer: &mut Renderer) -> Option<Geometry> {
        let (mut frame, size, layout) = (self.frame.lock(), size_of(image), Layout::of(image));
        let geometry = Geometry::from_reply(geometry.unwrap_or_else(|| self.connection.ask_geometry(self.id)))?;
        frame.take_if(|frame| frame.size != size);
        let len = layout.stride * size[1] as usize;
        if len == 0 {
            return Some(geometry);
        }
        if frame.is_none() {
            *frame = Storage::new(&self.connection, len).map(|storage| Frame { size, storage });
        }
        let storage = &mut frame.as_mut()?.storage;
        transfer::read(renderer, image, layout, storage.bytes());
        let target = [self.id, self.gc];
        match storage {
            Storage::Shared(_, segment, _) => self.connection.put_segment(target, self.depth, size, *segment),
            Storage::Private(pixels) => self.connection.put_image(target, self.depth, size[0], layout.stride, pixels),
        }
        self.connection.flush();
        Some(geometry)
    }
}

impl Drop for Drawable {
    fn drop(&mut self) {
        self.connection.free_gc(self.gc);
    }
}

impl Surface for Drawable {
    fn buffers(&self) -> SurfaceBuffers {
        self.canvas.buffers()
    }

    fn front(&self) -> Option<Arc<Image>> {
        self.canvas.front_or_new(|front| {
            if let Some(frame) = self.frame.lock().as_mut().filter(|frame| frame.size == size_of(front)) {
                transfer::write(front, Layout::of(front), frame.storage.bytes());
            }
        })
    }

    fn refresh(&self, corner: [u32; 2]) {
        let mut corners = self.corners.lock();
        if corner == self.canvas.size() || corners.contains(&corner) {
            return;
        }
        corners.truncate(REMEMBERED_CORNERS - 1);
        corners.insert(0, corner);
        drop(corners);
        self.update_size();
    }

    fn flushed(&self, renderer: &mut Renderer) {
        let Some(front) = self.canvas.take_changed_front() else { return };
        let geometry = self.show(&front, None, renderer);
        // A double-buffered surface may be in the middle of a frame.
        if !self.canvas.config.double_buffered {
            geometry.into_iter().for_each(|geometry| self.resize(geometry));
            capture::presented(&front);
        }
    }
}
