//! The functions of EGL 1.5 and of its extensions here. Handles are plain words.

mod context;
mod display;
mod surface;

use std::cell::Cell;

use super::lookup::Finder;
use crate::client::Out;
use crate::host::guard::contain;
use crate::window::egl::enums::*;
use crate::window::egl::{Display, EglResult, with_display};

pub const FINDERS: &[Finder] = &[context::find, display::find, surface::find];

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(EGL_SUCCESS) };
}

/// Sets the thread's error. Every function returns zero when it fails.
fn call<T: Default>(body: impl FnOnce() -> EglResult<T>) -> T {
    let result = contain(body).unwrap_or(Err(EGL_BAD_ALLOC));
    ERROR.set(*result.as_ref().err().unwrap_or(&EGL_SUCCESS));
    result.unwrap_or_default()
}

/// For a function that returns an `EGLBoolean`.
fn succeeds(body: impl FnOnce() -> EglResult) -> u32 {
    call(|| body().map(|()| 1))
}

fn create(display: usize, body: impl FnOnce(&mut Display) -> EglResult<usize>) -> usize {
    call(|| with_display(display, body))
}

fn act(display: usize, body: impl FnOnce(&mut Display) -> EglResult) -> u32 {
    succeeds(|| with_display(display, body))
}

fn store<T: bytemuck::Pod>(out: Out<T>, value: T) -> EglResult {
    if out.address().is_null() {
        return Err(EGL_BAD_PARAMETER);
    }
    out.set(value);
    Ok(())
}
