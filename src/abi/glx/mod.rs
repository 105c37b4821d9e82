//! The functions of GLX 1.4 and of its extensions here. Handles are plain words.

mod absent;
mod config;
mod context;
mod drawable;
mod font;

use super::lookup::Finder;
use crate::host::guard::contain;
use crate::window::glx::{Display, Error, GlxResult, with_display};
use crate::window::x11::VisualInfo;

pub const FINDERS: &[Finder] = &[config::find, context::find, drawable::find, font::find];

/// The numbers of the protocol's requests, which errors carry.
#[derive(Clone, Copy)]
enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    DestroyGlxPixmap = 15,
    VendorPrivate = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

/// For a function that raises no X error.
fn query<T>(display: usize, body: impl FnOnce(&mut Display) -> Option<T>) -> Option<T> {
    contain(|| with_display(display, body))??
}

/// Gives an error to the program's handler, once no lock is held.
fn request<T>(display: usize, request: Request, body: impl FnOnce(&mut Display) -> GlxResult<T>) -> Option<T> {
    let outcome = query(display, |display| {
        Some(body(display).map_err(|error| (display.connection.clone(), display.encode(error, request as u8))))
    });
    outcome?.map_err(|(connection, error)| connection.raise(error)).ok()
}

fn visual_id(visual: Option<&VisualInfo>) -> GlxResult<u32> {
    visual.map(|visual| visual.id as u32).ok_or(Error::Value(0))
}
