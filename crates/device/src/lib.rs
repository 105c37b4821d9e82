//! What a graphics card would be: memory, images, and a timeline of jobs that worker threads carry out.
//!
//! A job says which resources it [`Uses`], and starts once the earlier jobs that conflict with it have ended. Its [`Access`]
//! then lends it their bytes. A thread of the program reaches a buffer through a guard, [`Reading`] or [`Writing`], which
//! waits in the same way. There is no other safe way to the bytes.

mod budget;
mod claims;
mod counter;
pub mod format;
mod image;
mod memory;
mod queue;
mod rect;
mod resource;
mod schedule;
#[cfg(test)]
mod tests;
pub mod waiting;

use std::sync::atomic;

pub use budget::{Budget, Charge};
pub use claims::Mode;
pub use counter::Counter;
pub use format::Format;
pub use image::{
    Extent, Freshness, Image, ImageView, Parts, Region, Rows, TILE_SIZE, Texels, TexelsMut, compact, sample_positions,
};
pub use memory::{Access, Appender, Bytes, BytesMut, CountGap, Held, Memory, Reading, Writing, prefetch};
pub use queue::{Fence, Queue};
pub use rect::{Rect, WindowRectangles};
pub use resource::{Resource, Usage, Uses};
pub use schedule::{Pause, Shares, offer, spin_until};
