//! Draws, dispatches and copies, as jobs for the device: sampling, clipping, binning and tiles.

mod bins;
mod chunk;
mod compute;
mod copy;
pub mod format;
mod framebuffer;
mod geometry;
mod invoke;
mod pass;
mod pipeline;
mod record;
mod renderer;
mod routines;
pub mod sample;
pub mod state;
mod tile;

pub use compute::{Groups, MAX_WORK_GROUPS};
pub use copy::{Blit, Plain};
pub use framebuffer::{Attachment, Fill, Framebuffer};
pub use geometry::Marks;
pub use pipeline::{DrawState, Inputs};
pub use renderer::{Mishap, Options, Renderer, Report};
pub use sample::TextureView;
pub use tilegl_device::{Extent, Format, Image, ImageView, Memory, Rect, Rows, WindowRectangles};

pub const MAX_VIEWPORTS: usize = 16;
pub const MAX_COLOR_TARGETS: usize = 8;
/// The largest side of an image or a viewport.
pub const MAX_SIZE: u32 = 16384;
pub const SUBPIXEL_BITS: u32 = 8;
