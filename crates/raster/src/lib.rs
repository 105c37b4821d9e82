//! Draws to pixels: formats, sampling, clipping, binning, tiles and threads.

mod copy;
pub mod format;
mod framebuffer;
mod image;
mod memory;
mod rect;
mod renderer;
pub mod sample;
pub mod state;

pub use copy::{Blit, Plain};
pub use format::Format;
pub use framebuffer::{Attachment, Fill, Framebuffer, Target};
pub use image::{Extent, Image, Rows};
pub use memory::Memory;
pub use rect::{Rect, WindowRectangles};
pub use renderer::{Options, Renderer};
pub use sample::TextureView;

pub const MAX_VIEWPORTS: usize = 16;
pub const MAX_COLOR_TARGETS: usize = 8;
/// The largest side of an image or a viewport.
pub const MAX_SIZE: u32 = 16384;
pub const SUBPIXEL_BITS: u32 = 8;
