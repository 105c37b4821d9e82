//! OSMesa: a context that draws into its program's own buffer, which is filled at each `glFlush` and `glFinish`.

use std::sync::Arc;

use parking_lot::Mutex;
use tilegl_raster::format::Encoding;
use tilegl_raster::{Format, Image, MAX_SIZE, Renderer};

use super::canvas::Canvas;
use super::config::Config;
use super::request::{COMPATIBILITY_PROFILE, CORE_PROFILE, Request};
use super::table::{Table, register};
use super::thread::{self, Door, Handles};
use super::transfer::{self, Layout};
use super::{Attributes, capture};
use crate::client::{Address, KeptMut};
use crate::gl::enums::*;
use crate::gl::require_room;
use crate::gl::{GlError, Profile};
use crate::gl::{Surface, SurfaceBuffers};
use crate::host::current::{self, ContextCell};

const BGRA: u32 = 1;
const ARGB: u32 = 2;
const BGR: u32 = 4;
const RGB_565: u32 = 5;
const ROW_LENGTH: i32 = 0x10;
const Y_UP: i32 = 0x11;
const WIDTH: i32 = 0x20;
const HEIGHT: i32 = 0x21;
pub const FORMAT: i32 = 0x22;
const TYPE: i32 = 0x23;
const MAX_WIDTH: i32 = 0x24;
const MAX_HEIGHT: i32 = 0x25;
pub const DEPTH_BITS: i32 = 0x30;
pub const STENCIL_BITS: i32 = 0x31;
pub const ACCUM_BITS: i32 = 0x32;
const PROFILE: i32 = 0x33;
const PROFILE_CORE: i32 = 0x34;
const PROFILE_COMPAT: i32 = 0x35;
const MAJOR_VERSION: i32 = 0x36;
const MINOR_VERSION: i32 = 0x37;

struct OsContext {
    cell: Arc<ContextCell>,
    format: u32,
    /// All but its colour format, which depends on the buffer's type.
    config: Config,
    store: Arc<Mutex<Store>>,
    surface: Option<Arc<ClientSurface>>,
    /// What `OSMesaGetDepthBuffer` last returned.
    depths: Vec<u32>,
}

/// The program's buffer.
#[derive(Default)]
struct Store {
    buffer: KeptMut,
    ty: u32,
    pixel_bytes: usize,
    row_length: usize,
    top_first: bool,
}

struct ClientSurface {
    canvas: Canvas,
    store: Arc<Mutex<Store>>,
}

static CONTEXTS: Mutex<Table<OsContext>> = Mutex::new(Table::new());

impl Store {
    fn layout(&self, image: &Image) -> Layout {
        let row_length = self.row_length.max(image.extent().width as usize);
        Layout { pixel_bytes: self.pixel_bytes, stride: row_length * self.pixel_bytes, top_first: self.top_first }
    }
}

impl Surface for ClientSurface {
    fn buffers(&self) -> SurfaceBuffers {
        self.canvas.buffers()
    }

    fn front(&self) -> Option<Arc<Image>> {
        self.canvas.front()
    }

    fn flushed(&self, renderer: &mut Renderer) {
        let Some(image) = self.canvas.take_changed_front() else { return };
        let mut store = self.store.lock();
        let layout = store.layout(&image);
        if let Ok(out) = store.buffer.bytes(0, layout.len(&image)) {
            transfer::read(renderer, &image, layout, out);
        }
        capture::presented(&image);
    }

    /// Programs free the buffer before they destroy the context.
    fn released(&self, _: &mut Renderer) {}
}

