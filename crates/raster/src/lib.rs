//! Draws to pixels: formats, sampling, clipping, binning, tiles and threads.

mod bins;
mod chunk;
mod compact;
mod copy;
pub mod format;
mod framebuffer;
mod geometry;
mod image;
mod invoke;
mod memory;
mod pass;
mod pipeline;
pub mod pool;
mod record;
mod rect;
mod renderer;
mod routines;
pub mod sample;
mod shares;
pub mod state;
mod tile;

pub use copy::{Blit, Plain};
pub use format::Format;
pub use framebuffer::{Attachment, Fill, Framebuffer, Target};
pub use geometry::Marks;
pub use image::{Extent, Image, Rows};
pub use memory::Memory;
pub use pipeline::{DrawState, Inputs};
pub use rect::{Rect, WindowRectangles};
pub use renderer::{Options, Renderer};
pub use sample::TextureView;

pub const MAX_VIEWPORTS: usize = 16;
pub const MAX_COLOR_TARGETS: usize = 8;
/// The largest side of an image or a viewport.
pub const MAX_SIZE: u32 = 16384;
pub const SUBPIXEL_BITS: u32 = 8;
