//! Contexts and surfaces, and the four doors to them: the offscreen API, EGL, GLX and OSMesa.

#![deny(unsafe_code)]

mod canvas;
mod capture;
mod choose;
mod config;
pub mod egl;
pub mod glx;
#[allow(unsafe_code)]
mod library;
#[allow(unsafe_code)]
mod native_display;
pub mod offscreen;
pub mod osmesa;
pub mod refusal;
mod request;
#[allow(unsafe_code)]
mod shared_memory;
mod table;
pub mod thread;
mod transfer;
mod wayland;
pub mod x11;

/// The pairs of an attribute list, each a name and its value.
pub type Attributes<'a> = &'a [(i32, i32)];

/// The value that a list gives last for `name`.
fn attribute(list: Attributes, name: i32) -> Option<i32> {
    list.iter().rev().find(|pair| pair.0 == name).map(|pair| pair.1)
}
