//! The implementation's limits. Those that shaders can see come from the compiler.

use tilegl_glsl::limits as shared;
pub use tilegl_raster::{MAX_COLOR_TARGETS as DRAW_BUFFERS, MAX_SIZE, MAX_VIEWPORTS as VIEWPORTS, SUBPIXEL_BITS};

pub const VIEWPORT_BOUNDS: [f32; 2] = [-32768.0, 32767.0];
pub const WINDOW_RECTANGLES: usize = 8;
pub const CLIP_PLANES: usize = shared::CLIP_DISTANCES as usize;
pub const LIGHTS: usize = shared::LIGHTS as usize;
/// Fixed function's texture units, and sets of texture coordinates.
pub const TEXTURE_COORDS: usize = shared::TEXTURE_COORDS as usize;
pub const TEXTURE_UNITS: usize = shared::COMBINED_TEXTURE_IMAGE_UNITS as usize;
pub const VERTEX_ATTRIBS: usize = shared::VERTEX_ATTRIBS as usize;
pub const FEEDBACK_BUFFERS: usize = shared::FEEDBACK_BUFFERS as usize;
pub const VERTEX_STREAMS: usize = shared::VERTEX_STREAMS as usize;
pub const UNIFORM_BUFFER_BINDINGS: usize = shared::UNIFORM_BUFFER_BINDINGS as usize;
pub const STORAGE_BUFFER_BINDINGS: usize = shared::STORAGE_BUFFER_BINDINGS as usize;
pub const COUNTER_BUFFER_BINDINGS: usize = shared::COUNTER_BUFFER_BINDINGS as usize;
pub const IMAGE_UNITS: usize = shared::IMAGE_UNITS as usize;
pub const SAMPLES: usize = shared::SAMPLES as usize;
