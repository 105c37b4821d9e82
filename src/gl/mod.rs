//! The GL state machine, with a file for each topic of the specification.

#![deny(unsafe_code)]

#[macro_use]
pub mod error;

pub mod attribute_stack;
pub mod blend;
pub mod buffer;
pub mod capability;
mod command;
mod context;
pub mod debug;
pub mod depth_stencil;
pub mod draw;
pub mod enums;
pub mod evaluator;
pub mod extensions;
pub mod fixed;
pub mod format;
pub mod framebuffer;
pub mod hint;
pub mod immediate;
pub mod limits;
pub mod list;
pub mod multisample;
pub mod names;
pub mod pixel;
pub mod program;
pub mod query;
pub mod query_object;
pub mod raster_position;
pub mod raster_state;
pub mod render_mode;
pub mod sampler;
pub mod scissor;
pub mod stage;
pub mod surface;
pub mod sync;
pub mod table;
pub mod texture;
pub mod transform_feedback;
pub mod vertex_array;
pub mod viewport;

pub use command::{Changes, Command, Shape, parameter_count};
pub use context::{Context, ContextOptions, Profile, Shared};
pub use error::{GlError, GlResult};

/// What nearly every topic needs.
pub mod prelude {
    pub use super::enums::*;
    pub use super::error::{below, non_negative, one_of, require_room};
    pub use super::query::{Number, Row, Values, saturate};
    pub use super::{Changes, Context, GlError, GlResult, Shape, limits};
    pub use crate::client::{Address, Boolean, In, Out};
}
