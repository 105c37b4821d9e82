//! Wayland: a window's frames go to the compositor in shared memory. It needs only the core protocol.

#[allow(unsafe_code)]
mod client;
mod link;
#[allow(unsafe_code)]
mod native;
mod window;

pub use client::Display;
pub use window::{Damage, Window};
