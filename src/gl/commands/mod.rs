//! A file for each topic of the specification. A command checks its arguments, finds its object, and calls it.

pub mod barrier;
pub mod blend;
pub mod buffer;
pub mod capability;
pub mod compute;
pub mod depth_stencil;
pub mod draw;
pub mod framebuffer;
pub mod hint;
pub mod image_unit;
pub mod label;
pub mod multisample;
pub mod pixel;
pub mod program;
pub mod query;
pub mod query_object;
pub mod raster;
pub mod sampler;
pub mod scissor;
pub mod strings;
pub mod sync;
pub mod texture;
pub mod transform_feedback;
pub mod vertex_array;
pub mod viewport;
