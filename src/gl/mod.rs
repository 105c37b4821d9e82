//! The GL state machine. docs/architecture.md says what each part is for, and which may use which.

#![deny(unsafe_code)]

#[macro_use]
mod base;
#[macro_use]
mod api;

mod commands;
mod context;
mod draw;
mod legacy;
mod objects;
mod state;

pub use api::extensions::Extension;
pub use api::offer::{Offer, Since};
pub use api::{Api, Profile};
pub use base::error::{GlError, GlResult, non_negative, require_room};
pub use base::{Shape, enums};
pub use commands::strings::RENDERER;
pub use context::command::Command;
pub use context::debug::Message;
pub use context::{Context, ContextOptions, Shared};
pub use legacy::interface::{Vertices, parameter_count};
pub use objects::surface::{Surface, SurfaceBuffers};
pub use objects::texture::sibling::{EglImages, ImageSource, SourceError};
pub use objects::texture::surface::SurfaceTexture;
pub use objects::texture::target::Target as TextureTarget;
