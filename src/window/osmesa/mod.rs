//! OSMesa: a context that draws into its program's own buffer, which is filled at each `glFlush` and `glFinish`.

mod surface;

use std::sync::Arc;

use parking_lot::Mutex;
use surface::{ClientSurface, Store};
use tilegl_raster::format::Encoding;
use tilegl_raster::{Format, MAX_SIZE};

use super::canvas::Canvas;
use super::config::Config;
use super::refusal::{Refusal, log, refusal, require};
use super::request::{COMPATIBILITY_PROFILE, CORE_PROFILE, Request};
use super::table::{Table, register};
use super::thread::{self, Door, Handles};
use super::{Attributes, transfer};
use crate::client::{Address, KeptMut};
use crate::gl::Surface;
use crate::gl::enums::*;
use crate::gl::{GlError, Profile};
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

/// OSMesa has no error codes.
pub type OsResult<T = ()> = Result<T, Refusal<()>>;

#[derive(Clone)]
struct OsContext {
    cell: Arc<ContextCell>,
    format: u32,
    /// All but its colour format, which depends on the buffer's type.
    config: Config,
    store: Arc<Mutex<Store>>,
    surface: Option<Arc<ClientSurface>>,
}

static CONTEXTS: Mutex<Table<OsContext>> = Mutex::new(Table::new());

fn find(handle: usize) -> OsResult<OsContext> {
    CONTEXTS.lock().get(&handle).cloned().ok_or_else(|| refusal!((), "{handle:#x} is not a context"))
}

