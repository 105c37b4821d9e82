//! The functions of GLX 1.4 and of its extensions here. Handles are plain words.

mod absent;
mod config;
mod context;
mod drawable;
mod font;

use std::sync::Arc;

use super::caller::function_of;
use super::lookup::Finder;
use crate::host::guard::contain;
use crate::window::glx::{Display, GlxResult, find_display, name_of};
use crate::window::refusal::log;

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

/// Logs a refusal. `None` stands for a display that cannot be used.
fn attempt<T>(display: usize, body: impl FnOnce(&Display) -> GlxResult<T>) -> Option<(Arc<Display>, GlxResult<T>)> {
    let function = function_of(&body);
    contain(|| {
        let Some(display) = find_display(display) else {
            log(function(), format_args!("the display is null or broken, or libX11-xcb or libxcb cannot be loaded"));
            return None;
        };
        let result = body(&display).inspect_err(|refusal| refusal.log(function(), refusal.code.name()));
        Some((display, result))
    })?
}

/// For a function that raises no X error.
fn query<T>(display: usize, body: impl FnOnce(&Display) -> GlxResult<T>) -> Option<T> {
    attempt(display, body)?.1.ok()
}

/// Gives an error to the program's handler, once no lock is held.
fn request<T>(display: usize, request: Request, body: impl FnOnce(&Display) -> GlxResult<T>) -> Option<T> {
    let (display, result) = attempt(display, body)?;
    let raise = |code| contain(|| display.encode(code, request as u8)).map(|error| display.connection.raise(error));
    result.map_err(|refusal| raise(refusal.code)).ok()
}

/// Logs an attribute that has no value.
fn known<T>(function: &str, name: i32, value: Option<T>) -> Option<T> {
    if value.is_none() {
        contain(|| log(function, format_args!("{} is not one of its attributes", name_of(name))));
    }
    value
}
