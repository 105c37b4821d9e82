//! The C boundary: exported symbols, their lookup, and the thread's current context.

#[macro_use]
mod lookup;

mod attribute_list;
pub mod current;
mod debug;
mod dispatch;
mod egl;
mod fork;
mod glx;
mod group;
pub mod guard;
mod offscreen;
mod osmesa;
mod reserve;
pub mod shims;
mod siblings;
