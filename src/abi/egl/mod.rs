//! The functions of EGL 1.5 and of its extensions here. Handles are plain words.

mod context;
mod display;
mod surface;

use std::cell::Cell;

use super::caller::function_of;
use super::lookup::Finder;
use crate::client::Out;
use crate::host::guard::contain;
use crate::window::egl::enums::*;
use crate::window::egl::{Display, EglResult, name_of, with_display};
use crate::window::refusal::require;

pub const FINDERS: &[Finder] = &[context::find, display::find, surface::find];

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(EGL_SUCCESS) };
}

/// Sets the thread's error. Every function returns zero when it fails.
fn call_as<T: Default>(function: impl Fn() -> &'static str, body: impl FnOnce() -> EglResult<T>) -> T {
    let explained = || {
        body().map_err(|refusal| {
            let outcome = if refusal.code == EGL_SUCCESS { "refused".into() } else { name_of(refusal.code) };
            refusal.log(function(), outcome);
            refusal.code
        })
    };
    let result = contain(explained).unwrap_or(Err(EGL_BAD_ALLOC));
    ERROR.set(*result.as_ref().err().unwrap_or(&EGL_SUCCESS));
    result.unwrap_or_default()
}

fn call<T: Default>(body: impl FnOnce() -> EglResult<T>) -> T {
    call_as(function_of(&body), body)
}

/// For a function that returns an `EGLBoolean`.
fn succeeds(body: impl FnOnce() -> EglResult) -> u32 {
    call_as(function_of(&body), || body().map(|()| 1))
}

fn create(display: usize, body: impl FnOnce(&Display) -> EglResult<usize>) -> usize {
    call_as(function_of(&body), || with_display(display, body))
}

fn act(display: usize, body: impl FnOnce(&Display) -> EglResult) -> u32 {
    call_as(function_of(&body), || with_display(display, body).map(|()| 1))
}

fn store<T: bytemuck::Pod>(out: Out<T>, value: T) -> EglResult {
    require!(!out.address().is_null(), EGL_BAD_PARAMETER, "the pointer for the result is null");
    out.set(value);
    Ok(())
}