/// The image format whose texels start with a pixel of the buffer, and the bytes of that pixel.
fn color_format(format: u32, ty: u32) -> Option<(Format, usize)> {
    if format == RGB_565 {
        let packed = Format::packed(Encoding::Unorm, [5, 6, 5, 0]).with_red_and_blue_swapped();
        return (ty == GL_UNSIGNED_SHORT_5_6_5).then_some((packed, 2));
    }
    let (encoding, bits) = match ty {
        GL_UNSIGNED_BYTE => (Encoding::Unorm, 8),
        GL_UNSIGNED_SHORT => (Encoding::Unorm, 16),
        GL_FLOAT => (Encoding::Float, 32),
        _ => return None,
    };
    let alpha = if matches!(format, GL_RGB | BGR) { 0 } else { bits };
    let mut color = Format::packed(encoding, [bits, bits, bits, alpha]);
    match format {
        BGRA | BGR => color = color.with_red_and_blue_swapped(),
        ARGB => color.channels.rotate_left(1),
        _ => {}
    }
    Some((color, usize::from(3 * bits + alpha) / 8))
}

pub fn create(attributes: Attributes, share: usize) -> Option<usize> {
    let mut request = Request { profile_mask: COMPATIBILITY_PROFILE, ..Request::default() };
    let mut config = Config { double_buffered: false, depth_bits: 0, stencil_bits: 0, ..Config::common(Format::RGBA8) };
    let mut format = GL_RGBA;
    for &(name, value) in attributes {
        match (name, value) {
            (FORMAT, _) if [GL_RGBA, BGRA, ARGB, GL_RGB, BGR, RGB_565].contains(&(value as u32)) => {
                format = value as u32
            }
            (DEPTH_BITS, 0..=32) => config.depth_bits = value as u8,
            (STENCIL_BITS, 0..=8) => config.stencil_bits = value as u8,
            (ACCUM_BITS, 0..) => config.accumulation = value > 0,
            (PROFILE, PROFILE_CORE) => request.profile_mask = CORE_PROFILE,
            (PROFILE, PROFILE_COMPAT) => request.profile_mask = COMPATIBILITY_PROFILE,
            (MAJOR_VERSION, _) => request.version[0] = value,
            (MINOR_VERSION, _) => request.version[1] = value,
            _ => return None,
        }
    }
    let core = request.profile_mask == CORE_PROFILE;
    let mut options = request.resolve().ok()?;
    options.profile = if core { Profile::Core } else { Profile::Compatibility };
    let mut contexts = CONTEXTS.lock();
    let share = if share == 0 { None } else { Some(&*contexts.get(&share)?.cell) };
    let cell = ContextCell::new(options, share);
    let context = OsContext { cell, format, config, store: Arc::default(), surface: None, depths: Vec::new() };
    Some(register(&mut contexts, context))
}

pub fn destroy(handle: usize) {
    if thread::handles(Door::OsMesa).context == handle {
        thread::release(Door::OsMesa);
    }
    CONTEXTS.lock().remove(&handle);
}

pub fn make_current(handle: usize, buffer: KeptMut, ty: u32, size: [i32; 2]) -> Option<()> {
    let address = buffer.address();
    if handle == 0 && address.is_null() {
        thread::release(Door::OsMesa);
        return Some(());
    }
    let mut contexts = CONTEXTS.lock();
    let context = contexts.get_mut(&handle).filter(|_| !address.is_null() && size.iter().all(|&side| side > 0))?;
    let ((color, pixel_bytes), size) = (color_format(context.format, ty)?, size.map(|side| side as u32));
    let kept = context.surface.clone().filter(|old| old.canvas.size() == size && old.canvas.config.color == color);
    let is_new = kept.is_none() || context.store.lock().buffer.address() != address;
    let surface = kept.or_else(|| {
        let canvas = Canvas::new(Config { color, ..context.config }, size)?;
        Some(Arc::new(ClientSurface { canvas, store: context.store.clone() }))
    })?;
    let handles = Handles { context: handle, ..Handles::default() };
    thread::make_current(Door::OsMesa, handles, &context.cell, [Some(surface.clone()), Some(surface.clone())]).ok()?;
    let mut store = context.store.lock();
    *store = Store { buffer, ty, pixel_bytes, ..*store };
    if is_new {
        let image = surface.canvas.color();
        let layout = store.layout(&image);
        // A row length that was set for the last buffer may not fit this one.
        if layout.stride == size[0] as usize * pixel_bytes {
            transfer::write(&image, layout, store.buffer.bytes(0, layout.len(&image)).ok()?);
        }
    }
    context.surface = Some(surface);
    Some(())
}

