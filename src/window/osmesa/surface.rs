//! The surface behind a program's buffer.

use std::sync::Arc;

use parking_lot::Mutex;
use tilegl_raster::format::Encoding;
use tilegl_raster::{Image, Renderer};

use crate::client::{Address, KeptMut};
use crate::gl::require_room;
use crate::gl::{Surface, SurfaceBuffers};
use crate::window::canvas::Canvas;
use crate::window::capture;
use crate::window::transfer::{self, Layout, size_of_image};

/// The memory that the program sees. It outlasts a context's surfaces.
#[derive(Default)]
pub struct Store {
    pub buffer: KeptMut,
    pub ty: u32,
    pub pixel_bytes: usize,
    pub row_length: usize,
    pub top_first: bool,
    /// What `OSMesaGetDepthBuffer` returned. It moves only when that is called again.
    depths: Vec<u32>,
}

pub struct ClientSurface {
    pub canvas: Canvas,
    pub store: Arc<Mutex<Store>>,
}

impl Store {
    pub fn layout(&self, image: &Image) -> Layout {
        let row_length = self.row_length.max(image.extent().width as usize);
        Layout { pixel_bytes: self.pixel_bytes, stride: row_length * self.pixel_bytes, top_first: self.top_first }
    }
}

impl ClientSurface {
    fn depth_bits(&self) -> u32 {
        u32::from(self.canvas.config.depth_bits).max(16).next_multiple_of(8)
    }

    pub fn depth_bytes(&self) -> usize {
        if self.depth_bits() == 16 { 2 } else { 4 }
    }

    /// The depths as integers, which each later flush brings up to date.
    pub fn lend_depths(&self, renderer: &mut Renderer) -> Option<Address> {
        let ([width, height], mut store) = (self.canvas.size(), self.store.lock());
        let count = width as usize * height as usize;
        if store.depths.len() < count {
            require_room(count, 8).ok()?;
            store.depths.resize(count, 0);
        }
        self.copy_depths(&mut store, renderer).map(|()| Address(store.depths.as_ptr() as usize))
    }

    fn copy_depths(&self, store: &mut Store, renderer: &mut Renderer) -> Option<()> {
        let image = self.canvas.buffers().depth?;
        let ([width, height], bytes) = (size_of_image(&image), self.depth_bytes());
        let layout = Layout { top_first: store.top_first, ..Layout::of(&image) };
        let depths = store.depths.get_mut(..width as usize * height as usize)?;
        transfer::read(renderer, &image, layout, bytemuck::cast_slice_mut(depths));
        let max = f64::from(u32::MAX >> (32 - self.depth_bits()));
        for index in 0..depths.len() {
            let depth = (f64::from(f32::from_bits(depths[index])) * max).round() as u32;
            let packed: &mut [u8] = bytemuck::cast_slice_mut(depths);
            packed[index * bytes..][..bytes].copy_from_slice(&depth.to_le_bytes()[..bytes]);
        }
        Some(())
    }
}

impl Surface for ClientSurface {
    fn buffers(&self) -> SurfaceBuffers {
        self.canvas.buffers()
    }

    fn front(&self) -> Option<Arc<Image>> {
        self.canvas.front()
    }

    fn holds_floats(&self) -> bool {
        self.canvas.config.color.encoding == Encoding::Float
    }

    fn flushed(&self, renderer: &mut Renderer) {
        let mut store = self.store.lock();
        self.copy_depths(&mut store, renderer);
        let Some(image) = self.canvas.take_changed_front() else { return };
        let layout = store.layout(&image);
        if let Ok(out) = store.buffer.bytes(0, layout.len(&image)) {
            transfer::read(renderer, &image, layout, out);
        }
        capture::presented(&image);
    }

    /// Programs free the buffer before they destroy the context, or give it another.
    fn released(&self, _: &mut Renderer) {}
}
