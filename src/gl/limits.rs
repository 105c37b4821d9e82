//! The implementation's limits, other than those of the shading language.

pub use tilegl_raster::{MAX_COLOR_TARGETS as DRAW_BUFFERS, MAX_SIZE, MAX_VIEWPORTS as VIEWPORTS, SUBPIXEL_BITS};

pub const VIEWPORT_BOUNDS: [f32; 2] = [-32768.0, 32767.0];
pub const WINDOW_RECTANGLES: usize = 8;
pub const CLIP_PLANES: usize = 8;
pub const LIGHTS: usize = 8;
/// Fixed function's texture units, and sets of texture coordinates.
pub const TEXTURE_COORDS: usize = 8;
pub const TEXTURE_UNITS: usize = tilegl_glsl::limits::COMBINED_TEXTURE_IMAGE_UNITS as usize;
pub const VERTEX_ATTRIBS: usize = 16;
pub const FEEDBACK_BUFFERS: usize = 4;
pub const VERTEX_STREAMS: usize = 4;
pub const UNIFORM_BUFFER_BINDINGS: usize = 84;
pub const SAMPLES: usize = 8;
