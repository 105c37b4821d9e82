//! Buffers, textures, programs, framebuffers and the rest. None of them knows a context, or what is bound.

pub mod buffer;
pub mod cell;
pub mod feedback;
pub mod framebuffer;
pub mod labels;
pub mod names;
pub mod pixels;
pub mod program;
pub mod query;
pub mod renderbuffer;
pub mod sampler;
pub mod stage;
pub mod surface;
pub mod sync;
pub mod texture;
pub mod vertex_array;
