//! The contract between a shader and the pipeline: what it may ask for, and what it declares.
//!
//! A front end writes IR, reaches the pipeline through [`Ask`], and makes a [`Shader`]. The pipeline copies that into a
//! routine with an [`Inliner`], and answers each [`Request`] as its [`Host`].

#![forbid(unsafe_code)]

mod ask;
pub mod attribute;
mod capture;
mod effects;
mod host;
mod image;
mod layout;
mod memory;
mod request;
mod shader;
pub mod slot;
mod texture;

pub use ask::Ask;
pub use capture::{CAPTURE_BUFFERS, CaptureLayout, CapturedWord};
pub use effects::Effects;
pub use host::{Host, Inliner};
pub use image::{Channels, Encoding, Image, ImageFormat, ImageOp, ImageRequest, ImageShape};
pub use layout::{
    AdvancedBlend, ComputeLayout, Domain, FragmentLayout, GeometryLayout, Interpolation, Layout, Primitive, Sampling,
    Spacing, TessLayout, Varying,
};
pub use memory::{Atomic, AtomicOp, Buffer, BufferKind, Coherence, Memory, MemoryOp, Scope};
pub use request::{GROUP_SIZE, Position, Request, Space, System};
pub use shader::Shader;
pub use slot::Slot;
pub use texture::{Dimensions, Lod, Sampler, TexelType, TextureOp, TextureRequest};
