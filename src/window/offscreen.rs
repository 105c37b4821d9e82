//! The door of `tilegl.h`: a context that comes with its own surface.

use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use parking_lot::Mutex;
use tilegl_raster::{Format, Image, MAX_SIZE, Renderer};

use super::canvas::Canvas;
use super::capture;
use super::config::Config;
use super::table::{Table, register};
use super::thread::{self, Door, Handles};
use super::transfer::{self, Layout};
use crate::gl::ContextOptions;
use crate::host::current::{self, ContextCell, InUse};

pub enum Error {
    BadArgument(String),
    OutOfMemory,
    InUse,
    Io(io::Error),
}

impl From<InUse> for Error {
    fn from(_: InUse) -> Error {
        Error::InUse
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::BadArgument(reason) => out.write_str(reason),
            Error::OutOfMemory => out.write_str("there is not enough memory for the surface"),
            Error::InUse => out.write_str("the context is current on another thread"),
            Error::Io(error) => write!(out, "cannot write the file: {error}"),
        }
    }
}

#[derive(Clone)]
struct Offscreen {
    cell: Arc<ContextCell>,
    canvas: Arc<Canvas>,
}

static CONTEXTS: Mutex<Table<Offscreen>> = Mutex::new(Table::new());

fn require(holds: bool, reason: impl fmt::Display) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::BadArgument(reason.to_string())) }
}

fn find(handle: usize) -> Result<Offscreen, Error> {
    CONTEXTS.lock().get(&handle).cloned().ok_or(Error::BadArgument("the context is null or was destroyed".into()))
}

fn check_size([width, height]: [u32; 2]) -> Result<(), Error> {
    let fits = [width, height].iter().all(|side| (1..=MAX_SIZE).contains(side));
    require(fits, format_args!("the size is {width} by {height}, and each side must be from 1 to {MAX_SIZE}"))
}

pub fn create(size: [u32; 2], samples: u32, options: ContextOptions, share: usize) -> Result<usize, Error> {
    check_size(size)?;
    require([0, 1, 4, 8].contains(&samples), format_args!("samples is {samples}, and must be 0, 1, 4 or 8"))?;
    let share = (share != 0).then(|| find(share)).transpose()?;
    let config = Config { samples: samples.max(1), accumulation: samples <= 1, ..Config::common(Format::RGBA8) };
    let canvas = Arc::new(Canvas::aliased(config, size).ok_or(Error::OutOfMemory)?);
    let cell = ContextCell::new(options, share.as_ref().map(|share| &*share.cell));
    Ok(register(&mut CONTEXTS.lock(), Offscreen { cell, canvas }))
}

pub fn make_current(handle: usize) -> Result<(), Error> {
    if handle == 0 {
        thread::release(Door::Offscreen);
        return Ok(());
    }
    let Offscreen { cell, canvas } = find(handle)?;
    let handles = Handles { context: handle, ..Handles::default() };
    Ok(thread::make_current(Door::Offscreen, handles, &cell, [Some(canvas.clone()), Some(canvas)])?)
}

pub fn resize(handle: usize, size: [u32; 2]) -> Result<(), Error> {
    check_size(size)?;
    let Offscreen { cell, canvas } = find(handle)?;
    current::visit(&cell, |context| {
        context.complete_drawing();
        canvas.resize(size).then_some(()).ok_or(Error::OutOfMemory)
    })?
}

fn with_frame(handle: usize, body: impl FnOnce(&Arc<Image>, &mut Renderer) -> Result<(), Error>) -> Result<(), Error> {
    let Offscreen { cell, canvas } = find(handle)?;
    current::visit(&cell, |context| {
        context.complete_drawing();
        body(&canvas.color(), context.renderer())
    })?
}

pub fn read_pixels(handle: usize, out: &mut [u8]) -> Result<(), Error> {
    with_frame(handle, |image, renderer| {
        let (layout, size) = (Layout::of(image), out.len());
        let needed = layout.len(image);
        require(size >= needed, format_args!("size is {size}, and the surface has {needed} bytes"))?;
        transfer::read(renderer, image, layout, out);
        Ok(())
    })
}

pub fn save_png(handle: usize, path: &Path) -> Result<(), Error> {
    with_frame(handle, |image, _| capture::save_png(image, path).map_err(Error::Io))
}

pub fn destroy(handle: usize) -> Result<(), Error> {
    let cell = find(handle)?.cell;
    if current::is_current(&cell) {
        thread::release(Door::Offscreen);
    }
    if cell.is_claimed() {
        return Err(Error::InUse);
    }
    CONTEXTS.lock().remove(&handle);
    Ok(())
}