fn in_use<E>(_: E) -> Refusal<()> {
    refusal!((), "the context is in use on another thread")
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

pub fn create(attributes: Attributes, share: usize) -> OsResult<usize> {
    let mut request = Request { profile_mask: COMPATIBILITY_PROFILE, ..Request::default() };
    let mut config = Config { double_buffered: false, depth_bits: 0, stencil_bits: 0, ..Config::common(Format::RGBA8) };
    let mut format = GL_RGBA;
    for &(name, value) in attributes {
        match (name, value) {
            (FORMAT, _) if [GL_RGBA, BGRA, ARGB, GL_RGB, BGR, RGB_565].contains(&(value as u32)) => {
                format = value as u32
            }
            (FORMAT, _) => {
                return Err(refusal!(
                    (),
                    "format {value:#x} was asked for; on offer: RGBA, BGRA, ARGB, RGB, BGR and RGB_565"
                ));
            }
            // A count of bits is only a wish.
            (DEPTH_BITS, 0..) => config.depth_bits = value.min(32) as u8,
            (STENCIL_BITS, 0..) => config.stencil_bits = value.min(8) as u8,
            (ACCUM_BITS, 0..) => config.accumulation = value > 0,
            (PROFILE, PROFILE_CORE) => request.profile_mask = CORE_PROFILE,
            (PROFILE, PROFILE_COMPAT) => request.profile_mask = COMPATIBILITY_PROFILE,
            (MAJOR_VERSION, _) => request.version[0] = value,
            (MINOR_VERSION, _) => request.version[1] = value,
            _ => {
                let offer = "a format, counts of bits from 0, the core or compatibility profile, and a version";
                return Err(refusal!((), "attribute {name:#x} was given as {value}; on offer: {offer}"));
            }
        }
    }
    let core = request.profile_mask == CORE_PROFILE;
    let mut options = request.resolve().map_err(|refusal| refusal.with_code(()))?;
    options.profile = if core { Profile::Core } else { Profile::Compatibility };
    let share = (share != 0).then(|| find(share)).transpose()?;
    let cell = ContextCell::new(options, share.as_ref().map(|share| &*share.cell));
    Ok(register(&mut CONTEXTS.lock(), OsContext { cell, format, config, store: Arc::default(), surface: None }))
}

pub fn destroy(handle: usize) {
    if thread::handles(Door::OsMesa).context == handle {
        thread::release(Door::OsMesa);
    }
    let _removed = CONTEXTS.lock().remove(&handle);
}

/// Programs move a context to another thread without releasing it first.
pub fn make_current(handle: usize, buffer: KeptMut, ty: u32, [width, height]: [i32; 2]) -> OsResult {
    let address = buffer.address();
    if handle == 0 && address.is_null() {
        thread::fill_client_buffer();
        thread::release(Door::OsMesa);
        return Ok(());
    }
    let context = find(handle)?;
    require!(!address.is_null(), (), "the buffer is null");
    let fits = [width, height].iter().all(|side| (1..=MAX_SIZE as i32).contains(side));
    require!(fits, (), "{width} by {height} was asked for; on offer: from 1 to {MAX_SIZE} a side");
    let (color, pixel_bytes) = color_format(context.format, ty).ok_or_else(|| {
        refusal!(
            (),
            "type {ty:#x} was asked for; on offer: unsigned bytes or shorts, floats, and 5_6_5 for RGB_565 alone"
        )
    })?;
    let size = [width as u32, height as u32];
    let kept = context.surface.filter(|old| old.canvas.size() == size && old.canvas.config.color == color);
    let is_new = kept.is_none() || context.store.lock().buffer.address() != address;
    let new = || {
        let canvas = Canvas::new(Config { color, ..context.config }, size)?;
        Some(Arc::new(ClientSurface { canvas, store: context.store.clone() }))
    };
    let surface =
        kept.or_else(new).ok_or_else(|| refusal!((), "there is not enough memory for {width} by {height}"))?;
    let handles = Handles { context: handle, ..Handles::default() };
    thread::make_current(Door::OsMesa, handles, &context.cell, [Some(surface.clone()), Some(surface.clone())])
        .map_err(in_use)?;
    let mut store = context.store.lock();
    (store.buffer, store.ty, store.pixel_bytes) = (buffer, ty, pixel_bytes);
    let image = surface.canvas.color();
    let layout = store.layout(&image);
    // A row length that was set for the last buffer may not fit this one.
    if is_new
        && layout.stride == size[0] as usize * pixel_bytes
        && let Ok(pixels) = store.buffer.bytes(0, layout.len(&image))
    {
        transfer::write(&image, layout, pixels);
    }
    drop(store);
    CONTEXTS.lock().entry(handle).and_modify(|context| context.surface = Some(surface));
    Ok(())
}

fn with_current<T>(command: &str, body: impl FnOnce(&OsContext) -> Result<T, GlError>) -> Option<T> {
    let context = find(thread::handles(Door::OsMesa).context);
    let result = body(&context.inspect_err(|_| log(command, format_args!("no OSMesa context is current"))).ok()?);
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

fn find_with_buffer(handle: usize) -> OsResult<(OsContext, Arc<ClientSurface>)> {
    let context = find(handle)?;
    let surface = context.surface.clone().ok_or_else(|| refusal!((), "the context needs OSMesaMakeCurrent first"))?;
    Ok((context, surface))
}

pub fn color_buffer(handle: usize) -> OsResult<BufferInfo> {
    let (context, surface) = find_with_buffer(handle)?;
    _ = current::visit(&context.cell, |gl| {
        gl.complete_drawing();
        surface.flushed(gl.renderer());
    });
    Ok((surface.canvas.size(), context.format as i32, context.store.lock().buffer.address()))
}

pub fn depth_buffer(handle: usize) -> OsResult<BufferInfo> {
    let (context, surface) = find_with_buffer(handle)?;
    require!(context.config.depth_bits > 0, (), "the context was made with no depth buffer");
    let depths = current::visit(&context.cell, |gl| {
        gl.complete_drawing();
        surface.lend_depths(gl.renderer())
    });
    let depths = depths.map_err(in_use)?.ok_or_else(|| refusal!((), "there is not enough memory for the depths"))?;
    Ok((surface.canvas.size(), surface.depth_bytes() as i32, depths))
}

/// `OSMesaColorClamp`.
pub fn clamp_colors(clamp: bool) {
    with_current("OSMesaColorClamp", |_| {
        let mode = if clamp { GL_TRUE } else { GL_FIXED_ONLY };
        current::with(|context| context.clamp_color(GL_CLAMP_FRAGMENT_COLOR, mode)).unwrap_or(Ok(()))
    });
}
