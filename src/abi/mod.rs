//! The C boundary: exported symbols and their lookup.

#[macro_use]
mod lookup;

mod attribute_list;
mod caller;
mod debug;
mod dispatch;
mod egl;
mod glvnd;
mod glx;
mod offscreen;
mod osmesa;
pub mod shims;
