//! The C boundary: exported symbols, their lookup, and the thread's current context.

#[macro_use]
mod lookup;

mod attribute_list;
pub mod current;
mod debug;
mod dispatch;
mod egl;
mod glx;
pub mod guard;
mod offscreen;
mod osmesa;
pub mod shims;
mod siblings;
