//! The functions of EGL 1.5 and of its extensions here. Handles are plain words.

mod context;
mod debug;
mod display;
mod surface;

use std::cell::Cell;

use super::caller::function_of;
use super::lookup::Finder;
use crate::client::Out;
use crate::host::guard::contain;
use crate::window::egl::debug::Subject;
use crate::window::egl::enums::*;
use crate::window::egl::{Display, EglResult, name_of, with_display};
use crate::window::refusal::require;

pub const FINDERS: &[Finder] = &[context::find, debug::find, display::find, surface::find];

thread_local! {
    static ERROR: Cell<i32> = const { Cell::new(EGL_SUCCESS) };
}

/// Sets the thread's error. Every function returns zero when it fails.
fn call_as<T: Default>(
    function: impl Fn() -> &'static str,
    subject: Subject,
    body: impl FnOnce() -> EglResult<T>,
) -> T {
    let mut report = None;
    let explained = || {
        body().map_err(|refusal| {
            let outcome = if refusal.code == EGL_SUCCESS { "refused".into() } else { name_of(refusal.code) };
            refusal.log(function(), outcome);
            report = debug::Report::new(refusal.code, subject, function(), &refusal.reason);
            refusal.code
        })
    };
    let result = contain(explained).unwrap_or(Err(EGL_BAD_ALLOC));
    report.into_iter().for_each(debug::Report::deliver);
    ERROR.set(*result.as_ref().err().unwrap_or(&EGL_SUCCESS));
    result.unwrap_or_default()
}

fn call<T: Default>(body: impl FnOnce() -> EglResult<T>) -> T {
    call_as(function_of(&body), Subject::Thread, body)
}

/// A debug message gets the label of `object`.
fn call_on<T: Default>(object: usize, body: impl FnOnce() -> EglResult<T>) -> T {
    call_as(function_of(&body), Subject::Object(object), body)
}

/// For a function that returns an `EGLBoolean`.
fn succeeds(body: impl FnOnce() -> EglResult) -> u32 {
    call_as(function_of(&body), Subject::Thread, || body().map(|()| 1))
}

fn create(display: usize, body: impl FnOnce(&Display) -> EglResult<usize>) -> usize {
    call_as(function_of(&body), Subject::Object(display), || with_display(display, body))
}

fn act(display: usize, body: impl FnOnce(&Display) -> EglResult) -> u32 {
    act_on(display, display, body)
}

fn act_on(display: usize, object: usize, body: impl FnOnce(&Display) -> EglResult) -> u32 {
    call_as(function_of(&body), Subject::Object(object), || with_display(display, body).map(|()| 1))
}

fn store<T: bytemuck::Pod>(out: Out<T>, value: T) -> EglResult {
    require!(!out.address().is_null(), EGL_BAD_PARAMETER, "the pointer for the result is null");
    out.set(value);
    Ok(())
}