fn with_current<T>(command: &str, body: impl FnOnce(&OsContext) -> Result<T, GlError>) -> Option<T> {
    let result = body(CONTEXTS.lock().get(&thread::handles(Door::OsMesa).context)?);
    result.map_err(|error| current::with(|context| context.report(command, &error))).ok()
}

pub fn pixel_store(name: i32, value: i32) {
    with_current("OSMesaPixelStore", |context| {
        let mut store = context.store.lock();
        match name {
            ROW_LENGTH => store.row_length = crate::gl::non_negative("value", value)?,
            Y_UP => store.top_first = value == 0,
            _ => return Err(GlError::bad_enum("pname", name as u32)),
        }
        Ok(())
    });
}

pub fn get_integer(name: i32) -> Option<i32> {
    if matches!(name, MAX_WIDTH | MAX_HEIGHT) {
        return Some(MAX_SIZE as i32);
    }
    with_current("OSMesaGetIntegerv", |context| {
        let [width, height] = context.surface.as_ref().map_or([0; 2], |surface| surface.canvas.size());
        let store = context.store.lock();
        Ok(match name {
            WIDTH => width as i32,
            HEIGHT => height as i32,
            FORMAT => context.format as i32,
            TYPE => store.ty as i32,
            ROW_LENGTH => store.row_length as i32,
            Y_UP => (!store.top_first).into(),
            _ => return Err(GlError::bad_enum("pname", name as u32)),
        })
    })
}

/// The size, then the format or the bytes of a value, then the address.
pub type BufferInfo = ([u32; 2], i32, Address);

pub fn color_buffer(handle: usize) -> Option<BufferInfo> {
    let contexts = CONTEXTS.lock();
    let context = contexts.get(&handle)?;
    let surface = context.surface.as_ref()?;
    current::visit(&context.cell, |gl| {
        gl.complete_drawing();
        surface.flushed(gl.renderer());
    })
    .ok();
    Some((surface.canvas.size(), context.format as i32, context.store.lock().buffer.address()))
}

/// A copy of the depths as integers, which lasts until the next call.
pub fn depth_buffer(handle: usize) -> Option<BufferInfo> {
    let mut contexts = CONTEXTS.lock();
    let context = contexts.get_mut(&handle)?;
    let canvas = &context.surface.as_ref()?.canvas;
    let image = canvas.buffers().depth?;
    current::visit(&context.cell, |gl| gl.complete_drawing()).ok()?;
    let layout = Layout { top_first: context.store.lock().top_first, ..Layout::of(&image) };
    if context.depths.len() < layout.len(&image) / 4 {
        require_room(layout.len(&image), 2).ok()?;
    }
    context.depths.resize(layout.len(&image) / 4, 0);
    transfer::read(&mut transfer::spare_renderer(), &image, layout, bytemuck::cast_slice_mut(&mut context.depths));
    let bits = u32::from(context.config.depth_bits).max(16).next_multiple_of(8);
    let (max, bytes) = (f64::from(u32::MAX >> (32 - bits)), if bits == 16 { 2 } else { 4 });
    for index in 0..context.depths.len() {
        let depth = (f64::from(f32::from_bits(context.depths[index])) * max).round() as u32;
        let packed: &mut [u8] = bytemuck::cast_slice_mut(&mut context.depths);
        packed[index * bytes..][..bytes].copy_from_slice(&depth.to_le_bytes()[..bytes]);
    }
    Some((canvas.size(), bytes as i32, Address(context.depths.as_ptr() as usize)))
}

/// `OSMesaColorClamp`.
pub fn clamp_colors(clamp: bool) {
    with_current("OSMesaColorClamp", |_| {
        let mode = if clamp { GL_TRUE } else { GL_FIXED_ONLY };
        current::with(|context| context.clamp_color(GL_CLAMP_FRAGMENT_COLOR, mode)).unwrap_or(Ok(()))
    });
}
